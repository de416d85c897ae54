import { deadlineSlotOf } from "../model/problem";
import type { Controller, Order } from "./past";
import type { Delivery } from "./types";
import type { World } from "./world/world";

/** The verifier's tolerance. A difference in bits under this share is rounding, not a shortfall. */
export const BITS_TOLERANCE = 1e-6;

export interface Playback {
  readonly energyJ: number;
  readonly deliveries: readonly Omit<Delivery, "trial">[];
}

/** Plays one voyage: in each slot the controller decides from the past, and the world answers. */
export async function play(world: World, controller: Controller, onSlot?: (slot: number) => void): Promise<Playback> {
  const { ships, stations, slots, slotSeconds } = world.truth;
  const heldBits = ships.map((ship) => ship.initialBits ?? 0);
  const receivedBits = [...heldBits];
  const deliveredBits = ships.map(() => Infinity);
  let energyJ = 0;

  for (let slot = 0; slot < slots; slot++) {
    onSlot?.(slot);
    const past = {
      slot,
      heldBits: [...heldBits],
      reports: world.reportsAt(slot),
      measurements: world.measurementsBefore(slot),
    };
    for (const order of await controller.decide(past)) {
      if (!world.canSend(order.from, slot)) continue;
      const [sender, receiver] = [order.from - stations.length, order.to - stations.length];
      const rateBps = world.rateBps(slot, order);
      const eta = etaUsed(order, rateBps * slotSeconds, sender < 0 ? Infinity : heldBits[sender]);
      const bits = rateBps * eta * slotSeconds;
      energyJ += order.powerW * eta * slotSeconds;
      heldBits[receiver] += bits;
      receivedBits[receiver] += bits;
      if (sender >= 0) heldBits[sender] = Math.max(0, heldBits[sender] - bits);
    }
    ships.forEach((ship, j) => {
      if (slot >= deadlineSlotOf(world.truth, ship)) deliveredBits[j] = Math.min(deliveredBits[j], heldBits[j]);
    });
  }

  const deliveries = ships.map(({ id, demandBits }, j) => {
    const isMet = deliveredBits[j] >= demandBits - BITS_TOLERANCE * Math.max(demandBits, receivedBits[j] / 1000);
    return { ship: id, demandBits, deliveredBits: deliveredBits[j], isMet };
  });
  return { energyJ, deliveries };
}

/** The sender adapts its rate to the channel, and a relay cannot send more than it holds. */
function etaUsed({ eta, plannedEta, mostBits }: Order, slotBits: number, heldBits: number): number {
  const bits = Math.min(mostBits, heldBits);
  if (bits <= 0) return 0;
  const used = slotBits === 0 ? plannedEta : Math.min(eta, bits / slotBits);
  // Rounding must not set a voyage that goes to plan apart from its plan.
  return Math.abs(used - plannedEta) <= 1e-9 * plannedEta ? plannedEta : used;
}
