import { mostSeriousFirst, note, type Note } from "../../model/notes";
import type { Definition } from "../definition/experiment";
import { groupBy } from "../definition/factors";
import { describeRun, labelColumns, outcomeColumns, type ExperimentRow } from "../definition/row";
import type { DrawnFigure } from "../figures/draw";
import type { ExperimentNote, ExperimentResult } from "../result";
import type { Manifest } from "./manifest";

/** Warnings that name ships can differ in every run. Past this many, those of one code must not bury the next. */
const MOST_OF_A_CODE = 20;

/** The warnings in `raised` and those that the tables and figures give, the most serious first. */
export function warningsOf(
  raised: readonly ExperimentNote[],
  manifest: Pick<Manifest, "experiment" | "ranOutOfTime">,
  rows: readonly ExperimentRow[],
  figures: Readonly<Record<string, DrawnFigure>>,
): ExperimentNote[] {
  const { experiment } = manifest;
  return mostSeriousFirst([
    ...raised,
    ...doubtfulSavings(figures),
    ...idleParameters(experiment, rows).map((text) => note("idle-parameter", text)),
    ...timeLimits(manifest).map((text) => note("time-limit", text)),
    ...lostRuns(experiment, rows),
  ]);
}

/** The two forms in which a result holds its warnings. */
export function warningFields(
  warnings: readonly ExperimentNote[],
): Pick<ExperimentResult, "warnings" | "codedWarnings"> {
  return { warnings: warnings.map(({ text }) => text), codedWarnings: [...warnings] };
}

/** For each code, the warnings to show at once and the milder ones that can be folded away. */
export function byCode(warnings: readonly Note[]): { code: string; shown: Note[]; folded: Note[] }[] {
  return [...groupBy(warnings, ({ code }) => code)].map(([code, all]) => {
    return { code, shown: all.slice(0, MOST_OF_A_CODE), folded: all.slice(MOST_OF_A_CODE) };
  });
}

function doubtfulSavings(figures: Readonly<Record<string, DrawnFigure>>): Note[] {
  return Object.entries(figures).flatMap(([name, { cautions }]) =>
    cautions.map((cause) => {
      const text = `The savings marked † in the figure ${name} compare different problems: ${cause}.`;
      return note("different-problems", text);
    }),
  );
}

/** A parameter, or the seed, whose values all give the same numbers. Its curve would be flat by mistake. */
function idleParameters(definition: Definition, rows: readonly ExperimentRow[]): string[] {
  const columns = ["status", ...outcomeColumns(definition)];
  const keyOf = (names: readonly string[]) => (row: ExperimentRow) => JSON.stringify(names.map((name) => row[name]));
  if (rows.every(({ energyJ }) => energyJ === undefined)) return [];
  const { sweep, seeds } = definition;
  const varied = Object.entries({ ...sweep, seed: seeds }).flatMap(([name, values]) =>
    values.length > 1 ? [name] : [],
  );
  return varied
    .filter((name) => {
      const others = labelColumns(definition).filter((column) => column !== name);
      return [...groupBy(rows, keyOf(others)).values()].every((group) => new Set(group.map(keyOf(columns))).size === 1);
    })
    .map((name) =>
      name === "seed"
        ? "The seeds change nothing, so the intervals have no width. One seed is enough."
        : `${name} changes nothing: every value gives the same numbers. Check that no other setting overrides it.`,
    );
}

function timeLimits({
  experiment: { methods, set, sweep },
  ranOutOfTime,
}: Pick<Manifest, "experiment" | "ranOutOfTime">): string[] {
  const changes = [set, ...Object.values(sweep).flatMap((cases) => cases.map((one) => one.set))];
  const isSwept = changes.some((change) => change?.timeLimitSeconds !== undefined);
  return methods.flatMap(({ name, method, policy, timeLimitSeconds }) => {
    const isGiven =
      timeLimitSeconds !== undefined || (isSwept && !policy && (method === "joint" || method === "exact"));
    if (!isGiven && method !== "exact") return [];
    const limit = `${name} has a time limit${isGiven ? "" : " by default"}`;
    const stopped = ranOutOfTime?.filter((entry) => entry.method === name)[0]?.runs ?? 0;
    const outcome = !ranOutOfTime || policy ? "" : ` It stopped ${stopped || "none"} of these runs.`;
    return [`${limit}, so its numbers can depend on the machine and its load.${outcome}`];
  });
}

function lostRuns(definition: Definition, rows: readonly ExperimentRow[]): Note[] {
  const fates = [
    ["no-ships", "no-ships", "had no ships."],
    ["error", "run-failed", "ended in an error. Running again retries them."],
  ] as const;
  return fates.flatMap(([status, code, fate]) => {
    const lost = rows.filter((row) => row.status === status);
    if (lost.length === 0) return [];
    const first = `The first, ${describeRun(lost[0], labelColumns(definition))}: ${lost[0].message}`;
    return [note(code, `${lost.length} of ${rows.length} runs ${fate} ${first}`, lost.length / rows.length)];
  });
}
