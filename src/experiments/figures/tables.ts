// A figure's numbers as LaTeX tables for a paper: with its titles and units, and no more digits than a reader needs.
import type { Definition } from "../definition/experiment";
import { keptLevels } from "../definition/factors";
import { measureRules } from "../definition/measures";
import { type LatexColumn, latexOfColumns, withMaths } from "../output/latex";
import type { ReferenceDifference } from "./published";
import { factorScale, factorTitle, measureScale, type MeasureScale } from "./scales";
import type { Summary } from "./summarise";
import type { ShownFigure } from "./shown-figure";

/** Of a column's largest number. A mean with an interval is less sure, and gets one fewer. */
const DIGITS = 4;
/** Of a column's smallest number. */
const LEAST_DIGITS = 2;
const MOST_DECIMALS = 8;

/** One row for each marker or cell. A parameter that is the same in every row has no column. */
export function summaryLatex(figure: ShownFigure, summaries: readonly Summary[], definition: Definition): string {
  const factors = [...keptLevels(figure, definition).keys()]
    .filter((factor) => factor === "method" || new Set(summaries.map(({ labels }) => labels[factor])).size > 1)
    .map((factor) =>
      textColumn(
        factorTitle(factor, figure),
        summaries.map(({ labels }) => String(labels[factor])),
      ),
    );
  const measures = Object.keys(summaries[0]?.estimates ?? {}).flatMap((measure): LatexColumn[] => {
    const estimates = summaries.map(({ estimates }) => estimates[measure]);
    const scale = scaleOf(
      measure,
      figure,
      definition,
      estimates.map(({ mean = 0 }) => mean),
    );
    const hasIntervals = figure.intervals !== false && estimates.some(({ low }) => low !== undefined);
    // A mean that is small beside its interval earns no further decimals.
    const sizes = estimates.map(({ mean, high = mean }) =>
      scale.of(Math.max(Math.abs(mean ?? 0), (high ?? 0) - (mean ?? 0))),
    );
    const text = numberWriter(sizes, DIGITS - Number(hasIntervals));
    const means = estimates.map(({ mean }, k) => text(scale.of(mean)) + (summaries[k].caution ? "\\rlap{\\dag}" : ""));
    const intervals = estimates.map(({ low, high }) =>
      low === undefined ? "--" : `{[}${text(scale.of(low))}, ${text(scale.of(high))}]`,
    );
    return [numberColumn(scale.title, means), ...(hasIntervals ? [numberColumn("95% CI", intervals)] : [])];
  });
  const counts = summaries.map(({ averaged, runs }) => `${averaged}/${runs}`);
  const isPartial = summaries.some(({ averaged, runs }) => averaged < runs);
  const cautions = new Set(summaries.flatMap(({ caution }) => caution ?? []));
  const footnote = cautions.size > 0 ? `† Not like for like: ${[...cautions].join("; ")}.` : undefined;
  return latexOfColumns([...factors, ...measures, ...(isPartial ? [numberColumn("Runs", counts)] : [])], { footnote });
}

/** Each point of the figure's reference table beside ours. */
export function differencesLatex(
  figure: ShownFigure,
  differences: readonly ReferenceDifference[],
  definition: Definition,
): string {
  const steps = factorScale(figure.x, figure, keptLevels(figure, definition).get(figure.x) ?? []);
  const scale = scaleOf(
    figure.y,
    figure,
    definition,
    differences.map(({ published }) => published),
  );
  const text = numberWriter(
    differences.map(({ published }) => scale.of(published)),
    DIGITS,
  );
  const places = differences.map(({ x }) => (typeof x === "number" ? String(Number(x.toPrecision(DIGITS))) : x));
  return latexOfColumns([
    textColumn(
      "Method",
      differences.map(({ method }) => method),
    ),
    { ...textColumn(steps.title, places), isNumeric: !steps.isCategorical },
    numberColumn(
      scale.title,
      differences.map(({ ours }) => text(scale.of(ours))),
    ),
    numberColumn(
      figure.reference?.label ?? "Published",
      differences.map(({ published }) => text(scale.of(published))),
    ),
    numberColumn(
      "Difference (%)",
      differences.map(({ difference }) => fixed(difference && 100 * difference, 2)),
    ),
  ]);
}

function scaleOf(measure: string, figure: ShownFigure, definition: Definition, means: number[]): MeasureScale {
  const rule = measureRules(definition, figure.valueKind).get(measure)!;
  return measureScale(figure.labels?.[measure] ?? rule.title, rule, means);
}

/** Writes a column's numbers with one count of decimals, so that their points line up. */
function numberWriter(values: readonly (number | undefined)[], digits: number): (value?: number) => string {
  const powers = values.flatMap((value) => (value ? [Math.floor(Math.log10(Math.abs(value)))] : []));
  const [least, most] = [Math.min, Math.max].map((pick) => powers.reduce((a, b) => pick(a, b), powers[0] ?? 0));
  // A value that is all but zero must not lengthen the rest.
  const wanted = Math.max(digits - 1 - most, LEAST_DIGITS - 1 - Math.max(least, most - DIGITS));
  const decimals = values.every((value = 0) => Number.isInteger(value))
    ? 0
    : Math.max(0, Math.min(wanted, MOST_DECIMALS));
  return (value) => fixed(value, decimals);
}

function fixed(value: number | undefined, decimals: number): string {
  if (value === undefined) return "--";
  const text = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(text) > 0 ? `$-${text}$` : text;
}

/** The names of methods and cases are an author's, and take maths as they do in a legend. */
function textColumn(title: string, texts: readonly string[]): LatexColumn {
  return { heading: withMaths(title), cells: texts.map(withMaths), isNumeric: false };
}

function numberColumn(title: string, cells: readonly string[]): LatexColumn {
  return { heading: withMaths(title), cells, isNumeric: true };
}
