import type { Command } from "commander";
import type { ControlName } from "../explorer/controls";
import { addInputOptions, FORCE_HELP, INPUT_HELP, type InputFlags, loadOptions } from "./input-options";
import { printFacts, printNotes } from "./terminal";

interface Flags extends InputFlags {
  out: string;
  title?: string;
  note?: string[];
  controls?: ControlName[];
  force?: boolean;
}

const HELP = `
The controls are demand, subcarriers, stationPower, shipPower, mastHeight, channel, modem, land, relaying and stations.

Examples:
  sealane explore data/strait.yaml --out strait.html
  sealane explore data/strait.yaml --out lesson.html --controls demand,stations --note "Drag Dover to Calais."`;

export function register(program: Command): void {
  const command = program
    .command("explore")
    .summary("write a page on which to drag stations and watch the optimum move")
    .description("Writes the explorer as one HTML file. It works offline, and solves in the reader's browser.")
    .argument("<input>", INPUT_HELP)
    .requiredOption("--out <file>", "the .html file to write (required)")
    .option("--title <text>", "the page's heading (default: the scenario's name, or the file's)")
    .option("--note <text>", "a paragraph for the reader; repeat it for more", (note, notes: string[] = []) => [
      ...notes,
      note,
    ])
    .option("--controls <names>", "the controls to offer (default: all that apply)", (text) =>
      text.split(/[\s,]+/).filter(Boolean),
    )
    .option("--force", FORCE_HELP);
  addInputOptions(command).addHelpText("after", HELP).action(run);
}

async function run(path: string, flags: Flags): Promise<void> {
  const { saveExplorer } = await import("../explorer/save.js");
  const { out, title, note: notes, controls, force } = flags;
  printNotes({ notes: await saveExplorer(path, out, { ...loadOptions(flags), title, notes, controls, force }) });
  printFacts({ Wrote: out });
}
