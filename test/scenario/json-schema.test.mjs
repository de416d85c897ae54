import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { buildProblem } from "sealane";
import { parse } from "yaml";
import { z } from "zod";
import { schemaFiles } from "../../scripts/docs-schema.mjs";
import { ROOT } from "../../scripts/setup.mjs";

const DATA = join(ROOT, "data");
const SCHEMA_FILE = join(DATA, "scenario.schema.json");
const schema = JSON.parse(readFileSync(SCHEMA_FILE, "utf8"));
const validator = z.fromJSONSchema(schema);
const samples = readdirSync(DATA, { recursive: true })
  .filter((name) => name.endsWith(".yaml"))
  .map((name) => ({ name, text: readFileSync(join(DATA, name), "utf8") }))
  .filter(({ text }) => /^format: sealane-scenario/m.test(text));

test("the JSON Schema and the reference of keys are up to date", () => {
  for (const [path, text] of Object.entries(schemaFiles())) {
    assert.ok(readFileSync(join(ROOT, path), "utf8") === text, `${path} is out of date. Run "npm run docs:keys".`);
  }
});

test("every sample scenario fits the JSON Schema, and leads editors to it", () => {
  assert.ok(samples.length >= 10);
  for (const { name, text } of samples) {
    assert.deepEqual(validator.safeParse(parse(text, { merge: true })).error?.issues, undefined, name);
    // The stored results in docs/figures hold the checksums of these.
    if (/^(paper|experiments)\b/.test(name)) continue;
    const path = /^# yaml-language-server: \$schema=(\S+)/.exec(text)?.[1] ?? "";
    assert.equal(join(DATA, dirname(name), path), SCHEMA_FILE, `${name} needs a first line as in strait.yaml`);
  }
});

test("the JSON Schema takes short forms, and refuses mistyped keys and words", () => {
  const fits = (yaml) => validator.safeParse(parse(yaml)).success;
  for (const yaml of [
    "demand: 5 MB",
    "land: none",
    "land: { terrain: N51E001.hgt }",
    "messages: messages.csv",
    "radio: { modem: { table: schemes.csv } }",
    "traffic: { ships: 3, speed: 10 knots, bands: vhf }",
    "stations: [{ position: { x: 0, y: 5 km } }]",
    "uncertainty: { shadowing: 4 dB }",
  ]) {
    assert.ok(fits(yaml), yaml);
  }
  for (const yaml of [
    "station: []",
    "radio: { subcarrier: 3 }",
    "channel: { model: two-rays }",
    "stations: [{ position: [51, 1], hieght: 5 m }]",
    "stations: [{ id: Dover }]",
    "ships: [{ id: A, battery: { capacty: 1 kJ } }]",
    "streams: [{ size: 1 MB, every: 1 min }]",
    "uncertainty: { fadeing: rayleigh }",
  ]) {
    assert.ok(!fits(yaml), yaml);
  }
});

test("writing out a documented default changes nothing", async () => {
  const scenario = parse(`
    format: sealane-scenario/3
    time: { duration: 30 min, slot: 10 min }
    radio: {}
    channel: { shadowing: { sigma: 3 dB } }
    land: none
    demand: { perShip: 1 MB }
    stations: [{ position: [56, 3], azimuth: 90 deg }]
    lanes: [{ id: lane, waypoints: [[55.9, 3.1], [56.1, 3.1]] }]
    ships: [{ id: A, lane: lane }]
    buoys: [{ id: B, lane: lane }]
    traffic: { ships: 2 }`);
  const withDefaults = (given, form) => {
    if (Array.isArray(given)) return given.map((item) => withDefaults(item, form.items ?? {}));
    const { properties } = form.anyOf?.[0] ?? form;
    if (!properties || typeof given !== "object") return given;
    const entries = Object.entries(properties).map(([key, one]) => [
      key,
      key in given ? withDefaults(given[key], one) : one.default,
    ]);
    return Object.fromEntries(entries);
  };
  for (const model of ["round-earth", "three-ray", "p1812"]) {
    const short = { ...scenario, channel: { ...scenario.channel, model } };
    const long = withDefaults(short, schema);
    assert.equal(long.radio.frequency, "1.9 GHz");
    const [expected, actual] = [await buildProblem(short), await buildProblem(long)];
    assert.ok(expected.links.count > 0);
    const nodesOf = ({ stations, ships }) =>
      [...stations, ...ships].map((node) => ({ energyWeight: 1, initialBits: 0, ...node }));
    assert.deepEqual([actual.links, nodesOf(actual)], [expected.links, nodesOf(expected)]);
  }
});
