import type { Geometry } from "./geometry";
import type { Links } from "./links";
import type { Noted } from "./notes";

export const STATION_KINDS = ["satellite"] as const;
export const SHIP_KINDS = ["aircraft", "buoy"] as const;

/** A node that is wired to the shore: it has all data to send, and takes any upload. */
export interface Station {
  readonly id: string;
  /** For people and maps. Schedules use the id. */
  readonly name?: string;
  /** Absent for a mast on the shore. It labels the node, and changes no constraint. */
  readonly kind?: (typeof STATION_KINDS)[number];
  /** Power drawn while sending at full power (P₀ᵐᵃˣ). */
  readonly powerW: number;
}

/** A node with one radio and a buffer. */
export interface Ship {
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

export function hasUploads({ ships }: Pick<Problem, "ships">): boolean {
  return ships.some(({ uploadBits = 0 }) => uploadBits > 0);
}

export function hasDownloads({ ships }: Pick<Problem, "ships">): boolean {
  return ships.some(({ demandBits }) => demandBits > 0);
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
