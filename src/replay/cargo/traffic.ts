import { measuresOfArrivals, type Arrival } from "../../analysis/delivery";
import { sumOf } from "../../model/math";
import { nodeIds, nodeNumbers, type Problem } from "../../model/problem";
import { isStation, shipIndex } from "../../model/roles";
import { messagesOf, objectiveOf, ownerOf, type WholeMessage } from "../../model/traffic";
import type { Order, Past } from "../past";
import type { WaitingMessage } from "../online/types";
import type { TrafficMeasures } from "../types";
import { BITS_TOLERANCE, etaUsed, type Airtime, type Cargo, type ShipDelivery } from "./cargo";
import { Meters } from "./meters";

/** The place of all stations. A ship's place is its index. */
const SHORE = -1;
/** A part that is under this share of its message was left by rounding. */
const DUST_SHARE = 1e-12;

/** A message that has been released. */
interface Consignment {
  readonly message: WholeMessage;
  readonly origin: number;
  readonly destination: number;
  /** By place. */
  readonly heldBits: Map<number, number>;
  deliveredBits: number;
}

/** Messages from their release to their deadline, and the limits on sending them. A link stops where a limit is reached. */
export class Traffic implements Cargo {
  private slot = 0;
  private readonly meters: Meters;
  private readonly ids: string[];
  private readonly numbers: Map<string, number>;
  /** By slot. */
  private readonly releases: WholeMessage[][];
  private readonly released: Consignment[] = [];
  /** Those whose deadline has not passed, by id. */
  private readonly alive = new Map<string, Consignment>();
  private readonly delivered: Arrival[] = [];
  /** By ship: how long its link has sent in this slot. */
  private readonly airtimes: Float64Array;
  /** What reached the shore in this slot. It can be sent on only from the next. */
  private readonly arrivedAshoreBits = new Map<Consignment, number>();

  constructor(private readonly problem: Problem) {
    this.meters = new Meters(problem);
    this.ids = nodeIds(problem);
    this.numbers = nodeNumbers(problem);
    this.releases = Array.from({ length: problem.slots + 1 }, () => []);
    for (const message of messagesOf(problem)) this.releases[message.releaseSlot].push(message);
    this.airtimes = new Float64Array(problem.ships.length);
    this.release(this.releases[0]);
  }

  /** Adds messages whose release is the present slot. */
  release(messages: readonly WholeMessage[]): void {
    const placeOf = (id?: string): number => (id === undefined ? SHORE : this.placeOf(this.numbers.get(id)!));
    for (const message of messages) {
      const [origin, destination] = [placeOf(message.from), placeOf(message.to)];
      const heldBits = new Map([[origin, message.bits]]);
      this.released.push({ message, origin, destination, heldBits, deliveredBits: 0 });
      this.alive.set(message.id, this.released.at(-1)!);
    }
  }

  send(order: Order, rateBps: number): Airtime[] {
    const { slot, meters } = this;
    const [sender, receiver] = [this.placeOf(order.from), this.placeOf(order.to)];
    const ship = Math.max(sender, receiver);
    const slotBits = rateBps * this.problem.slotSeconds;
    const left = { eta: order.eta, plannedEta: order.plannedEta, mostBits: order.mostBits };
    const sent: Airtime[] = [];
    for (const id of order.messages ?? []) {
      const consignment = this.alive.get(id);
      if (!consignment) continue;
      const sendableBits = Math.min(this.sendableBits(consignment, sender), this.roomBits(consignment, receiver));
      const wanted = etaUsed(left, slotBits, sendableBits > DUST_SHARE * consignment.message.bits ? sendableBits : 0);
      const eta = Math.min(wanted, 1 - this.airtimes[ship], meters.mostEta(order, slot));
      if (!(eta > DUST_SHARE * wanted)) continue;
      this.move(consignment, sender, receiver, eta * slotBits);
      meters.charge(order, slot, eta);
      this.airtimes[ship] += eta;
      left.eta -= eta;
      left.plannedEta = Math.max(0, left.plannedEta - eta);
      left.mostBits -= eta * slotBits;
      sent.push({ eta, message: id });
    }
    return sent;
  }

  endSlot(): void {
    for (const [id, { message }] of this.alive) if (message.deadlineSlot <= this.slot) this.alive.delete(id);
    this.meters.endSlot(this.slot);
    this.airtimes.fill(0);
    this.arrivedAshoreBits.clear();
    this.release(this.releases[++this.slot]);
  }

