// Shares out the image's height: the title, the legend, and each row of panels with its headings and its x axis.
import type { Attributes } from "../figure";
import { annotationsOf } from "./annotations";
import { type Draft, type Drawn, type DrawnLabel, GAP_PX, heightOfBox, TALLEST_PX, widthOfBox } from "./drawn";
import { axisKey, axisKeys, namesOn } from "./ticks";
import { linesOf } from "./wrap";

/** The panels that lie side by side. */
interface Row {
  readonly axes: readonly string[];
  /** `liftPx` raises the figure's own heading over those of its first panels. */
  readonly headings: readonly { readonly note: Attributes; readonly liftPx: number }[];
  readonly abovePx: number;
  readonly bodyPx: number;
  readonly belowPx: number;
}

const LEAST_BODY_PX = 30;
/** A map is at least this high for its width. Its land is drawn that far. */
const FLATTEST_MAP = 0.5;

/** Whether the legend is the theme's, which lies above the plot. */
export function hasTopLegend({ legend }: Attributes): boolean {
  return legend?.orientation === "h" && legend.y >= 1;
}

/** Sets the height, the margins above and below, and where each row lies. */
export function stackRows(draft: Draft, drawn: Drawn): void {
  const { layout, fixedHeightPx } = draft;
  const rows = rowsOf(draft, drawn);
  const title = drawn.labels.find(({ kind }) => kind === "title");
  const legendPx = drawn.legend && hasTopLegend(layout) ? heightOfBox(drawn.legend) : 0;
  const topPx = (title ? title.box.bottom : 0) + GAP_PX + legendPx + rows[0].abovePx;
  const bottomPx = rows[rows.length - 1].belowPx;
  const gapsPx = rows.map((row, k) => (k === 0 ? 0 : rows[k - 1].belowPx + row.abovePx));
  const [textPx, wantedPx] = [topPx + bottomPx + sum(gapsPx), sum(rows.map(({ bodyPx }) => bodyPx))];
  const height = fixedHeightPx ?? Math.ceil(Math.min(textPx + wantedPx, Math.max(TALLEST_PX, layout.height)));
  const roomPx = Math.max(height - textPx, LEAST_BODY_PX);
  // A map that is stretched would show more than the area whose land is known.
  const sparePx = layout.yaxis?.scaleanchor ? Math.max(0, roomPx - wantedPx) : 0;
  const innerPx = roomPx - sparePx + sum(gapsPx);

  let fromTopPx = 0;
  rows.forEach(({ axes, headings, bodyPx }, k) => {
    const top = 1 - (fromTopPx += gapsPx[k]) / innerPx;
    const bottom = 1 - (fromTopPx += (bodyPx * (roomPx - sparePx)) / wantedPx) / innerPx;
    for (const key of axes) layout[key].domain = [Math.max(0, bottom), top];
    for (const { note, liftPx } of headings) Object.assign(note, { y: top, yshift: liftPx });
  });
  layout.height = height;
  layout.margin = { ...layout.margin, t: Math.ceil(topPx), b: Math.floor(bottomPx + sparePx) };
  if (legendPx > 0) layout.legend.y = 1 + (rows[0].abovePx - GAP_PX / 2) / innerPx;
}

