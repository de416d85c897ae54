import { InputError } from "../../model/errors";
import { unescapeFormula } from "../csv-writer";
import { parseNumber, parsePlainNumber, readsTwoWays, type DecimalMark } from "../../text/numbers";
import type { Text } from "../text";

const QUOTE = 0x22;
const CACHE_SLOTS = 1 << 15;
const CACHED_COLUMNS = 32;

/**
 * The current row, as offsets into the file's bytes: only the cells that a reader asks for are ever decoded.
 * One object serves every row, so do not keep it. A column of -1, or one past the row's end, is an empty cell.
 */
export class Row {
  line = 0;
  cellCount = 0;
  bytes: Buffer = Buffer.alloc(0);
  /** Cell k runs from `starts[k]` to `starts[k + 1] - 1`, quotes included. */
  starts: Int32Array = new Int32Array(256);
  private readonly mark: number;
  /** Ids and times repeat, and finding a string again is much cheaper than decoding it. */
  private readonly caches: string[][] = [];

  constructor(
    private readonly source: Pick<Text, "name" | "decode" | "isSheet">,
    private readonly header: readonly string[] = [],
    private readonly decimal?: DecimalMark,
  ) {
    this.mark = (decimal ?? ".").charCodeAt(0);
  }

  /** Such as `links.csv, line 7`. */
  get place(): string {
    return `${this.source.name}, ${this.source.isSheet ? "row" : "line"} ${this.line}`;
  }

  /** Whether the row starts with `#`, or with the `%` of MATLAB and ns-3. A spreadsheet's error is a cell. */
  hasCommentMark(): boolean {
    const first = this.bytes[this.starts[0]];
    return first === 0x25 || (first === 0x23 && !/^#(N\/A|[A-Z/0]+[!?])$/.test(this.text(0)));
  }

  isEmpty(column: number): boolean {
    if (column < 0 || column >= this.cellCount) return true;
    const first = this.bytes[this.starts[column]];
    if (this.starts[column + 1] - 1 === this.starts[column]) return true;
    return first > QUOTE && first < 0x80 ? false : this.text(column).trim() === "";
  }

  /** The cell without its quotes, the spaces outside them, or the guard that our writer puts before a formula. */
  text(column: number): string {
    if (column < 0 || column >= this.cellCount) return "";
    const { bytes } = this;
    const start = this.starts[column];
    const end = this.starts[column + 1] - 1;
    let hash = 0;
    for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + bytes[at]) | 0;
    const slot = (hash ^ (hash >>> 14)) & (CACHE_SLOTS - 1);
    const cache =
      column < Math.min(this.header.length, CACHED_COLUMNS)
        ? (this.caches[column] ??= new Array(CACHE_SLOTS).fill(""))
        : [];
    const known = cache[slot];
    if (known?.length === end - start) {
      let same = 0;
      while (same < known.length && known.charCodeAt(same) === bytes[start + same]) same++;
      if (same === known.length) return known;
    }
    const raw = this.source.decode(bytes, start, end);
    const text = cellText(raw);
    if (text === raw && raw.length === end - start && slot < cache.length) cache[slot] = text;
    return text;
  }

  /** The same for a column whose cells seldom repeat, where remembering them only makes work for the collector. */
  uniqueText(column: number): string {
    if (column < 0 || column >= this.cellCount) return "";
    return cellText(this.source.decode(this.bytes, this.starts[column], this.starts[column + 1] - 1));
  }

  /** The cell as a number, or NaN if it is empty or no number. */
  number(column: number): number {
    const value = this.plainNumber(column);
    if (!Number.isNaN(value)) return value;
    const text = this.text(column);
    if (this.decimal === undefined && text.includes(",") && readsTwoWays(text)) {
      const fix = 'Set the option decimal (--decimal) to "," or ".", or save the file without thousands separators.';
      throw new InputError(`The comma in "${text}" could mark decimals or thousands. ${fix}`, this.place);
    }
    return parseNumber(text, this.decimal);
  }

  /** The cell as a finite number, or else an error that names the line and the column. */
  finite(column: number): number {
    const value = this.number(column);
    if (Number.isFinite(value)) return value;
    const found = this.isEmpty(column) ? "it is empty" : `it is "${this.text(column).slice(0, 40)}"`;
    throw new InputError(`${this.header[column] ?? "The cell"} must be a finite number, but ${found}.`, this.place);
  }

  /** The cell if it is just digits and the file's decimal mark, or else NaN. */
  plainNumber(column: number): number {
    if (column < 0 || column >= this.cellCount) return NaN;
    const start = this.starts[column];
    const end = this.starts[column + 1] - 1;
    const quotes = this.bytes[start] === QUOTE && this.bytes[end - 1] === QUOTE ? 1 : 0;
    return parsePlainNumber(this.bytes, start + quotes, end - quotes, this.mark);
  }

  cells(): string[] {
    return Array.from({ length: this.cellCount }, (_, column) => this.text(column));
  }
}

function cellText(raw: string): string {
  return unescapeFormula(unquote(raw.trim()));
}

function unquote(cell: string): string {
  if (cell.length >= 2 && cell[0] === '"' && cell.endsWith('"')) return cell.slice(1, -1).replaceAll('""', '"');
  // ="007" is how exports keep a spreadsheet from dropping leading zeros.
  return /^="\d+"$/.test(cell) ? cell.slice(2, -1) : cell;
}
