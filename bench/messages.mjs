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
/** The search was tuned on seed 1 alone. */
const OTHER_SEEDS = [11, 12];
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
  const defaults = { title: "Messages: joint, with default options", rows: [] };
  for (const name of KINDS) {
    for (const seed of [1, ...OTHER_SEEDS.slice(0, full ? undefined : 1)]) {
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
  return [defaults, await timeToOnePercent(full), await growth()];
}

export async function timeToOnePercent(withHighs) {
  const rows = [];
  const folder = mkdtempSync(join(tmpdir(), "sealane-messages-"));
  try {
    for (const name of TIMED_KINDS) {
      const { gap, cpuSeconds, peakMB } = await solved(name, 1, { targetGap: 0.01 });
      const row = { problem: `${name} 1`, gapPercent: 100 * gap, cpuSeconds, peakMB };
      const problem = trafficProblem(name, 1);
      if (process.env.SEALANE_SHARED) {
        await saveProblem(problem, join(folder, name));
        const plain = join(process.env.SEALANE_SHARED, "bench", "traffic-paths.mjs");
        const report = execFileSync(process.execPath, [plain, join(folder, name)], { cwd: ROOT });
        row.plainMethodCpuSeconds = JSON.parse(report).seconds;
      } else console.error("The plain method is left out, since SEALANE_SHARED does not name the folder that has it.");
      if (withHighs) {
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

export async function growth() {
  const rows = [];
  for (const messageFactor of [1, 10]) {
    const { gap, cpuSeconds, peakMB } = await solved("updates", 1, { changes: { messageFactor }, targetGap: 0.01 });
    rows.push({ messageFactor, gapPercent: 100 * gap, cpuSeconds, peakMB });
  }
  return { title: "Messages: the same load on updates 1 in more and smaller messages, to a proved 1%", rows };
}
