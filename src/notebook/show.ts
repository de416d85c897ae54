import { inspect } from "node:util";
import type { Rows } from "../html/table";
import { InputError } from "../model/errors";
import type { Problem } from "../model/problem";
import type { Result, Step } from "../model/result";
import { isFigure } from "../plots/figure";
import { factsBundle, figureBundle, markdownBundle, tableBundle } from "./bundles";
import { currentCell, type MimeBundle } from "./cell";
import { frameRows, isDataFrame } from "./data-frame";
import { problemFacts, resultFacts, stepFacts } from "./summaries";

export interface ShowOptions {
  /** The most rows of a table to draw. Default 30. */
  readonly maxRows?: number;
  /** Whether to store a picture with a figure, for viewers that cannot run Plotly. Default true. */
  readonly png?: boolean;
}

/**
 * Draws a figure, result, step, problem, array of rows, DataFrame, plain object or Markdown text below the cell.
 * Outside a notebook it prints plain text.
 */
export async function show(value: unknown, options: ShowOptions = {}): Promise<void> {
  const cell = currentCell();
  if (cell) return cell.display(async () => bundleOf(await value, options));
  console.log((await bundleOf(await value, { ...options, png: false }))["text/plain"]);
}

function bundleOf(value: unknown, { maxRows = 30, png = true }: ShowOptions): MimeBundle | Promise<MimeBundle> {
  if (!(maxRows >= 1)) throw new InputError(`must be 1 or more, but is ${maxRows}`, "maxRows");
  if (typeof value === "string") return markdownBundle(value);
  if (typeof value !== "object" || value === null) return { "text/plain": inspect(value) };
  if (Array.isArray(value)) return tableBundle(rowsOf(value), maxRows);
  if (isDataFrame(value)) return tableBundle(frameRows(value), maxRows);
  if (isFigure(value)) return figureBundle(value, png);
  if (isResult(value)) return factsBundle(resultFacts(value));
  if (has<Step>(value, "step", "trace", "schedule")) return factsBundle(stepFacts(value));
  if (has<Problem>(value, "ships", "slotSeconds", "links")) return factsBundle(problemFacts(value), value.notes);
  const isPlain = Object.getPrototypeOf(value) === Object.prototype;
  return isPlain ? factsBundle(value) : { "text/plain": inspect(value) };
}

function rowsOf(items: unknown[]): Rows {
  return items.map((item) => {
    if (typeof item !== "object" || item === null) return { value: item };
    return isResult(item) ? resultFacts(item) : item;
  });
}

function isResult(value: object): value is Result {
  return has<Result>(value, "problem", "status", "schedule");
}

function has<Shape extends object>(value: object, ...keys: (keyof Shape)[]): value is Shape {
  return keys.every((key) => key in value);
}
