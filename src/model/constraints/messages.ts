import { nodeIds, nodeNumbers, type Problem } from "../problem";
import { isStation, shipIndex } from "../roles";
import { messagesOf, type WholeMessage } from "../traffic";
import { formatBits, violation, type Use, type Uses, type Violation } from "./violation";

/** A message may be short, or overdrawn at a node, by this share of its bits. */
export const MESSAGE_TOLERANCE = 1e-6;
/** The place of all stations. A ship's place is its node number. */
const SHORE = -1;

/** What has become of one message. */
export interface Delivery {
  readonly message: WholeMessage;
  deliveredBits: number;
  /** The sum over its delivered bits of the time from their release to the end of the slot in which they arrived. */
  bitSeconds: number;
}

interface Cargo extends Delivery {
  readonly origin: number;
  readonly destination: number;
  /** Its bits are dropped at the end of this slot. */
  readonly droppedSlot: number;
  readonly heldBits: Map<number, number>;
}

/**
 * Follows every message. It is sent only in its life, and only by a node that holds it. What a relay holds fits its
 * storage. With `mustDeliver`, each message arrives whole.
 */
export function checkMessages(
  problem: Problem,
  uses: Uses,
  mustDeliver: boolean,
): { deliveries: Delivery[]; violations: Violation[] } {
  const network = new Network(problem);
  uses.forEach((used, slot) => network.carry(used, slot));
  const deliveries = [...network.cargo.values()];
  return { deliveries, violations: [...network.violations, ...(mustDeliver ? deliveries.flatMap(shortfall) : [])] };
}

function shortfall({ message, deliveredBits }: Delivery): Violation[] {
  const { id, from, to, bits, deadlineSlot } = message;
  if (deliveredBits >= bits * (1 - MESSAGE_TOLERANCE)) return [];
  const missingBits = bits - deliveredBits;
  const facts = { slot: deadlineSlot, ship: from ?? to, ...(to === undefined && { direction: "up" as const }) };
  const words = `${to ?? "the shore"} lacks ${formatBits(missingBits)} of the ${formatBits(bits)} bits of message ${id}`;
  return [violation({ constraint: "2f", ...facts, messageId: id, missingBits }, words)];
}

/** Where the bits of each message are. */
class Network {
  readonly cargo = new Map<string, Cargo>();
  readonly violations: Violation[] = [];
  private readonly ids: string[];
  /** For each ship with a storage limit, by place: the messages of others that it has received. */
  private readonly stored = new Map<number, Set<Cargo>>();

  constructor(private readonly problem: Problem) {
    this.ids = nodeIds(problem);
    const numbers = nodeNumbers(problem);
    const placeOf = (ship?: string): number => (ship === undefined ? SHORE : numbers.get(ship)!);
    const undated = new Set(
      problem.messages?.flatMap(({ id, deadlineSlot }) => (deadlineSlot === undefined ? id : [])),
    );
    for (const message of messagesOf(problem)) {
      const origin = placeOf(message.from);
      this.cargo.set(message.id, {
        message,
        origin,
        destination: placeOf(message.to),
        droppedSlot: undated.has(message.id) ? Infinity : message.deadlineSlot,
        heldBits: new Map([[origin, message.bits]]),
        deliveredBits: 0,
        bitSeconds: 0,
      });
    }
    for (const { id, storageBits } of problem.ships)
      if (storageBits !== undefined) this.stored.set(placeOf(id), new Set());
  }

  /** All sending comes before all receiving, so that nothing makes two hops in a slot, not even through the shore. */
  carry(used: readonly Use[], slot: number): void {
    const { from, to, rateBps } = this.problem.links;
    const moves = used.flatMap(({ link, loads }) =>
      loads.flatMap(({ message, eta }) => {
        const bits = rateBps[link] * eta * this.problem.slotSeconds;
        const cargo = this.cargoOn(link, slot, message, bits);
        return cargo ? { cargo, bits, sender: from[link], receiver: to[link] } : [];
      }),
    );
    for (const { cargo, bits, sender } of moves) this.send(cargo, bits, sender, slot);
    for (const { cargo, bits, receiver } of moves) this.receive(cargo, bits, receiver, slot);
    for (const node of new Set(moves.map(({ receiver }) => receiver))) this.checkStorage(node, slot);
  }

