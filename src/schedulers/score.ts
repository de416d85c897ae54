import { note, withNotes } from "../model/notes";
import type { Problem } from "../model/problem";
import type { Result } from "../model/result";
import { verify } from "../model/verify";
import type { Outcome } from "./shared/outcome";

/** The verifier's tolerances let a schedule undercut a true bound by about a tenth of this share. */
const BOUND_TOLERANCE = 1e-5;

type Scored = Omit<Result, "problem" | "method" | "solveSeconds">;

/** Verifies what a method found, and adds its energy and gap. */
export function score(problem: Problem, outcome: Outcome, name: string): Scored {
  const found = without(outcome, "partial");
  if (found.failure) return found;
  const { violations, energyJ } = verify(problem, found.schedule);
  if (violations.length > 0) throw new Error(`${name} broke a constraint, which is a bug: ${violations[0].message}`);
  if (found.lowerBoundJ === undefined) return { ...found, energyJ };
  if (found.lowerBoundJ <= energyJ * (1 + BOUND_TOLERANCE)) {
    const lowerBoundJ = Math.min(found.lowerBoundJ, energyJ);
    return { ...found, energyJ, lowerBoundJ, gap: energyJ > 0 ? (energyJ - lowerBoundJ) / energyJ : 0 };
  }
  // The schedule has been verified, so it stays. All that rests on the bound goes.
  const warning =
    `${name} claimed a lower bound of ${found.lowerBoundJ} J, above the ${energyJ} J of its own verified ` +
    "schedule. That is a fault in Sealane: please report it. The schedule is feasible, but its gap is unknown.";
  const proved = without(found, "lowerBoundJ", "stoppedBy", "prices", "convergence");
  return withNotes<Scored>({ ...proved, status: "feasible", energyJ }, [note("bound-withdrawn", warning)]);
}

function without<Value extends object, Key extends keyof Value>(value: Value, ...keys: Key[]): Omit<Value, Key> {
  const rest = { ...value };
  for (const key of keys) delete rest[key];
  return rest;
}
