import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { addressOf, readAddress } from "../../dist/explorer/address.js";
import { Problems } from "../../dist/explorer/problems.js";
import { UNCHANGED, withValue } from "../../dist/explorer/data.js";
import { loadProblem, readScenario } from "../../dist/index.js";
import { prepared, problemIn, problemOfCopy, sample } from "./support.mjs";

const SMALL = {
  time: { duration: "1 h", slot: "10 min" },
  stations: [
    { position: [51.132, 1.339], powerLevels: ["2 W", "50%"] },
    { id: "007", name: "Calais", position: [50.97, 1.85], height: "40 m", power: "5 W" },
  ],
  traffic: { ships: 4, offshore: ["2 km", "9 km"], bearing: "140 deg", power: "2 W" },
  ships: [{ id: "Buoy", position: [51.05, 1.5], power: "0.5 W" }],
};
const PLANE = {
  surface: "plane",
  time: { duration: "1 h", slot: "10 min" },
  stations: [{ position: [0, 0] }],
  traffic: {
    ships: 3,
    area: [
      ["1 km", "1 km"],
      ["9 km", "9 km"],
    ],
  },
};
const BANDS = {
  ...SMALL,
  format: "sealane-scenario/2",
  bands: [
    { id: "low", frequency: "700 MHz" },
    { id: "high", subcarriers: 2 },
  ],
  stations: SMALL.stations.map((station, k) => ({ ...station, bands: ["low", "high"][k] })),
  satellites: [{ longitude: "0 deg" }],
  buoys: [{ id: "Light", position: [51.08, 1.45], upload: "1 MB" }],
  demand: { fairShare: 0.2 },
  upload: { fairShare: 0.1 },
};
const INPUTS = {
  "bands, uploads, land and a satellite": [BANDS],
  "ships that pass the first station": [SMALL],
  "a plane": [PLANE],
  "a track file": [sample("tracks/generated-ais.csv"), { station: [57.735, 10.63], slot: "30 min" }],
};

/** The share of the links' total rate by which two problems differ. */
function difference(a, b) {
  const ratesOf = ({ links, stations, ships }) => {
    const ids = [...stations, ...ships].map(({ id }) => id);
    const key = (k) =>
      `${links.slot[k]} ${ids[links.from[k]]} ${ids[links.to[k]]} ${links.band[k]} ${links.powerW[k].toPrecision(4)}`;
    return new Map(Array.from(links.rateBps, (rateBps, k) => [key(k), rateBps]));
  };
  const [first, second] = [a, b].map(ratesOf);
  let [apartBps, totalBps] = [0, 1];
  for (const key of new Set([...first.keys(), ...second.keys()])) {
    apartBps += Math.abs((first.get(key) ?? 0) - (second.get(key) ?? 0));
    totalBps += first.get(key) ?? 0;
  }
  return apartBps / totalBps;
}

function assertAlike(a, b) {
  const header = ({ slots, slotSeconds, subcarriers, ships }) => {
    const needs = ships.map(
      ({ id, demandBits, uploadBits = 0 }) => `${id} ${demandBits.toPrecision(9)} ${uploadBits.toPrecision(9)}`,
    );
    return { slots, slotSeconds, subcarriers, needs: needs.sort() };
  };
  assert.deepEqual(header(a), header(b));
  assert.ok(difference(a, b) < 1e-4, `the rates differ by ${difference(a, b)}`);
}

/** Any setting of the controls, with the first station moved and another added. */
function states({ controls, stations }) {
  const values = controls.map((control) => {
    if (control.kind === "switch") return fc.boolean();
    return control.kind === "choice"
      ? fc.constantFrom(...control.choices)
      : fc.integer({ min: control.min, max: control.max });
  });
  const near = (site, steps) => ({ ...site, latDeg: site.latDeg + steps / 1000, lonDeg: site.lonDeg - steps / 1000 });
  return fc.tuple(fc.tuple(...values), fc.integer({ min: -20, max: 20 })).map(([chosen, steps]) => ({
    ...controls.reduce((state, control, k) => withValue(state, control, chosen[k]), UNCHANGED),
    stations: [near(stations[0], steps), ...stations.slice(1), { ...near(stations[0], -30), id: "New, & =#" }],
  }));
}

for (const [name, input] of Object.entries(INPUTS)) {
  test(`${name}: it starts as the library's problem, and any state's YAML and address give that state`, async () => {
    const { data, source } = await prepared(...input);
    const problems = new Problems(source);
    assertAlike(problems.of(UNCHANGED), await loadProblem(...input));
    const holds = fc.asyncProperty(states(data), async (state) => {
      // Each of the first two leaves links or gains behind that the next could wrongly keep.
      problems.of({ values: { ...state.values, shipPower: 28 } });
      problems.of({ ...state, values: { ...state.values, demand: 55, subcarriers: 2 } });
      assertAlike(problems.of(state), await problemOfCopy(source, state));
      assert.deepEqual(readAddress(`#${addressOf(state)}`, data), { state, ignored: [] });
    });
    await fc.assert(holds, { seed: 1, numRuns: 3 });
  });
}

