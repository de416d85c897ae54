// Finds the text of a drawn figure that cannot be read.
import { note, type Note } from "../../model/notes";
import type { Figure } from "../figure";
import { plainText } from "../text";
import { areNear, type Drawn, type DrawnLabel, isInside } from "./drawn";
import { namesOn } from "./ticks";

/** Labels as plain text, by what befell them. */
export interface LabelFaults {
  readonly lost: readonly string[];
  readonly cut: readonly string[];
  readonly overlapping: readonly string[];
}

const MOST_NAMED = 3;
/** What `shortText` and `shortened` leave of a name. In "1, …, N" the dots are the author's. */
const SHORTENED = /[^\s,]\s?…\s?[^\s,]/;

/** `figure` is the figure before it was laid out, which has all the names that were meant to be shown. */
export function labelFaults({ layout }: Figure, { labels, axes }: Drawn): LabelFaults {
  const lost = Object.entries(axes).flatMap(([key, { range, categories = [] }]) => {
    const shown = new Set(labels.filter(({ kind, axis }) => kind === "tick" && axis === key).map(({ index }) => index));
    const isInView = (k: number): boolean => k >= Math.min(...range) && k <= Math.max(...range);
    return (namesOn(layout[key]) ?? categories).filter((name, k) => name !== "" && isInView(k) && !shown.has(k));
  });
  const cut = labels.filter(({ box, clip, text }) => !isInside(box, clip) || SHORTENED.test(text));
  const overlapping = labels.filter((one) => labels.some((other) => other !== one && overlap(one, other)));
  const textsOf = (some: readonly DrawnLabel[]): string[] => some.map(({ text }) => plainText(text));
  return { lost: lost.map(plainText), cut: textsOf(cut), overlapping: textsOf(overlapping) };
}

export function hasFaults(faults: LabelFaults): boolean {
  return Object.values(faults).some((texts) => texts.length > 0);
}

/** The warning for an image, if it needs one. `name` is that of its file or its figure. */
export function faultNotes(faults: LabelFaults, name: string): Note[] {
  if (!hasFaults(faults)) return [];
  const parts = Object.entries(faults).flatMap(([fate, texts]: [string, string[]]) => {
    const named = texts.slice(0, MOST_NAMED).map((text) => `"${text}"`);
    const list = [...named, ...(texts.length > MOST_NAMED ? ["…"] : [])].join(", ");
    return texts.length > 0
      ? [`${texts.length} ${texts.length === 1 ? "label is" : "labels are"} ${fate} (${list})`]
      : [];
  });
  const advice = "Save it larger with saveFigure, shorten the labels, or show fewer of them.";
  return [note("unreadable-labels", `In ${name}, ${parts.join(", and ")}. ${advice}`)];
}

function overlap(a: DrawnLabel, b: DrawnLabel): boolean {
  return a.angleDeg === b.angleDeg ? areNear(a.levelBox, b.levelBox, -1) : areNear(a.box, b.box, -1);
}
