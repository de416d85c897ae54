// joint beside the last release's, taking turns in fresh processes, on seeds that no tuning has seen.
import { execFileSync, execSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../scripts/setup.mjs";
import { mean, measure, median } from "./measure.mjs";

export const RELEASE = "86f5860";
const seedsFrom = (first, count) => Array.from({ length: count }, (_, k) => first + k);
const SEEDS = seedsFrom(8001, 10);
/** A slow day is rare, so it takes more seeds to meet one. */
const SEEDS_OF_LARGE = seedsFrom(8001, 20);

export async function run() {
  const roots = { [RELEASE]: builtRelease(RELEASE), present: ROOT };
  const [whole, early, savings] = [[], [], []];
  for (const name of ["tiny", "small", "medium", "large"]) {
    const runs = await inTurns(roots, SEEDS, { name });
    for (const [version, found] of Object.entries(runs)) whole.push({ problem: name, version, ...summary(found) });
    const losses = runs.present.map(({ energyJ }, k) => 100 * (energyJ / runs[RELEASE][k].energyJ - 1));
    whole.at(-1).worstLossPercent = Math.max(...losses.filter(Number.isFinite));
    savings.push({ problem: name, ...(await savingsOf(name, runs.present)) });

    const quick = await inTurns(roots, name === "large" ? SEEDS_OF_LARGE : SEEDS, { name, targetGap: 0.01 });
    for (const [version, found] of Object.entries(quick)) {
      const times = found.map(({ cpuSeconds }) => cpuSeconds);
      early.push({ problem: name, version, seeds: times.length, median: median(times), worst: Math.max(...times) });
    }
  }
  return [
    {
      title: `joint beside release ${RELEASE}: means and worst cases, seeds ${SEEDS[0]} to ${SEEDS.at(-1)}`,
      rows: whole,
    },
    { title: "CPU seconds to a verified 1%", rows: early },
    { title: "Savings against cellular, where it has a schedule", rows: savings },
  ];
}

/** By version, the result for each seed. */
async function inTurns(roots, seeds, job) {
  const runs = Object.fromEntries(Object.keys(roots).map((version) => [version, []]));
  for (const seed of seeds)
    for (const [version, root] of Object.entries(roots)) runs[version].push(await measure({ root, seed, ...job }));
  return runs;
}

/** A seed with no schedule is counted, and left out of the means. */
function summary(runs) {
  const solved = runs.filter(({ energyJ }) => energyJ !== undefined);
  const all = (key) => solved.map((run) => run[key]);
  return {
    solved: solved.length,
    energyJ: mean(all("energyJ")),
    gapPercent: 100 * mean(all("gap")),
    worstGapPercent: 100 * Math.max(...all("gap")),
    cpuSeconds: mean(all("cpuSeconds")),
    worstCpuSeconds: Math.max(...all("cpuSeconds")),
    peakMB: Math.round(Math.max(...all("peakMB"))),
  };
}

async function savingsOf(name, jointRuns) {
  const [joint, threeStep] = [[], []];
  for (const [k, seed] of SEEDS.entries()) {
    const { stepEnergyJ = [] } = await measure({ name, seed, method: "three-step" });
    if (stepEnergyJ.length < 3) continue;
    joint.push(100 * (1 - jointRuns[k].energyJ / stepEnergyJ[1]));
    threeStep.push(100 * (1 - stepEnergyJ[2] / stepEnergyJ[1]));
  }
  return {
    jointPercent: mean(joint),
    jointWorstPercent: Math.min(...joint),
    threeStepPercent: mean(threeStep),
    threeStepWorstPercent: Math.min(...threeStep),
  };
}

/** The folder of a release. It comes from this clone's history, and is built once. */
export function builtRelease(commit) {
  const folder = join(ROOT, ".cache", `release-${commit}`);
  if (existsSync(join(folder, "dist", "schedulers", "joint", "kernel.wasm"))) return folder;
  mkdirSync(folder, { recursive: true });
  const archive = execFileSync("git", ["archive", commit], { cwd: ROOT, maxBuffer: Infinity });
  execFileSync("tar", ["-x"], { cwd: folder, input: archive });
  execSync("npm ci --no-audit --no-fund && npm run build", { cwd: folder, stdio: ["ignore", 2, 2] });
  return folder;
}
