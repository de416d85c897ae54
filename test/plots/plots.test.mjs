import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { createProblem, verify } from "../../dist/model/index.js";
import { plots } from "../../dist/plots/index.js";
import { allFigures, AWKWARD_NAMES, failedResult, handResult, randomPlans } from "./support.mjs";

const trace = (figure, name, yaxis) => figure.data.find((one) => one.name === name && (!yaxis || one.yaxis === yaxis));
const message = (figure) => (figure.data.length === 0 ? figure.layout.annotations[0].text : undefined);
const sum = (values) => values.reduce((total, value) => total + value, 0);

test("every figure of a random schedule is plain JSON, and leaves its input alone", () => {
  const property = fc.property(randomPlans, (plan) => {
    const before = structuredClone(plan);
    for (const figure of Object.values(allFigures({ ...plan, method: "random" }))) {
      assert.deepEqual(JSON.parse(JSON.stringify(figure)), figure);
      assert.doesNotMatch(JSON.stringify(figure), /NaN|undefined|Infinity/);
    }
    assert.deepEqual(plan, before);
  });
  fc.assert(property, { seed: 5, numRuns: 60 });
});

test("the bars by ship and by slot add up to the verifier's energy, in the unit on the axis", () => {
  const joules = { µJ: 1e-6, mJ: 1e-3, J: 1, kJ: 1e3 };
  const property = fc.property(randomPlans, (plan) => {
    const { energyJ } = verify(plan.problem, plan.schedule);
    for (const { data, layout } of [plots.energyByShip(plan), plots.energyOverTime(plan)]) {
      const drawnJ = sum(data.flatMap(({ y }) => y)) * joules[layout.yaxis.title.text.match(/\((.*)\)/)[1]];
      assert.ok(Math.abs(drawnJ - energyJ) <= 1e-3 * energyJ, `${drawnJ} J drawn of ${energyJ} J`);
    }
  });
  fc.assert(property, { seed: 6, numRuns: 100 });
});

test("occupancy has a panel for each step, with the links over N apart, also when step 2 is stuck", () => {
  const result = handResult();
  const figure = plots.subcarrierOccupancy(result);
  assert.deepEqual(trace(figure, "From a station", "y").y, [1, 2, 0, 0, 0]);
  assert.deepEqual(trace(figure, "Over N", "y").y, [0, 1, 0, 0, 0]);
  assert.deepEqual(trace(figure, "Between ships", "y2").y, [0, 0, 1, 1, 1]);
  assert.equal(trace(figure, "Over N", "y2"), undefined);
  const stuck = plots.subcarrierOccupancy({ ...failedResult(result), steps: result.steps.slice(0, 1) });
  assert.match(stuck.layout.annotations[0].text, /over N in 1 of 5 slots\. Step 2 found no schedule/);
});

test("the timeline joins whole slots of one link into a bar, and draws a part slot to its share", () => {
  const { y, base, x } = trace(plots.linkTimeline(handResult()), "Receives from a ship");
  assert.deepEqual({ y, base, x }, { y: ["B", "C"], base: [1.5, 3.5], x: [1.5, 0.5] });
});

test("the Sankey keeps the data whole from the station to each ship", () => {
  const [{ node, link }] = plots.relaySankey(handResult()).data;
  const flow = (end, label) => sum(link.value.filter((_, k) => node.label[link[end][k]] === label));
  assert.equal(flow("source", "BS"), 25);
  assert.deepEqual(
    ["Direct", "via A", "via B", "A", "B", "C"].map((label) => flow("target", label)),
    [10, 10, 5, 5, 10, 5],
  );
});

test("without a schedule, a plot says why, or draws what the problem alone gives", () => {
  const { rateHeatmap, map, bottlenecks, comparison, ...rest } = allFigures(failedResult(handResult()));
  for (const [name, figure] of Object.entries(rest)) assert.match(message(figure), /found no schedule\. B lacks/, name);
  assert.deepEqual(
    rateHeatmap.data.map(({ type }) => type),
    ["heatmap"],
  );
  assert.match(map.layout.title.text, /no schedule was found/);
  assert.match(bottlenecks.layout.title.text, /75\.1% to 75\.5%/);
  assert.equal(comparison.layout.annotations[0].text, "proved infeasible");
});

test("a plot of something that a result lacks says where to get it", () => {
  const { problem, schedule } = handResult();
  const figures = allFigures({
    problem: { ...problem, geometry: undefined },
    schedule: schedule.slice(0, 3),
    method: "greedy",
  });
  assert.match(message(figures.energyByStep), /three-step/);
  assert.match(message(figures.prices), /joint/);
  assert.match(message(figures.convergence), /joint/);
  assert.match(message(figures.map), /scenario or a track file/);
  assert.match(message(figures.relayMatrix), /No ship relays/);
});

