import type { Problem } from "../../model/problem";
import type { Progress, Result } from "../../model/result";
import type { Schedule, ScheduleInput } from "../../model/schedule";

/** The names of the built-in methods, which `Method` describes. */
export const METHODS = [
  "joint",
  "exact",
  "three-step",
  "progressive",
  "cellular",
  "greedy",
  "round-robin",
  "edf",
  "earliest-arrival",
] as const;
/**
 * A built-in way to find a schedule.
 *
 * - `joint`: optimises the whole problem, and proves how near the optimum it is.
 * - `exact`: runs `joint`, and then the MILP solver HiGHS. It proves the optimum of a small problem.
 * - `three-step`: the paper's Algorithms 1, 2 and 3, from its 2017 draft.
 * - `progressive`: the method of the authors' 2018 manuscript.
 * - `cellular`: Algorithms 1 and 2 alone, so that there are no relays.
 * - `greedy`: in each slot, the ships with the best rates are served.
 * - `round-robin`: the ships take turns.
 * - `edf`: earliest deadline first, on direct links.
 * - `earliest-arrival`: each message books the route that arrives first.
 */
export type Method = (typeof METHODS)[number];

/**
 * A method of your own, for the `method` of `solve`. It gets a copy of the problem, and gives a schedule, which is then
 * verified. The function's name labels the result.
 *
 * @example
 * ```ts
 * const firstSlot: Scheduler = (problem) => linksInSlot(problem, 0).map((link) => ({ ...link, eta: 1 }));
 * const result = await solve(await loadProblem("data/datasets/rates"), { method: firstSlot });
 * console.log(result.status, result.failure?.message);
 * ```
 */
export type Scheduler = (problem: Problem) => ScheduleInput | Promise<ScheduleInput>;

/** The method that `solve` uses, and its settings. A setting that the method ignores gets a warning. */
export interface SolveOptions {
  /** A built-in method, or a function of your own. Default `joint`. */
  readonly method?: Method | Scheduler;
  /**
   * `cellular` and `three-step`: send for whole slots, as the paper prints it, and so overshoot each demand. Default
   * false.
   */
  readonly wholeSlots?: boolean;
  /**
   * `three-step`: the links to and from a relay use the lowest power levels that carry their data, as in the authors'
   * 2017 scripts. Default false.
   */
  readonly lowerRelayPower?: boolean;
  /** Plan this many slots alone, serve what they allow, and go on to the next. Default: the whole voyage at once. */
  readonly windowSlots?: number;
  /**
   * `joint` and `exact`: stop once the schedule is proved to be within this share of the optimum. 0.01 is several times
   * faster than the default. Default: 0.0002 for `joint`, or 0.001 with messages, limits or another objective; 0 for
   * `exact`.
   */
  readonly targetGap?: number;
  /**
   * `joint` and `exact`: stop after this long with the best schedule so far. Default: no limit for `joint`, and 300 for
   * `exact`.
   */
  readonly timeLimitSeconds?: number;
  /**
   * `joint` and `exact`: a schedule to start from, or a result for a similar problem, whose prices help too.
   * Ships are matched by id, and the two problems are taken to end in the same slot.
   */
  readonly warmStart?: Result | ScheduleInput;
  /**
   * `joint` and `exact`: seeds the local search. Without a time limit, the same seed gives the same schedule. Default
   * 1.
   */
  readonly seed?: number;
  /** `joint` and `exact`: called whenever the bound or the best schedule may have changed. */
  readonly onProgress?: (progress: Progress) => void;
  /** `joint` and `exact`: called with the first verified schedule, and with each better one. */
  readonly onSchedule?: (schedule: Schedule, progress: Progress) => void;
  /** `joint` and `exact`: when it fires, the solve stops with the best schedule so far. */
  readonly signal?: AbortSignal;
}
