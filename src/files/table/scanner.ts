import { checkLimit } from "../limits";
import type { Row } from "./row";

const [TAB, LF, CR, SPACE, QUOTE] = [0x09, 0x0a, 0x0d, 0x20, 0x22];
/** A quote that is not closed within this many bytes is a stray character. */
const QUOTED_BYTES = 1 << 16;
const NEED_MORE = -1;
const STRAY = -2;

/**
 * Splits bytes into rows. It is hand-written because this loop sees every byte of a gigabyte file, and because
 * a stray quote must cost one cell, not the rest of the file. A space as delimiter means any run of blanks.
 */
export class Scanner {
  private rest: Buffer = Buffer.alloc(0);
  private nextLine = 1;
  private readonly delimiter: number;

  /** @param width A line with this many cells is a row of its own, even after a quote that is still open. */
  constructor(
    private readonly row: Row,
    delimiter: string,
    private readonly width: number,
    private readonly onRow: (row: Row) => void,
  ) {
    this.delimiter = delimiter.charCodeAt(0);
  }

  push(chunk: Buffer): void {
    const bytes = this.rest.length > 0 ? Buffer.concat([this.rest, chunk]) : chunk;
    // A CR at the very end may be half of a CRLF.
    let end = bytes.length;
    while (end > 0 && bytes[end - 1] === CR) end--;
    while (end > 0 && bytes[end - 1] !== LF && bytes[end - 1] !== CR) end--;
    this.rest = bytes.subarray(this.scan(bytes.subarray(0, end), false));
    this.row.line = this.nextLine;
    checkLimit("lineBytes", this.rest.length, this.row.place);
  }

  end(): void {
    if (this.rest.length > 0) this.scan(Buffer.concat([this.rest, Buffer.of(LF)]), true);
  }

  /** Emits the rows in `bytes`, which ends with a line end. Returns where the first unfinished row starts. */
  private scan(bytes: Buffer, isLast: boolean): number {
    const { row, delimiter } = this;
    const lastMark = Math.max(delimiter, QUOTE);
    row.bytes = bytes;
    let at = 0;
    while (at < bytes.length) {
      const rowStart = at;
      let starts = row.starts;
      let cells = 0;
      let innerLines = 0;
      starts[0] = at;
      for (; ; at++) {
        let byte = bytes[at];
        while (byte > lastMark) byte = bytes[++at];
        if (byte === delimiter || (byte === TAB && delimiter === SPACE)) {
          if (delimiter === SPACE && at === starts[cells]) starts[cells]++;
          else {
            if (cells + 2 >= starts.length) starts = this.widen();
            starts[++cells] = at + 1;
          }
        } else if (byte > QUOTE) continue;
        else if (byte === LF || byte === CR) break;
        else if (byte === QUOTE && isBlank(bytes, starts[cells], at)) {
          const close = this.closingQuote(bytes, at, isLast);
          if (close === NEED_MORE) return rowStart;
          for (; at < close; at++) if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) innerLines++;
        }
      }
      starts[++cells] = at + 1;
      at = afterLineEnd(bytes, at);
      row.cellCount = cells;
      row.line = this.nextLine;
      this.nextLine += 1 + innerLines;
      this.onRow(row);
    }
    return at;
  }

  private closingQuote(bytes: Buffer, open: number, isLast: boolean): number {
    const limit = Math.min(bytes.length, open + QUOTED_BYTES);
    let crossedLine = false;
    for (let at = open + 1; at < limit; at++) {
      const byte = bytes[at];
      if (byte === QUOTE) {
        if (bytes[at + 1] === QUOTE) at++;
        else if (this.endsCell(bytes, at + 1)) return at;
        else if (crossedLine || bytes[at - 1] === this.delimiter) return STRAY;
      } else if ((byte === LF || byte === CR) && !crossedLine) {
        crossedLine = true;
        if (this.isWholeRow(bytes, afterLineEnd(bytes, at))) return STRAY;
      }
    }
    return isLast || limit < bytes.length ? STRAY : NEED_MORE;
  }

  private endsCell(bytes: Buffer, at: number): boolean {
    while (bytes[at] === SPACE && this.delimiter !== SPACE) at++;
    return bytes[at] === this.delimiter || bytes[at] === LF || bytes[at] === CR;
  }

  /** Whether the line at `at` has all the header's cells and pairs its own quotes, and so continues no cell. */
  private isWholeRow(bytes: Buffer, at: number): boolean {
    let [cells, quotes] = [1, 0];
    for (; at < bytes.length && bytes[at] !== LF && bytes[at] !== CR; at++) {
      if (bytes[at] === this.delimiter) cells++;
      else if (bytes[at] === QUOTE) quotes++;
    }
    return cells >= this.width && quotes % 2 === 0;
  }

  private widen(): Int32Array {
    const wider = new Int32Array(this.row.starts.length * 2);
    wider.set(this.row.starts);
    return (this.row.starts = wider);
  }
}

function isBlank(bytes: Buffer, start: number, end: number): boolean {
  while (end > start && bytes[end - 1] === SPACE) end--;
  return end === start;
}

/** Steps over LF, CR, CRLF, or the CR CR LF that Python's csv module writes on Windows. */
function afterLineEnd(bytes: Buffer, at: number): number {
  if (bytes[at] === LF) return at + 1;
  if (bytes[at + 1] === LF) return at + 2;
  return bytes[at + 1] === CR && bytes[at + 2] === LF ? at + 3 : at + 1;
}