test("no name reaches Plotly as a tag, a template or TeX", () => {
  const result = { ...handResult([...AWKWARD_NAMES.slice(0, 3), "$x$"]), method: "<img>" };
  const options = { title: "<img> $x$" };
  const figures = [allFigures(result, options), allFigures(failedResult(result), options)];
  const text = JSON.stringify(figures, (key, value) => (key === "hovertemplate" ? undefined : value));
  assert.doesNotMatch(text, /<img|%\{x\}|\$x\$/);
  assert.match(text, /&#60;img src=x/);
});

test("two results of one method get a bar each", () => {
  assert.deepEqual(plots.comparison([handResult(), handResult()]).data[0].y, ["by hand", "by hand (2)"]);
});

test("the map has the links of each slot, and leaves out a ship that is absent", () => {
  const { frames, layout } = plots.map(handResult(), { slot: 3 });
  assert.equal(layout.sliders[0].active, 3);
  assert.deepEqual(frames[0].data[0], { x: [1, 1, null], y: [50, 50.05, null] });
  assert.deepEqual(frames[2].data[1], { x: [1.2, 1.2, null], y: [50.05, 50.1, null] });
  assert.deepEqual([frames[1].data[2].y[2], frames[2].data[2].y[2]], [null, 50.15]);
  assert.equal(plots.map(handResult(), { slider: false }).frames, undefined);
});

test("a track across 180° stays whole, and the axis reads east, then west", () => {
  const { data, layout } = plots.map(handResult(undefined, { lonDeg: 179.8 }));
  assert.deepEqual(data[0].x.slice(0, 5), [179.8, 179.9, 180, 180.1, 180.2]);
  assert.match(layout.xaxis.ticktext.join(" "), /179\.9°E 180° 179\.9°W/);
});

test("with 100 ships and 720 slots, every figure is small", () => {
  const [ids, slots] = [Array.from({ length: 100 }, (_, k) => String(367000000 + k)), [...Array(720).keys()]];
  const links = slots.flatMap((slot) =>
    ids.flatMap((to, k) =>
      ["BS", ids[(k + 50) % 100]].map((from) => ({ slot, from, to, rateBps: 1e6 + 7919 * ((slot * k) % 997) })),
    ),
  );
  // Twenty links a slot, and none lasts longer than its slot: the worst case for the timeline.
  const schedule = slots.flatMap((slot) =>
    ids.slice(0, 20).map((_, k) => {
      const ship = (20 * slot + k) % 100;
      return { slot, from: k < 15 ? "BS" : ids[(ship + 50) % 100], to: ids[ship], eta: 0.37 };
    }),
  );
  const coordinate = (start) => Float64Array.from({ length: 101 * 720 }, (_, index) => start + Math.sin(index / 400));
  const problem = createProblem({
    slots: 720,
    slotSeconds: 30,
    subcarriers: 20,
    stations: [{ id: "BS", powerW: 10 }],
    ships: ids.map((id) => ({ id, powerW: 1, demandBits: 1e9 })),
    links,
    geometry: { startMs: 0, latDeg: coordinate(40), lonDeg: coordinate(-74) },
  });
  for (const [name, figure] of Object.entries(allFigures({ problem, schedule, method: "rota" }))) {
    const bytes = JSON.stringify(figure).length;
    assert.ok(bytes < 400_000 && figure.layout.height <= 800, `${name}: ${bytes} bytes, ${figure.layout.height} px`);
  }
});

test("lines takes typed arrays and text, and leaves a gap in the curve and its band", () => {
  const series = {
    x: Float64Array.of(1, 2, 3, 4),
    y: [1, 2, NaN, 4],
    low: [0, 1, undefined, 3],
    high: [2, 3, null, 5],
  };
  const { data } = plots.lines([series]);
  assert.deepEqual(
    data.map(({ y }) => y),
    [
      [0, 1, 3, 2],
      [3, 5],
      [1, 2, null, 4],
    ],
  );
  assert.equal(plots.lines([{ x: ["007", "7"], y: [1, 2] }]).layout.xaxis.type, "category");
});

test("a wrong argument is refused with its cause", () => {
  const refused = (call, message) => assert.throws(call, { name: "InputError", message });
  for (const plot of Object.values(plots))
    for (const value of [undefined, Promise.resolve()]) refused(() => plot(value), /./);
  refused(() => plots.linkTimeline(Promise.resolve()), /await/);
  refused(() => plots.buffers(handResult(), { ships: ["a"] }), /Did you mean "A"/);
  refused(() => plots.map(handResult(), { slot: 5 }), /0 to 4/);
  refused(() => plots.lines([{ x: [1, 2], y: [1] }]), /series\[0\]: x has 2 values, but y has 1/);
});
