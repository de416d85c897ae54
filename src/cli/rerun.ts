import { join } from "node:path";
import type { Command } from "commander";
import { counted } from "../text/wording";
import { LAYOUT } from "../experiments/sharing/layout";
import type { RerunOptions } from "../experiments/sharing/rerun-bundle";
import { EXIT, printable } from "./exit";
import { addWorkersOption, NO_IMAGES_HELP, printResult, withProgress } from "./experiment-terminal";
import { share } from "./input-options";

const MOST_DIFFERENCES = 20;

const HELP = `
The exit code is 0 if the numbers agree, and 1 if they differ or a run ends in an error.

Example:
  sealane rerun quick.zip --out out/check`;

export function register(program: Command): void {
  const command = program
    .command("rerun")
    .summary("run a bundle again, and say whether the numbers agree")
    .description("Unpacks a bundle, makes every run again, and compares the results with those that it carries.")
    .argument("<bundle>", "a zip file from sealane bundle")
    .requiredOption("--out <dir>", "a new or empty folder")
    .option("--allow-code", "run the bundle's own modules, which can do all that you can")
    .option("--tolerance <share>", "the relative difference that still counts as agreement (default: 1e-9)", share);
  addWorkersOption(command).option("--no-images", NO_IMAGES_HELP).addHelpText("after", HELP).action(run);
}

async function run(path: string, flags: RerunOptions): Promise<void> {
  const { rerunBundle } = await import("../experiments/sharing/rerun-bundle.js");
  const verdict = await withProgress((live) => rerunBundle(path, { ...flags, ...live }));
  if (!verdict) return;
  const { agrees, differences, sameCode, explanation, rerun } = verdict;
  await printResult(rerun, join(flags.out, LAYOUT.rerun));
  if (agrees && !sameCode) console.log("The bundle was made with another build of Sealane or its packages.");
  process.exitCode = agrees ? 0 : EXIT.violation;
  if (agrees) return console.log(`The numbers agree, in all ${counted(rerun.rows.length, "run")}.`);

  for (const { run, column, bundled = "none", rerun: now = "none" } of differences.slice(0, MOST_DIFFERENCES)) {
    const change = bundled === now ? "it ended in an error both times" : `${column} was ${bundled}, and is now ${now}`;
    console.log(printable(`${run}: ${change}`));
  }
  const runs = new Set(differences.map((difference) => difference.run)).size;
  const isUnchecked = differences.every(({ bundled, rerun: now }) => bundled === now);
  console.log(
    `The numbers ${isUnchecked ? "could not be checked" : "differ"}, in ${runs} of ${counted(rerun.rows.length, "run")}.`,
  );
  console.log(printable(explanation ?? ""));
}
