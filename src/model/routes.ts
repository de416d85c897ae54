// Splits what a schedule sends into routes that run forward in time.
import type { Problem } from "./problem";
import type { Direction } from "./schedule";

/** Some data that one link carries in one slot. */
export interface Leg {
  readonly slot: number;
  readonly from: string;
  readonly to: string;
  readonly bits: number;
}

/** Data that travels together over these legs, and stays where the last one ends. */
export interface Route<ALeg extends Leg> {
  readonly bits: number;
  readonly legs: readonly ALeg[];
}

/** Data that a ship has from a slot on, without receiving it. */
export interface OwnData {
  readonly ship: string;
  readonly slot: number;
  readonly bits: number;
}

interface Hop<ALeg> {
  readonly leg: ALeg;
  readonly previous?: Hop<ALeg>;
}

/** Without a `lastHop`, it has not moved yet. */
interface Parcel<ALeg> {
  readonly bits: number;
  readonly lastHop?: Hop<ALeg>;
}

/** A smaller share of a leg's bits is rounding error, and makes no route of its own. */
const DUST = 1e-9;
/** All stations are one place. No node has this id. */
const SHORE = "";

/**
 * Follows one kind of data over its legs, which are in order of slot. Its bits are all alike, so the split is not
 * unique: here a node sends the newest data that it holds. The routes that end at one place come oldest first.
 */
export function splitIntoRoutes<ALeg extends Leg>(
  legs: readonly ALeg[],
  stationIds: ReadonlySet<string>,
  ownData: readonly OwnData[],
): Route<ALeg>[] {
  const held = new Map<string, Parcel<ALeg>[]>();
  const heldAt = (id: string): Parcel<ALeg>[] => {
    const place = stationIds.has(id) ? SHORE : id;
    return held.get(place) ?? held.set(place, []).get(place)!;
  };
  const waiting = [...ownData].sort((a, b) => b.slot - a.slot);
  let arriving: Required<Parcel<ALeg>>[] = [];
  legs.forEach((leg, index) => {
    while (waiting.length > 0 && waiting[waiting.length - 1].slot <= leg.slot) {
      const { ship, bits } = waiting.pop()!;
      heldAt(ship).push({ bits });
    }
    for (const { bits, lastHop } of takeNewest(heldAt(leg.from), leg.bits))
      arriving.push({ bits, lastHop: { leg, previous: lastHop } });
    // What arrives in a slot can leave from the next one on.
    if (legs[index + 1]?.slot === leg.slot) return;
    for (const parcel of arriving) heldAt(parcel.lastHop.leg.to).push(parcel);
    arriving = [];
  });
  return [...held.values()].flat().flatMap(({ bits, lastHop }) => (lastHop ? { bits, legs: legsUpTo(lastHop) } : []));
}

/** The ships' initial data, or their uploads. */
export function ownDataOf({ ships }: Pick<Problem, "ships">, direction: Direction): OwnData[] {
  return ships.map(({ id, initialBits = 0, uploadBits = 0, uploadSlot = 0 }) =>
    direction === "down" ? { ship: id, slot: 0, bits: initialBits } : { ship: id, slot: uploadSlot, bits: uploadBits },
  );
}

export function lastLeg<ALeg extends Leg>({ legs }: Route<ALeg>): ALeg {
  return legs[legs.length - 1];
}

function takeNewest<ALeg>(parcels: Parcel<ALeg>[], bits: number): Parcel<ALeg>[] {
  const taken: Parcel<ALeg>[] = [];
  const dustBits = DUST * bits;
  for (let dueBits = bits; dueBits > dustBits;) {
    // What a node lacks starts at that node. So the shore is a source, and a schedule that overdraws can be shown.
    const parcel = parcels.pop() ?? { bits: dueBits };
    const splits = parcel.bits > dueBits + dustBits;
    if (splits) parcels.push({ ...parcel, bits: parcel.bits - dueBits });
    const part = splits ? { ...parcel, bits: dueBits } : parcel;
    if (part.bits > 0) taken.push(part);
    dueBits -= part.bits;
  }
  return taken.reverse();
}

function legsUpTo<ALeg>(lastHop: Hop<ALeg>): ALeg[] {
  const legs: ALeg[] = [];
  for (let hop: Hop<ALeg> | undefined = lastHop; hop; hop = hop.previous) legs.push(hop.leg);
  return legs.reverse();
}
