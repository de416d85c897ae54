import { MESSAGE_TOLERANCE } from "../model/constraints/messages";
import type { Problem } from "../model/problem";
import { ownBits, type Direction } from "../model/schedule";
import { messagesOf } from "../model/traffic";
import { type Load, loadsOf, type Scheduled, shownDirection } from "./used-links";

/** The data on board one ship, at the end of one slot. */
export interface BufferLevel {
  /** The ship's id. */
  readonly ship: string;
  /** The slot, counted from 0. */
  readonly slot: number;
  /** What it holds: its own data, and whatever it carries for others (Cⱼ,ₜ in the paper). */
  readonly heldBits: number;
}

/** Bits that come on board a ship in a slot, or leave it. */
interface Change {
  readonly ship: string;
  readonly slot: number;
  readonly bits: number;
}

/**
 * Lists the data on board each ship, after each slot in which it sends or receives. With messages, there is also a row
 * where one is released on a ship, and where one is dropped at its deadline.
 *
 * @param source - A result, or `{ problem, schedule }`.
 * @param direction - `down` is data for ships, which includes messages between them. `up` is data for the shore, which
 *   counts from the slot in which it is ready. Default `down`, unless the problem has only uploads.
 * @returns The levels, in order of slot.
 * @example
 * ```ts
 * const result = await solve(await loadProblem("data/datasets/rates"));
 * console.table(bufferLevels(result));
 * ```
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
