import { isStation } from "../../model/roles";
import type { Problem } from "../../model/problem";
import type { WholeMessage } from "../../model/traffic";
import type { Order, TrafficState } from "../past";
import type { ActionRow } from "./types";

/** What a row may carry: its messages in order, and how much of them its sender holds. Or else the rule that it breaks. */
export type Manifest =
  { readonly messages: readonly string[]; readonly heldBits: number } | { readonly breach: string };

/** Holds the rows of an action to the lives and whereabouts of messages, as far as a policy can know them. */
export class MessageRules {
  /** By id, for each released message: the places that have held it or were to, where the shore is `undefined`. */
  private readonly known = new Map<string, { message: WholeMessage; holders: Set<string | undefined> }>();
  private waiting = new Map<string, TrafficState["waiting"][number]>();

  constructor(private readonly prior: Problem) {}

  /** Call it before the rows of each slot. */
  learn({ released, waiting }: TrafficState): void {
    for (const message of released) this.known.set(message.id, { message, holders: new Set([message.from]) });
    this.waiting = new Map(waiting.map((message) => [message.id, message]));
  }

  /** A sender that was to be given a message may turn out to hold none, so that a plan can be stepped through any trial. */
  manifestOf(row: ActionRow, order: Order, slot: number): Manifest {
    const [sender, receiver] = [this.placeOf(row.from, order.from), this.placeOf(row.to, order.to)];
    const heldBitsOf = (id: string): number =>
      this.waiting.get(id)?.parts.find(({ ship }) => ship === sender)?.bits ?? 0;
    const isOnItsWay = (to?: string): boolean => to === receiver || (to === undefined && row.direction === "up");
    const messages =
      row.message === undefined
        ? [...this.waiting.values()].filter(({ id, to }) => isOnItsWay(to) && heldBitsOf(id) > 0).map(({ id }) => id)
        : [row.message].flat();
    for (const id of messages) {
      // A message that is still to come must look like one that never will.
      const { message, holders } = this.known.get(id) ?? {};
      if (!message) return { breach: `no message ${JSON.stringify(id)} has been released (message)` };
      if (slot > message.deadlineSlot)
        return { breach: `message ${id} was due in slot ${message.deadlineSlot} (life)` };
      if (!holders!.has(sender)) return { breach: `${row.from} holds nothing of message ${id} (2g)` };
    }
    if (row.message === undefined && messages.length === 0 && sender !== undefined && receiver !== undefined)
      return { breach: `${row.from} holds nothing for ${row.to}, and the row names no message (2g)` };
    return { messages, heldBits: messages.reduce((sum, id) => sum + heldBitsOf(id), 0) };
  }

  /** Call it for each row that was granted, once the whole action is. */
  grant(row: ActionRow, { to, messages = [] }: Order): void {
    const receiver = this.placeOf(row.to, to);
    for (const { message, holders } of messages.map((id) => this.known.get(id)!))
      if (receiver !== message.to) holders.add(receiver);
  }

  private placeOf(id: string, node: number): string | undefined {
    return isStation(this.prior, node) ? undefined : id;
  }
}
