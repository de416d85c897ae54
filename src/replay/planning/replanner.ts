import { deadlineSlotOf, type Problem } from "../../model/problem";
import { isStation, shipIndex, shipNode } from "../../model/roles";
import { DIRECTIONS, ownBits, type Direction } from "../../model/schedule";
import type { SolveOptions } from "../../schedulers/options";
import type { Controller, Order, Past } from "../past";
import { BITS_TOLERANCE } from "../cargo/cargo";
import { isCertain } from "../uncertainty";
import type { Forecaster } from "./forecaster";
import type { VoyagePlan, PlannedLink } from "./plan";
import { makePlan } from "./planner";

/** The share of the voyage that each ship keeps in hand before its deadline. */
export const RESERVE_SHARE = 0.1;
/** A plan lasts a few slots and rests on a forecast, so its last per cent is not worth the time. */
const REPLAN_GAP = 0.02;
/** So little in a buffer is rounding. */
const DUST_BITS = 1e-3;

export function reserveSlotsOf({ errors, prior }: Forecaster): number {
  return isCertain(errors) ? 0 : Math.ceil(RESERVE_SHARE * prior.slots);
}

/** The rolling horizon: plans the rest of the voyage again, from the real buffers, and steers between plans. */
export class Replanner implements Controller {
  plans = 1;
  private plan!: VoyagePlan;
  /** By direction and node: what the plan says has been gained by now, net of what was sent. */
  private expectedGainBits!: Record<Direction, number[]>;
  /** By direction and node: what the plan has still to bring to a ship, or to take from it towards the shore. */
  private comingBits!: Record<Direction, number[]>;
  /** The first plan was made before any ship had reported. */
  private nextPlanSlot = 1;
  private silentShips = "";

  constructor(
    firstPlan: VoyagePlan,
    private readonly forecaster: Forecaster,
    private readonly everySlots: number,
    private readonly options: SolveOptions,
  ) {
    this.adopt(firstPlan, () => 0);
  }

  async decide(past: Past): Promise<Order[]> {
    if (this.isPlanDue(past)) {
      const options = { ...this.options, warmStart: this.plan.result, targetGap: REPLAN_GAP };
      const problem = withoutSettledDemands(this.forecaster.remaining(past), this.forecaster.prior, past.slot);
      this.adopt(await makePlan(problem, options, reserveSlotsOf(this.forecaster)), (direction, j) =>
        this.gainedBits(direction, j, past),
      );
      this.plans++;
      this.nextPlanSlot = past.slot + this.everySlots;
    }
    const links = this.plan.bySlot[past.slot - (this.forecaster.prior.slots - this.plan.problem.slots)];
    const orders = links.map((link) => this.steer(link, past));
    for (const link of links) {
      const { from, to, direction, bits } = link;
      this.expectedGainBits[direction][from] -= bits;
      this.expectedGainBits[direction][to] += bits;
      this.comingBits[direction][servedNode(link)] -= bits;
    }
    return orders;
  }

  private adopt(plan: VoyagePlan, gainedBits: (direction: Direction, ship: number) => number): void {
    const { stations, ships } = plan.problem;
    const byNode = (ofShip: typeof gainedBits): Record<Direction, number[]> => {
      const [down, up] = DIRECTIONS.map((direction) => [
        ...stations.map(() => 0),
        ...ships.map((_, j) => ofShip(direction, j)),
      ]);
      return { down, up };
    };
    this.plan = plan;
    this.expectedGainBits = byNode(gainedBits);
    this.comingBits = byNode(() => 0);
    for (const link of plan.bySlot.flat()) this.comingBits[link.direction][servedNode(link)] += link.bits;
  }

  /** Besides the routine: when a radio goes off or on, or when a ship is behind with too little planned for it. */
  private isPlanDue(past: Past): boolean {
    const { prior, errors } = this.forecaster;
    if (isCertain(errors) || past.slot === 0) return false;
    const before = this.silentShips;
    this.silentShips = past.reports.map((report) => report.silentSinceSlot ?? "").join();
    const isStranded = prior.ships.some((ship, j) => {
      const node = shipNode(prior, j);
      const isBehind = (direction: Direction, behindBits: number, dueBits: number): boolean =>
        behindBits > Math.max(0.1 * BITS_TOLERANCE * dueBits, this.comingBits[direction][node] / 2);
      const isOpen = past.slot <= deadlineSlotOf(prior, ship) && past.heldBits.down[j] < ship.demandBits;
      const carriedBits = past.heldBits.up[j];
      return (
        (isOpen && isBehind("down", -this.leadBits("down", node, past), ship.demandBits)) ||
        (carriedBits > DUST_BITS &&
          isBehind("up", this.leadBits("up", node, past), Math.max(carriedBits, ship.uploadBits ?? 0)))
      );
    });
    return past.slot >= this.nextPlanSlot || before !== this.silentShips || isStranded;
  }

  private gainedBits(direction: Direction, j: number, { slot, heldBits }: Past): number {
    return heldBits[direction][j] - ownBits(this.forecaster.prior.ships[j], direction, slot);
  }

  /** How much more a ship holds than the plan says. */
  private leadBits(direction: Direction, node: number, past: Past): number {
    const j = shipIndex(this.plan.problem, node);
    return j < 0 ? Infinity : this.gainedBits(direction, j, past) - this.expectedGainBits[direction][node];
  }

  /**
   * A link has its subcarrier for the whole slot anyway, so it sends until the ship that it serves is back on plan.
   * One that was worth the whole slot goes on beyond that, and a relay passes on what it got more or less.
   */
  private steer(link: PlannedLink, past: Past): Order {
    const { from, to, band, direction, powerW, eta, bits } = link;
    const plannedBits = eta > 1 - BITS_TOLERANCE ? this.comingBits[direction][servedNode(link)] : bits;
    const senderLeadBits = this.leadBits(direction, from, past);
    const mostBits =
      direction === "down"
        ? Math.min(plannedBits - this.leadBits(direction, to, past), bits + senderLeadBits)
        : (isStation(this.plan.problem, to) ? plannedBits : bits) + senderLeadBits;
    return { from, to, band, direction, powerW, eta: 1, plannedEta: eta, mostBits };
  }
}

function servedNode({ from, to, direction }: PlannedLink): number {
  return direction === "down" ? to : from;
}

/** A demand that is met but for rounding, or whose deadline has passed, asks for nothing more. */
function withoutSettledDemands(rest: Problem, whole: Problem, slot: number): Problem {
  const ships = rest.ships.map((ship, j) => {
    const { demandBits, initialBits = 0 } = ship;
    const isSettled =
      initialBits >= demandBits * (1 - 0.1 * BITS_TOLERANCE) || slot > deadlineSlotOf(whole, whole.ships[j]);
    const isDust = ship.uploadBits !== undefined && ship.uploadBits <= DUST_BITS;
    return {
      ...ship,
      ...(isSettled && { demandBits: Math.min(demandBits, initialBits) }),
      ...(isDust && { uploadBits: 0 }),
    };
  });
  return { ...rest, ships };
}
