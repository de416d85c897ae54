// The problem's links stay with the host. A pass over them sees one block at a time, so they are never held twice.
import { allocate, Doubles, doubles, Integers, integers, Span } from "../base/memory";
import { stageSlot } from "./host";
import { nodes, slots } from "./network";

export let fromColumn: Span<u16> = changetype<Span<u16>>(0);
export let toColumn: Span<u16> = changetype<Span<u16>>(0);
export let bandColumn: Span<u8> = changetype<Span<u8>>(0);
export let rateColumn: Doubles = doubles(0);
export let powerColumn: Doubles = doubles(0);
export let slotStart: Integers = integers(0);
/** A cell is a receiver in a slot, at `slot * nodes + receiver`. Its links end where those of the next start. */
let cellStart: Integers = integers(0);
/** The number of the link in the columns' first row. */
export let firstStaged: i32 = 0;

export function makeColumns(rows: i32): void {
  fromColumn = changetype<Span<u16>>(allocate(2 * rows));
  toColumn = changetype<Span<u16>>(allocate(2 * rows));
  bandColumn = changetype<Span<u8>>(allocate(rows));
  rateColumn = doubles(rows);
  powerColumn = doubles(rows);
  slotStart = integers(slots + 1);
  cellStart = integers(slots * nodes + 1);
}

/** Call it once, when the host has filled in `slotStart`. */
export function findCells(): void {
  for (let slot = 0; slot < slots; slot++) {
    stage(slot);
    for (let node = 0, link = slotStart[slot]; node < nodes; node++) {
      while (link < slotStart[slot + 1] && i32(toColumn[link - firstStaged]) === node) link++;
      cellStart[slot * nodes + node + 1] = link;
    }
  }
}

export function stage(slot: i32): void {
  firstStaged = stageSlot(slot);
}

/** Only for a cell of the staged slot, or the one after its last. */
export function firstRowOf(cell: i32): i32 {
  return cellStart[cell] - firstStaged;
}
