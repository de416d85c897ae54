// The functions that can take long. In a notebook they show live progress, and Interrupt stops them.
import type { Scenario } from "../channel/scenario/scenario";
import { timeSpan } from "../channel/wording";
import * as experiments from "../experiments/api";
import type { Experiment } from "../experiments/definition/experiment";
import type { ExperimentResult } from "../experiments/result";
import type { RunOptions } from "../experiments/run-experiment";
import type { ExperimentProgress, RunCounts } from "../experiments/running/pool";
import type { Rerun, RerunOptions } from "../experiments/sharing/rerun-bundle";
import { percentText, quantityText } from "../html/units";
import type { Problem } from "../model/problem";
import type { Progress, Result } from "../model/result";
import { replay as replayQuietly } from "../replay/replay";
import type { ReplayOptions, ReplayProgress, ReplayResult } from "../replay/types";
import type { SolveOptions } from "../schedulers/options";
import { solve as solveQuietly } from "../schedulers/solve";
import { runLive } from "./live";
import type { LiveStatus } from "./progress-line";

/**
 * Schedules a problem. Finding no schedule is a result with a `failure`, not an exception.
 * In a notebook it shows live progress, and Interrupt makes it return its best schedule so far.
 */
export function solve(problem: Problem, options: SolveOptions = {}): Promise<Result> {
  const { method = "joint" } = options;
  return runLive(options, (live) => solveQuietly(problem, live), {
    label: typeof method === "string" ? method : "solve",
    ofProgress: (progress: Progress) => ({ text: `${progress.phase}, ${scoreText(progress)}` }),
    ofValue: (result) => ({ text: scoreText(result) }),
  });
}

/**
 * Plays a policy's plans against seeded voyages that differ from the forecast, beside a planner that knew the truth.
 * In a notebook, Interrupt makes it return the trials that have finished.
 */
export function replay(source: string | Scenario | Problem, options: ReplayOptions = {}): Promise<ReplayResult> {
  return runLive(options, (live) => replayQuietly(source, live), {
    label: "replay",
    ofProgress: ({ trialsDone, trials }: ReplayProgress) => ({
      text: `${Math.floor(trialsDone)} of ${trials} trials`,
      share: trialsDone / trials,
    }),
  });
}

/**
 * Makes the runs that `out` does not hold yet, then writes results.csv, the figures and report.html there.
 * After an Interrupt, the same call resumes.
 */
export function runExperiment(
  experiment: string | Experiment,
  options: RunOptions,
): Promise<ExperimentResult & RunCounts> {
  return runLive(options, (live) => experiments.runExperiment(experiment, live), {
    label: "experiment",
    ofProgress: runsStatus,
  });
}

/** Unpacks a bundle, makes every run again and compares the numbers. Its code runs only with `allowCode`. */
export function rerunBundle(path: string, options: RerunOptions): Promise<Rerun> {
  return runLive(options, (live) => experiments.rerunBundle(path, live), { label: "rerun", ofProgress: runsStatus });
}

function runsStatus({ done, total, secondsLeft }: ExperimentProgress): LiveStatus {
  const left = secondsLeft && done < total ? `, about ${timeSpan(Math.ceil(secondsLeft))} left` : "";
  return { text: `${done} of ${total} runs${left}`, share: done / total };
}

function scoreText({ energyJ, lowerBoundJ, gap }: Partial<Progress>): string {
  const parts = [energyJ === undefined ? "no schedule" : `energy ${quantityText(energyJ, "J")}`];
  if (lowerBoundJ !== undefined) parts.push(`bound ${quantityText(lowerBoundJ, "J")}`);
  if (gap !== undefined) parts.push(`gap ${percentText(gap)}`);
  return parts.join(", ");
}
