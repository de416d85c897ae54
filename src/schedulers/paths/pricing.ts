// Finds the paths that would improve the linear program: shortest paths through time, with each link charged its prices.
import { arrivalCostOf, SHORE } from "../formulation/formulation";
import type { Ledger, Path } from "./ledger";
import { roleOf } from "./linking-cuts";
import type { Seating } from "./seating";

/** The dual solution, as pricing needs it. */
export interface PathPrices {
  /** By cell: the price of one unit that is charged to it. */
  readonly cells: Float64Array;
  /** By commodity and slot: the price of a linking cut. */
  readonly cuts: ReadonlyMap<number, ReadonlyMap<number, number>>;
  /** What the goal's own costs count, and what a joule counts. */
  readonly goalWeight: number;
  readonly energyWeight: number;
  /** By commodity: what its group pays for one bit that arrives. */
  readonly rewards: Float64Array;
  /** By commodity: the price of one bit on the paths in use. A cheaper path is an improvement. */
  readonly thresholds: Float64Array;
  /** All the limits at their prices. */
  readonly limitsWorth: number;
  /** The sum of the groups' rewards for a whole share, or 1 without groups. */
  readonly shareWeight: number;
}

/** Rough prices swing about the right ones, so a mix of old and new gives a better bound and better paths. */
export function mixedPrices(old: PathPrices, latest: PathPrices, oldShare: number): PathPrices {
  const mix = (a: number, b: number): number => oldShare * a + (1 - oldShare) * b;
  const all = (key: "cells" | "rewards" | "thresholds"): Float64Array => latest[key].map((b, k) => mix(old[key][k], b));
  const cuts = new Map<number, Map<number, number>>();
  for (const [prices, share] of [
    [old, oldShare],
    [latest, 1 - oldShare],
  ] as const) {
    for (const [commodity, bySlot] of prices.cuts) {
      const mixed = cuts.get(commodity) ?? new Map<number, number>();
      for (const [slot, price] of bySlot) mixed.set(slot, (mixed.get(slot) ?? 0) + share * price);
      cuts.set(commodity, mixed);
    }
  }
  const [limitsWorth, shareWeight] = [
    mix(old.limitsWorth, latest.limitsWorth),
    mix(old.shareWeight, latest.shareWeight),
  ];
  return {
    ...latest,
    cells: all("cells"),
    rewards: all("rewards"),
    thresholds: all("thresholds"),
    cuts,
    limitsWorth,
    shareWeight,
  };
}

export interface Priced {
  readonly paths: Path[];
  /** The least that moving the commodities can cost at these prices. A bound needs no seat to be taken. */
  readonly leastCost: number;
  /** The most that new paths could gain. */
  readonly gain: number;
}

/** Commodities that one pass can serve: forward from one source and release, or backward from the shore and one deadline. */
interface Sweep {
  readonly isBackward: boolean;
  readonly root: number;
  readonly commodities: number[];
  startSlot: number;
  endSlot: number;
}

/** A path must be cheaper than its threshold by this share. */
const LEAST_GAIN = 1e-7;
/** A commodity gets this many more new paths than would carry it. */
const SPARE_PATHS = 12;
/** Further passes take these in turn. */
const MEMORY_SLOTS = [1, 4, 12];
/** Where a pass looks at fewer arcs than this for each path that it finds, it is cheap beside the linear program. */
const CHEAP_ARCS_PER_PATH = 1000;

export class Pricing {
  private readonly places: number;
  private passesMade = 0;
  /** Whether a constraint can make a link's price negative. Detours and dead ends may then pay. */
  private readonly rewardsSending: boolean;
  /** By slot and place: the most bits that one link can bring there, or take away. */
  private readonly mostBitsIn: Float64Array;
  private readonly mostBitsOut: Float64Array;
  /** The links worth a look in this round, slot by slot, with their ends and the price of a bit. */
  private readonly arcStart: Int32Array;
  private readonly arcLink: Int32Array;
  private readonly arcFrom: Uint16Array;
  private readonly arcTo: Uint16Array;
  private readonly arcPrice: Float64Array;
  private readonly scratch: Float64Array;
  /** By slot and place: the price of holding a bit there after the slot. */
  private readonly holding?: Float64Array;
  /** By slot and place: the cheapest way there whose last step is in that slot, its arc, and the slot of the step before. */
  private readonly reachCost: Float64Array;
  private readonly reachArc: Int32Array;
  private readonly reachAfter: Int32Array;
  /** By place: the cheapest way there so far, and the slot of its last step. */
  private readonly label: Float64Array;
  private readonly labelSlot: Int32Array;

