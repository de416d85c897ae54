export { METHODS, type Method, type Scheduler, type SolveOptions } from "./options";
export { algorithm1 } from "./paper/algorithm1";
export { algorithm2 } from "./paper/algorithm2";
export { algorithm3 } from "./paper/algorithm3";
export { solve } from "./solve";
export { StepFailure, type StepOptions } from "./paper/step";
