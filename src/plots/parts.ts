import { sumOf } from "../analysis/used-links";
import type { Attributes } from "./figure";
import { rounded } from "./numbers";
import { COLORS } from "./theme";

/** Plotly's name for the n-th axis, counted from 0: `axisName("y", 1)` is `y2`, and `axisName("yaxis", 1)` `yaxis2`. */
export function axisName(stem: string, index: number): string {
  return index === 0 ? stem : `${stem}${index + 1}`;
}

/** The share of the figure that the n-th of `count` equal panels takes. */
export function panelDomain(index: number, count: number, gap: number): number[] {
  const size = (1 - gap * (count - 1)) / count;
  return [index * (size + gap), index * (size + gap) + size].map((edge) => Number(edge.toFixed(4)));
}

/** A caption above a panel's top left corner. */
export function panelTitle(text: string, x: number, y: number): Attributes {
  return { text, x, y, xref: "paper", yref: "paper", xanchor: "left", yanchor: "bottom", showarrow: false };
}

/** Panels of one kind, which an image may put into fewer columns. The n-th has the n-th axes and annotation. */
export interface PanelGrid {
  readonly count: number;
  readonly columns: number;
  readonly xTitle: string;
  readonly yTitle: string;
}

/** Puts the panels and their headings in rows. Only the outer panels get axis titles. `gap` is a share of the width. */
export function arrangePanels(layout: Attributes, grid: PanelGrid, gap: number): void {
  const { count, columns, xTitle, yTitle } = grid;
  const rows = Math.ceil(count / columns);
  for (let k = 0; k < count; k++) {
    const [xaxis, yaxis] = [layout[axisName("xaxis", k)], layout[axisName("yaxis", k)]];
    xaxis.domain = panelDomain(k % columns, columns, gap);
    yaxis.domain = panelDomain(rows - 1 - Math.floor(k / columns), rows, 0.34 / rows);
    xaxis.showticklabels = k + columns >= count;
    xaxis.title.text = xaxis.showticklabels ? xTitle : "";
    yaxis.title.text = k % columns === 0 ? yTitle : "";
    Object.assign(layout.annotations[k], { x: xaxis.domain[0], y: yaxis.domain[1] });
  }
  layout.meta = { ...layout.meta, panels: grid };
}

/** Starts the `name` of the annotation in a heat map's cell. The rest is what stays if its number does not fit. */
export const CELL = "cell:";

const MOST_SEPARATE_BARS = 120;

export interface Layer {
  readonly name: string;
  readonly color: string;
  readonly y: readonly (number | null)[];
}

/** The layers that hold anything, or else the first. */
export function usedLayers(layers: readonly Layer[]): Layer[] {
  const used = layers.filter(({ y }) => y.some(Boolean));
  return used.length > 0 ? used : [layers[0]];
}

/** Values by slot, stacked from the first layer up. Bars of a pixel or two make stripes, so many are a staircase. */
export function slotStack(layers: readonly Layer[], unit: string): Attributes[] {
  const common = (name: string, index: number, value: string): Attributes => {
    return { name, legendgroup: name, legendrank: index + 1, hovertemplate: `Slot %{x}: %{${value}} ${unit}` };
  };
  if (layers[0].y.length <= MOST_SEPARATE_BARS) {
    return layers.map(({ name, color, y }, k) => ({ type: "bar", y, marker: { color }, ...common(name, k, "y") }));
  }
  const staircases = layers.map(({ name, color, y }, k) => {
    const tops = y.map((_, slot) => rounded(sumOf(layers.slice(0, k + 1), (layer) => layer.y[slot] ?? 0)));
    const look = { mode: "lines", fill: "tozeroy", fillcolor: color, line: { shape: "hvh", width: 0, color } };
    // A point beyond each end gives the first and the last slot their full width.
    const values = { x0: -1, dx: 1, y: [0, ...tops, 0], customdata: [0, ...y, 0] };
    return { type: "scatter", ...values, ...look, ...common(name, k, "customdata") };
  });
  // Each is filled from zero, so the tallest is drawn first.
  return staircases.reverse();
}

/** A dashed line for a limit, as a trace, so that it has a place in the legend. */
export function limitLine(name: string, x: unknown[], y: unknown[], extra: Attributes = {}): Attributes {
  const line = { color: COLORS.ink, width: 1.5, dash: "dash" };
  return { type: "scatter", mode: "lines", name, legendgroup: name, x, y, line, hoverinfo: "name", ...extra };
}

/** Lists each name once in the legend, however many panels draw it. */
export function withOneLegend(traces: Attributes[]): Attributes[] {
  return traces.map((trace, index) => {
    return { showlegend: traces.findIndex(({ name }) => name === trace.name) === index, ...trace };
  });
}
