// What a schedule delivers of each message, and how late.
import { MESSAGE_TOLERANCE } from "../model/constraints/messages";
import type { ProblemHeader } from "../model/problem";
import { messagesOf, objectiveOf } from "../model/traffic";
import { type DataPath, dataPaths } from "./paths";
import { type Scheduled, sumOf } from "./used-links";

/** Bits of a message that reach its destination in one slot. */
export interface Arrival {
  readonly message: string;
  readonly slot: number;
  readonly bits: number;
}

/** An arrival that counts, with the time from the start of its message's release slot to the end of its own. */
export interface DelayedArrival extends Arrival {
  readonly delaySeconds: number;
}

/** How much of a problem's data a schedule delivers, and how late. */
export interface DeliveryMeasures {
  /** The bits that arrive in time. Weights do not count. */
  readonly deliveredBits: number;
  /** Those as a share of all bits, from 0 to 1. It is 1 if there is nothing to deliver. */
  readonly deliveredShare: number;
  /** Of the messages, the share that arrives whole. */
  readonly completedShare: number;
  /** The delivered bits over the whole time planned. */
  readonly throughputBps: number;
  /** The mean over the delivered bits. Undefined if none arrives. */
  readonly meanDelaySeconds?: number;
  /** The least delay within which 95% of the delivered bits arrive. Undefined if none arrives. */
  readonly p95DelaySeconds?: number;
}

/** What has become of one message. */
export interface MessageTotals {
  /** Its id. */
  readonly message: string;
  /** The ship that has it. Undefined for the shore. */
  readonly from?: string;
  /** The ship that it is for. Undefined for the shore. */
  readonly to?: string;
  /** Its size. */
  readonly bits: number;
  /** What one of its bits counts in the throughput. */
  readonly weight: number;
  /** The first slot of its life. */
  readonly releaseSlot: number;
  /** The last slot of its life. */
  readonly deadlineSlot: number;
  /** The bits that arrive in time. */
  readonly deliveredBits: number;
  /** The slot in which its last bit arrives. Undefined unless it arrives whole. */
  readonly completedSlot?: number;
  /** The mean over its delivered bits. Undefined if none arrives. */
  readonly meanDelaySeconds?: number;
}

/**
 * Measures how much of the data a schedule delivers, and how late. A bit's delay runs from the start of its message's
 * release slot to the end of the slot in which it arrives. Demands and uploads count as messages.
 *
 * @param source - A result, or `{ problem, schedule }`.
 * @returns The delivered share, the throughput, and the mean and 95th-percentile delay.
 * @example
 * ```ts
 * const result = await solve(await loadProblem("data/solar-buoys.yaml"), { method: "earliest-arrival" });
 * const { deliveredShare, p95DelaySeconds } = deliveryMeasures(result);
 * ```
 */
export function deliveryMeasures(source: Scheduled): DeliveryMeasures {
  const arrivals = arrivalsOf(source);
  return measuresOfArrivals(source.problem, arrivals);
}

/** As `deliveryMeasures`, for a caller that has seen the bits arrive, such as a replay. */
export function measuresOfArrivals(problem: ProblemHeader, arrivals: readonly Arrival[]): DeliveryMeasures {
  const delayed = delayedArrivals(problem, arrivals);
  const messages = totalsOf(problem, delayed);
  const [bits, deliveredBits] = [sumOf(messages, (row) => row.bits), sumOf(delayed, (row) => row.bits)];
  const completed = messages.filter(({ completedSlot }) => completedSlot !== undefined).length;
  return {
    deliveredBits,
    deliveredShare: completed === messages.length ? 1 : deliveredBits / bits,
    completedShare: completed === messages.length ? 1 : completed / messages.length,
    throughputBps: deliveredBits / (problem.slots * problem.slotSeconds),
    meanDelaySeconds: meanDelayOf(delayed),
    p95DelaySeconds: delayDistribution(delayed).find((step) => step.bits >= (0.95 - 1e-9) * deliveredBits)
      ?.delaySeconds,
  };
}

