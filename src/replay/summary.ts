import { meanWithInterval, shareWithInterval } from "../analysis/interval";
import type { Objective } from "../model/problem";
import { gapBetween, isMaximised } from "../model/traffic";
import { hasData, metShare, shortfallBitsOf } from "./cargo/cargo";
import type { PlanFacts } from "./past";
import type { Playback } from "./simulation";
import type { OracleMeasure, ReplayMeasures, ReplayResult, Trial } from "./types";

export interface PlayedTrial {
  readonly own: Playback;
  readonly oracle?: Playback;
  readonly plans: number;
  readonly planned?: PlanFacts;
  /** Whether the policy or the oracle met every demand. */
  readonly meetsAll: boolean;
}

const MEASURES = [
  "demandMetShare",
  "shortfallBits",
  "energyJ",
  "oracleDemandMetShare",
  "oracleEnergyJ",
  "value",
  "deliveredBits",
  "deliveredShare",
  "completedShare",
  "throughputBps",
  "meanDelaySeconds",
  "p95DelaySeconds",
  "oracleValue",
  "oracleDeliveredShare",
  "oracleGap",
] as const;

/** The means and their intervals. If nothing is random, the trials are all alike and the means are exact. */
export function summarise(
  played: readonly PlayedTrial[],
  isRandom: boolean,
  objective: Objective,
): ReplayMeasures & Pick<ReplayResult, "intervals" | "trials" | "deliveries"> {
  const trials = played.map((one, trial) => trialOf(one, trial, objective));
  const demands = played.flatMap(({ own }) => own.deliveries.filter(hasData)).length;
  const means: Partial<Record<keyof ReplayMeasures, number>> = {};
  const intervals: Partial<Record<keyof ReplayMeasures, [number, number]>> = {};
  for (const measure of MEASURES) {
    const values = trials.flatMap((trial) => trial[measure] ?? []);
    const { mean, low, high } = meanWithInterval(isRandom ? values : values.slice(0, 1));
    // A mean over only the trials that went well would flatter the policy.
    if (mean === undefined || (measure === "oracleGap" && values.length < trials.length)) continue;
    means[measure] = mean;
    if (low === undefined || high === undefined) continue;
    intervals[measure] = [
      measure === "oracleGap" ? low : Math.max(0, low),
      measure.endsWith("Share") ? Math.min(1, high) : high,
    ];
    if (!measure.endsWith("MetShare")) continue;
    // Student's interval has no width when no trial misses, and Wilson's takes the ships of a trial as independent.
    const wilson = shareWithInterval(Math.round(mean * demands), demands);
    intervals[measure] = [
      Math.max(0, Math.min(low, wilson.low ?? low)),
      Math.min(1, Math.max(high, wilson.high ?? high)),
    ];
  }
  const deliveries = played.flatMap(({ own }, trial) => own.deliveries.map((delivery) => ({ trial, ...delivery })));
  return { ...(means as ReplayMeasures), intervals, trials, deliveries };
}

function trialOf({ own, oracle, plans }: PlayedTrial, trial: number, objective: Objective): Trial {
  return {
    trial,
    demandMetShare: metShare(own.deliveries),
    shortfallBits: own.deliveries.reduce((sum, delivery) => sum + shortfallBitsOf(delivery), 0),
    energyJ: own.energyJ,
    ...own.traffic,
    ...(oracle && oracleMeasures(own, oracle, objective)),
    plans,
  };
}

/** The oracle's figures, and the policy's distance from them. */
export function oracleMeasures(
  own: Playback,
  oracle: Playback,
  objective: Objective,
): Pick<ReplayMeasures, OracleMeasure> {
  const plain = { oracleDemandMetShare: metShare(oracle.deliveries), oracleEnergyJ: oracle.energyJ };
  if (!own.traffic || !oracle.traffic) return plain;
  const { value: oracleValue, deliveredShare: oracleDeliveredShare } = oracle.traffic;
  const { value, deliveredShare } = own.traffic;
  const isComparable = isMaximised(objective) || (deliveredShare === 1 && oracleDeliveredShare === 1);
  const isBetter = isMaximised(objective) ? value > oracleValue : value < oracleValue;
  const oracleGap = (isBetter ? -1 : 1) * gapBetween(value, oracleValue);
  return { ...plain, oracleValue, oracleDeliveredShare, ...(isComparable && { oracleGap }) };
}
