import { InputError } from "../model/errors";
import type { Problem } from "../model/problem";
import { toEtaByLink, toSchedule, type ScheduleInput } from "../model/schedule";
import { verify } from "../model/verify";
import type { Scheduler } from "./options";
import type { Outcome } from "./outcome";
import { describeShortfalls, listSome } from "./shortfalls";

/** Runs a baseline or a user's function. A schedule that the verifier rejects becomes a failure that says why. */
export async function runPlainScheduler(problem: Problem, scheduler: Scheduler, name: string): Promise<Outcome> {
  const rows = await scheduler(problem);
  checkScheduleShape(rows, `the schedule from ${name}`);
  const { feasible, violations } = verify(problem, rows);
  if (feasible) return { status: "feasible", schedule: toSchedule(problem, toEtaByLink(problem, rows)) };

  const unmet = violations.filter(({ constraint }) => constraint === "2f");
  const shortfalls = unmet.map(({ ship = "", missingBits = 0 }) => ({ ship, missingBits }));
  const message =
    unmet.length === violations.length
      ? `${name} leaves demand unmet: ${describeShortfalls(shortfalls)}.`
      : `The verifier rejects the schedule from ${name}: ${listSome(violations.map((violation) => violation.message))}.`;
  return { status: "not-found", schedule: [], failure: { message, shortfalls } };
}

export function checkScheduleShape(rows: unknown, place: string): asserts rows is ScheduleInput {
  if (!Array.isArray(rows)) throw new InputError("it must be an array of { slot, from, to, eta }", place);
  const types = { slot: "number", from: "string", to: "string", eta: "number" };
  rows.forEach((row, index) => {
    for (const [key, type] of Object.entries(types)) {
      if (typeof row?.[key] !== type) throw new InputError(`${key} must be a ${type}`, `${place}, row ${index}`);
    }
  });
}
