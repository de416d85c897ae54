import type { Problem } from "../model/problem";
import type { Attributes } from "./figure";
import { plotText, shortText } from "./text";
import { axis } from "./theme";

/** Past this many names on an axis, Plotly labels only some. */
const MOST_LABELS = 72;

/** Slot t spans t ± ½, in every plot. */
export function slotAxis({ slots, slotSeconds }: Problem, extra: Attributes = {}): Attributes {
  const length = slotSeconds % 60 === 0 ? `${slotSeconds / 60} min` : `${Number(slotSeconds.toPrecision(4))} s`;
  const ticks = slots <= 24 && { tick0: 0, dtick: slots <= 12 ? 1 : 2 };
  return axis(`Slot (${length} each)`, { range: [-0.5, slots - 0.5], showgrid: false, ...ticks, ...extra });
}

/** A name as a value on a `nameAxis`. */
export function category(name: string): string {
  // Plotly keeps categories in a plain object, where a name such as "constructor" is taken already.
  return name in Object.prototype ? `&#${name.charCodeAt(0)};${name.slice(1)}` : plotText(name);
}

/** Left to guess, Plotly takes names such as 007 for numbers. */
export function nameAxis(title: string, names: readonly string[], extra: Attributes = {}): Attributes {
  const long = names.filter((name) => shortText(name) !== plotText(name));
  return axis(title, {
    type: "category",
    autotickangles: [0, 90],
    categoryorder: "array",
    categoryarray: names.map(category),
    range: [-0.5, names.length - 0.5],
    showgrid: false,
    ...(names.length > 16 && { tickfont: { size: names.length > 40 ? 9 : 11 } }),
    ...(names.length <= MOST_LABELS && { dtick: 1 }),
    ...(long.length > 0 && { labelalias: Object.fromEntries(long.map((name) => [category(name), shortText(name)])) }),
    ...extra,
  });
}

/** A row for each name, the first at the top. */
export function rowAxis(title: string, names: readonly string[], extra: Attributes = {}): Attributes {
  return nameAxis(title, names, { range: [names.length - 0.5, -0.5], ...extra });
}

/** The height of a figure with that many rows.  */
export function rowsHeightPx(rows: number): number {
  return 130 + Math.min(Math.max(26 * Math.min(rows, 12), 13 * rows, 90), 650);
}

/** Plain numbers at 1, 2 and 5 over a few decades, and powers of ten over more. */
export function logTicks(values: readonly (number | null)[]): Attributes {
  const powers = values.flatMap((value) => (value !== null && value > 0 ? [Math.log10(value)] : []));
  const [low, high] = [
    powers.reduce((a, b) => Math.min(a, b), Infinity),
    powers.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  const style = low >= -4 && high <= 5.5 ? { tickformat: ",~r" } : { tickformat: ".3~e" };
  if (high - low <= 2.2)
    return { type: "log", ...style, ...(high - low > 0.8 && { dtick: "D2" }), minorloglabels: "complete" };
  return { type: "log", ...(low >= -4 && high <= 5.5 && style), dtick: Math.ceil((high - low) / 8) };
}

/** Whole numbers only, for counts. */
export function countAxis(title: string, top: number, extra: Attributes = {}): Attributes {
  return axis(title, { range: [0, top], ...(top < 8 && { dtick: 1 }), ...extra });
}
