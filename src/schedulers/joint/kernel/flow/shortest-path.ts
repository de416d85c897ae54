// One step of the successive-shortest-path method: Dijkstra's search on reduced costs from an unbalanced vertex, to
// the root or to a vertex that is unbalanced the other way.
import { List } from "../base/list";
import { integers, Span } from "../base/memory";
import { MinHeap } from "../base/min-heap";
import {
  bringIn,
  carry,
  chainLength,
  costIn,
  excess,
  held,
  partner,
  price,
  roomIn,
  roomOut,
  root,
  save,
  shiftPrice,
} from "./chain-graph";
import {
  firstOfRun,
  forgetVisits,
  isVisited,
  lastOfRun,
  makeVisits,
  markVisited,
  SPAN,
  withRoomOrExcess,
} from "./runs";

/** It is entered at `entry`, from the vertex `source` of an earlier run. */
@unmanaged
class Run {
  first: i32 = 0;
  last: i32 = 0;
  entry: i32 = 0;
  source: i32 = 0;
  distance: f64 = 0;
  imbalance: f64 = 0;
}

const WORK_PER_RUN = 8;

/** Vertices looked at so far: a measure of time that is the same on every machine. */
export let flowWork: i64 = 0;
const heap = new MinHeap();
const runs = new List<Run>();
let runCount = 0;
/** The run of each vertex from which the search stepped on. */
let runOf = changetype<Span<Run>>(0);
/** The nearest end of a path so far: its distance, its last vertex, and whether it goes on to the root. */
let endDistance = 0.0;
let endVertex = -1;
let endsAtRoot = false;

export function prepareSearch(): void {
  if (changetype<usize>(runOf) !== 0) return;
  makeVisits();
  runOf = changetype<Span<Run>>(integers(root + 1));
}

/**
 * Lessens the vertex's imbalance, and returns how much that raises the dual objective. Changes nothing and returns
 * Infinity once the rise is sure to pass `budgetJ`.
 */
export function augment(start: i32, budgetJ: f64): f64 {
  const direction = excess[start] > 0 ? 1 : -1;
  forgetVisits();
  runCount = heap.size = 0;
  endVertex = -1;
  endDistance = budgetJ / abs(excess[start]) + f64.MIN_NORMAL_VALUE;

  scanRun(start, -1, 0, direction);
  while (heap.size > 0 && heap.leastKey < endDistance) {
    const distance = heap.leastKey;
    const step = heap.pop();
    // A step is its source vertex, doubled, plus 1 if it goes along the chain and not over the arc.
    const source = step >> 1;
    const entry = step & 1 ? source + direction : partner[source];
    if (!isVisited(entry)) scanRun(entry, source, distance, direction);
  }
  if (endVertex < 0) return Infinity;

  let riseJ = 0.0;
  for (let k = 0; k < runCount; k++) {
    const run = runs.entries[k];
    const change = endDistance - run.distance;
    if (change <= 0) continue;
    shiftPrice(run.first, run.last, -direction * change);
    riseJ += change * run.imbalance;
  }
  push(start, direction, bottleneck(start, direction));
  return riseJ;
}

/** Finds all that is free to reach from `entry` along its chain, and queues the steps out of that run. */
function scanRun(entry: i32, source: i32, distance: f64, direction: i32): void {
  if (runCount === runs.length) runs.push(new Run());
  const run = runs.entries[runCount++];
  run.entry = entry;
  run.source = source;
  run.distance = distance;
  run.imbalance = 0;
  const first = (run.first = firstOfRun(entry, direction < 0));
  const last = (run.last = lastOfRun(entry, direction > 0));
  markVisited(first, last);
  flowWork += last - first + WORK_PER_RUN;

  const room = direction > 0 ? roomOut : roomIn;
  const sign = f64(direction);
  const level = price[entry];
  for (let start = first; start <= last; start += SPAN) {
    for (let found = withRoomOrExcess(room, start, last); found !== 0; found &= found - 1) {
      const vertex = start + ctz(found);
      if (excess[vertex] !== 0) {
        if (excess[vertex] * sign < 0) return endAt(vertex, run, distance, false);
        run.imbalance += excess[vertex] * sign;
        if (room[vertex] <= 0) continue;
      }
      const other = partner[vertex];
      const reach = distance + notNegative(sign * (level - price[other] - costIn[vertex]));
      // One branch for both tests, since neither can be predicted.
      if (i32(reach >= endDistance) | i32(isVisited(other))) continue;
      runOf[vertex] = run;
      if (other !== root) heap.push(reach, 2 * vertex);
      else {
        endAt(vertex, run, reach, true);
        if (reach === distance) return;
      }
    }
  }
  const edge = direction > 0 ? last : first;
  if ((direction > 0 ? edge + 1 : edge) % chainLength === 0 || isVisited(edge + direction)) return;
  runOf[edge] = run;
  const reach = distance + notNegative(sign * (level - price[edge + direction]));
  if (reach < endDistance) heap.push(reach, 2 * edge + 1);
}

/** Rounding can leave a reduced cost just under 0. Unlike `max`, this is one instruction. */
function notNegative(value: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(0), f64x2.splat(value)), 0);
}

function endAt(vertex: i32, run: Run, distance: f64, atRoot: bool): void {
  runOf[vertex] = run;
  endDistance = distance;
  endVertex = vertex;
  endsAtRoot = atRoot;
}

function bottleneck(start: i32, direction: i32): f64 {
  const room = direction > 0 ? roomOut : roomIn;
  let exit = endVertex;
  let bits = min(abs(excess[start]), endsAtRoot ? room[exit] : abs(excess[exit]));
  while (exit >= 0) {
    const run = runOf[exit];
    if ((exit - run.entry) * direction < 0) {
      const end = max(run.entry, exit);
      for (let vertex = min(run.entry, exit); vertex < end; vertex++) if (held[vertex] < bits) bits = held[vertex];
    }
    exit = run.source;
    if (exit >= 0 && partner[exit] === run.entry) bits = min(bits, room[exit]);
  }
  return bits;
}

function push(start: i32, direction: i32, bits: f64): void {
  const signedBits = direction * bits;
  let exit = endVertex;
  save(start);
  excess[start] -= signedBits;
  if (endsAtRoot) bringIn(exit, -signedBits);
  else {
    save(exit);
    excess[exit] += signedBits;
  }
  while (exit >= 0) {
    const run = runOf[exit];
    carry(run.entry, exit, signedBits);
    exit = run.source;
    if (exit < 0) break;
    if (partner[exit] === run.entry) bringIn(exit, -signedBits);
    else carry(exit, run.entry, signedBits);
  }
}
