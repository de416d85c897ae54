import { execFile } from "node:child_process";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { writeOutputs } from "../../files/outputs";
import { InputError } from "../../model/errors";
import { checkFolder } from "../output/write-results";
import type { OutputOptions } from "../result";
import { prepare } from "../run-experiment";
import { checkWholeNumber } from "../running/pool";

/** How `submitToSlurm` divides and submits an experiment. */
export interface SlurmOptions extends OutputOptions {
  /** Tasks in the job array. No more are made than there are problems, or than the cluster takes. */
  readonly shards: number;
  /** Cores for each task. Default 1. */
  readonly workers?: number;
  /** More options for both jobs, such as `["--partition=short", "--time=30"]`. `--array` is for the shards alone. */
  readonly sbatch?: readonly string[];
  /** `false` only writes the scripts. Default true. */
  readonly submit?: boolean;
}

/** What `submitToSlurm` has written and submitted. */
export interface SlurmJobs {
  /** The number of tasks in the job array, which may be fewer than were asked for. */
  readonly shards: number;
  /** Anything that deserves a look. */
  readonly warnings: string[];
  /** The script that submits both jobs. Running it again resumes. */
  readonly script: string;
  /** Slurm's id of the job array. Absent if nothing was submitted. */
  readonly arrayJobId?: string;
  /** Slurm's id of the job that merges the shards. */
  readonly mergeJobId?: string;
}

const COMMAND = join(__dirname, "..", "..", "..", "bin", "sealane.js");
const MOST_CORES = 1024;

/** Writes a job array of shards and a merge that waits for it under `out`/slurm, and submits them. */
export async function submitToSlurm(path: string, options: SlurmOptions): Promise<SlurmJobs> {
  if (typeof path !== "string")
    throw new InputError("must be a file, so that other machines can read it", "experiment");
  const plan = await prepare(path, options);
  const { workers = 1, sbatch = [], submit = true, images = true, force } = options;
  checkWholeNumber(options.shards, Number.MAX_SAFE_INTEGER, "shards");
  checkWholeNumber(workers, MOST_CORES, "workers");
  await checkFolder(plan, options);

  const [wanted, most] = [Math.min(options.shards, plan.problemCount), await mostArrayTasks()];
  const shards = Math.min(wanted, most);
  const limit = `Slurm's MaxArraySize allows ${most} tasks, so the runs are dealt to ${most} shards, not ${wanted}.`;
  const warnings = shards < wanted ? [`${limit} Each needs more time.`] : [];
  const { array, others } = splitArrayOption(sbatch, shards);
  const folder = resolve(options.out, "slurm");
  const sealane = (command: string): string =>
    words(process.execPath, COMMAND, command, resolve(path), "--out", resolve(options.out));
  const flags = [...(images ? [] : [" --no-images"]), ...(force ? [" --force"] : [])].join("");
  const own = words("sbatch", "--parsable", ...others);
  // #SBATCH lines cannot quote, so no path or text of the user's goes in one. Logs land in the folder of submission.
  const scripts = {
    "shards.sh": `#!/bin/sh
#SBATCH --job-name=sealane
#SBATCH --array=${array}
#SBATCH --cpus-per-task=${workers}
#SBATCH --output=shard-%a.log
exec ${sealane("run")} --shard "$SLURM_ARRAY_TASK_ID/${shards}" --workers ${workers}
`,
    "merge.sh": `#!/bin/sh
#SBATCH --job-name=sealane-merge
#SBATCH --output=merge.log
exec ${sealane("merge")}${flags}
`,
    "submit.sh": `#!/bin/sh
# Submits the shards, then the merge. Run it again to resume: finished runs are kept.
set -e
cd ${words(folder)}
# It would override the array of shards.sh, and make an array of the merge.
unset SBATCH_ARRAY_INX
shards=$(${own} shards.sh)
echo "\${shards%%;*}"
# After a failed shard too, so that merge.log says what is missing.
merge=$(${own} --dependency="afterany:\${shards%%;*}" merge.sh)
echo "\${merge%%;*}"
`,
  };
  await writeOutputs(folder, scripts, { force });
  const script = join(folder, "submit.sh");
  return { shards, warnings, script, ...(submit && (await runSubmission(script))) };
}

async function runSubmission(script: string): Promise<Pick<SlurmJobs, "arrayJobId" | "mergeJobId">> {
  try {
    const [arrayJobId, mergeJobId] = (await promisify(execFile)("sh", [script])).stdout.trim().split("\n");
    return { arrayJobId, mergeJobId };
  } catch (error) {
    const { code, stdout = "", stderr = "" } = error as { code?: unknown; stdout?: string; stderr?: string };
    const cause = code === 127 || code === "ENOENT" ? "sbatch was not found. Run this on a login node." : stderr.trim();
    const started = stdout.trim() ? ` The shards are job ${stdout.trim()}, but nothing will merge them.` : "";
    throw new InputError(`Slurm did not take the jobs: ${cause}${started}`, script);
  }
}

/** Each word reaches the program as it is, whatever it holds. */
function words(...texts: readonly string[]): string {
  return texts.map((text) => (/^[\w./:=+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`)).join(" ");
}

/** Slurm's own, for scripts that are written away from the cluster. */
const DEFAULT_MAX_ARRAY_SIZE = 1001;
const SCONTROL_TIMEOUT_MS = 20_000;

/** The most tasks that the cluster takes in an array that counts from 1. */
async function mostArrayTasks(): Promise<number> {
  const { stdout } = await promisify(execFile)("scontrol", ["show", "config"], { timeout: SCONTROL_TIMEOUT_MS }).catch(
    () => ({ stdout: "" }),
  );
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/im.exec(stdout)?.[1] ?? DEFAULT_MAX_ARRAY_SIZE);
  if (size < 2)
    throw new InputError("This Slurm takes no job arrays. Submit sealane run --shard K/N yourself.", "MaxArraySize");
  // MaxArraySize is one more than the largest index.
  return Math.min(size - 1, Number(/\bmax_array_tasks=(\d+)/i.exec(stdout)?.[1] ?? Infinity));
}

/** Takes the user's `--array` out of the options for sbatch, since the merge must not become an array too. */
export function splitArrayOption(sbatch: readonly string[], shards: number): { array: string; others: string[] } {
  const others: string[] = [];
  let given = "";
  for (let k = 0; k < sbatch.length; k++) {
    const match = /^(?:--ar(?:r|ra|ray)?(?:=(.*))?|-a(.+)?)$/.exec(sbatch[k]);
    if (match) given = match[1] ?? match[2] ?? sbatch[++k] ?? "";
    else others.push(sbatch[k]);
  }
  const [, tasks, throttle = ""] = /^([\d,:-]*)(%\d+)?$/.exec(given) ?? [];
  const [first, last] = /^\d+-\d+$/.test(tasks) ? tasks.split("-").map(Number) : [];
  // A range for all shards stands for ours, which may be shorter than was asked for.
  if (tasks === "" || (first <= 1 && last - first + 1 >= shards)) return { array: `1-${shards}${throttle}`, others };
  const indexes = tasks?.replace(/:\d+/g, "").split(/[,-]/).map(Number);
  if (indexes?.every((index) => index >= 1 && index <= shards)) return { array: given, others };
  throw new InputError(
    `must name shards from 1 to ${shards}, or only a throttle such as %4, but is "${given}"`,
    "--array",
  );
}
