// How each kind of value that Sealane, danfo and mathjs make is drawn.
import { compare, comparisonNotes } from "../analysis/compare";
import type { ExperimentResult } from "../experiments/result";
import { isWarning, mostSeriousFirst, note, noted, notesOf, ownNotes, type Note } from "../model/notes";
import type { Problem } from "../model/problem";
import type { Result, Step } from "../model/result";
import type { Verdict } from "../model/verify";
import { formatMathjs, isMathjsValue, tableText } from "../pages/html/table";
import { problemFacts, replayFacts, resultFacts, stepFacts, verdictFacts } from "../pages/summaries";
import type { Figure } from "../plots/figure";
import type { ReplayResult } from "../replay/types";
import type { SiteRanking } from "../siting/rank-sites";
import { factsBundle, figureBundle, markdownBundle, tableBundle, textBundle } from "./bundles";
import type { MimeBundle } from "./cell";
import { frameRows, isDataFrame } from "./frames/data-frame";

/** Outputs in order. The value is read at once, so a later change to it does not show. */
export type Drawing = (MimeBundle | Promise<MimeBundle>)[];

interface Settings {
  readonly maxRows: number;
  readonly png: boolean;
}

/** Gives nothing for a value of no known kind. */
export function drawingOf(value: unknown, { maxRows, png }: Settings): Drawing | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  if (Array.isArray(value)) return drawingOfList(value, { maxRows, png });
  if (isDataFrame(value)) return [tableBundle(frameRows(value, true), maxRows)];
  if (isMathjsValue(value)) return [{ "text/plain": formatMathjs(value, 6) }];
  if (looksLikeFigure(value)) return [figureBundle(value, png)];
  if (isResult(value)) return [factsBundle(resultFacts(value), notesToShow(value))];
  if (has<ExperimentResult>(value, "notes", "rows", "figures", "warnings"))
    return drawingOfExperiment(value, { maxRows, png });
  if (has<Step>(value, "step", "trace", "schedule")) return [factsBundle(stepFacts(value))];
  if (has<Problem>(value, "ships", "slotSeconds", "links")) return [factsBundle(problemFacts(value), notesOf(value))];
  if (has<ReplayResult>(value, "policy", "trials", "deliveries")) {
    return [factsBundle(replayFacts(value), notesOf(value))];
  }
  if (has<SiteRanking>(value, "sites", "tracks", "codedNotes")) {
    return [tableBundle(value.sites, maxRows), factsBundle({}, notesOf(value))];
  }
  if (has<Verdict>(value, "feasible", "violations", "energyJ")) {
    const messages = value.violations.slice(0, maxRows).map((violation) => note("other", violation.message));
    return [factsBundle(verdictFacts(value), messages)];
  }
}

export function isPlainObject(value: unknown): value is object {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

function drawingOfList(items: unknown[], { maxRows, png }: Settings): Drawing | undefined {
  if (items.length === 0) return undefined;
  if (items.every(looksLikeFigure)) return items.map((figure) => figureBundle(figure, png));
  if (items.every(isResult)) {
    const notes = items.flatMap((result) => [
      ...ownNotes(result.problem).filter(isWarning),
      ...ownNotes(result).map((own) => ({ ...own, text: `${own.text} (${result.method})` })),
    ]);
    const shown = notesOf(noted([...comparisonNotes(items), ...notes]));
    return [tableBundle(compare(items), maxRows), ...(shown.length > 0 ? [factsBundle({}, shown)] : [])];
  }
  return items.every(isPlainObject) ? [tableBundle(items, maxRows)] : undefined;
}

function drawingOfExperiment({ notes, warnings, figures }: ExperimentResult, { maxRows, png }: Settings): Drawing {
  return [
    ...(notes ? [markdownBundle(notes)] : []),
    ...warnings.map((warning) => textBundle(`Warning: ${warning}`)),
    ...Object.entries(figures).flatMap(([name, { figure, caption, rows }]) => [
      // A terminal cannot draw the figure, so it gets the numbers.
      figureBundle(figure, png, `Figure: ${name}\n${tableText(rows, maxRows)}`),
      ...(caption ? [textBundle(caption)] : []),
    ]),
  ];
}

/** The problem's other notes say how it was made, and are shown with the problem. */
function notesToShow(result: Result): Note[] {
  return mostSeriousFirst([...ownNotes(result.problem).filter(isWarning), ...ownNotes(result)]);
}

/** Plotly needs no `layout`. Without one, the items of `data` must look like traces, since other data has that key too. */
function looksLikeFigure(value: unknown): value is Pick<Figure, "data"> {
  if (!has<Figure>(value, "data") || !Array.isArray(value.data)) return false;
  if (isPlainObject(value.layout)) return true;
  const isList = (item: unknown): boolean => Array.isArray(item) || ArrayBuffer.isView(item);
  const isTrace = (item: unknown): boolean =>
    isPlainObject(item) &&
    Object.entries(item).some(([key, inner]) =>
      /^([xyzr]|values|dimensions)$/.test(key)
        ? isList(inner)
        : /^(link|cells|gauge)$/.test(key) && isPlainObject(inner),
    );
  return value.data.length > 0 && value.data.every(isTrace);
}

function isResult(value: unknown): value is Result {
  return has<Result>(value, "problem", "status", "schedule");
}

function has<Shape>(value: unknown, ...keys: (keyof Shape)[]): value is Shape {
  return typeof value === "object" && value !== null && keys.every((key) => key in value);
}
