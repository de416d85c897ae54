import type { Noted } from "./notes";
import type { Objective, Problem } from "./problem";
import type { Direction, Schedule, Transmission } from "./schedule";

/**
 * How a solve ended. The first two come with a verified schedule, and the others with none.
 *
 * - `optimal`: it is proved that no schedule is better, to within a millionth.
 * - `feasible`: the schedule keeps every rule, and a better one may exist.
 * - `infeasible`: it is proved that no schedule exists.
 * - `stuck`: the paper's method ran out of moves, though a schedule may exist.
 * - `not-found`: the method found no schedule, though one may exist.
 */
export type Status = "optimal" | "feasible" | "infeasible" | "stuck" | "not-found";

/** One change that Algorithm 1, 2 or 3 of the paper makes to its schedule. */
export interface Move {
  /** The ship whose data the move concerns. */
  readonly ship: string;
  /** The links that the move takes out of the schedule. */
  readonly removed: readonly Transmission[];
  /**
   * The links that it puts in. Their `eta` is the share that the move adds, since Algorithm 3 can give more of its slot
   * to a link that is already in use.
   */
  readonly added: readonly Transmission[];
  /** The change in the schedule's energy. It is negative for a saving. */
  readonly energyChangeJ: number;
}

/** What one of the paper's three algorithms gives. */
export interface Step {
  /** Which algorithm this is. */
  readonly step: 1 | 2 | 3;
  /** The schedule at its end. */
  readonly schedule: Schedule;
  /** The energy of that schedule. */
  readonly energyJ: number;
  /** Whether the schedule passes `verify`. Step 1 ignores the number of subcarriers, so its schedule may not. */
  readonly feasible: boolean;
  /** The slots that have more links than subcarriers. */
  readonly overfullSlots: readonly number[];
  /** The changes that the algorithm made, in order. */
  readonly trace: readonly Move[];
}

/** Data that a method failed to deliver. */
export interface Shortfall {
  /** The id of the ship whose data it is. */
  readonly ship: string;
  /** How much is missing. */
  readonly missingBits: number;
  /** `up` for data that did not reach the shore. Absent for the ship's demand. */
  readonly direction?: Direction;
  /** With messages: the one that falls short. `ship` is then its sender, or else its receiver. */
  readonly message?: string;
}

/**
 * Why the demand cannot be met, and how far off it is. Its shares run from 0 to 1, and are the part of every demand and
 * upload that all ships can get at once. So one ship that is out of reach makes the share 0. The fields that start with
 * `binding` name the bottlenecks, which hold the share down.
 */
export interface Diagnosis {
  /** The share that `schedule` gives to every ship at once. */
  readonly servedShare: number;
  /** A schedule that is verified for that share. It serves more wherever there is room. */
  readonly schedule: Schedule;
  /** Proved: no schedule serves a larger share. Below 1, the problem is infeasible. */
  readonly shareUpperBound: number;
  /** Ships whose demand limits the share, the most limiting first. */
  readonly bindingShips: readonly string[];
  /** Ships that no chain of links serves in time, if there are any. They are then the `bindingShips`. */
  readonly unreachableShips?: readonly string[];
  /** Slots in which one more subcarrier would raise the share. */
  readonly bindingSlots: readonly number[];
  /** With bands: the slots in which one more subcarrier would raise the share, for each band that has any. */
  readonly bindingBands?: readonly {
    /** The band's id. */
    readonly band: string;
    /** The slots in which it is short of subcarriers. */
    readonly slots: readonly number[];
  }[];
  /** Ships that limit the share because each can be on only one link at a time. */
  readonly bindingRadios: readonly {
    /** The ship's id. */
    readonly ship: string;
    /** The slots in which a second radio would raise the share. */
    readonly slots: readonly number[];
  }[];
  /** With messages: those that limit the share, the most limiting first. */
  readonly bindingMessages?: readonly string[];
  /** The batteries, storage, budget and constraints that limit the share, by name. */
  readonly bindingLimits?: readonly string[];
}

/** Why a result has no schedule. */
export interface Failure {
  /** The reason, in words. */
  readonly message: string;
  /** Which of the paper's algorithms failed, if it was one of them. */
  readonly step?: 1 | 2 | 3;
  /** The data that is left undelivered, ship by ship. */
  readonly shortfalls: readonly Shortfall[];
  /** The bottlenecks, from `joint` and `exact`. It can be absent if a time limit or an abort came first. */
  readonly diagnosis?: Diagnosis;
}

