import { sumOf } from "../../model/math";
import { deadlineSlotOf, hasUploads, type Problem } from "../../model/problem";
import { shipIndex } from "../../model/roles";
import type { Order, Past } from "../past";
import { BITS_TOLERANCE, etaUsed, shortfallBitsOf, type Airtime, type Cargo, type ShipDelivery } from "./cargo";

/** Some of a ship's upload, wherever it now is. */
interface Parcel {
  readonly owner: number;
  bits: number;
}

/** The paper's model, in which all bits of one direction are alike. */
export class Buffers implements Cargo {
  private slot = 0;
  private readonly heldBits: { down: number[]; up: number[] };
  private readonly receivedBits: number[];
  /** The least that each ship has held since its deadline. */
  private readonly keptBits: number[];
  private readonly carried: Parcel[][];
  private readonly ashoreBits: number[];

  constructor(private readonly truth: Problem) {
    const { ships } = truth;
    this.heldBits = { down: ships.map((ship) => ship.initialBits ?? 0), up: ships.map(() => 0) };
    this.receivedBits = [...this.heldBits.down];
    this.keptBits = ships.map(() => Infinity);
    this.carried = ships.map(() => []);
    this.ashoreBits = ships.map(() => 0);
    this.releaseUploads();
  }

  send(order: Order, rateBps: number): Airtime[] {
    const { truth } = this;
    const [sender, receiver] = [shipIndex(truth, order.from), shipIndex(truth, order.to)];
    const held = this.heldBits[order.direction];
    const eta = etaUsed(order, rateBps * truth.slotSeconds, sender < 0 ? Infinity : held[sender]);
    const bits = rateBps * eta * truth.slotSeconds;
    if (receiver >= 0) held[receiver] += bits;
    if (sender >= 0) held[sender] = Math.max(0, held[sender] - bits);
    if (order.direction === "down") this.receivedBits[receiver] += bits;
    else this.passParcels(sender, receiver, bits);
    return eta > 0 ? [{ eta }] : [];
  }

  endSlot(): void {
    this.truth.ships.forEach((ship, j) => {
      if (this.slot >= deadlineSlotOf(this.truth, ship))
        this.keptBits[j] = Math.min(this.keptBits[j], this.heldBits.down[j]);
    });
    this.slot++;
    this.releaseUploads();
  }

  state(): Pick<Past, "heldBits"> {
    return { heldBits: { down: [...this.heldBits.down], up: [...this.heldBits.up] } };
  }

  /** Before a ship's deadline, its delivery is what it holds now. */
  deliveries(): ShipDelivery[] {
    const { truth } = this;
    const withUploads = hasUploads(truth);
    return truth.ships.map(({ id, demandBits, uploadBits = 0 }, j) => {
      const [deliveredBits, uploadedBits] = [Math.min(this.keptBits[j], this.heldBits.down[j]), this.ashoreBits[j]];
      const isMet =
        deliveredBits >= demandBits - BITS_TOLERANCE * Math.max(demandBits, this.receivedBits[j] / 1000) &&
        uploadedBits >= uploadBits * (1 - BITS_TOLERANCE);
      return withUploads
        ? { ship: id, demandBits, deliveredBits, uploadBits, uploadedBits, isMet }
        : { ship: id, demandBits, deliveredBits, isMet };
    });
  }

  /** Demands are due at their deadlines, and uploads at the end. */
  overdueBits(): number {
    const { truth, slot } = this;
    if (slot === truth.slots) return sumOf(this.deliveries(), shortfallBitsOf);
    const due = this.deliveries().filter((_, j) => slot > deadlineSlotOf(truth, truth.ships[j]));
    return sumOf(due, (delivery) => shortfallBitsOf({ ...delivery, uploadBits: 0 }));
  }

  /** The newest data goes first, as in `dataPaths`. That decides whose upload a stranded remainder is. */
  private passParcels(sender: number, receiver: number, bits: number): void {
    const parcels = this.carried[sender];
    for (let dueBits = bits; dueBits > 0 && parcels.length > 0;) {
      const newest = parcels[parcels.length - 1];
      const part = { owner: newest.owner, bits: Math.min(newest.bits, dueBits) };
      if (part.bits === newest.bits) parcels.pop();
      else newest.bits -= part.bits;
      if (receiver >= 0) this.carried[receiver].push(part);
      else this.ashoreBits[part.owner] += part.bits;
      dueBits -= part.bits;
    }
  }

  private releaseUploads(): void {
    this.truth.ships.forEach(({ uploadBits = 0, uploadSlot = 0 }, j) => {
      if (uploadSlot !== this.slot || uploadBits === 0) return;
      this.heldBits.up[j] += uploadBits;
      this.carried[j].push({ owner: j, bits: uploadBits });
    });
  }
}
