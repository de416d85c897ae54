// Among an odd number 2k + 1 of ships, at most k links can be in use in a slot. The relaxation does not know that by
// itself: it lets three ships each talk to both others half the time. So such sets get a constraint and a price, ν.
import { List } from "../base/list";
import { allocate, Integers, Span } from "../base/memory";
import { Link } from "./link";
import { ships, slots } from "./network";

@unmanaged
export class OddSet {
  /** Its place in `oddSets`, and that of its price. */
  index: i32 = 0;
  size: i32 = 0;
  radios: Integers = changetype<Integers>(0);
  nextInSlot: OddSet = NO_SET;

  get mostLinks(): i32 {
    return this.size >> 1;
  }

  has(radio: i32): bool {
    for (let k = 0; k < this.size; k++) if (this.radios[k] === radio) return true;
    return false;
  }

  holds(link: Link): bool {
    return this.has(link.toRadio) && this.has(link.fromRadio);
  }
}

export const NO_SET = changetype<OddSet>(0);
export const oddSets = new List<OddSet>();
export let firstSetInSlot: Span<OddSet> = changetype<Span<OddSet>>(0);

export function makeOddSets(): void {
  firstSetInSlot = changetype<Span<OddSet>>(allocate(4 * slots));
}

export function mostOddSets(): i32 {
  return (slots * ships) >> 1;
}

/** Adds the set, unless it is known or there is no room. */
export function addOddSet(slot: i32, radios: List<i32>): void {
  if (oddSets.length === mostOddSets()) return;
  for (let known = firstSetInSlot[slot]; known !== NO_SET; known = known.nextInSlot) {
    let shared = 0;
    while (shared < radios.length && known.has(radios.entries[shared])) shared++;
    if (shared === radios.length && shared === known.size) return;
  }
  const set = new OddSet();
  set.index = oddSets.length;
  set.size = radios.length;
  set.radios = changetype<Integers>(allocate(4 * set.size));
  for (let k = 0; k < set.size; k++) set.radios[k] = radios.entries[k];
  set.nextInSlot = firstSetInSlot[slot];
  firstSetInSlot[slot] = set;
  oddSets.push(set);
}
