import { InputError } from "../model/errors";
import { findLayout, type Table, type TableOptions } from "./table/layout";
import { Row } from "./table/row";
import { Scanner } from "./table/scanner";
import { encodingNotes, openTexts, type Text } from "./text";

export { MissingColumns, plainName, type ColumnMapping, type ColumnSpec } from "./table/columns";
export type { Row, Table, TableOptions };

/**
 * Streams the rows of a delimited text file or a workbook, however it was saved or packed. `start` sees the header
 * and returns the function that takes each row. In a zip or a workbook, the first table with the columns is read.
 * It resolves to notes for the user.
 *
 *     await readTable(path, { columns: { slot: { names: ["slot", "t"] } } }, ({ columns }) => (row) => {
 *       slots.push(row.finite(columns.slot));
 *     });
 */
export async function readTable<Role extends string>(
  path: string,
  options: TableOptions<Role>,
  start: (table: Table<Role>) => (row: Row) => void,
): Promise<string[]> {
  let refusal: InputError | undefined;
  for await (const text of openTexts(path, options)) {
    const table = tryLayout(text, options);
    if (table instanceof InputError) {
      refusal ??= table;
      continue;
    }
    await forEachRow(text, table, start(table), options);
    return encodingNotes(text);
  }
  throw refusal ?? new InputError("This archive is empty.", path);
}

/** The table's layout, or the reason why this text is not such a table. */
export function tryLayout<Role extends string>(text: Text, options: TableOptions<Role>): Table<Role> | InputError {
  try {
    return findLayout(text, options);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Calls `onRow` with each row under the header, but for empty rows, comments and repeats of the header. */
export async function forEachRow<Role extends string>(
  text: Text,
  table: Table<Role>,
  onRow: (row: Row) => void,
  { lenient = false }: { lenient?: boolean } = {},
): Promise<void> {
  const { header, headerLine } = table;
  const width = header.length;
  const used = Object.values<number>(table.columns).filter((column) => column >= 0);
  const probe = used[0] ?? 0;
  const isHeader = (row: Row): boolean => used.every((column) => row.text(column).endsWith(header[column]));
  const isComment = (row: Row): boolean => row.hasCommentMark() && (row.cellCount < width || table.delimiter === " ");
  const scanner = new Scanner(
    new Row(text, header, table.decimal),
    table.delimiter,
    lenient ? width : Infinity,
    (row) => {
      if (row.line <= headerLine || isComment(row)) return;
      const first = probe < row.cellCount ? row.bytes[row.starts[probe]] : 0;
      const startsWithDigit = first >= 0x30 && first <= 0x39;
      if (!startsWithDigit && (isEmptyFrom(row, 0) || isHeader(row))) return;
      if (row.cellCount > width && !lenient && !isEmptyFrom(row, width)) {
        const cause = "Quote any cell that holds the delimiter, such as a number with a decimal comma.";
        throw new InputError(`This row has ${row.cellCount} cells, but the header has ${width}. ${cause}`, row.place);
      }
      onRow(row);
    },
  );
  for await (const chunk of text.chunks) scanner.push(chunk);
  scanner.end();
}

function isEmptyFrom(row: Row, first: number): boolean {
  // DOS ended its text files with Ctrl-Z.
  if (row.cellCount === 1 && row.text(0) === "\x1a") return true;
  for (let column = first; column < row.cellCount; column++) if (!row.isEmpty(column)) return false;
  return true;
}
