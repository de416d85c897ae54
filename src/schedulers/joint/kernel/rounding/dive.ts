// A dive gives seats to some links that share a radio or a subcarrier, the largest η first, and lets the relaxation
// make up for it elsewhere. Links that nothing contests stay free to move.
import { Doubles, freeScratch, scratchDoubles, scratchIntegers } from "../base/memory";
import { sorter } from "../base/min-heap";
import { Link, NO_LINK } from "../network/link";
import { bands, NO_RADIO, nodes, radioCount, slots, stations } from "../network/network";
import { fits, isSeated, seat, seatIfFits, unseat, vacant } from "../network/seating";
import { bestLink, leastCostJ, priceLinks } from "../relaxation/pricing";
import { energyWeight } from "../relaxation/relaxation";
import { workingSet } from "../relaxation/working-set";

/** Below this η a link counts as unused, and this near to 1 as whole. */
const NEGLIGIBLE_ETA = 0.02;
/** From this η on, a link takes its seat without waiting its turn. */
const SURE_ETA = 0.9;

/** Settles about this share of the contested seats, and says whether there were any. */
export function settleContests(share: f64): bool {
  // A seat that the relaxation has stopped using is better given back.
  for (let k = 0; k < workingSet.length; k++) {
    const link = workingSet.entries[k];
    if (link.eta < NEGLIGIBLE_ETA && isSeated(link)) unseat(link);
  }
  // Each ship takes its share of the fixings, so that no ship's errors pile up within a round.
  const quota = scratchDoubles(nodes);
  for (let node = 0; node < stations; node++) quota[node] = Infinity;
  const contested = queueContested(quota, share);
  while (sorter.size > 0) {
    const link = changetype<Link>(sorter.pop());
    const isSure = link.eta >= SURE_ETA;
    if (!fits(link) || (!isSure && (quota[link.from] <= 0 || quota[link.to] <= 0))) continue;
    seat(link);
    if (isSure) continue;
    // Contested links come in twos, and fixing one settles both.
    quota[link.from] -= 2;
    quota[link.to] -= 2;
  }
  freeScratch();
  return contested > 0;
}

/** Queues the fractional links without a seat that share a radio with another, or whose pool has too few seats. */
function queueContested(quota: Doubles, share: f64): i32 {
  const radioUsers = scratchIntegers(radioCount());
  const poolUsers = scratchIntegers(slots * bands);
  for (let k = 0; k < workingSet.length; k++) {
    const link = workingSet.entries[k];
    if (!isOpen(link)) continue;
    poolUsers[link.pool]++;
    radioUsers[link.toRadio]++;
    radioUsers[link.fromRadio]++;
  }
  radioUsers[NO_RADIO] = 0;
  sorter.size = 0;
  for (let k = 0; k < workingSet.length; k++) {
    const link = workingSet.entries[k];
    const sharesRadio = radioUsers[link.toRadio] > 1 || radioUsers[link.fromRadio] > 1;
    const isCrowded = poolUsers[link.pool] > vacant[link.pool] && link.eta < 1 - NEGLIGIBLE_ETA;
    if (!isOpen(link) || !(sharesRadio || isCrowded)) continue;
    sorter.push(-link.eta, changetype<i32>(link));
    quota[link.from] += share;
    quota[link.to] += share;
  }
  return sorter.size;
}

function isOpen(link: Link): bool {
  return link.eta > NEGLIGIBLE_ETA && fits(link);
}

/** Seats the links in use, the largest η first. Spare links fill what is left: they cost nothing unless they are used. */
export function finishDive(): void {
  sorter.size = 0;
  for (let k = 0; k < workingSet.length; k++) {
    const link = workingSet.entries[k];
    if (link.eta > 0 && fits(link)) sorter.push(-link.eta, changetype<i32>(link));
  }
  seatQueued();
  // The second pass serves those whose first choice was taken.
  for (let pass = 0; pass < 2; pass++) {
    priceLinks(energyWeight, Infinity, true);
    for (let cell = 0; cell < slots * nodes; cell++)
      if (bestLink[cell] !== NO_LINK) sorter.push(leastCostJ[cell], changetype<i32>(bestLink[cell]));
    seatQueued();
  }
}

function seatQueued(): void {
  while (sorter.size > 0) seatIfFits(changetype<Link>(sorter.pop()));
}
