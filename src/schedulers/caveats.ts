// What a reader could wrongly assume of a result, though its numbers are right.
import { note, type Note } from "../model/notes";
import type { Problem } from "../model/problem";
import { linkNumbers, type Schedule } from "../model/schedule";
import { prefixed, someIds } from "../text/wording";
import { hasPowerLevels } from "./shared/direct-links";
import type { SolveOptions } from "./shared/options";

/** Less than this share of a ship's initial data is rounding. */
const LEAST_SHARE = 1e-6;

/** The paper's methods and the baselines know one power for each link, unless step 3 is asked to lower it. */
export function powerLevelNotes(problem: Problem, { method = "joint", lowerRelayPower }: SolveOptions): Note[] {
  if (typeof method !== "string" || method === "joint" || method === "exact" || !hasPowerLevels(problem)) return [];
  if (method === "three-step" && lowerRelayPower) return [];
  const text =
    `${method} sends at full power, and ignores the lower power levels that joint and exact choose from. ` +
    "To compare like with like, solve editProblem(problem, { powerLevels: false }), or leave powerLevels out.";
  return [note("power-levels-ignored", text)];
}

/** In the paper's model any bit meets any ship's demand, so data on board at the start can stand in for the shore's. */
export function initialDataNotes(problem: Problem, schedule: Schedule): Note[] {
  const holders = problem.ships.filter(({ initialBits }) => initialBits);
  if (holders.length === 0) return [];
  const givenBits = new Map(holders.map(({ id }) => [id, 0]));
  linkNumbers(problem, schedule).forEach((link, row) => {
    const { from, to, eta, direction } = schedule[row];
    if (direction === "up") return;
    const bits = problem.links.rateBps[link] * eta * problem.slotSeconds;
    if (givenBits.has(from)) givenBits.set(from, givenBits.get(from)! + bits);
    if (givenBits.has(to)) givenBits.set(to, givenBits.get(to)! - bits);
  });
  const givers = holders.filter(({ id, initialBits }) => givenBits.get(id)! > LEAST_SHARE * initialBits!);
  if (givers.length === 0) return [];
  const bits = givers.reduce((sum, { id }) => sum + givenBits.get(id)!, 0);
  const text =
    `${prefixed(bits / 8, "B")} of the initial data on ${someIds(givers.map(({ id }) => id))} goes to other ships, ` +
    "and meets their demands in place of data from the shore: the model does not tell one ship's bits from another's. " +
    "If that data is the ship's own, leave it out and lower the ship's demand instead.";
  return [note("initial-data-shared", text)];
}
