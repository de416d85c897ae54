import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../model/errors";

/** The Python package `plotly` is here only for the JupyterLab renderer that it carries. */
const REQUIREMENTS = ["jupyterlab>=4.2,<5", "nbclient>=0.10", "plotly>=6.1"];
const IS_SUPPORTED = "import sys; sys.exit(sys.version_info < (3, 10))";
const USUAL_PYTHONS = [
  ...(process.platform === "win32" ? [["py", "-3"]] : []),
  // On macOS `python3` may be the system's 3.9, with a newer one installed under its full name.
  ...["3", "", "3.14", "3.13", "3.12", "3.11", "3.10"].map((version) => [`python${version}`]),
];

/** Makes sure that the virtual environment `venv` holds JupyterLab, and returns its Python. */
export function ensurePython(venv: string, env: NodeJS.ProcessEnv): string {
  const python = process.platform === "win32" ? join(venv, "Scripts", "python.exe") : join(venv, "bin", "python");
  const stamp = join(venv, "sealane-requirements.txt");
  const wanted = REQUIREMENTS.join("\n");
  const isOurs = existsSync(stamp);
  if (isOurs && readFileSync(stamp, "utf8") === wanted && isSupported([python])) return python;

  // An environment that a cut-short run left without pip, or whose Python was removed, is made again.
  if (!isSupported([python]) || spawnSync(python, ["-m", "pip", "--version"], { env }).status !== 0) {
    const create = [...findPython(), "-m", "venv", ...(isOurs ? ["--clear"] : []), venv];
    step("Making a Python environment in .venv", create, env, "On Debian and Ubuntu, install python3-venv first.");
  }
  const install = [python, "-m", "pip", "install", "--quiet", "--no-compile", "--disable-pip-version-check"];
  step("Installing JupyterLab (once)", [...install, ...REQUIREMENTS], env, "This step needs the network.");
  writeFileSync(stamp, wanted);
  return python;
}

function findPython(): string[] {
  const chosen = process.env.SEALANE_PYTHON;
  const found = (chosen ? [[chosen]] : USUAL_PYTHONS).find(isSupported);
  if (found) return found;
  if (chosen) throw new InputError(`"${chosen}" is not Python 3.10 or newer`, "SEALANE_PYTHON");
  throw new InputError("JupyterLab needs Python 3.10 or newer. Install it, or set SEALANE_PYTHON to its path.");
}

function isSupported([command, ...args]: string[]): boolean {
  return spawnSync(command, [...args, "-c", IS_SUPPORTED], { stdio: "ignore" }).status === 0;
}

function step(label: string, [command, ...args]: string[], env: NodeJS.ProcessEnv, hint: string): void {
  console.error(`${label} ...`);
  const { status } = spawnSync(command, args, { env, stdio: ["ignore", 2, 2] });
  if (status !== 0) throw new InputError(`${label} failed. ${hint}`);
}
