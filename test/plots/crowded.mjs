// Every kind of plot, with long names and many categories.
import { fileURLToPath } from "node:url";
import { loadProblem } from "../../dist/formats/index.js";
import { loadExperiment } from "../../dist/experiments/definition/define.js";
import { drawFigures } from "../../dist/experiments/figures/draw.js";
import { createProblem, editProblem, verify } from "../../dist/model/index.js";
import { plots } from "../../dist/plots/index.js";
import { SCENARIO } from "../experiments/support.mjs";
import { allFigures, failedResult, handResult, MB } from "./support.mjs";

const count = (length, make) => Array.from({ length }, (_, k) => make(k));
const SHIPS = count(
  16,
  (k) => `${["Stena Scandinavica", "MAERSK MC-KINNEY", "Kronprins Frederik, Gedser"][k % 3]} ${k}`,
);
const METHODS = [
  "Three-step scheme of Hou et al. (2017), with lower power",
  "Greedy without look-ahead",
  "Joint optimisation, no relays",
  "Round robin",
  "Progressive (2018 manuscript)",
];
const SEAS = count(12, (k) => `Evaporation duct of ${k + 3} m, rough sea`);
const FORMULA = "Mean energy $\\bar E_{j,t}$ of each ship that was served in the voyage, at $N = 3 \\text{ or more}$";

/** The station feeds every other ship, which passes half on to its neighbour. */
export function crowdedResult() {
  const slots = 240;
  const schedule = SHIPS.map((to, k) => {
    const [from, powerW] = k % 2 === 0 ? ["Blåvandshuk lighthouse", 10] : [SHIPS[k - 1], 1];
    return { slot: 14 * k, from, to, powerW, eta: k % 2 === 0 ? 1 : 0.5 };
  });
  const places = count((SHIPS.length + 1) * slots, (k) => ({ node: Math.floor(k / slots), slot: k % slots }));
  const problem = createProblem({
    slots,
    slotSeconds: 60,
    subcarriers: 2,
    stations: [{ id: schedule[0].from, powerW: 10 }],
    ships: SHIPS.map((id) => ({ id, powerW: 1, demandBits: 1230 * MB })),
    links: schedule.map((link) => ({ ...link, rateBps: 41 * MB })),
    geometry: {
      startMs: Date.UTC(2026, 5, 1),
      latDeg: Float64Array.from(places, ({ node }) => 55.5 + 0.011 * node),
      lonDeg: Float64Array.from(places, ({ node, slot }) => 8 - 0.07 * (node % 5) - (node && slot / 2000)),
    },
  });
  const { energyJ } = verify(problem, schedule);
  const steps = [1, 2, 3].map((step) => ({
    step,
    schedule,
    energyJ,
    feasible: step > 1,
    overfullSlots: [],
    trace: [],
  }));
  const prices = { subcarrierJ: count(slots, (k) => k % 17), demandJPerMB: count(SHIPS.length, (k) => 10 + k) };
  return { ...handResult(), problem, schedule, energyJ, lowerBoundJ: energyJ / 1.234, steps, prices };
}

/** The same fleet with batteries and storage, and three messages for each ship, of which the first is sent. */
function crowdedTraffic() {
  const plain = crowdedResult();
  const messages = SHIPS.flatMap((to, k) =>
    count(3, (n) => ({ id: `Electronic chart update:${to}:${n}`, to, bits: 1230 * MB, releaseSlot: 4 * k + n })),
  );
  const schedule = plain.schedule.flatMap((row, k) =>
    (k % 2 === 0 ? [k, k + 1] : [k]).map((ship) => ({ ...row, eta: 0.5, message: messages[3 * ship].id })),
  );
  const battery = { initialJ: 30, capacityJ: 90, harvestW: 0.005 };
  const limits = { demandBits: 0, battery, storageBits: 2000 * MB };
  const problem = editProblem(plain.problem, { messages, objective: "throughput", ...limits });
  const prices = ["battery", "storage"].flatMap((kind) => SHIPS.map((name, k) => ({ kind, name, price: k + 1 })));
  return { ...plain, problem, schedule, prices: { ...plain.prices, limits: prices } };
}