test("a dragged station changes the links, but moves no ship and changes no demand", async () => {
  const { data, source } = await prepared(SMALL);
  const [first, second] = data.stations;
  const before = problemIn(source, UNCHANGED);
  const after = problemIn(source, { values: {}, stations: [{ ...first, lonDeg: first.lonDeg + 0.1 }, second] });
  assert.deepEqual(after.ships, before.ships);
  const shipsFrom = 2 * before.slots;
  assert.deepEqual(after.geometry.lonDeg.slice(shipsFrom), before.geometry.lonDeg.slice(shipsFrom));
  assert.ok(difference(before, after) > 0.01);
});

test("each control does what the same edit of the scenario does", async () => {
  const strait = await readScenario(sample("strait.yaml"));
  const scenario = { ...strait, time: { ...strait.time, slot: "20 min" } };
  const { source } = await prepared(scenario);
  const values = { subcarriers: 5, stationPower: 43, shipPower: 27, mastHeight: 60, channel: "three-ray" };
  const edited = {
    ...scenario,
    radio: { ...scenario.radio, subcarriers: 5 },
    channel: { ...scenario.channel, model: "three-ray" },
    stations: [{ ...scenario.stations[0], power: "43 dBm", height: "60 m" }],
    shipDefaults: { ...scenario.shipDefaults, power: "27 dBm" },
  };
  assertAlike(problemIn(source, { values }), await loadProblem(edited));
  const { ships, links } = problemIn(source, { values: { demand: 150, relaying: false } });
  assert.equal(ships[0].demandBits, 600 * 8e6);
  assert.deepEqual(new Set(links.from), new Set([0]));
});

test("a problem gets the controls that apply to it", async () => {
  const { data, source } = await prepared(sample("datasets/rates"));
  assert.deepEqual(
    data.controls.map(({ key }) => key),
    ["demand", "subcarriers", "relaying"],
  );
  assert.equal(data.movesStations, false);
  const changed = problemIn(source, { values: { demand: 50, subcarriers: 1, relaying: false } });
  assert.equal(changed.ships[0].demandBits, source.problem.ships[0].demandBits / 2);
  assert.equal(changed.subcarriers, 1);
  assert.deepEqual(new Set(changed.links.from), new Set([0]));
});

test("parts of an address that do not fit are named, and the rest is used", async () => {
  const { data } = await prepared(PLANE, { controls: ["demand", "subcarriers"] });
  assert.deepEqual(readAddress("#v=1&demand=150&subcarriers=2.5&mastHeight=9&station=0,0,0,A", data), {
    state: { values: { demand: 150 } },
    ignored: ["subcarriers=2.5", "mastHeight=9", "station=0,0,0,A"],
  });
  assert.deepEqual(readAddress("#v=2&demand=150", data), { state: UNCHANGED, ignored: ["v=2"] });
});

test("an address keeps the method and the pin, but no part of a pin", async () => {
  const { data } = await prepared(SMALL);
  const state = { values: { demand: 150 } };
  for (const pinned of [UNCHANGED, { values: { demand: 50 }, stations: [{ ...data.stations[1], id: "A&B=ø,%" }] }]) {
    const viewpoint = { pinned, method: "three-step" };
    assert.deepEqual(readAddress(addressOf(state, viewpoint), data), { state, ignored: [], ...viewpoint });
  }
  assert.deepEqual(readAddress("#method=best&pin=demand%3D50%26x%3D1", data), {
    state: UNCHANGED,
    ignored: ["method=best", "pin=demand=50&x=1"],
  });
});

test("a problem with messages, batteries or another objective is refused", async () => {
  const problem = await loadProblem(PLANE);
  const [first, ...others] = problem.ships;
  for (const [change, words] of [
    [{ messages: [{ id: "m", from: first.id, to: others[0].id, bits: 8 }] }, "messages"],
    [{ ships: [{ ...first, battery: { capacityJ: 10, initialJ: 10 } }, ...others] }, "batteries"],
    [{ objective: "throughput" }, "the objective throughput"],
  ]) {
    await assert.rejects(prepared({ ...problem, ...change }), {
      name: "InputError",
      message: RegExp(`has ${words}\\. `),
    });
  }
});

test("what cannot be explored is refused, with the cause and a way on", async () => {
  for (const [input, options, message] of [
    [{ ...PLANE, traffic: { ships: 250 } }, {}, /too large.*250 ships.*fewer ships/],
    [{ ...PLANE, time: { duration: "10 h", slot: "10 s" } }, {}, /3,600 slots.*longer slots/],
    [{ ...PLANE, channel: { model: () => 100 } }, {}, /channel\.model.*Explore the problem/],
    [sample("datasets/rates"), { controls: ["mastHeight"] }, /does not apply.*demand, subcarriers, relaying/],
    [PLANE, { controls: ["demnad"] }, /Did you mean "demand"/],
    [PLANE, { note: "x" }, /no option "note"/],
    [PLANE, { notes: [1] }, /notes: must be text/],
  ]) {
    await assert.rejects(prepared(input, options), { name: "InputError", message });
  }
});
