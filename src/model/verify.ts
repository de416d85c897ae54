import { checkedProblem } from "./checked-problem";
import { checkDownloads, checkUploads } from "./constraints/data";
import { checkBatteries, checkBudget, checkUserConstraints } from "./constraints/limits";
import { checkLinks } from "./constraints/links";
import { checkMessages } from "./constraints/messages";
import { checkRadios, checkSubcarriers } from "./constraints/resources";
import type { Uses, Violation } from "./constraints/violation";
import { labelRows } from "./label-rows";
import { objectiveValue } from "./objective";
import { hasUploads, type Problem } from "./problem";
import { linkNumbers, type ScheduleInput } from "./schedule";
import { isMaximised, messagesOf, namesMessages, objectiveOf } from "./traffic";

export type { Violation };

/** What `verify` finds. */
export interface Verdict {
  /** True if the schedule breaks no rule. */
  readonly feasible: boolean;
  /** The energy that the schedule spends, with no weights or costs. */
  readonly energyJ: number;
  /** The value of the problem's objective. */
  readonly value: number;
  /** Each rule that is broken. It is empty for a feasible schedule. */
  readonly violations: readonly Violation[];
}

/** Other solvers report a variable at its bound of 0 as a tiny number of either sign. */
export const SOLVER_NOISE = 1e-9;
/** A row that carries less of its message than this is far inside the verifier's tolerance. */
const LEAST_MESSAGE_SHARE = 1e-8;

/**
 * Checks a schedule against every rule of its problem, and adds up its energy. The schedule may come from anywhere, and
 * the check shares no logic with any scheduler. `Violation.constraint` lists the rules. A row whose η is within 10⁻⁹ of
 * 0 is taken for a solver's rounding, and ignored.
 *
 * @param problem - The problem that the schedule is for.
 * @param schedule - Its rows, in any order.
 * @returns Whether it is feasible, its energy, the objective's value, and each rule that it breaks.
 * @example
 * ```ts
 * const problem = await loadProblem("data/datasets/rates");
 * const verdict = verify(problem, [{ slot: 0, from: "BS", to: "Near", eta: 0.5 }]);
 * for (const violation of verdict.violations) console.log(violation.message);
 * ```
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
  const isTiny = ({ eta }: Row): boolean => typeof eta === "number" && eta !== 0 && Math.abs(eta) <= SOLVER_NOISE;
  if (!schedule.some(isTiny)) return schedule;
  const counted = rowsThatCount(problem, schedule.filter(isTiny));
  const isNoise = (row: Row): boolean => isTiny(row) && !counted.has(row);
  const clean = schedule.filter((row) => !isNoise(row));
  const lacksData = (rows: ScheduleInput): boolean =>
    verdictOf(problem, rows).violations.some(({ missingBits }) => missingBits !== undefined);
  const positive = schedule.filter((row) => !isNoise(row) || row.eta > 0);
  return lacksData(clean) && !lacksData(positive) ? positive : clean;
}

/** A message that need not arrive is never missed, so a tiny row counts if it is a real share of its message. */
function rowsThatCount<Row extends ScheduleInput[number]>(problem: Problem, rows: readonly Row[]): Set<Row> {
  const wholeBits = new Map<string | undefined, number>(messagesOf(problem).map(({ id, bits }) => [id, bits]));
  const links = linkNumbers(problem, rows);
  return new Set(
    rows.filter(({ eta, message }, index) => {
      const bits = problem.links.rateBps[links[index]] * eta * problem.slotSeconds;
      return bits > LEAST_MESSAGE_SHARE * (wholeBits.get(message) ?? Infinity);
    }),
  );
}

function verdictOf(problem: Problem, schedule: ScheduleInput): Verdict {
  const byMessage = namesMessages(problem);
  const { uses, violations: ofLinks } = checkLinks(problem, byMessage ? labelRows(problem, schedule) : schedule);
  let energyJ = 0;
  for (const used of uses)
    for (const { link, eta } of used) energyJ += problem.links.powerW[link] * eta * problem.slotSeconds;
  const { value, violations: ofData } = byMessage
    ? checkTraffic(problem, uses)
    : { value: energyJ, violations: checkDemands(problem, uses) };
  const bySlot = [...checkSubcarriers(problem, uses), ...checkRadios(problem, uses), ...ofData];
  const violations = [...ofLinks, ...bySlot.sort((a, b) => a.slot - b.slot)];
  return { feasible: violations.length === 0, energyJ, value, violations };
}

/** The paper's model, in which all bits of one direction are alike. */
function checkDemands(problem: Problem, uses: Uses): Violation[] {
  const movesUploads = hasUploads(problem) || uses.some((used) => used.some(({ direction }) => direction === "up"));
  return [...checkDownloads(problem, uses), ...(movesUploads ? checkUploads(problem, uses) : [])];
}

function checkTraffic(problem: Problem, uses: Uses): Pick<Verdict, "value" | "violations"> {
  const { deliveries, violations } = checkMessages(problem, uses, !isMaximised(objectiveOf(problem)));
  const ofLimits = [checkBatteries, checkBudget, checkUserConstraints].flatMap((check) => check(problem, uses));
  return { value: objectiveValue(problem, uses, deliveries), violations: [...violations, ...ofLimits] };
}
