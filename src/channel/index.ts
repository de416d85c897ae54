export { buildProblem } from "./build-problem";
export { pathLossDb, type PathLossOptions } from "./models/path-loss";
export type { PathLossModel } from "./models/propagation";
export { newYorkHarbour } from "./new-york";
export { scenarioForTracks } from "./scenario/for-tracks";
export { readScenario } from "./scenario/read-scenario";
export type { Scenario } from "./scenario/scenario";
