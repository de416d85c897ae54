import { checkedProblem } from "../model/checked-problem";
import { InputError } from "../model/errors";
import { bandNumber, hasUploads, nodeIds, unknownBandText, type Problem } from "../model/problem";
import { directionOfMessage, namesMessages, ownerOf } from "../model/traffic";
import { dataPaths, tracedPaths } from "./paths";
import { hasReceivePower, kindOf, type Scheduled, sendEnergyJ, sumOf, usedLinks } from "./used-links";

/** How one ship's data reaches it, and what that costs whoever sends it. */
export interface ShipTotals {
  /** The ship's id. */
  ship: string;
  /** Its demand, together with its messages from the shore. */
  demandBits: number;
  /** Data that the ship keeps, straight from a station. */
  directBits: number;
  /** Data that the ship keeps, through relays. */
  relayedBits: number;
  /** Data that the ship sends on for others. */
  forwardedBits: number;
  /** What stations spend on the data that the ship keeps. */
  stationEnergyJ: number;
  /** What links between ships spend on it, and on the ship's upload. */
  relayEnergyJ: number;
  /** Its upload, together with its messages to the shore. Present if the problem has uploads, as are the next two. */
  uploadBits?: number;
  /** The part of the upload that comes ashore through relays. */
  relayedUploadBits?: number;
  /** What links to stations spend on the upload. */
  uplinkEnergyJ?: number;
  /** The size of its messages to other ships. These two are present if the problem has such messages. */
  peerBits?: number;
  /** The part of them that arrives through relays. */
  relayedPeerBits?: number;
  /** All of its own data that arrives, whichever way it goes. Present with messages, limits or another objective. */
  deliveredBits?: number;
  /** What receivers spend on the ship's data, on top of what senders do. Present if receiving draws power. */
  receiveEnergyJ?: number;
}

/** What one station or ship draws from its own supply, whoever's data it is. */
export interface NodeTotals {
  /** Its id. */
  node: string;
  /** On the links from it: the amplifier and the circuits. */
  sendEnergyJ: number;
  /** On the links to it. */
  receiveEnergyJ: number;
  /** Both together. */
  energyJ: number;
}

/** The links in use in one slot, and their energy. */
export interface SlotTotals {
  /** The slot, counted from 0. */
  slot: number;
  /** The number of links from a station to a ship. */
  stationLinks: number;
  /** The number of links between ships. */
  relayLinks: number;
  /** What stations spend on sending. */
  stationEnergyJ: number;
  /** What ships spend on sending to other ships. */
  relayEnergyJ: number;
  /** The number of links to a station. Present if the problem has uploads. */
  uplinks?: number;
  /** What ships spend on sending to stations. Present if the problem has uploads. */
  uplinkEnergyJ?: number;
  /** What receivers spend, on top of what senders do. Present if receiving draws power. */
  receiveEnergyJ?: number;
}

/** The data that one relay carries for one ship. */
export interface RelayLoad {
  /** The id of the ship that carries it. */
  relay: string;
  /** Whose data it is. */
  ship: string;
  /** How much it carries. */
  bits: number;
}

export interface ScheduleTotals {
  readonly stationEnergyJ: number;
  readonly relayEnergyJ: number;
  readonly uplinkEnergyJ?: number;
  readonly receiveEnergyJ?: number;
  /** Of the data delivered, in both directions, the share that came through a relay. */
  readonly relayShare: number;
  /** Of the N × T subcarrier slots, the share that is taken. */
  readonly occupancy: number;
}

/**
 * Adds up each ship's data, and the energy that is spent on it. Energy is charged to the ship whose data it is, whoever
 * sends it. For what each radio draws, see `totalsByNode`.
 *
 * @param source - A result, or `{ problem, schedule }`.
 * @returns A row for each ship. Their energies add up to that of the schedule.
 * @example
 * ```ts
 * const result = await solve(await loadProblem("data/datasets/rates"));
 * console.table(totalsByShip(result));
 * ```
 */
export function totalsByShip(source: Scheduled): ShipTotals[] {
  const traced = tracedPaths(source);
  const withUplinks = traced.some(({ path }) => path.uplinkEnergyJ !== undefined);
  const rows = emptyShipTotals(source.problem, withUplinks);
  for (const { path, isDelivered } of traced) {
    const { ship, relays, bits, direction, peer } = path;
    const row = rows.get(ship)!;
    for (const key of ["stationEnergyJ", "relayEnergyJ", "uplinkEnergyJ", "receiveEnergyJ"] as const)
      if (key in row) row[key]! += path[key] ?? 0;
    for (const relay of relays) rows.get(relay)!.forwardedBits += bits;
    if (!isDelivered) continue;
    if ("deliveredBits" in row) row.deliveredBits! += bits;
    if (peer === undefined && direction !== "up") row[relays.length === 0 ? "directBits" : "relayedBits"] += bits;
    else if (relays.length > 0) row[peer === undefined ? "relayedUploadBits" : "relayedPeerBits"]! += bits;
  }
  return [...rows.values()];
}

