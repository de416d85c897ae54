import type { Noted } from "../../model/notes";
import type { Problem } from "../../model/problem";
import type { Action, Observation } from "../online/types";
import type { LoadOptions } from "../../formats/load-options";
import type { OracleMeasure, ReplayMeasures, ReplayOptions, TrafficMeasures } from "../types";

/** What one slot did, for a reward. */
export interface SlotOutcome {
  readonly energyJ: number;
  /** Data that became overdue: demands and messages at their deadlines, and uploads at the end. */
  readonly shortfallBits: number;
  /** With messages, limits or another objective: what the slot added to the objective's value. */
  readonly valueChange?: number;
  /** The state after the slot. */
  readonly observation: Observation;
  readonly terminated: boolean;
}

export interface EnvironmentOptions extends LoadOptions, Pick<ReplayOptions, "seed" | "uncertainty" | "method"> {
  /** Default: minus the slot's energy in joules, less `shortfallJPerBit` for each bit that became overdue. With another objective, the default follows that. */
  readonly reward?: (outcome: SlotOutcome) => number;
  /** Drop or shorten the rows of an action that break a rule, instead of refusing it. */
  readonly trim?: boolean;
  /** Put the oracle's figures in an episode's last `info`. That costs a solve. Default false. */
  readonly oracle?: boolean;
}

/** The episode so far, over the messages released so far. At its end these are `replay`'s measures of the same trial. */
export interface EpisodeInfo extends Partial<TrafficMeasures>, Pick<ReplayMeasures, OracleMeasure> {
  readonly seed: number;
  readonly trial: number;
  readonly energyJ: number;
  readonly demandMetShare: number;
  /** Data that is overdue. */
  readonly shortfallBits: number;
  /** With `trim`: the rule that each trimmed row of the last action broke. */
  readonly trimmed: readonly string[];
}

export interface Transition {
  readonly observation: Observation;
  readonly reward: number;
  /** True after the last slot. */
  readonly terminated: boolean;
  /** Always false: a voyage has its own end. */
  readonly truncated: boolean;
  readonly info: EpisodeInfo;
}

export interface Environment extends Required<Noted> {
  /** The whole voyage as it is foreseen before it starts, and so without the messages that are not yet known. */
  readonly forecast: Problem;
  /** Whether the problem has messages, limits or another objective, so that observations list `messages`. */
  readonly hasMessages: boolean;
  /** The default reward's price of a missed bit: twice that of the forecast's dearest link, so that missing does not pay. */
  readonly shortfallJPerBit: number;
  /** With a seed, starts that seed's trial 0. Without one, starts the next trial. */
  reset(options?: { readonly seed?: number }): Promise<Pick<Transition, "observation" | "info">>;
  step(action: Action): Promise<Transition>;
}
