import { meanWithInterval, shareWithInterval, type Estimate } from "../../analysis/interval";
import type { Definition, Label, ReferencePoint } from "../definition/experiment";
import { combinations, groupBy, keptLevels } from "../definition/factors";
import { measureRules, type MeasureRule, type Observation } from "../definition/measures";
import type { ExperimentRow, TimingRow } from "../definition/row";
import { yardsticksOf } from "./proofs";
import { differenceFromBaseline, type PowerLevelUse } from "./unlike-baseline";
import type { ShownFigure } from "./shown-figure";

export interface Tables {
  readonly definition: Definition;
  readonly rows: readonly ExperimentRow[];
  /** In the order of `rows`. */
  readonly timings: readonly TimingRow[];
  /** By figure. */
  readonly references?: Readonly<Record<string, readonly ReferencePoint[]>>;
  readonly usesPowerLevels?: PowerLevelUse;
}

/** The runs that differ only in their seed: one marker of a curve, or one cell of a map. */
export interface Summary {
  readonly labels: Readonly<Record<string, Label>>;
  readonly runs: number;
  /** The runs that have a value. The others found no schedule, or their baseline found none. */
  readonly averaged: number;
  /** The runs that found a schedule. */
  readonly solved: number;
  /** For a saving, the runs whose baseline found no schedule. */
  readonly baselineFailed?: number;
  /** For a saving, how the problem differs from the baseline's, if it does. */
  readonly caution?: string;
  /** By measure. `least` is the smallest value of any run. */
  readonly estimates: Readonly<Record<string, Estimate & { readonly least?: number }>>;
  /** A line that is drawn like a method, but is none. */
  readonly isYardstick: boolean;
}

export function summarise(figure: ShownFigure, tables: Tables): Summary[] {
  const { definition, rows, timings } = tables;
  const kept = keptLevels(figure, definition);
  const factors = [...kept.keys()];
  const keyOf = (labels: Readonly<Record<string, unknown>>): string =>
    JSON.stringify(factors.map((name) => labels[name]));
  // A run with no ships is neither a success nor a failure.
  const attempts = [...rows.keys()].filter((index) => rows[index].status !== "no-ships");
  const groups = groupBy(attempts, (index) => keyOf(rows[index]));
  const observe = (labels: Summary["labels"]): Observation[] => {
    const baselines = figure.baseline && groups.get(keyOf({ ...labels, ...figure.baseline }));
    const bySeed = new Map(baselines?.map((index) => [rows[index].seed, rows[index]]));
    return (groups.get(keyOf(labels)) ?? []).map((index) => {
      return { row: rows[index], solveSeconds: timings[index]?.solveSeconds, baseline: bySeed.get(rows[index].seed) };
    });
  };

  const rules = measureRules(definition, figure.valueKind);
  const measures = (figure.value ? [figure.value] : [figure.x, figure.y]).flatMap((name): Measure[] =>
    rules.has(name) ? [[name, rules.get(name)!]] : [],
  );
  const yardsticks = yardsticksOf(figure, definition, rows);
  const summaries: Summary[] = [];
  const lines: Summary[] = [];
  for (const values of combinations([...kept.values()])) {
    const labels = Object.fromEntries(factors.map((name, k) => [name, values[k]]));
    const runs = observe(labels);
    const summary = {
      labels,
      ...estimate(runs, measures),
      ...(figure.baseline && ofBaselines(runs, tables)),
      isYardstick: false,
    };
    // A method that has no such measure, as three-step has no gap, has not failed.
    const hasNoMeasure =
      summary.averaged === 0 && !figure.baseline && runs.every(({ row }) => row.energyJ !== undefined);
    if (!hasNoMeasure || runs.length === 0) summaries.push(summary);
    for (const { name, column } of yardsticks.filter(({ from }) => from === labels.method)) {
      const asRuns = runs.map(({ row }) => ({
        row: (rules.get(figure.y)!.isEnergy ? withEnergy : withValue)(row, row[column]),
      }));
      lines.push({ labels: { ...labels, method: name }, ...estimate(asRuns, measures), isYardstick: true });
    }
  }
  return [...summaries, ...lines];
}

function ofBaselines(
  runs: readonly Observation[],
  { definition, usesPowerLevels }: Tables,
): Pick<Summary, "baselineFailed" | "caution"> {
  const causes = runs.flatMap(({ row, baseline }) => {
    const hasSaving = row.energyJ !== undefined && baseline?.energyJ !== undefined;
    return (hasSaving && differenceFromBaseline(row, baseline, definition, usesPowerLevels)) || [];
  });
  return { baselineFailed: runs.filter(({ baseline }) => baseline?.energyJ === undefined).length, caution: causes[0] };
}

/** A run without a schedule stays without an energy, so that a yardstick has the same seeds as its method's curve. */
function withEnergy(row: ExperimentRow, energyJ?: number): ExperimentRow {
  if (row.energyJ === undefined || energyJ === undefined)
    return { ...row, energyJ: undefined, energyJPerShip: undefined };
  return { ...row, energyJ, energyJPerShip: row.energyJPerShip && (row.energyJPerShip * energyJ) / row.energyJ };
}

/** The same for the objective's value, and for the measures that follow it. */
function withValue(row: ExperimentRow, given?: number): ExperimentRow {
  const value = row.value === undefined ? undefined : given;
  const scaled = (measure?: number): number | undefined => {
    if (value === undefined || measure === undefined) return undefined;
    return row.value ? (measure * value) / row.value : value === 0 ? 0 : undefined;
  };
  const { deliveredShare, throughputBps } = row;
  return {
    ...row,
    value,
    meanDelaySeconds: value,
    deliveredShare: scaled(deliveredShare),
    throughputBps: scaled(throughputBps),
  };
}

type Measure = [name: string, rule: MeasureRule];

function estimate(runs: readonly Observation[], measures: readonly Measure[]): Omit<Summary, "labels" | "isYardstick"> {
  const usable = runs.filter((run) => measures.every(([, { of }]) => of(run) !== undefined));
  const entries = measures.map(([name, { of, range }]) => {
    const values = usable.map((run) => of(run) as number);
    if (name === "solved") return [name, shareWithInterval(values.filter(Boolean).length, values.length)];
    const { mean, low, high } = meanWithInterval(values);
    const least = values.reduce((a, b) => Math.min(a, b), Infinity);
    return [name, { mean, low: low && Math.max(low, range[0]), high: high && Math.min(high, range[1]), least }];
  });
  const solved = runs.filter(({ row }) => row.energyJ !== undefined).length;
  return { runs: runs.length, averaged: usable.length, solved, estimates: Object.fromEntries(entries) };
}

/** The rows of a figure's CSV file, in SI units, with shares from 0 to 1. */
export function summaryRows(summaries: readonly Summary[]): Record<string, Label | undefined>[] {
  const hasFailures = summaries.some(({ baselineFailed }) => baselineFailed);
  const hasCautions = summaries.some(({ caution }) => caution);
  return summaries.map(({ labels, runs, averaged, baselineFailed, caution, estimates }) => {
    const columns = Object.entries(estimates).flatMap(([measure, { mean, low, high }]) => [
      [measure, mean],
      [`${measure}Low`, low],
      [`${measure}High`, high],
    ]);
    return {
      ...labels,
      runs,
      averaged,
      ...(hasFailures && { baselineFailed }),
      ...Object.fromEntries(columns),
      ...(hasCautions && { differentProblems: caution }),
    };
  });
}
