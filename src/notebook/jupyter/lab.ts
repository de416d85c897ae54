import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { ensureJupyter, KERNELSPEC } from "./environment";

const QUICK_START = "notebooks/01-quick-start.ipynb";

export interface LabOptions {
  /** Default 8888, or the next free one. */
  readonly port?: number;
  /** Whether to open the user's browser. */
  readonly browser: boolean;
}

/** Runs JupyterLab for the project that holds `dir`, until the user stops it. Resolves to its exit code. */
export async function runLab(dir: string, options: LabOptions): Promise<number> {
  const { projectDir, python, env } = await ensureJupyter(dir);
  const settings = {
    "ServerApp.ip": "127.0.0.1",
    "ServerApp.allow_root": "True",
    "ServerApp.root_dir": projectDir,
    "ServerApp.port": options.port,
    "LabApp.default_url": existsSync(join(projectDir, QUICK_START)) ? `/lab/tree/${QUICK_START}` : undefined,
    "MappingKernelManager.default_kernel_name": KERNELSPEC.name,
    // JupyterLab would otherwise ask the internet for news, updates and extensions.
    "LabApp.news_url": "None",
    "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
    "LabApp.extension_manager": "readonly",
  };
  const args = Object.entries(settings).flatMap(([name, value]) => (value === undefined ? [] : `--${name}=${value}`));
  if (!options.browser) args.push("--no-browser");
  const lab = spawn(python, ["-m", "jupyterlab", ...args], { cwd: projectDir, env, stdio: "inherit" });

  // The terminal sends Ctrl-C to Jupyter too, which asks before it stops. We stay until it has.
  process.on("SIGINT", () => process.stdin.isTTY || lab.kill());
  for (const signal of ["SIGTERM", "SIGHUP"]) process.on(signal, () => lab.kill());
  const [code] = await once(lab, "exit");
  return code ?? 0;
}
