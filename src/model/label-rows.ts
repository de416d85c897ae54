import { MESSAGE_TOLERANCE } from "./constraints/messages";
import type { Problem } from "./problem";
import { linkKind } from "./roles";
import { lastLeg, ownDataOf, splitIntoRoutes, type Leg, type Route } from "./routes";
import { directionFinder, linkNumbers, type Direction, type ScheduleInput } from "./schedule";
import { messagesOf, type WholeMessage } from "./traffic";

interface RowLeg extends Leg {
  /** Its row in the schedule. */
  readonly index: number;
  readonly direction: Direction;
  /** The bits that belong to no message are under `undefined`. */
  readonly bitsByMessage: Map<string | undefined, number>;
}

/**
 * Gives a schedule for plain demands and uploads a row for each message that they act as. It leaves alone a schedule
 * that names a message, and one for a problem that lists messages of its own. Data that belongs to no demand or upload
 * keeps a row without a message, and so does a row that names no usable link.
 */
export function labelRows<Row extends ScheduleInput[number]>(
  problem: Problem,
  schedule: readonly Row[],
): readonly Row[] {
  if (problem.messages?.length || schedule.some(({ message }) => message !== undefined)) return schedule;
  const legs = legsOf(problem, schedule);
  const stationIds = new Set(problem.stations.map(({ id }) => id));
  const messages = messagesOf(problem);
  const routesOf = (direction: Direction): Route<RowLeg>[] => {
    const own = legs.filter((leg) => leg.direction === direction);
    return splitIntoRoutes(own, stationIds, ownDataOf(problem, direction));
  };
  const demands = new Map(messages.map((message) => [message.to, message]));
  const uploads = new Map(messages.map((message) => [message.from, message]));
  assign(routesOf("down"), (route) => demands.get(lastLeg(route).to));
  assign(routesOf("up"), ({ legs }) => uploads.get(legs[0].from));
  const legOfRow = new Map(legs.map((leg) => [leg.index, leg]));
  return schedule.flatMap((row, index) => (legOfRow.has(index) ? rowsOf(row, legOfRow.get(index)!) : row));
}

function legsOf(problem: Problem, schedule: ScheduleInput): RowLeg[] {
  const directionOf = directionFinder(problem);
  const legs = linkNumbers(problem, schedule).flatMap((link, index): RowLeg[] => {
    const { slot, from, to, eta } = schedule[index];
    if (link < 0 || !(typeof eta === "number" && eta > 0 && eta < Infinity)) return [];
    const direction = directionOf(schedule[index], link);
    if (linkKind(problem, link) === (direction === "up" ? "downlink" : "uplink")) return [];
    const bits = problem.links.rateBps[link] * eta * problem.slotSeconds;
    return [{ slot, from, to, bits, index, direction, bitsByMessage: new Map() }];
  });
  return legs.sort((a, b) => a.slot - b.slot);
}

/** Gives each route to its message, the oldest first, until that message is whole. */
function assign(routes: readonly Route<RowLeg>[], messageOf: (route: Route<RowLeg>) => WholeMessage | undefined): void {
  const takenBits = new Map<WholeMessage | undefined, number>();
  for (const route of routes) {
    const message = messageOf(route);
    const [wholeBits, beforeBits] = [message?.bits ?? 0, takenBits.get(message) ?? 0];
    const fits = beforeBits + route.bits <= wholeBits * (1 + MESSAGE_TOLERANCE);
    const bits = fits ? route.bits : Math.max(wholeBits - beforeBits, 0);
    takenBits.set(message, beforeBits + bits);
    for (const { bitsByMessage } of route.legs) {
      if (bits > 0) bitsByMessage.set(message!.id, bits + (bitsByMessage.get(message!.id) ?? 0));
      if (!fits) bitsByMessage.set(undefined, route.bits - bits + (bitsByMessage.get(undefined) ?? 0));
    }
  }
}

/** The row's η is shared out whole, so that its energy stays as it was. */
function rowsOf<Row extends ScheduleInput[number]>(row: Row, { bits, bitsByMessage }: RowLeg): Row[] {
  const isRounding = ([message, partBits]: [string | undefined, number]): boolean =>
    message === undefined && partBits <= MESSAGE_TOLERANCE * bits;
  const parts = [...bitsByMessage].filter((part) => !isRounding(part));
  const allBits = parts.reduce((sum, [, partBits]) => sum + partBits, 0);
  if (parts.length === 0) return [row];
  return parts.map(([message, partBits]) => ({
    ...row,
    eta: row.eta * (partBits / allBits),
    ...(message !== undefined && { message }),
  }));
}
