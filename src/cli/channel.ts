import type { Command } from "commander";
import { setWatcher } from "../model/watcher";
import { problemFacts } from "../pages/summaries";
import { addInputOptions, FORCE_HELP, INPUT_HELP, loadOptions, type InputFlags } from "./input-options";
import { whileWriting } from "./interrupt";
import { printFacts, printNotes, watchInTerminal } from "./terminal";

interface Flags extends InputFlags {
  out: string;
  mat?: boolean;
  force?: boolean;
}

const HELP = `
Examples:
  sealane channel data/strait.yaml --out out/strait
  sealane channel harbour.csv --station 40.7033,-74.017 --out out/harbour --mat
  sealane channel trace.txt --columns time=time,station=cellId,ship=IMSI,value=sinr --holds snr --demand "1 MB" --out out/trace
  sealane channel buoys.csv --wide "RSSI_*" --holds received-dbm --slot "1 min" --demand "1 MB" --out out/buoys`;

export function register(program: Command): void {
  const command = program
    .command("channel")
    .summary("write the rate of every link in every slot, and the demands")
    .description(
      "Writes the problem that solve would solve, as problem.json and links.csv. " +
        "Where the ships' positions are known, they go in positions.csv.",
    )
    .argument("<input>", INPUT_HELP)
    .requiredOption("--out <folder>", "where to write (required)")
    .option("--mat", "also write problem.mat, for MATLAB")
    .option("--force", FORCE_HELP);
  addInputOptions(command).addHelpText("after", HELP).action(run);
}

async function run(path: string, flags: Flags): Promise<void> {
  const { openInput, problemOf, checkOutputs, PROBLEM_FILES, saveProblem } = await import("./library.js");
  const input = await openInput(path, loadOptions(flags));
  const saving = { force: flags.force, mat: flags.mat, inputs: input.files };
  await checkOutputs(flags.out, PROBLEM_FILES, saving);
  setWatcher(watchInTerminal);
  const problem = await problemOf(input);
  const written = await whileWriting(() => saveProblem(problem, flags.out, saving));
  printNotes(problem);
  printFacts({ ...problemFacts(problem), Wrote: written.join(", ") });
}
