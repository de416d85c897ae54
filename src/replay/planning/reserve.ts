import { deadlineSlotOf, type Problem } from "../../model/problem";
import { neededBits, reachBits } from "./reach";

/** An earlier deadline is set only where the ship could get this many times its need by then. */
const ROOM = 2;

/**
 * The problem with each ship due `reserveSlots` before its deadline or its last link, since a plan that ends in the
 * last slot cannot make up for a bad one. A ship without that much room gets half of the time left, or all of it.
 */
export function withReserve(problem: Problem, reserveSlots: number): Problem {
  const needed = neededBits(problem);
  const lastSlots = lastUsefulSlots(problem);
  const dueBy = (slotOf: (lastSlot: number) => number): Problem => ({
    ...problem,
    ships: problem.ships.map((ship, j) => ({ ...ship, deadlineSlot: Math.max(0, slotOf(lastSlots[j])) })),
  });
  const choices = [
    dueBy((lastSlot) => lastSlot - reserveSlots),
    dueBy((lastSlot) => lastSlot - Math.min(reserveSlots, Math.ceil(lastSlot / 2))),
  ].map((choice) => ({ ships: choice.ships, reach: reachBits(choice) }));
  const ships = problem.ships.map(
    (ship, j) => choices.find(({ reach }) => reach[j] >= ROOM * needed[j])?.ships[j] ?? ship,
  );
  return { ...problem, ships };
}

function lastUsefulSlots(problem: Problem): number[] {
  const { links, ships, stations } = problem;
  const lastSlots = ships.map(() => 0);
  for (let link = 0; link < links.count; link++) lastSlots[links.to[link] - stations.length] = links.slot[link];
  return ships.map((ship, j) => Math.min(lastSlots[j], deadlineSlotOf(problem, ship)));
}
