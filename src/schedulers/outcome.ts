import type { Result } from "../model/result";

/** What a method hands to `solve`, which verifies the schedule and adds the energy and the time. */
export type Outcome = Omit<Result, "problem" | "method" | "energyJ" | "gap" | "solveSeconds">;
