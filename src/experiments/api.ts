// The public functions. Each loads its code on first use, so that importing Sealane stays quick.
import { watched, type LiveStatus } from "../model/watcher";
import { timeSpan } from "../text/wording";
import type { Experiment } from "./definition/experiment";
import type { ExperimentResult, OutputOptions } from "./result";
import type { RunOptions, ShardOptions } from "./run-experiment";
import type { ExperimentProgress, RunCounts } from "./running/pool";
import type { Rerun, RerunOptions } from "./sharing/rerun-bundle";
import type { SlurmJobs, SlurmOptions } from "./sharing/slurm";

/**
 * Runs several methods over a sweep, on the same seeds, and writes results.csv, the figures and report.html. Each run
 * is stored as it ends, so the same call resumes after an Interrupt, and makes only the runs that are missing.
 *
 * @param experiment - The path of an experiment file, or the same keys as an object.
 * @param options - `out` is the folder to write to, and is required. By default it uses every core, and draws images.
 * @returns The rows and the figures, with the numbers of runs that were `computed`, `reused` or `errors`.
 * @example
 * ```ts
 * const sweep = { demand: ["1 Gbit", "2 Gbit"] };
 * const result = await runExperiment(
 *   { scenario: "data/datasets/gains/problem.json", sweep, methods: ["cellular", "joint"] },
 *   { out: "out/demand", images: false },
 * );
 * console.table(result.rows, ["demand", "method", "energyJ"]);
 * ```
 */
export async function runExperiment(
  experiment: string | Experiment,
  options: RunOptions,
): Promise<ExperimentResult & RunCounts> {
  const { runExperiment } = await import("./run-experiment.js");
  return watched(options, (live) => runExperiment(experiment, live), { label: "experiment", ofProgress: runsStatus });
}

/**
 * Reads an experiment file, so that a program can change it before it is run.
 *
 * @param path - A YAML or JSON file.
 * @param options - `set` holds changes for every run, which follow those of the file's own `set`. Default: none.
 * @returns The experiment, with its scenario inside it.
 * @example
 * ```ts
 * const lowMast = await readExperiment("data/experiments/quick.yaml", { set: { "stations[0].height": "50 m" } });
 * const { rows } = await runExperiment({ ...lowMast, seeds: 1, figures: [] }, { out: "out/low-mast" });
 * ```
 */
export async function readExperiment(path: string, options: Pick<Experiment, "set"> = {}): Promise<Experiment> {
  const { loadExperiment } = await import("./definition/define.js");
  const { definition } = await loadExperiment(path);
  if (!options.set) return definition;
  return (await loadExperiment({ ...definition, set: { ...definition.set, ...options.set } })).definition;
}

/**
 * Opens the results of a finished experiment, and draws their figures. It makes no run.
 *
 * @param folder - The `out` of `runExperiment` or `sealane run`.
 * @returns The same rows, figures and warnings that the experiment gave.
 * @example
 * ```ts
 * await runExperiment("data/experiments/quick.yaml", { out: "out/quick", images: false });
 * const { rows, figures } = await loadResults("out/quick");
 * console.log(rows.length, Object.keys(figures));
 * ```
 */
export async function loadResults(folder: string): Promise<ExperimentResult> {
  return (await import("./output/load-results.js")).loadResults(folder);
}

/**
 * Makes one share of an experiment's runs, which is called a shard, and stores them in a shared folder. Several
 * machines can each run one, and `mergeShards` then writes the results.
 *
 * @param experiment - The path of an experiment file, or the same keys as an object.
 * @param options - The folder `out`, and which `shard` of how many `shards` this is, counted from 1. By default it uses
 *   every core.
 * @returns The numbers of runs that were `computed`, `reused` or `errors`.
 * @example
 * ```ts
 * const { computed } = await runShard("data/experiments/quick.yaml", { out: "out/quick", shard: 1, shards: 2 });
 * ```
 */
