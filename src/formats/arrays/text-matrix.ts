import { Row } from "../../files/table/row";
import { Scanner } from "../../files/table/scanner";
import type { Text } from "../../files/text";
import { InputError } from "../../model/errors";
import { findDecimalMark, parseNumber, type DecimalMark } from "../../text/numbers";
import { NeedsOptions } from "../links/advice";
import type { LinkSource } from "../links/link-source";
import { checkArrayBytes, type StoredArray } from "./stored-array";

const NO_VALUE = /^(-?nan|na)?$/i;
const SAMPLE_LINES = 20;

/** Whether a text is numbers alone, as `numpy.savetxt` and MATLAB's `writematrix` save them. */
export function isMatrix(text: Text, source: LinkSource): boolean {
  return dialectOf(text, source) !== undefined;
}

/** A text of numbers as an array with two axes. An empty cell or NaN is no link. */
export async function readMatrix(text: Text, source: LinkSource): Promise<StoredArray> {
  const { delimiter, decimal } = dialectOf(text, source)!;
  const rows: Float64Array[] = [];
  const scanner = new Scanner(new Row(text, [], decimal), delimiter, Infinity, (row) => {
    const isBlankAtEnd = delimiter !== "," && delimiter !== ";" && row.isEmpty(row.cellCount - 1);
    const width = row.cellCount - Number(isBlankAtEnd && (delimiter === " " || row.cellCount !== rows[0]?.length));
    if (row.hasCommentMark() || (row.cellCount === 1 && row.isEmpty(0))) return;
    if (rows.length > 0 && width !== rows[0].length) {
      throw new InputError(`This row has ${width} numbers, but the first has ${rows[0].length}.`, row.place);
    }
    checkArrayBytes(8 * width * (rows.length + 1), text.name);
    rows.push(new Float64Array(width).map((_, column) => numberIn(row, column)));
  });
  for await (const chunk of text.chunks) scanner.push(chunk);
  scanner.end();
  refuseLabels(rows, text.name, source);
  const width = rows[0].length;
  return {
    variable: "",
    shape: [rows.length, width],
    isColumnMajor: false,
    isComplex: false,
    isText: true,
    hasGaps: true,
    read: async () => (index) => rows[Math.floor(index / width)][index % width],
  };
}

function dialectOf(
  { head, isSheet }: Text,
  source: LinkSource,
): { delimiter: string; decimal?: DecimalMark } | undefined {
  const all = head.split(/[\r\n]+/, 200);
  const lines = all.filter((line) => /^\s*[^\s#%]/.test(line));
  const sample = lines.slice(0, SAMPLE_LINES).join("\n");
  const delimiter = isSheet ? "," : ([";", "\t"].find((mark) => sample.includes(mark)) ?? commaOrSpace(sample));
  // The head may end in the middle of a number.
  const cells = sample.split(new RegExp(`[\n${delimiter}]`), 2000).map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));
  const whole = cells.length > 1 ? cells.slice(0, -1) : cells;
  const isNumber = (cell: string): boolean => !Number.isNaN(parseNumber(cell));
  if (!whole.some(isNumber) || !whole.every((cell) => isNumber(cell) || NO_VALUE.test(cell))) return undefined;
  // A comment with a word for each column is a header.
  const width = (line = ""): number =>
    line
      .replace(/^[#%]|\(.*?\)|\[.*?\]/g, "")
      .trim()
      .split(delimiter === " " ? /\s+/ : delimiter).length;
  const comment = all[all.indexOf(lines[0]) - 1];
  if (!source.axes && comment && width(comment) === width(lines[0])) return undefined;
  return { delimiter, decimal: source.decimal ?? findDecimalMark(whole) ?? (delimiter === ";" ? "," : undefined) };
}

/** In `1,5 2,5` the commas mark decimals. */
function commaOrSpace(sample: string): string {
  return sample.includes(",") && !/\d +[-\d]/.test(sample) ? "," : " ";
}

function numberIn(row: Row, column: number): number {
  const value = row.number(column);
  if (!Number.isNaN(value) || NO_VALUE.test(row.text(column))) return value;
  throw new InputError(
    `Column ${column + 1} must be a number, but it is "${row.text(column).slice(0, 40)}".`,
    row.place,
  );
}

/** A row of column numbers or a column of times would pass for a channel. */
function refuseLabels(rows: readonly Float64Array[], name: string, { axes }: LinkSource): void {
  const [top, width] = [rows[0], rows[0].length];
  const hasCorner = Number.isNaN(top[0]);
  const labels = top.subarray(Number(hasCorner));
  const hasNumberedColumns = labels.length >= 2 && labels[0] === 0 && labels.every((label, k) => label === k);
  if (hasNumberedColumns && (hasCorner || width > 2) && (hasCorner || !axes)) {
    const reason =
      "The first row numbers the columns. Save the matrix alone: in pandas, with header=False, index=False.";
    throw new InputError(reason, name);
  }
  const [first, last] = [top[0], rows.at(-1)![0]];
  const rises = last > first && rows.every((row, k) => k === 0 || row[0] >= rows[k - 1][0]);
  if (axes || width < 2 || !rises || !(rows.length >= 8 || first === 0 || first === 1 || first > 1e9)) return;
  const isLong = rows.some((row, k) => k > 0 && row[0] === rows[k - 1][0]) && (width === 3 || width === 4);
  const long = width === 3 ? { time: 1, ship: 2, value: 3 } : { time: 1, station: 2, ship: 3, value: 4 };
  throw new NeedsOptions(
    `This table has no header, and the first of its ${width} columns only rises, as times or slots do. ` +
      "Give the columns their roles by position, or say with axes that every column is a ship's channel.",
    name,
    [isLong ? { columns: long } : { columns: { time: 1 }, wide: "*" }, { axes: ["slot", "to"] }],
  );
}
