// Best-first branch and bound on the seats: a link either owns its seat or is not used. Every schedule lies under one
// open node, so the least of their bounds holds for the whole problem.
import { allocate, Doubles, doubles, Span } from "../base/memory";
import { MinHeap } from "../base/min-heap";
import { banned, isBanned } from "../network/bans";
import { Link, NO_LINK } from "../network/link";
import { Prices, prices } from "../network/prices";
import { clearSeating, fits, seat } from "../network/seating";
import { energyLowerBoundJ } from "../relaxation/bound";
import { priceLinks } from "../relaxation/pricing";
import { runRound, scales } from "../relaxation/relaxation";
import { addToWorkingSet, workingSet } from "../relaxation/working-set";

const NODE_ROUNDS = 3;
const NODE_ITERATIONS = 50;
/** A node with no fractional η may just not have converged. The search ends after this many tries in a row. */
const MOST_UNSPLIT = 20;
/** A link that makes no profit is still worth a branch, at this share of a typical link's value. */
const LEAST_PROFIT = 1e-3;

@unmanaged
class Node {
  parent: Node = NO_NODE;
  /** Whether it seats its parent's `branchLink`, or bans it. */
  seatsLink: bool = false;
  boundJ: f64 = 0;
  unsplitAncestors: i32 = 0;
  branchLink: Link = NO_LINK;
  /** Its relaxation, from which its children start. */
  prices: Prices = new Prices();
  linkCount: i32 = 0;
  links: Span<Link> = changetype<Span<Link>>(0);
  eta: Doubles = changetype<Doubles>(0);
}

const NO_NODE = changetype<Node>(0);
const open = new MinHeap();

/** The present relaxation becomes the root. No link may be seated. */
export function plantTree(boundJ: f64): void {
  open.size = 0;
  addNode(NO_NODE, false, boundJ);
}

export function treeBoundJ(): f64 {
  return open.leastKey;
}

/** Puts the seating and the relaxation of the node of least bound in place, to be rounded. */
export function enterLeastNode(): void {
  enter(changetype<Node>(open.leastItem));
}

/**
 * Splits the node of least bound, or iterates further on it if no η is fractional there. It says whether there was
 * anything to do. A bound of `enoughJ` is not refined.
 */
export function branch(enoughJ: f64): bool {
  if (changetype<Node>(open.leastItem).unsplitAncestors > MOST_UNSPLIT) return false;
  const node = changetype<Node>(open.pop());
  addChild(node, false, enoughJ);
  if (node.branchLink !== NO_LINK) addChild(node, true, enoughJ);
  return true;
}

function addChild(node: Node, seatsLink: bool, enoughJ: f64): void {
  enter(node);
  decide(node.branchLink, seatsLink);
  priceLinks(1, 0, true);
  let boundJ = node.boundJ;
  for (let round = 0; round < NODE_ROUNDS && boundJ < enoughJ; round++) {
    runRound(NODE_ITERATIONS);
    // A bound that is not a number fails this test, and is ignored.
    const roundJ = energyLowerBoundJ();
    if (roundJ > boundJ) boundJ = roundJ;
  }
  addNode(node, seatsLink, boundJ);
}

function enter(node: Node): void {
  clearSeating();
  banned.length = 0;
  for (let at = node; at.parent !== NO_NODE; at = at.parent) decide(at.parent.branchLink, at.seatsLink);
  prices.copyFrom(node.prices);
  for (let k = 0; k < workingSet.length; k++) workingSet.entries[k].eta = 0;
  workingSet.length = 0;
  for (let k = 0; k < node.linkCount; k++) {
    addToWorkingSet(node.links[k], node.eta[k]);
    workingSet.push(node.links[k]);
  }
}

function decide(link: Link, seatsLink: bool): void {
  if (link === NO_LINK) return;
  if (seatsLink) seat(link);
  else banned.push(link.index);
}

function addNode(parent: Node, seatsLink: bool, boundJ: f64): void {
  const node = new Node();
  node.parent = parent;
  node.seatsLink = seatsLink;
  node.boundJ = boundJ;
  if (parent !== NO_NODE && parent.branchLink === NO_LINK) node.unsplitAncestors = parent.unsplitAncestors + 1;
  node.prices.copyFrom(prices);
  node.linkCount = workingSet.length;
  node.links = changetype<Span<Link>>(allocate(4 * workingSet.length));
  node.eta = doubles(workingSet.length);
  for (let k = 0; k < workingSet.length; k++) {
    const link = workingSet.entries[k];
    link.isPinned = true;
    node.links[k] = link;
    node.eta[k] = link.eta;
  }
  node.branchLink = mostContested();
  open.push(boundJ, changetype<i32>(node));
}

/** The fractional link that has most at stake: its seat is dear, and its η is far from whole. */
function mostContested(): Link {
  let best = NO_LINK;
  let bestStakeJ = 0.0;
  for (let k = 0; k < workingSet.length; k++) {
    const link = workingSet.entries[k];
    if (!fits(link) || isBanned(link.index)) continue;
    const stakeJ = link.eta * (1 - link.eta) * max(prices.profitJ(link, 1), LEAST_PROFIT * scales.linkValueJ);
    if (stakeJ <= bestStakeJ) continue;
    best = link;
    bestStakeJ = stakeJ;
  }
  return best;
}
