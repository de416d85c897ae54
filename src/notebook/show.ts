import { inspect } from "node:util";
import { InputError } from "../model/errors";
import { isMathjsValue } from "../pages/html/table";
import { factsBundle, markdownBundle, tableBundle } from "./bundles";
import { currentCell } from "./cell";
import { type Drawing, drawingOf, isPlainObject } from "./drawings";

/** How `show` draws tables and figures. */
export interface ShowOptions {
  /** The most rows of a table to draw. Default 30. */
  readonly maxRows?: number;
  /** Whether to store a picture with a figure, for viewers that cannot run Plotly. Default true. */
  readonly png?: boolean;
}

const DEFAULTS = { maxRows: 30, png: true };

/**
 * Draws a value below a notebook's cell. Outside a notebook it prints plain text.
 *
 * @param value - A figure, a problem, any result, an array of results to compare, an array of rows, a DataFrame, a
 *   plain object, or a string of Markdown.
 * @param options - By default a table shows at most 30 rows, and a picture is stored with each figure.
 * @returns A promise that resolves once the value is drawn. Values appear in order, whether or not you await it.
 * @example
 * ```ts
 * const result = await solve(await loadProblem("data/datasets/rates"));
 * await show(result);
 * await show(usedLinks(result), { maxRows: 5 });
 * ```
 */
export function show(value: unknown, options: ShowOptions = {}): Promise<void> {
  const shown = showWhenReady(value, options);
  // Through a promise of its own, so that a failure which the caller does not await is still reported.
  currentCell()?.keepOpenFor(shown);
  return shown.then();
}

/** Draws the value of a cell's last expression. What has no drawing of its own is printed as Node prints it. */
export async function showLastValue(last: unknown): Promise<void> {
  const value = last instanceof Promise ? await last : last;
  if (value === undefined || value === null) return;
  const drawing = drawingOf(value, DEFAULTS);
  if (drawing) await currentCell()?.display(drawing);
  else console.log(value);
}

async function showWhenReady(
  value: unknown,
  { maxRows = DEFAULTS.maxRows, png = DEFAULTS.png }: ShowOptions,
): Promise<void> {
  if (!(maxRows >= 1)) throw new InputError(`must be 1 or more, but is ${maxRows}`, "maxRows");
  // Before the queue of outputs is joined: a pending solve waits for that queue itself.
  if (value instanceof Promise) value = await value;
  const cell = currentCell();
  const drawing = drawingOf(value, { maxRows, png: png && cell !== undefined }) ?? plainDrawingOf(value, maxRows);
  if (cell) return cell.display(drawing);
  for await (const bundle of drawing) console.log(bundle["text/plain"]);
}

function plainDrawingOf(value: unknown, maxRows: number): Drawing {
  if (typeof value === "string") return [markdownBundle(value)];
  if (isPlainObject(value)) return [factsBundle(value)];
  if (!Array.isArray(value)) return [{ "text/plain": inspect(value) }];
  const rows = value.map((item) =>
    typeof item === "object" && item !== null && !isMathjsValue(item) ? item : { value: item },
  );
  return [tableBundle(rows, maxRows)];
}
