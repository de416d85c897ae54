import { type Scheduled, usedLinks } from "./used-links";

export interface BufferLevel {
  readonly ship: string;
  readonly slot: number;
  /** Cⱼ,ₜ of (2g), at the end of the slot. */
  readonly heldBits: number;
}

/** What each ship holds after each slot in which it sends or receives, in order of slot. */
export function bufferLevels(source: Scheduled): BufferLevel[] {
  const links = usedLinks(source);
  const heldBits = new Map(source.problem.ships.map((ship) => [ship.id, ship.initialBits ?? 0]));
  const change = (ship: string, slot: number, bits: number): BufferLevel => {
    heldBits.set(ship, heldBits.get(ship)! + bits);
    return { ship, slot, heldBits: heldBits.get(ship)! };
  };
  return links.flatMap(({ slot, from, to, bits, fromStation }) =>
    fromStation ? [change(to, slot, bits)] : [change(from, slot, -bits), change(to, slot, bits)],
  );
}
