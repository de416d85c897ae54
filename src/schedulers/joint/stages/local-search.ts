import { power } from "../../../model/math";
import type { Task } from "../../shared/task";
import type { Kernel } from "../bridge/kernel";
import type { Incumbent } from "../incumbent";
import { SeatFlow } from "./flow";
import { Penalties } from "./penalties";
import { needyNodes } from "./small-demands";

const STAGES = 20;
/** The gap per ship is about what one good swap gains. It is held within these shares of a typical link's value. */
const SWAP_GAIN = { least: 0.01, most: 0.03, growth: 2 };
/** These are shares of that gain. */
const TEMPERATURE = { first: 0.15, last: 0.01 };
const REACH = 0.06;
const CANDIDATE_LIMIT = 0.4;
const CANDIDATES_PER_RECEIVER = 3;
const WORK_PER_HEAT = 2e4;
const MOST_HEAT = 3;
/** Rerouting starts at `perGap` times the gap per ship, held within these shares of a seat's value, and cools so far. */
const REROUTING_TEMPERATURE = { perGap: 2, least: 0.005, most: 0.06, cooling: 40 };
/** Of a rerouting cycle's work, the share that goes to plain swaps, which add and drop second feeds. */
const SWAP_SHARE = 0.15;
/** Rerouting passes a shortfall from ship to ship, so all penalties start level, and rise if a cycle ends short. */
const REROUTING_MARGIN = { first: 0.9, growth: 1.6 };
const PENALTY_GROWTH = { annealing: 1.4, repair: 2 };
const REPAIR = { rounds: 8, sweeps: 3, workPerNode: 1e4 };
/** Before a cycle ends, a schedule is worth verifying only if it closes this share of the gap. */
const NOTABLE_GAIN = 0.15;
const WORK_BETWEEN_PAUSES = 2e6;
/** Under a time limit, annealing ends once this share of it is used, to leave time for repair. */
const TIME_SHARE = 0.9;

/** `swaps` keep near the relaxation. `rerouting` moves whole ships, for where the relaxation is a poor guide. */
export type Moves = "swaps" | "rerouting";

/** Spends some work on moves, at a point between the start of a cycle (0) and its end (1). */
type Annealer = (progress: number, work: number) => void;

/** Improves the kernel's seating by repair and annealing, and offers each better schedule to the incumbent. */
export class LocalSearch {
  private flow: SeatFlow;
  private readonly penalties: Penalties;
  private swapCycles = 0;
  private reroutingMargin = REROUTING_MARGIN.first;
  /** The cheapest flow that met all demand. */
  private bestJ = Infinity;

  constructor(
    private readonly best: Incumbent,
    private readonly kernel: Kernel,
    private readonly targetGap = best.targetGap,
  ) {
    this.penalties = new Penalties(kernel);
    this.flow = this.newFlow();
  }

  /** Whether the present seating leaves some demand unmet. */
  get isShort(): boolean {
    return this.flow.isShort;
  }

  /** Makes a schedule of the seating as it stands, with as few changes as meet all demand. */
  *complete(moves: Moves = "swaps"): Task {
    yield* this.flow.balance();
    yield* this.repairShortfall(moves, "rounding");
  }

  /** Cools once from warm to cold within `work`, then repairs what is still short. It stops at the target gap. */
  *cycle(moves: Moves, work: number): Task {
    if (this.isDone) return;
    if (moves === "rerouting") yield* this.penalties.level(this.flow, this.reroutingMargin);
    else if (this.bestJ < Infinity) yield* this.penalties.ease(this.flow);
    yield* this.anneal(moves === "swaps" ? this.swapper(work) : this.rerouter(), work);
    if (!this.isDone) yield* this.repairShortfall(moves, "annealing");
    if (moves === "swaps") this.swapCycles++;
    else if (this.isShort) this.reroutingMargin *= REROUTING_MARGIN.growth;
  }

  /** Goes back to the incumbent's seating, if the present one is short or dearer. */
  *returnToBest(): Task {
    const { best, flow } = this;
    if (best.gap === Infinity || (!flow.isShort && flow.costJ <= best.energyJ * (1 + best.targetGap))) return;
    this.kernel.seat(best.links);
    this.bestJ = best.energyJ;
    yield* (this.flow = this.newFlow()).balance();
  }

  private get isDone(): boolean {
    return this.best.isWithin(this.targetGap);
  }

  private newFlow(): SeatFlow {
    return new SeatFlow(this.kernel, (node) => this.penalties.jPerBit(node), true);
  }

