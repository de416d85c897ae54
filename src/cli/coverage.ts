import type { Command } from "commander";
import { percentText } from "../text/units";
import { addInputOptions, FORCE_HELP, loadOptions, wholeNumber, type InputFlags } from "./input-options";
import { printFacts, printNotes } from "./terminal";

interface Flags extends InputFlags {
  around?: string;
  cells?: number;
  out: string;
  force?: boolean;
}

const HELP = `
Examples:
  sealane coverage data/strait.yaml --out out/strait
  sealane coverage harbour.csv --station 40.7033,-74.017 --around "15 km"`;

export function register(program: Command): void {
  const command = program
    .command("coverage")
    .summary("map the rate from the stations over the water")
    .description("Maps the rate from the stations, with the land's shadows. Writes coverage.html and coverage.csv.")
    .argument("<input>", "a scenario or a track file")
    .option("--around <distance>", 'how far round the stations to look, such as "20 km" (default: as far as the fleet)')
    .option("--cells <count>", "cells from west to east (default: 150)", wholeNumber(2))
    .option("--out <folder>", "where to write", "out")
    .option("--force", FORCE_HELP);
  addInputOptions(command).addHelpText("after", HELP).action(run);
}

async function run(path: string, flags: Flags): Promise<void> {
  const { coverage, coveragePlot, coverageRows, reportWriter } = await import("./site-library.js");
  const load = loadOptions(flags);
  const write = await reportWriter("coverage", path, load, flags);
  const covered = await coverage(path, { load, around: flags.around, cells: flags.cells });
  const written = await write(coverageRows(covered), [{ kind: "figure", figure: coveragePlot(covered) }], covered);
  printNotes(covered);
  printFacts({ Covered: `${percentText(covered.coveredShare)} of the water on the map`, Wrote: written.join(", ") });
}