  constructor(
    private readonly ledger: Ledger,
    private readonly seating: Seating,
  ) {
    const { problem, placeOf, families } = ledger.formulation;
    const { slots, links } = problem;
    const places = (this.places = placeOf.length);
    this.rewardsSending = families.some((family) => family.rewardsSending);
    const [firstLink, endLink] = [links.slotStart[ledger.firstSlot], links.slotStart[ledger.lastSlot + 1]];
    [this.mostBitsIn, this.mostBitsOut, this.reachCost] = [0, 1, 2].map(() => new Float64Array(slots * places));
    for (let link = firstLink; link < endLink; link++) {
      const from = links.slot[link] * places + links.from[link];
      const to = links.slot[link] * places + links.to[link];
      this.mostBitsOut[from] = Math.max(this.mostBitsOut[from], ledger.slotBits(link));
      this.mostBitsIn[to] = Math.max(this.mostBitsIn[to], ledger.slotBits(link));
    }
    this.arcStart = new Int32Array(slots + 1);
    [this.arcLink, this.arcPrice] = [new Int32Array(endLink - firstLink), new Float64Array(endLink - firstLink)];
    [this.arcFrom, this.arcTo] = [new Uint16Array(endLink - firstLink), new Uint16Array(endLink - firstLink)];
    const mostInSlot = links.slotStart.reduce(
      (most, end, slot) => Math.max(most, end - links.slotStart[slot - 1] || 0),
      0,
    );
    this.scratch = new Float64Array(mostInSlot);
    if (families.some(({ counts }) => counts === "held")) this.holding = new Float64Array(slots * places);
    [this.reachArc, this.reachAfter] = [new Int32Array(slots * places), new Int32Array(slots * places)];
    [this.label, this.labelSlot] = [new Float64Array(places), new Int32Array(places)];
  }

  /**
   * The first pass is exact. Its paths share their first hops, which soon fill up, so further passes look for others: the
   * links of the new paths are made dearer until those paths gain nothing, and a relay forgets a way after some slots.
   */
  *find(prices: PathPrices, passes: number): Generator<void, Priced> {
    this.priceArcs(prices);
    const [sweeps, sharedSweeps] = [this.sweepsFor(prices, false), passes > 1 ? this.sweepsFor(prices, true) : []];
    const paths: Path[] = [];
    let [leastCost, gain] = [0, 0];
    const arcs = sweeps.reduce(
      (sum, { startSlot, endSlot }) => sum + Math.abs(this.arcStart[endSlot] - this.arcStart[startSlot]),
      0,
    );
    const isCheap = (): boolean => passes > 1 && arcs < CHEAP_ARCS_PER_PATH * paths.length;
    for (let pass = 0; pass < passes || (pass <= MEMORY_SLOTS.length && isCheap()); pass++) {
      const memorySlots = pass === 0 ? Infinity : MEMORY_SLOTS[this.passesMade++ % MEMORY_SLOTS.length];
      const surcharges = new Map<number, number>();
      for (const sweep of pass === 0 ? sweeps : sharedSweeps) {
        const cutPrices = this.chargeCuts(sweep.commodities[0], prices);
        this.sweep(sweep, prices.goalWeight, memorySlots);
        for (const [arc, price] of cutPrices) this.arcPrice[arc] = price;
        for (const commodity of sweep.commodities) {
          const found = this.collect(sweep, commodity, prices, paths, surcharges);
          if (pass === 0) [leastCost, gain] = [leastCost + found.leastCost, gain + found.gain];
        }
        yield;
      }
      if (surcharges.size === 0) break;
      for (const [arc, surcharge] of surcharges) this.arcPrice[arc] += surcharge;
    }
    return { paths, leastCost, gain };
  }

