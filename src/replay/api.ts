import type { Problem } from "../model/problem";
import { watched } from "../model/watcher";
import type { Scenario } from "../scenario/definition/scenario";
import { replay as replayQuietly } from "./replay";
import type { ReplayOptions, ReplayProgress, ReplayResult } from "./types";

/**
 * Tests how a plan survives a wrong forecast. It plays a policy against seeded voyages, or trials, in which the channel
 * and the ships differ from the forecast. For comparison it also runs the oracle: the same planner, told each trial's
 * truth beforehand. In a notebook it shows progress, and Interrupt makes it return the trials that have finished.
 *
 * @param source - The path of any input, a scenario, or a problem.
 * @param options - By default it plays 5 trials of the policy `fixed`, planned by `joint`, against the scenario's
 *   `uncertainty`. A setting of another policy gets a warning.
 * @returns The share of demands met, the shortfall and the energy: as means with confidence intervals, and for each
 *   trial.
 * @example
 * ```ts
 * const options = { policy: "margin", marginDb: 3, trials: 2, uncertainty: { shadowing: "4 dB" } };
 * const result = await replay("data/uncertain-voyage.yaml", options);
 * console.log(result.demandMetShare, result.energyJ, result.oracleEnergyJ);
 * ```
 */
export function replay(source: string | Scenario | Problem, options: ReplayOptions = {}): Promise<ReplayResult> {
  return watched(options, (live) => replayQuietly(source, live), {
    label: "replay",
    ofProgress: ({ trialsDone, trials }: ReplayProgress) => ({
      text: `${Math.floor(trialsDone)} of ${trials} trials`,
      share: trialsDone / trials,
    }),
  });
}
