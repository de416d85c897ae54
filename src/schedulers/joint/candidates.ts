import type { DualPrices } from "./prices";
import { NO_LINK } from "./seating";
import { K } from "./tune";

/** The links that the local search may seat, indexed by slot and by pair of ends. */
export class Candidates {
  /** By slot, and within a slot the most profitable first. */
  readonly links: Int32Array;
  readonly slotStart: Int32Array;
  private readonly byPair = new Map<number, number[]>();

  constructor(
    readonly prices: DualPrices,
    chosen: Iterable<number>,
  ) {
    const { slots, links } = prices.network;
    const bySlot = Array.from({ length: slots }, (): { link: number; profitJ: number }[] => []);
    for (const link of Int32Array.from(new Set(chosen)).sort()) {
      bySlot[links.slot[link]].push({ link, profitJ: prices.profitJ(link) });
      const pair = this.byPair.get(this.pairOf(link));
      if (pair) pair.push(link);
      else this.byPair.set(this.pairOf(link), [link]);
    }
    this.links = Int32Array.from(
      bySlot.flatMap((list) => list.sort((a, b) => b.profitJ - a.profitJ).map(({ link }) => link)),
    );
    this.slotStart = new Int32Array(slots + 1);
    bySlot.forEach((list, slot) => (this.slotStart[slot + 1] = this.slotStart[slot] + list.length));
  }

  /** The candidates with the same sender and receiver, in order of slot. All stations count as one sender. */
  samePair(link: number): readonly number[] | undefined {
    return this.byPair.get(this.pairOf(link));
  }

  private pairOf(link: number): number {
    const { links, nodes, stations } = this.prices.network;
    return (links.from[link] < stations ? 0 : links.from[link]) * nodes + links.to[link];
  }
}

/** For each receiver and slot, its few links of least reduced cost, if that is at most `limitJ`. */
export function cheapLinks(prices: DualPrices, perReceiver: number, limitJ: number): number[] {
  const { count, slot, to } = prices.network.links;
  const chosen: number[] = [];
  const best = new Int32Array(perReceiver);
  const bestCostJ = new Float64Array(perReceiver);
  for (let link = 0; link < count;) {
    best.fill(NO_LINK);
    bestCostJ.fill(limitJ);
    for (const first = link; link < count && to[link] === to[first] && slot[link] === slot[first]; link++) {
      const costJ = prices.reducedCostJ(link);
      let place = perReceiver - 1;
      if (costJ > bestCostJ[place]) continue;
      for (; place > 0 && costJ < bestCostJ[place - 1]; place--) {
        best[place] = best[place - 1];
        bestCostJ[place] = bestCostJ[place - 1];
      }
      best[place] = link;
      bestCostJ[place] = costJ;
    }
    for (const kept of best) if (kept !== NO_LINK) chosen.push(kept);
  }
  return chosen;
}
