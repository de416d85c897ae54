// Batteries and storage over time.
import { allNodes } from "../model/roles";
import { messagesOf } from "../model/traffic";
import { messageOfPath } from "./delivery";
import { tracedPaths } from "./paths";
import { type Scheduled, sendEnergyJ, usedLinks } from "./used-links";

/** A battery at the end of a slot. */
export interface BatteryLevel {
  /** The id of its station or ship. */
  readonly node: string;
  /** Counted from 0. */
  readonly slot: number;
  /** What it holds. */
  readonly levelJ: number;
  /** What the node has spent in the slot, on sending and receiving. */
  readonly spentJ: number;
  /** What the slot has brought, whether or not the battery had room for it. */
  readonly harvestJ: number;
}

/** A ship's storage at the end of a slot. */
export interface StorageLevel {
  /** Its id. */
  readonly ship: string;
  /** Counted from 0. */
  readonly slot: number;
  /** What it holds of messages that are neither from it nor for it. */
  readonly storedBits: number;
}

/**
 * Follows the batteries through a schedule.
 *
 * @param source - A result, or `{ problem, schedule }`.
 * @returns A row for each node that has a battery, and each slot.
 * @example
 * ```ts
 * const result = await solve(await loadProblem("data/solar-buoys.yaml"), { method: "earliest-arrival" });
 * console.table(batteryLevels(result).filter((row) => row.spentJ > 0));
 * ```
 */
export function batteryLevels(source: Scheduled): BatteryLevel[] {
  const links = usedLinks(source);
  const { slots, slotSeconds } = source.problem;
  const nodes = allNodes(source.problem).filter(({ battery }) => battery);
  const spent = new Map(nodes.map(({ id }) => [id, new Float64Array(slots)]));
  for (const link of links) {
    if (spent.has(link.from)) spent.get(link.from)![link.slot] += sendEnergyJ(link);
    if (spent.has(link.to)) spent.get(link.to)![link.slot] += link.receiveEnergyJ ?? 0;
  }
  return nodes.flatMap(({ id, battery }) => {
    const { initialJ, capacityJ = Infinity, harvestW = 0 } = battery!;
    let levelJ = initialJ;
    return Array.from(spent.get(id)!, (spentJ, slot) => {
      const harvestJ = (typeof harvestW === "number" ? harvestW : harvestW[slot]) * slotSeconds;
      levelJ = Math.min(capacityJ, levelJ + harvestJ - spentJ);
      return { node: id, slot, levelJ, spentJ, harvestJ };
    });
  });
}

/**
 * Follows the data that ships hold for others through a schedule.
 *
 * @param source - A result, or `{ problem, schedule }`.
 * @returns A row for each slot and each ship that has a storage limit, or that ever holds data for others.
 * @example
 * ```ts
 * const result = await solve(await loadProblem("data/solar-buoys.yaml"), { method: "earliest-arrival" });
 * console.table(storageLevels(result).filter((row) => row.storedBits > 0));
 * ```
 */
export function storageLevels(source: Scheduled): StorageLevel[] {
  const traced = tracedPaths(source);
  const { slots, ships } = source.problem;
  const messages = new Map(messagesOf(source.problem).map((message) => [message.id, message]));
  const stored = new Map(
    ships.flatMap(({ id, storageBits }) => (storageBits === undefined ? [] : [[id, new Float64Array(slots)]])),
  );
  const shipIds = new Set(ships.map(({ id }) => id));
  for (const { path, hops, isDelivered } of traced) {
    const message = messages.get(messageOfPath(path));
    hops.forEach(({ to, slot }, hop) => {
      const isLast = hop === hops.length - 1;
      if ((isLast && isDelivered) || !shipIds.has(to) || to === message?.from) return;
      if (!stored.has(to)) stored.set(to, new Float64Array(slots));
      // Bits that go no further are dropped at their deadline.
      const leavingSlot = isLast ? message!.deadlineSlot : hops[hop + 1].slot;
      for (let held = slot; held < leavingSlot; held++) stored.get(to)![held] += path.bits;
    });
  }
  return ships.flatMap(({ id }) =>
    Array.from(stored.get(id) ?? [], (storedBits, slot) => ({ ship: id, slot, storedBits })),
  );
}