/** From the top down. */
function rowsOf(draft: Draft, drawn: Drawn): Row[] {
  const { layout } = draft;
  const keys = axisKeys(layout, "y").filter((key) => !layout[key].overlaying);
  const domainOf = (key: string): number[] => layout[key]?.domain ?? [0, 1];
  const tops = [...new Set(keys.length > 0 ? keys.map((key) => domainOf(key)[1]) : [1])].sort((a, b) => b - a);
  const notes = drawn.labels.flatMap(({ kind, index, box }) =>
    kind === "annotation" ? [{ note: annotationsOf(draft)[index!], heightPx: heightOfBox(box) + GAP_PX }] : [],
  );
  const isHeading = ({ note }: (typeof notes)[number]): boolean => note.yref === "paper" && note.yanchor === "bottom";
  // One title that stands for several rows may reach past its own.
  const isTitleShared = tops.length > 1 && keys.filter((key) => layout[key].title?.text).length === 1;
  return tops.map((top) => {
    const axes = keys.filter((key) => domainOf(key)[1] === top);
    const above = notes.filter((one) => isHeading(one) && tops.find((other) => other <= one.note.y + 1e-3) === top);
    const headings = above.map((one) => {
      const lower = above.filter(({ note }) => note.y < one.note.y);
      return { ...one, liftPx: Math.max(0, ...lower.map(({ heightPx }) => heightPx)) };
    });
    const inside = notes.filter((one) => !isHeading(one));
    const needsPx = axes.flatMap((key) => [
      namedRowsPx(layout[key], key, drawn, inside),
      ...(isTitleShared ? [] : labelsOf(drawn, key, "axis-title")).map(({ box }) => heightOfBox(box)),
    ]);
    const usualPx = mapHeightPx(draft, drawn) ?? draft.bodyPx * (top - domainOf(axes[0])[0]);
    const below = axisKeys(layout, "x").filter((key) => axes.includes(axisKey(layout[key].anchor ?? "y")));
    // The label of a tick at a panel's end stands half outside it. A diagram without axes states its own margin.
    const edgePx = axes.length > 0 ? 1.5 * GAP_PX : layout.margin.b;
    return {
      axes,
      headings,
      abovePx: Math.max(edgePx, ...headings.map(({ heightPx, liftPx }) => heightPx + liftPx + GAP_PX / 2)),
      bodyPx: Math.max(LEAST_BODY_PX, usualPx, ...needsPx, ...inside.map(({ heightPx }) => heightPx)),
      belowPx: Math.max(edgePx + GAP_PX / 2, ...below.map((key) => axisDepthPx(layout[key], key, drawn))),
    };
  });
}

/** The height at which each row of an axis of names holds its name and its annotations. */
function namedRowsPx(
  axis: Attributes,
  key: string,
  drawn: Drawn,
  notes: readonly { note: Attributes; heightPx: number }[],
): number {
  const names = labelsOf(drawn, key, "tick").map(
    ({ box, text }) => heightOfBox(box) + (linesOf(text).length > 1 ? 1.5 * GAP_PX : GAP_PX / 2),
  );
  const beside = notes.filter(({ note }) => axisKey(note.yref ?? "y") === key).map(({ heightPx }) => heightPx + 2);
  return (namesOn(axis)?.length ?? 0) * Math.max(0, ...names, ...beside);
}

/** The room under a panel for the ticks, labels and title of its x axis. */
function axisDepthPx(axis: Attributes, key: string, drawn: Drawn): number {
  const tallestPx = (kind: DrawnLabel["kind"]): number =>
    Math.max(0, ...labelsOf(drawn, key, kind).map(({ box }) => heightOfBox(box)));
  const titlePx = tallestPx("axis-title");
  return 3 * GAP_PX + tallestPx("tick") + (titlePx > 0 ? titlePx + (axis.title.standoff ?? 0) + GAP_PX : 0);
}

/** The height at which a chart that is true to scale shows its area and little else. */
function mapHeightPx({ layout: { xaxis, yaxis }, bodyPx }: Draft, { plot }: Drawn): number | undefined {
  if (!yaxis?.scaleanchor || !yaxis.range || !xaxis?.range) return undefined;
  const aspect = ((yaxis.range[1] - yaxis.range[0]) * (yaxis.scaleratio ?? 1)) / (xaxis.range[1] - xaxis.range[0]);
  return Math.min(Math.max(aspect, yaxis.constrain ? 0 : FLATTEST_MAP) * widthOfBox(plot), bodyPx);
}

function labelsOf({ labels }: Drawn, key: string, kind: DrawnLabel["kind"]): DrawnLabel[] {
  return labels.filter((label) => label.axis === key && label.kind === kind);
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
