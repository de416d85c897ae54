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

export interface Verdict {
  readonly feasible: boolean;
  readonly energyJ: number;
  /** The value of the problem's objective. */
  readonly value: number;
  readonly violations: readonly Violation[];
}

/** Other solvers report a variable at its bound of 0 as a tiny number of either sign. */
export const SOLVER_NOISE = 1e-9;
/** A row that carries less of its message than this is far inside the verifier's tolerance. */
const LEAST_MESSAGE_SHARE = 1e-8;

/**
 * Checks (2b)-(2g), the messages and the limits, and adds up the energy and the objective. It shares no logic with any scheduler.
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
