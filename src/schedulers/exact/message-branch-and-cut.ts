import { linkNumbers } from "../../model/schedule";
import { seeksPlainEnergy } from "../../model/traffic";
import { scheduleOf, type Formulation } from "../formulation/formulation";
import { OPTIMAL_GAP, type SearchRun } from "../joint/search-run";
import type { Task } from "../shared/task";
import { largestEntry, toMatrix, withoutTinyEntries, withRow, type Matrix } from "./matrix";
import { MessageMilp, modelSizeOf } from "./message-milp";
import { highsOptions, runHighs, SCALED_COST, TRUSTED_RANGE, type HighsNews } from "./run-highs";

/** A flow under this share of its most is the solver's noise. */
const NOISE = 1e-9;
/** Up to this `modelSizeOf`, `joint` hands over to branch and cut. */
const SMALL_MODEL = 8000;
/** `joint` may take this many nodes, divided by the model's size. Seconds would make its result depend on the machine. */
const NODE_BUDGET = { value: 2e6, energy: 2e5 };
/**
 * The search over paths gives a good start, and these programs are quick to solve again. So plain branching gains far
 * more in a second than HiGHS's strong branching, restarts, heuristics and large pools of cuts.
 */
const PLAIN_BRANCHING = {
  mip_pscost_minreliable: 0,
  mip_allow_restart: false,
  mip_detect_symmetry: false,
  mip_heuristic_effort: 0,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_allow_cut_separation_at_nodes: false,
  mip_pool_soft_limit: 1,
  mip_pool_age_limit: 1,
  mip_lp_age_limit: 1,
};

/** What branch and cut needs of the search over paths that it takes over from. */
export interface PathFindings {
  readonly formulation: Formulation;
  isProvedInfeasible: boolean;
  solve(whenStuck?: () => Promise<void>): Promise<void>;
  offerLinks(links: readonly number[], phase: string): Task;
}

/** Runs the search over paths. On a small problem, where each seat matters, a limited branch and cut follows it. */
export async function solveWithHandOver(run: SearchRun, paths: PathFindings, targetGap: number): Promise<void> {
  const size = modelSizeOf(paths.formulation);
  if (size > SMALL_MODEL) return paths.solve();
  const highs = new MessageBranchAndCut(run, paths, targetGap);
  const nodesFor = (budget: number): number => Math.ceil(budget / Math.max(1, size));
  await paths.solve(() => highs.seekValue(nodesFor(NODE_BUDGET.value)));
  await highs.breakTies(nodesFor(NODE_BUDGET.energy));
}

/** Hands the MILP of a problem with messages to HiGHS. Its schedules and bounds go to the run. */
export class MessageBranchAndCut {
  /** Whether the model's numbers are near enough in size for HiGHS's proofs to hold. */
  readonly isTrusted: boolean;
  private readonly milp: MessageMilp;
  /** It minimises the run's cost. A column that cannot reach 1 counts in shares of its most. */
  private readonly matrix: Matrix;
  /** By column: the model's value for a value of 1 in the matrix. */
  private readonly columnUnits: Float64Array;

  constructor(
    private readonly run: SearchRun,
    private readonly paths: PathFindings,
    private readonly targetGap: number,
  ) {
    this.milp = new MessageMilp(paths.formulation);
    const matrix = toMatrix(this.milp);
    const units = (this.columnUnits = matrix.colUpper.map((upper) => Math.min(1, upper) || 1));
    this.matrix = withoutTinyEntries({
      ...matrix,
      colCost: matrix.colCost.map((cost, column) => cost * units[column]),
      colUpper: matrix.colUpper.map((upper, column) => upper / units[column]),
      values: matrix.values.map((value, at) => value * units[matrix.indices[at]]),
    });
    this.isTrusted = largestEntry(this.matrix.values) <= TRUSTED_RANGE;
  }

