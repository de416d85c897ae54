import type { Problem } from "../../model/problem";
import type { Progress, Result } from "../../model/result";
import type { Schedule, ScheduleInput } from "../../model/schedule";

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
export type Method = (typeof METHODS)[number];

/** A user's own method. Its function name labels the result. */
export type Scheduler = (problem: Problem) => ScheduleInput | Promise<ScheduleInput>;

export interface SolveOptions {
  /** Default `joint`. */
  readonly method?: Method | Scheduler;
  /** `cellular` and `three-step`: keep η = 1 as printed, and so overshoot each demand. */
  readonly wholeSlots?: boolean;
  /** `three-step`: the 2017 scripts' step 3, in which a relay pair sends at the lowest power levels that carry its data. */
  readonly lowerRelayPower?: boolean;
  /** Plan this many slots alone, serve what they allow, and go on to the next. Default: the whole voyage at once. */
  readonly windowSlots?: number;
  /** `joint` and `exact`: stop once (energy − bound) / energy is this small. */
  readonly targetGap?: number;
  /** `joint` and `exact`: stop after this long with the best schedule so far. */
  readonly timeLimitSeconds?: number;
  /**
   * `joint` and `exact`: a schedule to start from, or a result for a similar problem, whose prices help too.
   * Ships are matched by id, and the two problems are taken to end in the same slot.
   */
  readonly warmStart?: Result | ScheduleInput;
  /** `joint` and `exact`: seeds the local search. The same seed gives the same schedule. */
  readonly seed?: number;
  /** `joint` and `exact`: called whenever the bound or the best schedule may have changed. */
  readonly onProgress?: (progress: Progress) => void;
  /** `joint` and `exact`: called with the first verified schedule, and with each better one. */
  readonly onSchedule?: (schedule: Schedule, progress: Progress) => void;
  /** `joint` and `exact`: stop with the best schedule so far. */
  readonly signal?: AbortSignal;
}
