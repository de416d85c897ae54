// Installs and builds a checkout. It runs before any package exists, so it uses only Node's own modules.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = join(dirname(fileURLToPath(import.meta.url)), "..");

// tslab claims the name `tsc` for an older compiler, so ours is called by its path.
const COMPILER = join(ROOT, "node_modules", "typescript", "bin", "tsc");
const KERNEL_COMPILER = join(ROOT, "node_modules", "assemblyscript", "bin", "asc.js");
const INSTALL_RECORD = join("node_modules", ".package-lock.json");
const BUNDLER = join("scripts", "bundle.mjs");
const DIST = join(ROOT, "dist");
/** The folder of dist/ that the bundler looks after. */
const BUNDLES = "browser";
const COMPILED = /\.(?:d\.(m?)ts|(m?)js)$/;

/** Installs and builds whatever is missing or out of date. Exits if that fails. */
export function ensureBuilt() {
  if (process.env.SEALANE_SKIP_SETUP) return;
  if (Number.parseInt(process.versions.node) < 20) fail(`Sealane needs Node 20 or newer. This is ${process.version}.`);
  ensureInstalledIn(ROOT, "Installing npm packages");
  buildIfStale();
}

/** Installs what the lock file in `dir` lists, unless that is there. Exits if that fails. */
export function ensureInstalledIn(dir, label) {
  if (!isInstalled(dir)) install(dir, label);
}

export function hasCompiler() {
  return existsSync(COMPILER) && existsSync(KERNEL_COMPILER);
}

export function isBuildStale() {
  return staleParts().length > 0;
}

/** Runs each part of the build whose inputs have changed since it last ran. */
export function buildIfStale() {
  for (const { stamp, digest, build } of staleParts()) {
    // A failed build still writes files, so undoing the edit must not bring the old stamp back into force.
    rmSync(stamp, { force: true });
    build();
    writeFileSync(stamp, digest);
  }
}

/** Runs `sealane ARGS` in this process, as the installed command would. */
export async function runCommand(args) {
  process.argv.splice(2, Infinity, ...args);
  await import("../bin/sealane.js");
}

function isInstalled(dir) {
  if (!existsSync(join(dir, INSTALL_RECORD))) return false;
  const installed = JSON.parse(readFileSync(join(dir, INSTALL_RECORD), "utf8")).packages;
  const wanted = JSON.parse(readFileSync(join(dir, "package-lock.json"), "utf8")).packages;
  return Object.entries(wanted).every(
    ([path, { version, optional, link }]) => path === "" || optional || link || installed[path]?.version === version,
  );
}

function install(dir, label) {
  // `ci` clears away an install that was cut short. After a finished one it would delete what the user added.
  const verb = existsSync(join(dir, INSTALL_RECORD)) ? "install" : "ci";
  // The build follows as a step of its own, not inside npm's `prepare`.
  const env = { ...process.env, SEALANE_SKIP_SETUP: "1" };
  // On Windows npm is a batch file, which only a shell can start.
  step(label, `npm ${verb} --include=dev --global=false --no-audit --no-fund`, [], {
    cwd: dir,
    shell: true,
    env,
  });
}

function staleParts() {
  const sources = filesIn("src");
  const bundlers = filesIn("scripts").filter((name) => basename(name).startsWith("bundle"));
  const kernelConfig = sources.find((name) => name.endsWith("asconfig.json"));
  const kernel = sources.filter((name) => name.startsWith(dirname(kernelConfig)));
  const parts = [
    partOf("kernel", kernel, () => {
      step("Building the solver's kernel", process.execPath, [KERNEL_COMPILER, "--config", kernelConfig]);
    }),
    partOf("sources", [...sources, ...bundlers, "tsconfig.json"], () => {
      removeLeftovers(kernelConfig);
      step("Building Sealane", process.execPath, [COMPILER]);
      step("Bundling for the browser", process.execPath, [BUNDLER]);
    }),
  ];
  return parts.filter(({ stamp, digest }) => !existsSync(stamp) || readFileSync(stamp, "utf8") !== digest);
}

function partOf(name, inputs, build) {
  const hash = createHash("sha256");
  for (const input of [...inputs, "package-lock.json"]) hash.update(input).update(readFileSync(join(ROOT, input)));
  return { stamp: join(DIST, `${name}.tsbuildinfo`), digest: hash.digest("hex"), build };
}

/** Without hidden files, such as an editor's or JupyterLab's copies. */
function filesIn(folder) {
  return readdirSync(join(ROOT, folder), { withFileTypes: true })
    .filter(({ name }) => !name.startsWith("."))
    .flatMap((entry) => (entry.isDirectory() ? filesIn(join(folder, entry.name)) : join(folder, entry.name)))
    .sort();
}

/** The compiler never deletes, so the output of a moved or removed source would live on and be packed. */
function removeLeftovers(kernelConfig) {
  const { outFile } = JSON.parse(readFileSync(join(ROOT, kernelConfig), "utf8")).options;
  const kernel = join(ROOT, dirname(kernelConfig), outFile);
  for (const name of readdirSync(DIST, { recursive: true })) {
    const source = join(ROOT, "src", name.replace(COMPILED, ".$1$2ts"));
    const isLeftOver = name.endsWith(".wasm")
      ? join(DIST, name) !== kernel
      : COMPILED.test(name) && !existsSync(source);
    if (isLeftOver && !name.startsWith(BUNDLES)) rmSync(join(DIST, name));
  }
}

function step(label, command, args, options = {}) {
  console.error(`${label} ...`);
  // Standard output is left to the command that asked for the set-up: it may be piped into a file.
  const { status, error } = spawnSync(command, args, { cwd: ROOT, stdio: ["ignore", 2, 2], ...options });
  if (status !== 0) fail(`${label} failed${error ? `: ${error.message}` : ". The cause is above."}`);
}

function fail(message) {
  console.error(message);
  process.exit(1);
}
