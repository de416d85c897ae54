import { checkedProblem } from "../model/checked-problem";
import { InputError } from "../model/errors";
import { bandNumber, hasUploads, nodeIds, unknownBandText } from "../model/problem";
import { dataPaths } from "./paths";
import { hasReceivePower, kindOf, type Scheduled, sendEnergyJ, sumOf, usedLinks } from "./used-links";

export interface ShipTotals {
  ship: string;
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
  const paths = dataPaths(source);
  const zeros = { directBits: 0, relayedBits: 0, forwardedBits: 0, stationEnergyJ: 0, relayEnergyJ: 0 };
  const withUploads = hasUploads(source.problem);
  const receiving = hasReceivePower(source.problem) && { receiveEnergyJ: 0 };
  const rows = new Map(
    source.problem.ships.map(({ id, demandBits, uploadBits = 0 }): [string, ShipTotals] => [
      id,
      {
        ship: id,
        demandBits,
        ...zeros,
        ...(withUploads && { uploadBits, relayedUploadBits: 0, uplinkEnergyJ: 0 }),
        ...receiving,
      },
    ]),
  );
  for (const {
    ship,
    relays,
    bits,
    direction,
    stationEnergyJ,
    relayEnergyJ,
    uplinkEnergyJ = 0,
    receiveEnergyJ = 0,
  } of paths) {
    const row = rows.get(ship)!;
    if (direction !== "up") row[relays.length === 0 ? "directBits" : "relayedBits"] += bits;
    else if (relays.length > 0) row.relayedUploadBits! += bits;
    row.stationEnergyJ += stationEnergyJ;
    row.relayEnergyJ += relayEnergyJ;
    if (withUploads) row.uplinkEnergyJ! += uplinkEnergyJ;
    if (receiving) row.receiveEnergyJ! += receiveEnergyJ;
    for (const relay of relays) rows.get(relay)!.forwardedBits += bits;
  }
  return [...rows.values()];
}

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
    ...(hasUploads(problem) && { uplinks: 0, uplinkEnergyJ: 0 }),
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
  const [ships, slots] = [totalsByShip(source), totalsBySlot(source)];
  const relayedBits = sumOf(ships, (row) => row.relayedBits + (row.relayedUploadBits ?? 0));
  const directBits = sumOf(ships, (row) => row.directBits + (row.uploadBits ?? 0) - (row.relayedUploadBits ?? 0));
  return {
    stationEnergyJ: sumOf(slots, (row) => row.stationEnergyJ),
    relayEnergyJ: sumOf(slots, (row) => row.relayEnergyJ),
    ...(hasUploads(problem) && { uplinkEnergyJ: sumOf(slots, (row) => row.uplinkEnergyJ!) }),
    ...(hasReceivePower(problem) && { receiveEnergyJ: sumOf(slots, (row) => row.receiveEnergyJ!) }),
    relayShare: relayedBits > 0 ? relayedBits / (relayedBits + directBits) : 0,
    occupancy: sumOf(slots, linksIn) / (problem.subcarriers * slots.length),
  };
}
