import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { runExperiment } from "../../dist/experiments/api.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Solved in a millisecond. Its numbers are in SI units, which spares each worker the loading of mathjs. */
export const SCENARIO = {
  time: { duration: 7200, slot: 600 },
  radio: { subcarriers: 2, margin: 13 },
  channel: { model: "two-ray" },
  stations: [{ id: "BS", position: [54, 7], height: 100, power: 10 }],
  traffic: { ships: 4, offshore: [4000, 30000] },
  demand: { load: 0.3 },
};

export const SWEEP = {
  scenario: SCENARIO,
  sweep: { "demand.load": [0.1, 0.3] },
  methods: ["cellular", "three-step"],
  seeds: 2,
  figures: [],
};

/** The body of a module whose `schedule` serves each ship from the station, in the first slots that are free. */
export const FIRST_FIT = `
function schedule({ links, ships, stations, slotSeconds, subcarriers, slots }, share = 1) {
  const missing = ships.map((ship) => ship.demandBits * share);
  const used = new Array(slots).fill(0);
  const rows = [];
  for (let k = 0; k < links.count; k++) {
    const [slot, j, bits] = [links.slot[k], links.to[k] - stations.length, links.rateBps[k] * slotSeconds];
    if (links.from[k] !== 0 || missing[j] <= 0 || used[slot] === subcarriers) continue;
    rows.push({ slot, from: stations[0].id, to: ships[j].id, eta: Math.min(1, missing[j] / bits) });
    missing[j] -= bits;
    used[slot]++;
  }
  return rows;
}
`;

/** Two ships that sail north, the second at the longitude given. */
export function tracksCsv(secondLonDeg = 7.2) {
  const fixes = (id, lonDeg) =>
    Array.from(
      { length: 25 },
      (_, k) => `${id},${new Date(Date.UTC(2024, 0, 1, 0, 5 * k)).toISOString()},${53.8 + k / 60},${lonDeg}`,
    );
  return ["id,time,lat,lon", ...fixes("A", 7.1), ...fixes("B", secondLonDeg), ""].join("\n");
}

export function trackScenario(file) {
  return { ...SCENARIO, traffic: undefined, time: { slot: 600 }, tracks: { file } };
}

/** A folder that holds `files` and is removed after the test. Objects are written as JSON. Returns a path maker. */
export function scratch(t, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "sealane-experiment-"));
  t.after(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content, null, 2));
  }
  return (...parts) => join(folder, ...parts);
}

export function run(experiment, out, options = {}) {
  return runExperiment(experiment, { out, workers: 1, images: false, ...options });
}

export function resultsIn(folder) {
  return readFileSync(join(folder, "results.csv"), "utf8");
}

/** Starts the command. `ended` resolves to its exit code and output. */
export function startSealane(args, options = {}) {
  const child = spawn(process.execPath, [join(ROOT, "bin", "sealane.js"), ...args], options);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (chunk) => (output[name] += chunk));
  return { child, ended: once(child, "close").then(([code, signal]) => ({ code, signal, ...output })) };
}

export function sealane(args, options) {
  return startSealane(args, options).ended;
}
