import { allocate, Span } from "../base/memory";
import { bandColumn, firstStaged, fromColumn, powerColumn, rateColumn } from "./columns";
import { bands, mostBits, nodes, radioOf, slots, slotSeconds, stepOf, vertexOf } from "./network";

/** A link that some stage has taken an interest in. The fields that annealing reads come first, in one cache line. */
@unmanaged
export class Link {
  capacityBits: f64 = 0;
  costJPerBit: f64 = 0;
  /** At the guide's prices, and never below 0. Only for a link that annealing may meet. */
  guideProfitJ: f64 = 0;
  toRadio: i32 = 0;
  fromRadio: i32 = 0;
  /** Its band in its slot. */
  pool: i32 = 0;
  slot: i32 = 0;
  toVertex: i32 = 0;
  fromVertex: i32 = 0;
  /** Where a candidate stands among all in order of pair and slot, and where its pair's links start and end. */
  pairPlace: i32 = 0;
  pairStart: i32 = 0;
  pairEnd: i32 = 0;
  /** The host's number for it. */
  index: i32 = 0;
  /** In the relaxation, and as it stood before the dive. */
  eta: f64 = 0;
  etaBeforeDive: f64 = 0;
  to: i32 = 0;
  from: i32 = 0;
  /** Its places in π: the receiver's after its step, and the sender's before. */
  toData: i32 = 0;
  fromData: i32 = 0;
  nextInCell: Link = NO_LINK;
  isWorking: bool = false;
  wasWorkingBeforeDive: bool = false;
  /** Its record is never recycled, since the search tree points to it. */
  isPinned: bool = false;
  isCandidate: bool = false;
  hasRepaired: bool = false;
}

export const NO_LINK = changetype<Link>(0);

const LINK_BYTES = 128;
const LINKS_PER_SLAB = 512;

/** By cell: the first of its links, which are chained through `nextInCell`. */
export let firstInCell: Span<Link> = changetype<Span<Link>>(0);
let firstSpare = NO_LINK;

export function makeCells(): void {
  firstInCell = changetype<Span<Link>>(allocate(4 * slots * nodes));
}

/** The link in a row of the staged columns. */
export function stagedLink(row: i32, slot: i32, to: i32): Link {
  return linkOf(firstStaged + row, slot, fromColumn[row], to, bandColumn[row], rateColumn[row], powerColumn[row]);
}

/** The one record of a link, which is made if there is none yet. */
export function linkOf(index: i32, slot: i32, from: i32, to: i32, band: i32, rateBps: f64, powerW: f64): Link {
  const cell = slot * nodes + to;
  for (let known = firstInCell[cell]; known !== NO_LINK; known = known.nextInCell) {
    if (known.index === index) return known;
  }
  const link = blankLink();
  const step = stepOf(to, slot);
  link.index = index;
  link.slot = slot;
  link.to = to;
  link.from = from;
  link.pool = slot * bands + band;
  link.capacityBits = min(rateBps * slotSeconds, mostBits[to]);
  link.costJPerBit = powerW / rateBps;
  link.toRadio = radioOf(to, slot);
  link.fromRadio = radioOf(from, slot);
  link.toData = (step + 1) * nodes + to;
  link.fromData = step * nodes + from;
  link.toVertex = vertexOf(to, step);
  link.fromVertex = vertexOf(from, step);
  link.nextInCell = firstInCell[cell];
  firstInCell[cell] = link;
  return link;
}

/** The caller has taken the link out of its cell. */
export function recycle(link: Link): void {
  link.nextInCell = firstSpare;
  firstSpare = link;
}

function blankLink(): Link {
  if (firstSpare === NO_LINK) {
    const slab = (heap.alloc(LINK_BYTES * (LINKS_PER_SLAB + 1)) + LINK_BYTES - 1) & ~(LINK_BYTES - 1);
    for (let k = LINKS_PER_SLAB - 1; k >= 0; k--) recycle(changetype<Link>(slab + k * LINK_BYTES));
  }
  const link = firstSpare;
  firstSpare = link.nextInCell;
  link.eta = link.etaBeforeDive = 0;
  link.isWorking = link.wasWorkingBeforeDive = link.isPinned = link.isCandidate = link.hasRepaired = false;
  return link;
}
