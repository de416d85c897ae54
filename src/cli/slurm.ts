import type { Command } from "commander";
import { counted } from "../text/wording";
import type { SlurmOptions } from "../experiments/sharing/slurm";
import { printable } from "./exit";
import { EXPERIMENT_HELP, NO_IMAGES_HELP } from "./experiment-terminal";
import { FORCE_HELP, wholeNumber } from "./input-options";

const HELP = `
Node, Sealane, the inputs and the output folder must have the same paths on every node. The same command resumes.

Example:
  sealane slurm sweep.yaml --out /scratch/sweep --shards 40 --workers 2 -- --partition=short --time=30 --array=%10`;

export function register(program: Command): void {
  program
    .command("slurm")
    .summary("run an experiment as a Slurm job array")
    .description("Splits the runs into parts (shards) for a job array. A last job writes what sealane run would.")
    .argument("<experiment>", EXPERIMENT_HELP)
    .argument("[sbatch...]", "after --, more options for sbatch")
    .requiredOption("--out <dir>", "a folder that every node can write to")
    .requiredOption("--shards <n>", "tasks in the array", wholeNumber(1))
    .option("--workers <n>", "cores for each task", wholeNumber(1), 1)
    .option("--no-submit", "only write the scripts")
    .option("--no-images", NO_IMAGES_HELP)
    .option("--force", FORCE_HELP)
    .addHelpText("after", HELP)
    .action(async (path: string, sbatch: string[], flags: SlurmOptions) => {
      const { submitToSlurm } = await import("../experiments/sharing/slurm.js");
      const { shards, warnings, script, arrayJobId, mergeJobId } = await submitToSlurm(path, { ...flags, sbatch });
      for (const warning of warnings) console.error(`Warning: ${warning}`);
      const message = arrayJobId
        ? `Submitted ${counted(shards, "shard")} as job ${arrayJobId}, and the merge as job ${mergeJobId}.`
        : `Wrote the jobs for ${counted(shards, "shard")}. Submit them with: sh ${script}`;
      console.log(printable(message));
    });
}
