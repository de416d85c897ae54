// What the commands on problems call. They load it when they run, so that --help and usage errors stay quick.
export { openInput } from "../formats/input";
export { problemOf } from "../formats/load-problem";
export { loadSchedule } from "../formats/load-schedule";
export { modelFormatOf, saveModel } from "../formats/save-model";
export { PROBLEM_FILES, saveProblem } from "../formats/save-problem";
export { resultFiles, saveResult } from "../formats/save-result";
export { checkOutputs } from "../files/outputs";
export { verify } from "../model/verify";
export { solve } from "../schedulers/solve";
export { replay } from "../replay/replay";
export { REPLAY_FILES, saveReplay } from "../replay/save-replay";
