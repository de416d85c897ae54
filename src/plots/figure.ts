import type { Direction } from "../model/schedule";
import { isMaths } from "./text";

/** A Plotly trace, layout or frame. Users set any attribute of Plotly's on these, so they are left open. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Attributes = Record<string, any>;

/**
 * A Plotly figure as plain JSON, with no typed arrays, functions or dates. To restyle it, change its `data` or `layout`
 * as Plotly documents them.
 */
export interface Figure {
  /** Plotly's traces: the curves, bars and markers. */
  data: Attributes[];
  /** Plotly's layout: the title, axes, legend and size. */
  layout: Attributes;
  /** The frames of a time slider, if the figure has one. */
  frames?: Attributes[];
}

/** Options that every plot takes. */
export interface PlotOptions {
  /**
   * The title, as plain text with maths between dollar signs. An empty title leaves it out, as for a paper that has its
   * own caption. Default: the plot's own.
   */
  readonly title?: string;
  /** The height in pixels. Default: one that suits the plot. */
  readonly height?: number;
}

/** The options of a plot that shows the data of one direction. */
export interface DirectedOptions extends PlotOptions {
  /**
   * `down` for the data to the ships, or `up` for that to the shore. Default `down`, unless the problem has nothing but
   * uploads.
   */
  readonly direction?: Direction;
}

export function isFigure(value: unknown): value is Figure {
  const { data, layout } = (value ?? {}) as Partial<Figure>;
  return Array.isArray(data) && typeof layout === "object" && layout !== null;
}

/** Whether any title, legend entry or annotation is to be typeset. */
export function hasMaths({ data, layout }: Figure): boolean {
  const holdsMaths = (value: unknown): boolean =>
    typeof value === "string"
      ? isMaths(value)
      : typeof value === "object" && value !== null && Object.values(value).some(holdsMaths);
  return holdsMaths([layout, data.map(({ name, colorbar, marker }) => [name, colorbar, marker?.colorbar])]);
}
