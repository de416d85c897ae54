import assert from "node:assert/strict";
import { test } from "node:test";
import { pivot, plotFrame, solve, toDataFrame } from "../../dist/index.js";
import { printedBy, problemWith } from "./support.mjs";

const RUNS = [
  { ships: 20, method: "joint", energyJ: 5 },
  { ships: 10, method: "joint", energyJ: 2 },
  { ships: 10, method: "greedy", energyJ: 3 },
  { ships: 10, method: "greedy", energyJ: 5 },
];
const traces = (figure) => figure.data.map(({ type, name, x, y }) => [type, name, x, y]);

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

test("a Series is shown beside its index", async (t) => {
  const ships = toDataFrame(RUNS)["ships"];
  assert.deepEqual((await printedBy(t, ships.valueCounts())).split(/\s+/), ["", "value", "10", "3", "20", "1"]);
  assert.match(await printedBy(t, ships.describe()), /^ +value\ncount +4\nmean +12\.5\n/);
});

test("pivot joins the values that fall in one place, leaves gaps, and keeps the order of its columns", async (t) => {
  const wide = pivot(toDataFrame(RUNS), { rows: "method", columns: "ships", values: "energyJ" });
  assert.deepEqual(wide.columns, ["method", "20", "10"]);
  assert.deepEqual(wide.values, [
    ["joint", 5, 2],
    ["greedy", null, 4],
  ]);
  assert.match(await printedBy(t, wide), /^method +20 +10\n/);
  assert.equal(pivot(RUNS, { rows: "method", columns: "ships", values: "energyJ", aggregate: "sum" }).values[1][2], 8);
  assert.deepEqual(traces(plotFrame(wide, { y: "10" })), [["bar", "", ["joint", "greedy"], [2, 4]]]);
});

test("plotFrame draws a frame, a Series or rows in one line", () => {
  const frame = toDataFrame(RUNS.slice(0, 3));
  assert.deepEqual(traces(plotFrame(frame, { by: "method" })), [
    ["scatter", "joint", [10, 20], [2, 5]],
    ["scatter", "greedy", [10], [3]],
  ]);
  assert.deepEqual(traces(plotFrame(frame["energyJ"])), [["scatter", "", [0, 1, 2], [5, 2, 3]]]);
  assert.deepEqual(traces(plotFrame(frame["method"].valueCounts())), [["bar", "", ["joint", "greedy"], [2, 1]]]);
  const { data, layout } = plotFrame(RUNS, { x: "energyJ", y: "ships", kind: "scatter" });
  assert.deepEqual([data[0].mode, layout.xaxis.title.text, layout.yaxis.title.text], ["markers", "energyJ", "ships"]);
});

test("names in a frame are not taken for maths", () => {
  const { data } = plotFrame([{ slot: 0, ship: "$x^2$", bits: 1 }], { by: "ship" });
  assert.doesNotMatch(data[0].name, /\$/);
});

test("a wrong column is named, with the likely one", () => {
  assert.throws(() => plotFrame(RUNS, { y: "energy" }), { name: "InputError", message: /plotFrame, y: .*"energyJ"/ });
  assert.throws(() => pivot(RUNS, { rows: "ships", columns: "method", values: "method" }), /holds more than numbers/);
  assert.throws(() => plotFrame(RUNS, { x: "method", y: "energyJ" }), /"joint" has several rows/);
  assert.throws(() => plotFrame([]), /no rows/);
});

test("a frame is shown with an index of numbers, which a plot of a sorted frame does not take for data", async (t) => {
  const frame = toDataFrame([
    { ships: 20, energyJ: 5 },
    { ships: 10, energyJ: 2 },
  ]);
  const words = async (value) => (await printedBy(t, value)).trim().split(/\s+/).join(" ");
  assert.equal(await words(frame.setIndex({ column: "ships", drop: true })), "energyJ 20 5 10 2");
  assert.equal(await words(frame.sortValues("ships")), "ships energyJ 1 10 2 0 20 5");
  assert.deepEqual(traces(plotFrame(frame.sortValues("ships"))), [["scatter", "", [10, 20], [2, 5]]]);
});

test("values of mathjs are written as mathjs writes them, wherever they stand in a table", async (t) => {
  const { bignumber, complex, fraction, matrix, unit } = await import("mathjs");
  const values = [unit("10.123456 W"), complex(1, 2), fraction(1, 3), bignumber("1.234567"), matrix([1, 2])];
  const texts = ["10.12 W", "1 + 2i", "1/3", "1.235", "[1, 2]"];
  const rows = values.map((value) => ({ value }));
  for (const table of [rows, values, toDataFrame(rows)]) {
    assert.deepEqual((await printedBy(t, table)).split("\n"), ["value", ...texts]);
  }
  assert.equal(await printedBy(t, { powers: [unit("1 W"), unit("2 W")] }), "powers  1 W, 2 W");
});
