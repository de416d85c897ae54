// Breaks text in Plotly's markup into lines of a measured width.
import { isMaths } from "../text";
import type { Ruler } from "./drawn";

/** Plotly's distance between lines, in font sizes. */
const LINE_SPACING = 1.3;
const MATHS_LINE_SPACING = 1.5;
/** A tag, an entity or one character: what a line break must not split. */
const ATOM = /<[^>]*>|&#?\w+;|./gsu;

/** After a space, a hyphen or a slash, but not inside a tag, after a ± or between a number and its unit. */
const BREAK = /(?<=[^±] |\p{L}[-_/])(?![^<]*>)(?!(?<=[\d%] )\p{L}{1,4}\b)/u;

/** Plotly ignores a line break in a label with maths, so its lines become the rows of an array. */
const [STACK_START, STACK_BREAK, STACK_END] = ["$\\begin{array}{l}", "\\\\[-0.1em]", "\\end{array}$"];

export function linesOf(text: string): string[] {
  if (!text.startsWith(STACK_START)) return text.split("<br>");
  const rows = text.slice(STACK_START.length, -STACK_END.length).split(STACK_BREAK);
  return rows.map((row) => `$${row}$`);
}

export function textHeightPx(text: string, fontPx: number): number {
  return fontPx * (1 + LINE_SPACING * (linesOf(text).length - 1));
}

/** Plotly makes room for one line of a formula, and centres all its lines there. This is the height that it overlooks. */
export function overlookedPx(text: string, fontPx: number): number {
  return isMaths(text) ? MATHS_LINE_SPACING * fontPx * (linesOf(text).length - 1) : 0;
}

export function textWidthPx(text: string, fontPx: number, widthOf: Ruler): number {
  return Math.max(...linesOf(text).map((line) => widthOf(line, fontPx)));
}

/** Breaks after spaces, hyphens and slashes. A longer word sticks out, and so does a formula. */
export function wrappedAtWords(text: string, widthPx: number, fontPx: number, widthOf: Ruler): string {
  if (isMaths(text)) return wrappedMaths(text, widthPx, fontPx, widthOf);
  return linesOf(text)
    .flatMap((line) => filled(line.split(BREAK), widthPx, fontPx, widthOf))
    .join("<br>");
}

/** Like `wrappedAtWords`, but a word that is too long for a line is broken too. */
export function wrapped(text: string, widthPx: number, fontPx: number, widthOf: Ruler): string {
  if (isMaths(text)) return wrappedMaths(text, widthPx, fontPx, widthOf);
  return linesOf(wrappedAtWords(text, widthPx, fontPx, widthOf))
    .flatMap((line) => filled(line.match(ATOM) ?? [""], widthPx, fontPx, widthOf))
    .join("<br>");
}

/** For running text, whose breaks were made for a wider figure. */
export function rewrapped(text: string, widthPx: number, fontPx: number, widthOf: Ruler): string {
  if (textWidthPx(text, fontPx, widthOf) <= widthPx) return text;
  return wrapped(text.replaceAll("<br>", " "), widthPx, fontPx, widthOf);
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

/** Breaks the words that `labelText` put round an author's formulas, and never a formula. */
function wrappedMaths(text: string, widthPx: number, fontPx: number, widthOf: Ruler): string {
  const widthOfTex: Ruler = (tex, size) => widthOf(`$${tex}$`, size);
  const rows = linesOf(text).flatMap((line) => filled(texWords(line.slice(1, -1)), widthPx, fontPx, widthOfTex));
  return rows.length > 1 ? STACK_START + rows.join(STACK_BREAK) + STACK_END : text;
}

/** Splits TeX after each space in a `\text` that lies in no group. */
function texWords(tex: string): string[] {
  const words = [""];
  let depth = 0;
  for (const [token, plain] of tex.matchAll(/\\text\{([^{}]*)\}|\\.|./gsu)) {
    depth += Number(token === "{") - Number(token === "}");
    const pieces = plain !== undefined && depth === 0 ? plain.split(BREAK).map((word) => `\\text{${word}}`) : [token];
    words[words.length - 1] += pieces[0];
    words.push(...pieces.slice(1), ...(depth === 0 && plain?.endsWith(" ") ? [""] : []));
  }
  return words.filter(Boolean);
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
