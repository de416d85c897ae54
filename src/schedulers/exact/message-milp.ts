import { power } from "../../model/math";
import { isMaximised, objectiveOf } from "../../model/traffic";
import { arrivalCostOf, type Formulation, type Load } from "../formulation/formulation";
import { Reach } from "../formulation/reach";
import { FamilyRows, type LinkColumn } from "./family-rows";
import { linkLabel, type Column, type ConstraintRow, type LinearModel, type Term } from "./linear-model";

/** A run of slots in which a commodity can be at a place. It has a column for each, up to `lastKeptSlot`. */
interface Stay {
  readonly commodity: number;
  readonly place: number;
  readonly firstSlot: number;
  readonly lastSlot: number;
  readonly lastKeptSlot: number;
  readonly firstColumn: number;
}

/** The part of the model that is one commodity's own. */
interface Layer {
  /** Its flows' columns run from here, in the order of their links. */
  readonly firstFlow: number;
  readonly endFlow: number;
  /** What its source has, or all that can leave the source if that is less. */
  readonly supplyBits: number;
  /** The unit of its rows and holdings: the power of ten at or under its largest flow. */
  readonly unitBits: number;
  readonly stays: Stay[];
}

/** At most so many flows and holdings are in a formulation's model. It is quick to count, however large that is. */
export function modelSizeOf({ problem, commodities }: Formulation): number {
  const { slotStart } = problem.links;
  return commodities.reduce((sum, { releaseSlot, deadlineSlot }) => {
    const holdings = (deadlineSlot + 1 - releaseSlot) * problem.ships.length;
    return sum + holdings + slotStart[deadlineSlot + 1] - slotStart[releaseSlot];
  }, 0);
}

/**
 * A problem with messages as a mixed-integer program: a multicommodity flow through time, under the rows of its families.
 * The columns are the flows (a commodity's η on a link), then the holdings (what a place keeps of a commodity through a
 * slot), then each link's η and 0/1 seat, the stocks' levels and the common share. Flows that cannot help are left out.
 */
export class MessageMilp implements LinearModel {
  readonly objective: LinearModel["objective"];
  readonly layers: readonly Layer[];
  /** By link with a flow: the column of its seat. The column before it is its η. */
  readonly seatColumns = new Map<number, number>();
  private readonly reach: Reach;
  private readonly flowLinks: number[] = [];
  private readonly flowCommodities: number[] = [];
  private readonly holdingStays: Stay[] = [];
  /** The columns after the holdings. */
  private readonly others: Column[] = [];
  private readonly firstLevelColumns: number[];
  /** Whether it can pay to send data in circles, or to where it is never delivered. */
  private readonly rewardsSending: boolean;

  constructor(readonly formulation: Formulation) {
    const { problem, commodities, families, goal } = formulation;
    this.objective = { name: objectiveOf(problem), isMaximised: isMaximised(objectiveOf(problem)) };
    this.reach = new Reach(formulation);
    this.rewardsSending = families.some(({ rewardsSending }) => rewardsSending);
    this.layers = commodities.map((_, commodity) => this.addFlows(commodity));
    this.layers.forEach((layer, commodity) => this.addHoldings(layer, commodity));
    this.addLinkColumns();
    this.firstLevelColumns = families.map((family) => {
      const first = this.columnCount;
      for (const column of new FamilyRows(family).levelColumns(problem.slots)) this.others.push(column);
      return first;
    });
    // A row or an objective with no term cannot be written, so there is always one last column to stand in it.
    const last = goal.groups
      ? { name: "share", cost: 1, upper: this.mostShare() }
      : { name: "zero", cost: 0, upper: 0 };
    this.others.push({ ...last, isBinary: false });
  }

  get flowCount(): number {
    return this.flowLinks.length;
  }

  get columnCount(): number {
    return this.flowCount + this.holdingStays.length + this.others.length;
  }

  /** Its cost is in the objective's own unit and sense. */
  column(index: number): Column {
    if (index < this.flowCount) return this.flowColumn(index);
    const stay = this.holdingStays[index - this.flowCount];
    if (!stay) return this.others[index - this.flowCount - this.holdingStays.length];
    const { supplyBits, unitBits } = this.layers[stay.commodity];
    const name = `h_${stay.place}_${stay.firstSlot + index - stay.firstColumn}_m${stay.commodity}`;
    return { name, upper: supplyBits / unitBits, isBinary: false };
  }

