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
 * Makes the runs that `out` does not hold yet, then writes results.csv, the figures and report.html there.
 * After an Interrupt, the same call resumes.
 */
export async function runExperiment(
  experiment: string | Experiment,
  options: RunOptions,
): Promise<ExperimentResult & RunCounts> {
  const { runExperiment } = await import("./run-experiment.js");
  return watched(options, (live) => runExperiment(experiment, live), { label: "experiment", ofProgress: runsStatus });
}

/**
 * Reads an experiment file, so that a program can change it before it is run. Its scenario is inside the result.
 *
 * @param path - A YAML or JSON file.
 * @param options - `set` holds changes for every run, which follow those of the file's own `set`. Default: none.
 * @example
 * ```ts
 * const file = "data/paper/experiments/paper-2018-demand.yaml";
 * const lowMast = await readExperiment(file, { set: { "stations[0].height": "50 m" } });
 * const { rows } = await runExperiment({ ...lowMast, figures: [] }, { out: "out/low-mast" });
 * ```
 */
export async function readExperiment(path: string, options: Pick<Experiment, "set"> = {}): Promise<Experiment> {
  const { loadExperiment } = await import("./definition/define.js");
  const { definition } = await loadExperiment(path);
  if (!options.set) return definition;
  return (await loadExperiment({ ...definition, set: { ...definition.set, ...options.set } })).definition;
}

/** Opens the results in a folder and draws their figures, without computing a run. */
export async function loadResults(folder: string): Promise<ExperimentResult> {
  return (await import("./output/load-results.js")).loadResults(folder);
}

/** Stores one share of an experiment's runs in a shared folder. */
export async function runShard(experiment: string | Experiment, options: ShardOptions): Promise<RunCounts> {
  return (await import("./run-experiment.js")).runShard(experiment, options);
}

/** Writes the results from the runs that the shards stored. It refuses if any is missing. */
export async function mergeShards(experiment: string | Experiment, options: OutputOptions): Promise<ExperimentResult> {
  return (await import("./run-experiment.js")).mergeShards(experiment, options);
}

/** Submits an experiment file as a Slurm job array, with a merge that waits for it. */
export async function submitToSlurm(path: string, options: SlurmOptions): Promise<SlurmJobs> {
  return (await import("./sharing/slurm.js")).submitToSlurm(path, options);
}

/** Packs the results in `folder`, with their experiment and inputs, as the zip file `path`. */
export async function packBundle(folder: string, path: string, options?: { readonly force?: boolean }): Promise<void> {
  return (await import("./sharing/pack-bundle.js")).packBundle(folder, path, options);
}

/** Unpacks a bundle, makes every run again and compares the numbers. Its code runs only with `allowCode`. */
export async function rerunBundle(path: string, options: RerunOptions): Promise<Rerun> {
  const { rerunBundle } = await import("./sharing/rerun-bundle.js");
  return watched(options, (live) => rerunBundle(path, live), { label: "rerun", ofProgress: runsStatus });
}

function runsStatus({ done, total, secondsLeft }: ExperimentProgress): LiveStatus {
  const left = secondsLeft && done < total ? `, about ${timeSpan(Math.ceil(secondsLeft))} left` : "";
  return { text: `${done} of ${total} runs${left}`, share: done / total };
}
