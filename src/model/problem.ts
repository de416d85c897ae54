import type { Geometry } from "./geometry";
import type { Links } from "./links";
import type { RadioFacts } from "./radio";
import type { Noted } from "./notes";

/** The kinds of station besides a mast on the shore. */
export const STATION_KINDS = ["satellite"] as const;
/** The kinds of ship besides a vessel. */
export const SHIP_KINDS = ["aircraft", "buoy"] as const;

/** What a schedule can be chosen for. */
export const OBJECTIVES = ["energy", "throughput", "fairness", "delay"] as const;
/**
 * What a schedule should be best at.
 *
 * - `energy`: the least energy that delivers all the data. Each node's joules count by its `energyWeight`.
 * - `delay`: the least mean delay of a bit, with all the data delivered.
 * - `throughput`: the most bits delivered. Each bit counts by its message's `weight`.
 * - `fairness`: the largest share of its data that every ship has delivered.
 */
export type Objective = (typeof OBJECTIVES)[number];

/**
 * A node's store of energy, which may be recharged. After each slot, its level is min(capacity, level + harvested
 * energy − spent energy). That level must never be under 0.
 */
export interface Battery {
  /** The level before slot 0. Alone, it is a budget for the node. */
  readonly initialJ: number;
  /** The most that it can hold. Default: no limit. */
  readonly capacityJ?: number;
  /** The power that recharges it: one number for all slots, or one for each. Default 0. */
  readonly harvestW?: number | readonly number[];
}

/** How a station's or a ship's energy is counted and limited. */
export interface EnergyAccount {
  /** Power drawn while receiving. It is part of the `powerW` of each link that ends here, and charged to this node. Default 0. */
  readonly receivePowerW?: number;
  /** What one of its joules counts in the objective and the budget. Default 1. */
  readonly energyWeight?: number;
  /** The battery that it lives on. Default: none, so that its energy has no limit. */
  readonly battery?: Battery;
}

/**
 * Data with a source, a destination and a life, which runs from its release to its deadline. It can be split at will,
 * and its parts can take different paths.
 */
export interface Message {
  /** Schedules name the message by it. */
  readonly id: string;
  /** The ship that has it. Default: the shore. */
  readonly from?: string;
  /** The ship that it is for. Default: the shore. */
  readonly to?: string;
  /** Its size. */
  readonly bits: number;
  /** The first slot in which it can be sent. Default 0. */
  readonly releaseSlot?: number;
  /** The last slot in which it can be sent. It is dropped after that. Default: the last slot. */
  readonly deadlineSlot?: number;
  /** What one of its bits counts in the throughput. Default 1. */
  readonly weight?: number;
}

/**
 * A constraint of your own, as a problem stores it. It limits a sum over all links: each link's coefficient times η,
 * the share of the slot in which that link sends. `editProblem` makes one from a `LinkConstraint`.
 */
export interface LinearConstraint {
  /** Names it in violations and prices. */
  readonly name: string;
  /** Each link's coefficient, in the order of `problem.links`. */
  readonly coefficients: Float64Array;
  /** The most that the sum may be. Default: no upper limit. */
  readonly atMost?: number;
  /** The least that the sum may be. Default: no lower limit. */
  readonly atLeast?: number;
}

/**
 * A base station or a satellite. It is connected to the shore's network, so it has all the data for the ships, and
 * takes any upload. It can be on several links at once.
 */
export interface Station extends EnergyAccount {
  /** Names it in links and schedules. No other station or ship may have the same id. */
  readonly id: string;
  /** A name for people and maps. Schedules use the id. */
  readonly name?: string;
  /** Absent for a mast on the shore. It labels the node, and changes no constraint. */
  readonly kind?: (typeof STATION_KINDS)[number];
  /** Power drawn while sending at full power (P₀ᵐᵃˣ). */
  readonly powerW: number;
}

/**
 * A vessel, an aircraft or a buoy. It has one radio, so it is on at most one link in a slot. It can store data, and
 * relay it in a later slot.
 */
export interface Ship extends EnergyAccount {
  /** Names it in links and schedules. No other station or ship may have the same id. */
  readonly id: string;
  /** A name for people and maps. Schedules use the id. */
  readonly name?: string;
  /** Absent for a vessel. It labels the node, and changes no constraint. */
  readonly kind?: (typeof SHIP_KINDS)[number];
  /** Power drawn while sending at full power (Pⱼᵐᵃˣ). */
  readonly powerW: number;
  /** Data that the ship must end up with (CⱼQoS). */
  readonly demandBits: number;
  /** Data on board before slot 0 (Cⱼ,₀). Default 0. */
  readonly initialBits?: number;
  /** The ship holds its demand by the end of this slot, and from then on. Default: the last slot. */
  readonly deadlineSlot?: number;
  /** Data that must reach the shore, at any stations, by the last slot. Default 0. */
  readonly uploadBits?: number;
  /** The first slot in which the ship can send that data. Default 0. */
  readonly uploadSlot?: number;
  /**
   * The most data that it may hold for others at the end of a slot. Messages from it and for it do not count. Default:
   * no limit.
   */
  readonly storageBits?: number;
}

