import type { Ship } from "../model/problem";
import type { LinkKind } from "../model/roles";
import type { Direction } from "../model/schedule";
import { kindOf, type Scheduled, sendEnergyJ, sumOf, type UsedLink, usedLinks } from "./used-links";

/** Data that travels together from where it starts to the ship that keeps it, or to the shore. */
export interface DataPath {
  /** A station, or a ship that had the data on board at the start or uploads it. */
  readonly origin: string;
  /** The ships that send it on, in order. Empty for a direct delivery. */
  readonly relays: readonly string[];
  /** Whose data it is. */
  readonly ship: string;
  /** Present if the problem has uploads. */
  readonly direction?: Direction;
  /** Where an upload comes ashore. */
  readonly station?: string;
  /** The slot of each hop. */
  readonly slots: readonly number[];
  readonly bits: number;
  readonly stationEnergyJ: number;
  /** Spent on links between ships. */
  readonly relayEnergyJ: number;
  /** Spent on the link to a station. Present if the problem has uploads. */
  readonly uplinkEnergyJ?: number;
  /** Spent by the receivers of all hops, on top of what the senders spend. Present if receiving draws power. */
  readonly receiveEnergyJ?: number;
}

interface Hop {
  readonly link: UsedLink;
  readonly previous?: Hop;
}

/** Without a `lastHop`, it is a ship's own. */
interface Parcel {
  bits: number;
  readonly lastHop?: Hop;
}

/** A smaller share of a link's bits is rounding error, and makes no path of its own. */
const DUST = 1e-9;

/**
 * Splits a schedule into paths that run forward in time. (2g) treats data as one commodity, so the split is not
 * unique: here a relay sends the newest data that it holds. There are no more paths than used links and ships.
 */
export function dataPaths(source: Scheduled): DataPath[] {
  const links = usedLinks(source);
  const { ships } = source.problem;
  const [down, up] = [links.filter((link) => link.direction !== "up"), links.filter((link) => link.direction === "up")];
  const kept = carry(down, ships, ({ initialBits = 0 }) => ({ bits: initialBits, slot: 0 })).onBoard;
  const { ashore } = carry(up, ships, ({ uploadBits = 0, uploadSlot = 0 }) => ({ bits: uploadBits, slot: uploadSlot }));
  return [...kept, ...ashore].flatMap(({ bits, lastHop }) => (lastHop ? [pathOf(bits, lastHop)] : []));
}

/** Follows one direction's data. `ownData` is what a ship has without receiving it, and from which slot. */
function carry(
  links: readonly UsedLink[],
  ships: readonly Ship[],
  ownData: (ship: Ship) => { bits: number; slot: number },
): { onBoard: Parcel[]; ashore: Parcel[] } {
  const held = new Map(ships.map(({ id }): [string, Parcel[]] => [id, []]));
  const waiting = ships.map((ship) => ({ id: ship.id, ...ownData(ship) })).sort((a, b) => b.slot - a.slot);
  const ashore: Parcel[] = [];
  for (const link of links) {
    while (waiting.length > 0 && waiting[waiting.length - 1].slot <= link.slot) {
      const { id, bits } = waiting.pop()!;
      held.get(id)!.push({ bits });
    }
    const sent = link.fromStation ? [{ bits: link.bits }] : takeNewest(held.get(link.from)!, link.bits);
    for (const { bits, lastHop } of sent)
      (held.get(link.to) ?? ashore).push({ bits, lastHop: { link, previous: lastHop } });
  }
  return { onBoard: [...held.values()].flat(), ashore };
}

function takeNewest(parcels: Parcel[], bits: number): Parcel[] {
  const taken: Parcel[] = [];
  const dustBits = DUST * bits;
  for (let dueBits = bits; dueBits > dustBits;) {
    // A schedule that overdraws is still worth a look: what the relay lacks starts at the relay.
    const parcel = parcels.pop() ?? { bits: dueBits };
    const splits = parcel.bits > dueBits + dustBits;
    if (splits) parcels.push({ ...parcel, bits: parcel.bits - dueBits });
    const part = splits ? { ...parcel, bits: dueBits } : parcel;
    if (part.bits > 0) taken.push(part);
    dueBits -= part.bits;
  }
  return taken.reverse();
}

function pathOf(bits: number, lastHop: Hop): DataPath {
  const links: UsedLink[] = [];
  for (let hop: Hop | undefined = lastHop; hop; hop = hop.previous) links.push(hop.link);
  links.reverse();
  const energyJ = (kind: LinkKind): number =>
    sumOf(links, (link) => (kindOf(link) === kind ? (sendEnergyJ(link) * bits) / link.bits : 0));
  const { direction, to } = lastHop.link;
  const origin = links[0].from;
  const relayed = direction === "up" ? links.slice(1) : links.filter((link) => !link.fromStation);
  return {
    origin,
    relays: relayed.map((link) => link.from),
    ...(direction === "up" ? { ship: origin, station: to } : { ship: to }),
    slots: links.map((link) => link.slot),
    bits,
    stationEnergyJ: energyJ("downlink"),
    relayEnergyJ: energyJ("relay"),
    ...(direction && { uplinkEnergyJ: energyJ("uplink"), direction }),
    ...(lastHop.link.receiveEnergyJ !== undefined && {
      receiveEnergyJ: sumOf(links, (link) => (link.receiveEnergyJ! * bits) / link.bits),
    }),
  };
}
