import { checkedProblem } from "./checked-problem";
import { checkDownloads, checkUploads } from "./constraints/data";
import { checkLinks } from "./constraints/links";
import { checkRadios, checkSubcarriers } from "./constraints/resources";
import type { Violation } from "./constraints/violation";
import { hasUploads, type Problem } from "./problem";
import type { ScheduleInput } from "./schedule";

export type { Violation };

export interface Verdict {
  readonly feasible: boolean;
  readonly energyJ: number;
  /** The value of the problem's objective. */
  readonly value: number;
  readonly violations: readonly Violation[];
}

/** Other solvers report a variable at its bound of 0 as a tiny number of either sign. */
export const SOLVER_NOISE = 1e-9;

/**
 * Checks (2b)-(2g) and adds up (2a). It shares no logic with any scheduler.
 * Rows whose η is 0, or a solver's noise about 0, are no used links.
 */
export function verify(problem: Problem, schedule: ScheduleInput): Verdict {
  const checked = checkedProblem(problem);
  return verdictOf(checked, withoutNoise(checked, schedule));
}

/** The rows that `verify` counts. A tiny η stays only where the schedule needs it, as for a tiny demand on a fast link. */
export function withoutNoise<Row extends ScheduleInput[number]>(
  problem: Problem,
  schedule: readonly Row[],
): readonly Row[] {
  const isNoise = ({ eta }: Row): boolean => typeof eta === "number" && eta !== 0 && Math.abs(eta) <= SOLVER_NOISE;
  if (!schedule.some(isNoise)) return schedule;
  const clean = schedule.filter((row) => !isNoise(row));
  const lacksData = (rows: ScheduleInput): boolean =>
    verdictOf(problem, rows).violations.some(({ missingBits }) => missingBits !== undefined);
  const positive = schedule.filter((row) => !isNoise(row) || row.eta > 0);
  return lacksData(clean) && !lacksData(positive) ? positive : clean;
}

function verdictOf(problem: Problem, schedule: ScheduleInput): Verdict {
  const { uses, violations: ofLinks } = checkLinks(problem, schedule);
  const movesUploads = hasUploads(problem) || uses.some((used) => used.some(({ direction }) => direction === "up"));
  const bySlot = [
    ...checkSubcarriers(problem, uses),
    ...checkRadios(problem, uses),
    ...checkDownloads(problem, uses),
    ...(movesUploads ? checkUploads(problem, uses) : []),
  ].sort((a, b) => a.slot - b.slot);
  let energyJ = 0;
  for (const used of uses)
    for (const { link, eta } of used) energyJ += problem.links.powerW[link] * eta * problem.slotSeconds;
  const violations = [...ofLinks, ...bySlot];
  return { feasible: violations.length === 0, energyJ, value: energyJ, violations };
}
