import { type Command, InvalidArgumentError } from "commander";

export function register(program: Command): void {
  program
    .command("lab")
    .summary("open JupyterLab (what npm start runs)")
    .description(
      "Opens the quick start in JupyterLab, for the workspace or checkout that holds the current folder. " +
        "On first use it installs JupyterLab into .venv there. It listens on 127.0.0.1 only, and asks for a token.",
    )
    .option("--port <number>", "the port to try first (default: 8888)", parsePort)
    .option("--no-browser", "only print the address")
    .addHelpText("after", "\nExamples:\n  npm start\n  npm start -- --no-browser --port 9000")
    .action(async (options: { port?: number; browser: boolean }) => {
      const { runLab } = await import("../notebook/jupyter/lab.js");
      process.exitCode = await runLab(".", options);
    });
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) < 1 || Number(text) > 65535) {
    throw new InvalidArgumentError("A port is a whole number from 1 to 65535.");
  }
  return Number(text);
}
