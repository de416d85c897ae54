// What a reader could wrongly assume of a result, though its numbers are right.
import { note, type Note } from "../model/notes";
import { bandsOf, type Problem } from "../model/problem";
import { radioFactsOf } from "../model/radio";
import { allNodes } from "../model/roles";
import { linkNumbers, type Schedule } from "../model/schedule";
import { messagesOf, namesMessages, objectiveOf } from "../model/traffic";
import { hasCeiling, NR_MAX_EFFICIENCY } from "../propagation/modem";
import { prefixed, someIds } from "../text/wording";
import { hasPowerLevels } from "./shared/direct-links";
import type { SolveOptions } from "./shared/options";

/** Less than this share of a ship's initial data is rounding. */
const LEAST_SHARE = 1e-6;
/** The share of the data from which rates that no modem reaches get a warning. */
const BEYOND_MODEM_SHARE = 0.05;

/** The paper's methods and the baselines never lower a link's power to save energy, unless step 3 is asked to. */
export function powerLevelNotes(problem: Problem, { method = "joint", lowerRelayPower }: SolveOptions): Note[] {
  if (typeof method !== "string" || method === "joint" || method === "exact" || !hasPowerLevels(problem)) return [];
  if (method === "three-step" && lowerRelayPower) return [];
  const habit =
    method === "edf" || method === "earliest-arrival"
      ? "takes the power level that can carry the most, while joint and exact choose levels for the objective"
      : "sends at full power, and ignores the lower power levels that joint and exact choose from";
  const text =
    `${method} ${habit}. ` +
    "To compare like with like, solve editProblem(problem, { powerLevels: false }), or leave powerLevels out.";
  return [note("power-levels-ignored", text)];
}

/** In the paper's model any bit meets any ship's demand, so data on board at the start can stand in for the shore's. Messages are told apart. */
export function initialDataNotes(problem: Problem, schedule: Schedule): Note[] {
  const holders = problem.ships.filter(({ initialBits }) => initialBits);
  if (holders.length === 0 || namesMessages(problem)) return [];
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

/** Shannon's rate has no ceiling. A user who names it, or a ceiling of their own, has accepted what it gives. */
export function modemNotes(problem: Problem, schedule: Schedule): Note[] {
  const mostBps = bandsOf(problem).map(({ id }) => {
    const radio = radioFactsOf(problem, id);
    return !radio || radio.modem === "shannon" || hasCeiling(radio.modem)
      ? Infinity
      : NR_MAX_EFFICIENCY * radio.bandwidthHz;
  });
  const { rateBps, band } = problem.links;
  let [allBps, beyondBps] = [0, 0];
  linkNumbers(problem, schedule).forEach((link, row) => {
    allBps += rateBps[link] * schedule[row].eta;
    if (rateBps[link] > mostBps[band[link]]) beyondBps += rateBps[link] * schedule[row].eta;
  });
  const share = beyondBps / allBps;
  if (!(share >= BEYOND_MODEM_SHARE)) return [];
  const text =
    `${Math.round(100 * share)}% of the data sent travels above 7.4 bit/s/Hz, the most that 256-QAM carries, because ` +
    "these rates have no ceiling. For a real radio, set radio.modem (or --modem) to nr. To accept them, set it to shannon.";
  return [note("beyond-modem", text, share)];
}

/** Costs count only in the objective `energy`, nodes' weights also in the budget, and messages' weights in `throughput`. */
export function idleCostNotes(problem: Problem): Note[] {
  const objective = objectiveOf(problem);
  const isWeighted = allNodes(problem).some(({ energyWeight = 1 }) => energyWeight !== 1);
  const idle = [
    problem.linkCost && objective !== "energy" && `the link cost has no effect on the objective ${objective}.`,
    isWeighted &&
      problem.energyBudgetJ === undefined &&
      (objective !== "energy" || problem.linkCost) &&
      "energyWeight has no effect, since there is no budget and the objective is not the weighted energy.",
    objective !== "throughput" &&
      new Set(messagesOf(problem).map(({ weight }) => weight)).size > 1 &&
      `the messages' weights have no effect on the objective ${objective}. Only throughput counts them.`,
    // Most likely its function tests a mistyped id.
    ...(problem.constraints ?? []).map(
      ({ name, coefficients }) =>
        !coefficients.some(Boolean) && `the constraint "${name}" has a coefficient of 0 on every link.`,
    ),
  ];
  return idle.flatMap((text) => (text ? note("no-effect", text) : []));
}
