import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { unzipSync, zipSync } from "fflate";
import { packBundle, rerunBundle } from "../../dist/experiments/api.js";
import { FIRST_FIT, resultsIn, run, scratch, sealane, SWEEP, tracksCsv, trackScenario } from "./support.mjs";

const rerun = (path, out, options) => rerunBundle(path, { out, workers: 1, ...options });

async function bundled(t, files) {
  const at = scratch(t, files);
  await run(at("author/e.json"), at("author/out"));
  await packBundle(at("author/out"), at("b.zip"));
  return at;
}

/** Writes edited.zip, with the members that `edit` returns. With `reindex`, its hashes are made to match. */
function edited(at, edit, reindex = true) {
  const members = unzipSync(readFileSync(at("b.zip")));
  const changes = edit((name) => Buffer.from(members[name]).toString());
  const index = JSON.parse(Buffer.from(members["bundle.json"]));
  for (const [name, text] of Object.entries(changes))
    index.sha256[name] = createHash("sha256").update(text).digest("hex");
  const texts = { ...(reindex && { "bundle.json": JSON.stringify(index) }), ...changes };
  for (const [name, text] of Object.entries(texts)) members[name] = Buffer.from(text);
  writeFileSync(at("edited.zip"), zipSync(members));
  return at("edited.zip");
}

test("a bundle reruns without its author's files, swept track files included", async (t) => {
  const sweep = { "tracks.file": ["../tracks/a.csv", "b.csv"] };
  const at = await bundled(t, {
    "author/e.json": { ...SWEEP, scenario: "s/s.json", sweep },
    "author/s/s.json": trackScenario("unused.csv"),
    "tracks/a.csv": tracksCsv(),
    "author/b.csv": tracksCsv(7.3),
  });
  await packBundle(at("author/out"), at("again.zip"));
  assert.deepEqual(readFileSync(at("again.zip")), readFileSync(at("b.zip")));
  const original = resultsIn(at("author/out"));
  writeFileSync(at("author/b.csv"), tracksCsv(7.4));
  await assert.rejects(packBundle(at("author/out"), at("stale.zip")), /b\.csv: has changed since the experiment ran/);
  for (const folder of ["author", "tracks"]) rmSync(at(folder), { recursive: true });

  const { code, stdout } = await sealane(["rerun", "b.zip", "--out", "reader", "--workers", "1"], { cwd: at() });
  assert.deepEqual([code, /The numbers agree, in all 8 runs/.test(stdout)], [0, true]);
  assert.equal(resultsIn(at("reader/rerun")), original);
  assert.equal((await rerun(at("b.zip"), at("reader"))).rerun.reused, 8);
});

test("numbers that differ are named, with their cause, and exit 1", async (t) => {
  const at = await bundled(t, { "author/e.json": SWEEP });
  const path = edited(at, (read) => {
    const nudged = read("results/results.csv").replace(
      /(?<=^0\.3,2,cellular,feasible,)[\d.]+/m,
      (text) => text * 1.001,
    );
    const manifest = JSON.parse(read("results/manifest.json"));
    return {
      "results/results.csv": nudged.replace(/^0\.1,1,cellular.*\n/m, ""),
      "results/manifest.json": JSON.stringify({ ...manifest, code: { ...manifest.code, sha256: "0123456789" } }),
    };
  });
  const { code, stdout } = await sealane(["rerun", path, "--out", at("reader"), "--workers", "1"]);
  assert.equal(code, 1);
  assert.match(stdout, /demand\.load 0\.3, seed 2, method cellular: energyJ was/);
  assert.match(stdout, /The numbers differ, in 2 of 8 runs.\nThe code has changed: .* \(build 01234567\)/);
  const { differences } = await rerun(path, at("reader"), { tolerance: 0.01 });
  assert.deepEqual(
    differences.map(({ column, rerun }) => [column, rerun]),
    [["status", "feasible"]],
  );
});

test("a bundle holds only the inputs that it reads, and rerun checks them against the manifest", async (t) => {
  const at = await bundled(t, {
    "author/e.json": { ...SWEEP, scenario: "s.json", seeds: 1 },
    "author/s.json": trackScenario("a.csv"),
    "author/a.csv": tracksCsv(),
  });
  const names = Object.keys(unzipSync(readFileSync(at("b.zip"))));
  assert.deepEqual(
    names.filter((name) => name.startsWith("inputs/")),
    ["inputs/a.csv"],
  );
  assert.equal((await rerun(at("b.zip"), at("reader"))).agrees, true);
  await packBundle(at("reader/results"), at("again.zip"));
  assert.deepEqual(readFileSync(at("again.zip")), readFileSync(at("b.zip")));
});

