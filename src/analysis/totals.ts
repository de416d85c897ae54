import { dataPaths } from "./paths";
import { type Scheduled, sumOf, usedLinks } from "./used-links";

export interface ShipTotals {
  ship: string;
  demandBits: number;
  /** Data that the ship keeps, straight from a station. */
  directBits: number;
  /** Data that the ship keeps, through relays. */
  relayedBits: number;
  /** Data that the ship sends to others. */
  forwardedBits: number;
  /** What stations spend on the data that the ship keeps. */
  stationEnergyJ: number;
  /** What relays spend on it. */
  relayEnergyJ: number;
}

export interface SlotTotals {
  slot: number;
  stationLinks: number;
  relayLinks: number;
  stationEnergyJ: number;
  relayEnergyJ: number;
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
  /** Of the data delivered, the share that came through a relay. */
  readonly relayShare: number;
  /** Of the N × T subcarrier slots, the share that is taken. */
  readonly occupancy: number;
}

/** A row for each ship. Energy is charged to the ship that keeps the data, so the rows add up to (2a). */
export function totalsByShip(source: Scheduled): ShipTotals[] {
  const paths = dataPaths(source);
  const zeros = { directBits: 0, relayedBits: 0, forwardedBits: 0, stationEnergyJ: 0, relayEnergyJ: 0 };
  const rows = new Map(source.problem.ships.map(({ id, demandBits }) => [id, { ship: id, demandBits, ...zeros }]));
  for (const { ship, relays, bits, stationEnergyJ, relayEnergyJ } of paths) {
    const row = rows.get(ship)!;
    row[relays.length === 0 ? "directBits" : "relayedBits"] += bits;
    row.stationEnergyJ += stationEnergyJ;
    row.relayEnergyJ += relayEnergyJ;
    for (const relay of relays) rows.get(relay)!.forwardedBits += bits;
  }
  return [...rows.values()];
}

/** A row for each slot, idle ones too. */
export function totalsBySlot(source: Scheduled): SlotTotals[] {
  const links = usedLinks(source);
  const zeros = { stationLinks: 0, relayLinks: 0, stationEnergyJ: 0, relayEnergyJ: 0 };
  const rows = Array.from({ length: source.problem.slots }, (_, slot) => ({ slot, ...zeros }));
  for (const { slot, fromStation, energyJ } of links) {
    rows[slot][fromStation ? "stationLinks" : "relayLinks"]++;
    rows[slot][fromStation ? "stationEnergyJ" : "relayEnergyJ"] += energyJ;
  }
  return rows;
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
  const [ships, slots] = [totalsByShip(source), totalsBySlot(source)];
  const relayedBits = sumOf(ships, (row) => row.relayedBits);
  const links = sumOf(slots, (row) => row.stationLinks + row.relayLinks);
  return {
    stationEnergyJ: sumOf(slots, (row) => row.stationEnergyJ),
    relayEnergyJ: sumOf(slots, (row) => row.relayEnergyJ),
    relayShare: relayedBits > 0 ? relayedBits / (relayedBits + sumOf(ships, (row) => row.directBits)) : 0,
    occupancy: links / (source.problem.subcarriers * slots.length),
  };
}