/** By id, with what each ship is due and nothing yet delivered or spent. */
function emptyShipTotals(problem: Problem, withUplinks: boolean): Map<string, ShipTotals> {
  const { ships, messages = [] } = problem;
  const zeros = { directBits: 0, relayedBits: 0, forwardedBits: 0, stationEnergyJ: 0, relayEnergyJ: 0 };
  const upZeros = (withUplinks || hasUploads(problem)) && { relayedUploadBits: 0, uplinkEnergyJ: 0 };
  const moreZeros = {
    ...(hasReceivePower(problem) && { receiveEnergyJ: 0 }),
    ...(messages.some((message) => !directionOfMessage(message)) && { peerBits: 0, relayedPeerBits: 0 }),
    ...(namesMessages(problem) && { deliveredBits: 0 }),
  };
  const rows = new Map(
    ships.map(({ id, demandBits, uploadBits = 0 }): [string, ShipTotals] => [
      id,
      { ship: id, demandBits, ...zeros, ...(upZeros && { uploadBits, ...upZeros }), ...moreZeros },
    ]),
  );
  for (const message of messages)
    rows.get(ownerOf(message))![DUE_COLUMN[directionOfMessage(message) ?? "across"]]! += message.bits;
  return rows;
}

const DUE_COLUMN = { down: "demandBits", up: "uploadBits", across: "peerBits" } as const;

/**
 * Adds up the energy that each station's and ship's own radio draws. The power of receiving is charged to the receiver.
 *
 * @param source - A result, or `{ problem, schedule }`.
 * @returns A row for each station and ship. Their energies add up to that of the schedule.
 * @example
 * ```ts
 * const result = await solve(await loadProblem("data/nr-cell.yaml"));
 * console.table(totalsByNode(result));
 * ```
 */
export function totalsByNode(source: Scheduled): NodeTotals[] {
  const links = usedLinks(source);
  const rows = new Map(nodeIds(source.problem).map((node) => [node, { node, sendEnergyJ: 0, receiveEnergyJ: 0 }]));
  for (const link of links) {
    rows.get(link.from)!.sendEnergyJ += sendEnergyJ(link);
    rows.get(link.to)!.receiveEnergyJ += link.receiveEnergyJ ?? 0;
  }
  return [...rows.values()].map((row) => ({ ...row, energyJ: row.sendEnergyJ + row.receiveEnergyJ }));
}

const COLUMNS_OF = {
  downlink: ["stationLinks", "stationEnergyJ"],
  relay: ["relayLinks", "relayEnergyJ"],
  uplink: ["uplinks", "uplinkEnergyJ"],
} as const;

/**
 * Counts the links in use in each slot, and adds up their energy.
 *
 * @param source - A result, or `{ problem, schedule }`.
 * @param band - The id of the one band to count. Default: all bands.
 * @returns A row for each slot, idle ones too.
 * @example
 * ```ts
 * const result = await solve(await loadProblem("data/datasets/rates"));
 * console.table(totalsBySlot(result));
 * ```
 */
export function totalsBySlot(source: Scheduled, band?: string): SlotTotals[] {
  const links = usedLinks(source);
  const { problem } = source;
  if (band && bandNumber(problem, band) < 0) throw new InputError(unknownBandText(problem, band), "band");
  const zeros = {
    stationLinks: 0,
    relayLinks: 0,
    stationEnergyJ: 0,
    relayEnergyJ: 0,
    ...((hasUploads(problem) || links.some(({ toStation }) => toStation)) && { uplinks: 0, uplinkEnergyJ: 0 }),
    ...(hasReceivePower(problem) && { receiveEnergyJ: 0 }),
  };
  const rows = Array.from({ length: problem.slots }, (_, slot): SlotTotals => ({ slot, ...zeros }));
  for (const link of links) {
    if (band && link.band !== band) continue;
    const [count, energyJ] = COLUMNS_OF[kindOf(link)];
    rows[link.slot][count]!++;
    rows[link.slot][energyJ]! += sendEnergyJ(link);
    if (link.receiveEnergyJ) rows[link.slot].receiveEnergyJ! += link.receiveEnergyJ;
  }
  return rows;
}

export function linksIn({ stationLinks, relayLinks, uplinks = 0 }: SlotTotals): number {
  return stationLinks + relayLinks + uplinks;
}

/**
 * Tells who carried whose data. Data that passes two relays counts for both.
 *
 * @param source - A result, or `{ problem, schedule }`.
 * @returns A row for each relay and each ship that it serves, the largest load first.
 * @example
 * ```ts
 * const result = await solve(await loadProblem("data/datasets/rates"));
 * console.table(relayLoads(result));
 * ```
 */
export function relayLoads(source: Scheduled): RelayLoad[] {
  const loads = new Map<string, RelayLoad>();
  for (const { relays, ship, bits } of dataPaths(source)) {
    for (const relay of relays) {
      const key = JSON.stringify([relay, ship]);
      loads.set(key, { relay, ship, bits: bits + (loads.get(key)?.bits ?? 0) });
    }
  }
  return [...loads.values()].sort((a, b) => b.bits - a.bits);
}

export function totals(source: Scheduled): ScheduleTotals {
  const problem = checkedProblem(source.problem);
  const [paths, slots] = [dataPaths(source), totalsBySlot(source)];
  const relayedBits = sumOf(paths, ({ relays, bits }) => (relays.length > 0 ? bits : 0));
  return {
    stationEnergyJ: sumOf(slots, (row) => row.stationEnergyJ),
    relayEnergyJ: sumOf(slots, (row) => row.relayEnergyJ),
    ...("uplinkEnergyJ" in slots[0] && { uplinkEnergyJ: sumOf(slots, (row) => row.uplinkEnergyJ!) }),
    ...(hasReceivePower(problem) && { receiveEnergyJ: sumOf(slots, (row) => row.receiveEnergyJ!) }),
    relayShare: relayedBits > 0 ? relayedBits / sumOf(paths, ({ bits }) => bits) : 0,
    occupancy: sumOf(slots, linksIn) / (problem.subcarriers * slots.length),
  };
}