  private *repairShortfall(moves: Moves, phase: string): Task {
    const { flow } = this;
    for (let round = 0; round < REPAIR.rounds && flow.isShort; round++) {
      yield* this.penalties.raiseWhereShort(flow, power(PENALTY_GROWTH.repair, round + 1));
      if (moves === "rerouting") this.kernel.api.reroute(0, REPAIR.workPerNode * this.kernel.network.nodes);
      yield* flow.repair(REPAIR.sweeps);
    }
    this.offer(phase);
  }

  private *anneal(spend: Annealer | undefined, work: number): Task {
    const { best, flow } = this;
    for (let stage = 1; spend && stage <= STAGES && !this.isDone; stage++) {
      for (let left = work / STAGES; left > 0 && !best.run.hasUsed(TIME_SHARE); left -= WORK_BETWEEN_PAUSES) {
        spend(stage / STAGES, Math.min(left, WORK_BETWEEN_PAUSES));
        yield;
      }
      const isNotable = flow.costJ - best.lowerBoundJ < (1 - NOTABLE_GAIN) * (best.energyJ - best.lowerBoundJ);
      const meetsTarget = flow.costJ * (1 - this.targetGap) <= best.lowerBoundJ;
      if (isNotable || meetsTarget) this.offer("annealing");
      if (meetsTarget && flow.isShort) yield* flow.repair(1);
      yield* this.penalties.raiseWhereShort(flow, PENALTY_GROWTH.annealing);
    }
  }

  /** Absent if no link is worth a swap. */
  private swapper(cycleWork: number): Annealer | undefined {
    const { api, network } = this.kernel;
    // With much work for its size, a cycle can afford to start hotter and to look wider.
    const heat = Math.max(1, Math.min(MOST_HEAT, cycleWork / (WORK_PER_HEAT * network.ships * network.slots)));
    // Each cycle looks a little wider than the last.
    const limitJ = CANDIDATE_LIMIT * heat * this.swapGainJ() * (1 + this.swapCycles);
    if (api.chooseCandidates(CANDIDATES_PER_RECEIVER + (this.swapCycles >> 1), limitJ) === 0) return undefined;
    return (progress, work) => {
      const gainJ = this.swapGainJ();
      const warmth = power((heat * TEMPERATURE.first) / TEMPERATURE.last, 1 - progress);
      api.anneal(gainJ * TEMPERATURE.last * warmth, REACH * heat * gainJ, work);
    };
  }

  private rerouter(): Annealer {
    const { api } = this.kernel;
    const { perGap, least, most, cooling } = REROUTING_TEMPERATURE;
    const seatJ = this.seatValueJ();
    const firstJ = Math.max(least * seatJ, Math.min(perGap * this.gapPerShipJ(), most * seatJ));
    const swapShare = api.chooseCandidates(CANDIDATES_PER_RECEIVER, CANDIDATE_LIMIT * seatJ) > 0 ? SWAP_SHARE : 0;
    return (progress, work) => {
      const temperatureJ = firstJ / power(cooling, progress);
      api.anneal(temperatureJ, 2 * firstJ, swapShare * work);
      api.reroute(temperatureJ, (1 - swapShare) * work);
    };
  }

  /** What the data on a typical seat is worth: a ship's whole demand, or as much of it as a link carries. */
  private seatValueJ(): number {
    const { api, network } = this.kernel;
    const lackingBits = (node: number): number => network.demandBits[node] - network.initialBits[node];
    const valuesJ = Float64Array.from(needyNodes(network), (node) => api.guideDemandPrice(node) * lackingBits(node));
    return Math.min(valuesJ.sort()[valuesJ.length >> 1] || Infinity, api.linkValueJ());
  }

  private gapPerShipJ(): number {
    return (Math.min(this.bestJ, this.flow.costJ) - this.best.lowerBoundJ) / this.kernel.network.ships;
  }

  private swapGainJ(): number {
    const linkValueJ = this.kernel.api.linkValueJ();
    // A gap that outlasts a cycle shows that the relaxation is a poor guide, so later cycles may stray further from it.
    const most = SWAP_GAIN.most * power(SWAP_GAIN.growth, this.swapCycles);
    return Math.max(SWAP_GAIN.least * linkValueJ, Math.min(this.gapPerShipJ(), most * linkValueJ));
  }

  private offer(phase: string): void {
    const { best, flow } = this;
    if (flow.isShort) return;
    this.bestJ = Math.min(this.bestJ, flow.costJ);
    if (flow.costJ < best.energyJ) best.offer(flow.etaByLink(), phase);
  }
}
