import { basename, dirname } from "node:path";
import type { Command } from "commander";
import { setWatcher } from "../model/watcher";
import { problemFacts } from "../pages/summaries";
import { addInputOptions, FORCE_HELP, INPUT_HELP, loadOptions, type InputFlags } from "./input-options";
import { whileWriting } from "./interrupt";
import { printFacts, printNotes, watchInTerminal } from "./terminal";

const HELP = `
Examples:
  sealane export-model data/strait.yaml --out out/strait.lp
  sealane export-model out/strait/problem.json --out out/strait.mps`;

export function register(program: Command): void {
  const command = program
    .command("export-model")
    .summary("write the problem as LP or MPS, for Gurobi or CPLEX")
    .description(
      "Writes the mixed-integer program that the method exact solves. Comments in the file explain its variables.",
    )
    .argument("<input>", INPUT_HELP)
    .requiredOption("--out <file>", "a name that ends in .lp or .mps (required)")
    .option("--force", FORCE_HELP);
  addInputOptions(command).addHelpText("after", HELP).action(run);
}

async function run(path: string, flags: InputFlags & { out: string; force?: boolean }): Promise<void> {
  const { openInput, problemOf, checkOutputs, modelFormatOf, saveModel } = await import("./library.js");
  modelFormatOf(flags.out);
  const input = await openInput(path, loadOptions(flags));
  const saving = { force: flags.force, inputs: input.files };
  await checkOutputs(dirname(flags.out), [basename(flags.out)], saving);
  setWatcher(watchInTerminal);
  const problem = await problemOf(input);
  await whileWriting(() => saveModel(problem, flags.out, saving));
  printNotes(problem);
  printFacts({ ...problemFacts(problem), Wrote: flags.out });
}
