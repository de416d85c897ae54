// What the commands on problems call. They load it when they run, so that --help and usage errors stay quick.
export { openInput } from "../datasets/input";
export { problemOf } from "../datasets/load-problem";
export { loadSchedule } from "../datasets/load-schedule";
export { modelFormatOf, saveModel } from "../datasets/save-model";
export { PROBLEM_FILES, saveProblem } from "../datasets/save-problem";
export { resultFiles, saveResult } from "../datasets/save-result";
export { checkOutputs } from "../files/outputs";
export { verify } from "../model/verify";
export { solve } from "../schedulers/solve";
export { replay } from "../replay/replay";
export { REPLAY_FILES, saveReplay } from "../replay/save-replay";
