import { InputError } from "../../model/errors";
import { findDecimalMark, type DecimalMark } from "../../text/numbers";
import type { Text, TextOptions } from "../text";
import { matchColumns, MissingColumns, type ColumnMapping, type ColumnMatch, type ColumnSpec } from "./columns";
import { Row } from "./row";
import { Scanner } from "./scanner";

export interface TableOptions<Role extends string> extends TextOptions {
  columns: Record<Role, ColumnSpec>;
  /** With positions for all the required columns, the table needs no header. */
  mapping?: ColumnMapping<Role>;
  /** Settles a number such as `1,234` where the rest of the file does not. */
  decimal?: DecimalMark;
  /** Added to the message about a missing column. */
  advice?: string;
  /** For dirty data: pass on rows with more cells than the header, and never let a quote swallow a whole row. */
  lenient?: boolean;
}

/** What the start of a table says about the rest. */
export interface Table<Role extends string> extends Omit<ColumnMatch<Role>, "missing"> {
  name: string;
  header: string[];
  /** 0 if there is no header. */
  headerLine: number;
  delimiter: string;
  decimal?: DecimalMark;
  /** The first rows under the header. */
  sample: string[][];
}

const DELIMITERS = [",", ";", "\t", "|", " "];
const HEADER_SEARCH_ROWS = 100;
const SAMPLE_ROWS = 400;

/** Finds the delimiter and the header together: the pair under which most of the wanted columns appear. */
export function findLayout<Role extends string>(text: Text, options: TableOptions<Role>): Table<Role> {
  if (text.unreadable) throw new InputError(text.unreadable, text.name);
  const { columns: specs, mapping = {} as ColumnMapping<Role> } = options;
  let best;
  for (const delimiter of text.isSheet || text.store ? [","] : DELIMITERS) {
    if (delimiter !== "," && !text.head.includes(delimiter)) continue;
    const rows = headRows(text, delimiter);
    for (const [index, { cells }] of rows.slice(0, HEADER_SEARCH_ROWS).entries()) {
      const match = matchColumns(cells, specs, mapping);
      const found = Object.values<number>(match.columns).filter((column) => column >= 0).length;
      // A title can hold the right words, but it does not line up with the rows under it.
      const linesUp = cells.length > 1 && hasWidth(rows[index + 1]?.cells ?? [], cells.length);
      const score = -4 * match.missing.length + (linesUp ? 2 : 0) + (delimiter === " " ? -2.5 : 0) + found / 100;
      if (!best || score > best.score) best = { score, delimiter, rows, index, match };
      if (match.missing.length === 0 && linesUp) break;
    }
  }
  if (!best) throw new InputError("This file has no rows.", text.name);

  const { delimiter, rows, index, match } = best;
  const { cells, line } = rows[index];
  if (match.missing.length > 0) {
    const wanted = match.missing.map((role) => String(mapping[role] ?? specs[role].label ?? specs[role].names[0]));
    throw new MissingColumns(wanted, cells, `${text.name}, line ${line}`, options.advice);
  }
  const used = Object.values<number>(match.columns).filter((column) => column >= 0);
  const hasHeader = !isData(cells, used);
  const sample = rows.slice(hasHeader ? index + 1 : index).map((row) => row.cells);
  const proved = findDecimalMark(sample.flatMap((row) => used.map((column) => row[column] ?? "")));
  // A file with semicolons comes from a country with decimal commas, if it has commas at all.
  const customary = delimiter === ";" && sample.some((row) => used.some((k) => /^-?\d+,\d+$/.test(row[k] ?? "")));
  return {
    name: text.name,
    header: hasHeader ? cells.map((name) => name.trim()) : cells.map((_, column) => `column ${column + 1}`),
    headerLine: hasHeader ? line : 0,
    delimiter,
    decimal: options.decimal ?? proved ?? (customary ? "," : undefined),
    columns: match.columns,
    doubts: match.doubts,
    sample,
  };
}

/** Programs that write a delimiter after every number leave one more cell, which is empty. */
function hasWidth(cells: readonly string[], width: number): boolean {
  return cells.length === width || (cells.length === width + 1 && cells[width] === "");
}

function isData(cells: readonly string[], used: readonly number[]): boolean {
  return used.filter((column) => /^[-+]?\d/.test(cells[column])).length >= 2;
}

/** The first rows that are not empty. */
function headRows(text: Text, delimiter: string): { line: number; cells: string[] }[] {
  const rows: { line: number; cells: string[] }[] = [];
  const utf8 = new Row({ name: text.name, decode: (bytes, start, end) => bytes.toString("utf8", start, end) });
  const scanner = new Scanner(utf8, delimiter, Infinity, (row) => {
    if (rows.length >= SAMPLE_ROWS) return;
    const cells = row.cells();
    // NumPy and MATLAB put a comment mark before a header, where a space would make it a column.
    if (delimiter === " " && /^[#%]$/.test(cells[0])) cells.shift();
    while (delimiter === " " && cells.at(-1) === "") cells.pop();
    // Between spaces, the unit in "Time (s)" would be a column of its own.
    const isHeading = delimiter === " " && !cells.some((cell) => /^[-+]?\d/.test(cell));
    for (let k = cells.length - 1; isHeading && k > 0; k--) {
      if (/^[([].*[)\]]$/.test(cells[k])) cells.splice(k - 1, 2, `${cells[k - 1]} ${cells[k]}`);
    }
    if (cells.some((cell) => cell !== "")) rows.push({ line: row.line, cells });
  });
  scanner.push(Buffer.from(text.head));
  scanner.end();
  return rows;
}