  /** The message that a row names, if there is such a message and it may be sent in this slot. */
  private cargoOn(link: number, slot: number, id: string | undefined, bits: number): Cargo | undefined {
    const cargo = id === undefined ? undefined : this.cargo.get(id);
    if (cargo && slot >= cargo.message.releaseSlot && slot <= cargo.message.deadlineSlot) return cargo;
    const [from, to] = [this.problem.links.from[link], this.problem.links.to[link]];
    const ship = this.ids[isStation(this.problem, to) ? from : to];
    const report = (constraint: "message" | "life", words: string): undefined => {
      const facts = { constraint, slot, ship, ...(id !== undefined && { messageId: id }) };
      this.violations.push(violation(facts, `${this.ids[from]} → ${this.ids[to]} ${words}`));
    };
    if (cargo) {
      const { releaseSlot, deadlineSlot } = cargo.message;
      return report(
        "life",
        `carries message ${id}, which may be sent in slots ${releaseSlot} to ${deadlineSlot} alone,`,
      );
    }
    if (id !== undefined) return report("message", `carries "${id}", which is no message of this problem,`);
    if (this.problem.messages?.length) return report("message", "does not name the message that it carries");
    return report("message", `carries ${formatBits(bits)} bits that belong to no demand or upload`);
  }

  private send({ message, heldBits }: Cargo, bits: number, node: number, slot: number): void {
    const place = this.placeOf(node);
    const leftBits = (heldBits.get(place) ?? 0) - bits;
    heldBits.set(place, leftBits);
    if (leftBits >= -MESSAGE_TOLERANCE * message.bits) return;
    const sender = this.ids[node];
    const facts = { slot, ...(place !== SHORE && { ship: sender }), messageId: message.id, missingBits: -leftBits };
    const words = `${sender} sends ${formatBits(-leftBits)} bits more of message ${message.id} than it holds`;
    this.violations.push(violation({ constraint: "2g", ...facts }, words));
  }

  private receive(cargo: Cargo, bits: number, node: number, slot: number): void {
    const place = this.placeOf(node);
    if (place === cargo.destination) {
      cargo.deliveredBits += bits;
      cargo.bitSeconds += bits * (slot + 1 - cargo.message.releaseSlot) * this.problem.slotSeconds;
      return;
    }
    cargo.heldBits.set(place, (cargo.heldBits.get(place) ?? 0) + bits);
    if (place !== cargo.origin) this.stored.get(place)?.add(cargo);
  }

  /** A store grows only in a slot in which its ship receives, so no other slot needs this check. */
  private checkStorage(node: number, slot: number): void {
    const stored = this.stored.get(node);
    if (!stored) return;
    let [storedBits, slackBits] = [0, 0];
    for (const cargo of stored) {
      const bits = cargo.heldBits.get(node)!;
      if (slot >= cargo.droppedSlot || bits <= 0) {
        stored.delete(cargo);
        continue;
      }
      storedBits += bits;
      slackBits += Math.min(bits, MESSAGE_TOLERANCE * cargo.message.bits);
    }
    const { id, storageBits = Infinity } = this.problem.ships[shipIndex(this.problem, node)];
    if (storedBits - slackBits <= storageBits) return;
    const words = `${id} holds ${formatBits(storedBits)} bits for others, over its storage of ${formatBits(storageBits)},`;
    this.violations.push(violation({ constraint: "storage", slot, ship: id }, words));
  }

  private placeOf(node: number): number {
    return isStation(this.problem, node) ? SHORE : node;
  }
}
