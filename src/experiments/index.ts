export {
  loadResults,
  mergeShards,
  packBundle,
  readExperiment,
  rerunBundle,
  runExperiment,
  runShard,
  submitToSlurm,
} from "./api";
export type { Experiment } from "./definition/experiment";
export { latexTable } from "./output/latex";
export type { ExperimentResult } from "./result";
export type { ExperimentRow } from "./definition/row";
