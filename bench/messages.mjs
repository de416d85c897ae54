// joint on problems with messages: its values and gaps, its time to a proved 1% beside two yardsticks, and its growth.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { saveModel, saveProblem } from "../dist/index.js";
import { measure } from "./measure.mjs";
import { nativeHighs } from "./peer.mjs";
import { trafficProblem } from "./traffic.mjs";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const KINDS = ["updates", "limited", "peers", "fair", "video", "prompt"];
const TIMED_KINDS = ["updates", "limited"];
/** Seed 1 is in traffic.csv. No tuning has seen the others. */
const SEEDS = [1, 101, 102];
const HIGHS_LIMIT_SECONDS = 120;

const BEST_KNOWN = new Map(
  readFileSync(join(ROOT, "bench", "traffic.csv"), "utf8")
    .split("\n")
    .map((line) => line.split(","))
    .map(([name, seed, , , , bestKnown]) => [`${name} ${seed}`, Number(bestKnown)]),
);

const solved = (name, seed, more) => measure({ generator: "traffic", name, seed, ...more });

/** Unless `full`, one other seed is run and native HiGHS is left out. */
export async function run({ full }) {
  const seeds = SEEDS.slice(0, full ? undefined : 2);
  const defaults = { title: "Messages: joint, with default options", rows: [] };
  for (const name of KINDS) {
    for (const seed of seeds) {
      const { value, gap, cpuSeconds, peakMB } = await solved(name, seed);
      const bestKnown = BEST_KNOWN.get(`${name} ${seed}`);
      const overBestKnownPercent = bestKnown && 100 * (value / bestKnown - 1);
      defaults.rows.push({
        problem: `${name} ${seed}`,
        gapPercent: 100 * gap,
        overBestKnownPercent,
        cpuSeconds,
        peakMB,
      });
    }
  }
  return [defaults, await timeToOnePercent(seeds, full), await growth()];
}

async function timeToOnePercent(seeds, withHighs) {
  const rows = [];
  const folder = mkdtempSync(join(tmpdir(), "sealane-messages-"));
  try {
    for (const [name, seed] of TIMED_KINDS.flatMap((kind) => seeds.map((seed) => [kind, seed]))) {
      const { gap, seconds, cpuSeconds, peakMB } = await solved(name, seed, { targetGap: 0.01 });
      const row = { problem: `${name} ${seed}`, gapPercent: 100 * gap, seconds, cpuSeconds, peakMB };
      const problem = trafficProblem(name, seed);
      if (process.env.SEALANE_SHARED) {
        await saveProblem(problem, join(folder, row.problem));
        const plain = join(process.env.SEALANE_SHARED, "bench", "traffic-paths.mjs");
        const startMs = performance.now();
        const report = execFileSync(process.execPath, [plain, join(folder, row.problem)], { cwd: ROOT });
        row.plainMethodSeconds = (performance.now() - startMs) / 1000;
        row.plainMethodCpuSeconds = JSON.parse(report).seconds;
      } else console.error("The plain method is left out, since SEALANE_SHARED does not name the folder that has it.");
      if (withHighs && seed === SEEDS[0]) {
        await saveModel(problem, join(folder, `${name}.mps`));
        const highs = nativeHighs(join(folder, `${name}.mps`), HIGHS_LIMIT_SECONDS);
        Object.assign(row, {
          highsSeconds: highs.seconds,
          highsGapPercent: highs.gap ? 100 * highs.gap : "no schedule",
        });
      }
      rows.push(row);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  return { title: "Messages: to a proved 1%", rows };
}

async function growth() {
  const rows = [];
  for (const messageFactor of [1, 10]) {
    const { gap, cpuSeconds, peakMB } = await solved("updates", 1, { changes: { messageFactor }, targetGap: 0.01 });
    rows.push({ messageFactor, gapPercent: 100 * gap, cpuSeconds, peakMB });
  }
  return { title: "Messages: the same load on updates 1 in more and smaller messages, to a proved 1%", rows };
}