/** What a battery, a ship's storage, the budget or a constraint costs the objective. */
export interface LimitPrice {
  /** Which sort of limit it is. */
  readonly kind: "battery" | "storage" | "budget" | "constraint";
  /** The node's id, the constraint's name, or `energyBudgetJ`. */
  readonly name: string;
  /**
   * How much the objective would improve if the limit were one unit looser: a joule more at the start and of capacity,
   * a bit more of storage, a joule more of budget, or one of the constraint's own units. It is 0 if loosening the limit
   * would not help.
   */
  readonly price: number;
}

/**
 * What a little more spectrum would save, and what a little more data would cost. These are the dual variables of the
 * linear relaxation that gives the bound. They hold for small changes, so a whole subcarrier usually saves less than
 * its price. With weights, costs or another objective, the J in a name stands for that objective's unit.
 */
export interface Prices {
  /** By slot: what one more subcarrier would save (λ). */
  readonly subcarrierJ: readonly number[];
  /** By ship: what one more megabyte (10⁶ bytes) of demand would cost (π). */
  readonly demandJPerMB: readonly number[];
  /**
   * With bands: what one more subcarrier would save, as `[band][slot]`. `subcarrierJ` then holds the largest in each
   * slot.
   */
  readonly subcarrierJByBand?: readonly (readonly number[])[];
  /** With uploads, by ship: what one more megabyte for the shore would cost. */
  readonly uploadJPerMB?: readonly number[];
  /** A price for each battery, storage limit, budget and constraint. */
  readonly limits?: readonly LimitPrice[];
}

/** The state of `joint` or `exact` at one moment. */
export interface Progress {
  /** The time since the solve began. */
  readonly seconds: number;
  /** The name of the stage that is running. */
  readonly phase: string;
  /** Proved: no schedule needs less energy. It stays 0 unless the objective is the energy, with no weights or costs. */
  readonly lowerBoundJ: number;
  /** The objective's value for the best schedule so far, if there is one. */
  readonly value?: number;
  /** Proved: no schedule has a better value. */
  readonly bound?: number;
  /** The energy of the best schedule so far, if there is one. */
  readonly energyJ?: number;
  /** The distance between `value` and `bound`, as a share of the larger. Absent until there is a schedule. */
  readonly gap?: number;
}

/**
 * What `solve` gives: a verified schedule with its energy, or the reason that there is none. Its `notes` are those of
 * the solve alone, and `notesOf` adds the problem's.
 */
export interface Result extends Noted {
  /** The problem that was solved. */
  readonly problem: Problem;
  /** The name of the method, or of your own function. */
  readonly method: string;
  /** Whether a schedule was found, and what is proved about it. */
  readonly status: Status;
  /** Who sends to whom in each slot. It has passed `verify`. It is empty when no schedule was found. */
  readonly schedule: Schedule;
  /** The energy that all nodes spend, with no weights or costs. Absent exactly when no schedule was found. */
  readonly energyJ?: number;
  /** Why there is no schedule. Absent when there is one. */
  readonly failure?: Failure;
  /** How long the solve took. */
  readonly solveSeconds: number;
  /** From `cellular` and `three-step`: the steps that finished. */
  readonly steps?: readonly Step[];
  /** The energy after each of those steps. */
  readonly stepEnergyJ?: readonly number[];
  /** What the schedule was chosen for. */
  readonly objective?: Objective;
  /** The objective's value: weighted joules or the link cost, weighted bits, a share, or seconds. Absent without a schedule. */
  readonly value?: number;
  /** From `joint` and `exact`, proved: a lower bound on `value` when minimising, and an upper one when maximising. */
  readonly bound?: number;
  /**
   * Proved: no schedule needs less energy. It is the same as `bound`, and is present where the objective is the energy,
   * with no weights or costs.
   */
  readonly lowerBoundJ?: number;
  /**
   * How far from optimal the schedule can be at most: the distance between `value` and `bound`, as a share of the
   * larger. A gap of 0.01 proves that no schedule saves over 1% more energy.
   */
  readonly gap?: number;
  /**
   * Why `joint` or `exact` stopped.
   *
   * - `gap`: it reached `targetGap`.
   * - `effort`: it finished all the work that it allows itself for a problem of this size, and the gap is still larger.
   *   A longer time limit would not change that.
   * - `time-limit`: `timeLimitSeconds` cut the search short.
   * - `abort`: it was interrupted, or its `signal` fired.
   */
  readonly stoppedBy?: "gap" | "effort" | "time-limit" | "abort";
  /** From `joint` and `exact`: what one more subcarrier would save, and what one more megabyte would cost. */
  readonly prices?: Prices;
  /** From `joint` and `exact`: every report of progress, in order. `plots.convergence` draws them. */
  readonly convergence?: readonly Progress[];
}
