import type { Problem } from "../../model/problem";
import type { Result } from "../../model/result";
import { linkNumbers } from "../../model/schedule";
import type { Controller, Order, Past } from "../past";

/** A transmission by node numbers, with the bits that the forecast says it will carry. */
export interface PlannedLink {
  readonly from: number;
  readonly to: number;
  readonly powerW: number;
  readonly eta: number;
  readonly bits: number;
}

export interface Plan {
  /** What it was made for. Its slots are the last ones of the voyage. */
  readonly problem: Problem;
  readonly bySlot: readonly (readonly PlannedLink[])[];
  readonly energyJ: number;
  /** False if some demand had to be cut to find a schedule at all. */
  readonly isComplete: boolean;
  /** To warm-start the next plan. */
  readonly result: Result;
}

export function planOf(result: Result, isComplete: boolean): Plan {
  const { problem } = result;
  const schedule = result.failure?.diagnosis?.schedule ?? result.schedule;
  const { links, slotSeconds } = problem;
  const bySlot = Array.from({ length: problem.slots }, (): PlannedLink[] => []);
  let energyJ = 0;
  linkNumbers(problem, schedule).forEach((link, row) => {
    const { slot, eta, powerW } = schedule[row];
    bySlot[slot].push({
      from: links.from[link],
      to: links.to[link],
      powerW,
      eta,
      bits: links.rateBps[link] * eta * slotSeconds,
    });
    energyJ += powerW * eta * slotSeconds;
  });
  return { problem, bySlot, energyJ, isComplete, result };
}

/** Each link sends for its planned time, come what may. Only a relay stops early, so that it keeps its own data. */
export function followPlan({ problem, bySlot }: Plan): Controller {
  const decide = ({ slot }: Past): Order[] =>
    bySlot[slot].map(({ bits, ...link }) => {
      return { ...link, plannedEta: link.eta, mostBits: link.from < problem.stations.length ? Infinity : bits };
    });
  return { plans: 1, decide };
}
