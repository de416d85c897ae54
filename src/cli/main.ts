import { Command } from "commander";
import { needsRestart, restart } from "./address-space";
import * as bundle from "./bundle";
import * as channel from "./channel";
import * as coverage from "./coverage";
import * as environment from "./environment";
import { EXIT, reportError } from "./exit";
import * as explore from "./explore";
import * as exportNotebook from "./export";
import * as exportModel from "./export-model";
import * as init from "./init";
import * as lab from "./lab";
import * as merge from "./merge";
import * as notebooks from "./notebooks";
import * as replay from "./replay";
import * as rerun from "./rerun";
import * as run from "./run";
import * as sites from "./sites";
import * as slurm from "./slurm";
import * as solve from "./solve";
import * as tracks from "./tracks";
import * as verify from "./verify";

/** In the order in which the help lists them. */
const COMMANDS: { register(program: Command): void }[] = [
  solve,
  explore,
  channel,
  verify,
  tracks,
  replay,
  environment,
  coverage,
  sites,
  exportModel,
  run,
  bundle,
  rerun,
  slurm,
  merge,
  init,
  lab,
  notebooks,
  exportNotebook,
];

const EXIT_CODES = `
Exit codes:
  0  success
  ${EXIT.violation}  verify found a violation, a run of a sweep failed, or rerun gave other numbers
  ${EXIT.badInput}  bad input or usage
  ${EXIT.noSchedule}  no feasible schedule was found

To start, try a sample:
  sealane solve data/strait.yaml --out out/strait

Run "sealane COMMAND --help" for a command's options and examples.`;

export async function main(argv: readonly string[]): Promise<void> {
  if (needsRestart()) return restart(argv);
  // A reader such as `head` may leave early. The command still finishes its files and keeps its exit code.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE") process.exit(reportError(error));
    });
  }
  process.on("uncaughtException", (error) => process.exit(reportError(error)));

  const program = new Command("sealane")
    .description("Energy-efficient scheduling of shore-to-ship and ship-to-ship radio.")
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- it lies outside the compiled sources
    .version(require("../../package.json").version)
    .exitOverride()
    .showHelpAfterError("Add --help to see the usage.")
    .addHelpText("after", EXIT_CODES);
  for (const command of COMMANDS) command.register(program);
  try {
    await program.parseAsync(argv);
  } catch (error) {
    process.exitCode = reportError(error);
  }
}
