import { checkedProblem } from "../model/checked-problem";
import { InputError } from "../model/errors";
import { sumOf } from "../model/math";
import { hasUploads, type Problem } from "../model/problem";
import type { Result } from "../model/result";
import { linkKind, nodeAt, type LinkKind } from "../model/roles";
import {
  directionFinder,
  DIRECTIONS,
  linkNumbers,
  mainDirection,
  type Direction,
  type ScheduleInput,
  type Transmission,
} from "../model/schedule";
import { messageDirections, messagesOf, namesMessages } from "../model/traffic";
import { withoutNoise } from "../model/verify";

export { sumOf };

/**
 * A result, or any schedule with its problem, such as `{ problem, schedule: step1.schedule }`. The analysis functions
 * throw an `InputError` for a result that has no schedule.
 */
export type Scheduled = {
  /** The problem that the schedule is for. */
  readonly problem: Problem;
  /** The schedule. It need not be feasible. */
  readonly schedule: ScheduleInput;
} & Partial<Pick<Result, "method" | "failure" | "steps">>;

/** A link that a schedule uses in one slot. With messages, `direction` is present where they all go the same way. */
export interface UsedLink extends Omit<Transmission, "message"> {
  /** The ids of the messages that it carries. Present if the schedule names them. */
  readonly messages?: readonly string[];
  /** True if the sender is a station. */
  readonly fromStation: boolean;
  /** True if the receiver is a station. Present if the problem has uploads. */
  readonly toStation?: boolean;
  /** Its rate while it sends. */
  readonly rateBps: number;
  /** The data that it carries: its rate times η times the slot's length. */
  readonly bits: number;
  /** What both ends spend. */
  readonly energyJ: number;
  /** The receiver's part of that. Present if a node of the problem draws power to receive. */
  readonly receiveEnergyJ?: number;
}

/** One row of a schedule: what a used link carries of one message, or all that it carries. */
export interface Load extends Omit<UsedLink, "messages"> {
  readonly link: number;
  readonly message?: string;
}

/**
 * Lists the links that a schedule uses, with the data that each carries and the energy that it costs. Where a link
 * carries several messages, their rows are added up.
 *
 * @param source - A result, or `{ problem, schedule }`.
 * @returns A row for each used link, in order of slot.
 * @example
 * ```ts
 * const result = await solve(await loadProblem("data/datasets/rates"));
 * console.table(usedLinks(result));
 * ```
 */
export function usedLinks(source: Scheduled): UsedLink[] {
  const loads = loadsOf(source);
  const areShared = namesMessages(source.problem) || loads.some(({ message }) => message !== undefined);
  const byLink = new Map<number, Load[]>();
  loads.forEach((load, index) => {
    const key = areShared ? load.link : index;
    if (byLink.has(key)) byLink.get(key)!.push(load);
    else byLink.set(key, [load]);
  });
  return [...byLink.values()].map(addedUp);
}

function addedUp(loads: readonly Load[]): UsedLink {
  const { message, ...used } = { ...loads[0], link: undefined };
  delete used.link;
  if (loads.some(({ direction }) => direction !== used.direction)) delete used.direction;
  for (const key of ["eta", "bits", "energyJ", "receiveEnergyJ"] as const)
    if (key in used) used[key] = sumOf(loads, (load) => load[key]!);
  return message === undefined ? used : { ...used, messages: [...new Set(loads.map((load) => load.message!))] };
}

/** The rows of a schedule with what they carry and cost, in order of slot. Either all name a message, or none does. */
export function loadsOf(source: Scheduled): Load[] {
  checkScheduled(source);
  if (source.failure) throw new InputError(noScheduleMessage(source));
  const problem = checkedProblem(source.problem);
  const { links, slotSeconds } = problem;
  const schedule = withoutNoise(problem, source.schedule);
  const directionOf = hasUploads(problem) ? directionFinder(problem) : undefined;
  const directions = messageDirections(problem);
  const byMessage = problem.messages?.length || schedule.some(({ message }) => directions.has(message!));
  const countsReceiving = hasReceivePower(problem);
  const rows = linkNumbers(problem, schedule).flatMap((link, index): Load[] => {
    const row = schedule[index];
    const { slot, from, to, eta, message } = row;
    const refuse = (reason: string): never => {
      throw new InputError(reason, `schedule[${source.schedule.indexOf(row)}]`);
    };
    if (eta === 0) return [];
    if (link < 0) refuse(`there is no link from ${from} to ${to} in slot ${slot}`);
    if (!(eta > 0 && eta < Infinity)) refuse(`eta is ${eta}, outside 0 to 1`);
    const kind = linkKind(problem, link);
    if (byMessage && !directions.has(message!))
      refuse(message === undefined ? "this row names no message" : `"${message}" is no message of this problem`);
    const direction = byMessage ? directions.get(message!) : directionOf?.(row, link);
    if (!byMessage && (direction === "up" ? kind === "downlink" : kind === "uplink")) {
      refuse(`the link from ${from} to ${to} cannot carry data ${direction ?? "down"}`);
    }
    const [powerW, rateBps] = [links.powerW[link], links.rateBps[link]];
    const [bits, energyJ] = [rateBps * eta * slotSeconds, powerW * eta * slotSeconds];
    const band = problem.bands && { band: problem.bands[links.band[link]].id };
    const ends = {
      fromStation: kind === "downlink",
      ...((directionOf || kind === "uplink") && { toStation: kind === "uplink" }),
      ...(directionOf && direction && { direction }),
    };
    const { receivePowerW = 0 } = nodeAt(problem, links.to[link]);
    const receiving = countsReceiving && { receiveEnergyJ: receivePowerW * eta * slotSeconds };
    return [
      {
        link,
        ...(byMessage ? { message } : {}),
        slot,
        from,
        to,
        eta,
        powerW,
        ...band,
        ...ends,
        rateBps,
        bits,
        energyJ,
        ...receiving,
      },
    ];
  });
  return rows.sort((a, b) => a.slot - b.slot);
}

export function hasReceivePower({ stations, ships }: Problem): boolean {
  return [...stations, ...ships].some(({ receivePowerW }) => receivePowerW);
}

/** What a link's sender spends. */
export function sendEnergyJ({ energyJ, receiveEnergyJ = 0 }: UsedLink): number {
  return energyJ - receiveEnergyJ;
}

export function kindOf({ fromStation, toStation }: UsedLink): LinkKind {
  return fromStation ? "downlink" : toStation ? "uplink" : "relay";
}

/** The direction that a table or plot of one direction shows. With messages, by default the one with more data. */
export function shownDirection(problem: Problem, asked?: Direction): Direction {
  if (asked === undefined && !problem.messages?.length) return mainDirection(problem);
  if (asked === undefined)
    return sumOf(messagesOf(problem), ({ to, bits }) => (to === undefined ? bits : -bits)) > 0 ? "up" : "down";
  if (DIRECTIONS.includes(asked)) return asked;
  throw new InputError(`must be "down" or "up", but is ${JSON.stringify(asked)}`, "direction");
}

export function checkScheduled(source: Scheduled): void {
  if (source?.problem?.links && Array.isArray(source.schedule)) return;
  const hint = source instanceof Promise ? " This is a promise: put await before solve." : "";
  throw new InputError(`Expected a result of solve, or { problem, schedule }.${hint}`);
}

export function noScheduleMessage({ method = "The method", failure }: Scheduled): string {
  return `${method} found no schedule. ${failure?.message}`;
}
