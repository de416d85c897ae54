// Plans for the messages that are known, from wherever their parts now are.
import { sumOf } from "../../model/math";
import { nodeNumbers, type Message, type Problem } from "../../model/problem";
import { allNodes, isStation } from "../../model/roles";
import { linkNumbers, type Schedule } from "../../model/schedule";
import {
  directionOfMessage,
  isMaximised,
  messagesOf,
  objectiveOf,
  ownerOf,
  type WholeMessage,
} from "../../model/traffic";
import { headerInWindow } from "../../model/window";
import type { SolveOptions } from "../../schedulers/options";
import { solve } from "../../schedulers/solve";
import type { Order, PlanFacts, TrafficState } from "../past";
import type { WaitingMessage } from "../online/types";

/** A part that is under this share of its message can be left behind, and the message still counts as whole. */
const NEGLIGIBLE_SHARE = 1e-7;
/** Fairness is sought through the utility whose slope is (share + offset)^−4, in so many straight pieces. */
const UTILITY = { pieces: 4, offset: 0.1 };

/** One message on one link, with the bits that the forecast says it will carry. */
export interface PlannedLoad {
  readonly order: Order;
  readonly message: string;
  readonly bits: number;
  /** Whether the link ends at the message's destination. */
  readonly arrives: boolean;
}

export interface MessagePlan extends PlanFacts {
  /** By slot of the voyage. Slots without a load are left out. */
  readonly bySlot: ReadonlyMap<number, readonly PlannedLoad[]>;
}

const NO_DEMAND = { demandBits: 0, initialBits: 0, uploadBits: 0 };
const NO_PLAN: MessagePlan = { bySlot: new Map(), energyJ: 0, isComplete: false };

/** What a plan starts from. */
export interface Outlook {
  /** The forecast of the whole voyage, with the messages that were known beforehand. */
  readonly prior: Problem;
  readonly slot: number;
  readonly traffic: TrafficState;
  /** The links from `slot` up to `endSlot`, as they are now believed to be. */
  linksUpTo(endSlot: number): Problem;
}

/** A message to the solver, and the real one that it is a part of. */
type Part = WholeMessage & { readonly whole: WholeMessage };

/**
 * The best plan for the problem's objective. Where that needs every message and not all can be delivered, it is the plan
 * that delivers the most weighted bits. It tries first to keep `reserveShare` of each message's life in hand.
 */
export async function planMessages(outlook: Outlook, options: SolveOptions, reserveShare = 0): Promise<MessagePlan> {
  const { prior, slot, traffic } = outlook;
  const objective = objectiveOf(prior);
  const coming = messagesOf(prior).filter(({ releaseSlot }) => releaseSlot > slot);
  const parts = [
    ...traffic.waiting.flatMap((message) => partsOf(message, slot, !isMaximised(objective))),
    ...coming.map((message) => ({ ...message, whole: message })),
  ];
  if (parts.length === 0) return { bySlot: new Map(), energyJ: 0, isComplete: true };
  const rest = remainingProblem(outlook, 1 + parts.reduce((last, part) => Math.max(last, part.deadlineSlot), slot));
  const attempt = async (asked: readonly Part[], sought = objective): Promise<MessagePlan | undefined> => {
    const messages = asked.map(({ id, from, to, bits, weight, releaseSlot, deadlineSlot }, k): Message => {
      const life = { releaseSlot: releaseSlot - slot, deadlineSlot: deadlineSlot - slot };
      return { id: `${id} (part ${k})`, from, to, bits, weight, ...life };
    });
    const problem = { ...rest, messages, objective: sought, linkCost: sought === "energy" ? rest.linkCost : undefined };
    const schedule = await scheduleFor(problem, options);
    const wholes = new Map(messages.map(({ id }, k) => [id, asked[k].whole]));
    return schedule && planOf(problem, schedule, wholes, slot);
  };

  if (objective === "fairness" && slot > 0)
    return (await attempt(forFairness(parts, traffic), "throughput")) ?? NO_PLAN;
  const cautious =
    reserveShare > 0 && !isMaximised(objective) ? await attempt(withReserve(parts, reserveShare)) : undefined;
  const best = cautious ?? (await attempt(parts));
  if (best || isMaximised(objective)) return best ?? NO_PLAN;
  return { ...((await attempt(parts, "throughput")) ?? NO_PLAN), isComplete: false };
}

/** The plan of a planner that knows every message and every link. */
export async function planWhole(whole: Problem, options: SolveOptions): Promise<MessagePlan> {
  // Demands become messages, so that the schedule names them even if a trial's streams have made none.
  const messages = messagesOf(whole);
  const problem = { ...whole, messages, ships: whole.ships.map((ship) => ({ ...ship, ...NO_DEMAND })) };
  const best = await scheduleFor(problem, options);
  const schedule = best ?? (await scheduleFor({ ...problem, objective: "throughput", linkCost: undefined }, options));
  const wholes = new Map(messages.map((message) => [message.id, message]));
  return { ...planOf(problem, schedule ?? [], wholes, 0), isComplete: best !== undefined };
}

/**
 * Each link sends for its planned time, come what may. Only a link into a relay stops at its planned bits, since the
 * plan has no way on for more.
 */
export function plannedOrders({ bySlot }: MessagePlan, slot: number): Order[] {
  return (bySlot.get(slot) ?? []).map(({ order, arrives }) => (arrives ? { ...order, mostBits: Infinity } : order));
}

