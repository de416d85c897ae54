import { deadlineSlotOf, type Problem } from "../../model/problem";
import { isStation, shipIndex } from "../../model/roles";
import type { EtaByLink } from "../../model/schedule";
import { slotBits } from "../shared/direct-links";
import { SubcarrierUse } from "../shared/subcarrier-use";

/** Lets a buffer or a slot be filled exactly, despite rounding. */
const TOLERANCE = 1e-12;

/** A schedule with relays while it changes: who is on which link, the subcarriers in use, and the buffers Cⱼ,ₜ. */
export class RelayState {
  readonly subcarriers: SubcarrierUse;
  /** While this is set, `canCarry` does not ask for a free subcarrier. */
  ignoresSubcarriers = false;
  /** The rest are at `ship * slots + slot`. */
  private readonly linkOn: Int32Array;
  private readonly etaReceived: Float64Array;
  /** Cⱼ,ₜ, less the demand from the deadline on. It must stay ≥ 0. */
  private readonly spareBits: Float64Array;

  constructor(
    private readonly problem: Problem,
    start: EtaByLink,
  ) {
    const { slots, ships } = problem;
    this.linkOn = new Int32Array(ships.length * slots).fill(-1);
    this.etaReceived = new Float64Array(ships.length * slots);
    this.spareBits = new Float64Array(ships.length * slots);
    this.subcarriers = new SubcarrierUse(problem);
    for (const [link, eta] of start) {
      this.occupy(link, eta);
      this.spareBits[this.cellOf(problem.links.to[link], link)] = eta * slotBits(problem, link);
    }
    ships.forEach((ship, j) => {
      this.spareBits[j * slots] += ship.initialBits ?? 0;
      this.spareBits[j * slots + deadlineSlotOf(problem, ship)] -= ship.demandBits;
      for (let cell = j * slots + 1; cell < (j + 1) * slots; cell++) this.spareBits[cell] += this.spareBits[cell - 1];
    });
  }

  eta(link: number): number {
    const cell = this.cellOf(this.problem.links.to[link], link);
    return this.linkOn[cell] === link ? this.etaReceived[cell] : 0;
  }

  /** The paper's "free": (2b) and (2c) hold once the link is in, and its η stays at most 1. */
  canCarry(link: number, bits: number): boolean {
    const { from, to } = this.problem.links;
    const cell = this.cellOf(to[link], link);
    if (!this.hasRoom(cell, slotBits(this.problem, link), bits)) return false;
    if (this.linkOn[cell] === link) return true;
    return (
      this.linkOn[cell] < 0 &&
      (this.ignoresSubcarriers || this.subcarriers.spare(link) > 0) &&
      (isStation(this.problem, from[link]) || this.linkOn[this.cellOf(from[link], link)] < 0)
    );
  }

  /** Whether `bits` fit in what is left of the cell's slot, on a link that carries `wholeBits` in all of it. */
  hasRoom(cell: number, wholeBits: number, bits: number): boolean {
    return bits <= wholeBits * (1 + TOLERANCE) * (1 + TOLERANCE - this.etaReceived[cell]);
  }

  /** The first slot from `slot` on in which the ship cannot do without `bits`, or T if there is none. */
  firstSlotShort(ship: number, slot: number, bits: number): number {
    const { slots } = this.problem;
    while (slot < slots && this.spareBits[ship * slots + slot] >= bits * (1 - TOLERANCE)) slot++;
    return slot;
  }

  /** The most that the ship can do without from `firstSlot` to before `endSlot`. Below 0 if it is short there. */
  leastSpareBits(ship: number, firstSlot: number, endSlot: number): number {
    const first = ship * this.problem.slots;
    let least = Infinity;
    for (let slot = firstSlot; slot < endSlot; slot++) least = Math.min(least, this.spareBits[first + slot]);
    return least;
  }

  /** Gives a link this η. At 0 it frees the radios and the subcarrier. Buffers are left to `shiftBuffer`. */
  occupy(link: number, eta: number): void {
    const { from, to } = this.problem.links;
    this.subcarriers.take(link, Number(eta > 0) - Number(this.eta(link) > 0));
    this.etaReceived[this.cellOf(to[link], link)] = eta;
    for (const node of [from[link], to[link]]) {
      if (!isStation(this.problem, node)) this.linkOn[this.cellOf(node, link)] = eta > 0 ? link : -1;
    }
  }

  /** The ship gains `bits` in one slot and gives them up in another, in either order. */
  shiftBuffer(ship: number, gainSlot: number, lossSlot: number, bits: number): void {
    const first = ship * this.problem.slots;
    for (let slot = gainSlot; slot < lossSlot; slot++) this.spareBits[first + slot] += bits;
    for (let slot = lossSlot; slot < gainSlot; slot++) this.spareBits[first + slot] -= bits;
  }

  etaByLink(): EtaByLink {
    const etaByLink: EtaByLink = new Map();
    for (const link of this.linkOn) if (link >= 0) etaByLink.set(link, this.eta(link));
    return etaByLink;
  }

  /** A ship in the link's slot. */
  cellOf(node: number, link: number): number {
    return shipIndex(this.problem, node) * this.problem.slots + this.problem.links.slot[link];
  }
}
