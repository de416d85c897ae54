import type { Account, Family } from "../formulation/families";
import { arrivalCostOf, type Formulation, type Group, type Load } from "../formulation/formulation";
import { Reach } from "../formulation/reach";

/** One way for a commodity through time and ships. */
export interface Path {
  readonly commodity: number;
  /** Links, in order of time. */
  readonly hops: readonly number[];
  /** False for data that is sent and never arrives. Only a constraint that rewards sending makes that pay. */
  readonly arrives: boolean;
}

/** So many bits on a path. */
export interface Flow {
  readonly path: Path;
  readonly bits: number;
}

export function loadsOf(flows: readonly Flow[]): Load[] {
  return flows.flatMap(({ path: { commodity, hops }, bits }) => hops.map((link) => ({ link, commodity, bits })));
}

/** By commodity. */
export function deliveredBy({ commodities }: Formulation, flows: readonly Flow[]): Float64Array {
  const deliveredBits = new Float64Array(commodities.length);
  for (const { path, bits } of flows) if (path.arrives) deliveredBits[path.commodity] += bits;
  return deliveredBits;
}

/** An amount that is charged to an account in each of some slots. */
export interface Entry {
  readonly account: number;
  readonly firstSlot: number;
  readonly lastSlot: number;
  readonly amount: number;
}

/** Numbers the accounts of all families in one run, and says what links and paths are charged. A cell is an account in a slot. */
export class Ledger {
  readonly accounts: readonly (Account | undefined)[];
  /** By account. */
  readonly familyOf: readonly Family[];
  /** By family: the number of its first account. */
  readonly firstAccounts: readonly number[];
  readonly cellCount: number;
  readonly reach: Reach;

  /** The slots in which any commodity is alive. */
  readonly firstSlot: number;
  readonly lastSlot: number;
  private readonly entriesByFlow = new WeakMap<Flow, Entry[]>();

  /** `background` is by cell: what flows outside this formulation are charged. */
  constructor(
    readonly formulation: Formulation,
    readonly background?: Float64Array,
  ) {
    const { families, problem, commodities } = formulation;
    this.firstSlot = commodities.reduce((first, { releaseSlot }) => Math.min(first, releaseSlot), problem.slots - 1);
    this.lastSlot = commodities.reduce((last, { deadlineSlot }) => Math.max(last, deadlineSlot), this.firstSlot);
    this.accounts = families.flatMap((family) => family.accounts);
    this.familyOf = families.flatMap((family) => family.accounts.map(() => family));
    this.firstAccounts = families.map((family) => this.familyOf.indexOf(family));
    this.reach = new Reach(formulation);
    this.cellCount = this.accounts.length * problem.slots;
  }

  cell(account: number, slot: number): number {
    return slot * this.accounts.length + account;
  }

  /** The most bits that a link carries in its slot. */
  slotBits(link: number): number {
    const { links, slotSeconds } = this.formulation.problem;
    return links.rateBps[link] * slotSeconds;
  }

  /** What a link is charged for this η. The relaxation charges its seat in proportion too. */
  entriesOfLink(link: number, eta: number, counts?: Family["counts"]): Entry[] {
    const slot = this.formulation.problem.links.slot[link];
    const entries: Entry[] = [];
    this.formulation.families.forEach((family, index) => {
      if (counts && family.counts !== counts) return;
      for (const { accountOf, amountOf } of family.charges) {
        const account = this.firstAccounts[index] + (accountOf?.[link] ?? 0);
        const amount = eta * (amountOf?.[link] ?? 1);
        if (this.accounts[account] && amount !== 0) entries.push({ account, firstSlot: slot, lastSlot: slot, amount });
      }
    });
    return entries;
  }

  /** By cell. */
  chargesOf(flows: readonly Flow[]): Float64Array {
    const charged = new Float64Array(this.cellCount);
    for (const flow of flows) {
      let entries = this.entriesByFlow.get(flow);
      if (!entries) this.entriesByFlow.set(flow, (entries = this.entriesOfPath(flow.path, flow.bits)));
      for (const { account, firstSlot, lastSlot, amount } of entries)
        for (let slot = firstSlot; slot <= lastSlot; slot++) charged[this.cell(account, slot)] += amount;
    }
    return charged;
  }

  /** `cells` has the price of one unit in each cell. */
  priceOf(entries: readonly Entry[], cells: Float64Array): number {
    let price = 0;
    for (const { account, firstSlot, lastSlot, amount } of entries)
      for (let slot = firstSlot; slot <= lastSlot; slot++) price += amount * cells[this.cell(account, slot)];
    return price;
  }

  /** The goal's cost. */
  costOf(flows: readonly Flow[]): number {
    const { goal } = this.formulation;
    if (!goal.groups) return flows.reduce((sum, flow) => sum + this.linearCostOf(flow), 0);
    const deliveredBits = deliveredBy(this.formulation, flows);
    const shareOf = ({ members, bits, deliveredBits: before }: Group): number =>
      members.reduce((sum, commodity) => sum + deliveredBits[commodity], before) / bits;
    return -goal.groups.reduce((least, group) => Math.min(least, shareOf(group)), 1);
  }

  /** What a flow adds to a goal that has no groups. */
  linearCostOf({ path: { commodity, hops, arrives }, bits }: Flow): number {
    const { goal, problem } = this.formulation;
    const arriving = arrives ? arrivalCostOf(goal, commodity, problem.links.slot[hops[hops.length - 1]]) : 0;
    return bits * hops.reduce((sum, link) => sum + (goal.linkCost?.[link] ?? 0) / this.slotBits(link), arriving);
  }

  energyOf(flows: readonly Flow[]): number {
    const { powerW, rateBps } = this.formulation.problem.links;
    let energyJ = 0;
    for (const { path, bits } of flows) for (const link of path.hops) energyJ += (bits * powerW[link]) / rateBps[link];
    return energyJ;
  }

  /** What a path is charged for so many bits. */
  entriesOfPath({ commodity, hops, arrives }: Path, bits: number): Entry[] {
    const { problem, families, commodities } = this.formulation;
    const { source, droppedSlot } = commodities[commodity];
    const entries = hops.flatMap((link) => this.entriesOfLink(link, bits / this.slotBits(link)));
    families.forEach((family, index) => {
      if (family.counts !== "held") return;
      hops.forEach((link, hop) => {
        const isLast = hop === hops.length - 1;
        const holder = problem.links.to[link];
        if ((isLast && arrives) || holder === source || !family.accounts[holder]) return;
        const firstSlot = problem.links.slot[link];
        const lastSlot = (isLast ? Math.min(droppedSlot, problem.slots) : problem.links.slot[hops[hop + 1]]) - 1;
        entries.push({ account: this.firstAccounts[index] + holder, firstSlot, lastSlot, amount: bits });
      });
    });
    return entries;
  }
}
