import type { Problem } from "../../model/problem";
import type { Result } from "../../model/result";
import { linkKind, shipIndex } from "../../model/roles";
import { directionFinder, linkNumbers, ownBits } from "../../model/schedule";
import type { Controller, Order, Past } from "../past";

/** A transmission by node numbers, with the bits that the forecast says it will carry. */
export interface PlannedLink extends Pick<Order, "from" | "to" | "band" | "direction" | "powerW" | "eta"> {
  readonly bits: number;
  /** The share of a relay's buffer that those bits are. Absent on a link with a station. */
  readonly bufferShare?: number;
}

export interface VoyagePlan {
  /** What it was made for. Its slots are the last ones of the voyage. */
  readonly problem: Problem;
  readonly bySlot: readonly (readonly PlannedLink[])[];
  readonly energyJ: number;
  /** False if some demand had to be cut to find a schedule at all. */
  readonly isComplete: boolean;
  /** To warm-start the next plan. */
  readonly result: Result;
}

export function planOf(result: Result, isComplete: boolean): VoyagePlan {
  const { problem } = result;
  const schedule = result.failure?.diagnosis?.schedule ?? result.schedule;
  const { links, slotSeconds } = problem;
  const bySlot = Array.from({ length: problem.slots }, (): PlannedLink[] => []);
  const gainedBits = { down: problem.ships.map(() => 0), up: problem.ships.map(() => 0) };
  const directionOf = directionFinder(problem);
  let energyJ = 0;
  linkNumbers(problem, schedule).forEach((link, row) => {
    const { slot, eta, powerW } = schedule[row];
    const [from, to, bits] = [links.from[link], links.to[link], links.rateBps[link] * eta * slotSeconds];
    const direction = directionOf(schedule[row], link);
    const [sender, receiver, gained] = [shipIndex(problem, from), shipIndex(problem, to), gainedBits[direction]];
    const bufferShare =
      linkKind(problem, link) === "relay"
        ? bits / Math.max(bits, ownBits(problem.ships[sender], direction, slot) + gained[sender])
        : undefined;
    bySlot[slot].push({ from, to, band: links.band[link], direction, powerW, eta, bits, bufferShare });
    if (sender >= 0) gained[sender] -= bits;
    if (receiver >= 0) gained[receiver] += bits;
    energyJ += powerW * eta * slotSeconds;
  });
  return { problem, bySlot, energyJ, isComplete, result };
}

/**
 * Each link sends for its planned time, come what may. Only a relay stops early, once it has passed on the planned
 * share of its buffer: so it keeps its own data, and passes on the same share of what it really received.
 */
export function followPlan({ problem, bySlot }: VoyagePlan): Controller {
  const decide = ({ slot, heldBits }: Past): Order[] =>
    bySlot[slot].map(({ from, to, band, direction, powerW, eta, bufferShare }) => {
      const mostBits =
        bufferShare === undefined ? Infinity : bufferShare * heldBits[direction][shipIndex(problem, from)];
      return { from, to, band, direction, powerW, eta, plannedEta: eta, mostBits };
    });
  return { plans: 1, decide };
}
