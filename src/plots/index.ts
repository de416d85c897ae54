export * as plots from "./all";
export type { Figure, PlotOptions } from "./figure";
export type { LinesOptions, Series } from "./lines";