  /** A link that alone costs more than any live commodity would pay is left out. */
  private priceArcs(prices: PathPrices): void {
    const { ledger, scratch, arcStart, arcLink, arcFrom, arcTo, arcPrice, holding, places } = this;
    const { problem, families, goal, placeOf } = ledger.formulation;
    const { links, slotSeconds } = problem;
    const { cells, goalWeight, energyWeight } = prices;
    const ceilings = this.ceilings(prices);
    const { sending, receiving } = this.rebates(prices);
    const floor = this.rewardsSending ? -Infinity : 0;
    let count = 0;
    for (let slot = ledger.firstSlot; slot <= ledger.lastSlot; slot++) {
      const open = ceilings[slot] > floor ? this.seating.openIn(slot) : [];
      const { linkCost } = goal;
      for (let k = 0; k < open.length; k++) {
        const link = open[k];
        scratch[k] = (linkCost ? goalWeight * linkCost[link] : 0) + energyWeight * links.powerW[link] * slotSeconds;
      }
      holding?.fill(0, slot * places, (slot + 1) * places);
      for (let family = 0; family < families.length; family++) {
        const firstCell = ledger.cell(ledger.firstAccounts[family], slot);
        if (families[family].counts === "held")
          for (let place = 0; place < places; place++) holding![slot * places + place] += cells[firstCell + place];
        for (const { accountOf, amountOf } of families[family].charges) {
          for (let k = 0; k < open.length; k++)
            scratch[k] += cells[firstCell + (accountOf ? accountOf[open[k]] : 0)] * (amountOf ? amountOf[open[k]] : 1);
        }
      }
      for (let k = 0; k < open.length; k++) {
        const link = open[k];
        const rebate = sending[slot * places + links.from[link]] + receiving[slot * places + links.to[link]];
        const price = Math.max(floor, (scratch[k] - rebate) / (links.rateBps[link] * slotSeconds));
        if (price >= ceilings[slot]) continue;
        arcLink[count] = link;
        arcFrom[count] = placeOf[links.from[link]];
        arcTo[count] = placeOf[links.to[link]];
        arcPrice[count++] = price;
      }
      arcStart[slot + 1] = count;
    }
  }

  /** By slot: the most that a live commodity would pay to move a bit. */
  private ceilings({ thresholds, rewards, goalWeight }: PathPrices): Float64Array {
    const { problem, commodities, goal } = this.ledger.formulation;
    const ceilings = new Float64Array(problem.slots).fill(this.rewardsSending ? Infinity : 0);
    commodities.forEach(({ releaseSlot, deadlineSlot }, commodity) => {
      for (let slot = releaseSlot; slot <= deadlineSlot; slot++) {
        const pays = thresholds[commodity] + rewards[commodity] - goalWeight * arrivalCostOf(goal, commodity, slot);
        if (pays > ceilings[slot]) ceilings[slot] = pays;
      }
    });
    return ceilings;
  }

  /**
   * A commodity with prices of its own has a sweep to itself. A sweep ends where arriving later could not pay. Where relays
   * soon forget, few paths reach back past a commodity's life, so `isShared` lets all lives share a sweep.
   */
  private sweepsFor(prices: PathPrices, isShared: boolean): Sweep[] {
    const sweeps = new Map<string, Sweep>();
    this.ledger.formulation.commodities.forEach(({ source, sink, releaseSlot, deadlineSlot }, commodity) => {
      const isBackward = sink === SHORE && !this.rewardsSending;
      const [root, startSlot] = isBackward ? [sink, deadlineSlot] : [source, releaseSlot];
      const endSlot = isBackward ? releaseSlot : this.lastUsefulSlot(commodity, prices);
      const isAlone = this.rewardsSending || prices.cuts.has(commodity);
      const key = isAlone ? String(commodity) : `${isBackward} ${root} ${isShared || startSlot}`;
      const sweep = sweeps.get(key) ?? { isBackward, root, startSlot, endSlot, commodities: [] };
      sweep.startSlot = (isBackward ? Math.max : Math.min)(sweep.startSlot, startSlot);
      sweep.endSlot = (isBackward ? Math.min : Math.max)(sweep.endSlot, endSlot);
      sweep.commodities.push(commodity);
      sweeps.set(key, sweep);
    });
    return [...sweeps.values()];
  }

