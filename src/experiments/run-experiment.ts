import { counted } from "../text/wording";
import { InputError } from "../model/errors";
import { loadExperiment } from "./definition/define";
import type { Experiment } from "./definition/experiment";
import { checkFolder, writeResults } from "./output/write-results";
import type { ExperimentResult, OutputOptions } from "./result";
import { planRuns, type SweepPlan, type Run } from "./running/plan";
import { checkWholeNumber, computeMissing, type PoolOptions, type RunCounts } from "./running/pool";
import { describeRun } from "./definition/row";
import { RunStore } from "./running/store";

/** Where `runExperiment` writes, and how it runs. */
export type RunOptions = OutputOptions & PoolOptions;

/** Which share of the runs `runShard` makes, and where it stores them. */
export interface ShardOptions extends PoolOptions {
  /** A folder that every shard can reach. */
  readonly out: string;
  /** Which share this is, from 1 to `shards`. */
  readonly shard: number;
  /** The number of shares. */
  readonly shards: number;
}

export async function runExperiment(
  source: string | Experiment,
  options: RunOptions,
): Promise<ExperimentResult & RunCounts> {
  return runPlan(await prepare(source, options), options);
}

export async function runPlan(plan: SweepPlan, options: RunOptions): Promise<ExperimentResult & RunCounts> {
  await checkFolder(plan, options);
  const store = new RunStore(options.out);
  const counts = await computeMissing(plan.runs, store, options);
  const result = await writeResults(plan, store, options);
  // Equal runs are made once, but each has its row.
  return { ...result, ...counts, errors: result.rows.filter(({ status }) => status === "error").length };
}

/** Stores one share of the runs, and writes nothing else. All methods on one problem fall in the same shard. */
export async function runShard(source: string | Experiment, options: ShardOptions): Promise<RunCounts> {
  const plan = await prepare(source, options);
  const { shard, shards } = options;
  checkWholeNumber(shards, Number.MAX_SAFE_INTEGER, "shards");
  checkWholeNumber(shard, shards, "shard");
  function* runs(): Generator<Run> {
    for (const run of plan.runs()) if (run.problemNumber % shards === shard - 1) yield run;
  }
  return computeMissing(runs, new RunStore(options.out), options);
}

/** Writes what `runExperiment` would from the runs that shards stored. It computes nothing. */
export async function mergeShards(source: string | Experiment, options: OutputOptions): Promise<ExperimentResult> {
  const plan = await prepare(source, options);
  await checkFolder(plan, options);
  const store = new RunStore(options.out);
  let first: Run | undefined;
  let missing = 0;
  for (const run of plan.runs()) {
    if (store.read(run.key)) continue;
    first ??= run;
    missing++;
  }
  if (first) {
    const advice = "Run the shards again, with the same inputs and the same build of Sealane. Finished runs are kept.";
    throw new InputError(
      `lacks ${counted(missing, "run")}, first ${describeRun(first.labels)}. ${advice}`,
      options.out,
    );
  }
  return writeResults(plan, store, options);
}

export async function prepare(source: string | Experiment, options: { readonly out: string }): Promise<SweepPlan> {
  checkOut(options);
  return planRuns(await loadExperiment(source));
}

export function checkOut(options: { readonly out: string }): void {
  if (typeof options?.out === "string" && options.out !== "") return;
  throw new InputError('must name the folder for the results, such as "out/sweep"', "out");
}
