import { csvLine, type CsvValue } from "../../files/csv-writer";
import { forEachRow, type Row } from "../../files/table";
import { openTexts, type Text } from "../../files/text";
import { InputError } from "../../model/errors";
import { listArrays } from "../arrays/find-array";
import type { StoredArray } from "../arrays/stored-array";
import { isMatrix, readMatrix } from "../arrays/text-matrix";
import { NeedsOptions } from "./advice";
import { findLinkTable, type LinkTable } from "./link-columns";
import type { LinkDescription, LinkRows, LinkSource } from "./link-source";
import { refuseColumns } from "./suggest-columns";

/** What a source of links turned out to be. */
export type Dataset = { readonly arrays: readonly StoredArray[] } | { readonly table: LinkTable };

/** The options that mean nothing for an array. */
export const TIME_KEYS = ["start", "end", "fillGaps", "timeUnit", "timeZone", "dateOrder"] as const;
const ROWS_PER_CHUNK = 1000;

/** Lists the arrays of a source, or finds its table's columns. In a zip or a workbook, the first table that fits serves. */
export async function openDataset(source: LinkSource): Promise<Dataset> {
  const arrays = source.rows ? undefined : await listArrays(source.file);
  if (arrays) {
    // Stored problem files may have these two beside an array, where they have never had an effect.
    const ofTables = source.writtenFile === undefined ? (["columns", "firstSlot"] as const) : [];
    refuseIdle(source, [...ofTables, "wide", "where", ...TIME_KEYS], "is for a table, but this is an array");
    return { arrays };
  }
  let refusal: InputError | undefined;
  for await (const text of textsOf(source)) {
    if (text.unreadable) {
      refusal ??= new InputError(text.unreadable, text.name);
      continue;
    }
    const table = findLinkTable(text, source);
    if (table) return { table };
    if (!source.columns && !source.wide && isMatrix(text, source)) {
      refuseIdle(source, ["where", ...TIME_KEYS], "is for a table with named columns, but this is a matrix");
      return { arrays: [await readMatrix(text, source)] };
    }
    const next = refuseColumns(text, source);
    if (!refusal || (next instanceof NeedsOptions && !(refusal instanceof NeedsOptions))) refusal = next;
  }
  throw refusal ?? new InputError("This archive is empty.", source.file);
}

/** An option that would change nothing is refused, so that nobody believes it was applied. */
export function refuseIdle(source: LinkSource, keys: readonly (keyof LinkDescription)[], reason: string): void {
  const idle = keys.filter((key) => source[key] !== undefined);
  if (idle.length === 0) return;
  const without = Object.fromEntries(idle.map((key) => [key, undefined]));
  throw new NeedsOptions(`The option "${idle[0]}" ${reason}.`, source.file, [without]);
}

/** Streams the rows that `where` keeps, and resolves to the text that they came from. */
export async function forEachLinkRow(source: LinkSource, table: LinkTable, onRow: (row: Row) => void): Promise<Text> {
  const { filters } = table;
  const startsWithNumber = table.clock?.column === 0;
  // The last line of a run that was stopped may end before its value, and even in the middle of an id.
  const leastCells = table.clock?.counts === "time" ? table.values[0].column + 1 : 0;
  for await (const text of textsOf(source)) {
    if (text.name !== table.name) continue;
    await forEachRow(text, table, (row) => {
      // A comment may have as many delimiters as a row, but no slot or time starts with its mark.
      if (startsWithNumber && row.hasCommentMark()) return;
      if (row.cellCount < leastCells) return;
      for (const { column, cell, number } of filters) {
        if (row.text(column) !== cell && row.plainNumber(column) !== number) return;
      }
      onRow(row);
    });
    return text;
  }
  throw new InputError("This file changed while it was being read.", source.file);
}

async function* textsOf(source: LinkSource): AsyncIterable<Text> {
  if (source.rows) yield textOfRows(source.rows, source.file);
  else yield* openTexts(source.file, source);
}

/** Rows are spelt as CSV, as a workbook's sheets are, so that they mean just what they would mean in a file. */
function textOfRows(table: LinkRows, name: string): Text {
  const isFrame = "columns" in table;
  const rows = (isFrame ? table.values : table) as readonly object[];
  if (rows.length === 0) throw new InputError("There are no rows.", name);
  const keys = new Set<string>();
  for (const [index, row] of rows.entries()) {
    if (typeof row !== "object" || row === null) throw new InputError("A row must be an object.", `${name}[${index}]`);
    if (!isList(row)) for (const key of Object.keys(row)) keys.add(key);
  }
  const header = isFrame ? table.columns : [...keys];
  const cellsOf = (row: object): unknown[] =>
    isList(row) ? Array.from(row) : header.map((key) => (row as Record<string, unknown>)[key]);
  const linesFrom = (first: number): string =>
    (first === 0 && header.length > 0 ? csvLine(header) : "") +
    rows
      .slice(first, first + ROWS_PER_CHUNK)
      .map((row) => csvLine(cellsOf(row).map(csvValue)))
      .join("");
  async function* chunks(): AsyncIterable<Buffer> {
    for (let first = 0; first < rows.length; first += ROWS_PER_CHUNK) yield Buffer.from(linesFrom(first));
  }
  const decode = (bytes: Buffer, start?: number, end?: number): string => bytes.toString("utf8", start, end);
  return { name, chunks: chunks(), head: linesFrom(0), isSheet: true, decode };
}

function isList(row: object): row is ArrayLike<unknown> {
  return Array.isArray(row) || ArrayBuffer.isView(row);
}

function csvValue(cell: unknown): CsvValue {
  if (cell instanceof Date) return cell.toJSON();
  return cell === null || cell === undefined || typeof cell === "number" ? cell : String(cell);
}
