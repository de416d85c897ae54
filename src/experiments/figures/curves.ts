import type { Attributes, Figure } from "../../plots/figure";
import { plotText } from "../../plots/text";
import { axis } from "../../plots/theme";
import type { ExperimentFigure, Label } from "../definition/experiment";
import { isMeasure, RULES, type Measure } from "./measures";
import { axisTitle, frame, type Medium } from "./medium";
import { factorScale, measureScale, type FactorScale, type MeasureScale } from "./scales";
import { seriesOf, type Series } from "./series";
import type { Summary } from "./summarise";

const MOST_TICKS = 9;
const OPEN = "#FFFFFF";

/**
 * Means with 95% intervals. A mean that lacks some of its runs has an open marker, and a strip above the plot
 * counts the runs that it has, so that a method cannot look good by failing on the hard seeds.
 */
export function drawCurves(
  figure: ExperimentFigure,
  summaries: readonly Summary[],
  kept: ReadonlyMap<string, readonly Label[]>,
  medium: Medium,
): Figure {
  const { x } = figure;
  const y = figure.y as Measure;
  const along = isMeasure(x) ? (figure.along ?? [...kept.keys()][0]) : x;
  const levels = kept.get(along) ?? [];
  const steps = factorScale(along, figure, levels);
  const positionOf = ({ labels }: Summary): number => steps.positionOf(labels[along]);
  const xScale = isMeasure(x) ? measureScale(x, figure, summaries) : undefined;
  const yScale = measureScale(y, figure, summaries);
  const hasSteps = levels.length > 1 && along !== "method";
  const drawn = along === "method" ? summaries.filter(({ isReference }) => !isReference) : summaries;
  const series = seriesOf(drawn, along, figure, kept).map((one) => {
    return { ...one, points: [...one.points].sort((a, b) => positionOf(a) - positionOf(b)) };
  });
  const lacking = series.filter(({ points, isReference }) => !isReference && points.some(isPartial));

  const curves = series.map((one): Attributes => {
    const { points, style, isReference } = one;
    const across = xScale ? coordinates(one, x as Measure, xScale, medium) : { values: points.map(positionOf) };
    const up = coordinates(one, y, yScale, medium);
    // Where x is a measure, a point without runs has no place to be counted in, so the legend counts.
    const count = xScale && lacking.includes(one) ? ` (${countText(points)} runs)` : "";
    return {
      type: "scatter",
      mode: !hasSteps ? "markers" : isReference ? "lines" : `lines+markers${xScale ? "+text" : ""}`,
      ...(xScale && { text: points.map(({ labels }) => steps.textOf(labels[along])), ...stepLabels(one, medium) }),
      name: one.name + count,
      legendgroup: one.name,
      x: across.values,
      y: up.values,
      error_x: "bars" in across ? across.bars : undefined,
      error_y: up.bars,
      line: { color: style.color, dash: style.dash, width: medium.linePx * (isReference ? 0.8 : 1) },
      marker: marker(one, style.color, medium),
      hovertext: points.map((point) => plotText(`${along} ${point.labels[along]}: ${countText([point])} runs`)),
      cliponaxis: false,
    };
  });
  // Drawn over the curves, since a legend would take the look of a curve's first marker.
  const openMarkers = lacking.map((one): Attributes => {
    const curve = curves[series.indexOf(one)];
    const [x, y] = [curve.x, curve.y].map((values: unknown[]) => values.filter((_, k) => isPartial(one.points[k])));
    return { ...companion(one), mode: "markers", x, y, marker: marker(one, OPEN, medium), hoverinfo: "skip" };
  });
  const counts = xScale ? [] : lacking.map((one, lane) => countTrace(one, lane, positionOf, medium));

  const stripPx = counts.length === 0 ? 0 : (counts.length + 0.5) * 1.2 * medium.smallFontPx;
  const bodyPx = medium.plotHeightPx + stripPx;
  const showlegend = curves.some(({ name }) => name);
  const layout = frame(medium, medium.fontPx * 0.6 + (showlegend ? legendHeightPx(curves, medium) : 0), bodyPx);
  if (counts.length > 0) layout.margin.r += medium.smallFontPx;
  const xTicks = xScale ? logTicks(figure.logX) : stepTicks(steps, levels, figure.logX);
  const yRange = figure.logY ? logTicks(true) : { rangemode: RULES[y].unit === "%" ? "tozero" : "normal" };
  return {
    data: [...curves, ...openMarkers, ...counts],
    layout: {
      ...layout,
      showlegend,
      legend: legend(medium),
      xaxis: axis("", { ...axisTitle((xScale ?? steps).title, medium), ...xTicks }),
      yaxis: axis("", { ...axisTitle(yScale.title, medium), ...yRange, domain: [0, medium.plotHeightPx / bodyPx] }),
      ...(counts.length > 0 && stripLayout(figure, counts.length, stripPx / bodyPx, medium)),
    },
  };
}

