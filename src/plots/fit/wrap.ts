// Breaks text in Plotly's markup into lines of a measured width.
import { isMaths } from "../text";
import type { Ruler } from "./drawn";

/** Plotly's distance between lines, in font sizes. */
const LINE_SPACING = 1.3;
/** A tag, an entity or one character: what a line break must not split. */
const ATOM = /<[^>]*>|&#?\w+;|./gsu;

/** After a space, a hyphen or a slash, but not inside a tag, after a ± or between a number and its unit. */
const BREAK = /(?<=[^±] |\p{L}[-_/])(?![^<]*>)(?!(?<=[\d%] )\p{L}{1,4}\b)/u;

export const linesOf = (text: string): string[] => text.split("<br>");

export function textHeightPx(text: string, fontPx: number): number {
  return fontPx * (1 + LINE_SPACING * (linesOf(text).length - 1));
}

export function textWidthPx(text: string, fontPx: number, widthOf: Ruler): number {
  return Math.max(...linesOf(text).map((line) => widthOf(line, fontPx)));
}

/** Breaks after spaces, hyphens and slashes. A longer word sticks out, and so does a formula. */
export function wrappedAtWords(text: string, widthPx: number, fontPx: number, widthOf: Ruler): string {
  if (isMaths(text)) return text;
  return linesOf(text)
    .flatMap((line) => filled(line.split(BREAK), widthPx, fontPx, widthOf))
    .join("<br>");
}

/** Like `wrappedAtWords`, but a word that is too long for a line is broken too. */
export function wrapped(text: string, widthPx: number, fontPx: number, widthOf: Ruler): string {
  if (isMaths(text)) return text;
  return linesOf(wrappedAtWords(text, widthPx, fontPx, widthOf))
    .flatMap((line) => filled(line.match(ATOM) ?? [""], widthPx, fontPx, widthOf))
    .join("<br>");
}

/** For running text, whose breaks were made for a wider figure. */
export function rewrapped(text: string, widthPx: number, fontPx: number, widthOf: Ruler): string {
  if (textWidthPx(text, fontPx, widthOf) <= widthPx) return text;
  return wrapped(linesOf(text).join(" "), widthPx, fontPx, widthOf);
}

/** One line, cut in the middle if need be. */
export function shortened(text: string, widthPx: number, fontPx: number, widthOf: Ruler): string {
  const atoms = text.match(ATOM) ?? [];
  let shown = text;
  for (let kept = atoms.length - 2; kept >= 3 && !isMaths(text) && widthOf(shown, fontPx) > widthPx; kept--) {
    const tail = Math.floor(kept / 3);
    shown = `${atoms.slice(0, kept - tail).join("")}…${atoms.slice(-tail).join("")}`;
  }
  return shown;
}

function filled(pieces: readonly string[], widthPx: number, fontPx: number, widthOf: Ruler): string[] {
  const lines = [pieces[0]];
  for (const piece of pieces.slice(1)) {
    const longer = lines[lines.length - 1] + piece;
    if (widthOf(longer.trimEnd(), fontPx) <= widthPx) lines[lines.length - 1] = longer;
    else lines.push(piece);
  }
  return lines.map((line) => line.trim());
}
