import type { Problem } from "../../model/problem";
import type { Failure, Result } from "../../model/result";
import type { SolveOptions } from "../../schedulers/options";
import { solve } from "../../schedulers/solve";
import { planOf, type Plan } from "./plan";
import { neededBits, reachBits } from "./reach";
import { withReserve } from "./reserve";

/** A ship that cannot be served in full is asked this share of what it could at most get. */
const REACH_SHARE = 0.9;
const CAUTIONS = [1, 0.3];
/** Each cut goes further than the shortfall asks, or the next attempt would sit on the very edge. */
const FIRST_CUT = 0.05;
const MOST_CUTS = 5;

/**
 * A plan for every demand if one is found, and otherwise for as much as can be: a voyage goes on either way.
 * It keeps `reserveSlots` in hand if there is room for that.
 */
export async function makePlan(problem: Problem, options: SolveOptions, reserveSlots = 0): Promise<Plan> {
  const [needed, reach] = [neededBits(problem), reachBits(problem)];
  let asked = needed.map((bits, j) => (bits > reach[j] * (1 + 1e-9) ? REACH_SHARE * reach[j] : bits));
  const askedProblem = (): Problem => ({
    ...problem,
    ships: problem.ships.map((ship, j) =>
      asked[j] === needed[j] ? ship : { ...ship, demandBits: (ship.initialBits ?? 0) + asked[j] },
    ),
  });
  const isComplete = (): boolean => asked.every((bits, j) => bits === needed[j]);

  for (const caution of reserveSlots > 0 ? CAUTIONS : []) {
    const cautious = await solveOrAbort(withReserve(askedProblem(), reserveSlots, caution), options);
    if (!cautious.failure) return planOf(cautious, isComplete());
  }
  let result = await solveOrAbort(askedProblem(), options);
  for (let cuts = 0; result.failure && cuts < MOST_CUTS; cuts++) {
    asked = cut(problem, asked, result.failure, FIRST_CUT * 2 ** cuts);
    result = await solveOrAbort(askedProblem(), options);
  }
  return planOf(result, isComplete() && !result.failure);
}

/** Asks less for the ships that stand in the way, so that the others are still served in full. */
function cut(
  { ships }: Problem,
  asked: readonly number[],
  { shortfalls, diagnosis }: Failure,
  extra: number,
): number[] {
  const binding = shortfalls.filter(({ ship }) => diagnosis?.bindingShips.includes(ship));
  const missing = new Map(
    (binding.length > 0 ? binding : shortfalls).map(({ ship, missingBits }) => [ship, missingBits]),
  );
  return asked.map((bits, j) => {
    const missingBits = missing.size === 0 ? 0 : missing.get(ships[j].id);
    return missingBits === undefined ? bits : Math.max(0, bits * (1 - extra) - missingBits);
  });
}

/** A solve that was cut short is no fair plan. */
async function solveOrAbort(problem: Problem, options: SolveOptions): Promise<Result> {
  const result = await solve(problem, options);
  options.signal?.throwIfAborted();
  return result;
}
