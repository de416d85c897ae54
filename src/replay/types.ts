import type { Method, Scheduler } from "../schedulers/options";

export const POLICIES = ["fixed", "margin", "replan"] as const;
export type Policy = (typeof POLICIES)[number];

export interface ReplayProgress {
  readonly trialsDone: number;
  readonly trials: number;
}

export interface ReplayOptions {
  /** Default `fixed`. */
  readonly policy?: Policy;
  /** Default 5. */
  readonly trials?: number;
  /** Seeds what really happens. Default: the scenario's seed. Every policy meets the same trials. */
  readonly seed?: number;
  /** The planner. Default `joint`. */
  readonly method?: Method | Scheduler;
  readonly onProgress?: (progress: ReplayProgress) => void;
  readonly signal?: AbortSignal;
}

/** One voyage as it really went. */
export interface Trial {
  readonly trial: number;
  readonly demandMetShare: number;
  readonly shortfallBits: number;
  readonly energyJ: number;
  /** Of the planner that knew this trial's channel. */
  readonly oracleEnergyJ: number;
  readonly oracleDemandMetShare: number;
}

export interface ReplayResult {
  readonly policy: Policy;
  readonly method: string;
  /** From 0 to 1, over ships and trials. */
  readonly demandMetShare: number;
  /** Means over the trials. */
  readonly shortfallBits: number;
  readonly energyJ: number;
  readonly oracleEnergyJ: number;
  readonly oracleDemandMetShare: number;
  readonly trials: readonly Trial[];
}
