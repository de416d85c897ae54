// With the seats given, the best η is a min-cost flow. Demand may go unmet at a penalty, so every seating has a cost.
import { Link } from "../network/link";
import {
  deadlineStep,
  demandBits,
  initialBits,
  isReversed,
  nodes,
  slots,
  stations,
  vertexOf,
} from "../network/network";
import { prices } from "../network/prices";
import { seatedLinks } from "../network/seating";
import { addArc, removeArc, resetCost, supply } from "./balance";
import { costIn, price, resetGraph, roomOut, root } from "./chain-graph";
import { prepareSearch } from "./shortest-path";

/** Amounts are whole multiples of a unit this many halvings below the total demand, so that sums are exact. */
const UNIT_HALVINGS = 49;
/** A demand counts as met to within this share, a tenth of what the verifier allows. */
const DEMAND_TOLERANCE = 1e-7;

let unitBits: f64 = 1;

/**
 * Makes the seating's flow. Then set every node's penalty, call `holdSurplus`, and balance.
 * It starts from the relaxation's present prices or from 0, which only decides how quick that is.
 */
export function startFlow(fromPrices: bool): void {
  resetGraph();
  prepareSearch();
  resetCost();
  let totalBits = 0.0;
  for (let node = stations; node < nodes; node++) totalBits += demandBits[node] + initialBits[node];
  unitBits = NativeMath.scalbn(1, i32(Math.ceil(Math.log2(totalBits > 0 ? totalBits : 1))) - UNIT_HALVINGS);

  for (let node = stations; node < nodes; node++) {
    for (let step = 0; step < slots && fromPrices; step++)
      price[vertexOf(node, step)] = prices.bit[(step + 1) * nodes + node];
    if (fromPrices) price[demandVertex(node)] = prices.demandPrice(node);
    // A surplus is discarded at the chain's end. A surplus of uploads would be data that was sent but never held.
    roomOut[vertexOf(node, slots)] = isReversed[node] ? 0 : Infinity;
    supply(vertexOf(node, 0), roundDown(initialBits[node]));
    supply(demandVertex(node), roundDown(-demandBits[node]));
  }
  const seated = seatedLinks();
  for (let k = 0; k < seated.length; k++) addToFlow(seated.entries[k]);
}

export function addToFlow(link: Link): void {
  addArc(link.fromVertex, link.toVertex, roundDown(link.capacityBits), link.costJPerBit);
}

/** Sets the cost of each bit of a node's demand that goes unmet, and the share of the demand that may. */
export function setPenalty(node: i32, jPerBit: f64, share: f64): void {
  removeArc(demandVertex(node));
  addArc(root, demandVertex(node), -roundDown(-share * demandBits[node]), jPerBit);
}

export function flowProfitJ(link: Link): f64 {
  return link.capacityBits * (price[link.toVertex] - price[link.fromVertex] - link.costJPerBit);
}

/** The most that a seat for the link can save, and the least that losing it costs. */
export function worthJ(link: Link): f64 {
  const profitJ = flowProfitJ(link);
  return 0.5 * (profitJ + abs(profitJ));
}

/** Only for a link that has a seat. */
export function bitsOn(link: Link): f64 {
  return roomOut[link.toVertex];
}

export function missingBits(node: i32): f64 {
  return roomOut[demandVertex(node)];
}

export function penaltyJPerBit(node: i32): f64 {
  return costIn[demandVertex(node)];
}

export function isShort(node: i32): bool {
  return missingBits(node) > DEMAND_TOLERANCE * demandBits[node];
}

export function isAnyShort(): bool {
  for (let node = stations; node < nodes; node++) if (isShort(node)) return true;
  return false;
}

function demandVertex(node: i32): i32 {
  return vertexOf(node, deadlineStep[node]) + 1;
}

function roundDown(bits: f64): f64 {
  return floor(bits / unitBits) * unitBits;
}