  /** What a flow carries at this η. */
  loadOf(flow: number, eta: number): Load {
    const link = this.flowLinks[flow];
    return { link, commodity: this.flowCommodities[flow], bits: eta * this.slotBits(link) };
  }

  *rows(): Generator<ConstraintRow> {
    const last = this.columnCount - 1;
    for (const row of this.rowsWithEmptyOnes()) yield row.terms.length > 0 ? row : { ...row, terms: [[last, 0]] };
  }

  private *rowsWithEmptyOnes(): Generator<ConstraintRow> {
    const { problem, commodities, families } = this.formulation;
    const limits = families.map((family, index) => new FamilyRows(family, this.firstLevelColumns[index]));
    const stores = limits.filter(({ family }) => family.counts === "held");
    const nextFlows = this.layers.map(({ firstFlow }) => firstFlow);
    const flowsBefore = commodities.map((): number[] => []);
    for (let slot = 0; slot < problem.slots; slot++) {
      const flowsByLink = new Map<number, number[]>();
      for (const [commodity, { releaseSlot, deadlineSlot }] of commodities.entries()) {
        if (slot < releaseSlot || slot > deadlineSlot) continue;
        const [flows, end] = [[] as number[], this.layers[commodity].endFlow];
        while (nextFlows[commodity] < end && problem.links.slot[this.flowLinks[nextFlows[commodity]]] === slot)
          flows.push(nextFlows[commodity]++);
        yield* this.balances(commodity, slot, flows, flowsBefore[commodity]);
        for (const store of stores) this.chargeHoldings(store, commodity, slot, flows);
        for (const flow of flows) {
          const link = this.flowLinks[flow];
          (flowsByLink.get(link) ?? flowsByLink.set(link, []).get(link)!).push(flow);
        }
        flowsBefore[commodity] = slot < deadlineSlot ? flows : [];
      }
      for (const [link, flows] of flowsByLink) yield* this.linkRows(link, flows);
      const seats = [...flowsByLink.keys()].map((link): LinkColumn => [this.seatColumns.get(link)!, link]);
      const etas = seats.map(([seat, link]): LinkColumn => [seat - 1, link]);
      for (const limit of limits) {
        limit.chargeLinks(limit.family.counts === "seats" ? seats : etas);
        yield* limit.closeSlot(slot);
      }
    }
    for (const limit of limits) yield* limit.closeVoyage();
    yield* this.deliveries();
  }

  /** What a place keeps or sends in a slot is what it kept or received in the slot before. So nothing makes two hops in one. */
  private *balances(commodity: number, slot: number, flows: number[], flowsBefore: number[]): Generator<ConstraintRow> {
    const { problem, commodities, placeOf } = this.formulation;
    const { source, releaseSlot } = commodities[commodity];
    const { stays, supplyBits, unitBits } = this.layers[commodity];
    const here = stays.filter(({ firstSlot, lastSlot }) => slot >= firstSlot && slot <= lastSlot);
    const termsByPlace = new Map(here.map(({ place }): [number, Term[]] => [place, []]));
    const enter = (flow: number, ends: Uint16Array, sign: number): void => {
      const link = this.flowLinks[flow];
      termsByPlace.get(placeOf[ends[link]])?.push([flow, (sign * this.slotBits(link)) / unitBits]);
    };
    for (const flow of flows) enter(flow, problem.links.from, 1);
    for (const flow of flowsBefore) enter(flow, problem.links.to, -1);
    for (const { place, firstSlot, lastKeptSlot, firstColumn } of here) {
      const [terms, kept] = [termsByPlace.get(place)!, firstColumn + slot - firstSlot];
      if (slot <= lastKeptSlot) terms.push([kept, 1]);
      if (slot > firstSlot) terms.push([kept - 1, -1]);
      const rightSide = place === source && slot === releaseSlot ? supplyBits / unitBits : 0;
      yield { name: `balance_${place}_${slot}_m${commodity}`, terms, sense: "=", rightSide };
    }
  }

