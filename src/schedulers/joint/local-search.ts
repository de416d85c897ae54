import { seededRandom } from "../../model/random";
import { toSchedule } from "../../model/schedule";
import type { SearchRun } from "../search-run";
import type { Task } from "../task";
import { Annealer } from "./annealing";
import { Candidates, cheapLinks } from "./candidates";
import { SeatFlow } from "./flow";
import { Penalties } from "./penalties";
import type { DualPrices } from "./prices";
import type { Relaxation } from "./relaxation";
import { repair } from "./repair";
import type { Seating } from "./seating";
import { K } from "./tune";

const STAGES = K("ST", 20);
/** These three are shares of the gap per ship, which is about what one good swap gains. */
const FIRST_TEMPERATURE = K("T0", 0.1);
const LAST_TEMPERATURE = K("T1", 0.01);
const REACH = K("RE", 0.1);
const CANDIDATE_LIMIT = K("LIM", 2);
const PENALTY_GROWTH = K("GR", 1.4);
const REPAIR_ROUNDS = 8;
const WORK_BETWEEN_PAUSES = 2e6;

/** Improves a seating in cycles of annealing and repair, and offers each better schedule to the run. */
export class LocalSearch {
  private readonly flow: SeatFlow;
  private readonly random = seededRandom(K("SEED", 1), "annealing");
  private readonly penalties: Penalties;
  private readonly repairLinks: number[] = [];
  private readonly linkValueJ: number;
  private cycles = 0;
  private bestJ = Infinity;

  /** `prices` are those of the bound. `relaxation` may have moved on from them in a dive. */
  constructor(
    private readonly run: SearchRun,
    private readonly seating: Seating,
    private readonly prices: DualPrices,
    private readonly relaxation: Relaxation,
  ) {
    this.penalties = new Penalties(prices, relaxation.priceScale());
    this.linkValueJ = K("LV", 1) ? relaxation.linkValueJ() : relaxation.typicalJ;
    this.flow = new SeatFlow(prices.network, seating.links(), relaxation.prices, this.penalties.jPerBit);
  }

  /** Cools once from warm to cold within `work`, unless `isDone` first. */
  *cycle(work: number, isDone: () => boolean): Task {
    const { run, flow } = this;
    yield* flow.balanceAll();
    this.offer("rounding");
    if (isDone()) return;
    if (this.bestJ < Infinity) yield* this.penalties.ease(flow);
    const candidates = this.chooseCandidates();
    const annealer = new Annealer(this.seating, flow, candidates, this.random);
    for (let stage = 0; stage < STAGES && candidates.links.length > 0; stage++) {
      const scaleJ = this.gapPerShipJ();
      const temperatureJ =
        scaleJ * FIRST_TEMPERATURE * (LAST_TEMPERATURE / FIRST_TEMPERATURE) ** (stage / (STAGES - 1));
      for (let left = work / STAGES; left > 0 && !run.hasUsed(0.85); left -= WORK_BETWEEN_PAUSES) {
        annealer.run(temperatureJ, REACH * scaleJ, Math.min(left, WORK_BETWEEN_PAUSES));
        yield;
      }
      this.offer("annealing");
      if (isDone()) return;
      yield* this.penalties.raiseForShortShips(flow, PENALTY_GROWTH);
    }
    for (let round = 0; round < REPAIR_ROUNDS && flow.shortShips().length > 0; round++) {
      for (const link of yield* repair(this.seating, flow, 3)) this.repairLinks.push(link);
      this.offer("repair");
      yield* this.penalties.raiseForShortShips(flow, K("RG", 2));
    }
    this.offer("repair");
    if (process.env.V)
      console.log(
        "cycle",
        this.cycles,
        run.seconds.toFixed(2),
        "cand",
        candidates.links.length,
        "u",
        this.gapPerShipJ() / this.relaxation.typicalJ,
        "cost",
        (flow.costJ / run.lowerBoundJ - 1) * 100,
        "short",
        flow.shortShips().length,
        "rep",
        this.repairLinks.length,
        annealer.swaps,
        annealer.kept,
      );
    this.cycles++;
  }

  private chooseCandidates(): Candidates {
    const limitJ = CANDIDATE_LIMIT * this.gapPerShipJ() * (1 + K("WID", 0.25) * this.cycles);
    const cheap = cheapLinks(this.prices, K("PR", 3) + (this.cycles >> 1), limitJ);
    return new Candidates(this.prices, [...cheap, ...this.seating.links(), ...this.repairLinks]);
  }

  private gapPerShipJ(): number {
    const { run } = this;
    const gapJ = Math.min(this.bestJ, this.flow.costJ) - run.lowerBoundJ;
    return Math.max(
      K("UMIN", 0.01) * this.linkValueJ,
      Math.min(gapJ / run.problem.ships.length, K("UMAX", 0.03) * this.linkValueJ),
    );
  }

  private offer(phase: string): void {
    const { run, flow } = this;
    if (flow.costJ >= this.bestJ || flow.shortShips().length > 0) return;
    this.bestJ = flow.costJ;
    run.offer(toSchedule(run.problem, flow.etaByLink(this.seating)));
    run.report(phase);
  }
}