/**
 * Tells what arrives of each message, and when. Demands and uploads count as messages.
 *
 * @param source - A result, or `{ problem, schedule }`.
 * @returns A row for each message.
 * @example
 * ```ts
 * const result = await solve(await loadProblem("data/solar-buoys.yaml"), { method: "earliest-arrival" });
 * console.table(totalsByMessage(result).filter((row) => row.completedSlot === undefined));
 * ```
 */
export function totalsByMessage(source: Scheduled): MessageTotals[] {
  const arrivals = arrivalsOf(source);
  return totalsOf(source.problem, delayedArrivals(source.problem, arrivals));
}

/** Whether summaries show the measures of delivery. For plain demands at the least energy, they say little. */
export function judgesDelivery(problem: ProblemHeader): boolean {
  return Boolean(problem.messages?.length) || objectiveOf(problem) !== "energy";
}

export function arrivalsOf(source: Scheduled): Arrival[] {
  return dataPaths(source).map(arrivalOf);
}

export function arrivalOf(path: DataPath): Arrival {
  return { message: messageOfPath(path), slot: path.slots.at(-1)!, bits: path.bits };
}

/** The id of the message that a path carries, also where the schedule names none. */
export function messageOfPath({ message, direction, ship }: DataPath): string {
  return message ?? `${direction === "up" ? "upload" : "demand"}:${ship}`;
}

/** In order of slot. Bits that come after the deadline, or beyond the message's size, do not count. */
export function delayedArrivals(problem: ProblemHeader, arrivals: readonly Arrival[]): DelayedArrival[] {
  const messages = new Map(messagesOf(problem).map((message) => [message.id, { ...message, dueBits: message.bits }]));
  return [...arrivals]
    .sort((a, b) => a.slot - b.slot)
    .flatMap((arrival) => {
      const message = messages.get(arrival.message);
      if (!message || arrival.slot > message.deadlineSlot) return [];
      const bits = Math.min(arrival.bits, message.dueBits);
      message.dueBits -= bits;
      const delaySeconds = (arrival.slot + 1 - message.releaseSlot) * problem.slotSeconds;
      return bits > 0 ? { ...arrival, bits, delaySeconds } : [];
    });
}

/** For each delay that occurs, rising: the bits that arrive within it. */
export function delayDistribution(arrivals: readonly DelayedArrival[]): { delaySeconds: number; bits: number }[] {
  const within = new Map<number, number>();
  let bits = 0;
  for (const arrival of [...arrivals].sort((a, b) => a.delaySeconds - b.delaySeconds))
    within.set(arrival.delaySeconds, (bits += arrival.bits));
  return [...within].map(([delaySeconds, bits]) => ({ delaySeconds, bits }));
}

function totalsOf(problem: ProblemHeader, arrivals: readonly DelayedArrival[]): MessageTotals[] {
  const messages = messagesOf(problem);
  const byMessage = new Map(messages.map(({ id }): [string, DelayedArrival[]] => [id, []]));
  for (const arrival of arrivals) byMessage.get(arrival.message)!.push(arrival);
  return messages.map(({ id, from, to, bits, weight, releaseSlot, deadlineSlot }) => {
    const own = byMessage.get(id)!;
    let soFarBits = 0;
    const last = own.find((arrival) => (soFarBits += arrival.bits) >= bits * (1 - MESSAGE_TOLERANCE));
    return {
      ...{ message: id, from, to, bits, weight, releaseSlot, deadlineSlot },
      deliveredBits: sumOf(own, (arrival) => arrival.bits),
      completedSlot: last?.slot,
      meanDelaySeconds: meanDelayOf(own),
    };
  });
}

function meanDelayOf(arrivals: readonly DelayedArrival[]): number | undefined {
  if (arrivals.length === 0) return undefined;
  return sumOf(arrivals, ({ bits, delaySeconds }) => bits * delaySeconds) / sumOf(arrivals, ({ bits }) => bits);
}
