// A second bound, for ships that need less than a slot. The linear relaxation lets them all share the best one. But each
// ship that lacks data needs a whole seat for some link into it, and its data costs at least the cheapest path that ends
// with the best such link. The seats' constraints get prices, which subgradient steps improve. Any prices give a bound.
import { clear, Doubles, doubles } from "../base/memory";
import { feedAt, feedCount, listFeeds, mostFeedsPerCell } from "../network/feeds";
import {
  bands,
  deadlineStep,
  demandBits,
  initialBits,
  NO_RADIO,
  nodes,
  radioCount,
  radioOf,
  seatsInBand,
  slots,
  stations,
  stepOf,
} from "../network/network";
import { ROUNDING_ALLOWANCE } from "./bound";

/** The share of the last direction that a step keeps, which damps zigzagging. */
const MOMENTUM = 0.7;

/** By resource: the radios, then the pools. */
let priceJ: Doubles = doubles(0);
let users: Doubles = doubles(0);
let direction: Doubles = doubles(0);
let resources = 0;

/** The bound at the present prices, which start at 0. It notes the seat that each ship would choose. */
export function seatBoundJ(): f64 {
  if (resources === 0) start();
  clear<f64>(users, resources);
  let chosenJ = 0.0;
  for (let node = stations; node < nodes; node++) if (demandBits[node] > initialBits[node]) chosenJ += chooseSeat(node);
  let supplyJ = 0.0;
  for (let resource = 0; resource < resources; resource++) supplyJ += roomOf(resource) * priceJ[resource];
  return chosenJ * (1 - ROUNDING_ALLOWANCE) - supplyJ * (1 + ROUNDING_ALLOWANCE);
}

/** Polyak's step from the last choice of seats, aimed at a rise of `riseJ`. It says whether any price could move. */
export function stepSeatPrices(riseJ: f64): bool {
  let squares = 0.0;
  let isSettled = true;
  for (let resource = NO_RADIO + 1; resource < resources; resource++) {
    const excess = users[resource] - roomOf(resource);
    if (excess > 0 || (excess < 0 && priceJ[resource] > 0)) isSettled = false;
    let slope = excess + MOMENTUM * direction[resource];
    if (slope < 0 && priceJ[resource] === 0) slope = 0;
    direction[resource] = slope;
    squares += slope * slope;
  }
  for (let resource = 0; resource < resources && squares > 0; resource++)
    priceJ[resource] = max(0, priceJ[resource] + (riseJ / squares) * direction[resource]);
  return !isSettled;
}

function start(): void {
  listFeeds();
  resources = radioCount() + slots * bands;
  priceJ = doubles(resources);
  users = doubles(resources);
  direction = doubles(resources);
}

function roomOf(resource: i32): f64 {
  return resource < radioCount() ? 1 : seatsInBand[(resource - radioCount()) % bands];
}

/** Counts the node as a user of its cheapest seat, and returns what its data and that seat cost. */
function chooseSeat(node: i32): f64 {
  const bits = demandBits[node] - initialBits[node];
  let leastJ = Infinity;
  let ownRadio = NO_RADIO;
  let senderRadio = NO_RADIO;
  let pool = NO_RADIO;
  for (let step = 0; step <= deadlineStep[node]; step++) {
    const slot = stepOf(node, step);
    const cell = slot * nodes + node;
    const firstPool = radioCount() + slot * bands;
    let cheapestPool = firstPool;
    for (let other = firstPool + 1; other < firstPool + bands; other++)
      if (priceJ[other] < priceJ[cheapestPool]) cheapestPool = other;
    const ownJ = priceJ[radioOf(node, slot)];
    for (let place = 0; place < feedCount[cell]; place++) {
      const feed = feedAt(cell, place);
      const dataJ = bits * feed.leastJPerBit + ownJ;
      if (dataJ + priceJ[cheapestPool] >= leastJ) break;
      // This feed stands for all later ones, listed or not, so it is charged the least that any of them could be.
      const standsForRest = place === mostFeedsPerCell - 2;
      const radio = standsForRest ? NO_RADIO : radioOf(feed.from, slot);
      const feedPool = standsForRest ? cheapestPool : firstPool + i32(feed.band);
      const costJ = dataJ + priceJ[radio] + priceJ[feedPool];
      if (costJ >= leastJ) continue;
      leastJ = costJ;
      ownRadio = radioOf(node, slot);
      senderRadio = radio;
      pool = feedPool;
    }
  }
  users[ownRadio]++;
  users[senderRadio]++;
  users[pool]++;
  return leastJ;
}
