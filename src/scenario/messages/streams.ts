// When a stream's messages arrive.
import { seededRandom } from "../../model/random";
import { positionAt } from "../../tracks/track";
import type { FittedShip } from "../fleet/assign-radios";
import type { OpenVoyage } from "../fleet/fleet";
import { firstSlotFrom, lastSlotBy, slotTimeMs } from "../voyage/timeline";
import type { Stream, VoyageMessage } from "../voyage/voyage";

/** How many messages the stream makes, without making them. For Poisson arrivals it is the mean. */
export function expectedCount(stream: Stream, voyage: OpenVoyage): number {
  const releasedBy = (slot: number): number => {
    if (slot < 0) return 0;
    const intervals = (slot * voyage.slotSeconds) / stream.everySeconds;
    return stream.arrivals === "poisson" ? intervals : Math.floor(intervals + 1e-9) + 1;
  };
  let count = 0;
  for (const ship of shipsOf(stream, voyage)) {
    for (let slot = 0; slot < voyage.slots; slot++) {
      const released = releasedBy(slot) - releasedBy(slot - 1);
      if (released > 0 && isPresent(ship, voyage, slot)) count += released;
    }
  }
  return count;
}

/** The messages of all the streams, in the order of their release. A replay's later trials each draw their own. */
export function streamMessages(
  streams: readonly Stream[],
  voyage: OpenVoyage,
  seed: number,
  trial = 0,
): VoyageMessage[] {
  return streams
    .flatMap((stream) => arrivalsOf(stream, voyage, seed, trial))
    .sort((a, b) => a.releaseSlot - b.releaseSlot);
}

/**
 * The stream's messages, ship by ship. A ship has only those that are released while it is there.
 * Each ship draws from a generator of its own, so its arrivals depend on no other ship, and not on their size.
 */
function arrivalsOf(stream: Stream, voyage: OpenVoyage, seed: number, trial: number): VoyageMessage[] {
  const { id, direction, bits, everySeconds, lifeSeconds, weight } = stream;
  return shipsOf(stream, voyage).flatMap((ship) => {
    const random = seededRandom(seed, "stream", id, ship.id, ...(trial > 0 ? [trial] : []));
    const nextGap = stream.arrivals === "poisson" ? (): number => -Math.log(1 - random.uniform()) : (): number => 1;
    const present = Array.from({ length: voyage.slots }, (_, slot) => isPresent(ship, voyage, slot));
    const lastSlot = present.lastIndexOf(true);
    const messages: VoyageMessage[] = [];
    for (let intervals = stream.arrivals === "poisson" ? nextGap() : 0; ; intervals += nextGap()) {
      const seconds = intervals * everySeconds;
      const releaseSlot = firstSlotFrom(voyage, seconds);
      if (releaseSlot > lastSlot) return messages;
      if (!present[releaseSlot]) continue;
      messages.push({
        id: `${id}:${ship.id}:${messages.length + 1}`,
        ...(direction === "down" ? { to: ship.id } : { from: ship.id }),
        bits,
        releaseSlot,
        deadlineSlot: Math.max(releaseSlot, lastSlotBy(voyage, seconds + lifeSeconds)),
        weight,
        stream: id,
      });
    }
  });
}

function shipsOf(stream: Stream, voyage: OpenVoyage): FittedShip[] {
  const ids = new Set(stream.ships);
  return voyage.ships.filter(({ id }) => ids.has(id));
}

function isPresent({ track, maxGapSeconds }: FittedShip, voyage: OpenVoyage, slot: number): boolean {
  return Boolean(positionAt(track, slotTimeMs(voyage, slot, voyage.channel.slotShare), maxGapSeconds));
}
