import type { ValueKind } from "../../text/objective";
import type { Definition, ExperimentFigure, Label } from "../definition/experiment";
import { keptLevels } from "../definition/factors";
import type { ExperimentRow } from "../definition/row";

/** A figure with what only its runs can tell. */
export interface ShownFigure extends ExperimentFigure {
  /** What the `value` of its runs measures. Absent if they seek different things. */
  readonly valueKind?: ValueKind;
}

export function shownFigure(
  figure: ExperimentFigure,
  definition: Definition,
  rows: readonly ExperimentRow[],
): ShownFigure {
  const kept = [...keptLevels(figure, definition)];
  const shown = rows.filter((row) => kept.every(([factor, levels]) => levels.includes(row[factor] as Label)));
  const kinds = new Set(shown.flatMap(({ valueKind }) => valueKind ?? []));
  // A sweep over a weight may pass through 1.
  if (kinds.has("weighted-data")) kinds.delete("data");
  if (kinds.has("weighted-energy")) kinds.delete("energy");
  const labels = { ...definition.labels, ...figure.labels };
  return { ...figure, labels, valueKind: kinds.size === 1 ? [...kinds][0] : undefined };
}
