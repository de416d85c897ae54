// joint beside the first release's, taking turns in fresh processes, on seeds that no tuning has seen.
import { execFileSync, execSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../scripts/setup.mjs";
import { mean, measure } from "./measure.mjs";

const RELEASE = "12c15c6";
const SEEDS = Array.from({ length: 10 }, (_, k) => 8001 + k);

export async function run() {
  const roots = { [RELEASE]: builtRelease(RELEASE), present: ROOT };
  const rows = [];
  for (const name of ["tiny", "small", "medium", "large"]) {
    const runs = { [RELEASE]: [], present: [] };
    const rivals = [];
    for (const seed of SEEDS) {
      for (const [version, root] of Object.entries(roots)) {
        const { seconds: secondsFor1Percent } = await measure({ root, name, seed, targetGap: 0.01 });
        runs[version].push({ ...(await measure({ root, name, seed })), secondsFor1Percent });
      }
      const [cellular, threeStep] = [
        await measure({ name, seed, method: "cellular" }),
        await measure({ name, seed, method: "three-step" }),
      ];
      rivals.push({ cellularJ: cellular.energyJ, threeStepJ: threeStep.energyJ });
    }
    for (const [version, found] of Object.entries(runs))
      rows.push({ problem: name, version, ...summary(found, rivals) });
  }
  return { title: `joint beside release ${RELEASE}: means over seeds ${SEEDS[0]} to ${SEEDS.at(-1)}`, rows };
}

/** A seed with no schedule is counted, and left out of the means. Savings are against `cellular`, where it has one. */
function summary(runs, rivals) {
  const solved = runs.filter(({ energyJ }) => energyJ !== undefined);
  const all = (key) => solved.map((run) => run[key]);
  const savingPercent = (energyOf) =>
    mean(rivals.flatMap(({ cellularJ }, k) => (cellularJ ? [100 * (1 - energyOf(k) / cellularJ)] : [])));
  return {
    solved: solved.length,
    energyJ: mean(all("energyJ")),
    gapPercent: 100 * mean(all("gap")),
    worstGapPercent: 100 * Math.max(...all("gap")),
    seconds: mean(all("seconds")),
    secondsFor1Percent: mean(all("secondsFor1Percent")),
    peakMB: Math.round(Math.max(...all("peakMB"))),
    savingPercent: savingPercent((k) => runs[k].energyJ),
    threeStepSavingPercent: savingPercent((k) => rivals[k].threeStepJ),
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
