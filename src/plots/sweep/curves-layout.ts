import type { Attributes } from "../figure";
import { labelText, plotText } from "../text";
import { axis, COLORS, translucent } from "../theme";
import { isPartial, type CurvesData } from "./data";
import { axisTitle, frame, type Medium } from "./medium";
import { ticksOf } from "./ticks";

/** `names` are the legend's entries. */
export function curvesLayout(data: CurvesData, names: readonly string[], medium: Medium): Attributes {
  const { fontPx, plotHeightPx } = medium;
  const showlegend = names.some(Boolean);
  const keyPx = !data.x.steps && data.isJoined ? 1.6 * medium.smallFontPx : 0;
  const layout = frame(medium, 0.6 * fontPx + keyPx + (showlegend ? legendHeightPx(names, medium) : 0), plotHeightPx);
  // Starting left of the plot gives the legend the width of the whole column.
  const legendPlace = {
    x: medium.isPrint ? -0.1 : 0,
    xanchor: "left",
    y: 1.005 + keyPx / plotHeightPx,
    yanchor: "bottom",
  };
  const axisOf = (side: "x" | "y", extra: Attributes = {}): Attributes =>
    axis("", {
      ...axisTitle(labelText(data[side].title), medium),
      ...ticksOf(data[side], valuesOn(side, data)),
      ...extra,
    });
  const bands = infeasibleBands(data, medium);
  return {
    ...layout,
    showlegend,
    legend: { orientation: "h", ...legendPlace, traceorder: "normal", font: { size: fontPx } },
    xaxis: axisOf("x"),
    yaxis: axisOf("y", reachOf(data)),
    ...(bands.length > 0 && { shapes: bands }),
    ...(keyPx > 0 && { annotations: [stepsKey(data.along, medium)] }),
  };
}

function valuesOn(side: "x" | "y", { curves, published }: CurvesData): number[] {
  const ours = curves.flatMap(({ points }) => points.flatMap((point) => Object.values(point[side])));
  return [...ours, ...(published?.sets.flatMap((set) => set[side]) ?? [])].filter(Number.isFinite);
}

/** The interval of the two or three runs that a method solved can flatten every curve. It may run off the plot instead. */
function reachOf(data: CurvesData): Attributes {
  if (data.y.isLog || !data.curves.some(({ points }) => points.some(isPartial))) return {};
  const curves = data.curves.map((curve) => ({
    ...curve,
    points: curve.points.map((point) => (isPartial(point) ? { ...point, y: { mean: point.y.mean } } : point)),
  }));
  const values = valuesOn("y", { ...data, curves });
  const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b), values[0]));
  const room = 0.15 * (most - least);
  return room > 0 ? { autorangeoptions: { clipmin: Math.min(0, least - room), clipmax: most + room } } : {};
}

/** Above the plot, where no curve can reach it. */
function stepsKey(along: string, medium: Medium): Attributes {
  const place = { xref: "paper", x: 0, xanchor: "left", yref: "paper", y: 1, yanchor: "bottom" };
  return {
    text: labelText(`At each marker: ${along}`),
    font: { size: medium.smallFontPx },
    showarrow: false,
    ...place,
  };
}

/** Plotly gives each entry the width of the longest, and wraps. */
function legendHeightPx(names: readonly string[], { widthPx, fontPx }: Medium): number {
  const lengths = names.map((name) => name.replace(/\\text|[${}]|\\[a-z]+(?=[a-z])|&#\d+/g, "").length);
  const entryPx = 42 + 0.47 * fontPx * lengths.reduce((most, length) => Math.max(most, length), 0);
  const rows = Math.ceil(names.length / Math.max(1, Math.floor((widthPx - 2 * fontPx) / entryPx)));
  return rows * Math.max(19, 1.5 * fontPx) + 6;
}

/** How far a band reaches past its steps, as a share of the axis. Nothing is proved further on. */
const OVERHANG = 0.04;

/** One shape over each stretch of infeasible steps. */
function infeasibleBands(data: CurvesData, medium: Medium): Attributes[] {
  const { x, infeasible } = data;
  if (!infeasible || !x.steps) return [];
  const places = x.steps.map(({ at }) => at).sort((a, b) => a - b);
  const [forth, back] = ticksOf(x, []).type === "log" ? [Math.log, Math.exp] : [Number, Number];
  const scaled = places.map((place) => forth(place));
  const span = scaled[scaled.length - 1] - scaled[0] || 1;
  const edge = (k: number, side: -1 | 1): number =>
    scaled[k] + side * Math.min(OVERHANG * span, Math.abs((scaled[k + side] ?? Infinity) - scaled[k]) / 2);
  const isInfeasible = (k: number): boolean => infeasible.at.includes(places[k]);
  const starts = [...places.keys()].filter((k) => isInfeasible(k) && !isInfeasible(k - 1));
  return starts.map((first) => {
    let last = first;
    while (isInfeasible(last + 1)) last++;
    const [left, right] = [edge(first, -1), edge(last, 1)];
    const isNarrow = (0.7 * medium.widthPx * (right - left)) / span < 4.4 * medium.smallFontPx;
    const label = {
      text: plotText(infeasible.label).replace(", ", isNarrow ? ", " : ",<br>"),
      textangle: isNarrow ? -90 : 0,
      textposition: `${freeEnd(data, places[first], places[last])} center`,
      ...(isNarrow && { yanchor: "middle", padding: 0, textposition: "middle center" }),
      font: { size: medium.smallFontPx, color: COLORS.ink },
    };
    const place = { x0: back(left), x1: back(right), yref: "paper", y0: 0, y1: 1, layer: "above" };
    return { type: "rect", ...place, fillcolor: translucent(COLORS.grey, 0.15), line: { width: 0 }, label };
  });
}

/** The end of the band that is further from the curves which cross it. Those solve another problem. */
function freeEnd({ curves, y }: CurvesData, from: number, to: number): "top" | "bottom" {
  const points = curves.flatMap((curve) => curve.points).filter((point) => point.y.mean !== undefined);
  const heightsOf = (some: typeof points): number[] =>
    some.map(({ y: { mean = 0 } }) => (y.isLog ? Math.log(mean) : mean)).sort((a, b) => a - b);
  const all = heightsOf(points);
  const inside = heightsOf(points.filter(({ x: { mean = NaN } }) => mean >= from && mean <= to));
  return all[all.length - 1] - inside[inside.length - 1] < inside[0] - all[0] ? "bottom" : "top";
}
