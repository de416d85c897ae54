import { note, withNotes } from "../model/notes";
import type { Problem } from "../model/problem";
import type { Result } from "../model/result";
import { gapBetween, isMaximised, objectiveOf, seeksPlainEnergy } from "../model/traffic";
import { verify } from "../model/verify";
import type { Outcome } from "./shared/outcome";

/** The verifier's tolerances let a schedule undercut a true bound by about a tenth of this share. */
const BOUND_TOLERANCE = 1e-5;

type Scored = Omit<Result, "problem" | "method" | "solveSeconds">;

/** Verifies what a method found, and adds its energy, value and gap. */
export function score(problem: Problem, outcome: Outcome, name: string): Scored {
  const { bound = outcome.lowerBoundJ } = outcome;
  const objective = objectiveOf(problem);
  const found = { ...without(outcome, "partial", "bound", "lowerBoundJ"), objective };
  const proving = (proved: number): Partial<Scored> => ({
    bound: proved,
    ...(seeksPlainEnergy(problem) && { lowerBoundJ: proved }),
  });
  if (found.failure) return { ...found, ...(bound !== undefined && proving(bound)) };
  const { violations, energyJ, value } = verify(problem, found.schedule);
  if (violations.length > 0) throw new Error(`${name} broke a constraint, which is a bug: ${violations[0].message}`);
  if (bound === undefined) return { ...found, energyJ, value };
  const isPastValue = isMaximised(objective) ? !(bound >= value) : !(bound <= value);
  if (!isPastValue || gapBetween(value, bound) <= BOUND_TOLERANCE) {
    const proved = isPastValue ? value : bound;
    return { ...found, energyJ, value, ...proving(proved), gap: gapBetween(value, proved) };
  }
  // The schedule has been verified, so it stays. All that rests on the bound goes.
  const warning =
    `${name} claimed ${isMaximised(objective) ? "an upper" : "a lower"} bound of ${bound}, but its own verified ` +
    `schedule has the value ${value}. That is a fault in Sealane: please report it. The schedule is feasible, but ` +
    "its gap is unknown.";
  const kept = without(found, "stoppedBy", "prices", "convergence");
  return withNotes<Scored>({ ...kept, status: "feasible", energyJ, value }, [note("bound-withdrawn", warning)]);
}

function without<Value extends object, Key extends keyof Value>(value: Value, ...keys: Key[]): Omit<Value, Key> {
  const rest = { ...value };
  for (const key of keys) delete rest[key];
  return rest;
}
