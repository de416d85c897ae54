import assert from "node:assert/strict";
import {
  appendFileSync,
  cpSync,
  existsSync,
  promises,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import {
  FIRST_FIT,
  resultsIn,
  ROOT,
  run,
  scratch,
  sealane,
  startSealane,
  SWEEP,
  tracksCsv,
  trackScenario,
} from "./support.mjs";

function storedRuns(out) {
  const names = existsSync(join(out, "runs")) ? readdirSync(join(out, "runs"), { recursive: true }) : [];
  return names.filter((name) => name.endsWith(".json")).map((name) => join(out, "runs", name));
}

/** Eight seeds of a method that does `trouble` on the fourth while the file `fault` exists. */
function troubled(t, trouble) {
  return scratch(t, {
    "e.json": { ...SWEEP, sweep: {}, methods: [{ module: "mine.mjs" }], seeds: 8 },
    "mine.mjs": `import { existsSync, rmSync } from "node:fs"; ${FIRST_FIT}
      const fault = import.meta.dirname + "/fault";
      export default function (problem, { seed }) {
        if (seed === 4 && existsSync(fault)) { ${trouble} }
        return schedule(problem);
      }`,
    fault: "",
  });
}

const command = (at) => ["run", at("e.json"), "--out", at("out"), "--workers", "1"];

async function assertResumes(at, counts) {
  rmSync(at("fault"), { force: true });
  const { code, stdout } = await sealane(command(at));
  assert.equal(code, 0);
  assert.match(stdout, counts);
  await run(at("e.json"), at("unbroken"));
  assert.equal(resultsIn(at("out")), resultsIn(at("unbroken")));
}

for (const signal of ["SIGKILL", "SIGINT"]) {
  test(`after ${signal} midway, the same command resumes to the bytes of an unbroken run`, async (t) => {
    const at = troubled(t, "for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);");
    const { child, ended } = startSealane(command(at));
    t.after(() => child.kill("SIGKILL"));
    while (storedRuns(at("out")).length < 3 && child.exitCode === null) await sleep(25);
    child.kill(signal);
    const { code, stderr } = await ended;
    if (signal === "SIGINT")
      assert.deepEqual([code, /3 of 8 runs kept. The same command resumes/.test(stderr)], [130, true]);
    assert.ok(!existsSync(at("out/results.csv")));
    await assertResumes(at, /5 computed, 3 reused/);
  });
}

test("a worker that dies once costs nothing", async (t) => {
  const at = troubled(t, "rmSync(fault); process.exit(9);");
  const { computed, errors } = await run(at("e.json"), at("out"));
  assert.deepEqual([computed, errors, existsSync(at("fault"))], [8, 0, false]);
});

for (const [what, trouble, message] of [
  ["kills its worker", "process.exit(9);", /worker died twice.*code: 9/],
  ["throws", 'throw new Error("no luck");', /no luck/],
]) {
  test(`a run that ${what} is an error row, and the next command retries it alone`, async (t) => {
    const at = troubled(t, trouble);
    const { code, stderr } = await sealane(command(at));
    assert.equal(code, 1);
    assert.match(stderr, message);
    assert.match(resultsIn(at("out")), /^4,mine,error,/m);
    await assertResumes(at, /1 computed, 7 reused/);
  });
}

test("a full disk stops the sweep with its cause, and keeps the finished runs", async (t) => {
  const at = scratch(t);
  const { open } = promises;
  let opened = 0;
  const fullDisk = t.mock.method(promises, "open", async (path, flags) => {
    const isFull = String(path).endsWith(".tmp") && ++opened > 3;
    const file = await open(path, flags);
    if (isFull) file.writeFile = () => Promise.reject(Object.assign(new Error("full"), { code: "ENOSPC" }));
    return file;
  });
  await assert.rejects(run(SWEEP, at("out")), { name: "InputError", message: /the disk is full/ });
  fullDisk.mock.restore();
  assert.ok(!readdirSync(at("out"), { recursive: true }).some((name) => name.endsWith(".tmp")));
  const { computed, reused } = await run(SWEEP, at("out"));
  assert.deepEqual([computed, reused], [5, 3]);
});

test("only new work is computed: a seed, a value, a damaged record", async (t) => {
  const out = scratch(t)("out");
  const computed = async (changes) => (await run({ ...SWEEP, ...changes }, out)).computed;
  assert.equal(await computed({}), 8);
  const before = resultsIn(out);
  const [cut, altered] = storedRuns(out);
  writeFileSync(cut, readFileSync(cut, "utf8").slice(0, 50));
  writeFileSync(altered, readFileSync(altered, "utf8").replace(/"energyJ":/, '"energyJ":1'));
  assert.equal(await computed({}), 2);
  assert.equal(resultsIn(out), before);

  const reordered = Object.fromEntries(Object.entries(SWEEP.scenario).reverse());
  assert.equal(
    await computed({ notes: "New", scenario: reordered, methods: [{ method: "cellular", name: "two" }] }),
    0,
  );
  assert.equal(await computed({ seeds: 3 }), 4);
  assert.equal(await computed({ set: { "radio.margin": 14 } }), 8);
  assert.equal(await computed({ methods: [{ method: "cellular", wholeSlots: true }] }), 4);
});

test("a changed track file, module, import or data file is never met by a stale run", async (t) => {
  const at = scratch(t, {
    "a/e.json": {
      scenario: trackScenario("ais.csv"),
      methods: ["cellular", { module: "mine.mjs", files: ["weights.txt"] }],
      figures: [],
    },
    "a/ais.csv": tracksCsv(),
    "a/mine.mjs": `import { share } from "./lib/share.mjs"; ${FIRST_FIT} export default (problem) => schedule(problem, share);`,
    "a/lib/share.mjs": 'export { default as share } from "./deep.cjs";',
    "a/lib/deep.cjs": 'module.exports = require("./deeper");',
    "a/lib/deeper.js": "module.exports = 1;",
    "a/weights.txt": "1",
  });
  const again = () => run(at("a/e.json"), at("out"));
  const first = await again();
  writeFileSync(at("a/lib/deeper.js"), "module.exports = 1.5;");
  const second = await again();
  assert.equal(second.computed, 1);
  assert.ok(second.rows[1].energyJ > first.rows[1].energyJ);
  writeFileSync(at("a/weights.txt"), "2");
  assert.equal((await again()).computed, 1);
  writeFileSync(at("a/ais.csv"), tracksCsv(7.3));
  const moved = await again();
  assert.equal(moved.computed, 2);
  assert.notEqual(moved.rows[0].energyJ, first.rows[0].energyJ);

  cpSync(at("a"), at("elsewhere"), { recursive: true });
  assert.equal((await run(at("elsewhere/e.json"), at("out"))).computed, 0);
});

test("an input that changes during the sweep stops it before its run is stored", async (t) => {
  const at = scratch(t, {
    "mine.mjs": `import { writeFileSync } from "node:fs";
      export default () => (writeFileSync(new URL("weights.txt", import.meta.url), "22"), []);`,
    "weights.txt": "1",
  });
  await assert.rejects(
    run({ ...SWEEP, methods: [{ module: at("mine.mjs") }] }, at("out")),
    /weights\.txt: changed while/,
  );
  assert.deepEqual(storedRuns(at("out")), []);
});

test("an edit to a scheduler of Sealane's own recomputes, and one to a plot does not", async (t) => {
  const at = scratch(t);
  for (const name of ["dist", "package.json"]) cpSync(join(ROOT, name), at("copy", name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), at("copy/node_modules"), "junction");
  const copy = createRequire(import.meta.url)(at("copy/dist/experiments/api.js"));
  const computed = async () => (await copy.runExperiment(SWEEP, { out: at("out"), workers: 1 })).computed;
  assert.equal(await computed(), 8);
  appendFileSync(at("copy/dist/plots/theme.js"), "\n// edited");
  assert.equal(await computed(), 0);
  appendFileSync(at("copy/dist/schedulers/solve.js"), "\n// edited");
  assert.equal(await computed(), 8);
  appendFileSync(at("copy/dist/formats/arrays/hdf5.mjs"), "\n// edited");
  assert.equal(await computed(), 8);
});
