import type { Problem } from "../model/problem";
import { deriveProblem } from "../model/derive";
import { headerInWindow } from "../model/window";

/**
 * So many slots from `firstSlot` on, numbered from 0 again, with each link at a new rate. A rate of 0 removes the link.
 * `rateOf` sees the links in their order. A ship's deadline that has passed moves to the first slot.
 */
export function withRates(
  problem: Problem,
  rateOf: (link: number) => number,
  firstSlot = 0,
  slots = problem.slots - firstSlot,
): Problem {
  const { slotSeconds, subcarriers, bands, stations, ships } = problem;
  const { messages, objective, energyBudgetJ, constraints, linkCost } = problem;
  const optional = Object.entries({ bands, messages, objective, energyBudgetJ, constraints, linkCost });
  const stated = Object.fromEntries(optional.filter(([, value]) => value !== undefined));
  const header = { slots, slotSeconds, subcarriers, stations, ships, ...stated };
  return deriveProblem({ ...problem, geometry: undefined }, headerInWindow(header, firstSlot, slots), {
    firstSlot,
    rateOf,
  });
}

/** One number for the path between two nodes in a band, the same in both directions. */
export function pathKey(a: number, b: number, band: number): number {
  return (band * 0x10000 + Math.min(a, b)) * 0x10000 + Math.max(a, b);
}
