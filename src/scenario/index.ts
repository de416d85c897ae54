export { buildProblem, type BuildOptions } from "./build-problem";
export { scenarioForTracks } from "./definition/for-tracks";
export { readScenario } from "./definition/read-scenario";
export type { Scenario } from "./definition/scenario";
export { satelliteView } from "./satellite-view";
export type { BuildProgress } from "./steps";
