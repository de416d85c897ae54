import type { Problem } from "../../model/problem";
import type { Failure } from "../../model/result";
import type { SolveOptions } from "../options";
import type { Outcome } from "../outcome";
import { SearchRun } from "../search-run";
import { describeShortfalls, listSome } from "../shortfalls";
import type { Task } from "../task";
import { paperMethod } from "../three-step/three-step";
import { diagnose, type Explanation } from "./diagnosis";
import { DEFAULT_TARGET_GAP, JointSearch } from "./search";
import { pricesForUsers, warmSchedule } from "./warm-start";

/** A gap this small is rounding error, and proves the schedule optimal. */
export const OPTIMAL_GAP = 1e-7;

/** Optimises the whole of (2a)-(2g), and proves a lower bound. docs/joint.md explains the stages. */
export function joint(problem: Problem, options: SolveOptions): Promise<Outcome> {
  return runJoint(new SearchRun(problem, options));
}

export async function runJoint(run: SearchRun): Promise<Outcome> {
  const { problem, options } = run;
  const warm = warmSchedule(problem, options.warmStart);
  // The paper's method always gets to finish, so that even a short time limit gives nothing worse.
  await run.drive(offerThreeStep(run), { heedTimeLimit: false });
  const search = new JointSearch(run);
  await run.drive(search.steps(warm));

  let explanation: Explanation | undefined;
  if (run.schedule === undefined) await run.drive(diagnose(problem, (better) => (explanation = better)));
  if (explanation) run.offer(explanation.diagnosis.schedule);
  run.report("done");

  const { schedule, convergence, lowerBoundJ, gap } = run;
  const stoppedBy = gap <= (options.targetGap ?? DEFAULT_TARGET_GAP) ? "gap" : (run.interruption ?? "effort");
  if (schedule) {
    const prices = search.relaxed && pricesForUsers(search.relaxed);
    return {
      status: gap <= OPTIMAL_GAP ? "optimal" : "feasible",
      schedule,
      lowerBoundJ,
      stoppedBy,
      prices,
      convergence,
    };
  }
  const isProved = search.isProvedInfeasible || (explanation?.diagnosis.shareUpperBound ?? 1) < 1;
  const failure = describeFailure(isProved, run.interruption, explanation);
  if (isProved) return { status: "infeasible", schedule: [], failure, stoppedBy: run.interruption, convergence };
  return { status: "not-found", schedule: [], failure, lowerBoundJ, stoppedBy, convergence };
}

function* offerThreeStep(run: SearchRun): Task {
  const { schedule, failure } = yield* paperMethod(run.problem, 3, {}, (step2) => run.offer(step2.schedule));
  if (failure === undefined) run.offer(schedule);
  run.report("three-step");
}

export function describeFailure(
  isProved: boolean,
  interruption: SearchRun["interruption"],
  explanation?: Explanation,
): Failure {
  const cutShort = { "time-limit": " before the time limit", abort: " before the search was stopped", none: "" };
  const sentences = [
    isProved
      ? "The demand cannot be met: this is proved."
      : `No schedule was found${cutShort[interruption ?? "none"]}, though one may exist.`,
  ];
  if (explanation === undefined) return { message: sentences[0], shortfalls: [] };

  const { diagnosis, shortfalls } = explanation;
  const { servedShare, shareUpperBound, bindingShips, bindingSlots, bindingRadios } = diagnosis;
  const percent = (share: number, round: (value: number) => number): string => `${round(share * 1000) / 10}%`;
  const atMost = shareUpperBound < 1 ? `, and no more than ${percent(shareUpperBound, Math.ceil)}` : "";
  sentences.push(`Every ship can get ${percent(servedShare, Math.floor)} of its demand${atMost}.`);
  if (bindingShips.length > 0) sentences.push(`Ships whose demand binds: ${listSome(bindingShips)}.`);
  if (bindingSlots.length > 0) sentences.push(`Slots short of subcarriers: ${listSome(bindingSlots)}.`);
  if (bindingRadios.length > 0) sentences.push(`Radios that bind: ${listSome(bindingRadios.map(({ ship }) => ship))}.`);
  sentences.push(`In the best schedule found, ${describeShortfalls(shortfalls)}.`);
  return { message: sentences.join(" "), shortfalls, diagnosis };
}
