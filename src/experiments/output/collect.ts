import { InputError } from "../../model/errors";
import { describeRun, labelColumns, resultColumns, type ExperimentRow, type TimingRow } from "../definition/row";
import type { SweepPlan } from "../running/plan";
import type { RunStore } from "../running/store";
import type { RunFacts } from "./manifest";
import { RunNotes } from "./run-notes";

const WARNING = "Warning: ";

/** The tables, and what the runs had to say, from a store that holds every run. */
export function collect(plan: SweepPlan, store: RunStore): { rows: ExperimentRow[]; timings: TimingRow[] } & RunFacts {
  const columns = resultColumns(plan.definition);
  const rows: ExperimentRow[] = [];
  const timings: TimingRow[] = [];
  const machines = new Set<string>();
  const [warnings, remarks] = [new RunNotes(), new RunNotes()];
  const stopped = new Map<string, number>();
  let scenarioNotes: readonly string[] | undefined;
  let isAllRefused = true;
  for (const { key, labels } of plan.runs()) {
    const { outcome, solveSeconds, machine, notes, resultNotes = [], ranOutOfTime, isRefused } = store.readStored(key);
    const values: Record<string, unknown> = { ...labels, ...outcome };
    // Every row has every column, so that a DataFrame has the shape of results.csv.
    rows.push(Object.fromEntries(columns.map((column) => [column, values[column]])) as ExperimentRow);
    timings.push({ ...labels, solveSeconds });
    machines.add(machine);
    scenarioNotes ??= notes;
    const warned = [...(notes ?? []), ...resultNotes].filter((note) => note.startsWith(WARNING));
    warnings.add(
      labels,
      warned.map((note) => note.slice(WARNING.length)),
    );
    remarks.add(
      labels,
      resultNotes.filter((note) => !note.startsWith(WARNING)),
    );
    if (ranOutOfTime) stopped.set(labels.method, 1 + (stopped.get(labels.method) ?? 0));
    if (!isRefused) isAllRefused = false;
  }
  // One bad point is a row. Where every point is bad, the mistake is in the experiment.
  if (isAllRefused) {
    const first = describeRun(rows[0], labelColumns(plan.definition));
    throw new InputError(`${rows[0].message}`, `every run failed, first that with ${first}`);
  }
  return {
    rows,
    timings,
    machines: [...machines].sort(),
    scenarioNotes: scenarioNotes ?? [],
    runWarnings: warnings.list(),
    runNotes: remarks.list(),
    ranOutOfTime: [...stopped].map(([method, runs]) => ({ method, runs })),
  };
}
