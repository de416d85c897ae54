import { power } from "../../model/math";
import { seededRandom } from "../../model/random";
import type { EtaByLink, ScheduleInput } from "../../model/schedule";
import type { Task } from "../shared/task";
import { Kernel } from "./bridge/kernel";
import { Incumbent } from "./incumbent";
import { Network } from "./network/network";
import { OPTIMAL_GAP, type SearchRun } from "./search-run";
import { branchAndBound } from "./stages/branching";
import { enumerate } from "./stages/enumeration";
import { LocalSearch, type Moves } from "./stages/local-search";
import { Relaxation, type RelaxedSolution } from "./stages/relaxation";
import { hasSmallDemands, hasTooFewSeats, raiseSeatBound } from "./stages/small-demands";
import { adoptRelaxation } from "./warm-start";

export const DEFAULT_TARGET_GAP = 0.0002;
/** Above this gap, or above a target that the user gave, the search spends extra effort. */
export const ACCEPTABLE_GAP = 0.01;
/** The search relaxes and dives twice. A relaxation ends once its energy and its bound agree to within `tolerance`. */
const PASSES = {
  early: { tolerance: 2e-3, mostRounds: 24, dive: { rounds: 6, iterations: 50, spareShare: 0.03 } },
  full: { tolerance: 1e-4, mostRounds: 120, dive: { rounds: 20, iterations: 100, spareShare: 0.002 } },
};
/** If the early gap is within `reach` times the acceptable one, a finer dive gets there far sooner than the full pass. */
const SECOND_DIVE = { rounds: 12, iterations: 75, spareShare: 0.012, reach: 2 };
type Pass = (typeof PASSES)["early"];
/** As multiples of the tolerance: the rise of a steady bound in a round, and the error that then suffices. */
const STEADY = { gain: 0.05, tolerance: 10 };
/** Until this round, η is too far from converged to show which odd sets it breaks. */
const FIRST_CUT_ROUND = 6;
const ROUNDS_BETWEEN_INFEASIBILITY_TESTS = 8;
/**
 * Work for annealing is in shares of `usualWork`. Brief cycles double theirs, and run while the gap is within `reach`
 * times their aim. After a dive, a few swaps mend only a near miss. The main cycle's work grows with the gap's square.
 */
const FIRST_BRIEF_WORK = 0.03;
const BRIEF_CYCLES = {
  swaps: { most: 2, reach: 1.15 },
  rerouting: { most: 4, reach: 3 },
  warmStart: { most: 2, reach: Infinity },
};
const MAIN_CYCLE = { least: 0.5, most: 5, usualGap: 0.0018 };
const EXTRA_CYCLES = { most: 10, wideWork: 3 };
/** Extra effort ends early after this many cycles in a row that each leave this share of the gap. */
const STALL = { cycles: 2, gapLeft: 0.98 };
const SMALLEST = { links: 250, effort: 0.1 };
/** Under a time limit, each stage ends once this share of it is used, so that the later ones get a turn. */
const TIME_SHARE = { relaxation: 0.5, dive: 0.7 };

/** The stages of `joint` for one problem. Finds go to the run. */
export class JointSearch {
  private readonly searches: Search[] = [];

  /** `effort` scales the work that the local search may spend. */
  constructor(
    private readonly run: SearchRun,
    private readonly effort = 1,
  ) {}

  get isProvedInfeasible(): boolean {
    return this.searches.some((search) => search.isProvedInfeasible);
  }

  /** Absent until the relaxation has had a round. */
  get relaxed(): RelaxedSolution | undefined {
    return this.searches.at(-1)?.relaxed ?? this.searches[0]?.relaxed;
  }

  /** If a warm start cannot be made good enough quickly, the search runs just as it would have without it. */
  *steps(warmSchedule?: ScheduleInput): Task {
    const network = new Network(this.run.problem);
    if (network.lacksNothing) this.run.offer([], "start");
    if (warmSchedule && (yield* this.newSearch(network).fromWarmStart(warmSchedule))) return;
    const search = this.newSearch(network);
    yield* search.fromNothing();
    yield* search.enumerate();
  }

  private newSearch(network: Network): Search {
    const search = new Search(this.run, network, this.effort);
    this.searches.push(search);
    return search;
  }
}

