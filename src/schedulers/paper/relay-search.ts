import { firstLinkAt, isFullPower } from "../../model/links";
import type { Problem } from "../../model/problem";
import { shipIndex, shipNode } from "../../model/roles";
import { joulesPerBit, slotBits, stationLinksByShip } from "../shared/direct-links";
import type { RelayState } from "./relay-state";

/** An element of the paper's R: the feed 0 → j′ @ t₁ and the hop j′ → j @ t₂. */
export interface RelayPair {
  readonly feed: number;
  readonly hop: number;
  readonly costJPerBit: number;
}

/** Links with their energy per bit, cheapest first, and the rates that they have at full power. */
interface Ranking {
  readonly links: number[];
  readonly costs: number[];
  readonly fullRatesBps: number[];
  /** Each link's cell and what it carries in a whole slot. They rule out most links without a look at the link itself. */
  readonly cells: number[];
  readonly wholeBits: number[];
}

/** The hops to one ship, by relay. */
export type Hops = readonly Ranking[];

export interface PairLimits {
  readonly belowJPerBit?: number;
  /** At full power, both links must be faster than this. */
  readonly aboveBps?: number;
}

interface PairRequest extends PairLimits {
  readonly bits: number;
  /** The last slot in which the data may arrive. */
  readonly latestSlot: number;
}

/**
 * Finds arg max ΔP without listing R. ΔP is largest where the pair's energy per bit is least, so feeds and hops are
 * tried cheapest first, and the search ends as soon as no later pair can win. Ties go to the earlier hop, then feed.
 */
export class RelaySearch {
  /** By relay. */
  private readonly feeds: Ranking[];

  /** With `anyPower`, every power level is a candidate. The cheapest that can carry the data is then the lowest. */
  constructor(
    private readonly problem: Problem,
    private readonly state: RelayState,
    private readonly anyPower = false,
  ) {
    this.feeds = stationLinksByShip(problem).map((links) => this.cheapestFirst(links));
  }

  /** The hops to ship j that could be part of a pair within these limits. */
  hopsTo(j: number, { belowJPerBit = Infinity, aboveBps = 0 }: PairLimits = {}): Hops {
    const { problem } = this;
    const { links } = problem;
    const hopBudget = this.feeds.map(({ costs }) => belowJPerBit - (costs[0] ?? Infinity));
    const [target, firstShip] = [shipNode(problem, j), shipNode(problem, 0)];
    const hops = problem.ships.map((): number[] => []);
    for (let slot = 0; slot < problem.slots; slot++) {
      const end = firstLinkAt(links, slot, target + 1, 0);
      for (let link = firstLinkAt(links, slot, target, firstShip); link < end; link++) {
        const relay = shipIndex(problem, links.from[link]);
        if (!(links.rateBps[link] > aboveBps && isFullPower(links, link))) continue;
        if (this.anyPower || joulesPerBit(problem, link) < hopBudget[relay]) hops[relay].push(link);
      }
    }
    return hops.map((list) => this.cheapestFirst(list));
  }

  /** The cheapest pair that radios, subcarriers and buffers allow. */
  cheapestPair(hops: Hops, request: PairRequest): RelayPair | undefined {
    let best: RelayPair = { feed: -1, hop: -1, costJPerBit: request.belowJPerBit ?? Infinity };
    for (let relay = 0; relay < this.feeds.length; relay++) best = this.bestThrough(relay, hops[relay], request, best);
    return best.hop < 0 ? undefined : best;
  }

  /** The relay's cheapest pair, if it beats `best`. */
  private bestThrough(relay: number, fromRelay: Ranking, request: PairRequest, best: RelayPair): RelayPair {
    const { state } = this;
    const { slot } = this.problem.links;
    const { bits, latestSlot, aboveBps = 0 } = request;
    const toRelay = this.feeds[relay];
    const { links: feeds, costs: feedCosts } = toRelay;
    const { links: hops, costs: hopCosts } = fromRelay;
    if (hops.length === 0) return best;
    const canFeed = (k: number): boolean => this.canCarry(toRelay, k, bits, aboveBps);
    // A relay has many more feeds than useful hops, so the feeds are looked at only once a hop is free.
    let first = 0;
    for (let h = 0; h < hops.length && feedCosts[first] + hopCosts[h] <= best.costJPerBit; h++) {
      const hop = hops[h];
      if (!this.canCarry(fromRelay, h, bits, aboveBps) || slot[hop] > latestSlot) continue;
      const t2 = slot[hop];
      while (first < feeds.length && feedCosts[first] + hopCosts[h] <= best.costJPerBit && !canFeed(first)) first++;
      if (!(feedCosts[first] + hopCosts[h] <= best.costJPerBit)) break;
      // With t₁ > t₂ the relay lends its own data, and must be refilled before it runs short.
      const latestT1 = state.firstSlotShort(relay, t2, bits);
      for (let k = first; k < feeds.length && feedCosts[k] + hopCosts[h] <= best.costJPerBit; k++) {
        const feed = feeds[k];
        if (!canFeed(k) || slot[feed] === t2 || slot[feed] > latestT1) continue;
        const costJPerBit = feedCosts[k] + hopCosts[h];
        if (costJPerBit < best.costJPerBit || hop < best.hop) best = { feed, hop, costJPerBit };
        break;
      }
    }
    return best;
  }

  private canCarry(
    { links, fullRatesBps, cells, wholeBits }: Ranking,
    k: number,
    bits: number,
    aboveBps: number,
  ): boolean {
    const { state } = this;
    return state.hasRoom(cells[k], wholeBits[k], bits) && fullRatesBps[k] > aboveBps && state.canCarry(links[k], bits);
  }

  /** Ranks links at full power, and with `anyPower` their lower levels, which are stored just before them. */
  private cheapestFirst(atFullPower: number[]): Ranking {
    const all = this.problem.links;
    const entries: { link: number; cost: number; fullRateBps: number }[] = [];
    for (const full of atFullPower) {
      let link = full;
      do entries.push({ link, cost: joulesPerBit(this.problem, link), fullRateBps: all.rateBps[full] });
      while (this.anyPower && --link >= 0 && !isFullPower(all, link));
    }
    entries.sort((a, b) => a.cost - b.cost || a.link - b.link);
    return {
      links: entries.map(({ link }) => link),
      costs: entries.map(({ cost }) => cost),
      fullRatesBps: entries.map(({ fullRateBps }) => fullRateBps),
      cells: entries.map(({ link }) => this.state.cellOf(all.to[link], link)),
      wholeBits: entries.map(({ link }) => slotBits(this.problem, link)),
    };
  }
}
