// Lays a figure out for an image of a given size, by drawing it, measuring its text and making room.
import type { Attributes, Figure } from "../figure";
import { arrangePanels } from "../parts";
import { COLUMN, SCREEN } from "../sweep/medium";
import { isMaths } from "../text";
import { extendRanges, fitCells, liftCredit, shrinkBarTexts, wrapAnnotations } from "./annotations";
import { type Draft, type Drawn, GAP_PX, LEAST_FONT_PX, type Surface, widthOfBox } from "./drawn";
import { hasFaults, labelFaults, type LabelFaults } from "./faults";
import { placePointLabels } from "./point-labels";
import { hasTopLegend, stackRows } from "./rows";
import { axisKeys, claimTicks, fitColumnNames, fitRowNames, thinNumbers } from "./ticks";
import { overlookedPx, rewrapped, textHeightPx, wrapped } from "./wrap";

export interface ImageSize {
  readonly widthPx: number;
  /** The figure's own height, unless `isHeightFixed`. */
  readonly heightPx: number;
  readonly isHeightFixed: boolean;
}

/** An image that is narrower than this is for a paper's column, and gets that column's text size. */
const NARROW_PX = 480;
/** A plot for the screen keeps this share of its height in a column. */
const NARROW_HEIGHT_SHARE = 0.65;
/** A legend's symbol, with the gaps round it. */
const LEGEND_SYMBOL_PX = 50;
const LEAST_PANEL_PX = 150;
/** The room between two panels, for the numbers on the second one's y axis. */
const PANEL_GAP_PX = 52;
const SLIDER_PX = 80;

/** Each stage needs the measures of the figure as the stages before it left it. */
const STAGES: ((draft: Draft, drawn: Drawn) => void)[][] = [
  [fitCells, (draft, drawn) => spaceFormulas(draft, drawn, "y")],
  [fitColumnNames, wrapAnnotations, wrapAxisTitles, (draft, drawn) => spaceFormulas(draft, drawn, "x"), widenLegend],
  [stackRows],
  [fitRowNames, shrinkBarTexts, liftCredit],
  [extendRanges],
  [thinNumbers, placePointLabels],
];

/**
 * Leaves the figure drawn on the surface, and gives its height and the labels that still cannot be read.
 * A figure that is not in Sealane's theme is measured, and not changed.
 */
export async function fitFigure(
  figure: Figure,
  size: ImageSize,
  surface: Surface,
): Promise<{ heightPx: number; faults: LabelFaults }> {
  const draft = draftOf(figure, size, surface);
  const isThemed = figure.layout.meta?.usualHeightPx !== undefined;
  const isNarrow = size.widthPx < NARROW_PX;
  if (!isThemed || !isNarrow) {
    const faults = labelFaults(figure, await surface.draw(draft));
    if (!isThemed || !hasFaults(faults)) return { heightPx: draft.layout.height, faults };
  }
  if (isNarrow && draft.layout.font.size === SCREEN.fontPx) shrinkForColumn(draft);
  for (const step of [reflowPanels, wrapTitles, wrapSankey, claimTicks]) step(draft);
  let drawn = await surface.draw(draft);
  for (const stage of STAGES) {
    const before = JSON.stringify(draft);
    for (const step of stage) step(draft, drawn);
    if (JSON.stringify(draft) !== before) drawn = await surface.draw(draft);
  }
  return { heightPx: draft.layout.height, faults: labelFaults(figure, drawn) };
}

/** A copy at the image's size. A slider is of no use in an image. */
function draftOf(figure: Figure, { widthPx, heightPx, isHeightFixed }: ImageSize, { widthOf }: Surface): Draft {
  const { data, layout } = structuredClone(figure);
  const { sliders, ...still } = layout;
  const isFixed = isHeightFixed || heightPx !== layout.meta?.usualHeightPx;
  const height = sliders && !isFixed ? heightPx - SLIDER_PX : heightPx;
  return {
    data,
    layout: { ...still, width: widthPx, height },
    widthOf,
    fixedHeightPx: isFixed ? height : undefined,
    bodyPx: height - (layout.margin?.t ?? 0) - (layout.margin?.b ?? 0),
  };
}

function shrinkForColumn(draft: Draft): void {
  const shrink = (part: Attributes): void => {
    for (const [key, inner] of Object.entries(part)) {
      if (typeof inner !== "object" || inner === null) continue;
      if (key.endsWith("font") && typeof inner.size === "number")
        inner.size = Math.max(LEAST_FONT_PX, (inner.size * COLUMN.fontPx) / SCREEN.fontPx);
      else shrink(inner);
    }
  };
  shrink(draft);
  const { margin } = draft.layout;
  Object.assign(margin, { l: Math.min(margin.l, 4 * COLUMN.fontPx), r: Math.min(margin.r, COLUMN.fontPx) });
  draft.bodyPx *= NARROW_HEIGHT_SHARE;
}

