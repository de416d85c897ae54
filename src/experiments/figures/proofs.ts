// What a figure may claim beside its curves. A proof holds for its own problem alone.
import { isDeepStrictEqual } from "node:util";
import type { Definition, Label, NamedMethod } from "../definition/experiment";
import { groupBy, keptLevels } from "../definition/factors";
import { boundName, measureRules } from "../definition/measures";
import { provesForAll } from "../definition/methods";
import { isOwnColumn, type ExperimentRow } from "../definition/row";
import type { ShownFigure } from "./shown-figure";

export interface Yardstick {
  readonly name: string;
  /** The method whose rows hold it. */
  readonly from: string;
  readonly column: "lowerBoundJ" | "oracleEnergyJ" | "bound" | "oracleValue";
}

/** Measures of the problem, which are the same for a method and its bound. */
const SIZES = ["demandBits", "uploadBits", "shipCount", "linkCount"];

export function yardsticksOf(figure: ShownFigure, definition: Definition, rows: readonly ExperimentRow[]): Yardstick[] {
  const { x, y, bound = true, valueKind } = figure;
  const rules = measureRules(definition, figure.valueKind);
  const { isEnergy, followsValue = [] } = rules.get(y) ?? {};
  // A planner that seeks something else is no yardstick for the energy. Earlier results name no kind, and seek energy.
  const isBounded = isEnergy
    ? (valueKind ?? "energy") === "energy"
    : followsValue.includes(valueKind!) && !["value", "bound"].some((name) => isOwnColumn(name, definition));
  const [boundColumn, oracleColumn] = isEnergy
    ? (["lowerBoundJ", "oracleEnergyJ"] as const)
    : (["bound", "oracleValue"] as const);
  if (!isBounded || (rules.has(x) && !SIZES.includes(x))) return [];
  const changed = changedMethods(figure, definition);
  const methods = keptMethods(figure, definition).filter(({ name }) => !changed.includes(name));
  const yardstick = (name: string, column: Yardstick["column"], candidates: NamedMethod[]): Yardstick[] => {
    // Planning in windows proves no bound, so the first optimiser may not be the one that has it throughout.
    const counts = candidates.map(
      (entry) => rows.filter((row) => row.method === entry.name && row[column] !== undefined).length,
    );
    const most = Math.max(0, ...counts);
    if (most === 0) return [];
    return [
      { name: changed.length > 0 ? `${name}, not for *` : name, from: candidates[counts.indexOf(most)].name, column },
    ];
  };
  return [
    ...(bound
      ? yardstick(bound === true ? boundName(valueKind) : bound, boundColumn, methods.filter(provesForAll))
      : []),
    ...yardstick("perfect forecast", oracleColumn, methods),
  ];
}

/** The figure's methods that solve another problem than the figure's, through a `set` of their own. */
export function changedMethods(figure: ShownFigure, definition: Definition): string[] {
  const changes = commonChanges(figure, definition);
  return keptMethods(figure, definition).flatMap(({ name, set = {} }) =>
    isDeepStrictEqual(set, changes) ? [] : [name],
  );
}

/** The values of x at which the figure's problem is proved to have no schedule, on every seed and every curve. */
export function infeasibleLevels(figure: ShownFigure, definition: Definition, rows: readonly ExperimentRow[]): Label[] {
  const changes = commonChanges(figure, definition);
  const provers = definition.methods.filter(
    (entry) => provesForAll(entry) && isDeepStrictEqual(entry.set ?? {}, changes),
  );
  const kept = keptLevels(figure, definition);
  kept.set(
    "method",
    provers.map(({ name }) => name),
  );
  const shown = rows.filter((row) => [...kept].every(([factor, levels]) => levels.includes(row[factor] as Label)));
  const problemOf = (row: ExperimentRow): string =>
    JSON.stringify([row.seed, ...Object.keys(definition.sweep).map((name) => row[name])]);
  return (definition.sweep[figure.x] ?? []).flatMap(({ label }) => {
    const problems = [
      ...groupBy(
        shown.filter((row) => row[figure.x] === label),
        problemOf,
      ).values(),
    ];
    const isProved =
      problems.length > 0 && problems.every((runs) => runs.some(({ status }) => status === "infeasible"));
    return isProved ? [label] : [];
  });
}

/** The `set` that all of the figure's methods share, if they do. */
function commonChanges(figure: ShownFigure, definition: Definition): object {
  const [first, ...others] = keptMethods(figure, definition).map(({ set = {} }) => set);
  return others.every((set) => isDeepStrictEqual(set, first)) ? first : {};
}

function keptMethods(figure: ShownFigure, definition: Definition): NamedMethod[] {
  const names = keptLevels(figure, definition).get("method") ?? [];
  return definition.methods.filter(({ name }) => names.includes(name));
}
