// The loops of `joint`, in AssemblyScript. They are compiled to WebAssembly, which is fast from its first call and
// gives the same numbers everywhere. An instance holds one network. ../bridge/kernel-api.ts declares what is exported here.
import { List } from "./base/list";
import { Doubles } from "./base/memory";
import { bitsOn } from "./flow/flow";
import { makeRepair } from "./local-search/repair";
import { makeRerouting } from "./local-search/rerouting";
import { findCells } from "./network/columns";
import { Link, makeCells } from "./network/link";
import { makeOddSets } from "./network/odd-sets";
import { guide, makePrices, prices } from "./network/prices";
import { makeSeating, seatedLinks } from "./network/seating";
import { makePricing } from "./relaxation/pricing";
import { scales } from "./relaxation/relaxation";
import { workingSet } from "./relaxation/working-set";

export { seedRandom } from "./base/random";
export { branch, enterLeastNode, plantTree, treeBoundJ } from "./branching/tree";
export { balanceSome, endTrial, flowCostJ, holdSurplus, startTrial } from "./flow/balance";
export { isAnyShort, isShort, setPenalty, startFlow } from "./flow/flow";
export { anneal } from "./local-search/annealing";
export { chooseCandidates } from "./local-search/candidates";
export { sweepForRepairs } from "./local-search/repair";
export { reroute } from "./local-search/rerouting";
export { bandColumn, fromColumn, makeColumns, powerColumn, rateColumn, slotStart, toColumn } from "./network/columns";
export { linkOf } from "./network/link";
export { deadlineStep, demandBits, initialBits, isReversed, mostBits, seatsInBand, setSize } from "./network/network";
export { clearSeating, seatIfFits } from "./network/seating";
export { energyLowerBoundJ, keepAsGuide, shareUpperBound } from "./relaxation/bound";
export { share } from "./relaxation/pdhg";
export { priceLinks } from "./relaxation/pricing";
export { leaveDive, runRound, startDive, startRelaxation } from "./relaxation/relaxation";
export { energyJ, violationJ } from "./relaxation/restricted-lp";
export { seatBoundJ, stepSeatPrices } from "./relaxation/seat-bound";
export { addBrokenOddSets } from "./relaxation/separation";
export { dearestJPerBit, isUnreachable, setCheapestPathPrices } from "./relaxation/start-prices";
export { addToWorkingSet } from "./relaxation/working-set";
export { finishDive, settleContests } from "./rounding/dive";

/** Call it once the host has filled in the network's arrays. */
export function prepare(): void {
  findCells();
  makeCells();
  makeSeating();
  makeOddSets();
  makePrices();
  makePricing();
  makeRepair();
  makeRerouting();
}

export function bitPrices(ofGuide: bool): Doubles {
  return (ofGuide ? guide : prices).bit;
}

export function radioPrices(ofGuide: bool): Doubles {
  return (ofGuide ? guide : prices).radio;
}

export function subcarrierPrices(ofGuide: bool): Doubles {
  return (ofGuide ? guide : prices).subcarrier;
}

export function guideDemandPrice(node: i32): f64 {
  return guide.demandPrice(node);
}

export function marginJPerBit(node: i32): f64 {
  return scales.marginJPerBit[node];
}

export function linkValueJ(): f64 {
  return scales.linkValueJ;
}

/** What the last `list…` call found: each link's number, followed by its value. */
const listed = new List<f64>();

export function listedEntries(): Doubles {
  return listed.entries;
}

/** Lists the working set with η, and returns its size. */
export function listWorkingSet(): i32 {
  listed.length = 0;
  for (let k = 0; k < workingSet.length; k++) list(workingSet.entries[k], workingSet.entries[k].eta);
  return workingSet.length;
}

/** Lists the links that the flow uses with their bits, and returns their number. */
export function listFlow(): i32 {
  const seated = seatedLinks();
  listed.length = 0;
  for (let k = 0; k < seated.length; k++)
    if (bitsOn(seated.entries[k]) > 0) list(seated.entries[k], bitsOn(seated.entries[k]));
  return listed.length / 2;
}

function list(link: Link, value: f64): void {
  listed.push(link.index);
  listed.push(value);
}
