export type { SaveOptions } from "./versions";
export type { LinkDescription, LinkRows } from "./links/link-source";
export type { LoadOptions } from "./load-options";
export { loadProblem } from "./load-problem";
export { loadSchedule } from "./load-schedule";
export { saveModel } from "./save-model";
export { saveProblem } from "./save-problem";
export { saveResult } from "./save-result";
