import type { Command } from "commander";
import { printable } from "./exit";

export function register(program: Command): void {
  program
    .command("init")
    .summary("make a notebook workspace")
    .description(
      "Makes a workspace: the notebooks, their data, the manual and a copy of this Sealane. " +
        "`npm start` in it installs the rest and opens JupyterLab. Nothing that is already in the folder is replaced.",
    )
    .argument("<dir>", "the folder for it")
    .addHelpText("after", "\nExample:\n  sealane init my-study\n  cd my-study\n  npm start")
    .action(async (dir: string) => {
      const { initWorkspace } = await import("../notebook/workspace.js");
      await initWorkspace(dir);
      console.log(printable(`Made a workspace in ${dir}. Run "npm start" there to open JupyterLab.`));
    });
}