/** The print figures of a sweep over `SEAS` and `loads` loads, with invented energies. */
export async function sweepFigures(figures, { loads = 14, seeds = 2 } = {}) {
  const levels = (labels) => labels.map((label) => ({ label, set: {} }));
  const { definition } = await loadExperiment({
    scenario: SCENARIO,
    sweep: { sea: levels(SEAS), load: levels(count(loads, (k) => (k + 1) / 20)) },
    methods: METHODS.map((name, k) => ({ name, method: k === 2 ? "joint" : "greedy" })),
    seeds,
    figures,
  });
  const rows = SEAS.flatMap((sea, s) =>
    definition.sweep.load.flatMap(({ label: load }) =>
      METHODS.flatMap((method, m) =>
        count(seeds, (k) => {
          const energyJ = 900 * load * (1 + s / 9 + m / 4) + 20 * k + 100;
          const demandBits = 8e9 * load;
          return {
            sea,
            load,
            method,
            seed: k + 1,
            energyJ,
            demandBits,
            ...(m === 2 && { lowerBoundJ: 0.6 * energyJ }),
          };
        }),
      ),
    ),
  );
  const drawn = drawFigures({ definition, rows, timings: [] });
  return Object.fromEntries(Object.entries(drawn).map(([name, { printFigure }]) => [name, printFigure]));
}

export const SWEEPS = [
  { name: "byMethod", x: "method", y: "energyJ", where: { sea: SEAS[0], load: 0.2 } },
  { name: "bySea", x: "sea", y: "energyJ", where: { load: 0.2 } },
  {
    name: "twoSeas",
    x: "load",
    y: "energyJ",
    where: { sea: [SEAS[0], SEAS[11]], method: [METHODS[0], METHODS[2]] },
    labels: { energyJ: "Average transmit energy for each ship that was served", load: "Load $\\rho$" },
  },
  { name: "steps", x: "demandBits", y: "energyJ", along: "load", where: { sea: SEAS[0], load: [0.1, 0.4, 0.7] } },
  {
    name: "formulas",
    x: "load",
    y: "energyJ",
    where: { sea: SEAS[0], method: METHODS[2] },
    labels: { energyJ: FORMULA, load: FORMULA },
  },
  { name: "shades", x: "load", y: "sea", value: "energyJ", where: { method: METHODS[1] } },
  {
    name: "cells",
    x: "load",
    y: "method",
    panels: "sea",
    value: "energyJ",
    where: { load: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6], sea: SEAS.slice(0, 2) },
  },
];

/** By name. A plot of a result joins through `allFigures`. Add any other here. */
export async function crowdedFigures() {
  const result = crowdedResult();
  const compared = Object.fromEntries(METHODS.map((name) => [name, result]));
  const at = (k) => ({ latDeg: 55.5 + 0.01 * k, lonDeg: 8 + 0.02 * (k % 3) });
  const stations = [{ id: "Blåvandshuk lighthouse", ...at(4.5) }];
  const [latDeg, lonDeg] = [count(10, (k) => 55.5 + k / 100), count(14, (k) => 7.9 + k / 60)];
  const box = { southDeg: 55.5, northDeg: 55.59, westDeg: 7.9, eastDeg: 8.12 };
  const rateBps = latDeg.map((_, row) => lonDeg.map((_, column) => 1e5 * row * column));
  const sites = count(10, (k) => ({ rank: k + 1, id: `Harbour mole ${k} west`, energyJ: 1e4 + 300 * k, ...at(k) }));
  const series = METHODS.map((name, m) => ({ name, x: SEAS, y: SEAS.map((_, k) => (m + 1) * (k + 1)) }));
  const traffic = crowdedTraffic();
  const blocked = failedResult(traffic);
  const bindingMessages = traffic.problem.messages.slice(0, 9).map(({ id }) => id);
  Object.assign(blocked.failure.diagnosis, { bindingMessages, bindingLimits: SHIPS });
  const ofTraffic = ["messageTimeline", "messageRoutes", "batteries", "storage"].map((name) => [
    name,
    plots[name](traffic),
  ]);
  return {
    ...allFigures(result),
    ...Object.fromEntries(ofTraffic),
    delays: plots.delays(Object.fromEntries(METHODS.map((name) => [name, traffic]))),
    limitPrices: plots.prices(traffic),
    bindingLimits: plots.bottlenecks(blocked),
    comparison: plots.comparison(compared),
    bottlenecks: plots.bottlenecks(failedResult(result)),
    shortfalls: plots.bottlenecks(failedResult(result, { diagnosed: false })),
    message: plots.prices(failedResult(result)),
    lines: plots.lines(series, { title: "A title that is much too long for one line of one column of a paper" }),
    formulaLines: plots.lines(
      [
        { name: FORMULA, x: [1, 2], y: [3, 4] },
        { name: "$N$", x: [1, 2], y: [4, 3] },
      ],
      {
        title: FORMULA,
        yLabel: FORMULA,
      },
    ),
    coastMap: plots.map(await loadProblem(fileURLToPath(new URL("../../data/open-sea.yaml", import.meta.url)))),
    lowComparison: plots.comparison(compared, { height: 220 }),
    coverage: plots.coverage({ box, latDeg, lonDeg, rateBps, stations }),
    sites: plots.sites({ sites, stations, tracks: [] }),
    ...(await sweepFigures(SWEEPS)),
  };
}
