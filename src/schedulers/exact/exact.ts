import { InputError } from "../../model/errors";
import type { Problem } from "../../model/problem";
import { formulate } from "../formulation/formulation";
import { conclude, searchJointly } from "../joint/joint";
import { directionsOf } from "../joint/network/layers";
import type { SolveOptions } from "../shared/options";
import type { Outcome } from "../shared/outcome";
import { OPTIMAL_GAP, SearchRun } from "../joint/search-run";
import { PathSolver } from "../paths/paths";
import { branchAndCut, noProofNote } from "./branch-and-cut";
import { MessageBranchAndCut } from "./message-branch-and-cut";
import { modelSizeOf } from "./message-milp";

/** HiGHS runs in WebAssembly, whose memory ends at 2 GB. */
const LIMITS = { links: 200_000, shipSlots: 200_000, modelSize: 300_000 };
/** A proof can take for ever, so `exact` stops by itself. */
const DEFAULT_TIME_LIMIT_SECONDS = 300;
const WIDE_RANGE =
  "a limit or a fair share is under a millionth of what one link adds to it, and HiGHS's tolerances void its proofs";

/** The MILP in HiGHS, started from `joint`'s schedule. The status is `optimal` only if that was proved. */
export async function exact(problem: Problem, options: SolveOptions): Promise<Outcome> {
  refuseIfTooLarge(problem);
  const { targetGap = 0, timeLimitSeconds = DEFAULT_TIME_LIMIT_SECONDS } = options;
  const run = new SearchRun(problem, { ...options, timeLimitSeconds });
  const findings = await searchJointly(run);
  const stopGap = Math.max(targetGap, OPTIMAL_GAP);
  if (!findings.isProvedInfeasible && run.gap > stopGap && !run.mustStop()) {
    const shouldStop = (): boolean => run.gap <= targetGap || run.mustStop();
    await run.attempt("HiGHS", async () => {
      findings.isProvedInfeasible = await branchAndCut(run, {
        targetGap,
        relaxed: findings.relaxed,
        shouldStop,
      });
    });
  }
  return conclude(run, findings, stopGap);
}

/** The same for a problem with messages, limits or another objective. A second run of HiGHS breaks ties by energy. */
export async function exactWithMessages(problem: Problem, options: SolveOptions): Promise<Outcome> {
  refuseIfModelTooLarge(problem);
  const { targetGap = 0, timeLimitSeconds = DEFAULT_TIME_LIMIT_SECONDS } = options;
  const run = new SearchRun(problem, { ...options, timeLimitSeconds });
  const stopGap = Math.max(targetGap, OPTIMAL_GAP);
  const paths = new PathSolver(run, stopGap);
  const highs = new MessageBranchAndCut(run, paths, targetGap);
  await paths.solve(() => highs.seekValue("complete"));
  const isSettled = run.schedule ? run.gap <= stopGap : paths.isProvedInfeasible;
  // A time limit explains itself, unless more time would not have helped.
  if (!isSettled && run.failure === undefined && !(highs.isTrusted && run.interruption))
    run.notes.push(noProofNote(highs.isTrusted ? undefined : WIDE_RANGE));
  await highs.breakTies("complete");
  return paths.conclude();
}

function refuseIfModelTooLarge(problem: Problem): void {
  const size = modelSizeOf(formulate(problem));
  if (size <= LIMITS.modelSize) return;
  throw new InputError(
    `each message has a variable for every link and ship in each slot of its life. That makes ${format(size)}, and it ` +
      `holds ${format(LIMITS.modelSize)}. Use "joint", which also proves a gap, or export the model for another solver.`,
    "exact",
  );
}

function format(count: number): string {
  return count.toLocaleString("en-US");
}

function refuseIfTooLarge(problem: Problem): void {
  const directions = directionsOf(problem).length;
  const [links, shipSlots] = [directions * problem.links.count, directions * problem.ships.length * problem.slots];
  if (links <= LIMITS.links && shipSlots <= LIMITS.shipSlots) return;
  throw new InputError(
    `${format(links)} links and ${format(shipSlots)} ships × slots${directions > 1 ? ", counted in both directions," : ""} are too many: it holds ` +
      `${format(LIMITS.links)} and ${format(LIMITS.shipSlots)}. Use "joint", which also proves a gap, ` +
      `or export the model for another solver.`,
    "exact",
  );
}
