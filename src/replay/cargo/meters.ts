import { findLink } from "../../model/links";
import type { Problem, Station } from "../../model/problem";
import { allNodes } from "../../model/roles";
import type { Order, TrafficState } from "../past";

/** One limited amount that a link draws on, and how much a whole slot takes of it. */
interface Draw {
  readonly meter: { left: number };
  readonly amount: number;
}

/** What rounding leaves of a limit that is used up is nothing. As a limit of the next plan, it would be out of all scale. */
function sumOrZero(left: number, change: number): number {
  return Math.abs(left + change) <= 1e-9 * Math.abs(change) ? 0 : left + change;
}

/** What is left in the batteries, the budget and the user's constraints, and what has been spent. */
export class Meters {
  /** The value of the objective `energy`: weighted joules, or the user's cost. */
  cost = 0;
  private readonly nodes: readonly Omit<Station, "kind">[];
  /** By node. */
  private readonly batteries: ({ left: number } | undefined)[];
  private readonly budget: { left: number };
  private readonly constraints: { left: number }[];

  constructor(private readonly problem: Problem) {
    this.nodes = allNodes(problem);
    this.batteries = this.nodes.map(({ battery }) => battery && { left: battery.initialJ });
    this.budget = { left: problem.energyBudgetJ ?? Infinity };
    this.constraints = (problem.constraints ?? []).map(({ atMost = Infinity }) => ({ left: atMost }));
  }

  /** The longest that the link can send before it has used something up. A slot's harvest can be spent in that slot. */
  mostEta(order: Order, slot: number): number {
    const harvests = new Map([order.from, order.to].map((node) => [this.batteries[node], this.harvestJ(node, slot)]));
    const etas = this.draws(order, slot).map(({ meter, amount }) => (meter.left + (harvests.get(meter) ?? 0)) / amount);
    return Math.max(0, Math.min(...etas));
  }

  charge(order: Order, slot: number, eta: number): void {
    for (const { meter, amount } of this.draws(order, slot)) meter.left = sumOrZero(meter.left, -amount * eta);
    this.cost += eta * (this.problem.linkCost?.[this.linkOf(order, slot)] ?? this.weightedJ(order));
  }

  endSlot(slot: number): void {
    this.batteries.forEach((battery, node) => {
      const { capacityJ = Infinity } = this.nodes[node].battery ?? {};
      if (battery) battery.left = Math.max(0, Math.min(capacityJ, sumOrZero(battery.left, this.harvestJ(node, slot))));
    });
  }

  state(): Pick<TrafficState, "batteryJ" | "budgetLeftJ" | "constraintsLeft"> {
    return {
      batteryJ: this.batteries.map((battery) => battery?.left),
      ...(this.problem.energyBudgetJ !== undefined && { budgetLeftJ: Math.max(0, this.budget.left) }),
      constraintsLeft: this.constraints.map(({ left }) => Math.max(0, left)),
    };
  }

  private draws(order: Order, slot: number): Draw[] {
    const [senderJ, receiverJ] = this.endsJ(order);
    const { constraints = [] } = this.problem;
    const draws = [
      { meter: this.batteries[order.from], amount: senderJ },
      { meter: this.batteries[order.to], amount: receiverJ },
      { meter: this.budget, amount: this.weightedJ(order) },
      ...constraints.map(({ coefficients }, k) => ({
        meter: this.constraints[k],
        amount: coefficients[this.linkOf(order, slot)],
      })),
    ];
    return draws.filter((draw): draw is Draw => draw.meter !== undefined && draw.amount > 0);
  }

  /** What a whole slot costs the sender, and the receiver. */
  private endsJ({ to, powerW }: Order): [number, number] {
    const { receivePowerW = 0 } = this.nodes[to];
    return [(powerW - receivePowerW) * this.problem.slotSeconds, receivePowerW * this.problem.slotSeconds];
  }

  private weightedJ(order: Order): number {
    const [senderJ, receiverJ] = this.endsJ(order);
    return senderJ * (this.nodes[order.from].energyWeight ?? 1) + receiverJ * (this.nodes[order.to].energyWeight ?? 1);
  }

  private harvestJ(node: number, slot: number): number {
    const { harvestW = 0 } = this.nodes[node].battery ?? {};
    return (typeof harvestW === "number" ? harvestW : harvestW[slot]) * this.problem.slotSeconds;
  }

  private linkOf({ from, to, powerW, band }: Order, slot: number): number {
    return findLink(this.problem.links, slot, from, to, powerW, band);
  }
}
