import { note, type Note } from "../../model/notes";
import type { Problem } from "../../model/problem";
import type { Progress, Result } from "../../model/result";
import type { Schedule } from "../../model/schedule";
import { verify } from "../../model/verify";
import type { SolveOptions } from "../shared/options";
import type { Task } from "../shared/task";
import { pause } from "./platform";

/** The event loop gets a turn this often, so that progress shows and an abort arrives. */
const PAUSE_EVERY_MS = 25;

/** A gap within the verifier's own tolerance proves a schedule optimal. */
export const OPTIMAL_GAP = 1e-6;

/** The verifier's tolerance lets a schedule undercut a true bound by this share. Any more is a fault. */
const BOUND_ROUNDING = 1e-5;

/** An error from the user's own callback, which must reach the user. */
class CallbackError extends Error {}

/** What an anytime method has so far: its best verified schedule, its best bound, and its clock. */
export class SearchRun {
  schedule?: Schedule;
  energyJ = Infinity;
  lowerBoundJ = 0;
  /** Set when the run was cut short. */
  interruption?: Extract<Result["stoppedBy"], "time-limit" | "abort">;
  /** Whether the time limit cut any stage short. */
  wasHurried = false;
  /** The first error that ended a stage. */
  failure?: unknown;
  readonly convergence: Progress[] = [];
  readonly notes: Note[] = [];
  private sharedFromSeconds = 0;
  private readonly startMs = performance.now();

  constructor(
    readonly problem: Problem,
    readonly options: SolveOptions,
  ) {}

  get seconds(): number {
    return (performance.now() - this.startMs) / 1000;
  }

  /** Infinity until there is a schedule, and for a bound that a schedule has shown to be false. */
  get gap(): number {
    if (this.schedule === undefined || this.isBoundFalse) return Infinity;
    return this.energyJ > this.lowerBoundJ ? (this.energyJ - this.lowerBoundJ) / this.energyJ : 0;
  }

  get isBoundFalse(): boolean {
    return this.lowerBoundJ > (1 + BOUND_ROUNDING) * this.energyJ;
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

  /** Keeps the schedule if it is feasible and the cheapest yet. */
  offer(schedule: Schedule, phase: string): void {
    const { feasible, energyJ } = verify(this.problem, schedule);
    if (!feasible || energyJ >= this.energyJ) return;
    [this.schedule, this.energyJ] = [schedule, energyJ];
    const progress = this.report(phase);
    callUser(() => this.options.onSchedule?.(schedule, progress));
  }

  raiseBound(lowerBoundJ: number): void {
    if (lowerBoundJ > this.lowerBoundJ) this.lowerBoundJ = lowerBoundJ;
  }

  report(phase: string): Progress {
    const { seconds, energyJ, gap, isBoundFalse } = this;
    const lowerBoundJ = isBoundFalse ? this.lowerBoundJ : Math.min(this.lowerBoundJ, energyJ);
    const found = this.schedule && { energyJ, ...(!isBoundFalse && { gap }) };
    const progress = { seconds, phase, lowerBoundJ, ...found };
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
    return this.interruption !== undefined;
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
