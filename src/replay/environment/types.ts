import type { Noted } from "../../model/notes";
import type { Problem } from "../../model/problem";
import type { Action, Observation } from "../online/types";
import type { LoadOptions } from "../../formats/load-options";
import type { OracleMeasure, ReplayMeasures, ReplayOptions, TrafficMeasures } from "../types";

/** What one slot did, for a reward. */
export interface SlotOutcome {
  /** The energy that was spent in the slot. */
  readonly energyJ: number;
  /** Data that became overdue: demands and messages at their deadlines, and uploads at the end. */
  readonly shortfallBits: number;
  /** With messages, limits or another objective: what the slot added to the objective's value. */
  readonly valueChange?: number;
  /** The state after the slot. */
  readonly observation: Observation;
  /** True if this was the last slot. */
  readonly terminated: boolean;
}

/** The reward and the rules of `createEnvironment`. It also takes the options of `loadProblem`. */
export interface EnvironmentOptions extends LoadOptions, Pick<ReplayOptions, "seed" | "uncertainty" | "method"> {
  /**
   * Computes each slot's reward. Default: minus the slot's energy in joules, less `shortfallJPerBit` for each bit that
   * became overdue. With another objective, the default follows that.
   */
  readonly reward?: (outcome: SlotOutcome) => number;
  /** Drop or shorten the rows of an action that break a rule, instead of refusing it. Default false. */
  readonly trim?: boolean;
  /**
   * Add the oracle's figures to an episode's last `info`. The oracle is the planner that is told the truth beforehand,
   * so this costs a solve. Default false.
   */
  readonly oracle?: boolean;
}

/** The episode so far, over the messages released so far. At its end these are `replay`'s measures of the same trial. */
export interface EpisodeInfo extends Partial<TrafficMeasures>, Pick<ReplayMeasures, OracleMeasure> {
  /** The seed of the episode's trial. */
  readonly seed: number;
  /** The number of that trial, counted from 0. */
  readonly trial: number;
  /** The energy that has been spent so far. */
  readonly energyJ: number;
  /** The share of the ships whose data has all arrived, from 0 to 1. */
  readonly demandMetShare: number;
  /** Data that is overdue. */
  readonly shortfallBits: number;
  /** With `trim`: the rule that each trimmed row of the last action broke. */
  readonly trimmed: readonly string[];
}

/** What one `step` of an environment gives. */
export interface Transition {
  /** The state at the start of the next slot. */
  readonly observation: Observation;
  /** The reward for the slot that was just played. */
  readonly reward: number;
  /** True after the last slot. */
  readonly terminated: boolean;
  /** Always false: a voyage has its own end. */
  readonly truncated: boolean;
  /** The running totals of the episode. */
  readonly info: EpisodeInfo;
}

/** A voyage to step through one slot at a time, from `createEnvironment`. */
export interface Environment extends Required<Noted> {
  /** The whole voyage as it is foreseen before it starts, and so without the messages that are not yet known. */
  readonly forecast: Problem;
  /** Whether the problem has messages, limits or another objective, so that observations list `messages`. */
  readonly hasMessages: boolean;
  /**
   * What the default reward charges for a bit that is missed. It is twice the cost of a bit on the forecast's costliest
   * link, so that missing never pays.
   */
  readonly shortfallJPerBit: number;
  /**
   * Starts an episode.
   *
   * @param options - With a `seed`, it starts trial 0 of that seed, as `replay` plays it. By default it starts the next
   *   trial.
   * @returns The first observation, and the episode's `info`.
   */
  reset(options?: {
    /** The seed of the trials. */
    readonly seed?: number;
  }): Promise<Pick<Transition, "observation" | "info">>;
  /**
   * Plays one slot.
   *
   * @param action - The links to use. Unless `trim` is set, an action that breaks a rule is refused, and changes
   *   nothing.
   * @returns The next observation, the reward, and whether the voyage is over.
   */
  step(action: Action): Promise<Transition>;
}