  private lastUsefulSlot(commodity: number, { thresholds, rewards, goalWeight }: PathPrices): number {
    const { commodities, goal } = this.ledger.formulation;
    const { releaseSlot, deadlineSlot } = commodities[commodity];
    const pays = thresholds[commodity] + rewards[commodity];
    let slot = deadlineSlot;
    while (!this.rewardsSending && slot > releaseSlot && goalWeight * arrivalCostOf(goal, commodity, slot) >= pays)
      slot--;
    return slot;
  }

  /** Adds the prices of a commodity's linking cuts to the arcs that they count. Returns what those arcs cost before. */
  private chargeCuts(commodity: number, { cuts }: PathPrices): [arc: number, price: number][] {
    const { ship, isSending } = roleOf(this.ledger.formulation.commodities[commodity]);
    const ends = isSending ? this.arcFrom : this.arcTo;
    const before: [number, number][] = [];
    for (const [slot, price] of cuts.get(commodity) ?? []) {
      for (let arc = this.arcStart[slot]; arc < this.arcStart[slot + 1]; arc++) {
        if (ends[arc] !== ship) continue;
        before.push([arc, this.arcPrice[arc]]);
        this.arcPrice[arc] += price / this.ledger.reach.mostBits(commodity, this.arcLink[arc]);
      }
    }
    return before;
  }

  /** By slot and place: what the linking cuts pay for a whole slot of sending, and of receiving, since it makes room in them. */
  private rebates({ cuts }: PathPrices): Record<"sending" | "receiving", Float64Array> {
    const { problem, commodities } = this.ledger.formulation;
    const [sending, receiving] = [0, 1].map(() => new Float64Array(problem.slots * this.places));
    for (const [commodity, bySlot] of cuts) {
      const { ship, isSending } = roleOf(commodities[commodity]);
      for (const [slot, price] of bySlot) (isSending ? sending : receiving)[slot * this.places + ship] += price;
    }
    return { sending, receiving };
  }

  /** One pass over the slots. Going backward, the cost of arriving late is paid at the root. */
  private sweep(
    { isBackward, root, startSlot, endSlot, commodities }: Sweep,
    goalWeight: number,
    memorySlots: number,
  ): void {
    const { places, arcStart, arcPrice, holding, reachCost, reachArc, reachAfter, label, labelSlot } = this;
    const { formulation } = this.ledger;
    const [tails, heads, step] = isBackward ? [this.arcTo, this.arcFrom, -1] : [this.arcFrom, this.arcTo, 1];
    // Delivered data goes no further. In a shared pass, a way on through a sink is never the cheapest anyway.
    const deadEnd = commodities.length === 1 && !isBackward ? formulation.commodities[commodities[0]].sink : -1;
    label.fill(Infinity);
    [label[root], labelSlot[root]] = [0, -1];
    for (let slot = startSlot; slot !== endSlot + step; slot += step) {
      const at = slot * places;
      if (isBackward) label[root] = goalWeight * (formulation.goal.costPerSlot ?? 0) * slot;
      if (holding && slot !== startSlot) {
        const heldAt = isBackward ? at : at - places;
        for (let place = 0; place < places; place++) if (place !== root) label[place] += holding[heldAt + place];
      }
      reachCost.fill(Infinity, at, at + places);
      for (let arc = arcStart[slot], end = arcStart[slot + 1]; arc < end; arc++) {
        const cost = label[tails[arc]] + arcPrice[arc];
        const head = at + heads[arc];
        if (cost >= reachCost[head]) continue;
        reachCost[head] = cost;
        reachArc[head] = arc;
        reachAfter[head] = labelSlot[tails[arc]];
      }
      for (let place = 0; place < places; place++) {
        const cost = reachCost[at + place];
        // A tie goes to the newer way, which holds the data for less time.
        const isStale = place !== root && step * (slot - labelSlot[place]) > memorySlots;
        if ((cost > label[place] && !isStale) || cost === Infinity || place === deadEnd) continue;
        if (place === root && (isBackward || cost === label[place])) continue;
        label[place] = cost;
        labelSlot[place] = slot;
      }
    }
  }