  /** After a slot, a node holds what it kept and what it received. A commodity's source and sink hold it for nothing. */
  private chargeHoldings(store: FamilyRows, commodity: number, slot: number, flows: readonly number[]): void {
    const { problem, commodities, placeOf } = this.formulation;
    const { source, sink, droppedSlot } = commodities[commodity];
    const { stays, unitBits } = this.layers[commodity];
    if (slot >= droppedSlot) return;
    for (const { place, firstSlot, lastKeptSlot, firstColumn } of stays) {
      if (place !== source && slot >= firstSlot && slot <= lastKeptSlot)
        store.charge(place, firstColumn + slot - firstSlot, unitBits);
    }
    for (const flow of flows) {
      const link = this.flowLinks[flow];
      const place = placeOf[problem.links.to[link]];
      if (place !== source && place !== sink) store.charge(place, flow, this.slotBits(link));
    }
  }

  /** A link's η is that of its flows together, and needs its seat. So does each flow, which tightens the relaxation. */
  private *linkRows(link: number, flows: readonly number[]): Generator<ConstraintRow> {
    const label = linkLabel(this.formulation.problem, link);
    const seat = this.seatColumns.get(link)!;
    const mostEta = this.column(seat - 1).upper;
    const needsSeat = (name: string, column: number, most: number): ConstraintRow => {
      return { name, terms: [[column, 1 / most] as const, [seat, -1] as const], sense: "<=", rightSide: 0 };
    };
    const terms = [[seat - 1, -1 / mostEta] as const, ...flows.map((flow): Term => [flow, 1 / mostEta])];
    yield { name: `airtime_${label}`, terms, sense: "=", rightSide: 0 };
    yield needsSeat(`occupied_${label}`, seat - 1, mostEta);
    for (const flow of flows) {
      const most = this.mostEta(flow);
      if (most < mostEta) yield needsSeat(`occupied_${label}_m${this.flowCommodities[flow]}`, flow, most);
    }
  }

  /** Every commodity arrives whole, or every group has at least the common share, as the goal asks. */
  private *deliveries(): Generator<ConstraintRow> {
    const { commodities, goal } = this.formulation;
    const arriving = (commodity: number, unitBits: number): Term[] =>
      this.arrivals(commodity).map((flow) => [flow, this.slotBits(this.flowLinks[flow]) / unitBits]);
    for (const [commodity, { bits }] of goal.deliversAll ? commodities.entries() : [])
      yield { name: `delivered_m${commodity}`, terms: arriving(commodity, bits), sense: ">=", rightSide: 1 };
    const share = this.columnCount - 1;
    const unit = this.column(share).upper || 1;
    for (const [group, { members, bits, deliveredBits }] of (goal.groups ?? []).entries()) {
      const terms = [...members.flatMap((commodity) => arriving(commodity, unit * bits)), [share, -1 / unit] as const];
      yield { name: `share_${group}`, terms, sense: ">=", rightSide: -deliveredBits / (unit * bits) };
    }
  }

  /** Adds a flow on each link that the commodity can have reached, and from whose end it can still arrive. */
  private addFlows(commodity: number): Layer {
    const { problem, commodities, placeOf, goal } = this.formulation;
    const { links } = problem;
    const { source, sink, bits, releaseSlot, deadlineSlot } = commodities[commodity];
    const mayStrand = this.rewardsSending && !goal.deliversAll;
    const readySlots = new Float64Array(placeOf.length).fill(Infinity);
    readySlots[source] = releaseSlot;
    const reached: number[] = [];
    for (let link = links.slotStart[releaseSlot]; link < links.slotStart[deadlineSlot + 1]; link++) {
      const [from, to, slot] = [placeOf[links.from[link]], placeOf[links.to[link]], links.slot[link]];
      if (from === sink || readySlots[from] > slot || (to === source && !this.rewardsSending)) continue;
      readySlots[to] = Math.min(readySlots[to], slot + 1);
      reached.push(link);
    }
    const lastSendingSlots = new Int32Array(placeOf.length).fill(-1);
    const useful: number[] = [];
    for (const link of reached.reverse()) {
      const [from, to, slot] = [placeOf[links.from[link]], placeOf[links.to[link]], links.slot[link]];
      if (to !== sink && lastSendingSlots[to] <= slot && !mayStrand) continue;
      lastSendingSlots[from] = Math.max(lastSendingSlots[from], slot);
      useful.push(link);
    }
    const firstFlow = this.flowCount;
    let [largestBits, leavingBits] = [0, 0];
    for (const link of useful.reverse()) {
      this.flowLinks.push(link);
      this.flowCommodities.push(commodity);
      const mostBits = this.reach.mostBits(commodity, link);
      largestBits = Math.max(largestBits, mostBits);
      if (placeOf[links.from[link]] === source) leavingBits += mostBits;
    }
    const unitBits = power(10, Math.floor(Math.log10(largestBits || 1)));
    return { firstFlow, endFlow: this.flowCount, supplyBits: Math.min(bits, leavingBits), unitBits, stays: [] };
  }

