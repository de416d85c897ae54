import { InputError } from "../../model/errors";
import { isWarning } from "../../model/notes";
import { describeRun, labelColumns, resultColumns, type ExperimentRow, type TimingRow } from "../definition/row";
import { pointName } from "../figures/unlike-baseline";
import type { ExperimentNote } from "../result";
import type { SweepPlan } from "../running/plan";
import type { RunStore } from "../running/store";
import { fleetChanges, type RunWorkload } from "./fleet-changes";
import type { RunFacts } from "./manifest";
import { RunNotes } from "./run-notes";

interface Collected extends RunFacts {
  readonly rows: ExperimentRow[];
  readonly timings: TimingRow[];
  /** Those that only the runs' records can give. */
  readonly warnings: ExperimentNote[];
}

/** The tables, and what the runs had to say, from a store that holds every run. */
export function collect(plan: SweepPlan, store: RunStore): Collected {
  const { definition } = plan;
  const columns = resultColumns(definition);
  const rows: ExperimentRow[] = [];
  const timings: TimingRow[] = [];
  const workloads: RunWorkload[] = [];
  const machines = new Set<string>();
  const gathered = new RunNotes(definition);
  const usesPowerLevels: Record<string, boolean> = {};
  const stopped = new Map<string, number>();
  let scenarioNotes: readonly string[] | undefined;
  let isAllRefused = true;
  for (const { key, labels } of plan.runs()) {
    const record = store.readStored(key);
    const { outcome, workload } = record;
    // A measure of the user's replaces the column of its name, also in a run that has no value for it.
    const blanks = Object.fromEntries((definition.measures ?? []).map(({ name }) => [name, undefined]));
    const values: Record<string, unknown> = {
      shipCount: workload?.ships,
      ...outcome,
      ...blanks,
      ...record.own,
      ...labels,
    };
    // Every row has every column, so that a DataFrame has the shape of results.csv.
    rows.push(Object.fromEntries(columns.map((column) => [column, values[column]])) as ExperimentRow);
    timings.push({ ...labels, solveSeconds: record.solveSeconds });
    machines.add(record.machine);
    scenarioNotes ??= record.notes;
    gathered.add(labels, record.codedNotes ?? []);
    if (workload) workloads.push({ ...workload, labels });
    if (record.usesPowerLevels !== undefined) usesPowerLevels[pointName(labels, definition)] = record.usesPowerLevels;
    if (record.ranOutOfTime) stopped.set(labels.method, 1 + (stopped.get(labels.method) ?? 0));
    if (!record.isRefused) isAllRefused = false;
  }
  // One bad point is a row. Where every point is bad, the mistake is in the experiment.
  if (isAllRefused) {
    const first = describeRun(rows[0], labelColumns(definition));
    throw new InputError(`${rows[0].message}`, `every run failed, first that with ${first}`);
  }
  const ofRuns = gathered.list();
  const notes = [...fleetChanges(definition, workloads), ...ofRuns];
  return {
    rows,
    timings,
    warnings: notes.filter(isWarning),
    machines: [...machines].sort(),
    scenarioNotes: scenarioNotes ?? [],
    runWarnings: ofRuns.filter(isWarning).map(({ text }) => text),
    runNotes: notes.filter((note) => !isWarning(note)).map(({ text }) => text),
    ranOutOfTime: [...stopped].map(([method, runs]) => ({ method, runs })),
    ...(Object.keys(usesPowerLevels).length > 0 && { usesPowerLevels }),
  };
}
