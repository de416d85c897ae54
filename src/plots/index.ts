/**
 * The plots. Each is a function that returns a Plotly figure as plain JSON, which `show` draws and `saveFigure` writes.
 * Where there is nothing to draw, the figure holds a message that says why.
 */
export * as plots from "./all";
export type { Figure, PlotOptions } from "./figure";
export type { LinesOptions, Series } from "./lines";
