// Drift-plus-penalty for messages. Each message is a queue, whose weight grows as its life runs out. Where the objective
// is not the energy, a joule costs only as much as it is scarce: the empty part of a battery, and what has been spent of
// the budget, are the usual virtual queues.
import { nodeIds, type Problem } from "../../model/problem";
import { allNodes, isStation } from "../../model/roles";
import { objectiveOf } from "../../model/traffic";
import { weightedJoules } from "../../schedulers/formulation/families";
import { greedyMatching, LEAST_SHARE_LEFT, median, RESERVE_SHARE, type Offer } from "./lyapunov";
import type { Action, Observation, OfferedLink, WaitingMessage } from "./types";

/** The most that a bit is worth, in median costs, once its message has no time to spare. */
const MOST_URGENCY = 1000;

/** A ship's id, or `undefined` for the shore. */
type Place = string | undefined;

/** What the forecast says of the direct links from one place to another. */
interface Contacts {
  /** In rising order. */
  readonly slots: number[];
  readonly costsJPerBit: number[];
  medianJPerBit?: number;
}

export function messageDriftPlusPenalty(
  forecast: Problem,
  penaltyWeight: number,
): (observation: Observation) => Action {
  const contacts = contactsOf(forecast);
  const nodes = new Map(allNodes(forecast).map((node) => [node.id, node]));
  const ships = new Map(forecast.ships.map(({ id }, j) => [id, j]));
  const placeOf = (id: string): Place => (ships.has(id) ? id : undefined);
  const seeksEnergy = objectiveOf(forecast) === "energy";
  const contactsLeft = (from: Place, { to, deadlineSlot }: WaitingMessage, firstSlot: number): number => {
    const slots = contacts.get(from)?.get(to)?.slots ?? [];
    return countUnder(slots, deadlineSlot + 1) - countUnder(slots, Math.min(firstSlot, deadlineSlot + 1));
  };

  /** What one bit gains on this link, in units of the median cost of the direct links that it would take otherwise. */
  const gainOf = (
    message: WaitingMessage,
    heldBits: number,
    link: OfferedLink,
    slot: number,
    price: number,
  ): number => {
    const [sender, receiver] = [placeOf(link.from), placeOf(link.to)];
    const isDirect = receiver === message.to;
    const later = contactsLeft(isDirect ? sender : receiver, message, slot + 1);
    // A relay is fed only if it will meet the destination in time, and the sender will not.
    if (!isDirect && (later === 0 || contactsLeft(sender, message, slot) > 0)) return 0;
    const inLife = contactsLeft(isDirect ? sender : receiver, message, message.releaseSlot);
    const shareLeft = isDirect ? (later / Math.max(1, inLife) - RESERVE_SHARE) / (1 - RESERVE_SHARE) : 0;
    // Past its reserve every queue is as urgent as can be, so the faster link and the larger weight decide.
    const backlog = Math.min(heldBits / message.bits / Math.max(shareLeft, LEAST_SHARE_LEFT), MOST_URGENCY);
    const usual = contacts.get(sender)?.get(receiver);
    const costJPerBit = weightedW(link) / link.rateBps;
    const usualJPerBit = usual ? (usual.medianJPerBit ??= median(usual.costsJPerBit)!) : costJPerBit;
    return message.weight * backlog - (usualJPerBit > 0 ? (penaltyWeight * price * costJPerBit) / usualJPerBit : 0);
  };
  const weightedW = ({ from, to, powerW }: OfferedLink): number => {
    const { receivePowerW = 0, energyWeight = 1 } = nodes.get(to)!;
    return (powerW - receivePowerW) * (nodes.get(from)!.energyWeight ?? 1) + receivePowerW * energyWeight;
  };

  return ({ slot, links, messages = [], batteries = [], budgetLeftJ }) => {
    const spentShare = budgetLeftJ === undefined ? 0 : 1 - budgetLeftJ / (forecast.energyBudgetJ || 1);
    const emptyShares = new Map(
      batteries.map(({ id, levelJ }) => {
        const { initialJ, capacityJ = initialJ } = nodes.get(id)!.battery!;
        return [id, Math.max(0, 1 - levelJ / (capacityJ || 1))];
      }),
    );
    const heldAt = new Map<Place, { message: WaitingMessage; bits: number }[]>();
    for (const message of messages) {
      for (const { ship, bits } of message.parts) {
        if (!heldAt.has(ship)) heldAt.set(ship, []);
        heldAt.get(ship)!.push({ message, bits });
      }
    }
    const offers = links.flatMap((link): Offer | [] => {
      const price = seeksEnergy ? 1 : spentShare + (emptyShares.get(link.from) ?? 0);
      const loads = (heldAt.get(placeOf(link.from)) ?? [])
        .map(({ message, bits }) => ({ id: message.id, bits, gain: gainOf(message, bits, link, slot, price) }))
        .filter(({ gain }) => gain > 0)
        .sort((a, b) => b.gain - a.gain);
      let [roomBits, gain] = [link.rateBps * forecast.slotSeconds, 0];
      for (const load of loads) {
        gain += load.gain * Math.min(load.bits, roomBits);
        roomBits -= Math.min(load.bits, roomBits);
      }
      const { from, to, band, powerW } = link;
      return gain > 0 ? { row: { from, to, band, powerW, eta: 1, message: loads.map(({ id }) => id) }, gain } : [];
    });
    return greedyMatching(forecast, offers, ships);
  };
}

/** By the sender's place, and then the receiver's. */
function contactsOf(forecast: Problem): Map<Place, Map<Place, Contacts>> {
  const { links, slotSeconds } = forecast;
  const places = nodeIds(forecast).map((id, node): Place => (isStation(forecast, node) ? undefined : id));
  const joules = weightedJoules(forecast);
  const contacts = new Map(places.map((place) => [place, new Map<Place, Contacts>()]));
  for (let link = 0; link < links.count; link++) {
    const [fromSender, receiver] = [contacts.get(places[links.from[link]])!, places[links.to[link]]];
    if (!fromSender.has(receiver)) fromSender.set(receiver, { slots: [], costsJPerBit: [] });
    const { slots, costsJPerBit } = fromSender.get(receiver)!;
    const costJPerBit = joules[link] / slotSeconds / links.rateBps[link];
    if (slots.at(-1) === links.slot[link]) costsJPerBit.push(Math.min(costsJPerBit.pop()!, costJPerBit));
    else {
      slots.push(links.slot[link]);
      costsJPerBit.push(costJPerBit);
    }
  }
  return contacts;
}

/** How many of these rising numbers are under the limit. */
function countUnder(rising: readonly number[], limit: number): number {
  let [low, high] = [0, rising.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (rising[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