  /**
   * Fills a commodity's cheapest slots in turn. Its own ship has one radio, so a slot takes no more than the best link
   * there carries. What is not filled costs the threshold at least, or nothing if it may stay undelivered.
   */
  private collect(
    sweep: Sweep,
    commodity: number,
    { thresholds, rewards, goalWeight }: PathPrices,
    paths: Path[],
    surcharges: Map<number, number>,
  ): Omit<Priced, "paths"> {
    const { goal, commodities } = this.ledger.formulation;
    const { source, sink, bits, releaseSlot, deadlineSlot } = commodities[commodity];
    const [end, mostBits] = sweep.isBackward ? [source, this.mostBitsOut] : [sink, this.mostBitsIn];
    const threshold = thresholds[commodity];
    const offers: { cost: number; slot: number; place: number; room: number }[] = [];
    const lastSlot = sweep.isBackward ? deadlineSlot : Math.min(deadlineSlot, sweep.endSlot);
    for (let slot = releaseSlot; slot <= lastSlot; slot++) {
      const at = slot * this.places + end;
      const arriving = goalWeight * arrivalCostOf(goal, commodity, sweep.isBackward ? 0 : slot) - rewards[commodity];
      const cost = this.reachCost[at] + arriving;
      if (cost < threshold) offers.push({ cost, slot, place: end, room: end === SHORE ? Infinity : mostBits[at] });
    }
    if (this.rewardsSending && !goal.deliversAll) {
      this.label.forEach((cost, place) => {
        const slot = this.labelSlot[place];
        if (cost < threshold && slot >= 0) offers.push({ cost, slot, place, room: Infinity });
      });
    }
    offers.sort((a, b) => a.cost - b.cost);

    let [gain, unfilledBits, unroutedBits, spare] = [0, bits, bits, SPARE_PATHS];
    for (const { cost, slot, place, room } of offers) {
      const filledBits = Math.min(room, unfilledBits);
      [gain, unfilledBits] = [gain + filledBits * (threshold - cost), unfilledBits - filledBits];
      if (unroutedBits <= 0 && spare <= 0 && unfilledBits <= 0) break;
      const scale =
        Math.abs(threshold) +
        Math.abs(rewards[commodity]) +
        Math.abs(goalWeight * arrivalCostOf(goal, commodity, slot));
      const arcs = threshold - cost > LEAST_GAIN * scale && this.arcsTo(sweep, place, slot, end);
      if (!arcs) continue;
      const hops = arcs.map((arc) => this.arcLink[arc]);
      const slotOf = this.ledger.formulation.problem.links.slot;
      if (slotOf[hops[0]] < releaseSlot || slotOf[hops[hops.length - 1]] > deadlineSlot) continue;
      if (unroutedBits <= 0) spare--;
      unroutedBits -= Math.min(...hops.map((link) => this.ledger.slotBits(link)));
      paths.push({ commodity, hops, arrives: place === end });
      for (const arc of arcs) surcharges.set(arc, Math.max(surcharges.get(arc) ?? 0, threshold - cost));
    }
    return { gain, leastCost: bits * threshold - gain };
  }

  /** In order of time. Undefined if the way passes `end` before it gets there. */
  private arcsTo({ isBackward }: Sweep, place: number, slot: number, end: number): number[] | undefined {
    const tails = isBackward ? this.arcTo : this.arcFrom;
    const arcs: number[] = [];
    for (let at = slot * this.places + place; ;) {
      const [arc, after] = [this.reachArc[at], this.reachAfter[at]];
      arcs.push(arc);
      if (after < 0) return isBackward ? arcs : arcs.reverse();
      if (tails[arc] === end) return undefined;
      at = after * this.places + tails[arc];
    }
  }
}
