import { setImmediate } from "node:timers/promises";
import type { Problem } from "../model/problem";
import type { Progress, Result } from "../model/result";
import type { Schedule } from "../model/schedule";
import { verify } from "../model/verify";
import type { SolveOptions } from "./options";
import type { Task } from "./task";

/** The event loop gets a turn this often, so that progress shows and an abort arrives. */
const PAUSE_EVERY_MS = 25;

/** A gap within the verifier's own tolerance proves a schedule optimal. */
export const OPTIMAL_GAP = 1e-6;

/** What an anytime method has so far: its best verified schedule, its best bound, and its clock. */
export class SearchRun {
  schedule?: Schedule;
  energyJ = Infinity;
  lowerBoundJ = 0;
  /** Set when the run was cut short. */
  interruption?: Extract<Result["stoppedBy"], "time-limit" | "abort">;
  /** Whether the time limit cut any stage short. */
  wasHurried = false;
  readonly convergence: Progress[] = [];
  private sharedFromSeconds = 0;
  private readonly startMs = performance.now();

  constructor(
    readonly problem: Problem,
    readonly options: SolveOptions,
  ) {}

  get seconds(): number {
    return (performance.now() - this.startMs) / 1000;
  }

  /** Infinity until there is a schedule. */
  get gap(): number {
    if (this.schedule === undefined) return Infinity;
    return this.energyJ > this.lowerBoundJ ? (this.energyJ - this.lowerBoundJ) / this.energyJ : 0;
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
  offer(schedule: Schedule): void {
    const { feasible, energyJ } = verify(this.problem, schedule);
    if (feasible && energyJ < this.energyJ) [this.schedule, this.energyJ] = [schedule, energyJ];
  }

  raiseBound(lowerBoundJ: number): void {
    if (lowerBoundJ > this.lowerBoundJ) this.lowerBoundJ = lowerBoundJ;
  }

  report(phase: string): void {
    const found = this.schedule && { energyJ: this.energyJ, gap: this.gap };
    const progress = { seconds: this.seconds, phase, lowerBoundJ: Math.min(this.lowerBoundJ, this.energyJ), ...found };
    this.convergence.push(progress);
    this.options.onProgress?.(progress);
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
      await setImmediate();
      pausedMs = performance.now();
    }
  }
}
