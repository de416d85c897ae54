import assert from "node:assert/strict";
import { test } from "node:test";
import { buildProblem, readScenario, satelliteView } from "../../dist/index.js";
import { mapScenarioFiles, scenarioFiles } from "../../dist/scenario/definition/read-scenario.js";
import { written } from "../land/support.mjs";

const withChecksum = (line) =>
  line + ([...line].reduce((sum, sign) => sum + (sign === "-" ? 1 : Number(sign) || 0), 0) % 10);

/** One invented orbit, in both forms. */
const tleOfType = (type) =>
  [
    `1 99999U 26190A   26152.00000000  .00016717  00000-0  10270-3 ${type}  999`,
    "2 99999  53.0000 208.9163 0006317  69.9862  25.2906 15.49560000   10",
  ].map(withChecksum);
const OMM = {
  EPOCH: "2026-06-01T00:00:00.000000",
  MEAN_MOTION: 15.4956,
  ECCENTRICITY: 0.0006317,
  INCLINATION: 53,
  RA_OF_ASC_NODE: 208.9163,
  ARG_OF_PERICENTER: 69.9862,
  MEAN_ANOMALY: 25.2906,
  EPHEMERIS_TYPE: 0,
  NORAD_CAT_ID: 100253,
  BSTAR: 0.0001027,
};

const view = (tle) => satelliteView({ tle, position: [50, 0], time: "2026-06-03T05:00Z" });

test("an OMM gives the orbit of the same TLE, as an object, a list or text", async () => {
  const expected = await view(tleOfType(0));
  const allText = Object.fromEntries(Object.entries(OMM).map(([key, value]) => [key, String(value)]));
  for (const omm of [OMM, [OMM], JSON.stringify([OMM], null, 2), allText, { ...OMM, EPOCH: new Date("2026-06-01") }]) {
    assert.ok(Math.abs((await view(omm)).rangeM - expected.rangeM) < 2);
  }
});

test("elements that are not for SGP4, or not whole, are refused with the cause", async () => {
  for (const [tle, message] of [
    [tleOfType(4), /ephemeris type 4, for SGP4-XP/],
    [{ ...OMM, EPHEMERIS_TYPE: "4" }, /ephemeris type 4/],
    [{ ...OMM, MEAN_ELEMENT_THEORY: "DSST" }, /MEAN_ELEMENT_THEORY must be SGP4/],
    [{ ...OMM, BSTAR: null }, /no BSTAR/],
    [{ ...OMM, INCLINATION: "5e" }, /INCLINATION must be from 0 to 180/],
    [[OMM, OMM], /2 element sets/],
    [JSON.stringify(OMM).slice(0, 90), /not valid JSON/],
    ["<omm><MEAN_MOTION>15</MEAN_MOTION></omm>", /only as JSON/],
  ]) {
    await assert.rejects(view(tle), { name: "InputError", message });
  }
});

test("a scenario can name a file of elements, which then counts among its inputs", async () => {
  const rates = [];
  for (const [name, content] of [
    ["omm.json", Buffer.from(`\uFEFF${JSON.stringify([OMM])}`, "utf16le")],
    ["new.tle", `NEW\r\n${tleOfType(0).join("\r\n")}\r\n`],
  ]) {
    const file = written(name, content);
    const keys = { time: { duration: "12 h", slot: "4 min" }, ships: [{ id: "A", position: [50, -20], demand: 1 }] };
    const scenario = await readScenario(written("sky.json", JSON.stringify({ ...keys, satellites: [{ tle: name }] })));
    assert.deepEqual(scenarioFiles(scenario), [file]);
    assert.deepEqual(mapScenarioFiles(scenario, () => "copy.json").satellites, [{ tle: "copy.json" }]);
    rates.push([...(await buildProblem(scenario)).links.rateBps]);
  }
  assert.ok(rates[0].length > 0 && rates[0].length === rates[1].length);
  assert.ok(rates[0].every((bps, link) => Math.abs(bps / rates[1][link] - 1) < 1e-4));
});
