// The verifier's account of what a schedule is worth.
import { weightedEnergyJ } from "./constraints/limits";
import type { Delivery } from "./constraints/messages";
import type { Uses } from "./constraints/violation";
import { sumOf } from "./math";
import type { Problem } from "./problem";
import { objectiveOf, ownerOf } from "./traffic";

/** The value of the problem's objective. With nothing to deliver, the delay is 0 and the share is 1. */
export function objectiveValue(problem: Problem, uses: Uses, deliveries: readonly Delivery[]): number {
  const { linkCost } = problem;
  switch (objectiveOf(problem)) {
    case "energy":
      return linkCost ? sumOf(uses.flat(), ({ link, eta }) => linkCost[link] * eta) : weightedEnergyJ(problem, uses);
    case "throughput":
      return sumOf(deliveries, ({ message, deliveredBits }) => message.weight * deliveredBits);
    case "delay":
      return (
        sumOf(deliveries, ({ bitSeconds }) => bitSeconds) / (sumOf(deliveries, ({ message }) => message.bits) || 1)
      );
    case "fairness":
      return leastShare(deliveries);
  }
}

function leastShare(deliveries: readonly Delivery[]): number {
  const byShip = new Map<string, { bits: number; deliveredBits: number }>();
  for (const { message, deliveredBits } of deliveries) {
    const sums = byShip.get(ownerOf(message)) ?? { bits: 0, deliveredBits: 0 };
    byShip.set(ownerOf(message), { bits: sums.bits + message.bits, deliveredBits: sums.deliveredBits + deliveredBits });
  }
  const shares = [...byShip.values()].map(({ bits, deliveredBits }) => deliveredBits / bits);
  return shares.length > 0 ? Math.min(...shares) : 1;
}
