// `joint` for a problem with messages, limits or another objective. docs/joint.md explains the method.
import type { Highs } from "highs";
import { withNotes } from "../../model/notes";
import type { Problem } from "../../model/problem";
import { seededRandom } from "../../model/random";
import type { LimitPrice, Prices } from "../../model/result";
import type { Schedule, ScheduleInput } from "../../model/schedule";
import { gapBetween, seeksPlainEnergy } from "../../model/traffic";
import { solveWithHandOver } from "../exact/message-branch-and-cut";
import { formulate, leastCostOf, scheduleOf, type Formulation } from "../formulation/formulation";
import { OPTIMAL_GAP, SearchRun } from "../joint/search-run";
import type { SolveOptions } from "../shared/options";
import type { Outcome } from "../shared/outcome";
import { outcomeOfRows } from "../shared/plain-scheduler";
import { runToEnd, type Task } from "../shared/task";
import { describeFailure, forLargestShare, provesInfeasible } from "./diagnosis";
import { deliveredBy, loadsOf, type Flow } from "./ledger";
import { loadHighs } from "./linear-program";
import { limitPrices, noMarginals, pricesForUsers } from "./marginals";
import { PathSearch, type SearchListener } from "./search";
import { flowsOf, kernelStart, warmRows, type KernelStart } from "./starts";

const DEFAULT_TARGET_GAP = 0.001;
/** The relaxation is solved to this share of the target gap, within these limits. */
const RELAXATION_TOLERANCE = { share: 0.55, least: 1e-3, most: 0.02 };
/** Under a time limit, the first relaxation gets this share of it. */
const RELAXATION_TIME_SHARE = 0.6;
/** A search that is stopped later than this, before its first schedule, takes a moment more to make one. */
const WORTH_FINISHING_SECONDS = 1;
const QUICK_DIVE = { pace: 0.35, iterations: 100, fillsRoom: false };
const SLOW_DIVE = { pace: 0.06, iterations: 100, fillsRoom: true };
/** Past this gap, a long local search is worth its time. */
const LARGE_GAP = 0.01;
/** Where the quick dive ends within this many target gaps, a few moves cost far less than a second dive. */
const NEAR_MISS = 1.5;
const MOVES = { nearMiss: 30, nearBound: 200, farFromBound: 800, energy: 50 };
/** A round of local search must close this share of the gap. */
const LEAST_PROGRESS = 0.01;

/** Optimises a problem that has any of `extensionsOf`, and proves a bound. */
export async function jointOverPaths(problem: Problem, options: SolveOptions): Promise<Outcome> {
  const [run, targetGap] = [new SearchRun(problem, options), options.targetGap ?? DEFAULT_TARGET_GAP];
  const solver = new PathSolver(run, targetGap);
  await solveWithHandOver(run, solver, targetGap);
  return solver.conclude();
}

/** One solve. The run holds its best schedule and bound, and this holds what else was learnt. */
export class PathSolver {
  readonly formulation: Formulation;
  isProvedInfeasible = false;
  private highs!: Highs;
  private kernel?: KernelStart & { readonly isEnough: boolean };
  private main?: PathSearch;
  private shares?: PathSearch;
  /** Present where they are better than those of the relaxation. */
  private seatedLimitPrices?: LimitPrice[];
  private readonly searches: PathSearch[] = [];

  constructor(
    private readonly run: SearchRun,
    private readonly targetGap: number,
  ) {
    this.formulation = formulate(run.problem);
  }

  /** Seeks the best value. `whenStuck` may take over where the gap is still open, before ties are broken by energy. */
  async solve(whenStuck?: () => Promise<void>): Promise<void> {
    const { run } = this;
    const warm = warmRows(run);
    run.raiseBound(leastCostOf(this.formulation));
    run.offer([], "start");
    if (warm) run.offer(outcomeOfRows(run.problem, warm, "warmStart").schedule, "warm start");
    await run.attempt("the kernel", () => this.startFromKernel());
    try {
      await run.attempt("the search", async () => {
        this.highs = await loadHighs();
        await run.drive(this.seekValue(warm));
        const { main } = this;
        if (run.interruption && run.seconds > WORTH_FINISHING_SECONDS && main && !main.best && !this.kernel)
          runToEnd(main.hurry());
      });
      if (!run.schedule) await run.attempt("the diagnosis", () => run.drive(this.explain()));
      if (run.gap > this.targetGap && !this.isProvedInfeasible && !run.mustStop()) await whenStuck?.();
      if (run.schedule) await run.attempt("the pricing of limits", () => run.drive(this.priceLimits(run.schedule!)));
      if (run.schedule && !seeksPlainEnergy(run.problem))
        await run.attempt("the search for less energy", () => run.drive(this.breakTies(run.schedule!)));
    } finally {
      for (const search of this.searches) search.dispose();
    }
  }

