import assert from "node:assert/strict";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { buildProblem } from "../../dist/scenario/index.js";
import { offshore, warningsOf } from "./helpers.mjs";

const base = () => ({
  time: { duration: "10 min", slot: "2 min" },
  stations: [{ position: offshore(0) }],
  traffic: { ships: 3, offshore: ["3 km", "9 km"] },
});

/** Each changes which keys matter. */
const CONTEXTS = {
  defaults: {},
  "round earth": {
    channel: { model: "round-earth", fading: "rayleigh", shadowing: { sigma: 0 } },
    demand: { load: 0.3 },
  },
  "free space": { channel: { model: "free-space", horizon: false, shadowing: { sigma: 3 } }, demand: { perShip: 1e8 } },
  "a duct": { channel: { model: "three-ray" }, shipDefaults: { height: 2 }, radio: { noise: "-100 dBm", minRate: 0 } },
  "uploads alone": { upload: { perShip: 1e7 }, relays: false },
  "no relays": { relays: false, traffic: { ships: 2, area: [offshore(2000), offshore(9000, 45)], course: [0, 80] } },
  "own values": { traffic: { ships: 3, demand: 5, power: 2, height: 9, noiseFigure: 4 } },
  bands: { bands: [{ id: "a", frequency: 2e9, bandwidth: 1e6, subcarriers: 2, margin: 9 }] },
  "at anchor": { traffic: undefined, ships: [{ id: "A", position: offshore(5000) }], demand: { fairShare: 0.3 } },
};

/** Two values of each key. */
const VALUES = {
  seed: [2, 3],
  "radio.frequency": [1e9, 3e9],
  "radio.bandwidth": [1e6, 3e6],
  "radio.subcarriers": [1, 2],
  "radio.margin": [1, 9],
  "radio.modem": ["nr", "nr-table-1"],
  "channel.ductHeight": [20, 30],
  "channel.waveHeight": [1, 3],
  "channel.polarization": ["vertical", "horizontal"],
  "channel.timePercent": [10, "20%"],
  "channel.ricianK": [3, 9],
  "channel.rate": ["mid-slot", "slot-end"],
  "demand.load": [0.1, 0.2],
  "demand.fairShare": [0.1, 0.2],
  "demand.spread": [0.1, 0.2],
  "upload.load": [0.1, 0.2],
  "stations.0.height": [30, 50],
  "stations.0.power": [5, 20],
  "stations.0.noiseFigure": [2, 4],
  "stations.0.receiveGain": [2, 4],
  "stations.0.receivePower": [2, 4],
  "stations.0.azimuth": [10, 40],
  "stations.0.onTerrain": [true, false],
  "shipDefaults.height": [12, 14],
  "shipDefaults.noiseFigure": [2, 3],
  "shipDefaults.power": [3, 4],
  "shipDefaults.circuitPower": [1, 2],
  "shipDefaults.amplifierEfficiency": [0.2, 0.4],
  "shipDefaults.receivePower": [1, 2],
  "shipDefaults.uploadReady": ["2 min", "4 min"],
  "traffic.laneWidth": [100, 900],
  "traffic.courseDraw": ["angle", "sine"],
  "traffic.period": [900, 1800],
};

function withValue(scenario, key, value) {
  const copy = structuredClone(scenario);
  const path = key.split(".");
  path.slice(0, -1).reduce((parent, part) => (parent[part] ??= {}), copy)[path.at(-1)] = value;
  return copy;
}

/** All that a schedule can depend on. */
function substance({ links, ships, subcarriers }) {
  const hasDemand = ships.some((ship) => ship.demandBits > 0);
  const useful = (column) => column.filter((_, link) => hasDemand || links.from[link] > 0);
  return [
    useful(links.rateBps),
    useful(links.powerW),
    subcarriers,
    ships.map((ship) => ({ ...ship, powerW: 0, receivePowerW: 0 })),
  ];
}

const idleKeysOf = (problem) =>
  [...warningsOf(problem).matchAll(/Warning: (.*) ha(?:s|ve) no effect/g)].flatMap(([, keys]) => keys.split(", "));

for (const [name, context] of Object.entries(CONTEXTS)) {
  test(`with ${name}, a key gets a warning exactly when it changes nothing`, async () => {
    const scenario = { ...base(), ...context, channel: { rate: "slot-average", ...context.channel } };
    const wrong = [];
    for (const [key, values] of Object.entries(VALUES)) {
      if (key.startsWith("traffic") && !scenario.traffic) continue;
      const problems = await Promise.all(values.map((value) => buildProblem(withValue(scenario, key, value))));
      const isIdle = isDeepStrictEqual(...problems.map(substance));
      const isWarned = problems.every((problem) => idleKeysOf(problem).includes(key.replace(".0", "[0]")));
      if (isIdle !== isWarned) wrong.push(`${key} ${isIdle ? "passes in silence" : "has an effect"}`);
    }
    assert.deepEqual(wrong, []);
  });
}

test("parts that nothing uses are named, with the reason", async () => {
  for (const [changes, warning] of [
    [{ demand: { perShip: 1, load: 0.4 } }, "demand.load has no effect, because demand.perShip is given."],
    [{ channel: { waveHeight: 2 } }, "channel.waveHeight has no effect, because the model is two-ray."],
    [{ land: { height: 30 }, stations: [{ position: [40, -45] }] }, "land.height has no effect"],
    [{ channel: { range: "90 km" } }, "channel.range has no effect"],
    [{ lanes: [{ id: "a", waypoints: [offshore(0), offshore(900)] }] }, "lanes[0] has no effect"],
    [
      { bands: [{ id: "a" }, { id: "b" }], stations: [{ position: offshore(0), bands: "a" }] },
      "bands[1] has no effect",
    ],
    [{ ships: [{ id: "S1", deadline: "1 h" }] }, "ships[0].deadline has no effect"],
    [{ buoys: [{ id: "Lost", position: offshore(300_000) }] }, "Lost has no effect"],
  ]) {
    assert.ok(warningsOf(await buildProblem({ ...base(), ...changes })).includes(`Warning: ${warning}`), warning);
  }
});