/** Starting left of the plot gives it the width of the whole column. */
function legend({ isPrint, fontPx }: Medium): Attributes {
  return {
    orientation: "h",
    x: isPrint ? -0.1 : 0,
    xanchor: "left",
    y: 1.005,
    yanchor: "bottom",
    traceorder: "normal",
    font: { size: fontPx },
  };
}

function isPartial({ averaged, runs }: Summary): boolean {
  return averaged < runs;
}

function countText(points: readonly Summary[]): string {
  const total = (key: "averaged" | "runs"): number => points.reduce((sum, point) => sum + point[key], 0);
  return `${total("averaged")}/${total("runs")}`;
}

function coordinates(series: Series, measure: Measure, scale: MeasureScale, medium: Medium): Attributes {
  const estimates = series.points.map((point) => point.estimates[measure] ?? {});
  const reach = (end: "low" | "high"): (number | null)[] =>
    estimates.map((one) => (one[end] === undefined ? null : scale.of(Math.abs(one[end] - (one.mean ?? 0)))));
  const bars = {
    array: reach("high"),
    arrayminus: reach("low"),
    thickness: medium.linePx / 2,
    width: medium.markerPx / 3,
  };
  return {
    values: estimates.map(({ mean }) => scale.of(mean)),
    bars: series.isReference ? undefined : { type: "data", symmetric: false, color: series.style.color, ...bars },
  };
}

function marker({ style: { color, symbol }, isReference }: Series, fill: string, medium: Medium): Attributes {
  const size = medium.markerPx * (isReference ? 2 : 1);
  return { symbol, size, color: fill, line: { color, width: medium.linePx * 0.75 } };
}

/** A trace that belongs to a curve, and is hidden with it. */
function companion({ name }: Series): Attributes {
  return { type: "scatter", name, legendgroup: name, showlegend: false, cliponaxis: false };
}

/** Where x is a measure, no axis tells the steps apart, so each marker names its own. */
function stepLabels({ style }: Series, medium: Medium): Attributes {
  return { textposition: "top right", textfont: { size: medium.smallFontPx, color: style.color } };
}

function countTrace(series: Series, lane: number, positionOf: (point: Summary) => number, medium: Medium): Attributes {
  const points = series.points.filter(isPartial);
  return {
    ...companion(series),
    mode: "markers+text",
    yaxis: "y2",
    x: points.map(positionOf),
    y: points.map(() => lane),
    text: points.map((point) => countText([point])),
    textposition: "middle right",
    textfont: { size: medium.smallFontPx },
    marker: { ...marker(series, OPEN, medium), size: medium.markerPx * 0.85 },
    hoverinfo: "name+text",
  };
}

function stripLayout({ baseline }: ExperimentFigure, lanes: number, share: number, medium: Medium): Attributes {
  const text = lanes === 1 ? "Solved" : `${baseline ? "Pairs" : "Runs"}<br>solved`;
  const place = { xref: "paper", x: 0, xanchor: "right", xshift: -4, yref: "y2", y: (lanes - 1) / 2 };
  return {
    yaxis2: { domain: [1 - share, 1], range: [lanes, -0.5], visible: false, fixedrange: true },
    annotations: [{ text, font: { size: medium.smallFontPx }, align: "right", showarrow: false, ...place }],
  };
}

function stepTicks(steps: FactorScale, levels: readonly Label[], isLog: boolean = false): Attributes {
  const ticks = { tickvals: levels.map(steps.positionOf), ticktext: levels.map(steps.textOf) };
  if (!steps.isNumeric) return { ...ticks, range: [-0.5, levels.length - 0.5] };
  const canBeLog = isLog && ticks.tickvals.every((value) => value > 0);
  // Ticks at the swept values read best, until two of them crowd each other.
  const places = ticks.tickvals.map((value) => (canBeLog ? Math.log(value) : value)).sort((a, b) => a - b);
  const leastGap = (places[places.length - 1] - places[0]) / (MOST_TICKS + 2);
  const isSpread = places.every((place, k) => k === 0 || place - places[k - 1] >= leastGap);
  return { ...logTicks(canBeLog), ...(isSpread && ticks) };
}

function logTicks(isLog: boolean = false): Attributes {
  return isLog ? { type: "log", minorloglabels: "complete" } : { type: "linear" };
}

/** Plotly gives each entry the width of the longest, and wraps. */
function legendHeightPx(curves: readonly Attributes[], { widthPx, fontPx }: Medium): number {
  const entryPx = 42 + 0.47 * fontPx * Math.max(...curves.map(({ name }) => name.length));
  const rows = Math.ceil(curves.length / Math.max(1, Math.floor((widthPx - 2 * fontPx) / entryPx)));
  return rows * Math.max(19, 1.5 * fontPx) + 6;
}
