// Makes the labels along the axes fit. Names are wrapped, turned or made smaller, and numbers are thinned.
import type { Attributes } from "../figure";
import { areNear, type Draft, type Drawn, type DrawnLabel, GAP_PX, LEAST_FONT_PX } from "./drawn";
import { linesOf, shortened, textHeightPx, textWidthPx, wrapped, wrappedAtWords } from "./wrap";

/** The share of the image's width that the names of rows may take. */
const ROW_NAMES_SHARE = 0.36;
const MOST_LEVEL_LINES = 4;
/** The lengths to try for names that are turned. */
const TURNED_LENGTHS_PX = [60, 90, 120, 160];

/** The keys of a layout's x or y axes, such as `xaxis` and `xaxis2`. */
export function axisKeys(layout: Attributes, side: "x" | "y"): string[] {
  return Object.keys(layout).filter((key) => new RegExp(`^${side}axis\\d*$`).test(key));
}

/** The layout's key for an axis as a trace or an annotation names it: `y2` is `yaxis2`. */
export function axisKey(reference: string): string {
  return `${reference[0]}axis${reference.slice(1)}`;
}

/** The names along an axis of categories, the first at position 0. Undefined for an axis of numbers. */
export function namesOn(axis: Attributes = {}): string[] | undefined {
  if (axis.visible === false || axis.showticklabels === false) return undefined;
  if (axis.type === "category") return axis.ticktext ?? axis.categoryarray;
  // The plots of a sweep put their categories at 0, 1, 2 and so on.
  return axis.range?.[0] === -0.5 ? axis.ticktext : undefined;
}

/** Gives every name a tick of its own, with the whole name, and keeps Plotly from turning or hiding labels. */
export function claimTicks(draft: Draft): void {
  const { layout, widthOf } = draft;
  for (const key of [...axisKeys(layout, "x"), ...axisKeys(layout, "y")]) {
    const [axis, names] = [layout[key], namesOn(layout[key])];
    axis.tickangle ??= 0;
    if (!names) continue;
    const roomPx = key.startsWith("y") ? ROW_NAMES_SHARE * layout.width : Infinity;
    Object.assign(axis, {
      tickmode: "array",
      tickvals: axis.tickvals ?? axis.categoryarray,
      ticktext: names.map((name) => wrapped(name, roomPx, tickFontPx(axis, draft), widthOf)),
      ticklabeloverflow: "allow",
      labelalias: undefined,
      // Names that are yet to be wrapped must not narrow the plot.
      ...(key.startsWith("x") && { automargin: "height" }),
    });
  }
}

/** The names under each x axis: level if they can be wrapped to their columns, and turned if not. */
export function fitColumnNames(draft: Draft, drawn: Drawn): void {
  const { layout, widthOf } = draft;
  for (const key of axisKeys(layout, "x")) {
    const [axis, names] = [layout[key], namesOn(layout[key])];
    if (!names || !drawn.axes[key] || axis.tickangle !== 0) continue;
    const pitch = pitchPx(drawn, key);
    const ownPx = tickFontPx(axis, draft);
    const levelAt = (fontPx: number): string[] | undefined => {
      const texts = names.map((name) => wrappedAtWords(name, pitch - GAP_PX, fontPx, widthOf));
      const fits = (text: string): boolean =>
        textWidthPx(text, fontPx, widthOf) <= pitch - GAP_PX && linesOf(text).length <= MOST_LEVEL_LINES;
      return texts.every(fits) ? texts : undefined;
    };
    const size = [ownPx, Math.max(LEAST_FONT_PX, ownPx - 1.3)].find(levelAt);
    if (size) {
      Object.assign(axis, { ticktext: levelAt(size), tickfont: { ...axis.tickfont, size } });
    } else {
      axis.tickangle = -90;
      fitAbreast(draft, axis, names, pitch, TURNED_LENGTHS_PX);
    }
  }
}

/** Where the rows could not be given the height that their names need. */
export function fitRowNames(draft: Draft, drawn: Drawn): void {
  const { layout } = draft;
  for (const key of axisKeys(layout, "y")) {
    const [axis, names] = [layout[key], namesOn(layout[key])];
    if (!names || !drawn.axes[key]) continue;
    const pitch = pitchPx(drawn, key);
    if (names.every((name) => textHeightPx(name, tickFontPx(axis, draft)) <= pitch)) continue;
    const whole = names.map((name) => name.replace(/(?<=[-_/])<br>/g, "").replaceAll("<br>", " "));
    fitAbreast(draft, axis, whole, pitch, [1.2 * ROW_NAMES_SHARE * layout.width]);
  }
}

/** Names that lie side by side, `pitch` apart. As a last resort they are cut, and only some are shown. */
function fitAbreast(draft: Draft, axis: Attributes, names: string[], pitch: number, lengthsPx: number[]): void {
  const ownPx = tickFontPx(axis, draft);
  for (const size of [ownPx, Math.max(LEAST_FONT_PX, ownPx - 1.3), LEAST_FONT_PX]) {
    axis.tickfont = { ...axis.tickfont, size };
    for (const lengthPx of lengthsPx) {
      axis.ticktext = names.map((name) => wrapped(name, lengthPx, size, draft.widthOf));
      // Names of several lines need a gap, to be told from their neighbours.
      const needPx = (text: string): number => textHeightPx(text, size) + (linesOf(text).length > 1 ? GAP_PX : 0);
      if (axis.ticktext.every((text: string) => needPx(text) <= pitch)) return;
    }
  }
  const isShown = (_: unknown, k: number): boolean => k % Math.ceil(LEAST_FONT_PX / pitch) === 0;
  axis.tickvals = axis.tickvals.filter(isShown);
  axis.ticktext = names.filter(isShown).map((name) => shortened(name, lengthsPx.at(-1)!, LEAST_FONT_PX, draft.widthOf));
}

/** Keeps every second or third number, and so on, where neighbours touch. */
export function thinNumbers({ layout }: Draft, { labels }: Drawn): void {
  for (const key of [...axisKeys(layout, "x"), ...axisKeys(layout, "y")]) {
    if (namesOn(layout[key])) continue;
    const ticks = labels.filter(({ kind, axis }) => kind === "tick" && axis === key);
    const every = (stride: number): DrawnLabel[] => ticks.filter((_, k) => k % stride === 0);
    const gapPx = key.startsWith("x") ? GAP_PX : 0;
    let stride = 1;
    while (every(stride).some((tick, k, kept) => k > 0 && areNear(tick.levelBox, kept[k - 1].levelBox, gapPx)))
      stride++;
    if (stride === 1) continue;
    const kept = every(stride);
    const [tickvals, ticktext] = [kept.map(({ value }) => value), kept.map(({ text }) => text)];
    Object.assign(layout[key], { tickmode: "array", tickvals, ticktext, ticksuffix: "" });
  }
}

export function tickFontPx(axis: Attributes, { layout }: Draft): number {
  return axis.tickfont?.size ?? layout.font.size;
}

/** The length of one unit of an axis: the width of a column, or the height of a row. */
export function pitchPx({ axes }: Drawn, key: string): number {
  const { lengthPx, range } = axes[key];
  return lengthPx / Math.abs(range[1] - range[0]);
}
