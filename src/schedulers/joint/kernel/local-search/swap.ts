// A swap is a change of seats. It is built up on the seating itself, and then kept or taken back as the flow decides.
import { List } from "../base/list";
import { endTrial, removeArc, startTrial } from "../flow/balance";
import { addToFlow, flowProfitJ, worthJ } from "../flow/flow";
import { Link, NO_LINK } from "../network/link";
import { linkOn, seat, seatAt, taken, unseat, vacant } from "../network/seating";

export const removed = new List<Link>();
export const added = new List<Link>();

/** Seats a link, evicting those on its radios. In a full pool, `victim` or else the seat of least worth goes too. */
export function force(link: Link, victim: Link): void {
  if (linkOn[link.toRadio] !== NO_LINK) evict(linkOn[link.toRadio]);
  if (linkOn[link.fromRadio] !== NO_LINK) evict(linkOn[link.fromRadio]);
  if (vacant[link.pool] === 0) evict(victim === NO_LINK ? leastWorthy(link.pool) : victim);
  seat(link);
  if (!removed.takeOut(link)) added.push(link);
}

/** Keeps the swap if the cost rises by less than `allowedJ`, and otherwise takes it back. */
export function settle(allowedJ: f64): bool {
  // The flow's prices bound the change from below, which rules out most swaps without a search.
  let leastRiseJ = 0.0;
  for (let k = 0; k < removed.length; k++) leastRiseJ += worthJ(removed.entries[k]);
  for (let k = 0; k < added.length; k++) leastRiseJ -= worthJ(added.entries[k]);
  const isKept = leastRiseJ < allowedJ && tryInFlow(allowedJ);
  if (isKept) removed.length = added.length = 0;
  else takeBack();
  return isKept;
}

export function takeBack(): void {
  while (added.length > 0) unseat(added.pop());
  while (removed.length > 0) seat(removed.pop());
}

function tryInFlow(allowedJ: f64): bool {
  startTrial();
  for (let k = 0; k < removed.length; k++) removeArc(removed.entries[k].toVertex);
  for (let k = 0; k < added.length; k++) addToFlow(added.entries[k]);
  return endTrial(allowedJ);
}

function leastWorthy(pool: i32): Link {
  let least = seatAt(pool, 0);
  let leastJ = flowProfitJ(least);
  for (let place = 1; place < taken[pool]; place++) {
    const profitJ = flowProfitJ(seatAt(pool, place));
    if (profitJ >= leastJ) continue;
    least = seatAt(pool, place);
    leastJ = profitJ;
  }
  return least;
}

export function evict(link: Link): void {
  unseat(link);
  if (!added.takeOut(link)) removed.push(link);
}
