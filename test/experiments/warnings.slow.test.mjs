import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { unzipSync } from "fflate";
import { loadResults, packBundle } from "../../dist/experiments/api.js";
import { loadProblem } from "../../dist/formats/load-problem.js";
import { run, SCENARIO, scratch, sealane, trackScenario } from "./support.mjs";

const STEADY = { ...SCENARIO, channel: { model: "round-earth", rate: "slot-average" }, demand: { perShip: 1e6 } };
const ofCode = ({ codedWarnings }, wanted) => codedWarnings.filter(({ code }) => code === wanted);

/** Ships that sail north for 40 minutes, each given as `[id, longitude, day of the month]`. */
function passingCsv(ships) {
  const fixes = ships.flatMap(([id, lonDeg, day = 1]) =>
    Array.from({ length: 9 }, (_, k) => [
      id,
      new Date(Date.UTC(2024, 0, day, 0, 5 * k)).toISOString(),
      54 + k / 100,
      lonDeg,
    ]),
  );
  return ["id,time,lat,lon", ...fixes, ""].join("\n");
}
const CROWD = passingCsv([7.05, 7.1, 7.15, 7.6].map((lonDeg, k) => [`S${k}`, lonDeg]));

test("the worst warning comes first everywhere, though milder ones of its code arose before it", async (t) => {
  const at = scratch(t, {
    "e.json": {
      scenario: { ...STEADY, traffic: { ships: 6, offshore: [25000, 45000] } },
      set: { "demand.perShip": 1e8, "channel.ductHeight": 30 },
      sweep: { "channel.model": ["free-space", "two-ray", "three-ray"] },
      methods: ["round-robin"],
      seeds: 2,
      figures: [],
    },
  });
  const { stderr } = await sealane(["run", at("e.json"), "--out", at("out"), "--workers", "1"]);
  await packBundle(at("out"), at("b.zip"));
  const bundled = Buffer.from(unzipSync(readFileSync(at("b.zip")))["results/report.html"]).toString();
  const result = await loadResults(at("out"));
  for (const text of [stderr, bundled, result.warnings.map((warning) => `Warning: ${warning}`).join("\n")]) {
    const models = [...text.matchAll(/Warning: [^<\n]*? validity of ([\w-]+)/g)].map((match) => match[1]);
    assert.deepEqual([models[0], new Set(models).size], ["three-ray", 3]);
  }
  const [{ level, code, share, runs, settings, text }] = result.codedWarnings;
  assert.deepEqual(
    [level, code, share, runs, settings],
    ["serious", "outside-validity", 1, 2, { "channel.model": ["three-ray"] }],
  );
  assert.match(text, /In 2 of 6 runs, at channel\.model three-ray/);

  // A manifest of an earlier release has the texts alone.
  const manifest = JSON.parse(readFileSync(at("out/manifest.json"), "utf8"));
  writeFileSync(at("out/manifest.json"), JSON.stringify({ ...manifest, codedWarnings: undefined }));
  assert.deepEqual((await loadResults(at("out"))).warnings, result.warnings);
});

test("a run that throws keeps the warnings of its problem", async (t) => {
  const at = scratch(t, { "bad.mjs": 'export default () => { throw new Error("bad"); };' });
  const experiment = { scenario: STEADY, set: { "channel.ductHeight": 30 }, methods: [{ module: at("bad.mjs") }] };
  const { codedWarnings } = await run(experiment, at("out"));
  assert.deepEqual(
    codedWarnings.map(({ code }) => code),
    ["run-failed", "no-effect"],
  );
});

test("with a stated demand the subcarriers do not choose the fleet, and otherwise a warning says that they do", async (t) => {
  const at = scratch(t, { "crowd.csv": CROWD });
  const sweep = (demand, values) =>
    run({ scenario: { ...trackScenario(at("crowd.csv")), demand }, sweep: values, methods: ["cellular"] }, at("out"));
  const stated = await sweep(1e6, { subcarriers: [1, 4] });
  assert.deepEqual(
    stated.rows.map(({ demandBits }) => demandBits),
    [4e6, 4e6],
  );
  assert.deepEqual([stated.rows.map(({ shipCount }) => shipCount), ofCode(stated, "fleet-varies")], [[4, 4], []]);

  const [shared] = ofCode(await sweep({ fairShare: 0.2 }, { subcarriers: [1, 4] }), "fleet-varies");
  assert.match(shared.text, /with subcarriers: 1 ship at subcarriers 1, and 4 at subcarriers 4/);
  const masts = await sweep(1e6, { "stations[0].height": [10, 100], "tracks.maxShips": [3, 4] });
  assert.deepEqual(
    ofCode(masts, "fleet-varies").map(({ text }) => text.split(":")[0]),
    ["The fleet changes with stations[0].height"],
  );
});

