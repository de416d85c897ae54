import type { Figure } from "../../plots/figure";
import { sweepCurves } from "../../plots/sweep/curves";
import type { HeatmapData } from "../../plots/sweep/data";
import { sweepHeatmap } from "../../plots/sweep/heatmap";
import { COLUMN, SCREEN, withCaution } from "../../plots/sweep/medium";
import type { Definition, Label } from "../definition/experiment";
import { keptLevels } from "../definition/factors";
import { measureRules } from "../definition/measures";
import { curvesOf } from "./curves-data";
import type { ReferenceDifference } from "./published";
import { factorScale, factorTitle, measureScale, scaled } from "./scales";
import { summarise, summaryRows, type Summary, type Tables } from "./summarise";
import { differencesLatex, summaryLatex } from "./tables";
import { shownFigure, type ShownFigure } from "./shown-figure";

/** A figure of an experiment, with the numbers behind it. */
export interface DrawnFigure {
  /** Its caption, in Markdown. */
  readonly caption: string;
  /** The figure, sized for a screen. */
  readonly figure: Figure;
  /** The same, sized for one column of an IEEE paper. */
  readonly printFigure: Figure;
  /** The means, intervals and counts of runs behind it. */
  readonly rows: Record<string, Label | undefined>[];
  /** Each point of its reference table, beside ours. */
  readonly differences: ReferenceDifference[];
  /** The same means as a LaTeX table, with the figure's titles and units. */
  readonly latex: string;
  /** The differences as a LaTeX table, where there are any. */
  readonly differencesLatex?: string;
  /** For savings that are marked †, how the problems of a method and its baseline differ. */
  readonly cautions: string[];
}

/** Each figure of an experiment, by name. */
export function drawFigures(tables: Tables): Record<string, DrawnFigure> {
  const { definition, rows } = tables;
  return Object.fromEntries(
    definition.figures.map((spec) => [spec.name, drawFigure(shownFigure(spec, definition, rows), tables)]),
  );
}

function drawFigure(spec: ShownFigure, tables: Tables): DrawnFigure {
  const summaries = summarise(spec, tables);
  const curves = spec.value ? undefined : curvesOf(spec, summaries, tables);
  const cautions = [...new Set(summaries.flatMap(({ caution }) => caution ?? []))];
  const [figure, printFigure] = [SCREEN, COLUMN].map((medium) => {
    const drawn = curves
      ? sweepCurves(curves.data, medium)
      : sweepHeatmap(heatmapOf(spec, summaries, tables.definition), medium);
    const more = cautions.length > 2 ? ["and more"] : [];
    const text = `† Not like for like: ${[...cautions.slice(0, 2), ...more].join("; ")}.`;
    return cautions.length > 0 ? withCaution(drawn, text, medium) : drawn;
  });
  const differences = curves?.differences ?? [];
  const caption = spec.caption?.trim() ?? "";
  return {
    caption,
    figure,
    printFigure,
    rows: summaryRows(summaries),
    differences,
    latex: summaryLatex(spec, summaries, tables.definition),
    ...(differences.length > 0 && { differencesLatex: differencesLatex(spec, differences, tables.definition) }),
    cautions,
  };
}

function heatmapOf(figure: ShownFigure, summaries: readonly Summary[], definition: Definition): HeatmapData {
  const { value = "", panels, labels, intervals = true } = figure;
  const kept = keptLevels(figure, definition);
  const rule = measureRules(definition, figure.valueKind).get(value)!;
  const scale = measureScale(
    labels?.[value] ?? rule.title,
    rule,
    summaries.map(({ estimates }) => estimates[value].mean ?? 0),
  );
  const [x, y] = [figure.x, figure.y].map((factor) => factorScale(factor, figure, kept.get(factor) ?? [], true));
  const cellsOf = (shown: readonly Summary[]): HeatmapData["panels"][number]["cells"] =>
    shown.map(({ labels, estimates: { [value]: estimate }, averaged, runs, solved, baselineFailed, caution }) => ({
      column: x.positionOf(labels[figure.x]),
      row: y.positionOf(labels[figure.y]),
      ...scaled(intervals ? estimate : { mean: estimate.mean }, scale),
      averaged,
      runs,
      solved,
      baselineFailed,
      isMarked: caution !== undefined,
    }));
  if (!panels) return { title: scale.title, x, y, panels: [{ cells: cellsOf(summaries) }] };
  const sheets = (kept.get(panels) ?? []).map((level) => ({
    title: `${factorTitle(panels, figure)}${/^\p{L}/u.test(String(level)) ? ":" : ""} ${level}`,
    cells: cellsOf(summaries.filter(({ labels }) => labels[panels] === level)),
  }));
  return { title: scale.title, x, y, panels: sheets };
}