  /** The best flows on these links, which must fit together, go to the run. */
  *offerLinks(links: readonly number[], phase: string): Task {
    if (this.main) yield* this.main.adoptLinks(links, phase);
  }

  conclude(): Outcome {
    const { run, formulation, isProvedInfeasible } = this;
    const { schedule, convergence, bound, gap, interruption } = run;
    if (run.failure !== undefined && !schedule && !isProvedInfeasible) throw run.failure;
    run.finish();
    const stoppedBy = gap <= this.targetGap ? "gap" : (interruption ?? (run.wasHurried ? "time-limit" : "effort"));
    const record = withNotes({ convergence }, run.notes);
    if (schedule) {
      const { prices } = this;
      return { status: gap <= OPTIMAL_GAP ? "optimal" : "feasible", schedule, bound, stoppedBy, prices, ...record };
    }
    const cutShort = { "time-limit": " before the time limit", abort: " before the search was stopped", none: "" };
    const verdict = isProvedInfeasible
      ? "No schedule can meet all that is asked: this is proved."
      : `No schedule was found${cutShort[interruption ?? "none"]}, though one may exist.`;
    const failure = describeFailure(formulation, verdict, this.shares);
    if (isProvedInfeasible) return { status: "infeasible", schedule: [], failure, stoppedBy: interruption, ...record };
    return { status: "not-found", schedule: [], failure, bound, stoppedBy, ...record };
  }

  private get prices(): Prices | undefined {
    const { formulation, kernel, main, seatedLimitPrices: limits, run } = this;
    if (kernel?.isEnough) return { ...kernel.prices!, limits: limitPrices(noMarginals(formulation).accounts) };
    const leastCost = leastCostOf(formulation);
    if (run.cost <= leastCost + OPTIMAL_GAP * Math.abs(leastCost))
      return pricesForUsers(formulation, noMarginals(formulation));
    return main?.marginals && { ...pricesForUsers(formulation, main.marginals), ...(limits && { limits }) };
  }

  private get tolerance(): number {
    const { share, least, most } = RELAXATION_TOLERANCE;
    return Math.min(most, Math.max(least, share * this.targetGap));
  }

  /** The kernel's schedule is enough if its bound holds here and it keeps every limit, since then no limit binds. */
  private async startFromKernel(): Promise<void> {
    const { run } = this;
    const start = await kernelStart(run, this.formulation);
    if (!start) return;
    const { schedule, failure } = outcomeOfRows(run.problem, start.rows, "the kernel");
    run.raiseBound(start.bound ?? 0);
    run.offer(schedule, "kernel");
    this.kernel = { ...start, isEnough: !failure && start.prices !== undefined };
  }

  /** The search goes the same way with a warm start as without, so that one can only help. */
  private *seekValue(warm?: ScheduleInput): Task {
    const { run, formulation, tolerance } = this;
    const isDone = (): boolean => run.gap <= this.targetGap;
    const main: PathSearch = (this.main = this.newSearch(formulation, {
      onSolution: (flows, phase) => this.offer(flows, phase),
      onBound(bound) {
        // A bound past the worst possible cost shows that there is no schedule, which the diagnosis will say.
        if (bound < Infinity && (formulation.goal.deliversAll || bound <= 0)) run.raiseBound(bound);
        run.report("relaxation");
      },
      isDone,
      isLate: () => !main.best && run.hasUsed(RELAXATION_TIME_SHARE),
    }));
    if (this.kernel?.isEnough) return;
    if (this.kernel) yield* main.adopt(flowsOf(formulation, this.kernel.rows), "kernel");
    const firstTolerance = Math.max(tolerance, RELAXATION_TOLERANCE.share * LARGE_GAP);
    yield* main.relax(firstTolerance);
    if (main.relaxationFallsShort && !run.schedule) {
      yield* this.boundShares();
      if (this.isProvedInfeasible) return;
    }
    yield* main.raisePenalty(firstTolerance);
    if (!isDone()) yield* main.dive(QUICK_DIVE);
    // With groups, the local search changes the program's objective, so it waits until the bound is final.
    if (run.gap <= NEAR_MISS * this.targetGap && !formulation.goal.groups) yield* main.improve(MOVES.nearMiss, 0);
    if (!isDone()) yield* main.relax(tolerance);
    if (!isDone()) yield* main.dive(SLOW_DIVE);
    yield* this.improve(main);
    if (!warm || isDone()) return;
    const before = main.best;
    yield* main.adopt(flowsOf(formulation, warm), "warm start");
    if (main.best !== before) yield* this.improve(main);
  }

