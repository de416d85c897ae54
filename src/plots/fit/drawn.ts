// What a browser found when it drew a figure. Sizes are in CSS pixels, from the image's top left corner.
import type { Figure } from "../figure";

export interface Box {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

/** One piece of text on the image. */
export interface DrawnLabel {
  readonly kind: "title" | "axis-title" | "tick" | "legend" | "annotation" | "point" | "other";
  /** In Plotly's markup. */
  readonly text: string;
  readonly box: Box;
  readonly angleDeg: number;
  /** Its box on a page that is turned until the text is level. */
  readonly levelBox: Box;
  /** What lies outside this box is cut off. */
  readonly clip: Box;
  /** For a tick or an axis title, the layout's key for its axis, such as `yaxis2`. */
  readonly axis?: string;
  /** The number of an annotation, of a point in its trace, or of a tick's category. */
  readonly index?: number;
  /** A tick's value. */
  readonly value?: number | string;
  /** For the text of a point, its trace and where the point lies. */
  readonly point?: { readonly trace: number; readonly x: number; readonly y: number };
}

export interface DrawnAxis {
  /** Its left or top end. */
  readonly startPx: number;
  readonly lengthPx: number;
  readonly range: readonly number[];
  readonly categories?: readonly string[];
}

export interface Drawn {
  /** The area inside the margins. */
  readonly plot: Box;
  readonly legend?: Box;
  /** By the layout's key. */
  readonly axes: Readonly<Record<string, DrawnAxis>>;
  readonly labels: readonly DrawnLabel[];
}

/** The width of one line in Plotly's markup. */
export type Ruler = (line: string, fontPx: number) => number;

/** Where figures are drawn and measured. */
export interface Surface {
  readonly widthOf: Ruler;
  /** Draws at the size in the figure's layout, in place of what was drawn before. */
  draw(figure: Figure): Promise<Drawn>;
}

/** A figure that is being laid out. Each step changes it in place. */
export interface Draft extends Figure {
  readonly widthOf: Ruler;
  /** The height that the user asked for. Without one, the figure takes the room that its text needs. */
  readonly fixedHeightPx?: number;
  /** The height inside the margins that suits the data. */
  bodyPx: number;
}

/** The clear space at the image's edge, and between two labels. */
export const GAP_PX = 4;
/** 6 pt, the smallest text that journals accept. */
export const LEAST_FONT_PX = 8;
/** The text block of a page, 9.5 in. */
export const TALLEST_PX = 912;

export const widthOfBox = ({ left, right }: Box): number => right - left;
export const heightOfBox = ({ top, bottom }: Box): number => bottom - top;

/** Whether two boxes come nearer than `gapPx`. A negative gap allows that much overlap. */
export function areNear(a: Box, b: Box, gapPx: number): boolean {
  return a.left < b.right + gapPx && b.left < a.right + gapPx && a.top < b.bottom + gapPx && b.top < a.bottom + gapPx;
}

/** Glyphs do not fill their boxes, so a pixel may stick out. */
export function isInside(box: Box, outer: Box): boolean {
  return (
    box.left >= outer.left - 1 &&
    box.right <= outer.right + 1 &&
    box.top >= outer.top - 1 &&
    box.bottom <= outer.bottom + 1
  );
}
