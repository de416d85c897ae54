import { InputError } from "../../model/errors";
import { columnsOf } from "../../pages/html/table";
import type { Attributes, Figure } from "../../plots/figure";
import { lines, type LinesOptions, type Series } from "../../plots/lines";
import { plotText } from "../../plots/text";
import { checkColumn, checkNumbers, groupsOf, holdsNumbers, labelOf, rowsOf, type Table } from "./columns";

/** Which columns `plotFrame` draws, and how. The options of `plots.lines` apply too. */
export interface PlotFrameOptions extends LinesOptions {
  /** The column along the x axis. Default: the first, or the index of a Series. */
  readonly x?: string;
  /** The columns to draw. Default: every other column of numbers. */
  readonly y?: string | readonly string[];
  /** A column with a curve for each of its values. */
  readonly by?: string;
  /** How the points are drawn. Default: bars where `x` is text, and otherwise lines. */
  readonly kind?: "line" | "scatter" | "bar";
}

/**
 * Plots the columns of a table, in Sealane's theme.
 *
 * @param table - A DataFrame, a Series, or an array of rows.
 * @param options - By default the first column is `x`, and every other column of numbers is a curve.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const links = usedLinks(await solve(await loadProblem("data/datasets/rates")));
 * await show(plotFrame(links, { x: "slot", y: "energyJ", by: "from", kind: "scatter" }));
 * ```
 */
export function plotFrame(table: Table, options: PlotFrameOptions = {}): Figure {
  const rows = rowsOf(table, "plotFrame");
  const columns = columnsOf(rows);
  const { by, x = columns.filter((name) => name !== by).length > 1 ? columns.find((name) => name !== by) : undefined } =
    options;
  const ys = [options.y ?? columns.filter((name) => name !== x && name !== by && holdsNumbers(rows, name))].flat();
  for (const [key, name] of Object.entries({ x, by }))
    if (name !== undefined) checkColumn(rows, name, `plotFrame, ${key}`);
  for (const name of ys) checkNumbers(rows, name, "plotFrame, y");
  if (ys.length === 0) throw new InputError("there is no column of numbers to draw", "plotFrame");
  const isNumeric = x === undefined || holdsNumbers(rows, x);
  const { kind = isNumeric ? "line" : "bar" } = options;
  if (!["line", "scatter", "bar"].includes(kind))
    throw new InputError(`must be line, scatter or bar, but is "${kind}"`, "plotFrame, kind");

  const series = [...groupsOf(rows, by)].flatMap(([group, members]) => {
    const points = members
      .map((row, k) => ({ row, at: x === undefined ? k : isNumeric ? (row[x] as number) : labelOf(row[x]) }))
      .filter(({ at }) => !isNumeric || Number.isFinite(at));
    if (isNumeric) points.sort((a, b) => Number(a.at) - Number(b.at));
    if (kind === "bar") checkOneBarEach(points.map(({ at }) => at));
    return ys.map((y): Series => ({
      name: [by && group, ys.length > 1 && y].filter(Boolean).join(", "),
      x: points.map(({ at }) => at),
      y: points.map(({ row }) => row[y] as number),
      line: kind === "line",
    }));
  });
  const figure = lines(series, options);
  // Names come from the data, so they stay text, where `lines` would typeset `$x^2$`.
  const data = figure.data.map((trace, k) => ({
    ...(kind === "bar" ? asBars(trace) : trace),
    name: plotText(series[k].name!),
  }));
  figure.layout.xaxis.title.text ||= plotText(options.xLabel ?? x?.trim() ?? "");
  figure.layout.yaxis.title.text ||= plotText(options.yLabel ?? (ys.length === 1 ? ys[0] : ""));
  return { ...figure, data };
}

function asBars({ showlegend, x, y, marker }: Attributes): Attributes {
  return { type: "bar", showlegend, x, y, marker: { color: marker.color } };
}

/** Bars at one place would hide each other. */
function checkOneBarEach(places: (number | string)[]): void {
  const seen = new Set<number | string>();
  const repeated = places.find((place) => seen.size === seen.add(place).size);
  if (repeated === undefined) return;
  throw new InputError(
    `"${repeated}" has several rows. Join them with groupby or pivot, or use kind: "scatter"`,
    "plotFrame",
  );
}
