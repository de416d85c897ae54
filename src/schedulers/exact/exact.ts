import { InputError } from "../../model/errors";
import type { Problem } from "../../model/problem";
import { conclude, searchJointly } from "../joint/joint";
import type { SolveOptions } from "../options";
import type { Outcome } from "../outcome";
import { OPTIMAL_GAP, SearchRun } from "../search-run";
import { branchAndCut } from "./branch-and-cut";

/** HiGHS runs in WebAssembly, whose memory ends at 2 GB. */
const LIMITS = { links: 200_000, shipSlots: 200_000 };
/** A proof can take for ever, so `exact` stops by itself. */
const DEFAULT_TIME_LIMIT_SECONDS = 300;

/** The MILP in HiGHS, started from `joint`'s schedule. The status is `optimal` only if that was proved. */
export async function exact(problem: Problem, options: SolveOptions): Promise<Outcome> {
  refuseIfTooLarge(problem);
  const { targetGap = 0, timeLimitSeconds = DEFAULT_TIME_LIMIT_SECONDS } = options;
  const run = new SearchRun(problem, { ...options, timeLimitSeconds });
  const findings = await searchJointly(run);
  const stopGap = Math.max(targetGap, OPTIMAL_GAP);
  if (!findings.isProvedInfeasible && run.gap > stopGap && !run.mustStop()) {
    const shouldStop = (): boolean => run.gap <= targetGap || run.mustStop();
    findings.isProvedInfeasible = await branchAndCut(run, { targetGap, prices: findings.relaxed?.prices, shouldStop });
  }
  return conclude(run, findings, stopGap);
}

export function refuseIfTooLarge({ links, ships, slots }: Problem): void {
  const format = (count: number): string => count.toLocaleString("en-US");
  if (links.count <= LIMITS.links && ships.length * slots <= LIMITS.shipSlots) return;
  throw new InputError(
    `${format(links.count)} links and ${format(ships.length * slots)} ships × slots are too many: it holds ` +
      `${format(LIMITS.links)} and ${format(LIMITS.shipSlots)}. Use "joint", which also proves a gap, ` +
      `or export the model for another solver.`,
    "exact",
  );
}
