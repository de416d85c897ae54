import { InputError } from "../../model/errors";
import { labelRows } from "../../model/label-rows";
import type { Problem } from "../../model/problem";
import { linkNumbers, toEtaByLink, toSchedule, type Schedule, type ScheduleInput } from "../../model/schedule";
import { extensionsOf } from "../../model/traffic";
import { verify, withoutNoise } from "../../model/verify";
import type { Outcome } from "./outcome";
import { describeShortfalls, listSome, shortfallsIn } from "./shortfalls";

/** Judges what a baseline or a user's function returned. A schedule that the verifier rejects becomes a failure that says why. */
export function outcomeOfRows(problem: Problem, returned: unknown, name: string): Outcome {
  const copied = Array.isArray(returned) ? Array.from(returned, readOnce) : returned;
  checkScheduleShape(copied, `the schedule from ${name}`);
  const rows = withoutNoise(problem, copied);
  const { violations } = verify(problem, rows);
  if (violations.some(({ constraint }) => constraint !== "2f")) {
    const message = `The verifier rejects the schedule from ${name}: ${listSome(violations.map((each) => each.message))}.`;
    return { status: "not-found", schedule: [], failure: { message, shortfalls: shortfallsIn(violations) } };
  }
  const schedule =
    extensionsOf(problem).length > 0 ? withMessages(problem, rows) : toSchedule(problem, toEtaByLink(problem, rows));
  if (violations.length === 0) return { status: "feasible", schedule };
  const shortfalls = shortfallsIn(violations);
  const message = `${name} leaves demand unmet: ${describeShortfalls(shortfalls)}.`;
  return { status: "not-found", schedule: [], failure: { message, shortfalls }, partial: schedule };
}

/** Verified rows in the order of their links, each with its power and its message. */
function withMessages(problem: Problem, rows: ScheduleInput): Schedule {
  const labelled = labelRows(problem, rows).filter(({ eta }) => eta > 0);
  return linkNumbers(problem, labelled)
    .map((link, row) => ({ link, ...labelled[row] }))
    .sort((a, b) => a.link - b.link)
    .map(({ link, slot, from, to, eta, message }) => {
      const band = problem.bands?.[problem.links.band[link]].id;
      return { slot, from, to, eta, powerW: problem.links.powerW[link], ...(band && { band }), message };
    });
}

/** The row that is verified must be the row that is kept, even if the user's has getters. */
function readOnce(row: ScheduleInput[number] | undefined): object {
  const { slot, from, to, eta, powerW, band, direction, message } = row ?? {};
  return { slot, from, to, eta, powerW, band, direction, message };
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