/** One way through the stages, with a kernel and an incumbent of its own. */
class Search {
  isProvedInfeasible = false;
  private readonly kernel: Kernel;
  private readonly best: Incumbent;
  /** The relaxation's own bound. */
  private boundJ = -Infinity;
  private relaxedEta: EtaByLink = new Map();
  private moves: Moves = "swaps";
  private hasSeatBound = false;
  private readonly acceptableGap: number;
  private readonly work: number;

  constructor(
    private readonly run: SearchRun,
    network: Network,
    private readonly effort: number,
  ) {
    const { targetGap, seed = 1 } = run.options;
    this.best = new Incumbent(run, network, targetGap ?? DEFAULT_TARGET_GAP);
    this.acceptableGap = targetGap ?? ACCEPTABLE_GAP;
    this.work = effort * usualWork(network);
    this.kernel = new Kernel(network);
    this.kernel.api.seedRandom(seededRandom(seed, "annealing").index(2 ** 32));
    const { unreachable, lowerBoundJ } = this.kernel.startPrices();
    this.best.raiseBound(lowerBoundJ);
    this.isProvedInfeasible = run.schedule === undefined && (unreachable.length > 0 || hasTooFewSeats(network));
  }

  get relaxed(): RelaxedSolution | undefined {
    const { kernel, boundJ, relaxedEta } = this;
    if (boundJ === -Infinity) return undefined;
    return { lowerBoundJ: boundJ, prices: kernel.readPrices("guide"), etaByLink: relaxedEta };
  }

  /** Repairs the schedule and anneals it briefly. It says whether that is enough. */
  *fromWarmStart(schedule: ScheduleInput): Task<boolean> {
    const { run, kernel, best } = this;
    if (this.isProvedInfeasible) return true;
    yield;
    const warmEta = adoptRelaxation(kernel, run.options.warmStart);
    const relaxation = new Relaxation(kernel, 1, warmEta);
    if (!(yield* this.relax(relaxation, PASSES.early))) return true;
    relaxation.diveTo(kernel.network.etaByLinkOf(schedule).keys());
    // A replan need only be acceptable.
    const enoughGap = warmEta ? this.acceptableGap : best.targetGap;
    yield* this.annealBriefly(enoughGap, BRIEF_CYCLES.warmStart);
    return run.gap <= enoughGap;
  }

  /** Rounds early, then relaxes, rounds, anneals and branches. */
  *fromNothing(): Task {
    const { run, kernel, best, effort, acceptableGap } = this;
    if (this.isProvedInfeasible) return;
    yield;
    const relaxation = new Relaxation(kernel, 1);
    if (!(yield* this.relax(relaxation, PASSES.early))) return;
    const isLate = (): boolean => run.hasUsed(TIME_SHARE.dive);
    yield* relaxation.dive(PASSES.early.dive, isLate);
    yield* this.annealBriefly(acceptableGap);
    if (!best.isWithin(acceptableGap) && best.gap < SECOND_DIVE.reach * acceptableGap && this.moves === "swaps") {
      relaxation.leaveDive();
      yield* relaxation.dive(SECOND_DIVE, isLate);
      yield* this.annealBriefly(acceptableGap);
    }
    if (best.isDone) return;

    relaxation.leaveDive();
    if (!(yield* this.relax(relaxation, PASSES.full))) return;
    yield* relaxation.dive(PASSES.full.dive, isLate);
    yield* this.anneal();
    if (!best.isDone) yield* branchAndBound(best, kernel, relaxation, effort);
  }

  /** The smallest problems are quick to settle, so they are taken past the default target to their optimum. */
  *enumerate(): Task {
    const { run, kernel, best } = this;
    const isSmallest = run.options.targetGap === undefined && kernel.network.links.count <= SMALLEST.links;
    if (this.isProvedInfeasible || run.gap <= (isSmallest ? OPTIMAL_GAP : best.targetGap)) return;
    this.isProvedInfeasible = yield* enumerate(best, kernel, best.isDone ? SMALLEST.effort : this.effort);
  }