  /** A relay passes everything on by its last flow, unless it can pay to leave data stranded. */
  private addHoldings({ firstFlow, endFlow, stays }: Layer, commodity: number): void {
    const { problem, commodities, placeOf, goal } = this.formulation;
    const { links } = problem;
    const { source, sink, releaseSlot, deadlineSlot } = commodities[commodity];
    const mayStrand = this.rewardsSending && !goal.deliversAll;
    const [firstSlots, lastSlots] = [new Map([[source, releaseSlot]]), new Map<number, number>()];
    for (const link of this.flowLinks.slice(firstFlow, endFlow)) {
      const to = placeOf[links.to[link]];
      if (to !== sink && !firstSlots.has(to)) firstSlots.set(to, links.slot[link] + 1);
      lastSlots.set(placeOf[links.from[link]], links.slot[link]);
    }
    for (const [place, firstSlot] of firstSlots) {
      const lastSlot = mayStrand ? deadlineSlot : (lastSlots.get(place) ?? -1);
      const lastKeptSlot = mayStrand || place === source ? lastSlot : lastSlot - 1;
      const stay = { commodity, place, firstSlot, lastSlot, lastKeptSlot, firstColumn: this.columnCount };
      for (let slot = firstSlot; slot <= lastKeptSlot; slot++) this.holdingStays.push(stay);
      stays.push(stay);
    }
  }

  private addLinkColumns(): void {
    const { problem } = this.formulation;
    const mostEtas = new Float64Array(problem.links.count);
    this.flowLinks.forEach((link, flow) => (mostEtas[link] += this.mostEta(flow)));
    mostEtas.forEach((mostEta, link) => {
      if (mostEta === 0) return;
      const label = linkLabel(problem, link);
      this.others.push({ name: `x_${label}`, upper: Math.min(1, mostEta), isBinary: false });
      this.seatColumns.set(link, this.columnCount);
      this.others.push({ name: `y_${label}`, upper: 1, isBinary: true });
    });
  }

  private flowColumn(flow: number): Column {
    const { problem, goal } = this.formulation;
    const [link, commodity] = [this.flowLinks[flow], this.flowCommodities[flow]];
    const perBit = this.arrives(flow) ? arrivalCostOf(goal, commodity, problem.links.slot[link]) : 0;
    const cost = (goal.linkCost?.[link] ?? 0) + perBit * this.slotBits(link);
    return {
      name: `f${this.column(this.seatColumns.get(link)!).name.slice(1)}_m${commodity}`,
      cost: (this.objective.isMaximised ? -cost : cost) || undefined,
      upper: this.mostEta(flow),
      isBinary: false,
    };
  }

  /** No group has more than all its last hops can bring. Knowing that keeps a tiny share above solvers' tolerances. */
  private mostShare(): number {
    return this.formulation.goal.groups!.reduce((least, { members, bits, deliveredBits }) => {
      const flows = members.flatMap((commodity) => this.arrivals(commodity));
      const mostBits = flows.reduce((sum, flow) => sum + this.loadOf(flow, this.mostEta(flow)).bits, deliveredBits);
      return Math.min(least, mostBits / bits);
    }, 1);
  }

  private arrivals(commodity: number): number[] {
    const { firstFlow, endFlow } = this.layers[commodity];
    return Array.from({ length: endFlow - firstFlow }, (_, k) => firstFlow + k).filter((flow) => this.arrives(flow));
  }

  private arrives(flow: number): boolean {
    const { problem, commodities, placeOf } = this.formulation;
    return placeOf[problem.links.to[this.flowLinks[flow]]] === commodities[this.flowCommodities[flow]].sink;
  }

  private mostEta(flow: number): number {
    const link = this.flowLinks[flow];
    return this.reach.mostBits(this.flowCommodities[flow], link) / this.slotBits(link);
  }

  private slotBits(link: number): number {
    const { links, slotSeconds } = this.formulation.problem;
    return links.rateBps[link] * slotSeconds;
  }
}
