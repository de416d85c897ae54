// The pass over all links. `stagedCostJ` is `Prices.reducedCostJ` on the staged columns.
import { allocate, Doubles, doubles, Span } from "../base/memory";
import { isBanned } from "../network/bans";
import { bandColumn, firstRowOf, firstStaged, fromColumn, powerColumn, rateColumn, stage } from "../network/columns";
import { Link, NO_LINK, stagedLink } from "../network/link";
import { bands, mostBits, nodes, radioOf, slots, slotSeconds, stations, stepOf } from "../network/network";
import { firstSetInSlot, NO_SET } from "../network/odd-sets";
import { Prices, prices } from "../network/prices";
import { linkOn, vacant } from "../network/seating";

/** By cell: the link with the least reduced cost, if that is under the pass's limit, and that cost or the limit. */
export let bestLink: Span<Link> = changetype<Span<Link>>(0);
export let leastCostJ: Doubles = doubles(0);
/** The seat prices of the staged slot, by node and by band. They are infinite for a seat that is taken. */
let radioJ: Doubles = doubles(0);
let subcarrierJ: Doubles = doubles(0);

export function makePricing(): void {
  bestLink = changetype<Span<Link>>(allocate(4 * slots * nodes));
  leastCostJ = doubles(slots * nodes);
  radioJ = doubles(nodes);
  subcarrierJ = doubles(bands);
}

/** Finds each receiver's best link in each slot. With `heedsSeating`, only links that fit the seating count. */
export function priceLinks(energyWeight: f64, limitJ: f64, heedsSeating: bool): void {
  for (let slot = 0; slot < slots; slot++) priceSlot(slot, energyWeight, limitJ, heedsSeating);
}

export function priceSlot(slot: i32, energyWeight: f64, limitJ: f64, heedsSeating: bool): void {
  const hasRoom = stagePrices(prices, slot, heedsSeating);
  for (let to = stations; to < nodes; to++) {
    const cell = slot * nodes + to;
    bestLink[cell] = NO_LINK;
    leastCostJ[cell] = limitJ;
    if (!hasRoom || radioJ[to] === Infinity) continue;
    const isInSet = chargeOddSets(slot, to);
    priceCell(slot, to, energyWeight, limitJ);
    if (isInSet) stageRadioPrices(prices, slot, heedsSeating);
  }
}

/** Stages a slot with its seat prices. It says whether any subcarrier is free, and stages no links if none is. */
export function stagePrices(at: Prices, slot: i32, heedsSeating: bool): bool {
  let hasRoom = false;
  for (let band = 0; band < bands; band++) {
    const isFull = heedsSeating && vacant[slot * bands + band] === 0;
    subcarrierJ[band] = isFull ? Infinity : at.subcarrier[slot * bands + band];
    if (!isFull) hasRoom = true;
  }
  stageRadioPrices(at, slot, heedsSeating);
  if (hasRoom) stage(slot);
  return hasRoom;
}

function stageRadioPrices(at: Prices, slot: i32, heedsSeating: bool): void {
  for (let node = stations; node < nodes; node++) {
    const radio = radioOf(node, slot);
    radioJ[node] = heedsSeating && linkOn[radio] !== NO_LINK ? Infinity : at.radio[radio];
  }
}

/** Adds ν to the staged price of each sender that shares an odd set with the receiver. It says whether there is any. */
function chargeOddSets(slot: i32, to: i32): bool {
  const radio = radioOf(to, slot);
  let isInSet = false;
  for (let set = firstSetInSlot[slot]; set !== NO_SET; set = set.nextInSlot) {
    if (prices.oddSet[set.index] === 0 || !set.has(radio)) continue;
    isInSet = true;
    for (let k = 0; k < set.size; k++)
      if (set.radios[k] !== radio) radioJ[to + set.radios[k] - radio] += prices.oddSet[set.index];
  }
  return isInSet;
}

export function stagedCostJ(at: Prices, row: i32, slot: i32, to: i32): f64 {
  const before = stepOf(to, slot) * nodes;
  const rateBps = rateColumn[row];
  const seconds = rateBps * slotSeconds > mostBits[to] ? mostBits[to] / rateBps : slotSeconds;
  const rise = at.bit[before + nodes + to] - at.bit[before + fromColumn[row]];
  return (
    seconds * (powerColumn[row] - rateBps * rise) + radioJ[to] + radioJ[fromColumn[row]] + subcarrierJ[bandColumn[row]]
  );
}

/** `stagedCostJ` for a whole cell, with all that its links share taken out of the loop, globals too. */
function priceCell(slot: i32, to: i32, energyWeight: f64, limitJ: f64): void {
  const cell = slot * nodes + to;
  const bitPrices = prices.bit;
  const before = stepOf(to, slot) * nodes;
  const arrivalPrice = bitPrices[before + nodes + to];
  const cappedRateBps = mostBits[to] / slotSeconds;
  const senders = fromColumn;
  const rates = rateColumn;
  const powers = powerColumn;
  const bandOf = bandColumn;
  const senderJ = radioJ;
  const bandJ = subcarrierJ;
  const seconds = slotSeconds;
  let best = -1;
  let leastJ = min(limitJ - radioJ[to], f64.MAX_VALUE);
  for (let row = firstRowOf(cell), end = firstRowOf(cell + 1); row < end; row++) {
    const from = i32(senders[row]);
    const rateBps = rates[row];
    let lossJ = seconds * (energyWeight * powers[row] - rateBps * (arrivalPrice - bitPrices[before + from]));
    if (rateBps > cappedRateBps) lossJ *= cappedRateBps / rateBps;
    const costJ = lossJ + senderJ[from] + bandJ[bandOf[row]];
    if (costJ > leastJ || isBanned(firstStaged + row)) continue;
    leastJ = costJ;
    best = row;
  }
  if (best < 0) return;
  bestLink[cell] = stagedLink(best, slot, to);
  leastCostJ[cell] = leastJ + radioJ[to];
}
