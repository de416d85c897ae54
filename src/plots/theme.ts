import type { Attributes, Figure, PlotOptions } from "./figure";
import { isMaths, labelText, plotText } from "./text";

/** Okabe and Ito's palette, whose colours stay apart under the common kinds of colour blindness. */
export const COLORS = {
  blue: "#0072B2",
  vermillion: "#D55E00",
  green: "#009E73",
  orange: "#E69F00",
  purple: "#CC79A7",
  sky: "#56B4E9",
  ink: "#222222",
  grey: "#8A8F98",
  pale: "#D5D9DE",
  grid: "#EAECEF",
};

/** A colour means the same in every plot of a schedule. */
export const ROLE = { station: COLORS.blue, relay: COLORS.orange, uplink: COLORS.green, alert: COLORS.vermillion };

export interface SeriesStyle {
  readonly color: string;
  readonly dash: string;
  readonly symbol: string;
}

const PALETTE = [COLORS.blue, COLORS.vermillion, COLORS.green, COLORS.orange, COLORS.purple, COLORS.sky, COLORS.ink];
// Plotly's "longdash" leaves gaps so long that a curve at column width falls apart.
const DASHES = ["solid", "dash", "dashdot", "dot", "14px,3px", "12px,3px,2px,3px,2px,3px"];
// No "x": that marks published points.
const SYMBOLS = ["circle", "square", "diamond", "triangle-up", "triangle-down", "pentagon", "star", "cross"];

/** The look of the n-th series. Dashes and markers differ too, so that it reads in greyscale. */
export function seriesStyle(index: number): SeriesStyle {
  return {
    color: PALETTE[index % PALETTE.length],
    dash: DASHES[index % DASHES.length],
    symbol: SYMBOLS[index % SYMBOLS.length],
  };
}

/** `#RRGGBB` with an opacity from 0 to 1. */
export function translucent(color: string, opacity: number): string {
  const [red, green, blue] = [1, 3, 5].map((start) => parseInt(color.slice(start, start + 2), 16));
  return `rgba(${red},${green},${blue},${opacity})`;
}

/** Light to dark, so that more is darker, in greyscale too. */
export const SEQUENTIAL = ["#F4F8D0", "#B5E0B9", "#56B9C4", "#1F7DB8", "#22408F", "#0B1A4A"].map(
  (color, index, all): [number, string] => [index / (all.length - 1), color],
);

export const FONT_FAMILY = "Helvetica, Arial, 'Liberation Sans', sans-serif";
export const DEFAULT_HEIGHT_PX = 380;

/** An axis in the theme. `title` is drawn as it is: escape what a user wrote. */
export function axis(title: string, extra: Attributes = {}): Attributes {
  return {
    title: { text: title, standoff: 8, font: { size: 13 } },
    automargin: true,
    showline: true,
    linecolor: COLORS.ink,
    ticks: "outside",
    ticklen: 4,
    tickcolor: COLORS.ink,
    gridcolor: COLORS.grid,
    zeroline: false,
    exponentformat: "power",
    minexponent: 5,
    ...extra,
  };
}

export function colorBar(title: string): Attributes {
  return { title: { text: title, side: "right", font: { size: 13 } }, thickness: 12, outlinewidth: 0 };
}

/** Gives a figure the theme. `title` is plain text, and the options override it. */
export function themed(title: string, figure: Figure, options: PlotOptions = {}): Figure {
  const text = options.title === undefined ? plotText(title) : labelText(options.title);
  const { legend, margin, meta, height = DEFAULT_HEIGHT_PX, ...layout } = figure.layout;
  const titlePx = text === "" ? 0 : 30;
  return {
    ...figure,
    layout: {
      title: {
        text,
        x: 0,
        xref: "paper",
        y: 1,
        yanchor: "top",
        // Plotly hangs a formula from its baseline, and plain text from its top.
        pad: { t: isMaths(text) ? 22 : 10, b: 4 },
        automargin: text !== "",
        font: { size: 14, weight: "bold" },
      },
      height: options.height ?? height,
      // An image may take another height than the usual one, but keeps one that the user chose.
      meta: { ...meta, usualHeightPx: height },
      font: { family: FONT_FAMILY, size: 13, color: COLORS.ink },
      paper_bgcolor: "#FFFFFF",
      plot_bgcolor: "#FFFFFF",
      colorway: PALETTE,
      hovermode: "closest",
      legend: { orientation: "h", x: 0, y: 1.01, yanchor: "bottom", traceorder: "normal", ...legend },
      margin: { l: 64, r: 24, b: 48, ...margin, t: titlePx + (margin?.t ?? (layout.showlegend === false ? 12 : 36)) },
      ...layout,
    },
  };
}
