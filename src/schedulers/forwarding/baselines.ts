// The two usual baselines for messages. Both send as early as they can, whatever the objective, and neither looks at a
// message before its release.
import { firstLinkAt } from "../../model/links";
import type { Problem } from "../../model/problem";
import type { Schedule } from "../../model/schedule";
import { formulate, SHORE, type Commodity } from "../formulation/formulation";
import { refuseUnlessCaps } from "../shared/caps";
import { Bookings } from "./bookings";

/** Links in order of time, and the most bits that each of them, and each relay between them, has room for. */
interface Route {
  readonly hops: readonly number[];
  readonly roomBits: number;
}

/** In each slot, the waiting messages take the best direct link that has room, the earliest deadline first. */
export function earliestDeadlineFirst(problem: Problem): Schedule {
  refuseUnlessCaps(problem, "edf");
  const bookings = new Bookings(formulate(problem));
  const { commodities } = bookings.formulation;
  let open = [...commodities.keys()].sort((a, b) => byUrgency(commodities[a], commodities[b]));
  for (let slot = 0; slot < problem.slots; slot++) {
    open = open.filter((commodity) => commodities[commodity].deadlineSlot >= slot && !bookings.isRouted(commodity));
    for (const commodity of open) {
      const route = commodities[commodity].releaseSlot <= slot && directRoute(bookings, commodity, slot);
      if (route) bookings.book(commodity, route.hops, route.roomBits);
    }
  }
  return bookings.schedule();
}

/**
 * Contact graph routing. At its release, a message books the route that arrives first over the contacts that still have
 * room. What does not fit takes the next such route. A booking is never revised.
 */
export function earliestArrival(problem: Problem): Schedule {
  refuseUnlessCaps(problem, "earliest-arrival");
  const bookings = new Bookings(formulate(problem));
  const { commodities } = bookings.formulation;
  const inOrder = [...commodities.keys()].sort(
    (a, b) => commodities[a].releaseSlot - commodities[b].releaseSlot || byUrgency(commodities[a], commodities[b]),
  );
  for (const commodity of inOrder) {
    while (!bookings.isRouted(commodity)) {
      const route = earliestRoute(bookings, commodity);
      if (!route) break;
      bookings.book(commodity, route.hops, route.roomBits);
    }
  }
  return bookings.schedule();
}

function byUrgency(a: Commodity, b: Commodity): number {
  return a.deadlineSlot - b.deadlineSlot || b.weight - a.weight || a.releaseSlot - b.releaseSlot;
}

/** Of the links from the source to the sink, the one with the most room. */
function directRoute(bookings: Bookings, commodity: number, slot: number): Route | undefined {
  const { problem, commodities, placeOf } = bookings.formulation;
  const { links, stations } = problem;
  const { source, sink } = commodities[commodity];
  const [firstReceiver, endReceiver] = sink === SHORE ? [0, stations.length] : [sink, sink + 1];
  const end = firstLinkAt(links, slot, endReceiver, 0);
  let best: Route | undefined;
  for (let link = firstLinkAt(links, slot, firstReceiver, 0); link < end; link++) {
    const roomBits = placeOf[links.from[link]] === source ? bookings.linkRoomBits(link, commodity) : 0;
    if (roomBits > (best?.roomBits ?? bookings.dustBits(commodity))) best = { hops: [link], roomBits };
  }
  return best;
}

/** A search forward in time. Of the routes that arrive in the same slot, it takes the fewest hops, and then the most room. */
function earliestRoute(bookings: Bookings, commodity: number): Route | undefined {
  const { problem, commodities, placeOf } = bookings.formulation;
  const { links } = problem;
  const { source, sink, releaseSlot, deadlineSlot } = commodities[commodity];
  const dustBits = bookings.dustBits(commodity);
  // By place: the best route that has got there before the present slot.
  let routes = Array.from(placeOf, (): Route | undefined => undefined);
  routes[source] = { hops: [], roomBits: Infinity };
  for (let slot = releaseSlot; slot <= deadlineSlot; slot++) {
    const next = [...routes];
    for (let link = links.slotStart[slot]; link < links.slotStart[slot + 1]; link++) {
      const before = routes[placeOf[links.from[link]]];
      const place = placeOf[links.to[link]];
      const rival = next[place];
      if (!before || (rival && rival.hops.length <= before.hops.length)) continue;
      const roomBits = Math.min(before.roomBits, bookings.linkRoomBits(link, commodity));
      const bitsToBeat = rival?.hops.length === before.hops.length + 1 ? rival.roomBits : dustBits;
      if (roomBits > bitsToBeat) next[place] = { hops: [...before.hops, link], roomBits };
    }
    if (next[sink]) return next[sink];
    routes = next.map((route, place) => {
      const storageBits = place === source ? Infinity : bookings.storageRoomBits(place, slot);
      if (!route || storageBits >= route.roomBits) return route;
      return storageBits > dustBits ? { hops: route.hops, roomBits: storageBits } : undefined;
    });
  }
  return undefined;
}
