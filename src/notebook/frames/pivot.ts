import { InputError } from "../../model/errors";
import { checkColumn, checkNumbers, groupsOf, type FrameRow, rowsOf, type Table } from "./columns";
import { type DataFrame, orderedRow, toDataFrame } from "./data-frame";

/** Which columns of a table become the rows, the columns and the cells of `pivot`. */
export interface PivotOptions {
  /** The column whose values become rows. */
  readonly rows: string;
  /** The column whose values become columns. */
  readonly columns: string;
  /** The column of numbers that fills the table. */
  readonly values: string;
  /** How the values that fall in one place are joined. Default `mean`. */
  readonly aggregate?: "mean" | "sum";
}

/**
 * Makes a pivot table, with a row for each value of one column, and a column for each value of another.
 *
 * @param table - A DataFrame, or an array of rows.
 * @param options - The three columns to use. By default, the values that fall in one cell are averaged.
 * @returns A DataFrame. A cell in which no value falls is empty.
 * @example
 * ```ts
 * const links = usedLinks(await solve(await loadProblem("data/datasets/rates")));
 * await show(pivot(links, { rows: "to", columns: "from", values: "bits", aggregate: "sum" }));
 * ```
 */
export function pivot(table: Table, options: PivotOptions): DataFrame {
  const rows = rowsOf(table, "pivot");
  const { values, aggregate = "mean" } = options;
  for (const key of ["rows", "columns"] as const) checkColumn(rows, options[key], `pivot, ${key}`);
  checkNumbers(rows, values, "pivot, values");
  if (!["mean", "sum"].includes(aggregate))
    throw new InputError(`must be mean or sum, but is "${aggregate}"`, "pivot, aggregate");
  const names = [...groupsOf(rows, options.columns).keys()];
  if (names.includes(options.rows)) throw new InputError(`two columns would be named "${options.rows}"`, "pivot");

  const joined = (members: FrameRow[] = []): number | null => {
    const numbers = members.map((row) => row[values] as number).filter(Number.isFinite);
    return numbers.length === 0 ? null : numbers.reduce((a, b) => a + b) / (aggregate === "mean" ? numbers.length : 1);
  };
  const wide = [...groupsOf(rows, options.rows).values()].map((members) => {
    const groups = groupsOf(members, options.columns);
    const cells = names.map((name) => joined(groups.get(name)));
    return orderedRow([options.rows, ...names], [members[0][options.rows], ...cells]);
  });
  return toDataFrame(wide);
}
