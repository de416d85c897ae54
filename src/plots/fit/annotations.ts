// Makes headings, the numbers beside bars, and the text in a heat map's cells fit.
import type { Attributes } from "../figure";
import { CELL } from "../parts";
import { areNear, type Draft, type Drawn, GAP_PX, LEAST_FONT_PX, TALLEST_PX } from "./drawn";
import { axisKey, axisKeys, namesOn, pitchPx } from "./ticks";
import { rewrapped, textHeightPx, textWidthPx, wrapped, wrappedAtWords } from "./wrap";

/** The share of the plot's width that the text at the end of a bar may take. */
const BAR_TEXT_SHARE = 0.45;

export const annotationsOf = ({ layout }: Draft): Attributes[] => layout.annotations ?? [];
const isCell = ({ name }: Attributes): boolean => String(name).startsWith(CELL);
const fontOf = ({ font }: Attributes, { layout }: Draft): number => font?.size ?? layout.font.size;

/** Wraps and shrinks the numbers in a heat map's cells. Where they still do not fit, a colour bar takes their place. */
export function fitCells(draft: Draft, drawn: Drawn): void {
  const { data, layout, widthOf } = draft;
  const maps = data.filter(({ type }) => type === "heatmap");
  const cells = annotationsOf(draft).filter(isCell);
  const texts: string[] = [...cells.map(({ text }) => text), ...maps.flatMap(({ text = [] }) => text.flat())];
  if (texts.length === 0 || !drawn.axes.xaxis) return;
  const roomPx = pitchPx(drawn, "xaxis") - GAP_PX;
  const rows = maps.reduce((sum, { z }) => sum + z.length, 0);
  const tallestPx = (0.75 * (draft.fixedHeightPx ?? TALLEST_PX)) / rows;
  const size = [fontOf(cells[0] ?? {}, draft), LEAST_FONT_PX].find((fontPx) =>
    texts.every((text) => {
      const shown = wrappedAtWords(text, roomPx, fontPx, widthOf);
      return textWidthPx(shown, fontPx, widthOf) <= roomPx && textHeightPx(shown, fontPx) <= tallestPx;
    }),
  );
  for (const cell of cells) {
    cell.font = { ...cell.font, size: size ?? LEAST_FONT_PX };
    cell.text = wrappedAtWords(size ? cell.text : cell.name.slice(CELL.length), roomPx, cell.font.size, widthOf);
  }
  for (const map of maps) Object.assign(map, size ? { textfont: { size } } : { texttemplate: undefined });
  if (size) return;
  maps[0].showscale = true;
  layout.annotations = annotationsOf(draft).filter((note) => !isCell(note) || note.text !== "");
}

/** Wraps every other annotation to the room that it has. */
export function wrapAnnotations(draft: Draft, drawn: Drawn): void {
  const { layout, widthOf } = draft;
  const plotPx = drawn.plot.right - drawn.plot.left;
  for (const note of annotationsOf(draft).filter((one) => !isCell(one))) {
    const { xref = "x", yref = "y", text = "" } = note;
    const fontPx = fontOf(note, draft);
    if (xref === "paper" || xref.endsWith("domain")) {
      const roomPx = note.xanchor === "right" ? plotPx : headingRoomPx(note, draft, drawn);
      note.text = rewrapped(text, roomPx - GAP_PX, fontPx, widthOf);
    } else if (namesOn(layout[axisKey(xref)])) {
      note.text = wrappedAtWords(text, pitchPx(drawn, axisKey(xref)) - GAP_PX, fontPx, widthOf);
    } else if (namesOn(layout[axisKey(yref)])) {
      note.text = wrapped(text, BAR_TEXT_SHARE * plotPx, fontPx, widthOf);
    }
    if (note.xanchor === "left") note.align ??= "left";
  }
}

/** A heading that starts at a panel's left edge reaches to the next panel, or else to the edge of the image. */
function headingRoomPx({ x, xanchor }: Attributes, { layout }: Draft, { plot, axes }: Drawn): number {
  const atPx = plot.left + x * (plot.right - plot.left);
  if (xanchor !== "left") return 2 * Math.min(atPx, layout.width - atPx);
  const starts = axisKeys(layout, "x").flatMap((key) => (layout[key].visible !== false && axes[key]?.startPx) || []);
  return Math.min(layout.width, ...starts.filter((startPx) => startPx > atPx + 1)) - atPx;
}

/** Where the rows could not be given the height that the text beside their bars needs. */
export function shrinkBarTexts(draft: Draft, drawn: Drawn): void {
  for (const note of annotationsOf(draft)) {
    const key = axisKey(note.yref ?? "y");
    if (!namesOn(draft.layout[key]) || !drawn.axes[key]) continue;
    if (textHeightPx(note.text ?? "", fontOf(note, draft)) > pitchPx(drawn, key))
      note.font = { ...note.font, size: LEAST_FONT_PX };
  }
}

/** On a narrow map, the credit in the bottom corner would cover the scale bar. It goes to the top corner then. */
export function liftCredit(draft: Draft, { labels }: Drawn): void {
  const notes = labels.filter(({ kind }) => kind === "annotation");
  for (const { index, box } of notes) {
    const note = annotationsOf(draft)[index!];
    if (note.yref !== "y domain" || note.y !== 0) continue;
    if (notes.some((other) => other.index !== index && areNear(box, other.box, GAP_PX)))
      Object.assign(note, { y: 1, yanchor: "top" });
  }
}

/** Lengthens an axis until the text at the end of each bar lies inside the plot. */
export function extendRanges(draft: Draft, drawn: Drawn): void {
  const { layout } = draft;
  for (const { kind, index, box } of drawn.labels) {
    const note = kind === "annotation" ? annotationsOf(draft)[index!] : {};
    const side = note.xanchor === "left" ? "x" : note.yanchor === "bottom" ? "y" : undefined;
    const key = side && axisKey(note[`${side}ref`] ?? side);
    if (!key || !layout[key]?.range || !drawn.axes[key] || layout.yaxis?.scaleanchor) continue;
    const { startPx, lengthPx, range } = drawn.axes[key];
    const reachPx = GAP_PX + (side === "x" ? box.right - startPx : startPx + lengthPx - box.top);
    const barPx = (note[side] - range[0]) * pitchPx(drawn, key);
    const leftPx = lengthPx - (reachPx - barPx);
    if (reachPx <= lengthPx || leftPx <= 0) continue;
    layout[key].range[1] = Math.max(layout[key].range[1], range[0] + ((note[side] - range[0]) * lengthPx) / leftPx);
  }
}
