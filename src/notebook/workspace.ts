import { execSync } from "node:child_process";
import {
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join, resolve, sep } from "node:path";
import { explainWriteFailure } from "../files/atomic";
import { InputError } from "../model/errors";
import { PACKAGE_DIR } from "./package-dir";
import { copyShippedFiles, SAMPLE_FOLDERS } from "./shipped-files";

const ENTRIES = [...SAMPLE_FOLDERS, "vendor", "package.json"];
const IGNORED = ["node_modules/", ".venv/", ".cache/", "out/", ".ipynb_checkpoints/"];

/**
 * Makes a workspace for your own study, as `sealane init` does. It holds copies of the notebooks and the samples, and
 * `npm start` in it opens JupyterLab.
 *
 * @param dir - The folder, which is made if it does not exist. Nothing that is already in it is replaced.
 * @returns A promise that resolves once the workspace is made.
 * @example
 * ```ts
 * await initWorkspace("out/my-study");
 * ```
 */
export async function initWorkspace(dir: string): Promise<void> {
  if (typeof dir !== "string" || dir === "") throw new InputError("the workspace needs a folder name");
  if (SAMPLE_FOLDERS.some((name) => (resolve(dir) + sep).startsWith(join(PACKAGE_DIR, name) + sep))) {
    throw new InputError("lies inside a folder that a workspace copies. Choose another", dir);
  }
  let staging: string | undefined;
  try {
    mkdirSync(dir, { recursive: true });
    const taken = ENTRIES.filter((name) => exists(join(dir, name)));
    if (taken.length > 0) throw new InputError(`already holds ${taken.join(", ")}. Choose a new folder`, dir);
    // Built aside and then moved, so that a failure leaves nothing that would block the next try.
    staging = mkdtempSync(join(resolve(dir), ".sealane-init-"));
    fill(staging);
    for (const name of readdirSync(staging)) {
      if (!exists(join(dir, name))) renameSync(join(staging, name), join(dir, name));
    }
  } catch (error) {
    throw explainWriteFailure(error, dir);
  } finally {
    if (staging) rmSync(staging, { recursive: true, force: true });
  }
}

function fill(dir: string): void {
  const shipped = join(dir, ".shipped");
  copyShippedFiles(PACKAGE_DIR, shipped);
  const tarball = pack(shipped, join(dir, "vendor"));
  for (const name of SAMPLE_FOLDERS) renameSync(join(shipped, name), join(dir, name));
  rmSync(shipped, { recursive: true });
  writeFileSync(join(dir, "package.json"), `${JSON.stringify(manifest(`file:vendor/${tarball}`), null, 2)}\n`);
  writeFileSync(join(dir, ".gitignore"), `${IGNORED.join("\n")}\n`);
}

/** Sealane is not on npm, so a workspace carries its own copy. It can then be moved, or sent to a colleague. */
function pack(packageDir: string, vendorDir: string): string {
  mkdirSync(vendorDir);
  // A shell is needed for npm on Windows. The path reaches it in a variable, so that none of it is read as syntax.
  const source = process.platform === "win32" ? '"%SEALANE_PACKAGE%"' : '"$SEALANE_PACKAGE"';
  // Some versions of npm run `prepare` in spite of --ignore-scripts.
  const env = { ...process.env, SEALANE_PACKAGE: packageDir, SEALANE_SKIP_SETUP: "1" };
  execSync(`npm pack --ignore-scripts --loglevel=error ${source}`, { cwd: vendorDir, env, stdio: "pipe" });
  return readdirSync(vendorDir)[0];
}

function manifest(sealaneSource: string): object {
  const own = JSON.parse(readFileSync(join(PACKAGE_DIR, "package.json"), "utf8"));
  const install = "npm install --no-audit --no-fund";
  return {
    name: "sealane-workspace",
    private: true,
    engines: own.engines,
    scripts: { prestart: install, start: "sealane lab", prenotebooks: install, notebooks: "sealane notebooks" },
    dependencies: {
      "@types/node": own.dependencies["@types/node"],
      mathjs: own.dependencies.mathjs,
      ...own.peerDependencies,
      sealane: sealaneSource,
    },
    // danfo would download a TensorFlow binary from outside the registry. npm reads overrides only from here.
    overrides: own.overrides,
  };
}

function exists(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}