async function scheduleFor(problem: Problem, options: SolveOptions): Promise<Schedule | undefined> {
  const { failure, schedule } = await solve(problem, options);
  // A solve that was cut short is no fair plan.
  options.signal?.throwIfAborted();
  return failure ? undefined : schedule;
}

/** What is held at each place is a message from there. */
function partsOf(whole: WaitingMessage, slot: number, mustArrive: boolean): Part[] {
  return whole.parts
    .filter(({ bits }) => !mustArrive || bits > NEGLIGIBLE_SHARE * whole.bits)
    .map(({ ship, bits }) => ({ ...whole, from: ship, bits, releaseSlot: slot, whole }));
}

/** The slots up to `endSlot`, with what is left in the batteries, the storage, the budget and the constraints. */
function remainingProblem({ prior, slot, traffic, linksUpTo }: Outlook, endSlot: number): Problem {
  const ahead = linksUpTo(endSlot);
  const header = headerInWindow(prior, slot, endSlot - slot);
  const batteries = allNodes(header).map(
    ({ battery }, node) => battery && { battery: { ...battery, initialJ: traffic.batteryJ[node]! } },
  );
  // To the solver, a part on a relay is the relay's own and takes no storage. So its room is set aside for the whole plan.
  const storedBits = (id: string): number =>
    sumOf(traffic.waiting, ({ from, parts }) => (from === id ? 0 : (parts.find(({ ship }) => ship === id)?.bits ?? 0)));
  const ships = header.ships.map((ship, j) => ({
    ...ship,
    ...NO_DEMAND,
    ...batteries[header.stations.length + j],
    ...(ship.storageBits !== undefined && { storageBits: Math.max(0, ship.storageBits - storedBits(ship.id)) }),
  }));
  return {
    ...ahead,
    stations: header.stations.map((station, node) => ({ ...station, ...batteries[node] })),
    ships,
    energyBudgetJ: traffic.budgetLeftJ,
    constraints: ahead.constraints?.map((constraint, k) =>
      constraint.atMost === undefined ? constraint : { ...constraint, atMost: traffic.constraintsLeft[k] },
    ),
  };
}

function withReserve(parts: readonly Part[], reserveShare: number): Part[] {
  return parts.map((part) => {
    const reserveSlots = Math.ceil(reserveShare * (part.whole.deadlineSlot - part.whole.releaseSlot));
    return { ...part, deadlineSlot: Math.max(part.releaseSlot, part.deadlineSlot - reserveSlots) };
  });
}

/**
 * The least share may be out of a plan's hands, fixed by messages that have expired, and the plan would then have no
 * reason to send. So it seeks α-fairness, with α = 4: each piece of a message weighs more, the further behind its owner is.
 */
function forFairness(parts: readonly Part[], { deliveries }: TrafficState): Part[] {
  const totals = new Map(
    deliveries.map(({ ship, demandBits, deliveredBits, uploadBits = 0, uploadedBits = 0 }) => [
      ship,
      { bits: demandBits + uploadBits, deliveredBits: deliveredBits + uploadedBits, openBits: 0 },
    ]),
  );
  const totalsOf = ({ whole }: Part) => totals.get(ownerOf(whole))!;
  for (const part of parts) totalsOf(part).openBits += part.bits;
  for (const own of totals.values()) own.bits = Math.max(own.bits, own.deliveredBits + own.openBits);
  const mostBits = Math.max(...[...totals.values()].map(({ bits }) => bits));
  return parts.flatMap((part) => {
    const { bits, deliveredBits, openBits } = totalsOf(part);
    return Array.from({ length: UTILITY.pieces }, (_, piece) => {
      const level = UTILITY.offset + (deliveredBits + (openBits * (piece + 0.5)) / UTILITY.pieces) / bits;
      return { ...part, bits: part.bits / UTILITY.pieces, weight: mostBits / bits / (level * level * level * level) };
    });
  });
}

/** `wholes` gives the real message for each of the problem's, whose slot 0 is the voyage's `firstSlot`. */
function planOf(
  problem: Problem,
  schedule: Schedule,
  wholes: Map<string, WholeMessage>,
  firstSlot: number,
): MessagePlan {
  const { links, slotSeconds } = problem;
  const numbers = nodeNumbers(problem);
  const bySlot = new Map<number, PlannedLoad[]>();
  linkNumbers(problem, schedule).forEach((link, row) => {
    const { slot, eta, powerW } = schedule[row];
    const whole = wholes.get(schedule[row].message!)!;
    const [from, to, bits] = [links.from[link], links.to[link], links.rateBps[link] * eta * slotSeconds];
    const route = { from, to, band: links.band[link], direction: directionOfMessage(whole) ?? "down", powerW };
    const order = { ...route, eta, plannedEta: eta, mostBits: bits, messages: [whole.id] };
    const arrives = whole.to === undefined ? isStation(problem, to) : numbers.get(whole.to) === to;
    if (!bySlot.has(firstSlot + slot)) bySlot.set(firstSlot + slot, []);
    bySlot.get(firstSlot + slot)!.push({ order, message: whole.id, bits, arrives });
  });
  return { bySlot, energyJ: sumOf(schedule, ({ eta, powerW }) => eta * powerW * slotSeconds), isComplete: true };
}