test("rerun names an input or an experiment that is not the manifest's", async (t) => {
  const experiment = { ...SWEEP, scenario: trackScenario("a.csv"), seeds: 1 };
  const at = await bundled(t, { "author/e.json": experiment, "author/a.csv": tracksCsv() });
  const swapped = edited(at, () => ({ "inputs/a.csv": tracksCsv(7.3) }));
  await assert.rejects(rerun(swapped, at("first")), /a\.csv: is not the file that the bundle's results were made from/);
  const louder = edited(at, (read) => ({
    "experiment.yaml": read("experiment.yaml").replace("power: 10", "power: 20"),
  }));
  assert.match((await rerun(louder, at("second"))).explanation, /experiment\.yaml is not the experiment/);
});

test("a run that ends in an error both times is no agreement", async (t) => {
  const sweep = { "tracks.file": ["a.csv", "broken.csv"] };
  const at = await bundled(t, {
    "author/e.json": { scenario: trackScenario("a.csv"), sweep, methods: ["cellular"], figures: [] },
    "author/a.csv": tracksCsv(),
    "author/broken.csv": "no,tracks\n1,2\n",
  });
  const { code, stdout } = await sealane(["rerun", at("b.zip"), "--out", at("reader"), "--workers", "1"]);
  assert.equal(code, 1);
  assert.match(stdout, /broken\.csv.*an error both times\nThe numbers could not be checked, in 1 of 2 runs/);
});

test("a bundle's code runs only when allowed, and can then import sealane", async (t) => {
  const at = await bundled(t, {
    "author/e.json": { ...SWEEP, methods: [{ module: "code/mine.js" }] },
    "author/package.json": { type: "module" },
    "author/code/mine.js": `import { writeFileSync } from "node:fs"; import { schedule } from "../fit.js";
      writeFileSync(import.meta.dirname + "/ran", await import("sealane").then(() => "with", () => "without"));
      export default (problem) => schedule(problem);`,
    "author/fit.js": `export ${FIRST_FIT}`,
  });
  await assert.rejects(rerun(at("b.zip"), at("reader")), /holds code: .*mine\.js, .*fit\.js.*--allow-code/);
  assert.ok(existsSync(at("reader/inputs/code/mine.js")) && !existsSync(at("reader/inputs/code/ran")));
  assert.equal((await rerun(at("b.zip"), at("reader"), { allowCode: true })).agrees, true);
  assert.equal(readFileSync(at("reader/inputs/code/ran"), "utf8"), "with");
});

test("a bundle that is damaged, or reaches outside its folder, is refused and writes nothing there", async (t) => {
  const at = await bundled(t, { "author/e.json": SWEEP, "private.csv": tracksCsv(), "full/mine.txt": "" });
  const withScenario = (scenario) => () => ({ "experiment.yaml": JSON.stringify({ ...SWEEP, scenario }) });
  const cases = [
    [() => ({ "../escaped.txt": "x" }), /invalid relative path/],
    [() => ({ "inputs/../../escaped.txt": "x" }), /invalid relative path/],
    [() => ({ "inputs\\..\\..\\escaped.txt": "x" }), /invalid characters/],
    [() => ({ [at("escaped.txt")]: "x" }), /absolute path/],
    [() => ({ "rerun/runs/0/planted.json": "x" }), /no part of a bundle/],
    [() => ({ "bundle.json": '{"format":"sealane-bundle/2"}' }), /newer than/],
    [withScenario(trackScenario("../../private.csv")), /names a file outside the bundle/],
    [withScenario("../../author/e.json"), /names a file outside the bundle/],
    [
      () => ({
        "experiment.yaml": JSON.stringify({ ...SWEEP, figures: [{ name: "../../x", x: "method", y: "gap" }] }),
      }),
      /letters, digits/,
    ],
    [(read) => ({ "results/results.csv": `${read("results/results.csv")} ` }), /is not as it was/, false],
  ];
  for (const [k, [edit, message, reindex]] of cases.entries()) {
    await assert.rejects(rerun(edited(at, edit, reindex), at("readers", String(k))), { name: "InputError", message });
  }
  writeFileSync(at("edited.zip"), zipSync({ "inputs/link": [Buffer.from(at()), { os: 3, attrs: 0o120777 << 16 }] }));
  await assert.rejects(rerun(at("edited.zip"), at("readers/link")), /holds a link/);
  writeFileSync(at("edited.zip"), readFileSync(at("b.zip")).subarray(0, 900));
  await assert.rejects(rerun(at("edited.zip"), at("readers/cut")), /is not a bundle, or is damaged/);
  await assert.rejects(rerun(at("b.zip"), at("full")), /is not empty/);
  assert.ok(!readdirSync(at(), { recursive: true }).some((name) => /escaped|planted/.test(name)));
});
