// Memory is given back when the whole instance is dropped. The shipped kernel checks no index. The tests also build it
// with its assertions on (the target `checked` of ../asconfig.json), and then a stray index stops it.

/** An array that is a bare pointer. Its size in bytes stands just before it. */
@unmanaged
export class Span<Entry> {
  [key: number]: Entry;

  @inline
  @operator("[]")
  private read(index: i32): Entry {
    if (!ASC_NO_ASSERT) checkRange<Entry>(this, index, 1, 0);
    return load<Entry>(changetype<usize>(this) + (usize(index) << alignof<Entry>()));
  }

  @inline
  @operator("[]=")
  private write(index: i32, entry: Entry): void {
    if (!ASC_NO_ASSERT) checkRange<Entry>(this, index, 1, 0);
    store<Entry>(changetype<usize>(this) + (usize(index) << alignof<Entry>()), entry);
  }
}

export type Doubles = Span<f64>;
export type Integers = Span<i32>;

/** A loop that goes several entries at a time may write this far past an array, and read as far on either side. */
const SPARE_BYTES = 64;
const HEADER_BYTES = 16;
const MOST_SCRATCH_ARRAYS = 32;
const scratchArrays = changetype<Span<usize>>(allocate(4 * MOST_SCRATCH_ARRAYS));
let scratchCount = 0;

/** Zeroed. */
export function allocate(bytes: i32): usize {
  const block = heap.alloc(HEADER_BYTES + bytes + SPARE_BYTES);
  memory.fill(block, 0, HEADER_BYTES + bytes + SPARE_BYTES);
  store<i32>(block, bytes);
  return block + HEADER_BYTES;
}

/** In the checked build, stops unless `count` entries from `first` lie in the array or within `spareBytes` of it. */
export function checkRange<Entry>(array: Span<Entry>, first: i32, count: i32, spareBytes: i32 = SPARE_BYTES): void {
  if (ASC_NO_ASSERT) return;
  const bytes = load<i32>(changetype<usize>(array) - HEADER_BYTES);
  const size = i64(sizeof<Entry>());
  assert(bytes >= 0 && first * size >= -spareBytes && (i64(first) + count) * size <= bytes + spareBytes);
}

export function doubles(count: i32): Doubles {
  return changetype<Doubles>(allocate(count << 3));
}

export function integers(count: i32): Integers {
  return changetype<Integers>(allocate(count << 2));
}

/** Scratch arrays last until `freeScratch`. */
export function scratchDoubles(count: i32): Doubles {
  return changetype<Doubles>(scratchIntegers(2 * count));
}

export function scratchIntegers(count: i32): Integers {
  const start = allocate(count << 2);
  scratchArrays[scratchCount++] = start - HEADER_BYTES;
  return changetype<Integers>(start);
}

export function freeScratch(): void {
  while (scratchCount > 0) {
    const block = scratchArrays[--scratchCount];
    // A size below 0 fails every check, until the memory is used again.
    store<i32>(block, -1);
    heap.free(block);
  }
}

/** A copy of the array's first `count` entries, with room for as many again. */
export function doubled<Entry>(array: Span<Entry>, count: i32): Span<Entry> {
  checkRange<Entry>(array, 0, count, 0);
  const start = allocate(2 * count * sizeof<Entry>());
  memory.copy(start, changetype<usize>(array), count * sizeof<Entry>());
  return changetype<Span<Entry>>(start);
}

export function clear<Entry>(array: Span<Entry>, count: i32): void {
  checkRange<Entry>(array, 0, count, 0);
  memory.fill(changetype<usize>(array), 0, count * sizeof<Entry>());
}

export function copyInto(target: Doubles, source: Doubles, count: i32): Doubles {
  checkRange<f64>(target, 0, count, 0);
  checkRange<f64>(source, 0, count, 0);
  memory.copy(changetype<usize>(target), changetype<usize>(source), count << 3);
  return target;
}

export function loadTwo(values: Doubles, index: i32): v128 {
  checkRange<f64>(values, index, 2);
  return v128.load(changetype<usize>(values) + (index << 3));
}

export function storeTwo(values: Doubles, index: i32, two: v128): void {
  checkRange<f64>(values, index, 2);
  assert(index >= 0);
  v128.store(changetype<usize>(values) + (index << 3), two);
}

export function fillRange(values: Doubles, first: i32, last: i32, value: f64): void {
  for (let k = first; k < last; k += 2) storeTwo(values, k, f64x2.splat(value));
  values[last] = value;
}

export function addToRange(values: Doubles, first: i32, last: i32, change: f64): void {
  let k = first;
  for (; k < last; k += 2) storeTwo(values, k, f64x2.add(loadTwo(values, k), f64x2.splat(change)));
  if (k === last) values[k] += change;
}
