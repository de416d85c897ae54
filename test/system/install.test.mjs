// One story, in order: a fresh clone, its tarball and git URL in empty folders, and a workspace.
import assert from "node:assert/strict";
import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { startLab } from "./support/lab.mjs";
import { ROOT, scratchDir, shell, userEnv } from "./support/project.mjs";

const dir = scratchDir();
const clone = join(dir, "clone");
const env = userEnv({ npm_config_prefer_offline: "true", npm_config_audit: "false", npm_config_fund: "false" });
delete env.SEALANE_SKIP_SETUP;
const sh = (line, cwd) => shell(line, cwd, env);
const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

const USE = `
  const problem = createProblem({
    slots: 1, slotSeconds: 10, subcarriers: 1, stations: [{ id: "BS", powerW: 10 }],
    ships: [{ id: "A", powerW: 1, demandBits: 100 }], links: [{ slot: 0, from: "BS", to: "A", rateBps: 50 }],
  });
  solve(problem, { method: "exact" }).then((result) => console.log(result.energyJ?.toFixed(3)));`;
const IMPORT = 'import { createProblem, solve } from "sealane";';
const MISUSE = '\n// @ts-expect-error\nsolve(problem, { method: "fast" });';

/** Commits the files as they stand here, so that the test covers changes that are not committed yet. */
before(async () => {
  const paths = (await sh("git ls-files -z --cached --others --exclude-standard", ROOT)).split("\0");
  for (const path of paths.filter((name) => name && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, path), join(clone, path));
  }
  const author = "-c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false";
  await sh(`git init -q && git add -A && git ${author} commit -q -m Snapshot`, clone);
});

async function assertCommandSolves(cwd, dataDir) {
  // --no: never fetch a stranger's package of the same name.
  const printed = await sh(
    `npx --no -- sealane solve ${dataDir}/strait.yaml --method three-step --out out/solved`,
    cwd,
  );
  const summary = JSON.parse(readFileSync(join(cwd, "out/solved/summary.json"), "utf8"));
  assert.ok(summary.energyJ > 0 && summary.method === "three-step");
  assert.doesNotMatch(printed, /Installing|Building|added \d+ packages/);
}

async function assertInstalls(name, source) {
  const cwd = join(dir, name);
  mkdirSync(cwd);
  await sh(`npm init -y && npm install "${source}"`, cwd);
  assert.ok(!existsSync(join(cwd, "node_modules/danfojs-node")), "the library needs no danfo");
  await assertCommandSolves(cwd, "node_modules/sealane/data");

  writeFileSync(join(cwd, "use.mjs"), IMPORT + USE);
  writeFileSync(join(cwd, "use.cjs"), `const { createProblem, solve } = require("sealane");${USE}`);
  assert.equal(await sh("node use.mjs && node use.cjs", cwd), "20.000\n20.000\n");

  for (const ending of ["mts", "cts"]) writeFileSync(join(cwd, `typed.${ending}`), IMPORT + USE + MISUSE);
  const compiler = join(ROOT, "node_modules/typescript/bin/tsc");
  await sh(`node "${compiler}" --strict --noEmit --module node16 typed.mts typed.cts`, cwd);
}

test("in a fresh clone the command sets itself up, and leaves the tracked files alone", async () => {
  await assertCommandSolves(clone, "data");
  assert.equal(await sh("git status --porcelain", clone), "");
});

test("a tarball gives import, require, types and the command", async () => {
  await sh("npm pack", clone);
  await assertInstalls("from-tarball", join(clone, `sealane-${version}.tgz`));
});

test("a git URL gives import, require, types and the command", async () => {
  await assertInstalls("from-git", `git+${pathToFileURL(clone)}`);
});

test("a workspace made by init stands alone: npm start serves it, and its quick start executes", async (t) => {
  await sh("npx --no -- sealane init study", join(dir, "from-tarball"));
  const workspace = join(dir, "moved study");
  renameSync(join(dir, "from-tarball", "study"), workspace);
  for (const name of ["from-tarball", "from-git", "clone"]) rmSync(join(dir, name), { recursive: true, force: true });

  const { url } = await startLab(t, workspace, env);
  assert.equal(url.pathname, "/lab/tree/notebooks/01-quick-start.ipynb");
  const { kernelspecs } = await (await fetch(`${url.origin}/api/kernelspecs${url.search}`)).json();
  assert.ok(kernelspecs.sealane.spec.argv[1].startsWith(workspace));

  assert.match(await sh("npm run notebooks -- notebooks/01-quick-start.ipynb", workspace), /^ok .*01-quick-start/m);
  const rows = `node -p "require('sealane').toDataFrame([{ a: 1 }, { a: 2 }]).shape.join()"`;
  assert.equal(await sh(rows, workspace), "2,1\n");
});