export async function runShard(experiment: string | Experiment, options: ShardOptions): Promise<RunCounts> {
  return (await import("./run-experiment.js")).runShard(experiment, options);
}

/**
 * Writes an experiment's results from the runs that its shards stored. It refuses if any run is missing.
 *
 * @param experiment - The same experiment that the shards ran.
 * @param options - `out` is the folder that they wrote to. By default it draws images.
 * @returns The rows and the figures, as from `runExperiment`.
 * @example
 * ```ts
 * const [file, out] = ["data/experiments/quick.yaml", "out/quick"];
 * for (const shard of [1, 2]) await runShard(file, { out, shard, shards: 2 });
 * const { rows } = await mergeShards(file, { out, images: false });
 * ```
 */
export async function mergeShards(experiment: string | Experiment, options: OutputOptions): Promise<ExperimentResult> {
  return (await import("./run-experiment.js")).mergeShards(experiment, options);
}

/**
 * Submits an experiment to a Slurm cluster, as a job array of shards and a job that merges them.
 *
 * @param path - The experiment file. It must have the same path on every node.
 * @param options - The shared folder `out` and the number of `shards` are required. By default each task gets one core.
 *   `submit: false` only writes the scripts.
 * @returns The ids of the two jobs, and the script that submits them.
 * @example
 * ```ts
 * const options = { out: "out/cluster", shards: 4, sbatch: ["--time=30"], submit: false };
 * const { script } = await submitToSlurm("data/experiments/quick.yaml", options);
 * ```
 */
export async function submitToSlurm(path: string, options: SlurmOptions): Promise<SlurmJobs> {
  return (await import("./sharing/slurm.js")).submitToSlurm(path, options);
}

/**
 * Packs an experiment's results, its definition and its input files as one zip file, which a colleague can check with
 * `rerunBundle`. The same results give the same bytes.
 *
 * @param folder - The `out` of a finished experiment.
 * @param path - The zip file to write.
 * @param options - With `force`, it replaces even a file that Sealane did not write. By default such a file is kept.
 * @returns A promise that resolves once the file is written.
 * @example
 * ```ts
 * await runExperiment("data/experiments/quick.yaml", { out: "out/quick", images: false });
 * await packBundle("out/quick", "out/quick.zip");
 * ```
 */
export async function packBundle(
  folder: string,
  path: string,
  options?: {
    /** Replace a file even if Sealane did not write it, or it was edited since. */
    readonly force?: boolean;
  },
): Promise<void> {
  return (await import("./sharing/pack-bundle.js")).packBundle(folder, path, options);
}

/**
 * Unpacks a bundle, makes every run again, and compares the numbers with those that it carries.
 *
 * @param path - A zip file from `packBundle` or `sealane bundle`.
 * @param options - `out` is a new or empty folder, and is required. By default, numbers must agree to 10⁻⁹, and a
 *   bundle that holds code is refused unless `allowCode` is set.
 * @returns Whether the numbers agree, each difference, and both sets of results.
 * @example
 * ```ts
 * await runExperiment("data/experiments/quick.yaml", { out: "out/quick", images: false });
 * await packBundle("out/quick", "out/quick.zip");
 * const { agrees, differences } = await rerunBundle("out/quick.zip", { out: "out/check", images: false });
 * ```
 */
export async function rerunBundle(path: string, options: RerunOptions): Promise<Rerun> {
  const { rerunBundle } = await import("./sharing/rerun-bundle.js");
  return watched(options, (live) => rerunBundle(path, live), { label: "rerun", ofProgress: runsStatus });
}

function runsStatus({ done, total, secondsLeft }: ExperimentProgress): LiveStatus {
  const left = secondsLeft && done < total ? `, about ${timeSpan(Math.ceil(secondsLeft))} left` : "";
  return { text: `${done} of ${total} runs${left}`, share: done / total };
}
