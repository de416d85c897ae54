import { isTypedArray } from "node:util/types";
import { isWarning, noteLine, type Note } from "../model/notes";
import { PLOTLY_CONFIG } from "../pages/browser/settings";
import { escapeHtml, NO_MATHS } from "../pages/html/escape";
import { formatValue, type Rows, tableHtml, tableText } from "../pages/html/table";
import type { Figure } from "../plots/figure";
import { plainText } from "../plots/text";
import { findBrowser } from "../pages/images/find-browser";
import { renderFigure } from "../pages/images/render";
import type { MimeBundle } from "./cell";
import { PLOTLY_MIME } from "./renderer/names";
import type { Facts } from "../pages/summaries";

export { PLOTLY_MIME };

let hasWarnedOfBrowser = false;

/** The picture is for viewers that cannot run Plotly, such as GitHub's. Without a browser it is left out. */
export function figureBundle(figure: Partial<Figure>, withPng: boolean, text?: string): Promise<MimeBundle> {
  // Typed arrays, which a user's own figure may hold, would plot as nothing.
  const json = JSON.stringify({ ...figure, layout: figure.layout ?? {} }, (_, value) =>
    isTypedArray(value) ? [...value] : value,
  );
  return plainFigureBundle(JSON.parse(json), withPng, text);
}

async function plainFigureBundle(plain: Figure, withPng: boolean, text?: string): Promise<MimeBundle> {
  const title = plainText(plain.layout.title?.text ?? "");
  const bundle: MimeBundle = {
    [PLOTLY_MIME]: { config: PLOTLY_CONFIG, ...plain },
    "text/plain": text ?? (title ? `Figure: ${title}` : "Figure"),
  };
  try {
    if (withPng && findBrowser()) bundle["image/png"] = (await renderFigure(plain)).toString("base64");
  } catch (error) {
    if (!hasWarnedOfBrowser) console.warn(`The figure is shown without a stored picture: ${(error as Error).message}`);
    hasWarnedOfBrowser = true;
  }
  return bundle;
}

export function tableBundle(rows: Rows, maxRows: number): MimeBundle {
  return { "text/html": tableHtml(rows, maxRows), "text/plain": tableText(rows, maxRows) };
}

export function textBundle(text: string): MimeBundle {
  return { "text/html": `<p class="${NO_MATHS}">${escapeHtml(text)}</p>`, "text/plain": text };
}

export function markdownBundle(markdown: string): MimeBundle {
  return { "text/markdown": markdown, "text/plain": markdown };
}

/** A label and its value on each line, then the notes. */
export function factsBundle(facts: Facts | object, notes: readonly Note[] = []): MimeBundle {
  const entries = Object.entries(facts)
    .filter(([, value]) => value !== undefined)
    .map(([label, value]) => [label, formatValue(value)]);
  const left = 'style="text-align:left"';
  const rows = entries.map(
    ([label, text]) => `<tr><th ${left}>${escapeHtml(label)}</th><td ${left}>${escapeHtml(text)}</td></tr>`,
  );
  const table = rows.length > 0 ? `<table><tbody>${rows.join("\n")}</tbody></table>` : "";
  const items = notes.map(
    (note) => `<li>${isWarning(note) ? "<strong>Warning:</strong> " : ""}${escapeHtml(note.text)}</li>`,
  );
  const list = items.length > 0 ? `<ul>${items.join("\n")}</ul>` : "";
  const width = Math.max(0, ...entries.map(([label]) => label.length));
  return {
    "text/html": `<div class="${NO_MATHS}">${table}${list}</div>`,
    "text/plain": [
      ...entries.map(([label, text]) => `${label.padEnd(width)}  ${text}`),
      ...notes.map((note) => `- ${noteLine(note)}`),
    ].join("\n"),
  };
}
