import type { Direction } from "../model/schedule";
import type { WholeMessage } from "../model/traffic";
import type { Fix } from "../tracks/route";
import type { WaitingMessage } from "./online/types";
import type { Delivery } from "./types";

/** How far a ship is from its timetable. */
export interface Deviation {
  readonly delaySeconds: number;
  readonly northM: number;
  readonly eastM: number;
}

/** What the shore has heard from a ship. */
export interface ShipReport {
  /** If the ships follow timetables. */
  readonly deviation?: Deviation;
  /** Under dead reckoning: its latest fix, after an earlier one that gives its course. */
  readonly fixes?: readonly Fix[];
  /** While its radio is off: the slot in which it went off. */
  readonly silentSinceSlot?: number;
}

/** A link's rate at full power, as its receiver measured it on the sender's beacon. */
export interface Measurement {
  readonly from: number;
  readonly to: number;
  readonly band: number;
  readonly rateBps: number;
  /** The mean signal-to-noise ratio, where a modem's ceiling keeps the rate from telling it. */
  readonly snr?: number;
}

/** Where the messages that have been released are, and what is left of each limit. */
export interface TrafficState {
  /** The earliest deadline first. */
  readonly waiting: readonly WaitingMessage[];
  /** Those whose first slot this is. */
  readonly released: readonly WholeMessage[];
  /** By ship, over the messages released so far. */
  readonly deliveries: readonly Omit<Delivery, "trial">[];
  /** By node. */
  readonly batteryJ: readonly (number | undefined)[];
  readonly budgetLeftJ?: number;
  /** By constraint: how far its sum is under its upper limit. */
  readonly constraintsLeft: readonly number[];
}

/** All that a policy is told of a trial, at the start of a slot. It is plain data, with no way back to the world. */
export interface Past {
  readonly slot: number;
  /** By direction, then ship. An upload is on board from its `uploadSlot` on. */
  readonly heldBits: Readonly<Record<Direction, readonly number[]>>;
  /** With messages, limits or another objective. `heldBits` then counts what a ship has still to pass on. */
  readonly traffic?: TrafficState;
  readonly reports: readonly ShipReport[];
  /** Of the slot that has just ended. */
  readonly measurements: readonly Measurement[];
}

/** A policy's decision: the link sends until it has used `eta` of the slot or sent `mostBits`, whichever is first. */
export interface Order {
  readonly from: number;
  readonly to: number;
  readonly band: number;
  readonly direction: Direction;
  readonly powerW: number;
  readonly eta: number;
  readonly mostBits: number;
  /** After this share of the slot, a link that carries nothing gives up. */
  readonly plannedEta: number;
  /** With messages: those that it sends, one after another. Several orders may then share a link, and its slot. */
  readonly messages?: readonly string[];
}

/** What a policy's plan promised on its forecast. */
export interface PlanFacts {
  readonly energyJ: number;
  /** False if it serves less than the objective asks for. */
  readonly isComplete: boolean;
}

/** A policy at work in one trial. */
export interface Controller {
  readonly plans: number;
  /** From a policy that makes its first plan during the trial. */
  readonly planned?: PlanFacts;
  decide(past: Past): Order[] | Promise<Order[]>;
}
