import { checkLimit } from "../files/limits";
import type { Track } from "./track";

const BLOCK_FIXES = 1 << 14;
const FIELDS = 4;

/** Fixes in the order they were read, 32 bytes each. It grows a block at a time, so nothing is ever copied. */
export class FixStore {
  count = 0;
  private readonly blocks: Float64Array[] = [];
  private readonly ships = new Map<string, number>();

  add(id: string, timeMs: number, latDeg: number, lonDeg: number, where: { place: string }): void {
    let ship = this.ships.get(id);
    if (ship === undefined) {
      this.ships.set(detached(id), (ship = this.ships.size));
      checkLimit("trackIds", this.ships.size, where.place);
    }
    const at = (this.count % BLOCK_FIXES) * FIELDS;
    if (at === 0) {
      checkLimit("fixes", this.count, where.place);
      this.blocks.push(new Float64Array(BLOCK_FIXES * FIELDS));
    }
    const block = this.blocks[this.blocks.length - 1];
    block[at] = ship;
    block[at + 1] = timeMs;
    block[at + 2] = latDeg;
    block[at + 3] = lonDeg;
    this.count++;
  }

  /** Empties the store into one track for each id. Their fixes are still in the file's order. */
  drain(): Track[] {
    const counts = new Uint32Array(this.ships.size);
    this.forEach((block, at) => counts[block[at]]++);
    const tracks = [...this.ships].map(([id, ship]) => {
      const column = (): Float64Array => new Float64Array(counts[ship]);
      return { id, timeMs: column(), latDeg: column(), lonDeg: column() };
    });
    counts.fill(0);
    this.forEach((block, at) => {
      const track = tracks[block[at]];
      const next = counts[block[at]]++;
      track.timeMs[next] = block[at + 1];
      track.latDeg[next] = block[at + 2];
      track.lonDeg[next] = block[at + 3];
    });
    this.blocks.length = this.count = 0;
    this.ships.clear();
    return tracks;
  }

  /** Calls `onFix` with each fix, in the order they were added. */
  replay(onFix: (id: string, timeMs: number, latDeg: number, lonDeg: number) => void): void {
    const ids = [...this.ships.keys()];
    this.forEach((block, at) => onFix(ids[block[at]], block[at + 1], block[at + 2], block[at + 3]));
  }

  private forEach(visit: (block: Float64Array, at: number) => void): void {
    for (let fix = 0; fix < this.count; fix++) {
      visit(this.blocks[Math.floor(fix / BLOCK_FIXES)], (fix % BLOCK_FIXES) * FIELDS);
    }
  }
}

/** A copy. V8 keeps a substring as a view, which would hold its whole piece of the file in memory. */
export function detached(text: string): string {
  return Buffer.from(text).toString();
}