  /** Seeks the best value, from the run's schedule on. */
  async seekValue(mostNodes?: number): Promise<void> {
    const { run, paths, matrix, isTrusted } = this;
    const phase = "branch and cut";
    const unit =
      (Math.abs(run.schedule ? run.cost : run.lowerBound) || largestEntry(matrix.colCost) || 1) / SCALED_COST;
    let [links, provedCost, foundNone] = [undefined as number[] | undefined, -Infinity, false];
    await this.solve({ ...matrix, colCost: matrix.colCost.map((cost) => cost / unit) }, mostNodes, (news) => {
      if (news.solution) links = this.offer(news.solution, phase);
      if (isTrusted && Number.isFinite(news.bound)) provedCost = news.bound! * unit;
      // A bound that a verified schedule beats is HiGHS's rounding, and proves nothing.
      if (provedCost <= run.cost + OPTIMAL_GAP * Math.abs(run.cost)) run.raiseBound(provedCost);
      foundNone ||= Boolean(news.isInfeasible);
      run.report(phase);
    });
    paths.isProvedInfeasible ||= isTrusted && foundNone && !run.schedule;
    // The verifier may have refused flows that lean on HiGHS's tolerances. Paths on the same seats are free of those.
    if (links && run.gap > OPTIMAL_GAP)
      await run.attempt("the search", () => run.drive(paths.offerLinks(links!, phase)));
  }

  /** Seeks the least energy among the schedules whose value is as good as the run's. */
  async breakTies(mostNodes?: number): Promise<void> {
    const { run, milp, matrix, columnUnits } = this;
    if (!run.schedule || run.energyJ === 0 || seeksPlainEnergy(run.problem) || run.mustStop()) return;
    const { links, slotSeconds } = run.problem;
    const costUnit =
      Math.abs(run.cost) || matrix.colCost.reduce((least, cost) => Math.min(least, Math.abs(cost) || 1), 1);
    const shares = matrix.colCost.map((cost) => cost / costUnit);
    const colCost = columnUnits.map((eta, flow) => {
      const energyJ = flow < milp.flowCount ? links.powerW[milp.loadOf(flow, eta).link] * eta * slotSeconds : 0;
      return (SCALED_COST * energyJ) / run.energyJ;
    });
    const held = withoutTinyEntries(withRow(matrix, shares, run.cost / costUnit));
    await this.solve({ ...held, colCost }, mostNodes, ({ solution }) => {
      if (solution) this.offer(solution, "energy");
      run.report("energy");
    });
  }

  private solve(matrix: Matrix, mostNodes: number | undefined, onNews: (news: HighsNews) => void): Promise<void> {
    const { run } = this;
    const options = {
      ...highsOptions(run.options, this.targetGap),
      ...PLAIN_BRANCHING,
      ...(mostNodes && { mip_max_nodes: mostNodes }),
    };
    const job = { matrix, start: this.seatsOfRun(), options };
    return run.attempt("HiGHS", () => runHighs(job, onNews, () => run.mustStop()));
  }

  /** HiGHS works out the flows that go with them. */
  private seatsOfRun(): Float64Array | undefined {
    const { problem, schedule } = this.run;
    if (!schedule) return undefined;
    const start = new Float64Array(this.milp.columnCount);
    for (const link of linkNumbers(problem, schedule)) {
      const seat = this.milp.seatColumns.get(link);
      if (seat !== undefined) start[seat] = 1;
    }
    return start;
  }

  /** Gives the run the flows on a solution's seated links, and returns those links. */
  private offer(solution: Float64Array, phase: string): number[] {
    const { milp, columnUnits } = this;
    const seated = new Set([...milp.seatColumns].flatMap(([link, seat]) => (solution[seat] > 0.5 ? link : [])));
    const loads = [...solution.subarray(0, milp.flowCount)]
      .flatMap((value, flow) => (value > NOISE ? milp.loadOf(flow, value * columnUnits[flow]) : []))
      .filter(({ link }) => seated.has(link));
    this.run.offer(scheduleOf(milp.formulation, loads), phase);
    return [...seated];
  }
}
