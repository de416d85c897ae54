import type { Links } from "./links";

export interface Station {
  readonly id: string;
  /** Power drawn while sending at full power (P₀ᵐᵃˣ). */
  readonly powerW: number;
}

export interface Ship {
  readonly id: string;
  /** Power drawn while relaying at full power (Pⱼᵐᵃˣ). */
  readonly powerW: number;
  /** Data that the ship must end up with (CⱼQoS). */
  readonly demandBits: number;
  /** Data on board before slot 0 (Cⱼ,₀). Default 0. */
  readonly initialBits?: number;
  /** The ship holds its demand by the end of this slot, and from then on. Default: the last slot. */
  readonly deadlineSlot?: number;
}

/** Where the nodes are, for maps. Schedulers never read it. */
export interface Geometry {
  /** Start of slot 0, in milliseconds since 1970 UTC. */
  readonly startMs: number;
  /** Position at mid-slot, at index `node * slots + slot`. NaN while a ship is absent. */
  readonly latDeg: Float64Array;
  readonly lonDeg: Float64Array;
}

/** A channel dataset with demands: all that (2a)-(2g) need. Nodes are numbered stations first, then ships. */
export interface Problem {
  /** T */
  readonly slots: number;
  /** Δt */
  readonly slotSeconds: number;
  /** N, shared by all stations and relays. */
  readonly subcarriers: number;
  readonly stations: readonly Station[];
  readonly ships: readonly Ship[];
  readonly links: Links;
  readonly geometry?: Geometry;
  /** Defaults chosen and warnings raised while the problem was made, one sentence or two each. */
  readonly notes?: readonly string[];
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
