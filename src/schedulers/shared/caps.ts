import { InputError } from "../../model/errors";
import type { Problem } from "../../model/problem";

/**
 * A method that decides as it goes can keep a constraint by stopping at its limit, but only if sending less never breaks
 * it. This refuses any other constraint. `user` is the method's name.
 */
export function refuseUnlessCaps({ constraints = [] }: Problem, user: string): void {
  const other = constraints.find(
    ({ coefficients, atLeast = 0, atMost = 0 }) => atLeast > 0 || atMost < 0 || coefficients.some((one) => one < 0),
  );
  if (!other) return;
  const reason = "It keeps only upper limits on coefficients of 0 or more. Solve with joint.";
  throw new InputError(`it cannot honour the constraint "${other.name}". ${reason}`, user);
}
