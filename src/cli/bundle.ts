import type { Command } from "commander";
import { printable } from "./exit";
import { FORCE_HELP } from "./input-options";
import { whileWriting } from "./interrupt";

export function register(program: Command): void {
  program
    .command("bundle")
    .summary("pack an experiment, its inputs and its results as one file")
    .description("Packs a folder of results, with its experiment and input files, as a zip that sealane rerun checks.")
    .argument("<results>", "a folder that sealane run wrote")
    .requiredOption("--out <file>", "the zip file to write")
    .option("--force", FORCE_HELP)
    .addHelpText("after", "\nExample:\n  sealane bundle out/quick --out quick.zip")
    .action(async (folder: string, { out, force }: { out: string; force?: boolean }) => {
      const { packBundle } = await import("../experiments/sharing/pack-bundle.js");
      await whileWriting(() => packBundle(folder, out, { force }));
      console.log(printable(`Wrote ${out}`));
    });
}
