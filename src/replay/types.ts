import type { DeliveryMeasures } from "../analysis/delivery";
import type { Noted } from "../model/notes";
import type { Objective } from "../model/problem";
import type { Quantity } from "../scenario/definition/scenario";
import type { LoadOptions } from "../formats/load-options";
import type { OnlinePolicy } from "./online/types";
import type { Method, Scheduler } from "../schedulers/options";
import type { ValueKind } from "../text/objective";

export const POLICIES = ["fixed", "margin", "replan", "lyapunov"] as const;
export type Policy = (typeof POLICIES)[number];

/** A built-in policy, or the name of the user's function. The intersection keeps the built-in names on offer in editors. */
type PolicyName = Policy | (string & {});

export const FADING_LAWS = ["none", "rayleigh", "rician"] as const;
export const FORECASTS = ["timetable", "dead-reckoning"] as const;

/** How the voyage differs from its forecast, as users write it. docs/replay.md gives each default. */
export interface Uncertainty {
  fading?: (typeof FADING_LAWS)[number];
  ricianK?: Quantity;
  /** How long one fade lasts. */
  coherence?: Quantity;
  /** A quantity alone stands for `sigma`. */
  shadowing?: Quantity | { sigma: Quantity; time?: Quantity };
  /** The mean time by which ships start late. */
  delay?: Quantity;
  /** Standard deviations: of the time that a passage takes, as a share, and of the distance from the lane. */
  pace?: Quantity;
  offLane?: Quantity;
  /** The chance that a ship's radio goes off during the voyage, and for how long. */
  dropout?: { probability: Quantity; duration?: Quantity };
  forecast?: (typeof FORECASTS)[number];
}

export interface ReplayProgress {
  /** Counts the trial under way as a fraction. */
  readonly trialsDone: number;
  readonly trials: number;
}

export interface ReplayOptions extends LoadOptions {
  /** Default `fixed`. */
  readonly policy?: PolicyName | OnlinePolicy;
  /** Default 5. */
  readonly trials?: number;
  /** Seeds what really happens. Default: the scenario's seed. Every policy meets the same trials. */
  readonly seed?: number;
  /** Its keys replace those of the scenario's `uncertainty`. */
  readonly uncertainty?: Uncertainty;
  /** The planner, and the oracle's. Default `joint`. */
  readonly method?: Method | Scheduler;
  /** `margin`: plan as if every link were this much weaker, and every demand larger by this share. */
  readonly marginDb?: number;
  readonly spareShare?: number;
  /** `replan`: slots between routine plans. */
  readonly everySlots?: number;
  /** `lyapunov`: V, the weight of energy against the backlog. A larger one waits for better links. Default 1. */
  readonly penaltyWeight?: number;
  /** Your own policy: drop or shorten the rows that break a rule, instead of stopping with an error. */
  readonly trim?: boolean;
  /** False skips the planner that knew the truth, which costs a solve for each trial. */
  readonly oracle?: boolean;
  readonly onProgress?: (progress: ReplayProgress) => void;
  /** Stops with the trials that have finished, or throws if none has. */
  readonly signal?: AbortSignal;
}

/** How a voyage with messages, limits or another objective went. */
export interface TrafficMeasures extends DeliveryMeasures {
  /** The objective's value. Under `delay` it is the mean over the bits that arrived. */
  readonly value: number;
}

/** How a voyage went. The oracle is the same planner, given the true channel and every message beforehand. */
export interface ReplayMeasures extends Partial<TrafficMeasures> {
  /** The share of the ships with a demand, an upload or a message whose data all arrived in time, from 0 to 1. */
  readonly demandMetShare: number;
  /** Over all ships. */
  readonly shortfallBits: number;
  readonly energyJ: number;
  readonly oracleDemandMetShare?: number;
  readonly oracleEnergyJ?: number;
  /** The oracle's `value`. */
  readonly oracleValue?: number;
  /** The oracle's `deliveredShare`. */
  readonly oracleDeliveredShare?: number;
  /**
   * How much worse `value` is than `oracleValue`, as a share of the larger. Under `energy` and `delay` it is absent unless
   * both delivered every message, since dropping one would pass for a saving.
   */
  readonly oracleGap?: number;
}

/** The measures that need the oracle. */
export type OracleMeasure = Extract<keyof ReplayMeasures, `oracle${string}`>;

export interface Trial extends ReplayMeasures {
  readonly trial: number;
  /** How many plans the policy made, the first included. */
  readonly plans: number;
}

/** One ship in one trial. */
export interface Delivery {
  readonly trial: number;
  readonly ship: string;
  readonly demandBits: number;
  /** The least that it held from its deadline on. */
  readonly deliveredBits: number;
  /** These two are present if the problem has uploads. The second is the part that came ashore. */
  readonly uploadBits?: number;
  readonly uploadedBits?: number;
  readonly isMet: boolean;
}

/** Its own measures are the means over the trials. */
export interface ReplayResult extends ReplayMeasures, Required<Noted> {
  readonly policy: PolicyName;
  readonly method: string;
  /** With messages, limits or another objective: what was sought. */
  readonly objective?: Objective;
  /** With the same: what `value` is counted in, such as `weighted-data`. */
  readonly valueKind?: ValueKind;
  readonly seed: number;
  /** What the first plan would have cost had its forecast come true. NaN for an online policy, which has no plan. */
  readonly plannedEnergyJ: number;
  /** Whether every demand was ever seen to be met: by the first plan on its forecast, or in some trial. `throughput` and `fairness` do not ask for that, so there it is true. */
  readonly isFeasible: boolean;
  /** 95% confidence intervals, as [low, high]. They need two trials or more. */
  readonly intervals: { readonly [measure in keyof ReplayMeasures]?: readonly [number, number] };
  readonly trials: readonly Trial[];
  readonly deliveries: readonly Delivery[];
  readonly seconds: number;
}
