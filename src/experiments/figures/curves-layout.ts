import type { Attributes } from "../../plots/figure";
import { axis } from "../../plots/theme";
import type { Label } from "../definition/experiment";
import { axisTitle, frame, type Medium } from "./medium";
import type { FactorScale } from "./scales";

interface Parts {
  /** Of the curves, for the legend. */
  readonly names: readonly string[];
  /** Between the legend and the plot: one lane for each curve that lacks runs. */
  readonly strip: { readonly lanes: number; readonly counted: string };
  readonly x: { readonly title: string; readonly ticks: Attributes };
  readonly y: { readonly title: string; readonly ticks: Attributes };
}

/** The least distance between two ticks, as a share of the axis. */
const TICK_ROOM = 0.09;

export function curvesLayout(medium: Medium, { names, strip, x, y }: Parts): Attributes {
  const { fontPx, smallFontPx, plotHeightPx } = medium;
  const bodyPx = plotHeightPx + (strip.lanes === 0 ? 0 : (strip.lanes + 0.5) * 1.2 * smallFontPx);
  const plotTop = plotHeightPx / bodyPx;
  const showlegend = names.some(Boolean);
  const layout = frame(medium, 0.6 * fontPx + (showlegend ? legendHeightPx(names, medium) : 0), bodyPx);
  if (strip.lanes > 0) layout.margin.r += smallFontPx;
  // Starting left of the plot gives the legend the width of the whole column.
  const legendPlace = { x: medium.isPrint ? -0.1 : 0, xanchor: "left", y: 1.005, yanchor: "bottom" };
  return {
    ...layout,
    showlegend,
    legend: { orientation: "h", ...legendPlace, traceorder: "normal", font: { size: fontPx } },
    xaxis: axis("", { ...axisTitle(x.title, medium), ...x.ticks }),
    yaxis: axis("", { ...axisTitle(y.title, medium), ...y.ticks, domain: [0, plotTop] }),
    ...(strip.lanes > 0 && stripLayout(strip, plotTop, medium)),
  };
}

export function measureTicks(isLog: boolean = false, fromZero: boolean = false): Attributes {
  if (isLog) return { type: "log", minorloglabels: "complete" };
  return { type: "linear", rangemode: fromZero ? "tozero" : "normal" };
}

/** Ticks at the swept values read best, until two of them crowd each other. */
export function stepTicks(steps: FactorScale, levels: readonly Label[], wantsLog: boolean = false): Attributes {
  const ticks = { tickvals: levels.map(steps.positionOf), ticktext: levels.map(steps.textOf) };
  if (!steps.isNumeric) return { ...ticks, range: [-0.5, levels.length - 0.5] };
  const isLog = wantsLog && ticks.tickvals.every((value) => value > 0);
  const places = ticks.tickvals.map((value) => (isLog ? Math.log(value) : value)).sort((a, b) => a - b);
  const leastGap = TICK_ROOM * (places[places.length - 1] - places[0]);
  const isSpread = places.every((place, k) => k === 0 || place - places[k - 1] >= leastGap);
  return { ...measureTicks(isLog), ...(isSpread && ticks) };
}

function stripLayout({ lanes, counted }: Parts["strip"], bottom: number, medium: Medium): Attributes {
  const text = lanes === 1 ? "Solved" : `${counted}<br>solved`;
  const place = { xref: "paper", x: 0, xanchor: "right", xshift: -4, yref: "y2", y: (lanes - 1) / 2 };
  return {
    yaxis2: { domain: [bottom, 1], range: [lanes, -0.5], visible: false, fixedrange: true },
    annotations: [{ text, font: { size: medium.smallFontPx }, align: "right", showarrow: false, ...place }],
  };
}

/** Plotly gives each entry the width of the longest, and wraps. */
function legendHeightPx(names: readonly string[], { widthPx, fontPx }: Medium): number {
  const entryPx = 42 + 0.47 * fontPx * names.reduce((most, name) => Math.max(most, name.length), 0);
  const rows = Math.ceil(names.length / Math.max(1, Math.floor((widthPx - 2 * fontPx) / entryPx)));
  return rows * Math.max(19, 1.5 * fontPx) + 6;
}
