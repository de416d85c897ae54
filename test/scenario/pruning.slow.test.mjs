// The builder rules out pairs and skips land wherever it can prove that no link changes. These tests hold it to that.
import assert from "node:assert/strict";
import { test } from "node:test";
import { coastOf } from "../../dist/geo/coast/rings.js";
import { Shore } from "../../dist/geo/coast/shore.js";
import { destination } from "../../dist/geo/geodesy.js";
import { LandPaths } from "../../dist/geo/land-paths.js";
import { ProblemBuilder } from "../../dist/model/problem-builder.js";
import { seededRandom } from "../../dist/model/random.js";
import { gainCeilingOf } from "../../dist/propagation/gain-ceiling.js";
import { gainOf } from "../../dist/propagation/path-loss.js";
import { CHANNEL_MODELS, DEFAULT_SEA } from "../../dist/propagation/propagation.js";
import { buildProblem, resolveScenario } from "../../dist/scenario/build-problem.js";
import { LinkBudget } from "../../dist/scenario/links/link-budget.js";
import { undominatedRates } from "../../dist/scenario/links/power-levels.js";
import { linksInThreads, threadsWorthStarting } from "../../dist/scenario/links/threads.js";
import { GrowingProblem, headerOf, voyageProblem } from "../../dist/scenario/links/voyage-problem.js";
import { scratchFile, smallScenario } from "./helpers.mjs";

/** Five for each model. Set the variable for a longer search. */
const RUNS = Number(process.env.SEALANE_PRUNING_RUNS ?? 35);
const NO_COAST = scratchFile(
  "no-coast.geojson",
  JSON.stringify({
    type: "Polygon",
    coordinates: [
      [
        [0, -60],
        [1, -60],
        [1, -59],
        [0, -60],
      ],
    ],
  }),
);
/** On the equator, at middle latitudes, across 180°, and on each side of the limit for the test of open water. */
const CENTRES = [
  [0, 10],
  [54, 7],
  [-40, 179.9],
  [78.5, 15],
  [81, -30],
];
const OWN_MODELS = [
  ({ distanceM, timeMs }) => 70 + 15 * Math.log10(distanceM) + 25 * Math.sin(distanceM / 3000 + timeMs / 1e5),
  (path) => 110 + (path.distanceM % 2 < 1 ? path.profile.filter(({ zone }) => zone !== "sea").length : 20),
];
const MODELS = [...CHANNEL_MODELS, ...OWN_MODELS];

function chance(seed) {
  const random = seededRandom(seed, "pruning");
  return {
    uniform: (least, most) => random.uniform(least, most),
    logUniform: (least, most) => Math.exp(random.uniform(Math.log(least), Math.log(most))),
    oneOf: (...values) => values[Math.floor(random.uniform(0, values.length))],
  };
}

/** Triangular islands round a centre, on hills if `hasTerrain`. */
function randomLand({ uniform, logUniform, oneOf }, [latDeg, lonDeg], radiusM, hasTerrain) {
  const latSpanDeg = (1.5 * radiusM) / 111_000;
  const lonSpanDeg = latSpanDeg / Math.cos((latDeg * Math.PI) / 180);
  const box = {
    southDeg: latDeg - latSpanDeg,
    northDeg: latDeg + latSpanDeg,
    westDeg: lonDeg - lonSpanDeg,
    eastDeg: lonDeg + lonSpanDeg,
  };
  const rings = Array.from({ length: oneOf(1, 4, 20) }, () => {
    const [east, north, size] = [uniform(-0.6, 0.6), uniform(-0.6, 0.6), logUniform(0.005, 0.4)];
    const corners = [
      [-1, -1],
      [1, uniform(-1, 0)],
      [uniform(-1, 0), 1],
    ];
    return corners.flatMap(([x, y]) => [
      lonDeg + lonSpanDeg * (east + size * x),
      latDeg + latSpanDeg * (north + size * y),
    ]);
  });
  const hills = {
    ...{ northDeg: box.northDeg, westDeg: box.westDeg, latStepDeg: latSpanDeg / 10, lonStepDeg: lonSpanDeg / 10 },
    ...{ rows: 21, columns: 21, heightsM: Float32Array.from({ length: 21 * 21 }, () => uniform(-2, 8) ** 3 / 2) },
  };
  return {
    coast: coastOf(box, rings, "a test"),
    blocks: true,
    heightM: oneOf(0, 15, 80),
    terrain: hasTerrain ? [hills] : [],
  };
}

