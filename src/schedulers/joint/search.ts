import type { EtaByLink } from "../../model/schedule";
import type { SearchRun } from "../search-run";
import type { Task } from "../task";
import { energyLowerBoundJ, priceLinks, shareUpperBound } from "./bound";
import { LocalSearch } from "./local-search";
import { Network } from "./network";
import { Relaxation } from "./relaxation";
import { dive } from "./rounding";
import { Seating } from "./seating";
import { cheapestPathPrices } from "./start-prices";
import { K } from "./tune";
import { adoptRelaxation, type RelaxedSolution } from "./warm-start";

export const DEFAULT_TARGET_GAP = 0.001;
/** Above this gap, or above a target that the user gave, the search spends its extra effort. */
const ACCEPTABLE_GAP = 0.01;
const EXTRA_EFFORT = 7;
/** Extra effort ends early after this many cycles in a row that each leave this share of the gap. */
const MOST_STALLS = 2;
const STALL = 0.98;
const WARM_EFFORT = K("WE", 0.08);
const MOST_ROUNDS = 120;

/** The stages of `joint` for one problem: relax, dive, then anneal and repair. What it finds goes to the run. */
export class JointSearch {
  /** The relaxation at its best bound. */
  relaxed?: RelaxedSolution;
  isProvedInfeasible = false;
  private readonly network: Network;
  private readonly targetGap: number;

  /** `effort` scales the work that the local search may spend. */
  constructor(
    private readonly run: SearchRun,
    private readonly effort = 1,
  ) {
    this.network = new Network(run.problem);
    this.targetGap = run.options.targetGap ?? DEFAULT_TARGET_GAP;
  }

  *steps(warmSchedule?: EtaByLink): Task {
    const { run, network } = this;
    if (network.neededBits === 0) run.offer([]);
    const { prices, unreachable } = cheapestPathPrices(network);
    this.isProvedInfeasible = unreachable.length > 0 && run.schedule === undefined;
    if (this.isProvedInfeasible) return;
    yield;

    const warmEta = adoptRelaxation(prices, run.options.warmStart);
    const relaxation = new Relaxation(prices, warmEta);
    const relaxed = yield* this.relax(relaxation, warmEta ? K("WTOL", 1e-3) : K("TOL", 4e-5));
    const isDone = (): boolean => run.gap <= this.targetGap;
    if (this.isProvedInfeasible || isDone()) return;
    const isAcceptable = (): boolean => run.gap <= (run.options.targetGap ?? ACCEPTABLE_GAP);
    const work = this.effort * usualWork(network);

    if (warmSchedule) {
      const seating = new Seating(network, warmSchedule.keys());
      yield* new LocalSearch(run, seating, relaxed.prices, relaxation).cycle(WARM_EFFORT * work, isDone);
      // A plan that only needed mending is not made again from nothing.
      if (isDone() || (warmEta && isAcceptable())) return;
    }

    const seating = yield* dive(relaxation, () => run.hasUsed(0.6));
    if (process.env.V) console.log("dive", run.seconds);
    const search = new LocalSearch(run, seating, relaxed.prices, relaxation);
    for (const share of [0.2, 0.8]) if (!isDone()) yield* search.cycle(share * work, isDone);
    for (
      let cycle = 0, stalls = 0;
      cycle < this.effort * EXTRA_EFFORT && stalls < MOST_STALLS && !isAcceptable();
      cycle++
    ) {
      const gapBefore = run.gap;
      yield* search.cycle(work, isDone);
      stalls = run.gap > STALL * gapBefore ? stalls + 1 : 0;
    }
  }

  /** Runs the relaxation until its energy and its bound agree to within `tolerance`. */
  private *relax(relaxation: Relaxation, tolerance: number): Task<RelaxedSolution> {
    const { run } = this;
    let best = { boundJ: -Infinity, prices: relaxation.prices };
    for (let round = 0; ; round++) {
      relaxation.runRound();
      const { prices, pricing, energyJ, violationJ } = relaxation;
      const boundJ = energyLowerBoundJ(prices, pricing);
      if (boundJ > best.boundJ) best = { boundJ, prices: prices.copy() };
      this.relaxed = { prices: best.prices, etaByLink: relaxation.etaByLink() };
      run.raiseBound(boundJ);
      run.report("relaxation");
      if (process.env.V === "2")
        console.log(
          round,
          run.seconds,
          boundJ,
          energyJ,
          violationJ,
          relaxation.links.length,
          relaxation.weightJ / relaxation.typicalJ,
        );
      if (run.schedule === undefined && round % 4 === 3) {
        this.isProvedInfeasible = shareUpperBound(prices, priceLinks(prices, 0)) < 1;
      }
      const hasConverged =
        Math.abs(energyJ - best.boundJ) <= 5 * tolerance * energyJ &&
        violationJ <= 5 * tolerance * energyJ &&
        Math.abs(energyJ + violationJ - best.boundJ) <= 5 * tolerance * energyJ;
      const isOver = this.isProvedInfeasible || run.gap <= this.targetGap || run.hasUsed(0.4);
      if (hasConverged || isOver || round === MOST_ROUNDS) break;
      yield;
    }
    if (process.env.V) console.log("lp", run.seconds, run.convergence.length);
    return this.relaxed;
  }
}

/** Small problems lose the most to rounding, so they get more work for their size than large ones. */
function usualWork({ nodes, stations, slots }: Network): number {
  const shipSlots = (nodes - stations) * slots;
  return Math.max(Math.min(1e5 * shipSlots, K("WORK", 40) * 1e6), K("WORK", 40) * 140 * shipSlots);
}
