import { checkedProblem } from "../model/checked-problem";
import { InputError } from "../model/errors";
import { bandNumber, hasUploads, nodeIds, unknownBandText, type Problem } from "../model/problem";
import { directionOfMessage, namesMessages, ownerOf } from "../model/traffic";
import { dataPaths, tracedPaths } from "./paths";
import { hasReceivePower, kindOf, type Scheduled, sendEnergyJ, sumOf, usedLinks } from "./used-links";

export interface ShipTotals {
  ship: string;
  /** With its messages from the shore. In the same way, `uploadBits` includes its messages to the shore. */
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
  /** These three are present if the problem has uploads. */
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

export interface SlotTotals {
  slot: number;
  stationLinks: number;
  relayLinks: number;
  stationEnergyJ: number;
  relayEnergyJ: number;
  /** Links to a station. These two are present if the problem has uploads. */
  uplinks?: number;
  uplinkEnergyJ?: number;
  /** What receivers spend, on top of what senders do. Present if receiving draws power. */
  receiveEnergyJ?: number;
}

export interface RelayLoad {
  relay: string;
  /** Whose data it is. */
  ship: string;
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

/** A row for each ship. Energy is charged to the ship whose data it is, so the rows add up to (2a). */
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
 * A row for each station and ship, with the energy that its own radio draws. The power of receiving is charged to the
 * receiver. The rows add up to (2a).
 *
 * @param source - A result, or `{ problem, schedule }`.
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

/** A row for each slot, idle ones too. With `band`, only that band's links count. */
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

/** Who carried whose data, the largest load first. Data that passes two relays counts for both. */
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