async function randomVoyage(seed, model = MODELS[seed % MODELS.length]) {
  const random = chance(seed);
  const { uniform, logUniform, oneOf } = random;
  const [centre, radiusM] = [oneOf(...CENTRES), logUniform(15_000, 250_000)];
  const plane = model !== "p1812" && uniform(0, 1) < 0.15;
  const position = () => {
    if (plane) return [uniform(-radiusM, radiusM), uniform(-radiusM, radiusM)];
    const { latDeg, lonDeg } = destination(
      { latDeg: centre[0], lonDeg: centre[1] },
      uniform(0, 360),
      uniform(0, radiusM),
    );
    return [latDeg, lonDeg];
  };
  // With equal equipment, the reach of a group is that of each of its nodes, so a bound that is too tight shows.
  const isUniform = oneOf(true, false);
  const equipment = () =>
    isUniform ? {} : { power: logUniform(0.05, 20), gain: uniform(-3, 9), noiseFigure: uniform(2, 9) };
  const some = (count, prefix, make) => Array.from({ length: count }, (_, k) => ({ id: `${prefix}${k}`, ...make() }));
  const lanes = some(6, "lane", () => ({ waypoints: [position(), position()] }));
  const sailing = () => ({
    lane: oneOf(...lanes).id,
    speed: `${uniform(5, 60)} kn`,
    depart: `${oneOf(0, 0, 7, 31)} min`,
  });
  const voyage = await resolveScenario({
    format: "sealane-scenario/3",
    seed,
    ...(plane ? { surface: "plane" } : { land: { coast: NO_COAST } }),
    time: {
      start: "2026-06-01T00:00Z",
      duration: "1 h",
      slot: "20 min",
      ...oneOf({}, { duration: "90 s", slot: "30 s" }),
    },
    radio: { minRate: oneOf(0, 1e3, 1e5, 1e5, 3e6), modem: oneOf("shannon", "nr", "nr-table-1") },
    bands: oneOf(
      undefined,
      some(2, "band", () => ({ frequency: logUniform(1.5e8, 5e9) })),
    ),
    channel: {
      model,
      horizon: oneOf(undefined, true, false),
      range: oneOf(undefined, undefined, radiusM / 2),
      ductHeight: uniform(10, 120),
      waveHeight: oneOf(0, 3),
      polarization: oneOf("horizontal", "vertical"),
      timePercent: oneOf(1, 10, 50),
      fading: oneOf("none", "none", "rayleigh"),
      shadowing: oneOf(undefined, { sigma: uniform(1, 12) }),
      rate: oneOf("mid-slot", "slot-end", "slot-average"),
    },
    relays: oneOf(true, true, true, false),
    demand: 0,
    upload: oneOf(undefined, 1000),
    lanes,
    stations: some(2, "station", () => ({
      position: position(),
      height: logUniform(20, 400),
      azimuth: oneOf(undefined, 70),
      ...equipment(),
    })),
    ships: some(model === "p1812" || model === OWN_MODELS[1] ? 7 : 34, "ship", () => ({
      ...oneOf({ position: position() }, sailing()),
      ...(!isUniform && { height: logUniform(2, 60), powerLevels: oneOf(undefined, ["10%", "40%"]) }),
      ...equipment(),
    })),
    buoys: some(oneOf(0, 2), "buoy", () => ({ position: position() })),
    aircraft: some(oneOf(0, 2), "aircraft", () => ({
      lane: oneOf(...lanes).id,
      altitude: logUniform(50, 5000),
      ...equipment(),
    })),
    satellites: some(plane ? 0 : oneOf(0, 1), "satellite", () => ({ longitude: centre[1], minElevation: 0 })),
  });
  return plane ? voyage : { ...voyage, land: randomLand(random, centre, radiusM, oneOf(true, false)) };
}

