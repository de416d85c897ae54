import type { Message, Problem } from "../model/problem";
import type { LinkKind } from "../model/roles";
import { lastLeg, ownDataOf, splitIntoRoutes, type Route } from "../model/routes";
import type { Direction } from "../model/schedule";
import { messagesOf, ownerOf } from "../model/traffic";
import { kindOf, type Load, loadsOf, type Scheduled, sendEnergyJ, sumOf } from "./used-links";

/** Data that travels together from where it starts to the ship that keeps it, or to the shore. */
export interface DataPath {
  /** A station, or a ship that had the data on board at the start or uploads it. */
  readonly origin: string;
  /** The ships that send it on, in order. Empty for a direct delivery. */
  readonly relays: readonly string[];
  /** Whose data it is. A message belongs to its sender, or else to its receiver. */
  readonly ship: string;
  /** Present if the problem has uploads, but not for a message between ships. */
  readonly direction?: Direction;
  /** The id of its message, if the schedule names them. */
  readonly message?: string;
  /** For a message between ships: the ship that it is for. */
  readonly peer?: string;
  /** Where data from a ship comes ashore. */
  readonly station?: string;
  /** The slot of each hop. */
  readonly slots: readonly number[];
  /** How much data takes this path. */
  readonly bits: number;
  /** What stations spend on sending it. */
  readonly stationEnergyJ: number;
  /** What ships spend on sending it to other ships. */
  readonly relayEnergyJ: number;
  /** Spent on the link to a station. Present if the problem has uploads. */
  readonly uplinkEnergyJ?: number;
  /** Spent by the receivers of all hops, on top of what the senders spend. Present if receiving draws power. */
  readonly receiveEnergyJ?: number;
}

/** A path, which with messages may end on a relay. */
export interface TracedPath {
  readonly path: DataPath;
  readonly hops: readonly Load[];
  readonly isDelivered: boolean;
}

/**
 * Splits a schedule into the paths that the data takes, from where it starts to where it ends. The bits of one
 * direction, or of one message, are all alike, so the split is not unique. Here a relay sends the newest data that it
 * holds.
 *
 * @param source - A result, or `{ problem, schedule }`.
 * @returns The paths, each of which runs forward in time. Data that never arrives has none.
 * @example
 * ```ts
 * const result = await solve(await loadProblem("data/datasets/rates"));
 * for (const { origin, relays, ship, bits } of dataPaths(result)) console.log([origin, ...relays, ship], bits);
 * ```
 */
export function dataPaths(source: Scheduled): DataPath[] {
  return tracedPaths(source).flatMap(({ path, isDelivered }) => (isDelivered ? path : []));
}

export function tracedPaths(source: Scheduled): TracedPath[] {
  const loads = loadsOf(source);
  const { problem } = source;
  const stationIds = new Set(problem.stations.map(({ id }) => id));
  if (loads.some(({ message }) => message !== undefined)) return pathsOfMessages(problem, loads, stationIds);
  const routesOf = (direction: Direction): Route<Load>[] => {
    const own = loads.filter((load) => (load.direction ?? "down") === direction);
    return splitIntoRoutes(own, stationIds, ownDataOf(problem, direction));
  };
  const places = new Map(problem.ships.map(({ id }, place) => [id, place]));
  const kept = routesOf("down").sort((a, b) => places.get(lastLeg(a).to)! - places.get(lastLeg(b).to)!);
  const ashore = routesOf("up").filter((route) => lastLeg(route).toStation);
  return [...kept, ...ashore].map((route) => ({ path: pathOf(route), hops: route.legs, isDelivered: true }));
}

function pathsOfMessages(problem: Problem, loads: readonly Load[], stationIds: ReadonlySet<string>): TracedPath[] {
  const messages = messagesOf(problem);
  const loadsById = new Map(messages.map(({ id }): [string, Load[]] => [id, []]));
  for (const load of loads) loadsById.get(load.message!)!.push(load);
  return messages.flatMap((message) =>
    splitIntoRoutes(loadsById.get(message.id)!, stationIds, []).map((route) => {
      const { to, toStation = false } = lastLeg(route);
      return {
        path: pathOf(route, message),
        hops: route.legs,
        isDelivered: message.to === undefined ? toStation : to === message.to,
      };
    }),
  );
}

function pathOf(route: Route<Load>, message?: Message): DataPath {
  const { bits, legs } = route;
  const energyJ = (kind: LinkKind): number =>
    sumOf(legs, (leg) => (kindOf(leg) === kind ? (sendEnergyJ(leg) * bits) / leg.bits : 0));
  const { direction, to, receiveEnergyJ } = lastLeg(route);
  const origin = legs[0].from;
  const startsOnOwner = message ? message.from !== undefined : direction === "up";
  const station = legs.find(({ toStation }) => toStation)?.to;
  return {
    origin,
    relays: legs.flatMap(({ from, fromStation }, hop) => (fromStation || (hop === 0 && startsOnOwner) ? [] : from)),
    ship: message ? ownerOf(message) : startsOnOwner ? origin : to,
    ...(startsOnOwner && station !== undefined && { station }),
    ...(message && { message: message.id }),
    ...(message?.from !== undefined && message.to !== undefined && { peer: message.to }),
    slots: legs.map((leg) => leg.slot),
    bits,
    stationEnergyJ: energyJ("downlink"),
    relayEnergyJ: energyJ("relay"),
    ...(legs.some(({ toStation }) => toStation !== undefined) && { uplinkEnergyJ: energyJ("uplink") }),
    ...(direction && { direction }),
    ...(receiveEnergyJ !== undefined && {
      receiveEnergyJ: sumOf(legs, (leg) => (leg.receiveEnergyJ! * bits) / leg.bits),
    }),
  };
}
