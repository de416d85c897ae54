// What the stations alone can do for each ship, which the rules for demands and uploads are measured by.
import { shipIndex } from "../../model/roles";
import type { Steps } from "../steps";
import { radiosOf, type Voyage } from "../voyage/voyage";
import { LinkBudget } from "./link-budget";

/** Data from the shore, or for it. */
export type Flow = "demand" | "upload";

/** By ship and slot: its best link with a station, at full power. */
export interface ShoreRates {
  /** 0 in a slot that is of no use to the ship, and for buoys and aircraft that have no data of their own. */
  readonly ratesBps: readonly Float64Array[];
  /** The stations' bands that the link can be in, as an index into `pools`. */
  readonly pool: readonly Uint16Array[];
  /** For each set of bands that serves ships together, the number of its subcarriers. */
  readonly pools: readonly number[];
}

/** Satellites count only where there is no shore station, so that adding one changes nobody's demand. */
export function* shoreRates(voyage: Voyage, flow: Flow): Steps<ShoreRates> {
  const { stations, ships, slots } = voyage;
  const hasShore = stations.some((station) => !station.satellite);
  const serving = [...stations.keys()].filter((node) => !hasShore || !stations[node].satellite);
  const { poolOfBand, pools } = poolsOf(
    voyage,
    serving.map((node) => stations[node].bands ?? [0]),
  );
  const budget = new LinkBudget(voyage);
  const ratesBps = ships.map(() => new Float64Array(slots));
  const pool = ships.map(() => new Uint16Array(slots));
  for (let slot = 0; slot < slots; slot++) {
    for (const node of budget.moveTo(slot).ships) {
      const j = shipIndex(voyage, node);
      const { kind, uploadBits, deadlineSlot = slots, uploadSlot = 0 } = ships[j];
      if (flow === "demand" ? kind || slot > deadlineSlot : (kind && !uploadBits) || slot < uploadSlot) continue;
      for (const station of serving) {
        const from = flow === "demand" ? station : node;
        const to = flow === "demand" ? node : station;
        for (const band of budget.pairs.bandsBetween(from, to)) {
          const rateBps = budget.fullRateBps(from, to, band);
          if (rateBps > ratesBps[j][slot]) [ratesBps[j][slot], pool[j][slot]] = [rateBps, poolOfBand[band]];
        }
      }
    }
    yield { phase: `${flow}s`, slotsDone: slot + 1, slots };
  }
  return { ratesBps, pool, pools };
}

/** Bands that are alike, and belong to the same stations, are one pool of subcarriers. */
function poolsOf(
  voyage: Voyage,
  bandsByStation: readonly (readonly number[])[],
): { poolOfBand: number[]; pools: number[] } {
  const keys: string[] = [];
  const pools: number[] = [];
  const poolOfBand = radiosOf(voyage).map(({ subcarriers, ...radio }, band) => {
    const owners = bandsByStation.map((own) => own.includes(band));
    const key = JSON.stringify([owners, { ...radio, id: "" }]);
    const pool = keys.includes(key) ? keys.indexOf(key) : keys.push(key) - 1;
    pools[pool] = (pools[pool] ?? 0) + (owners.includes(true) ? subcarriers : 0);
    return pool;
  });
  return { poolOfBand, pools };
}

/** N · T · Δt · the median rate of the shore links. */
export function capacityBits({ slots, slotSeconds }: Voyage, { ratesBps, pools }: ShoreRates): number {
  const all = new Float64Array(ratesBps.length * slots);
  ratesBps.forEach((row, j) => all.set(row, j * slots));
  const firstLink = all.sort().findIndex((rateBps) => rateBps > 0);
  const subcarriers = pools.reduce((sum, count) => sum + count);
  return firstLink < 0 ? 0 : subcarriers * slots * slotSeconds * all[(firstLink + all.length) >> 1];
}

/**
 * Each ship's share of what it is sure to get if the ships in reach split every slot's subcarriers equally.
 * A subcarrier cannot be split, but a fractional assignment rounds to a whole one in which no ship loses more than its
 * best slot (Shmoys and Tardos, 1993). That slot is not counted, so the stations alone can meet any share up to 1.
 */
export function fairBits(voyage: Voyage, { ratesBps, pool, pools }: ShoreRates, shares: readonly number[]): number[] {
  const crowd = pools.map(() => new Int32Array(voyage.slots));
  ratesBps.forEach((row, j) => row.forEach((rateBps, slot) => (crowd[pool[j][slot]][slot] += rateBps > 0 ? 1 : 0)));
  return ratesBps.map((row, j) => {
    let [fairBps, bestSharedBps] = [0, 0];
    row.forEach((rateBps, slot) => {
      if (rateBps === 0) return;
      const seat = Math.min(1, pools[pool[j][slot]] / crowd[pool[j][slot]][slot]);
      fairBps += seat * rateBps;
      if (seat < 1) bestSharedBps = Math.max(bestSharedBps, rateBps);
    });
    return voyage.slotSeconds * Math.min(1, shares[j]) * Math.max(0, fairBps - bestSharedBps);
  });
}