/** Runs `work` with every line searched for the coast, however far out at sea it lies. */
function tracingAll(work) {
  const { isClearBetween } = Shore.prototype;
  Shore.prototype.isClearBetween = () => false;
  try {
    return work();
  } finally {
    Shore.prototype.isClearBetween = isClearBetween;
  }
}

/** Every pair in every band, traced in full. It also counts the pairs that the builder passes over. */
function unprunedLinks(voyage, counts) {
  const budget = new LinkBudget(voyage);
  const builder = new ProblemBuilder(headerOf(voyage));
  const ratesBps = new Float64Array(32);
  for (let slot = 0; slot < voyage.slots; slot++) {
    const pairs = budget.moveTo(slot);
    for (const to of pairs.receivers) {
      counts.far += pairs.sendersTo(to).length - budget.sendersNear(to).length;
      for (const from of pairs.sendersTo(to).filter((node) => node !== to)) {
        for (const band of pairs.bandsBetween(from, to)) {
          if (!budget.tune(from, to, band)) continue;
          const sender = budget.terminals[from];
          undominatedRates(budget, sender, budget.terminals[to], ratesBps);
          sender.powerLevelsW.forEach((powerW, level) => builder.add(slot, from, to, ratesBps[level], powerW, band));
          if (!budget.tuneLink(from, to, band)) counts.weak++;
        }
      }
    }
  }
  return builder.build().links;
}

function assertSameLinks(actual, expected, message) {
  assert.equal(actual.count, expected.count, message);
  for (const column of ["slot", "from", "to", "band", "rateBps", "powerW"])
    assert.ok(
      Buffer.from(actual[column].buffer).equals(Buffer.from(expected[column].buffer)),
      `${column} of ${message}`,
    );
}

test("a pruned build has the links of an unpruned one, to the last bit, for every model", async () => {
  const counts = { links: 0, far: 0, weak: 0 };
  for (let seed = 0; seed < RUNS; seed++) {
    const voyage = await randomVoyage(seed);
    const { links } = voyageProblem(voyage);
    assertSameLinks(
      links,
      tracingAll(() => unprunedLinks(voyage, counts)),
      `seed ${seed}`,
    );
    counts.links += links.count;
  }
  for (const [kind, count] of Object.entries(counts)) assert.ok(count > 1000, `only ${count} of the kind "${kind}"`);
});

test("no model beats its ceiling for higher antennas at a shorter distance", () => {
  const { uniform, logUniform, oneOf } = chance(1);
  for (const model of CHANNEL_MODELS) {
    for (let run = 0; run < 100; run++) {
      const polarization = oneOf("horizontal", "vertical");
      const sea = { ...DEFAULT_SEA, polarization, ductHeightM: uniform(5, 200), timePercent: oneOf(1, 20, 50) };
      const frequencyHz = model === "p1812" ? logUniform(3e7, 6e9) : logUniform(1e6, 3e11);
      const [gain, ceiling] = [gainOf(model, frequencyHz, sea), gainCeilingOf(model, frequencyHz, sea)];
      for (let path = 0; path < (model === "p1812" ? 20 : 300); path++) {
        const [txM, rxM, distanceM] = [logUniform(1, 1000), logUniform(1, 100), logUniform(100, 5e5)];
        const more = oneOf(1, 1.001, 1.5);
        const most = ceiling(txM * more, rxM * more, distanceM / oneOf(1, more));
        assert.ok(
          gain(txM, rxM, distanceM) <= most * (1 + 1e-9),
          JSON.stringify({ model, frequencyHz, txM, rxM, distanceM }),
        );
      }
    }
  }
});

