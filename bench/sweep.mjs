// How a sweep scales: two workers against one, and peak memory over ten times the runs.
// Each case is a whole `runExperiment` in a fresh process and a fresh folder, with start-up, store and report.
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const SELF = fileURLToPath(import.meta.url);
const scenario = fileURLToPath(new URL("../data/open-sea.yaml", import.meta.url));

/** Each worker loads and compiles the code once, which weighs more in the short sweep. */
const CPU_BOUND_RUNS = [32, 128];
const manySmall = (runs) => ({
  scenario,
  set: { "traffic.ships": 12, "time.slot": "4 min", "radio.subcarriers": 5 },
  methods: ["cellular", "three-step"],
  seeds: runs / 2,
});

export async function run() {
  const rows = [];
  for (const seeds of CPU_BOUND_RUNS) {
    const cpuBound = { scenario, methods: ["joint"], seeds };
    const one = await measure("joint, 30 ships × 240 slots", cpuBound, 1);
    const two = await measure("joint, 30 ships × 240 slots", cpuBound, 2);
    if (one.results !== two.results) throw new Error("One worker and two gave different results.");
    rows.push(one.row, { ...two.row, ratio: `${(one.row.seconds / two.row.seconds).toFixed(2)} × as fast` });
  }
  const few = await measure("cellular and three-step, 12 ships × 60 slots", manySmall(1000), 2);
  const many = await measure("cellular and three-step, 12 ships × 60 slots", manySmall(10_000), 2);
  rows.push(few.row, { ...many.row, ratio: `${(many.row.peakMB / few.row.peakMB).toFixed(2)} × the memory` });
  return { title: "Sweeps: workers and memory", rows };
}

async function measure(sweep, experiment, workers) {
  const out = mkdtempSync(join(tmpdir(), "sealane-sweep-"));
  try {
    const { stdout } = await promisify(execFile)(process.execPath, [
      SELF,
      JSON.stringify({ experiment, workers, out }),
    ]);
    const { results, runs, ...figures } = JSON.parse(stdout);
    return { results, row: { sweep, runs, workers, ...figures } };
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}

async function runCase({ experiment, workers, out }) {
  const startMs = performance.now();
  const { runExperiment } = await import("../dist/experiments/api.js");
  const { sha256OfFile } = await import("../dist/files/outputs.js");
  const { rows, errors } = await runExperiment(experiment, { out, workers, images: false });
  if (errors > 0) throw new Error(rows.find(({ status }) => status === "error").message);
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  return {
    runs: rows.length,
    seconds: Number(((performance.now() - startMs) / 1000).toFixed(1)),
    cpuSeconds: Number(((userCPUTime + systemCPUTime) / 1e6).toFixed(1)),
    peakMB: Math.round(maxRSS / 1024),
    results: await sha256OfFile(join(out, "results.csv")),
  };
}

if (process.argv[1] === SELF) {
  if (process.argv[2]) console.log(JSON.stringify(await runCase(JSON.parse(process.argv[2]))));
  else console.table((await run()).rows);
}
