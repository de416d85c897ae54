import { deadlineSlotOf, type Problem } from "../../model/problem";
import type { SolveOptions } from "../../schedulers/options";
import type { Controller, Order, Past } from "../past";
import { BITS_TOLERANCE } from "../play";
import { isCertain } from "../uncertainty";
import type { Forecaster } from "./forecaster";
import type { Plan, PlannedLink } from "./plan";
import { makePlan } from "./planner";

/** The share of the voyage that each ship keeps in hand before its deadline. */
const RESERVE_SHARE = 0.1;
/** A plan lasts a few slots and rests on a forecast, so its last per cent is not worth the time. */
const REPLAN_GAP = 0.02;

export function reserveSlotsOf({ errors, prior }: Forecaster): number {
  return isCertain(errors) ? 0 : Math.ceil(RESERVE_SHARE * prior.slots);
}

/** The rolling horizon: plans the rest of the voyage again, from the real buffers, and steers between plans. */
export class Replanner implements Controller {
  plans = 1;
  private plan!: Plan;
  /** By node: what the plan says is on board by now, and what it has still to bring. */
  private expectedBits: number[] = [];
  private comingBits: number[] = [];
  /** The first plan was made before any ship had reported. */
  private nextPlanSlot = 1;
  private silentShips = "";

  constructor(
    firstPlan: Plan,
    private readonly forecaster: Forecaster,
    private readonly everySlots: number,
    private readonly options: SolveOptions,
  ) {
    this.adopt(firstPlan);
  }

  async decide(past: Past): Promise<Order[]> {
    if (this.isPlanDue(past)) {
      const options = { ...this.options, warmStart: this.plan.result, targetGap: REPLAN_GAP };
      const problem = withoutSettledDemands(this.forecaster.remaining(past), this.forecaster.prior, past.slot);
      this.adopt(await makePlan(problem, options, reserveSlotsOf(this.forecaster)));
      this.plans++;
      this.nextPlanSlot = past.slot + this.everySlots;
    }
    const links = this.plan.bySlot[past.slot - (this.forecaster.prior.slots - this.plan.problem.slots)];
    const orders = links.map((link) => this.steer(link, past));
    for (const { from, to, bits } of links) {
      this.expectedBits[from] -= bits;
      this.expectedBits[to] += bits;
      this.comingBits[to] -= bits;
    }
    return orders;
  }

  private adopt(plan: Plan): void {
    const { stations, ships } = plan.problem;
    this.plan = plan;
    this.expectedBits = [...stations.map(() => 0), ...ships.map((ship) => ship.initialBits ?? 0)];
    this.comingBits = this.expectedBits.map(() => 0);
    for (const { to, bits } of plan.bySlot.flat()) this.comingBits[to] += bits;
  }

  /** Besides the routine: when a radio goes off or on, or when a ship is behind with too little planned for it. */
  private isPlanDue(past: Past): boolean {
    const { prior, errors } = this.forecaster;
    if (isCertain(errors) || past.slot === 0) return false;
    const before = this.silentShips;
    this.silentShips = past.reports.map((report) => report.silentSinceSlot ?? "").join();
    const isStranded = prior.ships.some((ship, j) => {
      const node = prior.stations.length + j;
      const behindBits = -this.leadBits(node, past);
      const isOpen = past.slot <= deadlineSlotOf(prior, ship) && past.heldBits[j] < ship.demandBits;
      return isOpen && behindBits > Math.max(0.1 * BITS_TOLERANCE * ship.demandBits, this.comingBits[node] / 2);
    });
    return past.slot >= this.nextPlanSlot || before !== this.silentShips || isStranded;
  }

  /** How far a ship is ahead of the plan. */
  private leadBits(node: number, { heldBits }: Past): number {
    const ship = node - this.plan.problem.stations.length;
    return ship < 0 ? Infinity : heldBits[ship] - this.expectedBits[node];
  }

  /**
   * A link has its subcarrier for the whole slot anyway, so it sends until its receiver is back on plan.
   * One that was worth the whole slot goes on beyond that, and a relay passes on what it got more or less.
   */
  private steer({ from, to, powerW, eta, bits }: PlannedLink, past: Past): Order {
    const wantedBits = (eta > 1 - BITS_TOLERANCE ? this.comingBits[to] : bits) - this.leadBits(to, past);
    const mostBits = Math.min(wantedBits, bits + this.leadBits(from, past));
    return { from, to, powerW, eta: 1, plannedEta: eta, mostBits };
  }
}

/** A demand that is met but for rounding, or whose deadline has passed, asks for nothing more. */
function withoutSettledDemands(rest: Problem, whole: Problem, slot: number): Problem {
  const ships = rest.ships.map((ship, j) => {
    const { demandBits, initialBits = 0 } = ship;
    const isSettled =
      initialBits >= demandBits * (1 - 0.1 * BITS_TOLERANCE) || slot > deadlineSlotOf(whole, whole.ships[j]);
    return isSettled ? { ...ship, demandBits: Math.min(demandBits, initialBits) } : ship;
  });
  return { ...rest, ships };
}
