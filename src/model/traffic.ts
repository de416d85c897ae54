// What must move in a problem with messages, and what is sought.
import { InputError } from "./errors";
import { deadlineSlotOf, type Message, type Objective, type Problem, type ProblemHeader } from "./problem";
import { allNodes } from "./roles";
import type { Direction } from "./schedule";

/** A message with every default filled in. An end that is left out is the shore. */
export type WholeMessage = Message & Required<Pick<Message, "releaseSlot" | "deadlineSlot" | "weight">>;

/**
 * The problem's own messages, and then one for each ship's demand and upload, with the ids `demand:SHIP` and
 * `upload:SHIP`. Initial data counts towards its own ship's demand alone.
 */
export function messagesOf(problem: ProblemHeader): WholeMessage[] {
  const ofShips = problem.ships.flatMap((ship): Message[] => {
    const { id, demandBits, initialBits = 0, uploadBits = 0, uploadSlot } = ship;
    return [
      { id: `demand:${id}`, to: id, bits: demandBits - initialBits, deadlineSlot: deadlineSlotOf(problem, ship) },
      { id: `upload:${id}`, from: id, bits: uploadBits, releaseSlot: uploadSlot },
    ].filter(({ bits }) => bits > 0);
  });
  return [...(problem.messages ?? []), ...ofShips].map((message) => ({
    ...message,
    releaseSlot: message.releaseSlot ?? 0,
    deadlineSlot: message.deadlineSlot ?? problem.slots - 1,
    weight: message.weight ?? 1,
  }));
}

/** What the problem has beyond demands and uploads at the least energy, in words. With any, its schedules name messages. */
export function extensionsOf(problem: ProblemHeader): string[] {
  const nodes = allNodes(problem);
  const has = {
    messages: Boolean(problem.messages?.length),
    [`the objective ${problem.objective}`]: objectiveOf(problem) !== "energy",
    batteries: nodes.some(({ battery }) => battery),
    storageBits: problem.ships.some(({ storageBits }) => storageBits !== undefined),
    energyWeight: nodes.some(({ energyWeight = 1 }) => energyWeight !== 1),
    energyBudgetJ: problem.energyBudgetJ !== undefined,
    constraints: Boolean(problem.constraints?.length),
    "a link cost": problem.linkCost !== undefined,
  };
  return Object.keys(has).filter((words) => has[words]);
}

/** Whether a schedule for this problem has a row for each message on a link. */
export function namesMessages(problem: ProblemHeader): boolean {
  return extensionsOf(problem).length > 0;
}

/** Stops a part of Sealane that knows only demands and uploads at the least energy. `user` is that part's name. */
export function refuseExtensions(problem: ProblemHeader, user: string): void {
  if (!namesMessages(problem)) return;
  throw new InputError(`it cannot honour what this problem has: ${extensionsOf(problem).join(", ")}.`, user);
}

/** The ship that a message belongs to: its sender, or else its receiver. */
export function ownerOf({ from, to }: Message): string {
  return (from ?? to)!;
}

/** A message between ships goes neither down nor up. */
export function directionOfMessage({ from, to }: Message): Direction | undefined {
  return from === undefined ? "down" : to === undefined ? "up" : undefined;
}

/** The direction of each message, by id. */
export function messageDirections(problem: ProblemHeader): Map<string, Direction | undefined> {
  return new Map(messagesOf(problem).map((message) => [message.id, directionOfMessage(message)]));
}

export function objectiveOf({ objective = "energy" }: Pick<Problem, "objective">): Objective {
  return objective;
}

/** Throughput and fairness are maximised, and need not deliver every message. */
export function isMaximised(objective: Objective): boolean {
  return objective === "throughput" || objective === "fairness";
}

/** Whether the objective's value is `energyJ` itself, with no weights or costs. */
export function seeksPlainEnergy(problem: ProblemHeader): boolean {
  const isWeighted = allNodes(problem).some(({ energyWeight = 1 }) => energyWeight !== 1);
  return objectiveOf(problem) === "energy" && !isWeighted && problem.linkCost === undefined;
}

/** The distance between a value and its bound, as a share of the larger. */
export function gapBetween(value: number, bound: number): number {
  return value === bound ? 0 : Math.abs(value - bound) / Math.max(Math.abs(value), Math.abs(bound));
}
