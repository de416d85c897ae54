import assert from "node:assert/strict";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { loadProblem, saveProblem } from "../../dist/formats/index.js";
import { pathLossDb } from "../../dist/propagation/index.js";
import { buildProblem } from "../../dist/scenario/index.js";
import { channelShares } from "../../dist/scenario/land/channel-notes.js";
import { solve } from "../../dist/schedulers/index.js";
import { anchorage, at, extraLossDb, folder, islands } from "./support.mjs";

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
  const sound = await solve(await buildProblem({ ...FIRST_VERSION, format: "sealane-scenario/3" }), {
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

test("P.1812 holds for masts of 1 to 3,000 m, within 80° of the equator", async () => {
  const reasons = async (latDeg, height) => {
    const changes = { stations: [{ position: [latDeg, 0], height }], channel: { model: "p1812" }, land: "none" };
    const problem = await buildProblem(anchorage({ A: [latDeg + 0.01, 0] }, changes));
    return channelShares(problem, (await solve(problem, { method: "greedy" })).schedule).reasons;
  };
  assert.deepEqual(await reasons(79, 1), []);
  assert.deepEqual(await reasons(81, 20), ["beyond 80° of latitude"]);
  assert.deepEqual(await reasons(0, 0.5), ["with an antenna under 1 m high"]);
  assert.deepEqual(await reasons(0, 3100), ["with an antenna over 3,000 m high"]);
});

test("a scenario sets P.1812's ΔN and N₀", async () => {
  // Ducts depend on the latitude, which pathLossDb takes to be 45°. These two are 150 km apart.
  const stations = [{ position: [45, -30], height: 20 }];
  const build = (keys) =>
    buildProblem(anchorage({ A: [45, -28.0976] }, { stations, channel: { model: "p1812", ...keys } }));
  const usual = await build({});
  const path = { model: "p1812", frequencyHz: 1.9e9, txHeightM: 20, rxHeightM: 20, distanceM: 150_000 };
  for (const keys of [{ deltaN: 130 }, { n0: 380 }]) {
    const gainDb = pathLossDb(path) - pathLossDb({ ...path, ...keys });
    assert.ok(gainDb > 1);
    assert.ok(Math.abs(extraLossDb(await build(keys), usual, "BS", "A") - gainDb) < 0.1);
  }
  await assert.rejects(build({ deltaN: -40 }), /channel.deltaN: Must be from 0 to 156 N-units/);
});

const withCode = (problem, code) => problem.codedNotes.filter((note) => note.code === code).map(({ text }) => text);

test("ships on a river that the coast lacks get a warning that the land round them is ignored", async () => {
  const rotterdam = { stations: [{ position: [51.905, 4.467] }], land: { height: 100 } };
  const river = await buildProblem(anchorage({ A: [51.897, 4.33] }, rotterdam));
  assert.match(withCode(river, "land").join(), /100 m .* but is ignored for up to \d+ km round ships/);
  assert.match(
    withCode(await solve(river, { method: "greedy" }), "ignored-land").join(),
    /100% .* far inland.*land\.coast/,
  );
  const aircraft = [{ id: "UAV", altitude: 100, position: [51.897, 4.33] }];
  const flight = await buildProblem(anchorage({ A: [52.02, 4.0] }, { ...rotterdam, aircraft }));
  assert.deepEqual(withCode(flight, "ships-on-land"), []);
  assert.doesNotMatch(withCode(flight, "land").join(), /ignored/);
});

test("a clock time that may mean the next day gets a warning, and so does a ship that is never there", async () => {
  const lanes = [{ id: "a", waypoints: [at(2000), at(30_000)] }];
  const time = { start: "2024-02-28T23:30Z", duration: "3 h", slot: "30 min" };
  const build = (changes) => buildProblem(anchorage({ A: at(1000) }, { time, lanes, ...changes }));
  const ship = (keys) => ({
    ships: [
      { id: "A", position: at(1000) },
      { id: "Late", ...keys },
    ],
  });
  const timetable = ["00:10", "00:40"].map((clock, k) => ({ time: clock, position: at(2000 + 900 * k) }));
  for (const [key, changes] of Object.entries({
    "ships[1].depart": ship({ lane: "a", depart: "00:10" }),
    "ships[1].arrive": ship({ lane: "a", arrive: "01:10" }),
    "ships[1].timetable[0].time": ship({ timetable }),
    "services[0].first": { services: [{ lane: "a", first: "00:10", every: "12 h" }] },
    "shipDefaults.uploadReady": { shipDefaults: { uploadReady: "00:10" } },
  })) {
    assert.ok(
      withCode(await build(changes), "doubtful-values")
        .join()
        .includes(`${key} as 2024-02-28T0`),
      key,
    );
  }
  const underWay = await build(ship({ lane: "a", depart: "23:10" }));
  assert.deepEqual([...withCode(underWay, "doubtful-values"), ...withCode(underWay, "unlinked-node")], []);
  const gone = await build(ship({ lane: "a", depart: "04:00" }));
  assert.match(withCode(gone, "unlinked-node").join(), /Late sails only outside the time planned/);
});
