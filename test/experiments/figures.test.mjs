import assert from "node:assert/strict";
import { test } from "node:test";
import { meanWithInterval, shareWithInterval } from "../../dist/analysis/interval.js";
import { loadExperiment } from "../../dist/experiments/definition/define.js";
import { drawFigures } from "../../dist/experiments/figures/draw.js";
import { sweepFigures, SWEEPS } from "../plots/crowded.mjs";
import { SCENARIO } from "./support.mjs";

function assertNear(found, expected) {
  expected.forEach((value, k) => assert.ok(Math.abs(found[k] - value) < 1e-4, `${found} is not ${expected}`));
}

/** Draws made-up energies, given by value of `p`, then method, then seed. `null` is a run without a schedule. */
async function draw(spec, energies) {
  const sweep = { p: Object.keys(energies).map((label) => ({ label, set: {} })) };
  const figures = [{ name: "f", x: "p", y: "energyJ", ...spec }];
  const { definition } = await loadExperiment({
    scenario: SCENARIO,
    sweep,
    methods: ["cellular", "joint"],
    seeds: 3,
    figures,
  });
  const rows = Object.entries(energies).flatMap(([p, byMethod]) =>
    Object.entries(byMethod).flatMap(([method, bySeed]) =>
      bySeed.map((energyJ, k) => ({
        p,
        seed: k + 1,
        method,
        ...(method === "joint" && { lowerBoundJ: (energyJ ?? 1e9) - 1 }),
        ...(energyJ && { energyJ }),
      })),
    ),
  );
  return drawFigures({ definition, rows, timings: [] }).f;
}

const ENERGIES = {
  "1 h": { cellular: [10, 20, 30], joint: [5, 15, 27] },
  "30 min": { cellular: [40, null, 60], joint: [20, 100, 30] },
  "2 h": { cellular: [null, null, null], joint: [7, null, 9] },
};

test("a label that has its unit gets no second one, and follows the axis's prefix", async () => {
  const titleOf = async (energies) =>
    (await draw({ labels: { energyJ: "Cost (J)" } }, energies)).figure.layout.yaxis.title.text;
  assert.equal(await titleOf(ENERGIES), "Cost (J)");
  assert.equal(await titleOf({ a: { cellular: [5e4], joint: [4e4] } }), "Cost (kJ)");
});

test("intervals match the tables", () => {
  // t(0.975, 2) = 4.3027 and t(0.975, 1) = 12.7062.
  assertNear(Object.values(meanWithInterval([1, 2, 3])), [2, 2 - 4.30265 / Math.sqrt(3), 2 + 4.30265 / Math.sqrt(3)]);
  assertNear(Object.values(meanWithInterval([0, 2])), [1, -11.7062, 13.7062]);
  assert.deepEqual([meanWithInterval([4]), meanWithInterval([])], [{ mean: 4 }, {}]);
  assertNear(Object.values(shareWithInterval(8, 10)), [0.8, 0.4902, 0.9433]);
  assertNear(Object.values(shareWithInterval(0, 10)), [0, 0, 0.2775]);
});

test("a mean that lacks runs has an open marker, which the legend explains", async () => {
  const { figure, rows } = await draw({}, ENERGIES);
  const [curve, open, ...others] = figure.data.filter(({ name }) => name === "cellular");
  assert.deepEqual(
    [curve.x, curve.y],
    [
      [0.5, 1, 2],
      [50, 20, null],
    ],
  );
  assert.deepEqual([open.x, open.y, open.marker.color, others], [[0.5], [50], "#FFFFFF", []]);
  assert.match(curve.hovertext[0], /2\/3 runs/);
  assert.equal(figure.data.at(-1).name, "fewer seeds");
  assert.equal(figure.layout.yaxis2, undefined);
  assert.equal(figure.layout.xaxis.title.text, "p (h)");
  assertNear([rows[0].energyJLow, rows[0].energyJHigh, curve.error_y.array[1]], [0, 44.8414, 24.84]);
});

test("on a logarithmic axis a bar stops at the smallest run, and intervals can be left out", async () => {
  const [curve] = (await draw({ logY: true }, ENERGIES)).figure.data;
  assert.deepEqual(curve.error_y.arrayminus, [10, 10, null]);
  assert.equal((await draw({ intervals: false }, ENERGIES)).figure.data[0].error_y, undefined);
});

test("where x is a measure, the figure says what its markers' numbers are", async () => {
  const { layout } = (await draw({ x: "solved", labels: { p: "Horizon" } }, ENERGIES)).printFigure;
  assert.equal(layout.annotations[0].text, "At each marker: Horizon (h)");
  assert.ok(layout.xaxis.nticks >= 6);
});

test("where all methods share x, only the highest marker names its step, on the side that the curve leaves free", async () => {
  const { steps } = await sweepFigures(SWEEPS.filter(({ name }) => name === "steps"));
  const named = steps.data.filter(({ mode, text }) => mode.includes("text") && text.some(Boolean));
  assert.deepEqual(
    named.map(({ name, text, textposition }) => [name, text, textposition]),
    [["Progressive (2018 manuscript)", ["0.1", "0.4", "0.7"], "top left"]],
  );
});

test("labels take maths", async () => {
  const { layout } = (await draw({ labels: { p: "$\\Delta t$" } }, ENERGIES)).figure;
  assert.equal(layout.xaxis.title.text, "${\\Delta t}\\text{ (h)}$");
});