  state(): Required<Pick<Past, "heldBits" | "traffic">> {
    const { ships, stations } = this.problem;
    const heldBits = { down: ships.map(() => 0), up: ships.map(() => 0) };
    const alive = [...this.alive.values()];
    const waiting = alive
      .filter((consignment) => missingBitsOf(consignment) > 0)
      .map(({ message, destination, heldBits: byPlace, deliveredBits }): WaitingMessage => {
        const held = [...byPlace].filter(([, bits]) => bits > DUST_SHARE * message.bits);
        for (const [place, bits] of held)
          if (place !== SHORE) heldBits[destination === SHORE ? "up" : "down"][place] += bits;
        const parts = held.map(([place, bits]) =>
          place === SHORE ? { bits } : { ship: this.ids[stations.length + place], bits },
        );
        return { ...message, deliveredBits, parts };
      })
      .sort((a, b) => a.deadlineSlot - b.deadlineSlot || b.weight - a.weight);
    const released = alive.flatMap(({ message }) => (message.releaseSlot === this.slot ? message : []));
    return { heldBits, traffic: { waiting, released, deliveries: this.deliveries(), ...this.meters.state() } };
  }

  /** A message counts for its owner: as an upload if that is its sender, and else as a demand. */
  deliveries(): ShipDelivery[] {
    const none = { demandBits: 0, deliveredBits: 0, uploadBits: 0, uploadedBits: 0, isMet: true };
    const byShip = new Map(this.problem.ships.map(({ id }) => [id, { ship: id, ...none }]));
    for (const consignment of this.released) {
      const { message, origin, deliveredBits } = consignment;
      const totals = byShip.get(ownerOf(message))!;
      totals[origin === SHORE ? "demandBits" : "uploadBits"] += message.bits;
      totals[origin === SHORE ? "deliveredBits" : "uploadedBits"] += deliveredBits;
      totals.isMet &&= missingBitsOf(consignment) === 0;
    }
    return [...byShip.values()];
  }

  overdueBits(): number {
    return sumOf(this.released, (one) => (one.message.deadlineSlot < this.slot ? missingBitsOf(one) : 0));
  }

  measures(): TrafficMeasures {
    const { released, problem } = this;
    const soFar = { ...problem, ships: [], messages: released.map(({ message }) => message) };
    const delivery = measuresOfArrivals(soFar, this.delivered);
    const values = {
      energy: () => this.meters.cost,
      delay: () => delivery.meanDelaySeconds ?? 0,
      throughput: () => sumOf(released, (one) => one.message.weight * one.deliveredBits),
      fairness: () => this.deliveries().reduce((least, one) => Math.min(least, shareOf(one)), 1),
    };
    return { value: values[objectiveOf(problem)](), ...delivery };
  }

  private sendableBits(consignment: Consignment, place: number): number {
    const justArrivedBits = place === SHORE ? (this.arrivedAshoreBits.get(consignment) ?? 0) : 0;
    return (consignment.heldBits.get(place) ?? 0) - justArrivedBits;
  }

  /** Storage holds the messages of others that outlive this slot. */
  private roomBits(consignment: Consignment, place: number): number {
    const storageBits = this.problem.ships[place]?.storageBits;
    const takesRoom = ({ origin, destination, message }: Consignment): boolean =>
      place !== origin && place !== destination && message.deadlineSlot > this.slot;
    if (storageBits === undefined || !takesRoom(consignment)) return Infinity;
    return storageBits - sumOf([...this.alive.values()].filter(takesRoom), (one) => one.heldBits.get(place) ?? 0);
  }

  private move(consignment: Consignment, sender: number, receiver: number, bits: number): void {
    const { heldBits, destination, message } = consignment;
    heldBits.set(sender, Math.max(0, heldBits.get(sender)! - bits));
    if (receiver === destination) {
      consignment.deliveredBits += bits;
      this.delivered.push({ message: message.id, slot: this.slot, bits });
      return;
    }
    heldBits.set(receiver, (heldBits.get(receiver) ?? 0) + bits);
    if (receiver === SHORE)
      this.arrivedAshoreBits.set(consignment, bits + (this.arrivedAshoreBits.get(consignment) ?? 0));
  }

  private placeOf(node: number): number {
    return isStation(this.problem, node) ? SHORE : shipIndex(this.problem, node);
  }
}

/** The share of a ship's own messages that has been delivered. It is 1 for a ship that has none. */
function shareOf({ demandBits, deliveredBits, uploadBits = 0, uploadedBits = 0 }: ShipDelivery): number {
  return demandBits + uploadBits === 0 ? 1 : (deliveredBits + uploadedBits) / (demandBits + uploadBits);
}

function missingBitsOf({ message: { bits }, deliveredBits }: Consignment): number {
  return deliveredBits >= bits * (1 - BITS_TOLERANCE) ? 0 : bits - deliveredBits;
}
