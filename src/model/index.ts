export { InputError } from "./errors";
export type { Links } from "./links";
export type { Geometry, Problem, Ship, Station } from "./problem";
export { createProblem, linksInSlot, type LinkRow } from "./problem-builder";
export type { Diagnosis, Failure, Move, Prices, Progress, Result, Shortfall, Status, Step } from "./result";
export type { Schedule, ScheduleInput, Transmission } from "./schedule";
export { verify, type Verdict, type Violation } from "./verify";