  /** Completes the seating, and anneals it in short cycles if they may bring it within `gap`. */
  private *annealBriefly(gap: number, { most, reach } = BRIEF_CYCLES[this.moves]): Task {
    const { best, moves } = this;
    const search = new LocalSearch(best, this.kernel, gap);
    yield* search.complete(moves);
    if (!best.isWithin(gap)) yield* this.boundBySeats();
    for (let cycle = 0; cycle < most && !best.isWithin(gap); cycle++) {
      const seeksFirstSchedule = cycle === 0 && best.gap === Infinity;
      if (best.gap > reach * gap && !seeksFirstSchedule) return;
      yield* search.cycle(moves, FIRST_BRIEF_WORK * power(2, cycle) * this.work);
    }
  }

  /** Completes the dive's seating and anneals it once, and then again for as long as that is needed and helps. */
  private *anneal(): Task {
    const { best, effort, work, moves } = this;
    const search = new LocalSearch(best, this.kernel);
    yield* search.complete(moves);
    yield* this.boundBySeats();
    if (moves === "rerouting") yield* search.returnToBest();
    const { least, most, usualGap } = MAIN_CYCLE;
    yield* search.cycle(moves, work * Math.max(least, Math.min(power(best.gap / usualGap, 2), most)));
    for (let cycle = 0, stalls = 0; cycle < effort * EXTRA_CYCLES.most && stalls < STALL.cycles; cycle++) {
      if (best.isWithin(this.acceptableGap)) return;
      const gapBefore = best.gap;
      yield* this.boundBySeats();
      // A wide gap shows that the relaxation is a poor guide, so cycles get longer, and every other one reroutes.
      const isWide = gapBefore > ACCEPTABLE_GAP && gapBefore < Infinity;
      if (isWide) yield* search.returnToBest();
      const reroutes = isWide ? cycle % 2 === 0 : gapBefore === Infinity && cycle % 3 === 1;
      yield* search.cycle(reroutes ? "rerouting" : moves, (isWide ? EXTRA_CYCLES.wideWork : 1) * work);
      // A cycle that ends short does not show that there is nothing left to gain.
      if (isWide && search.isShort) continue;
      stalls = best.gap > STALL.gapLeft * gapBefore ? stalls + 1 : 0;
    }
  }

  /** Runs once, where demands are small. It needs a schedule, whose energy sizes its steps. */
  private *boundBySeats(): Task {
    if (this.hasSeatBound || this.moves !== "rerouting" || this.best.gap === Infinity || this.best.isDone) return;
    this.hasSeatBound = true;
    yield* raiseSeatBound(this.best, this.kernel);
  }

  /** Says whether there is anything left to search for. */
  private *relax(relaxation: Relaxation, pass: Pass): Task<boolean> {
    const { run, kernel, best } = this;
    const { api } = kernel;
    for (;;) {
      if (relaxation.rounds >= FIRST_CUT_ROUND) api.addBrokenOddSets();
      relaxation.runRound();
      const boundJ = api.energyLowerBoundJ();
      const gain = (boundJ - this.boundJ) / boundJ;
      if (boundJ > this.boundJ) {
        this.boundJ = boundJ;
        api.keepAsGuide(true);
      }
      best.raiseBound(boundJ);
      run.report("relaxation");
      // The prices of an infeasible problem soon prove it.
      if (run.schedule === undefined && relaxation.rounds % ROUNDS_BETWEEN_INFEASIBILITY_TESTS === 0)
        this.isProvedInfeasible = relaxation.provesInfeasible();
      const isDone = this.isProvedInfeasible || best.isDone;
      // The prices settle well before η does, and a bound that has stopped rising shows that.
      const isSteady = gain >= 0 && gain < STEADY.gain * pass.tolerance;
      const tolerance = (isSteady ? STEADY.tolerance : 1) * pass.tolerance;
      const isSolved = relaxation.errorAgainst(this.boundJ) <= tolerance || relaxation.rounds >= pass.mostRounds;
      if (isDone || isSolved || run.hasUsed(TIME_SHARE.relaxation)) {
        this.relaxedEta = kernel.readList(api.listWorkingSet());
        this.moves = hasSmallDemands(kernel.network, this.relaxedEta) ? "rerouting" : "swaps";
        return !isDone;
      }
      yield;
    }
  }
}

/** In vertices that the flow looks at. Small problems lose the most to rounding, so they get more for their size. */
function usualWork({ ships, slots }: Network): number {
  const shipSlots = ships * slots;
  return Math.max(Math.min(300 * power(shipSlots + 10, 2), 17.5e6), 3000 * shipSlots);
}
