import { type Scheduled, sumOf, type UsedLink, usedLinks } from "./used-links";

/** Data that travels together from where it starts to the ship that keeps it. */
export interface DataPath {
  /** A station, or a ship that had the data on board at the start. */
  readonly origin: string;
  /** The ships that send it on, in order. Empty for a direct delivery. */
  readonly relays: readonly string[];
  readonly ship: string;
  /** The slot of each hop. */
  readonly slots: readonly number[];
  readonly bits: number;
  readonly stationEnergyJ: number;
  readonly relayEnergyJ: number;
}

interface Hop {
  readonly link: UsedLink;
  readonly previous?: Hop;
}

/** Without a `lastHop`, it was on board at the start. */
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
  const held = new Map(ships.map(({ id, initialBits }): [string, Parcel[]] => [id, [{ bits: initialBits ?? 0 }]]));
  for (const link of links) {
    const sent = link.fromStation ? [{ bits: link.bits }] : takeNewest(held.get(link.from)!, link.bits);
    for (const { bits, lastHop } of sent) held.get(link.to)!.push({ bits, lastHop: { link, previous: lastHop } });
  }
  return [...held.values()].flat().flatMap(({ bits, lastHop }) => (lastHop ? [pathOf(bits, lastHop)] : []));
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
  const energyJ = (link: UsedLink): number => (link.powerW * bits) / link.rateBps;
  const relayed = links.filter((link) => !link.fromStation);
  return {
    origin: links[0].from,
    relays: relayed.map((link) => link.from),
    ship: lastHop.link.to,
    slots: links.map((link) => link.slot),
    bits,
    stationEnergyJ: links[0].fromStation ? energyJ(links[0]) : 0,
    relayEnergyJ: sumOf(relayed, energyJ),
  };
}