function reflowPanels(draft: Draft): void {
  const { meta, width } = draft.layout;
  if (!meta.panels) return;
  const { count, columns } = meta.panels;
  const fewer = Math.min(columns, Math.max(1, Math.floor(width / LEAST_PANEL_PX)));
  draft.bodyPx *= Math.ceil(count / fewer) / Math.ceil(count / columns);
  arrangePanels(draft.layout, { ...meta.panels, columns: fewer }, PANEL_GAP_PX / width);
}

/** The figure's title, the legend's entries, and the titles that run up the side. */
function wrapTitles({ data, layout, bodyPx, widthOf }: Draft): void {
  const { width, font, title } = layout;
  if (title?.text) {
    // Bold text is wider.
    const text = rewrapped(
      title.text,
      (width - 2 * GAP_PX) / (title.font?.weight ? 1.08 : 1),
      title.font.size,
      widthOf,
    );
    // Plotly hangs one line of plain text from its top, and all else from its first baseline.
    const hangPx = isMaths(text) || text.includes("<br>") ? 0.8 * title.font.size : 0;
    const pad = { t: 1.5 * GAP_PX + hangPx + overlookedPx(text, title.font.size) / 2 };
    const place = { xref: "container", x: GAP_PX / width, xanchor: "left", yref: "container", y: 1, yanchor: "top" };
    layout.title = { ...title, text, pad, ...place, automargin: false };
  }
  const entryPx = width - layout.margin.r - LEGEND_SYMBOL_PX - 2 * GAP_PX;
  const upright = (part: Attributes | undefined, lengthPx: number): void => {
    if (!part?.text) return;
    // A title may reach a little past its axis, and a short axis is lengthened for it.
    part.text = wrapped(part.text, Math.max(lengthPx, 120), part.font?.size ?? font.size, widthOf);
  };
  for (const trace of data) {
    trace.name &&= wrapped(trace.name, entryPx, layout.legend?.font?.size ?? font.size, widthOf);
    upright((trace.colorbar ?? trace.marker?.colorbar)?.title, bodyPx);
  }
  for (const { title, domain = [0, 1] } of axisKeys(layout, "y").map((key) => layout[key])) {
    upright(title, bodyPx * (domain[1] - domain[0]));
  }
}

function wrapAxisTitles({ layout, widthOf }: Draft, { axes }: Drawn): void {
  for (const key of axisKeys(layout, "x")) {
    const { title } = layout[key];
    if (title?.text && axes[key])
      title.text = wrapped(title.text, axes[key].lengthPx, title.font?.size ?? layout.font.size, widthOf);
  }
}

/** Moves an axis title that is a formula of several lines clear of the ticks. */
function spaceFormulas({ layout }: Draft, { plot }: Drawn, side: "x" | "y"): void {
  for (const key of axisKeys(layout, side)) {
    const { title } = layout[key];
    const extraPx = overlookedPx(title?.text ?? "", title?.font?.size ?? layout.font.size);
    if (extraPx === 0) continue;
    title.standoff = (title.standoff ?? GAP_PX) + extraPx / 2;
    if (side === "y") layout.margin.l = Math.max(layout.margin.l, plot.left + extraPx);
  }
}

/** A legend that starts left of the plot may take the width of the whole image, and is never made to scroll. */
function widenLegend({ layout }: Draft, { plot, legend }: Drawn): void {
  if (!legend || !hasTopLegend(layout)) return;
  const x = (GAP_PX - plot.left) / widthOfBox(plot);
  Object.assign(layout.legend, { x, xanchor: "left", maxheight: 10_000, tracegroupgap: 0 });
}

/** The labels of a Sankey diagram's last two columns share the space between those columns. */
function wrapSankey(draft: Draft): void {
  const { data, layout, widthOf } = draft;
  for (const { node, link, textfont } of data.filter(({ type }) => type === "sankey")) {
    const roomPx = (layout.width - layout.margin.l - layout.margin.r) / 4 - node.thickness - GAP_PX;
    node.label = node.label.map((label: string) => wrapped(label, roomPx, textfont.size, widthOf));
    node.pad = GAP_PX + Math.max(...node.label.map((label: string) => textHeightPx(label, textfont.size)));
    // The label of a thin node reaches past it.
    layout.margin.b = node.pad / 2;
    const [starts, ends] = [new Set(link.source), new Set(link.target)];
    const [first, last] = [node.label.length - ends.size, node.label.length - starts.size];
    const most = Math.max(first, last, node.label.length - first - last);
    // Plotly gives at most two thirds of the height to the gaps.
    draft.bodyPx = Math.max(draft.bodyPx, 1.5 * node.pad * most);
  }
}
