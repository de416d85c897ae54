import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { writeFileAtomic } from "../../files/atomic";
import { InputError } from "../../model/errors";
import { ensurePython } from "./python";

export const KERNELSPEC = { display_name: "TypeScript (Sealane)", language: "typescript", name: "sealane" };

/** A Jupyter that lives wholly in the `.venv` of a checkout or workspace. */
export interface Jupyter {
  readonly projectDir: string;
  readonly python: string;
  readonly env: NodeJS.ProcessEnv;
}

/** Installs what is missing, and registers the kernel, for the project that holds `startDir`. */
export async function ensureJupyter(startDir: string): Promise<Jupyter> {
  const projectDir = findProject(resolve(startDir));
  const venv = join(projectDir, ".venv");
  const env = isolatedEnv(venv);
  const python = await ensurePython(venv, env);
  await registerKernel(venv);
  return { projectDir, python, env };
}

function findProject(startDir: string): string {
  for (let dir = startDir; ; dir = dirname(dir)) {
    if (existsSync(join(dir, "node_modules", "tslab"))) return dir;
    if (dir === dirname(dir)) break;
  }
  throw new InputError(
    "notebooks need a workspace. Make one with `sealane init DIR`, then run `npm start` in it",
    startDir,
  );
}

/** The user's own Jupyter settings, kernels and Python packages are neither read nor written. */
function isolatedEnv(venv: string): NodeJS.ProcessEnv {
  const isUsersOwn = (name: string): boolean =>
    /^(JUPYTER|IPYTHON|PYTHON(PATH|HOME|DONTWRITEBYTECODE)$|PIP_(USER|TARGET|PREFIX)$)/i.test(name);
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !isUsersOwn(name))),
    JUPYTER_PATH: join(venv, "share", "jupyter"),
    JUPYTER_CONFIG_DIR: join(venv, "sealane-config"),
    JUPYTER_DATA_DIR: join(venv, "sealane-data"),
    // Jupyter keeps its secrets here, and refuses a disk without file modes. So the user may name another place.
    JUPYTER_RUNTIME_DIR: resolve(process.env.JUPYTER_RUNTIME_DIR || join(venv, "sealane-runtime")),
    IPYTHONDIR: join(venv, "sealane-ipython"),
    PYTHONNOUSERSITE: "1",
    PYTHONUTF8: "1",
    PIP_USER: "0",
  };
}

/** Written on every start, since the project may have moved and Node may have been upgraded. */
async function registerKernel(venv: string): Promise<void> {
  const dir = join(venv, "share", "jupyter", "kernels", KERNELSPEC.name);
  const spec = {
    argv: [process.execPath, join(__dirname, "..", "kernel", "main.js"), "{connection_file}"],
    display_name: KERNELSPEC.display_name,
    language: KERNELSPEC.language,
    // A signal could not reach a loop that runs after an `await`, and Windows has none.
    interrupt_mode: "message",
  };
  await writeFileAtomic(join(dir, "kernel.json"), JSON.stringify(spec, null, 2));
}
