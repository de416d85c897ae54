import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { createProblem, show, solve } from "../../dist/index.js";
import { problemWith, printedBy } from "./support.mjs";

test("outside a notebook, show prints each kind of value as text", async (t) => {
  const problem = problemWith(100);
  const result = await solve(problem, { method: "three-step" });
  assert.match(await printedBy(t, problem), /Slots +1 of 10 s[^]*- Made by hand\./);
  assert.match(await printedBy(t, result), /feasible, verified\nEnergy +20 J/);
  assert.match(await printedBy(t, result.steps[0]), /Algorithm +1\nEnergy +20 J/);
  assert.match(await printedBy(t, [result, result]), /(\nthree-step .*20.*){2}/);
  assert.match(await printedBy(t, solve(problemWith(1000), { method: "three-step" })), /Why .*007/);
  assert.equal(await printedBy(t, { savedShare: 0.123456 }), "savedShare  0.1235");
  assert.equal(await printedBy(t, { data: [], layout: { title: { text: "A &#38; B" } } }), "Figure: A & B");
  await assert.rejects(show([], { maxRows: 0 }), { name: "InputError", place: "maxRows" });
});

test("a result is shown with its notes and its problem's warnings, in a comparison too", async (t) => {
  const solved = await solve(problemWith(100), { method: "greedy" });
  const problem = { ...solved.problem, notes: ["Made by hand.", "Warning: calm sea."] };
  const result = { ...solved, problem, notes: ["Warning: no effect."] };
  assert.match(await printedBy(t, result), /s\n- Warning: calm sea\.\n- Warning: no effect\.$/);
  assert.match(
    await printedBy(t, [result, result]),
    /\d\s*\n- Warning: calm sea\.\n- Warning: no effect\. \(greedy\)$/,
  );
});

test("a problem is shown with its bands and uploads", async (t) => {
  const problem = createProblem({
    slots: 1,
    slotSeconds: 10,
    bands: [{ id: "VHF", subcarriers: 2 }],
    stations: [{ id: "BS", powerW: 10 }],
    ships: [{ id: "A", powerW: 1, demandBits: 0, uploadBits: 80 }],
    links: [{ slot: 0, from: "A", to: "BS", band: "VHF", rateBps: 50 }],
  });
  assert.match(await printedBy(t, problem), /Bands +VHF \(2\)[^]*Uploads +10 B/);
});

test("a figure needs no layout, and other data is not taken for one", async (t) => {
  assert.equal(await printedBy(t, { data: [{ y: [1, 2] }] }), "Figure");
  assert.equal(await printedBy(t, [{ data: [{ z: [[1]] }] }, { data: [], layout: {} }]), "Figure\nFigure");
  assert.match(await printedBy(t, { data: [{ x: 1, y: 2 }] }), /^data /);
});

test("outside a notebook, an experiment prints the numbers behind each figure", async (t) => {
  const energy = { figure: { data: [], layout: {} }, caption: "", rows: [{ method: "joint", energyJ: 20 }] };
  const result = { notes: "", rows: [], warnings: [], figures: { energy } };
  assert.match(await printedBy(t, result), /^Figure: energy\nmethod +energyJ\njoint +20$/);
});

test("importing Sealane loads none of the heavy packages", () => {
  const script = 'require("./dist"); console.log(Object.keys(require.cache).join("\\n"))';
  const loaded = execFileSync(process.execPath, ["-e", script], {
    cwd: fileURLToPath(new URL("../..", import.meta.url)),
  });
  const heavy =
    /node_modules[\\/](danfojs-node|tslab|mathjs|playwright-core|markdown-it|highlight\.js|highs|piscina)[\\/]/;
  assert.equal(heavy.exec(loaded)?.[1], undefined);
});
