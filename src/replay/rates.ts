import type { Problem } from "../model/problem";
import { deriveProblem } from "../model/derive";
import { shipInWindow } from "../model/window";

/**
 * The slots from `firstSlot` on, numbered from 0 again, with each link at a new rate. A rate of 0 removes the link.
 * `rateOf` sees the links in their order. A deadline that has passed moves to the first slot.
 */
export function withRates(problem: Problem, rateOf: (link: number) => number, firstSlot = 0): Problem {
  const { slotSeconds, subcarriers, bands, stations } = problem;
  const slots = problem.slots - firstSlot;
  const ships = problem.ships.map((ship) => shipInWindow(ship, firstSlot, slots));
  const header = { slots, slotSeconds, subcarriers, ...(bands && { bands }), stations, ships };
  return deriveProblem({ ...problem, geometry: undefined }, header, { firstSlot, rateOf });
}

/** One number for the path between two nodes in a band, the same in both directions. */
export function pathKey(a: number, b: number, band: number): number {
  return (band * 0x10000 + Math.min(a, b)) * 0x10000 + Math.max(a, b);
}
