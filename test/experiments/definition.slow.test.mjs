import assert from "node:assert/strict";
import { cpSync, readdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { loadExperiment } from "../../dist/experiments/definition/define.js";
import { withChanges } from "../../dist/experiments/definition/key-path.js";
import { planRuns } from "../../dist/experiments/running/plan.js";
import { ROOT, SCENARIO, scratch, SWEEP, tracksCsv } from "./support.mjs";

const plan = async (source) => planRuns(await loadExperiment(source));
const figure = (spec) => ({ figures: [{ name: "f", x: "demand.load", y: "energyJ", ...spec }] });

for (const [changes, message] of [
  [{ seedz: 2 }, /Unknown key "seedz". Did you mean "seeds"/],
  [{ format: "sealane-experiment/2", novel: 1 }, /newer than.*Update Sealane/],
  [{ format: "sealane-scenario/1" }, /Must be "sealane-experiment\/1"/],
  [{ methods: ["threestep"] }, /methods\[0\].*Did you mean "three-step"/],
  [{ methods: ["joint", { method: "joint", targetGap: 0.1 }] }, /"joint" is listed twice. Give each its own name/],
  [{ methods: [() => []] }, /methods\[0\].*Put a scheduler in a file/],
  [{ methods: [{ name: "x" }] }, /needs a method, a module or a policy/],
  [{ methods: [{ method: "greedy", targetGap: 0.1 }] }, /targetGap applies only to joint and exact/],
  [{ methods: [{ module: "absent.mjs" }] }, /methods\[0\].*absent\.mjs does not exist/],
  [{ methods: [{ method: "joint", set: { targetGap: 0.1 } }] }, /Write it beside set/],
  [{ methods: [{ method: "joint", set: { "radio.subcarrier": 1 } }] }, /methods\[0\]\.set.*Did you mean "subcarriers"/],
  [{ methods: [{ policy: "replann" }] }, /methods\[0\]: The policy must.*Did you mean "replan"/],
  [{ scenario: undefined }, /"scenario" is missing/],
  [{ sweep: { targetGap: [0.1] } }, /sweep\.targetGap: No method takes targetGap/],
  [{ sweep: { windowSlots: [2, 0.5] } }, /windowSlots/],
  [{ sweep: { scenario: "absent/*.mat" } }, /No file matches/],
  [{ sweep: { "demand.load": "0.1" } }, /Must be a list/],
  [{ measures: [{ module: "gap.ts" }] }, /"gap" cannot name a measure/],
  [{ labels: { load: "Load" } }, /"load" is no parameter or measure/],
  [{ methods: [{ policy: "fixed" }], set: { "uncertainty.dely": 5 } }, /Did you mean "delay"/],
  [{ seeds: [1, 1] }, /seeds: "1" is listed twice/],
  [{ seeds: 0 }, /seeds: Must be at least 1/],
  [{ seeds: 900_000 }, /3,600,000 runs is over the limit/],
  [{ sweep: { "demand.lod": [0.1] } }, /Unknown key "lod". Did you mean "load"/],
  [{ sweep: { "demand.load": [0.1, -1] } }, /at demand\.load -1.*Must be from 0 to 10/],
  [{ sweep: { "demand.load": [NaN] } }, /not NaN/],
  [{ sweep: { "demand.load": [] } }, /at least 1 item/],
  [{ sweep: { seed: [1, 2] } }, /List them under seeds/],
  [{ sweep: { status: [{ label: "a", set: {} }] } }, /"status" cannot name a parameter/],
  [{ sweep: { "stations.power": [1] } }, /Say which item is meant/],
  [{ set: { "stations[3].power": 1 } }, /set: the scenario has no item 3/],
  [{ set: { "__proto__.x": 1 } }, /is not a key of a scenario/],
  [{ set: { "constructor.prototype.x": 1 } }, /is not a key of a scenario/],
  [{ scenario: { ...SCENARIO, channel: { model: () => 100 } } }, /scenario\.channel\.model.*not a Function/],
  [figure({ name: "../f" }), /figures\[0\]\.name.*letters, digits/],
  [figure({ y: "energy" }), /figures\[0\]\.y.*Did you mean "energyJ"/],
  [figure({ where: { method: "joint" } }), /"joint" is not one of cellular, three-step/],
  [figure({ y: "saving" }), /saving and a baseline go together/],
  [figure({ y: "demandMetShare" }), /needs a method with a policy/],
]) {
  test(`refused before any run: ${message.source}`, async () => {
    await assert.rejects(plan({ ...SWEEP, ...changes }), { name: "InputError", message });
  });
}

test("a mistake in a file names its line", async (t) => {
  const at = scratch(t, { "s.json": SCENARIO, "e.yaml": "scenario: s.json\nmethods:\n  - joint\n  - gready\n" });
  await assert.rejects(plan(at("e.yaml")), /e\.yaml, line 4, methods\[1\]/);
});

test("empty keys and a Windows editor's bytes change nothing", async (t) => {
  const text = "title: Ålesund\nscenario: in/s.json\nmethods: [joint]\n";
  const at = scratch(t, { "in/s.json": SCENARIO, "plain.yaml": text });
  const saved = `\ufeff${text.replace("/", "\\")}notes:\nsweep:\n  # demand.load: [1]\nfigures:\n`.replaceAll(
    "\n",
    "\r\n",
  );
  writeFileSync(at("saved.yaml"), saved, "utf16le");
  assert.deepEqual((await plan(at("saved.yaml"))).definition, (await plan(at("plain.yaml"))).definition);
});

test("runs come by point, then seed, then method, and a case can set several keys", async () => {
  const fleet = [{ label: "big", set: { "traffic.ships": 9, "radio.margin": null } }];
  const runs = [...(await plan({ ...SWEEP, sweep: { fleet, ...SWEEP.sweep }, seeds: [5, 2] })).runs()];
  assert.deepEqual(
    runs.slice(0, 5).map(({ labels }) => Object.values(labels).join(" ")),
    ["big 0.1 5 cellular", "big 0.1 5 three-step", "big 0.1 2 cellular", "big 0.1 2 three-step", "big 0.3 5 cellular"],
  );
  const { seed, source } = runs[4].task;
  const { traffic, radio, demand } = source.input.scenario;
  assert.deepEqual([traffic.ships, radio, demand, seed], [9, { subcarriers: 2 }, { load: 0.3 }, 5]);
  assert.equal(new Set(runs.map(({ key }) => key)).size, 8);
});

test("the imports of a linked module are found where Node finds them", async (t) => {
  const at = scratch(t, { "lib/mine.mjs": 'import "./helper.mjs";', "lib/helper.mjs": "", "helper.mjs": "// a decoy" });
  symlinkSync(at("lib/mine.mjs"), at("mine.mjs"));
  const { inputs } = await plan({ ...SWEEP, methods: [{ module: at("mine.mjs") }] });
  assert.deepEqual(
    inputs.map(({ path }) => path),
    [at("mine.mjs"), realpathSync(at("lib/helper.mjs"))],
  );
});

test("a change leaves the original alone", () => {
  const original = { stations: [{ power: 1 }, { power: 2 }] };
  assert.deepEqual(withChanges(original, { "stations.1.power": 3, "a.b": 4 }), {
    stations: [{ power: 1 }, { power: 3 }],
    a: { b: 4 },
  });
  assert.deepEqual(original, { stations: [{ power: 1 }, { power: 2 }] });
});

test("every experiment in data/ is valid", async (t) => {
  // Made-up tracks stand in for the ones that are fetched on first use.
  const at = scratch(t, { ".cache/tracktable-data/NYHarbor_2020_06_30_first_hour.csv": tracksCsv() });
  cpSync(join(ROOT, "data"), at("data"), { recursive: true });
  const folder = at("data", "experiments");
  const files = readdirSync(folder, { recursive: true }).filter((name) => /(?<!base)\.yaml$/.test(name));
  assert.ok(files.length > 5);
  for (const file of files) assert.ok([...(await plan(join(folder, file))).runs()].length >= 8, file);
});

test("a cut or mangled experiment gives a plan or an InputError", async (t) => {
  const at = scratch(t);
  const text = readFileSync(join(ROOT, "data/experiments/quick.yaml"), "utf8")
    .replace(/^#.*\n/gm, "")
    .replace("../open-sea.yaml", JSON.stringify(SCENARIO));
  const place = fc.nat(text.length);
  const patch = fc.constantFrom("", "null", "[]", "{}", "-1", ":", "\n", "- ", "1e999", "*a", "\0", ".", "[0]");
  const property = fc.asyncProperty(place, fc.oneof(fc.nat(12), place), patch, async (start, length, inserted) => {
    writeFileSync(at("e.yaml"), text.slice(0, start) + inserted + text.slice(start + length));
    await plan(at("e.yaml")).catch((error) => assert.equal(error.name, "InputError", error.stack));
  });
  await fc.assert(property, { seed: 5, numRuns: 150 });
});
