import { deadlineSlotOf, type Problem } from "../../model/problem";

/**
 * The most that each ship could receive by its deadline, were its best sender free for it in every slot.
 * A relay counts only once data can have got to it.
 */
export function reachBits(problem: Problem): number[] {
  const { links, ships, stations, slotSeconds } = problem;
  const hasData = [...stations.map(() => true), ...ships.map((ship) => (ship.initialBits ?? 0) > 0)];
  const reach = ships.map(() => 0);
  const bestBps = new Float64Array(hasData.length);
  for (let slot = 0; slot < problem.slots; slot++) {
    bestBps.fill(0);
    for (let link = links.slotStart[slot]; link < links.slotStart[slot + 1]; link++) {
      if (hasData[links.from[link]]) bestBps[links.to[link]] = Math.max(bestBps[links.to[link]], links.rateBps[link]);
    }
    ships.forEach((ship, j) => {
      const rateBps = bestBps[stations.length + j];
      hasData[stations.length + j] ||= rateBps > 0;
      if (slot <= deadlineSlotOf(problem, ship)) reach[j] += rateBps * slotSeconds;
    });
  }
  return reach;
}

/** What each ship still lacks. */
export function neededBits({ ships }: Problem): number[] {
  return ships.map(({ demandBits, initialBits = 0 }) => Math.max(0, demandBits - initialBits));
}
