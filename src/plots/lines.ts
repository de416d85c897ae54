import { InputError } from "../model/errors";
import { category, logTicks } from "./axes";
import type { Attributes, Figure, PlotOptions } from "./figure";
import { rounded } from "./numbers";
import { labelText } from "./text";
import { axis, type SeriesStyle, seriesStyle, themed, translucent } from "./theme";

/** A number for each point. One that is missing or not finite leaves a gap. */
type Values = ArrayLike<number | null | undefined>;

/** One curve of `plots.lines`. */
export interface Series {
  /** Its entry in the legend. It takes maths between dollar signs. */
  readonly name?: string;
  /** Each point's place along the x axis: numbers, or text for categories. */
  readonly x: ArrayLike<number | string>;
  /** Each point's value. One that is missing or not finite leaves a gap. */
  readonly y: Values;
  /** The lower edge of a band around `y`, such as a confidence interval. */
  readonly low?: Values;
  /** The upper edge of that band. */
  readonly high?: Values;
  /** Whether each point gets a marker. Default: true where there are 25 points or fewer. */
  readonly markers?: boolean;
  /** `false` draws the markers alone. */
  readonly line?: boolean;
  /** Its colour, as `#RRGGBB`. Default: the next of the theme's. */
  readonly color?: string;
  /** One of Plotly's line styles, such as `solid`, `dash`, `dot` or `dashdot`. Default: the next of the theme's. */
  readonly dash?: string;
  /** One of Plotly's markers, such as `circle`, `square` or `diamond`. Default: the next of the theme's. */
  readonly symbol?: string;
}

/** The axes of `plots.lines`. */
export interface LinesOptions extends PlotOptions {
  /** The title of the x axis. It takes maths between dollar signs. */
  readonly xLabel?: string;
  /** The title of the y axis. */
  readonly yLabel?: string;
  /** Makes the x axis logarithmic. Default false. */
  readonly logX?: boolean;
  /** Makes the y axis logarithmic. Default false. */
  readonly logY?: boolean;
  /** The ends of the x axis, as `[low, high]`. Default: they fit the data. */
  readonly xRange?: readonly number[];
  /** The ends of the y axis, in the same form. */
  readonly yRange?: readonly number[];
}

const MOST_MARKERS = 25;

/**
 * Plots your own curves in Sealane's theme, each with an optional band.
 *
 * @param series - The curves.
 * @param options - The title, and the axes' labels and scales. By default the axes are linear, and fit the data.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const x = [5, 10, 20, 40];
 * const path = { model: "round-earth", frequencyHz: 1.9e9, txHeightM: 100, rxHeightM: 20 } as const;
 * const y = x.map((km) => pathLossDb({ ...path, distanceM: 1000 * km }));
 * await show(plots.lines([{ name: "Round earth", x, y }], { xLabel: "Distance (km)", yLabel: "Loss (dB)" }));
 * ```
 */
export function lines(series: readonly Series[], options: LinesOptions = {}): Figure {
  checkSeries(series);
  const categories = series.some(({ x }) => Array.from(x).some((value) => typeof value === "string"));
  const styled = series.map((one, index) => {
    const standard = seriesStyle(index);
    const { color = standard.color, dash = standard.dash, symbol = standard.symbol } = one;
    const x = Array.from(one.x, (value) => (categories ? category(String(value)) : rounded(value as number, 13)));
    return { one, x, group: String(index), style: { color, dash, symbol } };
  });
  const data = [
    ...styled.flatMap(({ one, x, group, style }) => band(one, x, group, style)),
    ...styled.map(({ one, x, group, style }) => curve(one, x, group, style)),
  ];
  const values = (key: "x" | "y"): (number | null)[] => data.flatMap((trace) => trace[key]);
  const layout = {
    xaxis: valueAxis(options.xLabel, options.logX && values("x"), options.xRange),
    yaxis: valueAxis(options.yLabel, options.logY && values("y"), options.yRange),
    showlegend: series.some(({ name }) => name),
  };
  if (categories) Object.assign(layout.xaxis, { type: "category", categoryarray: [...new Set(values("x"))] });
  else if (!options.logX && areFewCounts(values("x"))) layout.xaxis.dtick = 1;
  return themed("", { data, layout }, options);
}

function curve(series: Series, x: unknown[], legendgroup: string, { color, dash, symbol }: SeriesStyle): Attributes {
  const { name = "", markers = x.length <= MOST_MARKERS, line = true } = series;
  return {
    type: "scatter",
    mode: !line ? "markers" : markers ? "lines+markers" : "lines",
    name: labelText(name),
    showlegend: name !== "",
    legendgroup,
    x,
    y: Array.from(series.y, (value) => rounded(value, 7)),
    line: { color, dash, width: 2 },
    marker: { color, symbol, size: 7 },
  };
}

/** One closed outline for each run of points that have both edges, so that a gap in the curve is a gap in the band. */
function band({ low, high }: Series, x: unknown[], legendgroup: string, { color }: SeriesStyle): Attributes[] {
  if (!low || !high) return [];
  const runs: number[][] = [[]];
  x.forEach((_, k) => {
    if (Number.isFinite(low[k]) && Number.isFinite(high[k])) runs[runs.length - 1].push(k);
    else runs.push([]);
  });
  return runs
    .filter((run) => run.length > 0)
    .map((run) => {
      const back = [...run].reverse();
      return {
        type: "scatter",
        mode: "lines",
        x: [...run, ...back].map((k) => x[k]),
        y: [...run.map((k) => rounded(low[k], 7)), ...back.map((k) => rounded(high[k], 7))],
        fill: "toself",
        fillcolor: translucent(color, 0.18),
        // A lone point has no area, so its interval is drawn as a bar.
        line: { color: translucent(color, 0.4), width: run.length === 1 ? 3 : 0 },
        hoverinfo: "skip",
        showlegend: false,
        legendgroup,
      };
    });
}

function valueAxis(label: string = "", logOf?: false | (number | null)[], range?: readonly number[]): Attributes {
  if (!logOf) return axis(labelText(label), { type: "linear", ...(range && { range: [...range] }) });
  return axis(labelText(label), { ...logTicks(range ?? logOf), ...(range && { range: range.map(Math.log10) }) });
}

/** Plotly would put ticks at 1.5 and 2.5 subcarriers. */
function areFewCounts(values: (number | null)[]): boolean {
  return values.every((value) => Number.isInteger(value) && Math.abs(value! - values[0]!) < 10);
}

function checkSeries(series: readonly Series[]): void {
  if (!Array.isArray(series)) throw new InputError("it takes a list of series, each with x and y", "plots.lines");
  series.forEach((one: Series, index) => {
    const place = `plots.lines, series[${index}]`;
    if (typeof one?.x?.length !== "number" || !one.y) throw new InputError("it needs the lists x and y", place);
    for (const key of ["y", "low", "high"] as const) {
      const values = one[key];
      if (!values || values.length === one.x.length) continue;
      throw new InputError(`x has ${one.x.length} values, but ${key} has ${values.length}`, place);
    }
  });
}
