import type { Estimate } from "../../analysis/interval";
import type { Attributes, Figure } from "../figure";
import { labelText, plotText } from "../text";
import { COLORS, type SeriesStyle } from "../theme";
import { curvesLayout } from "./curves-layout";
import { isPartial, type Curve, type CurvePoint, type CurvesData, type PublishedPoints } from "./data";
import type { Medium } from "./medium";
import { curveStyles, isRule } from "./styles";

const OPEN = "#FFFFFF";
const PARTIAL_KEY = "fewer seeds";

type Styled = Curve & { readonly style: SeriesStyle };

/**
 * Means with their intervals. A mean that lacks some of its runs has an open marker, so that a method cannot look good
 * by failing on the hard seeds.
 */
export function sweepCurves(data: CurvesData, medium: Medium): Figure {
  const unmatched = (data.published?.sets ?? []).filter((set) => !data.curves.some(({ name }) => name === set.name));
  const styles = curveStyles(data, unmatched.length);
  const curves = data.curves.map((curve, k): Styled => ({ ...curve, style: styles[k] }));
  const colors = new Map([...data.curves, ...unmatched].map(({ name }, k) => [name, styles[k].color]));
  const lacking = curves.filter(({ points, isYardstick }) => !isYardstick && points.some(hasOpenMarker));
  const openKey = { symbol: "circle", size: medium.markerPx, color: OPEN, line: outline(COLORS.ink, medium) };
  const traces = [
    ...curves.map((curve) => line(curve, data, medium)),
    ...lacking.map((curve) => openMarkers(curve, medium)),
    ...(data.published ? publishedMarkers(data.published, colors, curves, medium) : []),
    ...(lacking.length > 0 ? [legendEntry(PARTIAL_KEY, openKey)] : []),
  ];
  const names = traces.filter(({ showlegend = true }) => showlegend).map(({ name }) => name);
  return { data: traces, layout: curvesLayout(data, names, medium) };
}

function line(curve: Styled, { x, along, isJoined, curves }: CurvesData, medium: Medium): Attributes {
  const { points, style, isYardstick } = curve;
  // Where x is a measure, no axis has the steps, so the markers name them.
  const stepLabels = !x.steps && {
    text: points.map((point) => (liesUnderItsStep(point, curves) ? "" : plotText(point.step))),
    textposition: rises(points) ? "top left" : "top right",
    textfont: { size: medium.smallFontPx, color: style.color },
  };
  return {
    ...trace(curve.name),
    ...(curve.isMarked && { name: trace(`${curve.name} †`).name }),
    mode: !isJoined
      ? "markers"
      : isRule(style)
        ? "lines"
        : stepLabels && !isYardstick
          ? "lines+markers+text"
          : "lines+markers",
    ...coordinates(points),
    ...(!isYardstick && { error_x: errorBars(curve, "x", medium), error_y: errorBars(curve, "y", medium) }),
    ...stepLabels,
    line: { color: style.color, dash: style.dash, width: medium.linePx * (isYardstick ? 0.8 : 1) },
    marker: marker(curve, style.color, medium),
    hovertext: points.map(({ step, averaged, runs, baselineFailed }) => {
      const cause = baselineFailed ? `, baseline failed in ${baselineFailed}` : "";
      return plotText(`${along} ${step}: ${averaged}/${runs} runs${cause}`);
    }),
  };
}

/** Where x is the same for all methods, as a total demand is, the highest marker names the step for those under it. */
function liesUnderItsStep(point: CurvePoint, curves: readonly Curve[]): boolean {
  const column = curves
    .flatMap(({ points, isYardstick }) => (isYardstick ? [] : points))
    .filter(({ step, x, y }) => step === point.step && x.mean === point.x.mean && y.mean !== undefined);
  return column.sort((a, b) => b.y.mean! - a.y.mean!)[0] !== point;
}

function rises(points: readonly CurvePoint[]): boolean {
  const drawn = points.filter(({ x, y }) => x.mean !== undefined && y.mean !== undefined);
  const change = (side: "x" | "y"): number => drawn[drawn.length - 1][side].mean! - drawn[0][side].mean!;
  return drawn.length > 1 && change("x") * change("y") > 0;
}

/** Drawn over the curve, since a legend takes the look of a curve's first marker. */
function openMarkers(curve: Styled, medium: Medium): Attributes {
  const place = coordinates(curve.points.filter(hasOpenMarker));
  return { ...trace(curve.name), showlegend: false, ...place, marker: marker(curve, OPEN, medium), hoverinfo: "skip" };
}

/** Crosses larger than our markers, so that they show where the two agree. The legend names their source once. */
function publishedMarkers(
  { source, sets }: PublishedPoints,
  colors: ReadonlyMap<string, string>,
  curves: readonly Curve[],
  medium: Medium,
): Attributes[] {
  const cross = (color: string = COLORS.ink): Attributes => {
    return { symbol: "x-thin", size: 1.5 * medium.markerPx, color, line: outline(color, medium) };
  };
  const markers = sets.map(({ name, x, y }): Attributes => {
    const isOurs = curves.some((curve) => curve.name === name);
    const own = trace([source, name].filter(Boolean).join(", "));
    return {
      ...own,
      ...(isOurs && { showlegend: false, legendgroup: plotText(source) }),
      x,
      y,
      marker: cross(colors.get(name)),
    };
  });
  const isShared = markers.some(({ showlegend }) => showlegend === false);
  return [...markers, ...(isShared ? [legendEntry(source, cross())] : [])];
}

function legendEntry(name: string, look: Attributes): Attributes {
  return { ...trace(name), x: [null], y: [null], marker: look, hoverinfo: "skip" };
}

function trace(name: string): Attributes {
  return { type: "scatter", mode: "markers", name: labelText(name), legendgroup: plotText(name), cliponaxis: false };
}

function marker({ style, isYardstick }: Styled, fill: string, medium: Medium): Attributes {
  const size = medium.markerPx * (isRule(style) ? 2 : isYardstick ? 0.6 : 1);
  return { symbol: style.symbol, size, color: fill, line: outline(style.color, medium) };
}

function outline(color: string, medium: Medium): Attributes {
  return { color, width: medium.linePx * 0.75 };
}

function coordinates(points: readonly CurvePoint[]): Attributes {
  return { x: points.map(({ x }) => x.mean ?? null), y: points.map(({ y }) => y.mean ?? null) };
}

function errorBars({ points, style }: Styled, side: "x" | "y", medium: Medium): Attributes | undefined {
  const estimates = points.map((point) => point[side]);
  if (estimates.every(({ high }) => high === undefined)) return undefined;
  const reach = (end: keyof Estimate): (number | null)[] =>
    estimates.map(({ mean = 0, [end]: limit }) => (limit === undefined ? null : Math.abs(limit - mean)));
  const look = { color: style.color, thickness: medium.linePx / 2, width: medium.markerPx / 3 };
  return { type: "data", symmetric: false, array: reach("high"), arrayminus: reach("low"), ...look };
}

function hasOpenMarker(point: CurvePoint): boolean {
  return isPartial(point) && point.averaged > 0;
}
