import { checkedProblem } from "../model/checked-problem";
import { InputError } from "../model/errors";
import { note, withNotes } from "../model/notes";
import type { Problem } from "../model/problem";
import type { Progress, Result } from "../model/result";
import { extensionsOf } from "../model/traffic";
import { watched } from "../model/watcher";
import { channelNotes } from "../scenario/land/channel-notes";
import { measureOf } from "../text/objective";
import { percentText } from "../text/units";
import { exact, exactWithMessages } from "./exact/exact";
import { earliestArrival, earliestDeadlineFirst } from "./forwarding/baselines";
import { copyOfProblem, restoreProblem } from "./isolation";
import { joint } from "./joint/joint";
import { idleCostNotes, initialDataNotes, modemNotes, powerLevelNotes } from "./caveats";
import { checkOptions, heedsOption, idleOptionWarnings, type Method, type SolveOptions } from "./options";
import { greedy, roundRobin } from "./paper/baselines";
import { refuseBothDirections } from "./paper/download";
import { progressive } from "./paper/progressive/progressive";
import { paperMethod } from "./paper/three-step";
import { jointOverPaths } from "./paths/paths";
import { score } from "./score";
import type { Outcome } from "./shared/outcome";
import { outcomeOfRows } from "./shared/plain-scheduler";
import { runToEnd } from "./shared/task";
import { planInWindows } from "./windows/windows";

type Runner = (problem: Problem, options: SolveOptions) => Outcome | Promise<Outcome>;

const RUNNERS: Record<Method, Runner> = {
  joint,
  exact,
  "three-step": (problem, options) => runToEnd(paperMethod(problem, 3, options)),
  progressive,
  cellular: (problem, options) => runToEnd(paperMethod(problem, 2, options)),
  greedy: (problem) => outcomeOfRows(problem, greedy(problem), "greedy"),
  "round-robin": (problem) => outcomeOfRows(problem, roundRobin(problem), "round-robin"),
  edf: (problem) => outcomeOfRows(problem, earliestDeadlineFirst(problem), "edf"),
  "earliest-arrival": (problem) => outcomeOfRows(problem, earliestArrival(problem), "earliest-arrival"),
};

/** For a problem with messages, limits or another objective. */
const MESSAGE_RUNNERS: Partial<Record<Method, Runner>> = {
  joint: jointOverPaths,
  exact: exactWithMessages,
  edf: RUNNERS.edf,
  "earliest-arrival": RUNNERS["earliest-arrival"],
};

const RESTORED =
  "the problem was changed while it was being solved. The change was undone, and the result is for the " +
  "problem as it was given. To solve another problem, make one with editProblem.";

/**
 * Decides who sends to whom in each slot, and verifies that schedule. Finding no schedule is a result with a `failure`,
 * not an exception. In a notebook it shows live progress, and Interrupt makes it return its best schedule so far.
 *
 * @param problem - From `loadProblem`, `createProblem` or `editProblem`.
 * @param options - The method, which is `joint` by default, and when to stop.
 * @returns The schedule and its energy. `joint` and `exact` add a proved bound, which no schedule can beat, and the gap
 *   to it.
 * @example
 * ```ts
 * const result = await solve(await loadProblem("data/strait.yaml"), { targetGap: 0.01 });
 * console.log(result.energyJ, result.lowerBoundJ);
 * ```
 */
export async function solve(problem: Problem, options: SolveOptions = {}): Promise<Result> {
  checkOptions(options);
  const { method = "joint", onProgress, onSchedule } = options;
  const callsUsersCode = typeof method === "function" || onProgress || onSchedule;
  return watched(options, (live) => (callsUsersCode ? runOnCopy : runMethod)(problem, live), {
    label: typeof method === "string" ? method : "solve",
    ofProgress: (progress: Progress) => ({ text: `${progress.phase}, ${scoreText(problem, progress)}` }),
    ofValue: (result) => ({ text: scoreText(problem, result) }),
  });
}

/** The user's code can reach `source` through a closure, so the work is done on a copy that nothing else can reach. */
async function runOnCopy(source: Problem, options: SolveOptions): Promise<Result> {
  checkedProblem(source);
  const saved = copyOfProblem(source);
  const { onProgress, onSchedule } = options;
  const guarded: SolveOptions = {
    ...options,
    onProgress: onProgress && ((progress) => onProgress({ ...progress })),
    onSchedule: onSchedule && ((schedule, progress) => onSchedule(structuredClone(schedule), { ...progress })),
  };
  const result = await runMethod(saved, guarded).catch((error: unknown) => {
    restoreProblem(source, saved);
    throw error;
  });
  if (!restoreProblem(source, saved)) return { ...result, problem: checkedProblem(source) };
  return withNotes(result, [note("problem-restored", RESTORED)]);
}

async function runMethod(source: Problem, given: SolveOptions): Promise<Result> {
  const options = { ...given };
  const problem = checkedProblem(source);
  const { method = "joint", windowSlots = Infinity } = options;
  const name = typeof method === "string" ? method : method.name.replace(/^method$/, "") || "custom";
  const run =
    typeof method === "string"
      ? runnerOf(problem, method)
      : async (part: Problem) => outcomeOfRows(part, await method(copyOfProblem(part)), name);

  const startMs = performance.now();
  const isWindowed = windowSlots < problem.slots && heedsOption(method, "windowSlots");
  if (isWindowed && extensionsOf(problem).length > 0)
    throw new InputError(`planning in windows cannot honour ${extensionsText(problem)}.`, "windowSlots");
  const outcome = await (isWindowed
    ? planInWindows(problem, run, { ...options, windowSlots }, name)
    : run(problem, options));
  const scored = score(problem, outcome, name);
  const solveSeconds = (performance.now() - startMs) / 1000;
  return withNotes({ problem, method: name, ...scored, solveSeconds }, [
    ...idleOptionWarnings(problem, options, name),
    ...idleCostNotes(problem),
    ...powerLevelNotes(problem, options),
    ...initialDataNotes(problem, scored.schedule),
    ...modemNotes(problem, scored.schedule),
    ...channelNotes(problem, scored.schedule),
  ]);
}

/** A method that cannot honour something in the problem refuses it by name. */
function runnerOf(problem: Problem, method: Method): Runner {
  if (extensionsOf(problem).length === 0) {
    // A method that follows messages also keeps the two directions apart.
    if (!MESSAGE_RUNNERS[method]) refuseBothDirections(problem, method);
    return RUNNERS[method];
  }
  const runner = MESSAGE_RUNNERS[method];
  if (runner) return runner;
  const others = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(Object.keys(MESSAGE_RUNNERS));
  throw new InputError(`it cannot honour ${extensionsText(problem)}. Use ${others}.`, method);
}

function extensionsText(problem: Problem): string {
  return new Intl.ListFormat("en-GB").format(extensionsOf(problem));
}

function scoreText(problem: Problem, { value, bound, gap }: Partial<Progress>): string {
  const { label, text } = measureOf(problem);
  const parts = [value === undefined ? "no schedule" : `${label.toLowerCase()} ${text(value)}`];
  if (bound !== undefined) parts.push(`bound ${text(bound)}`);
  if (gap !== undefined) parts.push(`gap ${percentText(gap)}`);
  return parts.join(", ");
}
