import type { Attributes, Figure } from "../figure";
import { isMaths, wrappedText } from "../text";
import { COLORS, FONT_FAMILY } from "../theme";

/** The sizes, in CSS pixels, that differ between a page and a screen. */
export interface Medium {
  /** On a screen the figure fills its container, and this only estimates it. */
  readonly widthPx: number;
  readonly isPrint: boolean;
  readonly plotHeightPx: number;
  readonly fontPx: number;
  readonly smallFontPx: number;
  readonly linePx: number;
  readonly markerPx: number;
}

export const PX_PER_INCH = 96;
const PX_PER_POINT = PX_PER_INCH / 72;

/** One column of an IEEE paper: 3.5 in wide, with 8 pt text. */
export const COLUMN: Medium = {
  widthPx: 3.5 * PX_PER_INCH,
  isPrint: true,
  plotHeightPx: 176,
  fontPx: 8 * PX_PER_POINT,
  smallFontPx: 7 * PX_PER_POINT,
  linePx: 1.2,
  markerPx: 5.5,
};

export const SCREEN: Medium = {
  widthPx: 760,
  isPrint: false,
  plotHeightPx: 320,
  fontPx: 13,
  smallFontPx: 12,
  linePx: 2,
  markerPx: 8,
};

/** What curves and maps share: `bodyPx` of drawing, under `topPx` for the legend or titles. */
export function frame(medium: Medium, topPx: number, bodyPx: number): Attributes {
  const { fontPx } = medium;
  const margin = {
    l: Math.round(4 * fontPx),
    r: Math.round(1.2 * fontPx),
    t: Math.round(topPx),
    b: Math.round(3.4 * fontPx),
  };
  const height = margin.t + Math.round(bodyPx) + margin.b;
  return {
    ...(medium.isPrint && { width: medium.widthPx }),
    height,
    meta: { usualHeightPx: height },
    margin,
    font: { family: FONT_FAMILY, size: fontPx, color: COLORS.ink },
    paper_bgcolor: "#FFFFFF",
    plot_bgcolor: "#FFFFFF",
    hovermode: "closest",
  };
}

/** Writes a caution above all else, so that it goes wherever the image goes. */
export function withCaution({ data, layout }: Figure, caution: string, medium: Medium): Figure {
  const size = medium.smallFontPx;
  // A page can be narrower than the screen's estimate.
  const text = wrappedText(caution, Math.floor(Math.min(medium.widthPx, 600) / (0.52 * size)));
  const roomPx = Math.ceil(1.3 * size * text.split("<br>").length + 0.5 * size);
  const { height, margin } = layout as { height: number; margin: { t: number } };
  const place = { xref: "container", x: 0.01, xanchor: "left", yref: "container" };
  const title = { text, font: { size }, ...place, yanchor: "bottom", y: 1 - (1.3 * size) / (height + roomPx) };
  const taller = { height: height + roomPx, meta: { usualHeightPx: height + roomPx } };
  return { data, layout: { ...layout, title, ...taller, margin: { ...margin, t: margin.t + roomPx } } };
}

/** In an image, a label with maths comes out at this share of its font size, which Plotly also cuts to whole pixels. */
const PRINTED_MATHS_SCALE = 0.92;

/** Plotly would make a title larger than its ticks. */
export function axisTitle(text: string, { fontPx, isPrint }: Medium): Attributes {
  const size = isPrint && isMaths(text) ? Math.round(fontPx / PRINTED_MATHS_SCALE) : fontPx;
  return { title: { text, standoff: 5, font: { size } } };
}
