import { createRequire } from "node:module";
import { usedLinks } from "../../analysis/used-links";
import { columnsOf, formatValue, type Rows } from "../../pages/html/table";
import { InputError } from "../../model/errors";
import type { Result } from "../../model/result";

// eslint-disable-next-line @typescript-eslint/ban-ts-comment
/** @ts-ignore danfojs-node is optional. Where it is not installed, this type is `any`. */
export type DataFrame = import("danfojs-node").DataFrame;

type Danfo = typeof import("danfojs-node");
let danfo: Danfo | undefined;

/**
 * Makes a danfo DataFrame, which is much like one of pandas. The first call takes a few seconds to load danfo.
 *
 * @param source - Any rows, or a result. A result gives a row for each used link, with its rate, bits and energy.
 * @returns A DataFrame with a column for each key of the rows.
 * @example
 * ```ts
 * const frame = toDataFrame(await solve(await loadProblem("data/datasets/rates")));
 * console.log(frame.columns, frame.shape);
 * ```
 */
export function toDataFrame(source: readonly object[] | Result): DataFrame {
  const rows = Array.isArray(source) ? source : usedLinks(source as Result);
  const columns = columnsOf(rows);
  // danfo reads objects by the order of their keys, so it gets arrays.
  const values = rows.map((row) => columns.map((column) => frameValue(row[column])));
  const dtypes = columns.map((_, k) => typeOfColumn(values.map((row) => row[k])));
  return new (loadDanfo().DataFrame)(values, { columns, dtypes });
}

export function isDataFrame(value: object): value is DataFrame {
  return "$data" in value && "$columns" in value;
}

/** The heading of a frame's index, where that is a column. */
const INDEX_COLUMN = " ";

/**
 * The rows of a DataFrame or a Series, with the index as their first column. Row numbers that merely count from 0 are
 * left out.
 * @param withNumbers Whether an index of other numbers is a column too. In a sorted or filtered frame it holds the old
 * row numbers, which a reader wants to see, but which are not data. Default: only for a Series.
 */
export function frameRows(frame: DataFrame, withNumbers: boolean = frame.$isSeries): Rows {
  const isSeries = frame.$isSeries;
  const hasIndex = frame.index.some((label, k) => (withNumbers ? label !== k : typeof label === "string"));
  // danfo names a Series "0" unless it was a frame's column.
  const columns = isSeries && frame.columns[0] === "0" ? ["value"] : frame.columns;
  const names = hasIndex ? [INDEX_COLUMN, ...columns] : columns;
  return (frame.values as unknown[]).map((row, k) => {
    const cells = isSeries ? [row] : (row as unknown[]);
    return orderedRow(names, hasIndex ? [frame.index[k], ...cells] : cells);
  });
}

/** A row whose keys keep their order. In a plain object, a key such as "4" would jump to the front. */
export function orderedRow(names: readonly string[], cells: readonly unknown[]): object {
  const row = Object.fromEntries(names.map((name, k) => [name, cells[k]]));
  return new Proxy(row, { ownKeys: () => [...new Set(names)] });
}

function frameValue(value: unknown): unknown {
  if (value === undefined || value === null) return null;
  return typeof value === "object" ? formatValue(value) : value;
}

/** Left to guess, danfo takes ids such as "007" for numbers, and casts large counts to 32 bits. */
function typeOfColumn(values: unknown[]): string {
  const present = values.filter((value) => value !== null);
  if (present.length > 0 && present.every((value) => typeof value === "boolean")) return "boolean";
  if (!present.every((value) => typeof value === "number")) return "string";
  return present.every((value) => value === ((value as number) | 0)) ? "int32" : "float32";
}

/** It takes seconds to load, so that waits for the first frame. */
function loadDanfo(): Danfo {
  if (danfo) return danfo;
  let path: string;
  try {
    path = require.resolve("danfojs-node", { paths: [process.cwd(), __dirname] });
  } catch {
    throw new InputError("it needs the package danfojs-node, which a workspace from `sealane init` has", "toDataFrame");
  }
  danfo = createRequire(__filename)(path) as Danfo;
  // Silences TensorFlow's banner.
  danfo.tensorflow.enableProdMode();
  return danfo;
}