  private *improve(search: PathSearch): Task {
    const gap = Math.min(1, Math.abs(1 - search.bound / search.goalCost));
    yield* search.improve(gap > LARGE_GAP ? MOVES.farFromBound : MOVES.nearBound, LEAST_PROGRESS * gap);
  }

  /** Bounds the share of every message that can be delivered at once, which may prove the problem infeasible. */
  private *boundShares(): Task {
    if (this.shares) return;
    const { formulation, run } = this;
    const shares: PathSearch = (this.shares = this.newSearch(forLargestShare(formulation), {
      onSolution: (flows) => this.offer(flows, "diagnosis"),
      onBound: () => {
        this.isProvedInfeasible ||= provesInfeasible(formulation, shares);
        run.report("diagnosis");
      },
      isDone: () => shares.bound > 0 || shares.goalCost <= Math.max(-1, shares.bound * (1 - LARGE_GAP)),
    }));
    yield* shares.relax(RELAXATION_TOLERANCE.least);
    yield* shares.raisePenalty(RELAXATION_TOLERANCE.least);
  }

  /** Seeking the largest share can find a schedule where seeking the best value did not. */
  private *explain(): Task {
    yield* this.boundShares();
    const { shares, main, run } = this;
    if (shares!.bound > 0) return;
    yield* shares!.dive(QUICK_DIVE);
    yield* shares!.improve(this.isProvedInfeasible ? MOVES.nearBound : MOVES.farFromBound, 1e-3);
    if (!run.schedule || !main) return;
    yield* main.adopt(shares!.best!.flows, "diagnosis");
    yield* this.improve(main);
  }

  /**
   * On a small problem, whole seats can keep the schedule far from the relaxation. That would then price limits which
   * have room to spare, and miss some that bind. So they are priced again, with the schedule's seats held.
   */
  private *priceLimits(schedule: Schedule): Task {
    const { formulation, main, run } = this;
    if (!main?.isSmall || !main.marginals || limitPrices(main.marginals.accounts).length === 0) return;
    if (gapBetween(run.cost, main.bound) <= OPTIMAL_GAP) return;
    this.seatedLimitPrices = limitPrices((yield* main.marginalsAt(flowsOf(formulation, schedule))).accounts);
  }

  /** Where every bit arrives, any schedule that delivers them all has the same value, so the least energy is sought afresh. */
  private *breakTies(schedule: Schedule): Task {
    const { formulation, main, run } = this;
    // Where every link has a cost, other seats will hardly give the same value.
    const isEveryLinkPaid = formulation.goal.linkCost?.every((cost) => cost > 0);
    // Nor will other flows, if that cost is the weighted energy. After the kernel, a look would cost many times its solve.
    if (!main || (isEveryLinkPaid && (this.kernel?.isEnough || !(main.isSmall || run.problem.linkCost)))) return;
    if (main.goalCost > run.cost + OPTIMAL_GAP * Math.abs(run.cost))
      yield* main.adopt(flowsOf(formulation, schedule), "energy");
    const deliveredBits = deliveredBy(formulation, main.best!.flows);
    const isAllDelivered = formulation.commodities.every(({ bits }, k) => deliveredBits[k] >= (1 - 1e-8) * bits);
    const moves = isEveryLinkPaid ? 0 : MOVES.energy;
    if (formulation.goal.deliversAll || !isAllDelivered) return yield* main.saveEnergy(moves);

    const { powerW } = run.problem.links;
    const goal = { deliversAll: true, linkCost: powerW.map((watts) => watts * run.problem.slotSeconds) };
    const thrifty: PathSearch = this.newSearch(
      { ...formulation, goal },
      {
        onSolution: (flows) => this.offer(flows, "energy"),
        onBound: () => run.report("energy"),
        isDone: () => run.energyJ * (1 - Math.max(this.targetGap, 1e-3)) <= thrifty.bound,
      },
    );
    yield* thrifty.relax(this.tolerance);
    yield* thrifty.dive(QUICK_DIVE);
    if (thrifty.best!.fallsShort) yield* thrifty.adopt(main.best!.flows, "energy");
    yield* thrifty.improve(MOVES.energy, 1e-3);
  }

  private newSearch(formulation: Formulation, listener: SearchListener): PathSearch {
    const random = seededRandom(this.run.options.seed ?? 1, "paths", this.searches.length);
    this.searches.push(new PathSearch(this.highs, formulation, random, listener));
    return this.searches.at(-1)!;
  }

  private offer(flows: readonly Flow[], phase: string): void {
    this.run.offer(scheduleOf(this.formulation, loadsOf(flows)), phase);
  }
}
