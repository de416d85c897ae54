/// <reference lib="dom" />
// Runs in a browser: draws a figure with Plotly, and measures the text on it.
import type { Attributes } from "../../plots/figure";
import { type Box, type Drawn, type DrawnAxis, type DrawnLabel, isInside, type Surface } from "../../plots/fit/drawn";
import { axisKey } from "../../plots/fit/ticks";
import { isMaths, plainText } from "../../plots/text";
import { FONT_FAMILY } from "../../plots/theme";

/** The share of a font's size that is empty above and below the glyphs of a line. */
const LEADING = 0.1;

/** `element` must lie at the page's top left corner. */
export function surfaceOf(plotly: Attributes, element: HTMLElement): Surface {
  const pen = document.createElement("canvas").getContext("2d")!;
  return {
    widthOf(line, fontPx) {
      pen.font = `${line.includes("<b>") ? "bold " : ""}${fontPx}px ${FONT_FAMILY}`;
      // A formula is taken to be as wide as its words, with a letter for each command.
      const words = isMaths(line) ? line.replace(/\\text|[${}_^]/g, "").replace(/\\[a-z]+/gi, "x") : line;
      return pen.measureText(plainText(words)).width;
    },
    async draw({ data, layout }) {
      // Plotly writes into what it is given.
      await plotly.newPlot(element, { ...structuredClone({ data, layout }), config: { staticPlot: true } });
      return measured(element);
    },
  };
}

/** Plotly has no public way to ask where it put things, so this reads its computed layout and its SVG. */
function measured(element: HTMLElement): Drawn {
  const full = (element as Attributes)._fullLayout;
  const { l, t, w, h } = full._size;
  const axes = Object.keys(full)
    .filter((key) => /^[xy]axis\d*$/.test(key) && full[key]._length)
    .map((key): [string, DrawnAxis] => {
      const { _offset: startPx, _length: lengthPx, range, type, _categories, showticklabels } = full[key];
      return [key, { startPx, lengthPx, range, categories: type === "category" && showticklabels ? _categories : [] }];
    });
  const legend = element.querySelector(".legend .bg");
  const image = { left: 0, top: 0, right: full.width, bottom: full.height };
  const texts = Array.from(
    element.querySelectorAll<SVGGraphicsElement>("text:not([data-mml-node] *), g[class*='math-group']"),
  );
  return {
    plot: { left: l, top: t, right: l + w, bottom: t + h },
    legend: legend ? boxOf(legend) : undefined,
    axes: Object.fromEntries(axes),
    labels: texts.flatMap((text) => labelOf(text, element, image) ?? []),
  };
}

function labelOf(node: SVGGraphicsElement, graph: Attributes, image: Box): DrawnLabel | undefined {
  const text = node.getAttribute("data-unformatted") ?? node.textContent ?? "";
  const style = getComputedStyle(node);
  if (text.trim() === "" || style.display === "none" || style.opacity === "0") return undefined;
  const role = roleOf(node, graph);
  const { x, y, width, height } = node.getBBox();
  if (!role || width === 0) return undefined;
  const blankPx = node.tagName === "text" ? LEADING * parseFloat(style.fontSize) : 0;
  const toPage = node.getScreenCTM()!;
  const corners = [x, x + width].flatMap((across) =>
    [y + blankPx, y + height - blankPx].map((down) => new DOMPoint(across, down).matrixTransform(toPage)),
  );
  const angleDeg = Math.round((Math.atan2(toPage.b, toPage.a) * 180) / Math.PI);
  const levelBox = boxAround(corners.map((corner) => corner.matrixTransform(new DOMMatrix().rotate(-angleDeg))));
  return { text, box: boxAround(corners), angleDeg, levelBox, clip: image, ...role };
}

/** Undefined for the text of a point that lies outside the view. */
function roleOf(node: Element, graph: Attributes): (Pick<DrawnLabel, "kind"> & Partial<DrawnLabel>) | undefined {
  const datumOf = (selector: string): Attributes | undefined => (node.closest(selector) as Attributes)?.__data__;
  const group = node.parentElement!.getAttribute("class") ?? "";
  const [, tickAxis] = /^([xy]\d*)tick$/.exec(group) ?? [];
  const [, titleAxis] = /^g-([xy]\d*)title$/.exec(group) ?? [];
  if (tickAxis) {
    const [axis, at] = [axisKey(tickAxis), datumOf(`.${group}`)!.x];
    return { kind: "tick", axis, index: at, value: graph._fullLayout[axis].l2d(at) };
  }
  if (titleAxis) return { kind: "axis-title", axis: axisKey(titleAxis) };
  if (group === "g-gtitle") return { kind: "title" };
  const [legend, annotation] = [node.closest(".legend"), node.closest(".annotation")];
  if (legend) return { kind: "legend", clip: boxOf(legend.querySelector(".bg")!) };
  if (annotation) return { kind: "annotation", index: Number(annotation.getAttribute("data-index")) };
  const [datum, trace] = [datumOf(".textpoint"), datumOf(".scatterlayer .trace")?.[0].trace];
  if (!datum || !trace) return { kind: "other" };
  const [across, up] = [trace.xaxis, trace.yaxis].map((name) => graph._fullLayout[axisKey(name)]);
  const [x, y] = [across._offset + across.c2p(datum.x), up._offset + up.c2p(datum.y)];
  const [left, top] = [across._offset, up._offset];
  const panel = { left, top, right: left + across._length, bottom: top + up._length };
  if (!isInside({ left: x, right: x, top: y, bottom: y }, panel)) return undefined;
  return {
    kind: "point",
    index: datum.i,
    point: { trace: trace.index, x, y },
    ...(trace.cliponaxis && { clip: panel }),
  };
}

function boxOf(node: Element): Box {
  const { left, right, top, bottom } = node.getBoundingClientRect();
  return { left, right, top, bottom };
}

function boxAround(points: readonly DOMPoint[]): Box {
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  return { left: Math.min(...xs), right: Math.max(...xs), top: Math.min(...ys), bottom: Math.max(...ys) };
}
