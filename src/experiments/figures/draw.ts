import type { Figure } from "../../plots/figure";
import type { Label } from "../definition/experiment";
import { keptLevels } from "../definition/factors";
import { drawCurves } from "./curves";
import { drawMap } from "./map";
import { COLUMN, SCREEN } from "./medium";
import { summarise, summaryRows, type Tables } from "./summarise";

export interface DrawnFigure {
  readonly caption: string;
  /** Sized for a screen. */
  readonly figure: Figure;
  /** Sized for one column of an IEEE paper. */
  readonly printFigure: Figure;
  /** The means, intervals and counts of runs behind it. */
  readonly rows: Record<string, Label | undefined>[];
}

/** Each figure of an experiment, by name. */
export function drawFigures(tables: Tables): Record<string, DrawnFigure> {
  const entries = tables.definition.figures.map((spec): [string, DrawnFigure] => {
    const summaries = summarise(spec, tables);
    const kept = keptLevels(spec, tables.definition);
    const draw = spec.value ? drawMap : drawCurves;
    const [figure, printFigure] = [SCREEN, COLUMN].map((medium) => draw(spec, summaries, kept, medium));
    return [spec.name, { caption: spec.caption?.trim() ?? "", figure, printFigure, rows: summaryRows(summaries) }];
  });
  return Object.fromEntries(entries);
}