test("a long path is not taken for open water where its great circle bows onto an island", () => {
  const box = { southDeg: 69, northDeg: 71, westDeg: 0, eastDeg: 10 };
  const coast = coastOf(box, [[4.9, 70.03, 5.1, 70.03, 5.1, 70.06, 4.9, 70.06]], "a test");
  const paths = new LandPaths({ coast, blocks: true, heightM: 15, terrain: [] }, 2);
  const look = (latDeg) => {
    [1, 9].forEach((lonDeg, end) => paths.place(end, latDeg, lonDeg, "ship"));
    let landM = 0;
    paths.trace(0, 1, 304_000, { land: (fromM, toM) => (landM += toM - fromM) });
    return { hasLand: landM > 0, isOpen: paths.isOpenWater(0, 1, 304_000) };
  };
  assert.deepEqual(look(70), { hasLand: true, isOpen: false });
  assert.deepEqual(look(69.3), { hasLand: false, isOpen: true });
});

test("any number of threads gives the same problem", async () => {
  for (const [seed, threads, slotsEach] of [
    [3, 2, 1],
    [11, 1, 2],
  ]) {
    const voyage = await randomVoyage(seed, "round-earth");
    const expected = voyageProblem(voyage);
    const growing = new GrowingProblem(voyage);
    if (threads > 1) growing.computeSlot();
    for await (const { end, links } of linksInThreads(voyage, { first: growing.slotsDone, slotsEach, threads }))
      growing.addSlots(end, links);
    assert.ok(expected.links.count > 100);
    assert.deepEqual(growing.build(), expected);
  }
});

test("a thread that cannot start is an error, and no endless wait", async () => {
  const broken = { ...(await randomVoyage(0)), channel: { model: "no-such-model", samplesPerSlot: 1 } };
  await assert.rejects(linksInThreads(broken, { first: 0, slotsEach: 1, threads: 1 }).next(), /no-such-model/);
});

test("threads start only for long work that can be sent to them", async () => {
  const voyage = await randomVoyage(0);
  assert.deepEqual(
    [1, 7, 1000].map((seconds) => threadsWorthStarting(voyage, seconds, 4)),
    [1, 2, 4],
  );
  assert.equal(threadsWorthStarting(await randomVoyage(0, OWN_MODELS[0]), 1000, 4), 1);
  await assert.rejects(buildProblem(smallScenario(), { workers: 0 }), /workers.*whole number/);
});

test("a build reports each phase, and stops in any of them", async () => {
  const scenario = smallScenario({ demand: "1 MB", upload: "1 MB" });
  const reports = [];
  await buildProblem(scenario, { onProgress: (progress) => reports.push(progress) });
  const phases = reports.filter(({ slotsDone, slots }) => slotsDone === slots).map(({ phase }) => phase);
  assert.deepEqual(phases, ["demands", "uploads", "links"]);
  for (const phase of phases) {
    const controller = new AbortController();
    const onProgress = (progress) => progress.phase === phase && controller.abort(new Error(phase));
    await assert.rejects(buildProblem(scenario, { onProgress, signal: controller.signal }), new RegExp(phase));
  }
});

test("a long build gives other events a turn, so that one of them can stop it", async () => {
  const controller = new AbortController();
  let calls = 0;
  const model = () => {
    if (calls++ === 0) setImmediate(() => controller.abort());
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    return 100;
  };
  const scenario = smallScenario({ time: { duration: "1000 min", slot: "1 min" }, channel: { model } });
  await assert.rejects(buildProblem(scenario, { signal: controller.signal }), { name: "AbortError" });
  assert.ok(calls < 100, `${calls} of 1,000 slots were computed`);
});
