import { InvalidArgumentError, type Command } from "commander";
import type { RunCounts } from "../experiments/running/pool";
import { EXIT } from "./exit";
import { addWorkersOption, EXPERIMENT_HELP, NO_IMAGES_HELP, printResult, withProgress } from "./experiment-terminal";
import { FORCE_HELP } from "./input-options";

const HELP = `
Each run is stored as it ends. The same command resumes after any stop, and after a change it computes only what
the change touches. A run that finds no schedule is a row with its status. If a run threw an error or its worker
died, the results are still written, and the exit code is 1.

Example:
  sealane run data/experiments/quick.yaml --out out/quick`;

interface Flags {
  out: string;
  workers?: number;
  shard?: { shard: number; shards: number };
  images: boolean;
  force?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command("run")
    .summary("run an experiment: a sweep with its figures and report")
    .description("Runs every method on every point and seed of a sweep. Writes results.csv, figures and report.html.")
    .argument("<experiment>", EXPERIMENT_HELP)
    .requiredOption("--out <dir>", "the folder for the results and the stored runs");
  addWorkersOption(command)
    .option("--shard <k/n>", "make only the k-th of n shares of the runs; sealane merge then joins them", parseShard)
    .option("--no-images", NO_IMAGES_HELP)
    .option("--force", FORCE_HELP)
    .addHelpText("after", HELP)
    .action(run);
}

async function run(path: string, { shard, ...flags }: Flags): Promise<void> {
  const { runExperiment, runShard } = await import("../experiments/run-experiment.js");
  if (shard) {
    const counts = await withProgress((live) => runShard(path, { ...flags, ...shard, ...live }));
    if (counts) console.log(`Shard ${shard.shard} of ${shard.shards}. ${countsText(counts)}`);
    if (counts?.errors) process.exitCode = EXIT.violation;
    return;
  }
  const result = await withProgress((live) => runExperiment(path, { ...flags, ...live }));
  if (!result) return;
  await printResult(result, flags.out);
  console.log(countsText(result));
}

function countsText({ computed, reused, errors }: RunCounts): string {
  return `Runs: ${computed} computed, ${reused} reused${errors > 0 ? `, ${errors} in error` : ""}.`;
}

function parseShard(text: string): Flags["shard"] {
  const [shard, shards] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (!(shard >= 1 && shard <= shards)) throw new InvalidArgumentError("Write it like 2/8. Shards count from 1.");
  return { shard, shards };
}
