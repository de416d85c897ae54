import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { createProblem, show, solve, toDataFrame } from "../../dist/index.js";

const problemWith = (demandBits) =>
  createProblem({
    slots: 1,
    slotSeconds: 10,
    subcarriers: 1,
    stations: [{ id: "BS", powerW: 10 }],
    ships: [{ id: "007", powerW: 1, demandBits }],
    links: [{ slot: 0, from: "BS", to: "007", rateBps: 50 }],
    notes: ["Made by hand."],
  });

async function printedBy(t, value) {
  const log = t.mock.method(console, "log", () => {});
  await show(value);
  log.mock.restore();
  return log.mock.calls.map((call) => call.arguments[0]).join("\n");
}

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

test("a result's DataFrame has the bits and energy of each used link", async () => {
  const frame = toDataFrame(await solve(problemWith(100), { method: "three-step" }));
  const first = (column) => frame[column].values[0];
  assert.deepEqual(["to", "eta", "bits", "energyJ"].map(first), ["007", 0.2, 100, 20]);
  assert.throws(() => toDataFrame(solve(problemWith(100), { method: "greedy" })), /put await/);
});

test("a DataFrame keeps ids, full precision and gaps, whatever the order of keys", async (t) => {
  const frame = toDataFrame([
    { ship: "007", bits: 6226622007, eta: 0.1234567890123 },
    { eta: undefined, bits: 1, ship: "=1+1" },
  ]);
  assert.deepEqual(frame.values, [
    ["007", 6226622007, 0.1234567890123],
    ["=1+1", 1, null],
  ]);
  assert.equal(await printedBy(t, frame["ship"]), "ship\n007\n=1+1");
  assert.match(await printedBy(t, frame.loc({ columns: ["bits"] }).describe()), /count +2\n/);
});

test("importing Sealane loads none of the heavy packages", () => {
  const script = 'require("./dist"); console.log(Object.keys(require.cache).join("\\n"))';
  const loaded = execFileSync(process.execPath, ["-e", script], {
    cwd: fileURLToPath(new URL("../..", import.meta.url)),
  });
  const heavy = /node_modules[\\/](danfojs-node|tslab|mathjs|playwright-core|katex|highlight\.js|highs|piscina)[\\/]/;
  assert.equal(heavy.exec(loaded)?.[1], undefined);
});
