import { checkedProblem } from "../model/checked-problem";
import { InputError } from "../model/errors";
import { nodeIds, type Problem } from "../model/problem";
import { isStation, shipIndex } from "../model/roles";
import type { Direction } from "../model/schedule";
import { didYouMean } from "../text/suggest";
import { shownDirection } from "./used-links";

/**
 * Gives each ship's rate in each slot as a matrix. Where there are several stations, bands or power levels, it takes
 * the fastest link.
 *
 * @param source - The problem.
 * @param from - The id of the station or ship at the links' other end. Default: any station.
 * @param direction - `down` for the links to each ship, or `up` for those from it. Default `down`, unless the problem
 *   has only uploads.
 * @returns Rates in bit/s as `[ship][slot]`, in the order of `problem.ships`. It is 0 where there is no link.
 * @example
 * ```ts
 * const problem = await loadProblem("data/datasets/rates");
 * console.log(ratesByShip(problem), ratesByShip(problem, "Near"));
 * ```
 */
export function ratesByShip(source: Problem, from?: string, direction?: Direction): number[][] {
  if (!source?.links) throw new InputError("Expected a problem. Is an await missing?");
  const problem = checkedProblem(source);
  const ids = nodeIds(problem);
  const other = from === undefined ? undefined : ids.indexOf(from);
  if (other === -1) {
    throw new InputError(`"${from}" is no station or ship of this problem.${didYouMean(String(from), ids)}`, "from");
  }
  const { links } = problem;
  const [shipEnd, otherEnd] =
    shownDirection(problem, direction) === "down" ? [links.to, links.from] : [links.from, links.to];
  const ratesBps = problem.ships.map(() => new Array<number>(problem.slots).fill(0));
  for (let link = 0; link < links.count; link++) {
    if (other === undefined ? !isStation(problem, otherEnd[link]) : otherEnd[link] !== other) continue;
    if (isStation(problem, shipEnd[link])) continue;
    const row = ratesBps[shipIndex(problem, shipEnd[link])];
    row[links.slot[link]] = Math.max(row[links.slot[link]], links.rateBps[link]);
  }
  return ratesBps;
}
