import { linkNumbers } from "../../model/schedule";
import { seeksPlainEnergy } from "../../model/traffic";
import { scheduleOf, type Formulation } from "../formulation/formulation";
import { OPTIMAL_GAP, type SearchRun } from "../joint/search-run";
import type { Task } from "../shared/task";
import { largestEntry, toMatrix, withoutTinyEntries, withRow, type Matrix } from "./matrix";
import { MessageMilp, modelSizeOf } from "./message-milp";
import { highsOptions, runHighs, SCALED_COST, TRUSTED_RANGE, type HighsJob, type HighsNews } from "./run-highs";

/** A flow under this share of its most is the solver's noise. */
const NOISE = 1e-9;
/** Up to this `modelSizeOf`, a limited search takes seconds, and `joint` hands over to it. */
const SMALL_MODEL = 6000;
/** A limited search has these, divided by the model's size. A limit in seconds would make its result depend on the machine. */
const BUDGET = { nodes: 5e5, idleRounds: 8e4 };
/** Up to this size the budget grows no further, and a second run to break ties costs next to nothing. */
const TINY_MODEL = 1000;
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
  await paths.solve(() => highs.seekValue("limited"));
  if (size <= TINY_MODEL) await highs.breakTies("limited");
}

type Effort = "limited" | "complete";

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
  async seekValue(effort: Effort): Promise<void> {
    const { run, paths, matrix, isTrusted } = this;
    if (effort === "complete" && modelSizeOf(paths.formulation) <= SMALL_MODEL) {
      // The better start shortens the proof, and is what a time limit leaves the user with.
      await this.seekValue("limited");
      if (run.gap <= Math.max(this.targetGap, OPTIMAL_GAP) || paths.isProvedInfeasible || run.mustStop()) return;
    }
    const phase = "branch and cut";
    const unit =
      (Math.abs(run.schedule ? run.cost : run.lowerBound) || largestEntry(matrix.colCost) || 1) / SCALED_COST;
    let [links, provedCost, foundNone] = [undefined as number[] | undefined, -Infinity, false];
    const scaled = { ...matrix, colCost: matrix.colCost.map((cost) => cost / unit) };
    await this.solve({ matrix: scaled, ...this.limitsOf(effort) }, (news) => {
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
  async breakTies(effort: Effort): Promise<void> {
    const { run, milp, matrix, columnUnits } = this;
    if (!run.schedule || run.energyJ === 0 || seeksPlainEnergy(run.problem) || run.mustStop()) return;
    const { links, slotSeconds } = run.problem;
    const costUnit =
      Math.abs(run.cost) || matrix.colCost.reduce((least, cost) => Math.min(least, Math.abs(cost) || 1), 1);
    const shares = matrix.colCost.map((cost) => cost / costUnit);
    // A row with such entries would hold the value no better than HiGHS's noise does.
    if (largestEntry(shares) > 1 / NOISE) return;
    const colCost = columnUnits.map((eta, flow) => {
      const energyJ = flow < milp.flowCount ? links.powerW[milp.loadOf(flow, eta).link] * eta * slotSeconds : 0;
      return (SCALED_COST * energyJ) / run.energyJ;
    });
    const held = withoutTinyEntries(withRow(matrix, shares, run.cost / costUnit));
    await this.solve({ matrix: { ...held, colCost }, options: this.limitsOf(effort).options }, ({ solution }) => {
      if (solution) this.offer(solution, "energy");
      run.report("energy");
    });
  }

  private limitsOf(effort: Effort): Pick<HighsJob, "options" | "idleRounds"> {
    const options = { ...highsOptions(this.run.options, this.targetGap), ...PLAIN_BRANCHING };
    if (effort === "complete") return { options };
    const size = Math.max(TINY_MODEL, modelSizeOf(this.paths.formulation));
    const [nodes, idleRounds] = [BUDGET.nodes, BUDGET.idleRounds].map((budget) => Math.ceil(budget / size));
    return { options: { ...options, mip_max_nodes: nodes }, idleRounds };
  }

  private solve(job: HighsJob, onNews: (news: HighsNews) => void): Promise<void> {
    const { run } = this;
    return run.attempt("HiGHS", () => runHighs({ ...job, start: this.seatsOfRun() }, onNews, () => run.mustStop()));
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
