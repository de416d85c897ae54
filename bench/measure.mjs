// Solves one benchmark problem in a fresh process, so that its time includes warming up and its peak memory is its own.
import { execFile } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";

const SELF = fileURLToPath(import.meta.url);
const ROOT = fileURLToPath(new URL("..", import.meta.url));

/**
 * `job` is { name, seed, changes } or { scenario }, with the options of solve, whose seed is `solverSeed`.
 * `generator` takes the name from networks.mjs or traffic.mjs, and `root` names another checkout.
 */
export async function measure(job) {
  const { stdout } = await promisify(execFile)(process.execPath, [SELF, JSON.stringify(job)]);
  return JSON.parse(stdout);
}

export function mean(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function median(values) {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

async function runJob({ root = ROOT, generator, name, seed, changes, scenario, solverSeed, ...options }) {
  const load = (path) => import(pathToFileURL(join(root, path)));
  const { solve } = await load("dist/schedulers/solve.js");
  let problem;
  if (scenario) problem = await (await load("dist/index.js")).buildProblem(scenario);
  else if (generator === "traffic") problem = (await load("bench/traffic.mjs")).trafficProblem(name, seed, changes);
  else if (generator === "networks") problem = (await load("bench/networks.mjs")).networkProblem(name, seed, changes);
  else problem = (await load("bench/problems.mjs")).benchmarkProblem(name, seed, changes);
  const before = process.cpuUsage();
  const result = await solve(problem, { ...options, ...(solverSeed && { seed: solverSeed }) });
  const { user, system } = process.cpuUsage(before);
  const { status, energyJ, value, stepEnergyJ, gap, solveSeconds, convergence = [] } = result;
  return {
    links: problem.links.count,
    status,
    energyJ,
    value,
    stepEnergyJ,
    gap,
    seconds: solveSeconds,
    cpuSeconds: (user + system) / 1e6,
    secondsTo1Percent: convergence.find((progress) => progress.gap <= 0.01)?.seconds,
    peakMB: process.resourceUsage().maxRSS / 1024,
  };
}

if (process.argv[1] === SELF) console.log(JSON.stringify(await runJob(JSON.parse(process.argv[2]))));
