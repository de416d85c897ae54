import assert from "node:assert/strict";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { loadProblem, saveProblem } from "../../dist/formats/index.js";
import { buildProblem } from "../../dist/scenario/index.js";
import { channelShares } from "../../dist/scenario/land/channel-notes.js";
import { solve } from "../../dist/schedulers/index.js";
import { anchorage, at, folder, islands } from "./support.mjs";

/** From the Battery: a ship in the Upper Bay, one beyond Brooklyn, and one near the horizon, out through the Narrows. */
const FIRST_VERSION = anchorage(
  { bay: [40.67, -74.04], beyond: [40.56, -73.95], far: [40.24, -74.0] },
  { format: undefined, stations: [{ position: [40.7, -74.018] }], relays: false },
);

test("a solve says how much data travels outside the model, and across ignored land", async () => {
  const result = await solve(await buildProblem(FIRST_VERSION), { method: "greedy" });
  assert.match(
    result.notes.join("\n"),
    /Warning: 33% .* validity of two-ray, on links too near the horizon.*round-earth/,
  );
  assert.match(result.notes.join("\n"), /Warning: 67% .* across land that the channel ignores/);
  const sound = await solve(await buildProblem({ ...FIRST_VERSION, format: "sealane-scenario/2" }), {
    method: "greedy",
  });
  assert.deepEqual(sound.notes, ["None of the data sent travels outside the range of validity of round-earth."]);
});

test("three-ray below its duct's cut-off is outside its range", async () => {
  const vhf = { ...FIRST_VERSION, radio: { frequency: "162 MHz" }, channel: { model: "three-ray" } };
  const { problem, schedule } = await solve(await buildProblem(vhf), { method: "greedy" });
  assert.deepEqual(channelShares(problem, schedule).reasons, ["below 1.74 GHz"]);
});

test("a saved problem keeps its coast, its plane and its notes, and an older one gets a coast", async () => {
  const scenarios = {
    first: FIRST_VERSION,
    own: anchorage({ A: at(3000) }, { land: { coast: islands([1000, -500, 2000, 500]) } }),
    plane: anchorage({ A: [3000, 0] }, { surface: "plane", stations: [{ position: [0, 0] }] }),
  };
  for (const [name, scenario] of Object.entries(scenarios)) {
    const problem = await buildProblem(scenario);
    await saveProblem(problem, join(folder, name));
    assert.deepEqual((await loadProblem(join(folder, name))).geometry, problem.geometry, name);
  }
  const facts = join(folder, "first", "positions.json");
  writeFileSync(facts, '{"format": "sealane-positions/1", "channel": 3}');
  await assert.rejects(loadProblem(join(folder, "first")), { name: "InputError", message: /positions.json, channel/ });
  rmSync(facts);
  const { geometry } = await loadProblem(join(folder, "first"));
  assert.ok(geometry.coast.ringEnds.length > 10 && geometry.channel === undefined);
});
