import { MESSAGE_TOLERANCE } from "../model/constraints/messages";
import type { Problem } from "../model/problem";
import { ownBits, type Direction } from "../model/schedule";
import { messagesOf } from "../model/traffic";
import { type Load, loadsOf, type Scheduled, shownDirection } from "./used-links";

export interface BufferLevel {
  readonly ship: string;
  readonly slot: number;
  /** Cⱼ,ₜ of (2g), at the end of the slot. */
  readonly heldBits: number;
}

/** Bits that come on board a ship in a slot, or leave it. */
interface Change {
  readonly ship: string;
  readonly slot: number;
  readonly bits: number;
}

/**
 * What each ship holds of one direction's data, after each slot in which it sends or receives, in order of slot.
 * A ship's upload counts from its `uploadSlot` on. Messages between ships count as `down`. A problem with messages also
 * has a level where one is released on a ship, and where one is dropped at its deadline.
 */
export function bufferLevels(source: Scheduled, direction?: Direction): BufferLevel[] {
  const all = loadsOf(source);
  const { problem } = source;
  const shown = shownDirection(problem, direction);
  const loads = all.filter((load) => (load.direction ?? "down") === shown);
  const hasMessages = Boolean(problem.messages?.length);
  const changes = [...loads.flatMap(changesOf), ...(hasMessages ? releasesAndDrops(problem, loads, shown) : [])];
  const ships = new Map(problem.ships.map((ship) => [ship.id, { ...ship, gainedBits: 0 }]));
  const levels = new Map<string, BufferLevel>();
  for (const { ship: id, slot, bits } of changes.sort((a, b) => a.slot - b.slot)) {
    const ship = ships.get(id);
    if (!ship) continue;
    ship.gainedBits += bits;
    // With messages, an upload is one of them, and comes with its release.
    const givenBits = hasMessages && shown === "up" ? 0 : ownBits(ship, shown, slot);
    levels.set(`${slot} ${id}`, { ship: id, slot, heldBits: givenBits + ship.gainedBits });
  }
  return [...levels.values()];
}

function changesOf({ slot, from, to, bits }: Load): Change[] {
  return [
    { ship: from, slot, bits: -bits },
    { ship: to, slot, bits },
  ];
}

/** What has not arrived by its deadline leaves the ships that hold it. */
function releasesAndDrops(problem: Problem, loads: readonly Load[], shown: Direction): Change[] {
  const messages = messagesOf(problem).filter(({ to }) => (to === undefined ? "up" : "down") === shown);
  const heldBits = new Map(
    messages.map(({ id, from, bits }) => [id, new Map(from === undefined ? [] : [[from, bits]])]),
  );
  for (const load of loads) {
    const held = heldBits.get(load.message!)!;
    for (const { ship, bits } of changesOf(load)) held.set(ship, bits + (held.get(ship) ?? 0));
  }
  return messages.flatMap(({ id, from, to, bits, releaseSlot, deadlineSlot }) => {
    const left = [...heldBits.get(id)!].filter(
      ([ship, leftBits]) => ship !== to && leftBits > MESSAGE_TOLERANCE * bits,
    );
    return [
      ...(from === undefined ? [] : [{ ship: from, slot: releaseSlot, bits }]),
      ...left.map(([ship, leftBits]) => ({ ship, slot: deadlineSlot, bits: -leftBits })),
    ];
  });
}
