import type { Geometry } from "./geometry";
import type { Links } from "./links";
import type { RadioFacts } from "./radio";
import type { Noted } from "./notes";

export const STATION_KINDS = ["satellite"] as const;
export const SHIP_KINDS = ["aircraft", "buoy"] as const;

/** What a schedule can be chosen for. */
export const OBJECTIVES = ["energy", "throughput", "fairness", "delay"] as const;
/**
 * `energy`: the least weighted energy. `delay`: the least mean delay of a bit. Both deliver every message.
 * `throughput`: the most weighted bits delivered. `fairness`: the largest share that every ship has delivered.
 */
export type Objective = (typeof OBJECTIVES)[number];

/** After each slot its level is min(capacity, level + harvest × Δt − spent), and it must never be under 0. */
export interface Battery {
  /** The level before slot 0. Alone, it is a budget for the node. */
  readonly initialJ: number;
  /** Default: no limit. */
  readonly capacityJ?: number;
  /** One power for all slots, or one for each. Default 0. */
  readonly harvestW?: number | readonly number[];
}

/** How a station's or a ship's energy is counted and limited. */
export interface EnergyAccount {
  /** Power drawn while receiving. It is part of the `powerW` of each link that ends here, and charged to this node. Default 0. */
  readonly receivePowerW?: number;
  /** What one of its joules counts in the objective and the budget. Default 1. */
  readonly energyWeight?: number;
  /** Default: mains power. */
  readonly battery?: Battery;
}

/** Data with a source, a destination and a life. It can be split at will. */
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

/** A user's own rule: the sum over all links of coefficient × η stays within its limits. */
export interface LinearConstraint {
  /** Names it in violations and prices. */
  readonly name: string;
  /** By link, in the order of `problem.links`. */
  readonly coefficients: Float64Array;
  /** Default: no upper limit. */
  readonly atMost?: number;
  /** Default: no lower limit. */
  readonly atLeast?: number;
}

/** A node that is wired to the shore: it has all data to send, and takes any upload. */
export interface Station extends EnergyAccount {
  readonly id: string;
  /** For people and maps. Schedules use the id. */
  readonly name?: string;
  /** Absent for a mast on the shore. It labels the node, and changes no constraint. */
  readonly kind?: (typeof STATION_KINDS)[number];
  /** Power drawn while sending at full power (P₀ᵐᵃˣ). */
  readonly powerW: number;
}

/** A node with one radio and a buffer. */
export interface Ship extends EnergyAccount {
  readonly id: string;
  /** For people and maps. Schedules use the id. */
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
  /** The most that it holds after a slot of messages that are neither from it nor for it. Default: no limit. */
  readonly storageBits?: number;
}

/** A set of subcarriers. (2c) holds in each band, and bands do not interfere. */
export interface Band {
  readonly id: string;
  readonly subcarriers: number;
}

/** A channel dataset with demands: all that (2a)-(2g) need. Nodes are numbered stations first, then ships. */
export interface Problem extends Noted {
  /** T */
  readonly slots: number;
  /** Δt */
  readonly slotSeconds: number;
  /** N, shared by all stations and relays. With `bands`, the sum of theirs. */
  readonly subcarriers: number;
  readonly bands?: readonly Band[];
  readonly stations: readonly Station[];
  readonly ships: readonly Ship[];
  readonly links: Links;
  readonly geometry?: Geometry;
  /** How each band's rates were made, where that is known. It serves notes and replays, and no scheduler reads it. */
  readonly radios?: readonly RadioFacts[];
  /** Data to move besides the ships' demands and uploads. */
  readonly messages?: readonly Message[];
  /** Default `energy`. */
  readonly objective?: Objective;
  /** The most weighted energy that all nodes may spend. Default: no limit. */
  readonly energyBudgetJ?: number;
  /** The user's own rules. `editProblem` makes them from functions. */
  readonly constraints?: readonly LinearConstraint[];
  /** By link: the cost of a whole slot, which the objective `energy` counts in place of the link's weighted joules. */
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
