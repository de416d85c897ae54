// Simulated annealing for ships that need only a seat or two. Their links form a tree, and a ship that loses its seat
// gets nothing. So a swap is an ejection chain: it gives one ship another slot or sender, and then finds a new feed for
// every ship that this evicts or cuts off. The flow's prices estimate the cost, and the flow itself decides.
import { List } from "../base/list";
import { Doubles, doubles, Integers, integers } from "../base/memory";
import { randomIndex, uniform } from "../base/random";
import { held, price } from "../flow/chain-graph";
import { bitsOn, isShort, missingBits, penaltyJPerBit } from "../flow/flow";
import { flowWork } from "../flow/shortest-path";
import { feedAt, feedCount, linkOfFeed, listFeeds, NO_FEED } from "../network/feeds";
import { Link, NO_LINK } from "../network/link";
import {
  bands,
  deadlineStep,
  initialBits,
  nodes,
  radioOf,
  slots,
  slotSeconds,
  stations,
  stepOf,
  vertexOf,
} from "../network/network";
import { guide } from "../network/prices";
import { linkOn, seatAt, taken, vacant } from "../network/seating";
import { added, evict, force, removed, settle, takeBack } from "./swap";

/** What a new feed may take from a link that carries data: nothing, its seat, or its sender's radio too. */
const enum Evicts {
  Nothing,
  Seat,
  SeatAndSender,
}

/** A chain starts in the same slot, in a near one, or else in any. */
const SAME_SLOT_CHANCE = 0.15;
const NEAR_SLOT_CHANCE = 0.4;
const NEAR_SLOTS = 4;
const BUSY_SENDER_CHANCE = 0.3;
/** Half of all chains pass over each feed with this chance, so that they do not always start with the cheapest. */
const PASS_OVER_CHANCE = 0.5;
/** The chance that the first ship to be evicted evicts another in its turn. */
const SECOND_EVICTION_CHANCE = 0.2;
const MOST_REMOVED = 10;
/** What the steps of a swap cost, in the flow's units of work. */
const WORK_PER_FEED = 3;
const WORK_PER_SLOT = 15;
const WORK_PER_SWAP = 30;

let work: i64 = 0;
/** The estimate of what the swap so far costs, and how many of the removed links it takes in. */
let riseJ = 0.0;
let accounted = 0;
/** By node, where the swap has changed it: the step in which it first gets data, and that data's price. */
let fedStep: Integers = integers(0);
let fedJPerBit: Doubles = doubles(0);
const AS_BEFORE = -1;
/** By node: the data that it need no longer pass on. */
let shedBits: Doubles = doubles(0);
const touched = new List<i32>();
/** The cheapest feed that `compareFeeds` has seen, with its slot and cost. */
let bestFeed = NO_FEED;
let bestSlot = 0;
let bestJ = 0.0;

export function makeRerouting(): void {
  fedStep = integers(nodes);
  fedJPerBit = doubles(nodes);
  shedBits = doubles(nodes);
  for (let node = 0; node < nodes; node++) fedStep[node] = AS_BEFORE;
}

export function reroute(temperatureJ: f64, allowedWork: f64): void {
  listFeeds();
  for (const end = flowWork + work + i64(allowedWork); flowWork + work < end; work += WORK_PER_SWAP) {
    const allowedJ = -temperatureJ * Math.log(uniform());
    // The estimate can be too high, so the benefit of the doubt has a long tail.
    const doubtJ = temperatureJ * (1 / sqrt(uniform()) - 1);
    riseJ = accounted = 0;
    if (buildChain() && riseJ < allowedJ + doubtJ) settle(allowedJ);
    else takeBack();
    while (touched.length > 0) {
      const node = touched.pop();
      fedStep[node] = AS_BEFORE;
      shedBits[node] = 0;
    }
  }
}

/** Feeds a ship that is short, moves a feed, or frees an idle seat. It says whether that made a whole swap. */
function buildChain(): bool {
  const node = stations + randomIndex(nodes - stations);
  if (isShort(node)) {
    riseJ -= missingBits(node) * penaltyJPerBit(node);
    const slot = stepOf(node, randomIndex(deadlineStep[node] + 1));
    return startChain(node, slot, missingBits(node), NO_LINK) && closeChain(0);
  }
  const pool = randomIndex(slots * bands);
  if (taken[pool] === 0) return false;
  const link = seatAt(pool, randomIndex(taken[pool]));
  evict(link);
  if (bitsOn(link) === 0) return true;
  accountForRemoved();
  const draw = uniform() - SAME_SLOT_CHANCE;
  const slot = draw < 0 ? link.slot : draw < NEAR_SLOT_CHANCE ? nearSlot(link.slot) : randomIndex(slots);
  return startChain(link.to, slot, wantedBits(link), link) && closeChain(1);
}

/** Takes one of the cheaper feeds in the slot, whoever must make way for it. */
function startChain(to: i32, slot: i32, bits: f64, old: Link): bool {
  forgetBestFeed();
  const evicts = uniform() < BUSY_SENDER_CHANCE ? Evicts.SeatAndSender : Evicts.Seat;
  compareFeeds(to, slot, bits, evicts, uniform() < 0.5 ? PASS_OVER_CHANCE : 0);
  if (bestFeed === NO_FEED) return false;
  takeBestFeed(to, bits, old);
  return true;
}

