import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { parse } from "yaml";
import { buildProblem, readScenario } from "../../dist/scenario/index.js";
import { scenarioFiles } from "../../dist/scenario/definition/read-scenario.js";
import { scratchFile, smallScenario } from "./helpers.mjs";

const STRAIT = readFileSync("data/strait.yaml", "utf8");
const build = async (content, name = "edited.yaml") => buildProblem(await readScenario(scratchFile(name, content)));

test("a scenario gives the same problem however it is saved", async () => {
  const expected = await build(STRAIT);
  assert.deepEqual(await build(JSON.stringify(parse(STRAIT)), "strait.json"), expected);
  assert.deepEqual(await build(Buffer.from(`\ufeff${STRAIT.replaceAll("\n", "\r\n")}`, "utf16le")), expected);
  assert.deepEqual(await build(STRAIT.replace("1.9 GHz", "1,9\u00a0GHz")), expected);
  const casual = STRAIT.replace("subcarriers: 3", 'subcarriers: "3"').replace("round-earth", "Round-Earth");
  assert.deepEqual(await build(`${casual}traffic:\n`), expected);
});

test("a track file is found beside its scenario", async () => {
  const path = scratchFile("real.yaml", "stations: [{position: [54, 7]}]\ntracks: {file: 'ais\\day.csv'}");
  assert.deepEqual(scenarioFiles(await readScenario(path)), [scratchFile("ais/day.csv")]);
  await assert.rejects(buildProblem(await readScenario(path)), { name: "InputError", message: /day\.csv/ });
});

for (const [before, after, message] of [
  ["frequency:", "frequncy:", /radio\.frequncy: Unknown key "frequncy"\. Did you mean "frequency"/],
  ["sealane-scenario/", "sealane-scenario/9", /format: "sealane-scenario\/9\d" is newer/],
  ["1.9 GHz", "1.9", /radio\.frequency: Must be from 1 MHz .* Is its unit missing/],
  ["40 dBm", "40 MW", /stations\[0\]\.power: Must be from 1 nW to 100 kW/],
  ["subcarriers: 3", "subcarriers: 0", /radio\.subcarriers: Must be at least 1/],
  ["model: round-earth", "model: two-rays", /channel\.model: .*Did you mean "two-ray"/],
  ["900 MB", "-900 MB", /ships\[3\]\.demand: Must be 0 or more/],
  ["900 MB", ".inf", /ships\[3\]\.demand: Must be/],
  ["[51.132, 1.339]", "[151.132, 1.339]", /stations\[0\]\.position: The latitude must be/],
  ["lane: crossing", "lane: crosing", /ships\[0\]\.lane: There is no lane "crosing"\. Did you mean "crossing"/],
  ["id: Ferry B", "id: Ferry A", /ships\[1\]\.id: There is already a ship/],
  ["id: Dover", "id: Tanker", /stations\[0\]\.id: Another station or ship/],
  ["id: north-east", "id: south-west", /lanes\[1\]\.id: There is already a lane/],
  ['arrive: "07:20"', 'arrive: "05:20"', /ships\[0\]\.arrive: A ship must arrive after/],
  ['arrive: "07:20"', 'arrive: "07:20", speed: 5', /ships\[0\]\.speed: Give two of/],
  ['time: "07:30"', 'time: "05:30"', /timetable\[1\]\.time: Each time must be after/],
  ["position: [51.01, 1.75], ", "", /ships\[9\]\.id: "Dredger" has no lane, timetable or position/],
  ["id: Dredger,", "id: Dredger, speed: 3,", /ships\[9\]\.speed: "speed" is for a ship on a lane/],
  ["id: Dredger,", "id: Dredger, deadline: 1 min,", /ships\[9\]\.deadline: The deadline is before the first slot ends/],
  ["id: Dredger,", "id: Dredger, powerLevels: [2 W],", /ships\[9\]\.powerLevels: A level is above the full power/],
  ["id: Dredger,", "id: Dredger, powerLevels: [0.5],", /powerLevels\[0\]: Give the level 0\.5 a unit/],
  ["2026-06-01T06:00Z", "01/06/2026 06:00", /time\.start: .*could be 2026-06-01 or 2026-01-06/],
]) {
  test(`"${after}" in place of "${before}" is refused, with its line`, async () => {
    const line = STRAIT.slice(0, STRAIT.indexOf(before)).split("\n").length;
    await assert.rejects(build(STRAIT.replace(before, after)), (error) => {
      assert.match(error.message, message);
      return error.name === "InputError" && error.place.includes(`edited.yaml, line ${line},`);
    });
  });
}

test("a scenario past the limits is refused", async () => {
  for (const [changes, message] of [
    [{ traffic: { ships: 1e9 } }, /ships is over the limit/],
    [{ time: { duration: "1 day", slot: "1 ms" } }, /86,400,000 slots is over the limit/],
    [{ traffic: { ships: 9000 }, time: { duration: "1 day", slot: "1 s" } }, /ships × slots is over the limit/],
    [{ traffic: { ships: 19_000 } }, /links is over the limit/],
    [{ traffic: { ships: 19_000 }, time: { duration: "1 h" }, channel: { model: () => 300 } }, /pairs of nodes/],
  ]) {
    await assert.rejects(buildProblem(smallScenario(changes)), { name: "InputError", message });
  }
});

/** An error that is not about the input is a crash. */
const settles = (promise) =>
  promise.then(
    (problem) => assert.ok(problem.ships.length > 0),
    (error) => assert.equal(error.name, "InputError", error.stack),
  );

test("a cut or mangled file gives a problem or a clear error", async () => {
  const at = fc.nat(STRAIT.length);
  const property = fc.asyncProperty(at, fc.oneof(fc.nat(8), at), fc.string({ maxLength: 4 }), (start, length, text) =>
    settles(build(STRAIT.slice(0, start) + text + STRAIT.slice(start + length))),
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("any value under any key gives a problem or a clear error", async () => {
  const base = {
    ...parse(STRAIT),
    time: { start: "2026-06-01T06:00Z", duration: "20 min", slot: "10 min" },
    channel: { model: "round-earth", waveHeight: 1, fading: "rayleigh", shadowing: { sigma: 3, distance: 500 } },
    traffic: { ships: 2, speed: [3, 4], offshore: [1, 2], period: 600 },
    demand: { load: 0.1, spread: 0.5 },
    upload: { fairShare: 0.1 },
    bands: [{ id: "x", subcarriers: 2, noise: "-100 dBm" }],
    services: [{ lane: "crossing", every: "10 min", first: "06:05", ships: 2, uploadReady: 60 }],
    aircraft: [{ id: "UAV", lane: "crossing", altitude: 900, bands: ["x"] }],
    satellites: [{ longitude: 3, minElevation: 5 }],
  };
  const keyPaths = (value) =>
    Object.entries(typeof value === "object" ? value : {}).flatMap(([key, child]) => [
      [key],
      ...keyPaths(child).map((path) => [key, ...path]),
    ]);
  const values = fc.constantFrom(
    null,
    undefined,
    0,
    1,
    -1,
    90,
    1e-9,
    1e300,
    NaN,
    "",
    "x",
    "1 h",
    "9999-12-31",
    "23:59",
    [],
    {},
    true,
  );
  const property = fc.asyncProperty(fc.constantFrom(...keyPaths(base)), values, (path, value) => {
    const scenario = structuredClone(base);
    path.slice(0, -1).reduce((parent, key) => parent[key], scenario)[path.at(-1)] = value;
    return settles(buildProblem(scenario));
  });
  await fc.assert(property, { seed: 2, numRuns: 300 });
});
