// A run is a stretch of a chain along which data moves for free, so the search takes it as one vertex.
// These scans look at a block of vertices at a time, as bits of a mask. They may read past the ends of an array.
import { checkRange, Doubles, Integers, integers, loadTwo } from "../base/memory";
import { chainLength, excess, held, price, root } from "./chain-graph";

const BLOCK = 8;
/** The vertices that one call of `withRoomOrExcess` covers. */
export const SPAN = 32;

let search = 0;
let visitedIn: Integers = integers(0);

export function makeVisits(): void {
  visitedIn = integers(root + 1);
}

export function forgetVisits(): void {
  search++;
}

export function isVisited(vertex: i32): bool {
  return visitedIn[vertex] === search;
}

export function markVisited(first: i32, last: i32): void {
  if (last - first < 3) {
    for (let vertex = first; vertex <= last; vertex++) visitedIn[vertex] = search;
    return;
  }
  const four = i32x4.splat(search);
  for (let vertex = first; vertex < last - 3; vertex += 4) v128.store(visitAddress(vertex), four);
  v128.store(visitAddress(last - 3), four);
}

/** `isAhead` says whether the search goes this way along the chain. */
export function lastOfRun(entry: i32, isAhead: bool): i32 {
  const chainLast = entry - (entry % chainLength) + chainLength - 1;
  for (let start = entry; start < chainLast; start += BLOCK) {
    const stops = stopsAt(start + 1, start, price[entry], isAhead);
    if (stops !== 0) return min(chainLast, start + ctz(stops));
  }
  return chainLast;
}

export function firstOfRun(entry: i32, isAhead: bool): i32 {
  const chainFirst = entry - (entry % chainLength);
  for (let end = entry; end > chainFirst; end -= BLOCK) {
    const stops = stopsAt(end - BLOCK, end - BLOCK, price[entry], isAhead);
    if (stops !== 0) return max(chainFirst, end - (clz(stops) - (32 - BLOCK)));
  }
  return chainFirst;
}

/** Bit k is set if vertex `start + k`, up to `last`, is unbalanced or has room on its arc. */
export function withRoomOrExcess(room: Doubles, start: i32, last: i32): i32 {
  let found = 0;
  for (let k = 0; k < SPAN && start + k <= last; k += BLOCK) {
    const at = start + k;
    const block = eitherOf(room, at) | (eitherOf(room, at + 2) << 2) | (eitherOf(room, at + 4) << 4);
    found |= (block | (eitherOf(room, at + 6) << 6)) << k;
  }
  return last - start < SPAN - 1 ? found & ((2 << (last - start)) - 1) : found;
}

function eitherOf(room: Doubles, at: i32): i32 {
  return i64x2.bitmask(f64x2.ne(v128.or(loadTwo(room, at), loadTwo(excess, at)), f64x2.splat(0)));
}

/**
 * The vertices of a block that a run cannot take in. Held data joins two vertices, even where rounding has left their
 * prices apart. With none held, data can only go forward in time, and only a level price makes that free.
 */
function stopsAt(start: i32, heldStart: i32, level: f64, isAhead: bool): i32 {
  const holdsNothing = differs(held, 0, heldStart) ^ ((1 << BLOCK) - 1);
  if (!isAhead || holdsNothing === 0) return holdsNothing;
  return holdsNothing & (differs(price, level, start) | visitedOfFour(start) | (visitedOfFour(start + 4) << 4));
}

function differs(values: Doubles, level: f64, start: i32): i32 {
  const two = f64x2.splat(level);
  return (
    i64x2.bitmask(f64x2.ne(loadTwo(values, start), two)) |
    (i64x2.bitmask(f64x2.ne(loadTwo(values, start + 2), two)) << 2) |
    (i64x2.bitmask(f64x2.ne(loadTwo(values, start + 4), two)) << 4) |
    (i64x2.bitmask(f64x2.ne(loadTwo(values, start + 6), two)) << 6)
  );
}

function visitedOfFour(start: i32): i32 {
  return i32x4.bitmask(i32x4.eq(v128.load(visitAddress(start)), i32x4.splat(search)));
}

function visitAddress(vertex: i32): usize {
  checkRange<i32>(visitedIn, vertex, 4);
  return changetype<usize>(visitedIn) + (vertex << 2);
}