test("a demand that follows the radio is a warning, unless only savings are drawn", async (t) => {
  const at = scratch(t);
  const experiment = {
    scenario: { ...STEADY, demand: { load: 0.1 } },
    sweep: { subcarriers: [2, 4], "demand.load": [0.05, 0.1] },
    methods: ["cellular", "three-step"],
  };
  const warnings = ofCode(await run(experiment, at("out")), "demand-varies");
  assert.deepEqual(
    warnings.map(({ text }) => text.split(":")[0]),
    ["The total demand changes with subcarriers"],
  );
  const figures = [{ name: "s", x: "subcarriers", y: "saving", baseline: { method: "cellular" } }];
  assert.deepEqual(ofCode(await run({ ...experiment, figures }, at("out")), "demand-varies"), []);
  assert.match(readFileSync(at("out/report.html"), "utf8"), /Each saving compares two runs with the same demand/);
});

test("a parameter may still be called shipCount", async (t) => {
  const sweep = { shipCount: [2, 3].map((ships) => ({ label: `${ships} ships`, set: { "traffic.ships": ships } })) };
  const out = scratch(t)("out");
  const { rows, figures } = await run({ scenario: STEADY, sweep, methods: ["cellular"] }, out);
  assert.deepEqual(
    [rows.map(({ shipCount }) => shipCount), figures.energy.figure.data[0].x],
    [
      ["2 ships", "3 ships"],
      [2, 3],
    ],
  );
  assert.deepEqual((await loadResults(out)).rows, rows);
});

test("a ship that passes outside the planned time is not called out of range", async (t) => {
  const ships = [
    ["early", 7.1, 1],
    ["served", 7.1, 2],
    ["late", 7.1, 3],
    ["far", 9, 2],
  ];
  const at = scratch(t, { "days.csv": passingCsv(ships) });
  const time = { start: "2024-01-02T00:00Z", duration: 3600, slot: 600 };
  const { notes } = await loadProblem({ ...trackScenario(at("days.csv")), time });
  assert.match(
    notes.join("\n"),
    /Left out: 1 not tracked within .*; 1 passing before the planned .*; 1 passing after the planned/,
  );
});

test("a saving across different problems says so in its table, figure, warning and report", async (t) => {
  const at = scratch(t);
  const saving = { y: "saving", baseline: { method: "cellular" } };
  const experiment = {
    scenario: STEADY,
    sweep: {
      power: [
        { label: "full", set: {} },
        { label: "levels", set: { "stations[0].powerLevels": ["-10 dB"] } },
      ],
    },
    methods: [
      "cellular",
      "three-step",
      "joint",
      { name: "tall", method: "cellular", set: { "stations[0].height": 200 } },
    ],
    figures: [
      { name: "curves", x: "power", ...saving },
      { name: "map", x: "power", ...saving, y: "method", value: "saving" },
      { name: "fair", x: "method", ...saving, where: { power: "full", method: ["three-step", "joint"] } },
    ],
  };
  const result = await run(experiment, at("out"));
  const { curves, map, fair } = result.figures;
  const [levels, height] = [
    "cellular ignores the power levels that joint may use",
    "tall and cellular differ in stations[0].height",
  ];
  assert.deepEqual(
    curves.rows.map(({ differentProblems }) => differentProblems),
    [undefined, undefined, undefined, height, undefined, undefined, levels, height],
  );
  assert.deepEqual(
    curves.figure.data.map(({ name }) => name),
    ["cellular", "three-step", "joint †", "tall †"],
  );
  assert.equal(map.printFigure.layout.annotations.filter(({ text }) => text.includes("†")).length, 3);
  assert.match(map.printFigure.layout.title.text, /† Not like for like/);
  assert.doesNotMatch(JSON.stringify(fair), /†|differentProblems/);
  assert.equal(ofCode(result, "different-problems").length, 4);
  for (const name of ["report.html", "figures/map.csv", "figures/map.tex"])
    assert.ok(readFileSync(at("out", name), "utf8").includes(levels), name);
  assert.deepEqual((await loadResults(at("out"))).figures.curves.rows, curves.rows);
});
