export { METHODS, type Method, type Scheduler, type SolveOptions } from "./options";
export { algorithm1 } from "./three-step/algorithm1";
export { algorithm2 } from "./three-step/algorithm2";
export { algorithm3 } from "./three-step/algorithm3";
export { StepFailure, type StepOptions } from "./three-step/step";
