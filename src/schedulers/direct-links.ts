import { isFullPower } from "../model/links";
import { deadlineSlotOf, type Problem, type Ship } from "../model/problem";
import type { EtaByLink } from "../model/schedule";

/** A remainder this small, as a share of the demand, is rounding error and takes no further slot. */
const REMAINDER_TOLERANCE = 1e-12;

/** The link 0 → j @ t from the station with the best full-power rate, at `ship * slots + slot`. -1 if out of reach. */
export function bestStationLinks(problem: Problem): Int32Array {
  const { links, slots } = problem;
  const stations = problem.stations.length;
  const best = new Int32Array(problem.ships.length * slots).fill(-1);
  for (let link = 0; link < links.count; link++) {
    if (links.from[link] >= stations || !isFullPower(links, link)) continue;
    const cell = (links.to[link] - stations) * slots + links.slot[link];
    const lead = best[cell] < 0 ? 1 : links.rateBps[link] - links.rateBps[best[cell]];
    if (lead > 0 || (lead === 0 && links.powerW[link] < links.powerW[best[cell]])) best[cell] = link;
  }
  return best;
}

/** For each ship, its best station link in each slot up to its deadline: fastest first, then earliest. */
export function rankedStationLinks(problem: Problem): number[][] {
  const best = bestStationLinks(problem);
  const { rateBps } = problem.links;
  return problem.ships.map((ship, j) =>
    Array.from(best.subarray(j * problem.slots, j * problem.slots + deadlineSlotOf(problem, ship) + 1))
      .filter((link) => link >= 0)
      .sort((a, b) => rateBps[b] - rateBps[a] || a - b),
  );
}

/** What a link carries at η = 1. */
export function slotBits(problem: Problem, link: number): number {
  return problem.links.rateBps[link] * problem.slotSeconds;
}

/** What the ship still lacks once it has received `receivedBits`. Exactly 0 when its demand is met. */
export function missingBits(ship: Ship, receivedBits: number): number {
  const bits = ship.demandBits - (ship.initialBits ?? 0) - receivedBits;
  return bits > REMAINDER_TOLERANCE * ship.demandBits ? bits : 0;
}

/** What each ship lacks under a schedule of station links. */
export function missingBitsByShip(problem: Problem, etaByLink: EtaByLink): number[] {
  const receivedBits = problem.ships.map(() => 0);
  for (const [link, eta] of etaByLink) {
    receivedBits[problem.links.to[link] - problem.stations.length] += eta * slotBits(problem, link);
  }
  return problem.ships.map((ship, j) => missingBits(ship, receivedBits[j]));
}
