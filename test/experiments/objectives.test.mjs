import assert from "node:assert/strict";
import { test } from "node:test";
import { loadResults } from "../../dist/experiments/api.js";
import { run, SCENARIO, scratch } from "./support.mjs";

const scenario = {
  ...SCENARIO,
  format: "sealane-scenario/3",
  land: "none",
  demand: undefined,
  time: { duration: 2400, slot: 600 },
  ships: [{ id: "A", position: [54.05, 7] }],
  traffic: undefined,
  streams: [{ direction: "down", size: 1e9, every: 1200, life: 1200 }],
  objective: "throughput",
};
const curveOf = ({ figure }, name) => figure.data.find((trace) => trace.name === name && trace.x);

test("a sweep records the objective, its bound and the delivery, and draws the bound on the right side", async (t) => {
  const out = scratch(t)("out");
  const { rows, figures } = await run(
    {
      scenario,
      sweep: { objective: ["throughput", "delay"], energyBudget: [0, 100, 1e5] },
      methods: ["joint"],
      figures: [
        { name: "data", x: "energyBudget", y: "value", where: { objective: "throughput" } },
        { name: "rate", x: "energyBudget", y: "throughputBps", where: { objective: "throughput" } },
        { name: "delay", x: "energyBudget", y: "value", where: { objective: "delay" } },
        { name: "tail", x: "energyBudget", y: "p95DelaySeconds", where: { objective: "delay" } },
        { name: "mixed", x: "energyBudget", y: "value" },
      ],
    },
    out,
  );

  const [none, tight, loose, , , quick] = rows;
  assert.deepEqual([none.value, none.deliveredShare, none.meanDelaySeconds], [0, 0, undefined]);
  assert.ok(tight.value > 0 && tight.value < 2e9 && tight.bound >= tight.value * (1 - 1e-9));
  assert.ok(Math.abs(tight.deliveredShare - tight.value / 2e9) < 1e-9);
  assert.ok(Math.abs(tight.throughputBps * 2400 - tight.value) < 1);
  assert.deepEqual([loose.valueKind, loose.demandBits, loose.completedShare], ["data", 2e9, 1]);
  assert.deepEqual([quick.valueKind, Math.round(quick.value), quick.p95DelaySeconds], ["delay", 600, 600]);

  const titles = Object.values(figures).map(({ figure }) => figure.layout.yaxis.title.text.replace(/ \(.*/, ""));
  assert.deepEqual(titles, [
    "Data delivered",
    "Throughput",
    "Mean delay",
    "95th-percentile delay",
    "Value of the objective",
  ]);
  const bounds = Object.values(figures).map(({ rows }) => rows.find(({ method }) => method !== "joint")?.method);
  assert.deepEqual(bounds, ["upper bound", "upper bound", "lower bound", undefined, undefined]);
  const [curve, bound] = ["joint", "upper bound"].map((name) => curveOf(figures.rate, name).y);
  assert.ok(curve.every((y, k) => bound[k] >= y && bound[k] <= 1.05 * y + 1e-6));
  assert.deepEqual(
    (await loadResults(out)).figures.data.rows.map(({ method }) => method),
    figures.data.rows.map(({ method }) => method),
  );
});

test("a table of messages can be swept, and a measure may still be called value", async (t) => {
  const at = scratch(t, {
    "one.csv": "to,size\nA,1000\n",
    "two.csv": "to,size\nA,1000\nA,500\n",
    "seven.mjs": "export default () => 7;",
    "sweep.json": {
      scenario: { ...scenario, streams: undefined },
      sweep: { messages: ["one.csv", "two.csv"] },
      methods: ["edf"],
      measures: [{ module: "seven.mjs", name: "value" }],
    },
  });
  const { rows } = await run(at("sweep.json"), at("out"));
  assert.deepEqual(
    rows.map(({ demandBits, value }) => [demandBits, value]),
    [
      [1000, 7],
      [1500, 7],
    ],
  );
});