/** Replaces the removed links from `first` on, if possible in a slot that the chain has made room in. */
function closeChain(first: i32): bool {
  for (let k = first; k < removed.length; k++) {
    if (k === MOST_REMOVED) return false;
    const lost = removed.entries[k];
    const bits = wantedBits(lost);
    if (bits === 0) continue;
    forgetBestFeed();
    for (let other = k; other >= 0; other--) compareFeeds(lost.to, removed.entries[other].slot, bits, Evicts.Nothing);
    const goesOn = k < 2 && uniform() < SECOND_EVICTION_CHANCE;
    compareFeeds(lost.to, randomIndex(slots), bits, goesOn ? Evicts.Seat : Evicts.Nothing);
    if (bestFeed === NO_FEED) compareFeeds(lost.to, nearSlot(lost.slot), bits, Evicts.Seat);
    if (bestFeed === NO_FEED) riseJ += bits * penaltyJPerBit(lost.to);
    else takeBestFeed(lost.to, bits, lost);
  }
  return true;
}

function forgetBestFeed(): void {
  bestFeed = NO_FEED;
  bestJ = Infinity;
}

/** Looks in a slot for a feed that brings `bits` more cheaply than the best so far. What does not fit is penalised. */
function compareFeeds(to: i32, slot: i32, bits: f64, evicts: Evicts, passOverChance: f64 = 0): void {
  work += WORK_PER_SLOT;
  const step = stepOf(to, slot);
  const needsVacancy = evicts === Evicts.Nothing;
  if (step > deadlineStep[to] || (needsVacancy && bands === 1 && vacant[slot] === 0)) return;
  if (!canTake(radioOf(to, slot), !needsVacancy)) return;
  const cell = slot * nodes + to;
  for (let place = 0, count = feedCount[cell]; place < count; place++) {
    const feed = feedAt(cell, place);
    if (bits * feed.leastJPerBit >= bestJ) return;
    work += WORK_PER_FEED;
    const carriedBits = min(bits, feed.rateBps * slotSeconds);
    const jPerBit = senderJPerBit(feed.from, step) + feed.powerW / feed.rateBps;
    const costJ = carriedBits * jPerBit + (bits - carriedBits) * penaltyJPerBit(to);
    if (costJ >= bestJ || (needsVacancy && vacant[slot * bands + feed.band] === 0)) continue;
    if (!canTake(radioOf(feed.from, slot), evicts === Evicts.SeatAndSender)) continue;
    if (removed.indexOf(feed.link) >= 0 || (passOverChance > 0 && uniform() < passOverChance)) continue;
    bestFeed = feed;
    bestSlot = slot;
    bestJ = costJ;
  }
}

/** An idle link always makes way, and one that the chain has seated never does. */
function canTake(radio: i32, evicts: bool): bool {
  const link = linkOn[radio];
  return link === NO_LINK || ((evicts || bitsOn(link) === 0) && added.indexOf(link) < 0);
}

/** What a bit costs at a sender before a step. It is infinite where the sender holds none. */
function senderJPerBit(node: i32, step: i32): f64 {
  if (node < stations) return 0;
  if (fedStep[node] !== AS_BEFORE) return fedStep[node] < step ? fedJPerBit[node] : Infinity;
  return holdsData(node, step) ? price[vertexOf(node, step)] : Infinity;
}

function holdsData(node: i32, step: i32): bool {
  return (step > 0 ? held[vertexOf(node, step) - 1] : initialBits[node]) > 0;
}

/** Seats it in place of `old`, and evicts the links that its ship can no longer supply in time. */
function takeBestFeed(to: i32, bits: f64, old: Link): void {
  const link = linkOfFeed(bestFeed, bestSlot, to);
  link.guideProfitJ = max(0, guide.profitJ(link, 1));
  riseJ += bestJ;
  force(link, vacant[link.pool] === 0 ? victimIn(link.pool) : NO_LINK);
  accountForRemoved();
  const step = stepOf(to, bestSlot);
  const oldStep = old === NO_LINK ? step : stepOf(to, old.slot);
  if (holdsData(to, oldStep)) return;
  touched.push(to);
  fedStep[to] = step;
  fedJPerBit[to] = bestJ / bits;
  for (let between = oldStep + 1; between < step; between++) {
    const hop = linkOn[radioOf(to, stepOf(to, between))];
    if (hop !== NO_LINK && hop.from === to && added.indexOf(hop) < 0) evict(hop);
  }
  accountForRemoved();
}

/** Of two seats at random, rather an idle one, and rather not one of the chain's own. */
function victimIn(pool: i32): Link {
  const first = seatAt(pool, randomIndex(taken[pool]));
  const second = seatAt(pool, randomIndex(taken[pool]));
  return added.indexOf(second) < 0 && (bitsOn(second) === 0 || added.indexOf(first) >= 0) ? second : first;
}

/** Takes the cost of newly removed links off the estimate, and notes which ships that leaves without data. */
function accountForRemoved(): void {
  for (; accounted < removed.length; accounted++) {
    const link = removed.entries[accounted];
    const bits = bitsOn(link) - shedBits[link.to];
    if (bits <= 0) continue;
    const senderStep = fedStep[link.from];
    const senderPrice = senderStep !== AS_BEFORE && senderStep < slots ? fedJPerBit[link.from] : price[link.fromVertex];
    riseJ -= bits * (senderPrice + link.costJPerBit) + missingBits(link.to) * penaltyJPerBit(link.to);
    if (senderStep === AS_BEFORE) {
      touched.push(link.from);
      shedBits[link.from] += bitsOn(link);
    }
    if (holdsData(link.to, stepOf(link.to, link.slot))) continue;
    touched.push(link.to);
    fedStep[link.to] = slots;
  }
}

/** What a link that replaces this one should carry. */
function wantedBits(link: Link): f64 {
  const bits = bitsOn(link) - shedBits[link.to];
  return bits > 0 ? bits + missingBits(link.to) : 0;
}

function nearSlot(slot: i32): i32 {
  return max(0, min(slots - 1, slot - NEAR_SLOTS + randomIndex(2 * NEAR_SLOTS + 1)));
}
