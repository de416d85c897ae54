import type { Command } from "commander";
import { printable } from "./exit";
import { FORCE_HELP } from "./input-options";

export function register(program: Command): void {
  program
    .command("export")
    .summary("save a notebook as one HTML file")
    .description(
      "Saves a notebook, with its saved outputs, as one HTML file that opens offline. " +
        "Figures stay interactive. No code in the notebook is run.",
    )
    .argument("<notebook>", "an .ipynb file")
    .option("--out <path>", "an .html file, or a folder for it (default: beside the notebook)")
    .option("--no-code", "leave out the code, and keep the prose and outputs")
    .option("--force", FORCE_HELP)
    .addHelpText("after", "\nExample:\n  sealane export notebooks/01-quick-start.ipynb --out quick-start.html")
    .action(async (notebook: string, options: { out?: string; code: boolean; force?: boolean }) => {
      const { exportNotebook } = await import("../notebook/export/export-notebook.js");
      console.log(printable(`Wrote ${await exportNotebook(notebook, options)}`));
    });
}
