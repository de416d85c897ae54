// Drift-plus-penalty: each slot minimises the drift of L = ½ Σ wⱼ Qⱼ² plus V times the energy. Qⱼ is the data that ship j
// still lacks, or still holds for the shore. With fixed weights a queue settles above zero and misses its deadline,
// so here wⱼ grows as the ship's time in reach runs out.
import { isFullPower } from "../../model/links";
import { bandsOf, deadlineSlotOf, type Problem } from "../../model/problem";
import { linkKind, shipIndex } from "../../model/roles";
import type { Direction } from "../../model/schedule";
import type { Action, ActionRow, Observation, OfferedLink } from "./types";

/** The share of a ship's time in reach that is kept in hand, since all ships would else need the last slot at once. */
export const RESERVE_SHARE = 0.2;
/** Stands in for no time at all, so that weights stay finite. */
export const LEAST_SHARE_LEFT = 1e-9;

interface Queue {
  readonly bits: number;
  readonly heldBits: number;
  /** wⱼ / V, in joules for each bit squared. */
  readonly weight: number;
}

export interface Offer {
  readonly row: ActionRow;
  readonly gain: number;
}

/** A station has no queue. */
type QueueOf = (id: string, direction: Direction) => Queue | undefined;

export function driftPlusPenalty(forecast: Problem, penaltyWeight: number): (observation: Observation) => Action {
  const weights = { down: weightsOf(forecast, "down", penaltyWeight), up: weightsOf(forecast, "up", penaltyWeight) };
  const indexOf = new Map(forecast.ships.map(({ id }, j) => [id, j]));
  return ({ slot, ships, links }) => {
    const queueOf: QueueOf = (id, direction) => {
      const j = indexOf.get(id);
      if (j === undefined) return undefined;
      const { missingBits, heldBits, uploadBits } = ships[j];
      const weight = weights[direction][j][slot];
      return direction === "down"
        ? { bits: missingBits, heldBits, weight }
        : { bits: uploadBits, heldBits: uploadBits, weight };
    };
    const offers = links.map((link) => offerOf(link, forecast.slotSeconds, queueOf)).filter(({ gain }) => gain > 0);
    return greedyMatching(forecast, offers, indexOf);
  };
}

/** A link shortens one queue, and between ships it lengthens another: the backpressure is the difference. */
function offerOf(link: OfferedLink, slotSeconds: number, queueOf: QueueOf): Offer {
  const { from, to, band, direction = "down", powerW, rateBps } = link;
  const [sender, receiver] = [queueOf(from, direction), queueOf(to, direction)];
  const [shortened, lengthened] = direction === "down" ? [receiver!, sender] : [sender!, receiver];
  const gainJPerBit =
    shortened.weight * shortened.bits - (lengthened ? lengthened.weight * lengthened.bits : 0) - powerW / rateBps;
  // A relay stops where the two queues balance, or the same data would go back and forth.
  const balanceBits = lengthened ? gainJPerBit / (shortened.weight + lengthened.weight) : Infinity;
  const mostBits = Math.max(0, Math.min(shortened.bits, sender?.heldBits ?? Infinity, balanceBits));
  return {
    row: { from, to, band, direction, powerW, eta: 1, mostBits },
    gain: gainJPerBit * Math.min(mostBits, rateBps * slotSeconds),
  };
}

/** The usual approximation of the maximum-weight matching. */
export function greedyMatching(forecast: Problem, offers: Offer[], ships: Map<string, number>): Action {
  const freeSubcarriers = new Map(bandsOf(forecast).map(({ id, subcarriers }) => [id, subcarriers]));
  const busy = new Set<string>();
  return offers
    .sort((a, b) => b.gain - a.gain)
    .flatMap(({ row }) => {
      const free = freeSubcarriers.get(row.band ?? "")!;
      if (free === 0 || busy.has(row.from) || busy.has(row.to)) return [];
      freeSubcarriers.set(row.band ?? "", free - 1);
      for (const id of [row.from, row.to]) if (ships.has(id)) busy.add(id);
      return row;
    });
}

/**
 * By ship, then slot. At V = 1, a ship that is on pace values a bit at the median cost of its links with a station,
 * which makes V a pure number. The forecast gives only that cost, and the slots in which the ship is in reach.
 */
function weightsOf(forecast: Problem, direction: Direction, penaltyWeight: number): Float64Array[] {
  const { ships, slots } = forecast;
  const [direct, relayed] = costsByShip(forecast, direction);
  const dueBits = ships.map((ship) => (direction === "down" ? ship.demandBits : (ship.uploadBits ?? 0)));
  const mostDueBits = dueBits.reduce((most, bits) => Math.max(most, bits), 1);
  const fleetCost = median(direct.flatMap((costs) => [...costs.values()])) ?? 0;
  return ships.map((ship, j) => {
    const [first, last] =
      direction === "down" ? [0, deadlineSlotOf(forecast, ship)] : [ship.uploadSlot ?? 0, slots - 1];
    const inTime = (costs: Map<number, number>): [number, number][] =>
      [...costs].filter(([slot]) => slot >= first && slot <= last);
    const own = inTime(direct[j]);
    const reach = new Set((own.length > 0 ? own : inTime(relayed[j])).map(([slot]) => slot));
    // Out of every station's reach, a bit costs a feed and a hop.
    const costJPerBit = median(own.map(([, cost]) => cost)) ?? fleetCost + (median([...relayed[j].values()]) ?? 0);
    const scale = costJPerBit / (penaltyWeight * (dueBits[j] || mostDueBits));
    const weights = new Float64Array(slots);
    for (let slot = slots - 1, later = 0; slot >= 0; slot--) {
      const shareLeft = (later / Math.max(1, reach.size) - RESERVE_SHARE) / (1 - RESERVE_SHARE);
      weights[slot] = scale / Math.max(shareLeft, LEAST_SHARE_LEFT);
      if (reach.has(slot)) later++;
    }
    return weights;
  });
}

/** By ship, then slot: the least joules for each bit at full power, with a station and with another ship. */
function costsByShip(forecast: Problem, direction: Direction): Map<number, number>[][] {
  const { links } = forecast;
  const [direct, relayed] = [0, 1].map(() => forecast.ships.map(() => new Map<number, number>()));
  for (let link = 0; link < links.count; link++) {
    const j = shipIndex(forecast, direction === "down" ? links.to[link] : links.from[link]);
    if (j < 0 || !isFullPower(links, link)) continue;
    const costs = (linkKind(forecast, link) === "relay" ? relayed : direct)[j];
    costs.set(
      links.slot[link],
      Math.min(costs.get(links.slot[link]) ?? Infinity, links.powerW[link] / links.rateBps[link]),
    );
  }
  return [direct, relayed];
}

export function median(values: number[]): number | undefined {
  return values.sort((a, b) => a - b)[values.length >> 1];
}
