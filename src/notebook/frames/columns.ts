import { InputError } from "../../model/errors";
import { columnsOf, formatValue } from "../../pages/html/table";
import { didYouMean } from "../../text/suggest";
import { type DataFrame, frameRows, isDataFrame } from "./data-frame";

export type FrameRow = Record<string, unknown>;

/** A DataFrame, a Series or an array of rows. */
export type Table =
  | readonly object[]
  | {
      /** The cells of a DataFrame or a Series. */
      readonly values: unknown;
      /** The labels of its rows. */
      readonly index: unknown;
    };

export function rowsOf(table: Table, place: string): FrameRow[] {
  if (!Array.isArray(table) && !isDataFrame(Object(table)))
    throw new InputError("it takes a DataFrame, a Series or an array of rows", place);
  const rows = (Array.isArray(table) ? table : frameRows(table as DataFrame)) as FrameRow[];
  if (rows.length === 0) throw new InputError("the table has no rows", place);
  return rows;
}

/** In order of first appearance. */
export function groupsOf(rows: FrameRow[], column?: string): Map<string, FrameRow[]> {
  const groups = new Map<string, FrameRow[]>();
  for (const row of rows) {
    const key = column === undefined ? "" : labelOf(row[column]);
    (groups.get(key) ?? groups.set(key, []).get(key)!).push(row);
  }
  return groups;
}

/** Numbers keep every digit, so that close values stay apart. */
export function labelOf(value: unknown): string {
  return typeof value === "number" ? String(value) : formatValue(value);
}

export function holdsNumbers(rows: FrameRow[], column: string): boolean {
  return rows.every((row) => typeof (row[column] ?? 0) === "number");
}

export function checkColumn(rows: FrameRow[], name: string, place: string): void {
  const columns = columnsOf(rows);
  if (columns.includes(name)) return;
  throw new InputError(
    `"${name}" is not one of the columns ${columns.join(", ")}.${didYouMean(String(name), columns)}`,
    place,
  );
}

export function checkNumbers(rows: FrameRow[], name: string, place: string): void {
  checkColumn(rows, name, place);
  if (!holdsNumbers(rows, name)) throw new InputError(`the column "${name}" holds more than numbers`, place);
}
