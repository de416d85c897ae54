import type { DeliveryMeasures } from "../analysis/delivery";
import type { Noted } from "../model/notes";
import type { Objective } from "../model/problem";
import type { Quantity } from "../scenario/definition/scenario";
import type { LoadOptions } from "../formats/load-options";
import type { OnlinePolicy } from "./online/types";
import type { Method, Scheduler } from "../schedulers/options";
import type { ValueKind } from "../text/objective";

/** The names of the built-in policies. */
export const POLICIES = ["fixed", "margin", "replan", "lyapunov"] as const;
/**
 * A built-in way to act at sea.
 *
 * - `fixed`: follows one plan.
 * - `margin`: follows one plan that was made for weaker links and larger demands.
 * - `replan`: plans the rest of the voyage again and again, from the data that has really arrived.
 * - `lyapunov`: decides slot by slot, by Lyapunov drift-plus-penalty.
 */
export type Policy = (typeof POLICIES)[number];

/** A built-in policy, or the name of the user's function. The intersection keeps the built-in names on offer in editors. */
type PolicyName = Policy | (string & {});

/** The distributions that fast fading can have. */
export const FADING_LAWS = ["none", "rayleigh", "rician"] as const;
/** The ways in which a planner can foresee the ships' tracks. */
export const FORECASTS = ["timetable", "dead-reckoning"] as const;
/** Whether the trials share the arrivals of a Poisson stream. */
export const ARRIVALS = ["same", "redrawn"] as const;

/** How the real voyage differs from its forecast. Whatever is left out comes true as forecast. */
export interface Uncertainty {
  /** Fast fading on every link, with a mean power of 1. Default `none`. */
  fading?: (typeof FADING_LAWS)[number];
  /** For Rician fading: the power of the steady ray over that of the scattered ones. Default 10 dB. */
  ricianK?: Quantity;
  /** How long one fade lasts. Default: one slot. */
  coherence?: Quantity;
  /** Log-normal shadowing that the planner does not know. A quantity alone, such as `"4 dB"`, stands for `sigma`. */
  shadowing?:
    | Quantity
    | {
        /** Its standard deviation in dB. */
        sigma: Quantity;
        /** The time in which its correlation falls to 1/e. Default 30 min. */
        time?: Quantity;
      };
  /** The mean time by which ships start late. */
  delay?: Quantity;
  /** The standard deviation of the time that a ship's passage takes, as a share such as `"5%"`. */
  pace?: Quantity;
  /** The standard deviation of each ship's offset from its lane, north and east. */
  offLane?: Quantity;
  /** Radios that go off during the voyage. */
  dropout?: {
    /** The chance that it happens to a ship. */
    probability: Quantity;
    /** How long the radio stays off. Default: for good. */
    duration?: Quantity;
  };
  /**
   * With `dead-reckoning`, the tracks are the truth, and the planner takes each ship to hold its latest course and
   * speed. Default `timetable`, but `dead-reckoning` for a track file.
   */
  forecast?: (typeof FORECASTS)[number];
  /**
   * With `redrawn`, each trial draws the arrivals of a scenario's Poisson streams anew. Default `same`: every trial has
   * the messages that `solve` gets.
   */
  arrivals?: (typeof ARRIVALS)[number];
}

/** How far a replay has got. */
export interface ReplayProgress {
  /** The trials that have finished. The one under way counts as a fraction. */
  readonly trialsDone: number;
  /** The number of trials in all. */
  readonly trials: number;
}

/** The policy and the trials of `replay`. It also takes the options of `loadProblem`. */
export interface ReplayOptions extends LoadOptions {
  /** `fixed`, `margin`, `replan`, `lyapunov`, or a function of your own. Default `fixed`, which follows one plan. */
  readonly policy?: PolicyName | OnlinePolicy;
  /** How many voyages to play. Default 5. */
  readonly trials?: number;
  /** Seeds what really happens. Default: the scenario's seed. Every policy meets the same trials. */
  readonly seed?: number;
  /** How the real voyage differs from the forecast. Its keys replace those of the scenario's `uncertainty`. */
  readonly uncertainty?: Uncertainty;
  /** The method that makes the plans, and those of the oracle. Default `joint`. */
  readonly method?: Method | Scheduler;
  /** For `margin`: plan as if every link were this much weaker. Default 2. */
  readonly marginDb?: number;
  /** For `margin`: plan as if every demand were larger by this share. Default 0.1. */
  readonly spareShare?: number;
  /** For `replan`: the slots between routine plans. Default: a twentieth of all slots. */
  readonly everySlots?: number;
  /** `lyapunov`: V, the weight of energy against the backlog. A larger one waits for better links. Default 1. */
  readonly penaltyWeight?: number;
  /**
   * For your own policy: drop or shorten the rows that break a rule, instead of stopping with an error. Default false.
   */
  readonly trim?: boolean;
  /**
   * `false` skips the oracle, which is the planner that is told the truth beforehand, and costs a solve for each trial.
   * Default true.
   */
  readonly oracle?: boolean;
  /** Called as the trials go on. */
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
  /** The data that did not arrive in time, over all ships. */
  readonly shortfallBits: number;
  /** The energy that was really spent. */
  readonly energyJ: number;
  /**
   * The `demandMetShare` of the oracle, which is the same planner with the truth known beforehand. Absent if it was not
   * run.
   */
  readonly oracleDemandMetShare?: number;
  /** The oracle's energy. It is a fair yardstick only where both meet the same demands. */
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

/** How one voyage of a replay went. */
export interface Trial extends ReplayMeasures {
  /** Its number, counted from 0. */
  readonly trial: number;
  /** How many plans the policy made, the first included. */
  readonly plans: number;
}

/** One ship in one trial. */
export interface Delivery {
  /** The trial's number, counted from 0. */
  readonly trial: number;
  /** The ship's id. */
  readonly ship: string;
  /** The data that it asked for. */
  readonly demandBits: number;
  /** The least that it held from its deadline on. */
  readonly deliveredBits: number;
  /** The data that it had for the shore. Present if the problem has uploads. */
  readonly uploadBits?: number;
  /** The part of that which came ashore. */
  readonly uploadedBits?: number;
  /** True if all of its data arrived in time. */
  readonly isMet: boolean;
}

/** What `replay` gives. Its measures, such as `energyJ`, are means over the trials. */
export interface ReplayResult extends ReplayMeasures, Required<Noted> {
  /** The name of the policy, or of your own function. */
  readonly policy: PolicyName;
  /** The name of the method that made the plans. */
  readonly method: string;
  /** With messages, limits or another objective: what was sought. */
  readonly objective?: Objective;
  /** With messages, limits or another objective: what `value` measures, such as `weighted-data`. */
  readonly valueKind?: ValueKind;
  /** The seed of the trials. */
  readonly seed: number;
  /** What the first plan would have cost had its forecast come true. NaN for an online policy, which has no plan. */
  readonly plannedEnergyJ: number;
  /**
   * Whether every demand was ever seen to be met: by the first plan on its forecast, or in some trial. The objectives
   * `throughput` and `fairness` do not ask for that, so there it is true.
   */
  readonly isFeasible: boolean;
  /**
   * The 95% confidence interval of each measure, as `[low, high]`. There is none with one trial, or with nothing
   * random.
   */
  readonly intervals: { readonly [measure in keyof ReplayMeasures]?: readonly [number, number] };
  /** The measures of each trial. */
  readonly trials: readonly Trial[];
  /** A row for each ship in each trial. */
  readonly deliveries: readonly Delivery[];
  /** How long the replay took. */
  readonly seconds: number;
}
