export { METHODS, type Method, type Scheduler, type SolveOptions } from "./options";
