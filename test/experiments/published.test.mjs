import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { loadExperiment } from "../../dist/experiments/definition/define.js";
import { readReferenceTable } from "../../dist/experiments/definition/reference-table.js";
import { drawFigures } from "../../dist/experiments/figures/draw.js";
import { readExperiment } from "../../dist/experiments/index.js";
import { SCENARIO, scratch } from "./support.mjs";

const TABLE = `figure,curve,x,energy,met
a,theirs,1,0.1,true
a,theirs,1.9995,0.25,true
a,theirs,3,0.3,true
a,theirs,4,0.4,false
a,other,1,0.5,true
b,theirs,1,9,true
`;
const POINTS = { where: { figure: "a", met: true }, y: "energy", yScale: 1000, xUnit: "Gbit" };
const FREE = { name: "free", method: "joint", set: { "radio.subcarriers": 64 } };

/** `energies` are by method, at 1, 2 and 4 Gbit, and null is proved infeasible. The bounds are 1 J lower. */
async function draw(methods, energies, spec = {}) {
  const levels = ["1000 Mbit", "2000 Mbit", "4000 Mbit"];
  const figures = [{ name: "f", x: "demand.perShip", y: "energyJ", ...spec }];
  const { definition } = await loadExperiment({
    scenario: SCENARIO,
    sweep: { "demand.perShip": levels },
    methods,
    figures,
  });
  const rows = Object.entries(energies).flatMap(([method, values]) =>
    values.map((energyJ, k) => ({
      ...{ "demand.perShip": levels[k], seed: 1, method, demandBits: 3e9, uploadBits: 1e9 },
      ...(energyJ ? { energyJ, energyJPerShip: energyJ / 2, lowerBoundJ: energyJ - 1 } : { status: "infeasible" }),
    })),
  );
  const references = spec.reference && { f: await readReferenceTable(spec.reference, "reference") };
  const drawn = drawFigures({ definition, rows, timings: [], references }).f;
  return { ...drawn, named: (name) => drawn.figure.data.find((trace) => trace.name === name) };
}

test("published points lie on our axes in their method's colour, and are compared where x matches", async (t) => {
  const reference = {
    file: scratch(t, { "t.csv": TABLE })("t.csv"),
    label: "Hou",
    curves: { theirs: "joint" },
    ...POINTS,
  };
  const { named, differences } = await draw(["joint"], { joint: [110, 200, 400] }, { reference });
  const markers = named("Hou, joint");
  assert.deepEqual(
    [markers.x, markers.y],
    [
      [1000, 1999.5, 3000],
      [100, 250, 300],
    ],
  );
  assert.equal(markers.marker.color, named("joint").marker.color);
  assert.ok(named("Hou") && !named("Hou, other"));
  assert.deepEqual(
    differences.map(({ ours, difference }) => [ours, difference?.toFixed(3)]),
    [
      [110, "0.100"],
      [200, "-0.200"],
      [undefined, undefined],
    ],
  );
});

test("a reference table reads the same as a spreadsheet saved it, and its mistakes are named", async (t) => {
  const at = scratch(t, { "t.csv": TABLE, "bad.csv": TABLE.replace("0.25", "much") });
  const read = (changes) => readReferenceTable({ file: at("t.csv"), ...POINTS, ...changes }, "reference");
  const saved = TABLE.replaceAll(",", ";").replaceAll(".", ",").replaceAll("true", "TRUE").replaceAll("\n", "\r\n");
  writeFileSync(at("saved.csv"), `\ufeff${saved}`, "utf16le");
  assert.deepEqual(await read({ file: at("saved.csv") }), await read());
  for (const [changes, message] of [
    [{ y: "energi" }, /no column for "energi".*Did you mean "energy"/],
    [{ where: { figur: "a" } }, /no column for "figur"/],
    [{ where: { figure: "c" } }, /No row of .* is left/],
    [{ where: {} }, /line 7: This is a second value for theirs at 1 Gbit/],
    [{ curves: { their: "joint" } }, /no curve "their".*Did you mean "theirs"/],
    [{ file: at("bad.csv") }, /bad\.csv, line 3: energy must be a finite number/],
  ]) {
    await assert.rejects(read(changes), { name: "InputError", message });
  }
  const reference = { file: at("t.csv"), ...POINTS, xUnit: "km" };
  await assert.rejects(draw(["joint"], { joint: [1, 2, 3] }, { reference }), /"1 km", which has no place on the axis/);
});

test("a method with a problem of its own gives no proof to the others, and takes none", async () => {
  const { named, figure } = await draw([FREE, "joint"], { free: [null, 20, 30], joint: [100, 200, null] });
  assert.deepEqual(named("lower bound, not for *").y, [99, 199, null]);
  assert.deepEqual(named("free *").y, [null, 20, 30]);
  const [band, ...others] = figure.layout.shapes;
  assert.ok(band.x0 > 2000 && band.x0 < 4000 && band.x1 > 4000 && others.length === 0);
  assert.match(band.label.text, /infeasible,.*except \*/);

  const direct = { name: "direct", method: "joint", relays: false };
  const unproved = await draw([FREE, direct], { free: [10, 20, null], direct: [100, 200, null] });
  assert.deepEqual([unproved.figure.data.length, unproved.figure.layout.shapes], [2, undefined]);
});

test("readExperiment gives a file's experiment with its own changes, and then the caller's", async () => {
  const file = fileURLToPath(new URL("../../data/paper/experiments/paper-2017-subcarriers.yaml", import.meta.url));
  const { scenario, figures } = await readExperiment(file, {
    set: { "stations[0].height": "50 m", "traffic.ships": 3 },
  });
  assert.deepEqual([scenario.stations[0].height, scenario.traffic.ships, scenario.time.slot], ["50 m", 3, "4 min"]);
  assert.deepEqual(figures, (await readExperiment(file)).figures);
  await assert.rejects(readExperiment(file, { set: { "stations[1].height": "50 m" } }), /no item 1/);
});

test("the bound is in the measure of the figure, and can be renamed or left out", async () => {
  const energies = { joint: [101, 201, 401] };
  assert.deepEqual((await draw(["joint"], energies, { y: "energyJPerShip" })).named("lower bound").y, [50, 100, 200]);
  const perGbit = await draw(["joint"], energies, { y: "energyJPerGbit", bound: "optimum" });
  assert.deepEqual(perGbit.named("optimum").y, [25, 50, 100]);
  assert.equal((await draw(["joint"], energies, { bound: false })).figure.data.length, 1);
});