/**
 * A set of subcarriers. Each link in use takes one subcarrier of its band for the whole slot. Bands do not interfere.
 */
export interface Band {
  /** Names it in links and schedules. */
  readonly id: string;
  /** The most links that can be in use in this band in one slot. */
  readonly subcarriers: number;
}

/**
 * What a scheduler is given: the stations and ships, the data to move, and the rate of every link in every slot. Get
 * one from `loadProblem`, `buildProblem` or `createProblem`, and change it with `editProblem`.
 *
 * A plain copy such as `{ ...problem, ships: problem.ships.slice(1) }` works too, since links are matched to nodes by
 * id. A change that the links cannot follow is refused, such as another `powerW` or another number of `slots`.
 */
export interface Problem extends Noted {
  /** The number of time slots, T. They are counted from 0. */
  readonly slots: number;
  /** The length of a slot, Δt. */
  readonly slotSeconds: number;
  /**
   * N, the most links that can be in use in one slot. All stations and relays share them. With `bands`, it is the sum
   * of theirs.
   */
  readonly subcarriers: number;
  /** The bands into which the subcarriers are divided. Absent if there is just one, with no name. */
  readonly bands?: readonly Band[];
  /** The nodes that are connected to the shore. */
  readonly stations: readonly Station[];
  /** The vessels, aircraft and buoys. */
  readonly ships: readonly Ship[];
  /** Who can send to whom in each slot, at what rate and power. */
  readonly links: Links;
  /** Where the nodes are, for maps. Absent if the problem was made from rates or gains alone. */
  readonly geometry?: Geometry;
  /** How each band's rates were made, where that is known. It serves notes and replays, and no scheduler reads it. */
  readonly radios?: readonly RadioFacts[];
  /** Data to move besides the ships' demands and uploads. */
  readonly messages?: readonly Message[];
  /** What the schedule should be best at. Default `energy`. */
  readonly objective?: Objective;
  /** The most weighted energy that all nodes may spend. Default: no limit. */
  readonly energyBudgetJ?: number;
  /** Your own constraints. `editProblem` makes them from functions. */
  readonly constraints?: readonly LinearConstraint[];
  /**
   * Your own cost of a whole slot on each link, in the order of `links`. The objective `energy` counts it in place of
   * the link's weighted joules.
   */
  readonly linkCost?: Float64Array;
}

/** A problem before its links are known. */
export type ProblemHeader = Omit<Problem, "links">;

/** The id of each node, by node number. */
export function nodeIds(problem: Pick<Problem, "stations" | "ships">): string[] {
  return [...problem.stations, ...problem.ships].map((node) => node.id);
}

/** The node number of each id. */
export function nodeNumbers(problem: Pick<Problem, "stations" | "ships">): Map<string, number> {
  return new Map(nodeIds(problem).map((id, node) => [id, node]));
}

export function deadlineSlotOf(problem: Pick<Problem, "slots">, ship: Ship): number {
  return ship.deadlineSlot ?? problem.slots - 1;
}

/** By band number. A problem that names no bands has one, whose id is empty. */
export function bandsOf({ bands, subcarriers }: Pick<Problem, "bands" | "subcarriers">): readonly Band[] {
  return bands ?? [{ id: "", subcarriers }];
}

export function subcarriersIn(bands: readonly Band[]): number {
  return bands.reduce((sum, band) => sum + band.subcarriers, 0);
}

/** Whether any data starts on a ship, and so may need the links to the stations. */
export function hasUploads({ ships, messages = [] }: Pick<Problem, "ships" | "messages">): boolean {
  return ships.some(({ uploadBits = 0 }) => uploadBits > 0) || messages.some(({ from }) => from !== undefined);
}

/** Whether any data is for a ship. */
export function hasDownloads({ ships, messages = [] }: Pick<Problem, "ships" | "messages">): boolean {
  return ships.some(({ demandBits }) => demandBits > 0) || messages.some(({ to }) => to !== undefined);
}

/** The number of the band with this id, or -1. Where there is one band, the id may be left out. */
export function bandNumber({ bands }: Pick<Problem, "bands">, id: string | undefined): number {
  if (id === undefined || id === "") return (bands?.length ?? 1) === 1 ? 0 : -1;
  return bands?.findIndex((band) => band.id === id) ?? -1;
}

/** Why `bandNumber` gave -1. */
export function unknownBandText({ bands }: Pick<Problem, "bands">, id: string | undefined): string {
  const known = bands ? `The bands are ${bands.map((band) => band.id).join(", ")}.` : "It names no bands.";
  return id ? `"${id}" is no band of this problem. ${known}` : `The band is missing. ${known}`;
}
