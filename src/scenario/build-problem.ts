import { setImmediate as nextTurn } from "node:timers/promises";
import { InputError } from "../model/errors";
import type { Problem } from "../model/problem";
import { type LiveStatus, watched } from "../model/watcher";
import { counted, figure } from "../text/wording";
import { checkScenario } from "./definition/read-scenario";
import type { Scenario } from "./definition/scenario";
import { linksInThreads, threadsWorthStarting } from "./links/threads";
import { GrowingProblem } from "./links/voyage-problem";
import { loadFleet } from "./sources";
import type { BuildProgress, Steps } from "./steps";
import { voyageOf, voyageSteps } from "./voyage-of";
import type { Voyage } from "./voyage/voyage";

/** How `buildProblem` does its work. No option changes the problem. */
export interface BuildOptions {
  /**
   * The most threads that may compute links. They start only for a build of several seconds.
   * Default: one for each core, but 1 within a sweep or any other worker thread.
   */
  readonly workers?: number;
  /** Called several times a second, and at the end of each phase. */
  readonly onProgress?: (progress: BuildProgress) => void;
  /** Stops the build, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** How long the work goes on before it reports, and lets an Interrupt in. */
const PAUSE_EVERY_MS = 50;
/** The first slots run before the code is optimised, and so say little about the rest. */
const LEAST_TRIAL_SECONDS = 1;
/** A thread's task is long enough to be worth a message, and short enough for Interrupt to wait for it. */
const TASK_SECONDS = 0.1;

/**
 * Turns a scenario into a problem: it moves the ships, computes the rate of every link in every slot, and sets the
 * demands. In a notebook, a long build shows its progress and stops on Interrupt.
 *
 * @param scenario - From `readScenario` or `scenarioForTracks`, or written as an object.
 * @param options - Threads, progress and a signal to stop. By default a long build uses every core.
 * @returns The problem, with `geometry` for maps. Its `notes` give every choice that was made on the way.
 * @example
 * ```ts
 * const strait = await readScenario("data/strait.yaml");
 * const problem = await buildProblem({ ...strait, radio: { ...strait.radio, subcarriers: 2 } });
 * console.log(problem.links.count);
 * ```
 */
export async function buildProblem(scenario: Scenario, options: BuildOptions = {}): Promise<Problem> {
  const { workers } = options;
  if (workers !== undefined && !(Number.isInteger(workers) && workers >= 1))
    throw new InputError(`must be a whole number of 1 or more, but is ${workers}`, "workers");
  const build = async (live: BuildOptions): Promise<Problem> => {
    live.signal?.throwIfAborted();
    const settings = await checkScenario(scenario);
    const { sources, fleet } = await loadFleet(settings);
    return problemOfVoyage(await withPauses(voyageSteps(settings, sources, fleet), live), live);
  };
  return watched(options, build, {
    label: "channel",
    ofProgress: statusOf,
    ofValue: ({ links }) => ({ text: counted(links.count, "link") }),
  });
}

/**
 * Makes every choice that the scenario leaves open: the span of time, the ships, their tracks and their demands.
 * `reachM` is as for `loadSources`.
 */
export async function resolveScenario(scenario: Scenario, reachM?: number): Promise<Voyage> {
  const settings = await checkScenario(scenario);
  const { sources, fleet } = await loadFleet(settings, reachM);
  return voyageOf(settings, sources, fleet);
}

/** As `voyageProblem`, with pauses. It starts in this thread, and hands the rest to others if that proves to be long. */
export async function problemOfVoyage(voyage: Voyage, options: BuildOptions): Promise<Problem> {
  const { slots } = voyage;
  const growing = new GrowingProblem(voyage);
  const progress = (): BuildProgress => ({ phase: "links", slotsDone: growing.slotsDone, slots });

  function* inThisThread(): Steps<{ threads: number; slotsEach: number } | undefined> {
    // CPU time, since a machine that is slow because it is crowded would gain nothing from more threads.
    const start = process.cpuUsage();
    while (growing.slotsDone < slots) {
      const spentSeconds = process.cpuUsage(start).user / 1e6;
      if (spentSeconds >= LEAST_TRIAL_SECONDS) {
        const secondsPerSlot = spentSeconds / growing.slotsDone;
        const slotsLeft = slots - growing.slotsDone;
        const threads = Math.min(slotsLeft, threadsWorthStarting(voyage, secondsPerSlot * slotsLeft, options.workers));
        if (threads > 1) return { threads, slotsEach: Math.ceil(TASK_SECONDS / secondsPerSlot) };
      }
      growing.computeSlot();
      yield progress();
    }
    return undefined;
  }

  const sharing = await withPauses(inThisThread(), options);
  if (sharing) {
    for await (const { end, links } of linksInThreads(voyage, { first: growing.slotsDone, ...sharing })) {
      options.signal?.throwIfAborted();
      growing.addSlots(end, links);
      options.onProgress?.(progress());
    }
  }
  return growing.build();
}

async function withPauses<Value>(steps: Steps<Value>, { onProgress, signal }: BuildOptions): Promise<Value> {
  for (let pausedMs = performance.now(); ;) {
    signal?.throwIfAborted();
    const step = steps.next();
    if (step.done) return step.value;
    const { slotsDone, slots } = step.value;
    const isDue = performance.now() - pausedMs >= PAUSE_EVERY_MS;
    if (isDue || slotsDone === slots) onProgress?.(step.value);
    if (!isDue) continue;
    await nextTurn();
    pausedMs = performance.now();
  }
}

function statusOf({ phase, slotsDone, slots }: BuildProgress): LiveStatus {
  return { text: `${phase}, slot ${figure(slotsDone)} of ${figure(slots)}`, share: slotsDone / slots };
}
