import type { Result } from "../../model/result";
import type { Schedule } from "../../model/schedule";

/** What a method hands to `solve`, which verifies the schedule and adds the energy and the time. */
export type Outcome = Omit<
  Result,
  "problem" | "method" | "objective" | "energyJ" | "value" | "gap" | "solveSeconds"
> & {
  /** With a failure: a schedule that breaks nothing but (2f). Planning in windows goes on from it. */
  readonly partial?: Schedule;
};
