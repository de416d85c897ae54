import type { Command } from "commander";
import { printable } from "./exit";
import { wholeNumber } from "./input-options";

export function register(program: Command): void {
  program
    .command("notebooks")
    .summary("execute notebooks without a browser")
    .description(
      "Executes each notebook in a new kernel and saves its outputs in place. A notebook fails on any error, " +
        "even one that nothing awaits, and is then left as it was. Exits 1 if one fails.",
    )
    .argument("[paths...]", "notebooks, or folders of them", ["notebooks"])
    .option("--check", "execute, but save nothing")
    .option("--portable", "also fail a notebook of 1 MB or more, or whose outputs name folders of this machine")
    .option("--timeout <seconds>", "the longest that one cell may take", wholeNumber(1), 600)
    .addHelpText(
      "after",
      "\nExamples:\n  sealane notebooks --check\n  sealane notebooks notebooks/01-quick-start.ipynb",
    )
    .action(async (paths: string[], options: { check?: boolean; portable?: boolean; timeout: number }) => {
      const { runNotebooks } = await import("../notebook/jupyter/run-notebooks.js");
      for await (const { path, seconds, faults } of runNotebooks(paths, { ...options, cellSeconds: options.timeout })) {
        console.log(printable(`${faults.length > 0 ? "FAILED" : "ok    "} ${path} (${seconds.toFixed(1)} s)`));
        for (const fault of faults) console.error(printable(`${path}: ${fault}`));
        if (faults.length > 0) process.exitCode = 1;
      }
    });
}
