// A problem, turned once into what must move, what limits it, and what is sought.
import { nodeNumbers, type Problem } from "../../model/problem";
import { isStation } from "../../model/roles";
import { toSchedule, type Schedule } from "../../model/schedule";
import { isMaximised, messagesOf, objectiveOf } from "../../model/traffic";
import { familiesOf, weightedJoules, type Family } from "./families";

/** A place is a ship's node number, or this: all stations are one place. */
export const SHORE = 0;

/** A message by numbers. Content that several ships share would be one of these with several sinks. */
export interface Commodity {
  readonly id: string;
  readonly source: number;
  readonly sink: number;
  readonly bits: number;
  readonly releaseSlot: number;
  readonly deadlineSlot: number;
  /** From the end of this slot on, its bits take no storage. Infinity for a message that states no deadline. */
  readonly droppedSlot: number;
  readonly weight: number;
}

/** A cost to minimise. It is the objective's value, negated where that is maximised. */
export interface Goal {
  /** Whether every bit must arrive. */
  readonly deliversAll: boolean;
  /** By link: the cost of a whole slot. */
  readonly linkCost?: Float64Array;
  /** By commodity: what one bit costs if it arrives in slot 0. */
  readonly arrivalCost?: readonly number[];
  /** What arriving one slot later adds to that. */
  readonly costPerSlot?: number;
  /** With these, the cost is minus the least share of its bits that any of them has delivered. */
  readonly groups?: readonly Group[];
}

/** Commodities that count together. Where they are a part of a larger group, `bits` are all of its bits. */
export interface Group {
  readonly members: readonly number[];
  readonly bits: number;
  /** By the rest of the larger group. */
  readonly deliveredBits: number;
}

export interface Formulation {
  readonly problem: Problem;
  readonly commodities: readonly Commodity[];
  readonly families: readonly Family[];
  readonly goal: Goal;
  /** By node. */
  readonly placeOf: Uint16Array;
}

/** So many bits of a commodity on a link. */
export interface Load {
  readonly link: number;
  readonly commodity: number;
  readonly bits: number;
}

export function formulate(problem: Problem): Formulation {
  const numbers = nodeNumbers(problem);
  const placeOf = Uint16Array.from(numbers.values(), (node) => (isStation(problem, node) ? SHORE : node));
  const place = (id: string | undefined): number => (id === undefined ? SHORE : placeOf[numbers.get(id)!]);
  const undated = new Set(problem.messages?.flatMap(({ id, deadlineSlot }) => (deadlineSlot === undefined ? id : [])));
  const commodities = messagesOf(problem)
    .filter(({ bits }) => bits > 0)
    .map(({ id, from, to, bits, releaseSlot, deadlineSlot, weight }) => {
      const droppedSlot = undated.has(id) ? Infinity : deadlineSlot;
      return { id, source: place(from), sink: place(to), bits, releaseSlot, deadlineSlot, droppedSlot, weight };
    });
  return { problem, commodities, families: familiesOf(problem), goal: goalOf(problem, commodities), placeOf };
}

function goalOf(problem: Problem, commodities: readonly Commodity[]): Goal {
  const objective = objectiveOf(problem);
  const deliversAll = !isMaximised(objective);
  switch (objective) {
    case "energy":
      return { deliversAll, linkCost: problem.linkCost ?? weightedJoules(problem) };
    case "throughput":
      return { deliversAll, arrivalCost: commodities.map(({ weight }) => -weight) };
    case "delay": {
      const costPerSlot = problem.slotSeconds / commodities.reduce((sum, { bits }) => sum + bits, 0);
      const arrivalCost = commodities.map(({ releaseSlot }) => (1 - releaseSlot) * costPerSlot);
      return { deliversAll, arrivalCost, costPerSlot };
    }
    case "fairness": {
      const byOwner = new Map(commodities.map((commodity): [number, number[]] => [ownerOf(commodity), []]));
      commodities.forEach((commodity, index) => byOwner.get(ownerOf(commodity))!.push(index));
      const bitsOf = (members: number[]): number => members.reduce((sum, index) => sum + commodities[index].bits, 0);
      const groups = [...byOwner.values()].map((members) => ({ members, bits: bitsOf(members), deliveredBits: 0 }));
      return { deliversAll, groups };
    }
  }
}

/** The cost if every bit arrived at once and for nothing, which no schedule can beat. */
export function leastCostOf({ commodities, goal }: Formulation): number {
  if (goal.groups) return -1;
  return commodities.reduce((sum, { bits, releaseSlot }, k) => sum + bits * arrivalCostOf(goal, k, releaseSlot), 0);
}

/** The node number of the ship that a message belongs to. */
export function ownerOf({ source, sink }: Commodity): number {
  return source === SHORE ? sink : source;
}

/** What one bit of a commodity costs by arriving in this slot. */
export function arrivalCostOf({ arrivalCost, costPerSlot = 0 }: Goal, commodity: number, slot: number): number {
  return (arrivalCost?.[commodity] ?? 0) + costPerSlot * slot;
}

/** A row for each link and commodity. Loads of the same two are added up. */
export function scheduleOf({ problem, commodities }: Formulation, loads: Iterable<Load>): Schedule {
  const byLink = new Map<number, Map<number, number>>();
  for (const { link, commodity, bits } of loads) {
    const carried = byLink.get(link) ?? new Map<number, number>();
    byLink.set(link, carried.set(commodity, bits + (carried.get(commodity) ?? 0)));
  }
  const links = [...byLink.keys()].sort((a, b) => a - b);
  // Without uploads in the problem, the rows name no direction. Their messages say where the data goes.
  const plain = { ...problem, ships: problem.ships.map((ship) => ({ ...ship, uploadBits: 0 })) };
  return toSchedule(plain, new Map(links.map((link) => [link, 1]))).flatMap((row, index) => {
    const slotBits = problem.links.rateBps[links[index]] * problem.slotSeconds;
    return [...byLink.get(links[index])!]
      .sort(([a], [b]) => a - b)
      .map(([commodity, bits]) => ({ ...row, eta: Math.min(1, bits / slotBits), message: commodities[commodity].id }));
  });
}
