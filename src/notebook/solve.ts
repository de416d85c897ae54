import { percentText, quantityText } from "../html/units";
import type { Problem } from "../model/problem";
import type { Progress, Result } from "../model/result";
import type { SolveOptions } from "../schedulers/options";
import { solve as solveQuietly } from "../schedulers/solve";
import { runLive } from "./live";

/**
 * Schedules a problem. Finding no schedule is a result with a `failure`, not an exception.
 * In a notebook it shows live progress, and Interrupt makes it return its best schedule so far.
 */
export function solve(problem: Problem, options: SolveOptions = {}): Promise<Result> {
  const { method = "joint" } = options;
  return runLive(typeof method === "string" ? method : "solve", options.signal, async (signal, report) => {
    const onProgress = (progress: Progress): void => {
      report({ text: `${progress.phase}, ${scoreText(progress)}` });
      options.onProgress?.(progress);
    };
    const result = await solveQuietly(problem, { ...options, signal, onProgress });
    report({ text: scoreText(result) });
    return result;
  });
}

function scoreText({ energyJ, lowerBoundJ, gap }: Partial<Progress>): string {
  const parts = [energyJ === undefined ? "no schedule" : `energy ${quantityText(energyJ, "J")}`];
  if (lowerBoundJ !== undefined) parts.push(`bound ${quantityText(lowerBoundJ, "J")}`);
  if (gap !== undefined) parts.push(`gap ${percentText(gap)}`);
  return parts.join(", ");
}
