import type { Order, Past } from "../past";
import type { Delivery, TrafficMeasures } from "../types";

/** The verifier's tolerance. A difference in bits under this share is rounding, not a shortfall. */
export const BITS_TOLERANCE = 1e-6;

export type ShipDelivery = Omit<Delivery, "trial">;

/** The share of a slot that an order really took, and the message that it spent it on. */
export interface Airtime {
  readonly eta: number;
  readonly message?: string;
}

/** The simulator's account of where the data is. */
export interface Cargo {
  /** Carries out an order of the present slot, on a link that has this rate. */
  send(order: Order, rateBps: number): Airtime[];
  endSlot(): void;
  state(): Pick<Past, "heldBits" | "traffic">;
  deliveries(): ShipDelivery[];
  /** Data that is still missing, and can no longer arrive in time. */
  overdueBits(): number;
  /** With messages, limits or another objective: over the messages released so far. */
  measures?(): TrafficMeasures;
}

/** The sender adapts its rate to the channel, and a relay cannot send more than it holds. */
export function etaUsed(
  { eta, plannedEta, mostBits }: Pick<Order, "eta" | "plannedEta" | "mostBits">,
  slotBits: number,
  heldBits: number,
): number {
  const bits = Math.min(mostBits, heldBits);
  if (bits <= 0) return 0;
  const used = slotBits === 0 ? plannedEta : Math.min(eta, bits / slotBits);
  // Rounding must not set a voyage that goes to plan apart from its plan.
  return Math.abs(used - plannedEta) <= 1e-9 * plannedEta ? plannedEta : used;
}

export function hasData({ demandBits, uploadBits = 0 }: ShipDelivery): boolean {
  return demandBits > 0 || uploadBits > 0;
}

export function metShare(deliveries: readonly ShipDelivery[]): number {
  const counted = deliveries.filter(hasData);
  return counted.length === 0 ? 1 : counted.filter(({ isMet }) => isMet).length / counted.length;
}

export function shortfallBitsOf({
  demandBits,
  deliveredBits,
  uploadBits = 0,
  uploadedBits = 0,
  isMet,
}: ShipDelivery): number {
  return isMet ? 0 : Math.max(0, demandBits - deliveredBits) + Math.max(0, uploadBits - uploadedBits);
}
