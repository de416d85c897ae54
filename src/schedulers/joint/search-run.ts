import { note, type Note } from "../../model/notes";
import type { Problem } from "../../model/problem";
import type { Progress, Result } from "../../model/result";
import type { Schedule } from "../../model/schedule";
import { gapBetween, isMaximised, objectiveOf, seeksPlainEnergy } from "../../model/traffic";
import { verify } from "../../model/verify";
import type { SolveOptions } from "../shared/options";
import type { Task } from "../shared/task";
import { pause } from "./platform";

/** The event loop gets a turn this often, so that progress shows and an abort arrives. */
const PAUSE_EVERY_MS = 25;

/** A gap within the verifier's own tolerance proves a schedule optimal. */
export const OPTIMAL_GAP = 1e-6;

/** Values within this share of each other are the same. */
export const SAME_VALUE = 1e-7;

/** The verifier's tolerance lets a schedule undercut a true bound by this share. Any more is a fault. */
const BOUND_ROUNDING = 1e-5;

/** An error from the user's own callback, which must reach the user. */
class CallbackError extends Error {}

/** What an anytime method has so far: its best verified schedule, its best bound, and its clock. */
export class SearchRun {
  schedule?: Schedule;
  energyJ = Infinity;
  /** What is minimised: the objective's value for `schedule`, negated where that is maximised. */
  cost = Infinity;
  /** Proved: no schedule has a lower `cost`. */
  lowerBound: number;
  /** Set when the run was cut short. */
  interruption?: Extract<Result["stoppedBy"], "time-limit" | "abort">;
  /** Whether the time limit cut any stage short. */
  wasHurried = false;
  /** The first error that ended a stage. */
  failure?: unknown;
  readonly convergence: Progress[] = [];
  readonly notes: Note[] = [];
  /** −1 where the objective is maximised. */
  private readonly sign: number;
  /** Ties are measured from the least cost seen, so that a run of them cannot drift. */
  private leastCost = Infinity;
  private sharedFromSeconds = 0;
  private readonly startMs = performance.now();

  constructor(
    readonly problem: Problem,
    readonly options: SolveOptions,
  ) {
    this.sign = isMaximised(objectiveOf(problem)) ? -1 : 1;
    this.lowerBound = this.sign > 0 ? 0 : -Infinity;
  }

  /** 0 unless the objective is the plain energy. */
  get lowerBoundJ(): number {
    return seeksPlainEnergy(this.problem) ? this.lowerBound : 0;
  }

  /** The bound on the objective's value. */
  get bound(): number {
    return this.sign * this.lowerBound + 0;
  }

  get seconds(): number {
    return (performance.now() - this.startMs) / 1000;
  }

  /** Infinity until there is a schedule, and for a bound that a schedule has shown to be false. */
  get gap(): number {
    if (this.schedule === undefined || this.isBoundFalse) return Infinity;
    return this.cost > this.lowerBound ? gapBetween(this.cost, this.lowerBound) : 0;
  }

  get isBoundFalse(): boolean {
    return this.lowerBound > this.cost + BOUND_ROUNDING * Math.abs(this.cost);
  }

  /** From now on, `hasUsed` counts shares of the time that is left. */
  shareRemainingTime(): void {
    this.sharedFromSeconds = this.seconds;
  }

  /** A stage asks this to know when to hand over. Never true without a time limit, which keeps such runs deterministic. */
  hasUsed(share: number): boolean {
    const limitSeconds = this.options.timeLimitSeconds ?? Infinity;
    const isLate = this.seconds > (1 - share) * this.sharedFromSeconds + share * limitSeconds;
    this.wasHurried ||= isLate;
    return isLate;
  }

  /** Keeps the schedule if it is feasible and the best yet. Of two with the same value, the one of less energy is better. */
  offer(schedule: Schedule, phase: string): void {
    const { feasible, energyJ, value } = verify(this.problem, schedule);
    const cost = this.sign * value;
    const isTied = gapBetween(cost, this.leastCost) <= SAME_VALUE;
    if (!feasible || !(isTied ? energyJ < this.energyJ : cost < this.leastCost)) return;
    [this.schedule, this.energyJ, this.cost] = [schedule, energyJ, cost];
    this.leastCost = Math.min(this.leastCost, cost);
    const progress = this.report(phase);
    callUser(() => this.options.onSchedule?.(schedule, progress));
  }

  raiseBound(lowerBound: number): void {
    if (lowerBound > this.lowerBound) this.lowerBound = lowerBound;
  }

  report(phase: string): Progress {
    const { seconds, energyJ, cost, sign, gap, isBoundFalse } = this;
    const bound = sign * (isBoundFalse ? this.lowerBound : Math.min(this.lowerBound, cost)) + 0;
    const found = this.schedule && { energyJ, value: sign * cost + 0, ...(!isBoundFalse && { gap }) };
    const progress = { seconds, phase, lowerBoundJ: seeksPlainEnergy(this.problem) ? bound : 0, bound, ...found };
    this.convergence.push(progress);
    callUser(() => this.options.onProgress?.(progress));
    return progress;
  }

  finish(): void {
    try {
      this.report("done");
    } catch (error) {
      throw (error as CallbackError).cause;
    }
  }

  /** Runs a stage. If it fails, as when memory runs out, the run keeps what it has and notes why. */
  async attempt(stage: string, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (error instanceof CallbackError) throw error.cause;
      this.failure ??= error;
      const cause = (error instanceof Error ? error.message : String(error)).split("\n")[0].replace(/\.$/, "");
      this.notes.push(
        note("stage-failed", `${stage} failed (${cause}). The result is the best that the other stages found.`),
      );
    }
  }

  /** Whether the run is aborted or out of time. It notes which. */
  mustStop(heedTimeLimit = true): boolean {
    if (this.options.signal?.aborted) this.interruption = "abort";
    else if (heedTimeLimit && this.hasUsed(1)) this.interruption ??= "time-limit";
    return heedTimeLimit ? this.interruption !== undefined : this.interruption === "abort";
  }

  /** Runs a task until it ends, or until the run is aborted or out of time. */
  async drive(task: Task<unknown>, { heedTimeLimit = true } = {}): Promise<void> {
    for (let pausedMs = performance.now(); ;) {
      if (this.mustStop(heedTimeLimit) || task.next().done) return;
      if (performance.now() - pausedMs < PAUSE_EVERY_MS) continue;
      await pause();
      pausedMs = performance.now();
    }
  }
}

function callUser(call: () => void): void {
  try {
    call();
  } catch (cause) {
    throw new CallbackError("A callback failed.", { cause });
  }
}
