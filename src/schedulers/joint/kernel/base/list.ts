import { allocate, doubled, Span } from "./memory";

/** An array that grows. */
@unmanaged
export class List<Entry> {
  length: i32 = 0;
  private room: i32 = 16;
  entries: Span<Entry> = changetype<Span<Entry>>(allocate(16 * sizeof<Entry>()));

  push(entry: Entry): void {
    if (this.length === this.room) {
      this.entries = doubled<Entry>(this.entries, this.room);
      this.room *= 2;
    }
    this.entries[this.length++] = entry;
  }

  pop(): Entry {
    return this.entries[--this.length];
  }

  indexOf(entry: Entry): i32 {
    for (let place = 0; place < this.length; place++) if (this.entries[place] === entry) return place;
    return -1;
  }

  /** Removes the entry if it is there, and says whether it was. The order changes. */
  takeOut(entry: Entry): bool {
    const place = this.indexOf(entry);
    if (place >= 0) this.entries[place] = this.pop();
    return place >= 0;
  }
}
