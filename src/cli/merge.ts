import type { Command } from "commander";
import type { OutputOptions } from "../experiments/result";
import { EXPERIMENT_HELP, NO_IMAGES_HELP, printResult } from "./experiment-terminal";
import { FORCE_HELP } from "./input-options";
import { whileWriting } from "./interrupt";

const HELP = `
Example:
  sealane run data/experiments/quick.yaml --out out/quick --shard 1/2
  sealane run data/experiments/quick.yaml --out out/quick --shard 2/2
  sealane merge data/experiments/quick.yaml --out out/quick`;

export function register(program: Command): void {
  program
    .command("merge")
    .summary("write the results of an experiment that was run in parts (shards)")
    .description("Writes what sealane run would, from the runs that shards stored. It refuses if any run is missing.")
    .argument("<experiment>", EXPERIMENT_HELP)
    .requiredOption("--out <dir>", "the folder that the shards wrote to")
    .option("--no-images", NO_IMAGES_HELP)
    .option("--force", FORCE_HELP)
    .addHelpText("after", HELP)
    .action(async (path: string, flags: OutputOptions) => {
      const { mergeShards } = await import("../experiments/run-experiment.js");
      await printResult(await whileWriting(() => mergeShards(path, flags)), flags.out);
    });
}
