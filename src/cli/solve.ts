import type { Command } from "commander";
import { setWatcher } from "../model/watcher";
import { problemFacts, resultFacts } from "../pages/summaries";
import { METHODS, type Method, type Scheduler } from "../schedulers/options";
import { EXIT, printable } from "./exit";
import {
  addInputOptions,
  FORCE_HELP,
  INPUT_HELP,
  loadOptions,
  positiveNumber,
  share,
  wholeNumber,
  type InputFlags,
} from "./input-options";
import { untilInterrupted, whileWriting } from "./interrupt";
import { builtInOrOwn, nameOrScript } from "./own-code";
import { printFacts, printNotes, watchInTerminal } from "./terminal";

interface Flags extends InputFlags {
  method: string;
  timeLimit?: number;
  gap?: number;
  wholeSlots?: boolean;
  window?: number;
  lowerRelayPower?: boolean;
  seed?: number;
  out: string;
  mat?: boolean;
  force?: boolean;
}

const HELP = `
Methods:
  joint        optimises the whole problem, and proves how near the optimum it is
  exact        proves the optimum of a small problem, with the MILP solver HiGHS
  three-step   the source paper's method: best slots, then subcarriers, then relays
  progressive  the same authors' 2018 method: relays first, subcarriers last
  cellular     three-step without its relays
  greedy       each slot goes to the ships with the best rates, with no look-ahead
  round-robin  the ships take turns
  edf          earliest deadline first, on direct links
  earliest-arrival
               each message books the route that arrives first
  FILE.ts      your own scheduler: the function that the file exports by default

Messages, batteries, storage, a budget, other objectives and your own constraints
need joint, exact, edf, earliest-arrival or your own scheduler. The problem or
the scenario states them.

joint and exact also prove a bound, which no schedule can beat. The gap is the
distance from their schedule to that bound: at 1%, no schedule is over 1% better.

Ctrl-C stops joint and exact, and keeps the best schedule so far.
If no schedule is found, summary.json says why and the exit code is 3.

Examples:
  sealane solve data/strait.yaml --method three-step --out out/strait
  sealane solve harbour.csv --station 40.7033,-74.017 --time-limit 30
  sealane solve beta.mat --demand "200 MB" --subcarriers 4`;

export function register(program: Command): void {
  const command = program
    .command("solve")
    .summary("find a schedule that meets every demand for little energy, or seeks another objective")
    .description("Finds a schedule, verifies it, and writes schedule.csv and summary.json.")
    .argument("<input>", INPUT_HELP)
    .option("--method <name>", "how to find the schedule; see Methods below", nameOrScript(METHODS), "joint")
    .option("--time-limit <seconds>", "joint and exact: stop with the best schedule so far", positiveNumber)
    .option("--gap <share>", "joint and exact: stop once proved this near the optimum, such as 1%", share)
    .option("--seed <number>", "joint and exact: seeds the search", wholeNumber(0))
    .option("--whole-slots", "cellular and three-step: send for whole slots, even past the demand, as in the paper")
    .option("--window <slots>", "look only this many slots ahead (default: the whole voyage)", wholeNumber(1))
    .option("--lower-relay-power", "three-step: links to and from a relay use the lowest power level that suffices")
    .option("--out <folder>", "where to write", "out")
    .option("--mat", "also write schedule.mat, for MATLAB")
    .option("--force", FORCE_HELP);
  addInputOptions(command).addHelpText("after", HELP).action(run);
}

async function run(path: string, flags: Flags): Promise<void> {
  const { openInput, problemOf, checkOutputs, resultFiles, saveResult, solve } = await import("./library.js");
  const method = await builtInOrOwn<Method, Scheduler>(flags.method, METHODS);
  const input = await openInput(path, loadOptions(flags));
  const saving = { force: flags.force, mat: flags.mat, inputs: input.files };
  await checkOutputs(flags.out, resultFiles(saving), saving);
  setWatcher(watchInTerminal);
  const problem = await problemOf(input);

  const { timeLimit: timeLimitSeconds, gap: targetGap, window: windowSlots, wholeSlots, lowerRelayPower, seed } = flags;
  const options = { method, timeLimitSeconds, targetGap, windowSlots, wholeSlots, lowerRelayPower, seed };
  const finish = async (signal?: AbortSignal): Promise<void> => {
    printNotes(problem);
    const result = await solve(problem, { ...options, signal });
    if (result.failure) signal?.throwIfAborted();
    const save = (): Promise<string[]> => saveResult(result, flags.out, saving);
    const written = await (signal ? save() : whileWriting(save));
    printNotes(result);
    // The reason for a failure goes to standard error instead.
    printFacts({ ...problemFacts(problem), ...resultFacts(result), Why: undefined, Wrote: written.join(", ") });
    if (!result.failure) return;
    console.error(printable(`sealane: ${result.failure.message}`));
    process.exitCode = EXIT.noSchedule;
  };
  // The other methods have nothing to keep, and Ctrl-C ends them at once.
  await (method === "joint" || method === "exact" ? untilInterrupted(finish) : finish());
}
