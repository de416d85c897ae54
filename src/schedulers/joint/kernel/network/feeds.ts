// For each receiver and slot, the links that could bring it data most cheaply. The relaxation's prices play no part.
import { allocate, Doubles, doubles, Integers, integers } from "../base/memory";
import { sorter } from "../base/min-heap";
import { bandColumn, firstRowOf, firstStaged, fromColumn, powerColumn, rateColumn, stage } from "./columns";
import { Link, linkOf, NO_LINK } from "./link";
import { initialBits, nodes, ships, slots, stations, stepOf } from "./network";

/** A row of the columns, kept at hand. */
@unmanaged
export class Feed {
  rateBps: f64 = 0;
  powerW: f64 = 0;
  /** The cost of a bit over the cheapest path that ends with this link, rounded down. */
  leastJPerBit: f32 = 0;
  index: i32 = 0;
  /** Its record, once a swap has needed one. */
  link: Link = NO_LINK;
  from: u16 = 0;
  band: u8 = 0;
}

export const NO_FEED = changetype<Feed>(0);

const FEED_BYTES = 32;
const ROUND_DOWN = 1 - f64(f32.EPSILON);
/** In all, which bounds the memory, and for a cell. */
const MOST_FEEDS = 2_000_000;
const MOST_PER_CELL = 64;
const LEAST_PER_CELL = 4;

let table: usize = 0;
export let mostFeedsPerCell = 0;
/** By cell. */
export let feedCount: Integers = integers(0);

/** A cell's feeds are in order of `leastJPerBit`. A link that is left out costs at least as much as the last but one. */
export function feedAt(cell: i32, place: i32): Feed {
  assert(place >= 0 && place < feedCount[cell]);
  return changetype<Feed>(table + (cell * mostFeedsPerCell + place) * FEED_BYTES);
}

export function linkOfFeed(feed: Feed, slot: i32, to: i32): Link {
  if (feed.link === NO_LINK) {
    feed.link = linkOf(feed.index, slot, feed.from, to, feed.band, feed.rateBps, feed.powerW);
    feed.link.isPinned = true;
  }
  return feed.link;
}

/** Only the first call does anything. */
export function listFeeds(): void {
  if (table !== 0) return;
  let widest = 0;
  for (let cell = 0; cell < slots * nodes; cell++) widest = max(widest, firstRowOf(cell + 1) - firstRowOf(cell));
  // With two places to spare, no list reaches those that mark it as cut short.
  mostFeedsPerCell = min(widest + 2, max(LEAST_PER_CELL, min(MOST_PER_CELL, MOST_FEEDS / (slots * nodes))));
  table = allocate(slots * nodes * mostFeedsPerCell * FEED_BYTES);
  feedCount = integers(slots * nodes);
  const heldJPerBit = doubles(nodes);
  for (let node = stations; node < nodes; node++) heldJPerBit[node] = initialBits[node] > 0 ? 0 : Infinity;
  for (let first = stations; first < nodes; first += ships) {
    for (let step = 0; step < slots; step++) {
      const slot = stepOf(first, step);
      stage(slot);
      for (let to = first; to < first + ships; to++) listCell(slot * nodes + to, heldJPerBit);
      for (let to = first, cell = slot * nodes + to; to < first + ships; to++, cell++)
        if (feedCount[cell] > 0) heldJPerBit[to] = min(heldJPerBit[to], f64(feedAt(cell, 0).leastJPerBit));
    }
  }
}

function listCell(cell: i32, heldJPerBit: Doubles): void {
  sorter.size = 0;
  for (let row = firstRowOf(cell), end = firstRowOf(cell + 1); row < end; row++) {
    const costJPerBit = heldJPerBit[fromColumn[row]] + powerColumn[row] / rateColumn[row];
    if (costJPerBit < Infinity) sorter.push(costJPerBit, row);
  }
  let hasStation = false;
  while (sorter.size > 0 && (feedCount[cell] < mostFeedsPerCell || !hasStation)) {
    const costJPerBit = sorter.leastKey;
    const row = sorter.pop();
    const isStation = i32(fromColumn[row]) < stations;
    // A station always has data, so its link takes the last place if it would have none.
    if (feedCount[cell] < mostFeedsPerCell) feedCount[cell]++;
    else if (!isStation) continue;
    if (isStation) hasStation = true;
    const feed = feedAt(cell, feedCount[cell] - 1);
    feed.rateBps = rateColumn[row];
    feed.powerW = powerColumn[row];
    feed.leastJPerBit = f32(costJPerBit * ROUND_DOWN);
    feed.index = firstStaged + row;
    feed.from = fromColumn[row];
    feed.band = bandColumn[row];
  }
}