test("the lower bound is averaged over the seeds that its method solved", async () => {
  const { figure } = await draw({}, ENERGIES);
  assert.deepEqual(figure.data.find(({ name }) => name === "lower bound").y, [49, 14.67, 7]);
});

test("a saving pairs runs by seed, and needs both of a pair", async () => {
  const { rows } = await draw({ y: "saving", baseline: { method: "cellular" }, where: { method: "joint" } }, ENERGIES);
  assert.deepEqual(
    rows.map(({ averaged }) => averaged),
    [3, 2, 0],
  );
  assertNear(
    rows.map(({ saving }) => saving),
    [(0.5 + 0.25 + 0.1) / 3, 0.5],
  );
});

test("a method that has no such measure is left out, and is not counted as failing", async () => {
  const { rows } = await draw({ y: "gap" }, { "1 h": ENERGIES["1 h"], "2 h": ENERGIES["2 h"] });
  assert.deepEqual(
    rows.map(({ p }) => p),
    ["2 h", "2 h"],
  );
});

test("a map prints each cell, with its count where runs are missing", async () => {
  const { figure } = await draw({ y: "method", value: "energyJ" }, ENERGIES);
  assert.deepEqual(figure.data[0].z, [
    [20, 50, null],
    [15.67, 50, 8],
  ]);
  const texts = figure.layout.annotations.map(({ text }) => text);
  for (const text of ["20 ± 25", "50 ± 127<br>2/3 solved", "0/3 solved"]) assert.ok(texts.includes(text), text);
});

test("a map of savings tells a failed baseline from a failed method", async () => {
  const spec = { y: "method", value: "saving", baseline: { method: "cellular" }, where: { method: "joint" } };
  const { figure, rows } = await draw(
    { ...spec, intervals: false },
    {
      a: { cellular: [10, null, null], joint: [5, 5, 5] },
      b: { cellular: [10, 10, 10], joint: [5, null, null] },
      c: { cellular: [10, 10, null], joint: [5, null, 5] },
    },
  );
  assert.deepEqual(
    figure.layout.annotations.slice(1).map(({ text }) => text.replaceAll("<br>", " ")),
    ["50 baseline failed 2/3", "50 1/3 solved", "50 2/3 solved baseline failed 1/3"],
  );
  assert.deepEqual(
    rows.map(({ baselineFailed }) => baselineFailed),
    [2, 0, 1],
  );
});

test("in print, a figure is 3.5 in wide, and its curves differ in more than colour", async () => {
  const { printFigure } = await draw({}, ENERGIES);
  assert.equal(printFigure.layout.width / 96, 3.5);
  const curves = printFigure.data.filter(({ line }) => line);
  for (const look of [({ line }) => line.dash, ({ marker }) => marker.symbol])
    assert.equal(new Set(curves.map(look)).size, 3);
});

test("a method has one colour in every figure, and no two curves or bounds of a figure look alike", async () => {
  const { bySea, twoSeas } = await sweepFigures(SWEEPS);
  const curvesOf = ({ data }) => data.filter(({ line }) => line);
  for (const method of ["Three-step scheme", "Joint optimisation"]) {
    const own = [bySea, twoSeas].flatMap(curvesOf).filter(({ name }) => name.startsWith(method));
    assert.deepEqual([own.length, new Set(own.map(({ line }) => line.color)).size], [3, 1]);
  }
  const looks = curvesOf(twoSeas).map(({ line, marker }) => [line.color, line.dash, marker.symbol]);
  assert.equal(new Set(looks.map(String)).size, 6);
  assert.ok(looks[4].every((part, k) => part !== looks[5][k]));
});

test("a figure's LaTeX table has its titles, its units and one count of decimals", async () => {
  const energies = { "1 h": { cellular: [10_000, 10_100, 10_250], joint: [5000, 5100, null] } };
  const labels = { p: "Horizon $T$", energyJ: "Energy $E_\\text{tx}$" };
  const { latex } = await draw({ labels, bound: false }, { ...energies, "2 h": energies["1 h"] });
  assert.deepEqual(latex.split("\n").slice(0, 7), [
    String.raw`% Needs \usepackage{booktabs,amsmath,amssymb}`,
    String.raw`\begin{tabular}{llrrr}`,
    String.raw`\toprule`,
    String.raw`Horizon $T$ & Method & Energy $E_\text{tx}$ (kJ) & 95\% CI & Runs \\`,
    String.raw`\midrule`,
    String.raw`1 h & cellular & 10.1 & {[}9.8, 10.4] & 3/3 \\`,
    String.raw`1 h & joint & 5.0 & {[}4.4, 5.7] & 2/3 \\`,
  ]);
});

test("a user's text is never markup in a figure", async () => {
  const name = "<img src=x onerror=alert(1)>";
  const energies = { [name]: ENERGIES["30 min"], "<b>": ENERGIES["1 h"] };
  for (const spec of [{}, { x: "method" }, { y: "method", value: "energyJ" }, { x: "solved", along: "p" }]) {
    const text = JSON.stringify((await draw({ ...spec, labels: { p: name, energyJ: name } }, energies)).figure);
    assert.ok(text.includes("&#60;img") && !text.includes("<img"));
  }
});
