import type { Problem } from "../problem";
import { allNodes, isStation, nodeAt } from "../roles";
import { violation, type Use, type Uses, type Violation } from "./violation";

/** A limit may be passed by this share of the amounts that it weighs. */
const TOLERANCE = 1e-6;

/** Calls `charge` for each end of a used link. The receiver pays its `receivePowerW`, and the sender the rest. */
function chargeEnds(problem: Problem, { link, eta }: Use, charge: (node: number, energyJ: number) => void): void {
  const { from, to, powerW } = problem.links;
  const { receivePowerW = 0 } = nodeAt(problem, to[link]);
  charge(from[link], (powerW[link] - receivePowerW) * eta * problem.slotSeconds);
  charge(to[link], receivePowerW * eta * problem.slotSeconds);
}

/** The energy of all nodes, each times its `energyWeight`. */
export function weightedEnergyJ(problem: Problem, uses: Uses): number {
  const weights = allNodes(problem).map(({ energyWeight = 1 }) => energyWeight);
  let sumJ = 0;
  for (const use of uses.flat()) chargeEnds(problem, use, (node, energyJ) => (sumJ += weights[node] * energyJ));
  return sumJ;
}

/** The weighted energy is within the budget. */
export function checkBudget(problem: Problem, uses: Uses): Violation[] {
  const { energyBudgetJ } = problem;
  if (energyBudgetJ === undefined) return [];
  const spentJ = weightedEnergyJ(problem, uses);
  if (spentJ <= energyBudgetJ * (1 + TOLERANCE)) return [];
  const words = `the schedule spends ${digits(spentJ)} J, over the energy budget of ${digits(energyBudgetJ)} J`;
  return [{ constraint: "budget", slot: problem.slots - 1, message: `${words} (budget)` }];
}

/** After each slot a battery holds min(capacity, level + harvest − spent), which is never under 0. */
export function checkBatteries(problem: Problem, uses: Uses): Violation[] {
  const { slots, slotSeconds } = problem;
  const nodes = allNodes(problem);
  const batteries = new Map(
    nodes.flatMap(({ battery }, node) =>
      battery ? [[node, { ...battery, levelJ: battery.initialJ, spentJ: 0 }]] : [],
    ),
  );
  const violations: Violation[] = [];
  uses.forEach((used, slot) => {
    for (const use of used) {
      chargeEnds(problem, use, (node, energyJ) => {
        const battery = batteries.get(node);
        if (!battery) return;
        battery.levelJ -= energyJ;
        battery.spentJ += energyJ;
      });
    }
    for (const [node, battery] of batteries) {
      const { capacityJ = Infinity, harvestW = 0 } = battery;
      const harvestJ = (typeof harvestW === "number" ? harvestW : harvestW[slot]) * slotSeconds;
      battery.levelJ = Math.min(capacityJ, battery.levelJ + harvestJ);
      const { id, powerW, receivePowerW = 0 } = nodes[node];
      // Rounding error is that of one slot's η, and grows with the energy that has passed through.
      const slotJ = Math.max(powerW, receivePowerW) * slotSeconds;
      if (battery.levelJ >= -TOLERANCE * Math.min(slotJ + battery.spentJ, slotJ * slots)) continue;
      const facts = { slot, ...(isStation(problem, node) ? { station: id } : { ship: id }) };
      violations.push(
        violation({ constraint: "battery", ...facts }, `${id}'s battery lacks ${digits(-battery.levelJ)} J`),
      );
      // One report is enough: every later slot would repeat it.
      batteries.delete(node);
    }
  });
  return violations;
}

/** Each of the user's constraints holds: the sum of coefficient × η lies within its limits. */
export function checkUserConstraints(problem: Problem, uses: Uses): Violation[] {
  const used = uses.flat();
  return (problem.constraints ?? []).flatMap(({ name, coefficients, atMost = Infinity, atLeast = -Infinity }) => {
    let [sum, size] = [0, 0];
    for (const { link, eta } of used) {
      sum += coefficients[link] * eta;
      size += Math.abs(coefficients[link]) * eta;
    }
    if (sum <= atMost + TOLERANCE * size && sum >= atLeast - TOLERANCE * size) return [];
    const limit = sum > atMost ? `at most ${digits(atMost)}` : `at least ${digits(atLeast)}`;
    const message = `the sum of the constraint "${name}" is ${digits(sum)}, and must be ${limit} (user)`;
    return { constraint: "user", slot: problem.slots - 1, name, message };
  });
}

/** Enough digits to show any breach of the tolerance. */
function digits(value: number): number {
  return Number(value.toPrecision(8));
}
