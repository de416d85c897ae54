import { withNotes } from "../../model/notes";
import type { Problem } from "../../model/problem";
import type { SolveOptions } from "../shared/options";
import type { Outcome } from "../shared/outcome";
import { diagnose, type Explanation } from "./diagnosis/diagnosis";
import { describeFailure } from "./diagnosis/failure";
import { PaperFallback } from "./paper-fallback";
import { DEFAULT_TARGET_GAP, JointSearch } from "./search";
import { OPTIMAL_GAP, SearchRun } from "./search-run";
import type { RelaxedSolution } from "./stages/relaxation";
import { pricesForUsers, warmSchedule } from "./warm-start";

/** What a search learnt besides its schedule and bound, which are in the run. */
export interface Findings {
  relaxed?: RelaxedSolution;
  explanation?: Explanation;
  isProvedInfeasible: boolean;
}

/** Optimises the whole of (2a)-(2g), and proves a lower bound. docs/joint.md explains the stages. */
export async function joint(problem: Problem, options: SolveOptions): Promise<Outcome> {
  const run = new SearchRun(problem, options);
  return conclude(run, await searchJointly(run), options.targetGap ?? DEFAULT_TARGET_GAP);
}

export async function searchJointly(run: SearchRun): Promise<Findings> {
  const warm = warmSchedule(run.problem, run.options.warmStart);
  await run.attempt("the warm start", async () => warm && run.offer(warm, "warm start"));
  const [paper, search] = [new PaperFallback(run), new JointSearch(run)];
  await run.attempt("three-step", () => paper.beforeSearch());
  run.shareRemainingTime();
  await run.attempt("the search", () => run.drive(search.steps(warm)));
  await run.attempt("three-step", () => paper.afterSearch());

  const findings: Findings = { relaxed: search.relaxed, isProvedInfeasible: search.isProvedInfeasible };
  if (run.schedule === undefined) await run.attempt("the diagnosis", () => explainFailure(run, findings));
  return findings;
}

async function explainFailure(run: SearchRun, findings: Findings): Promise<void> {
  await run.drive(
    diagnose(run.problem, run.options.seed, (better) => {
      findings.explanation = better;
      findings.isProvedInfeasible ||= better.diagnosis.shareUpperBound < 1;
    }),
  );
  if (findings.explanation === undefined) return;
  // Seeking the largest share can find a schedule where seeking the least energy did not.
  run.offer(findings.explanation.diagnosis.schedule, "diagnosis");
  if (run.schedule) await run.drive(new JointSearch(run).steps(run.schedule));
}

/** The bound goes out as it is. `solve` tells rounding from a fault. */
export function conclude(run: SearchRun, findings: Findings, targetGap: number): Outcome {
  const { schedule, convergence, lowerBoundJ, gap, interruption } = run;
  if (run.failure !== undefined && !schedule && !findings.isProvedInfeasible && !findings.explanation)
    throw run.failure;
  run.finish();
  const stoppedBy = gap <= targetGap ? "gap" : (interruption ?? (run.wasHurried ? "time-limit" : "effort"));
  const record = withNotes({ convergence }, run.notes);
  if (schedule) {
    const prices = findings.relaxed && pricesForUsers(findings.relaxed);
    return { status: gap <= OPTIMAL_GAP ? "optimal" : "feasible", schedule, lowerBoundJ, stoppedBy, prices, ...record };
  }
  const failure = describeFailure(run.problem, findings.isProvedInfeasible, interruption, findings.explanation);
  if (findings.isProvedInfeasible)
    return { status: "infeasible", schedule: [], failure, stoppedBy: interruption, ...record };
  return { status: "not-found", schedule: [], failure, lowerBoundJ, stoppedBy, ...record };
}
