// What relaying saves with each modem, on the same ships and demands: New York harbour and the Strait of Dover.
import { fileURLToPath } from "node:url";
import { buildProblem, readScenario, scenarioForTracks, solve, usedLinks } from "../dist/index.js";
import { harbourHour, THE_BATTERY } from "./harbour.mjs";

const RADIOS = {
  shannon: { modem: "shannon" },
  "Shannon, capped at 7.4": { modem: { maxEfficiency: 7.4063 } },
  nr: { modem: "nr" },
  "nr-table-2": { modem: "nr-table-2" },
  "nr-table-1": { modem: "nr-table-1" },
  "nr, 1 W to receive": { modem: "nr", receivePower: "1 W" },
};
const TOP_EFFICIENCY = 7.4063;
const BUILDS = 7;

function withRadio(scenario, { modem, receivePower }) {
  return { ...scenario, radio: { ...scenario.radio, modem }, shipDefaults: { ...scenario.shipDefaults, receivePower } };
}

/** A track file's demands follow its rates, so they are written out as Shannon's rate sets them. */
async function newYork() {
  const scenario = scenarioForTracks(await harbourHour(), { station: THE_BATTERY });
  const { ships, slots, slotSeconds, geometry } = await buildProblem({ ...scenario, relays: false });
  return {
    ...scenario,
    time: { start: new Date(geometry.startMs), duration: slots * slotSeconds, slot: slotSeconds },
    tracks: { ...scenario.tracks, ids: ships.map(({ id }) => id) },
    ships: ships.map(({ id, demandBits }) => ({ id, demand: demandBits })),
  };
}

async function savings(problem) {
  const results = [];
  for (const method of ["cellular", "three-step", "joint"]) results.push(await solve(problem, { method }));
  const [cellular, threeStep, joint] = results;
  const savingPercent = ({ energyJ }) => energyJ && cellular.energyJ && 100 * (1 - energyJ / cellular.energyJ);
  const bits = (links) => links.reduce((sum, link) => sum + link.bits, 0);
  const links = joint.failure ? [] : usedLinks(joint);
  const tooFast = links.filter(({ rateBps }) => rateBps > TOP_EFFICIENCY * problem.radios[0].bandwidthHz);
  return {
    cellularKJ: cellular.energyJ && cellular.energyJ / 1000,
    threeStepSavingPercent: savingPercent(threeStep),
    jointSavingPercent: savingPercent(joint),
    gapPercent: joint.gap && 100 * joint.gap,
    beyondTopPercent: (100 * bits(tooFast)) / bits(links),
    jointSeconds: joint.solveSeconds,
  };
}

/** The least CPU time of several builds with each radio. They take turns, so that none gains from warming up. */
async function buildTimes(scenario, radios) {
  const seconds = Object.fromEntries(Object.keys(radios).map((name) => [name, Infinity]));
  for (let build = 0; build < BUILDS; build++) {
    for (const [name, radio] of Object.entries(radios)) {
      const before = process.cpuUsage();
      await buildProblem(withRadio(scenario, radio));
      const { user, system } = process.cpuUsage(before);
      seconds[name] = Math.min(seconds[name], (user + system) / 1e6);
    }
  }
  return Object.entries(seconds).map(([radio, cpuSeconds]) => ({
    radio,
    cpuSeconds,
    overShannon: cpuSeconds / seconds.shannon,
  }));
}

const sample = (name) => readScenario(fileURLToPath(new URL(`../data/${name}.yaml`, import.meta.url)));

/** The same modem on the open sea, to show how much else a saving depends on. */
async function savingsByMast() {
  const sea = await sample("open-sea");
  const flat = { ...sea, channel: { model: "two-ray" }, traffic: { ...sea.traffic, offshore: ["4 km", "50 km"] } };
  const rows = [];
  for (const [channel, scenario] of Object.entries({ "round-earth": sea, "two-ray, to 50 km": flat })) {
    for (const height of ["15 m", "25 m"]) {
      const problem = await buildProblem({ ...scenario, shipDefaults: { ...scenario.shipDefaults, height } });
      rows.push({ channel, height, ...(await savings(problem)) });
    }
  }
  return { title: "Savings on the open sea with nr, by the ships' masts", rows };
}

export async function run({ full } = {}) {
  const places = {
    "New York": await newYork(),
    Dover: await sample("strait"),
  };
  const rows = [];
  for (const [place, scenario] of Object.entries(places)) {
    for (const [radio, changes] of Object.entries(RADIOS)) {
      rows.push({ place, radio, ...(await savings(await buildProblem(withRadio(scenario, changes)))) });
    }
  }
  const tables = [{ title: "Savings against cellular by modem, with the same demands", rows }, await savingsByMast()];
  if (!full) return tables;
  const { shannon, nr, "nr-table-2": table } = RADIOS;
  const times = await buildTimes(places["New York"], { shannon, nr, "nr-table-2": table });
  return [...tables, { title: "Building the New York hour", rows: times }];
}
