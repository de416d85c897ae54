import type { Noted } from "./notes";
import type { Objective, Problem } from "./problem";
import type { Direction, Schedule, Transmission } from "./schedule";

/**
 * With a verified schedule: `optimal` (proved) or `feasible`.
 * Without one: `infeasible` (proved), `stuck` (Algorithm 2 has no move left) or `not-found`.
 */
export type Status = "optimal" | "feasible" | "infeasible" | "stuck" | "not-found";

/** One pass through the loop of Algorithm 1, 2 or 3. */
export interface Move {
  /** The ship whose data the move concerns. */
  readonly ship: string;
  readonly removed: readonly Transmission[];
  /** `eta` is the share that the move adds: in Algorithm 3 a link in use can take more. */
  readonly added: readonly Transmission[];
  readonly energyChangeJ: number;
}

/** What one of the paper's three algorithms gives. */
export interface Step {
  readonly step: 1 | 2 | 3;
  readonly schedule: Schedule;
  readonly energyJ: number;
  /** The verifier's verdict. Step 1 ignores (2c), so its schedule may not be feasible. */
  readonly feasible: boolean;
  /** Slots with more than N links. */
  readonly overfullSlots: readonly number[];
  readonly trace: readonly Move[];
}

export interface Shortfall {
  readonly ship: string;
  readonly missingBits: number;
  /** `up` for data that did not reach the shore. Absent for the ship's demand. */
  readonly direction?: Direction;
  /** With messages: the one that falls short. `ship` is then its sender, or else its receiver. */
  readonly message?: string;
}

/** What limits a problem whose demand was not met. Shares apply to every ship's demand and upload alike. */
export interface Diagnosis {
  /** A verified schedule, `schedule`, serves this share of every demand at once. */
  readonly servedShare: number;
  readonly schedule: Schedule;
  /** Proved: no schedule serves a larger share. Below 1, the problem is infeasible. */
  readonly shareUpperBound: number;
  /** Ships whose demand limits the share, the most limiting first. */
  readonly bindingShips: readonly string[];
  /** Ships that no chain of links serves in time, if there are any. They are then the `bindingShips`. */
  readonly unreachableShips?: readonly string[];
  /** Slots in which one more subcarrier would raise the share. */
  readonly bindingSlots: readonly number[];
  /** With bands: the same, for each band that has such slots. */
  readonly bindingBands?: readonly { readonly band: string; readonly slots: readonly number[] }[];
  /** Ships whose single radio limits the share, with the slots in which it does. */
  readonly bindingRadios: readonly { readonly ship: string; readonly slots: readonly number[] }[];
  /** With messages: those that limit the share, the most limiting first. */
  readonly bindingMessages?: readonly string[];
  /** The batteries, storage, budget and constraints that limit the share, by name. */
  readonly bindingLimits?: readonly string[];
}

export interface Failure {
  readonly message: string;
  /** The paper's algorithm that failed. */
  readonly step?: 1 | 2 | 3;
  readonly shortfalls: readonly Shortfall[];
  /** From `joint` and `exact`. */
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
   * a bit more of storage, a joule more of budget, or one of the constraint's own units. 0 if the limit does not bind.
   */
  readonly price: number;
}

/** Marginal costs in the relaxation that gives the bound. With weights, costs or another objective, J stands for its unit. */
export interface Prices {
  /** By slot: what one more subcarrier would save (λ). */
  readonly subcarrierJ: readonly number[];
  /** By ship: what one more megabyte (10⁶ bytes) of demand would cost (π). */
  readonly demandJPerMB: readonly number[];
  /** With bands: λ by band, then slot. `subcarrierJ` then holds the largest in each slot. */
  readonly subcarrierJByBand?: readonly (readonly number[])[];
  /** With uploads, by ship: what one more megabyte for the shore would cost. */
  readonly uploadJPerMB?: readonly number[];
  /** One for each battery, storage limit, budget and constraint. */
  readonly limits?: readonly LimitPrice[];
}

/** The state of `joint` or `exact` at one moment. */
export interface Progress {
  readonly seconds: number;
  readonly phase: string;
  /** No schedule costs less. It stays 0 unless the objective is the plain energy. */
  readonly lowerBoundJ: number;
  /** The objective's value for the best schedule so far, if there is one. */
  readonly value?: number;
  /** Proved: no schedule has a better value. */
  readonly bound?: number;
  /** Of the best schedule so far, if there is one. */
  readonly energyJ?: number;
  readonly gap?: number;
}

/** What `solve` gives. Its `notes` are those of the solve alone, and `notesOf` adds the problem's. */
export interface Result extends Noted {
  readonly problem: Problem;
  readonly method: string;
  readonly status: Status;
  /** Verified. Empty when no schedule was found. */
  readonly schedule: Schedule;
  /** Absent exactly when no schedule was found; `failure` then says why. */
  readonly energyJ?: number;
  readonly failure?: Failure;
  readonly solveSeconds: number;
  /** From `cellular` and `three-step`: the steps that finished. */
  readonly steps?: readonly Step[];
  readonly stepEnergyJ?: readonly number[];
  /** What was sought. */
  readonly objective?: Objective;
  /** The objective's value: weighted joules or the link cost, weighted bits, a share, or seconds. Absent without a schedule. */
  readonly value?: number;
  /** From `joint` and `exact`, proved: a lower bound on `value` when minimising, and an upper one when maximising. */
  readonly bound?: number;
  /** The same as `bound`, where the objective is the plain energy. */
  readonly lowerBoundJ?: number;
  /** The distance between `value` and `bound`, as a share of the larger. */
  readonly gap?: number;
  /** `effort`: the search ran its course without reaching the target gap. */
  readonly stoppedBy?: "gap" | "effort" | "time-limit" | "abort";
  readonly prices?: Prices;
  readonly convergence?: readonly Progress[];
}
