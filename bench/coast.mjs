// A day along a whole coast, from the file to a verified 1%. Each row runs in a fresh process.
// With --full, the last release that traced every pair runs too, which takes several minutes.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { ROOT } from "../scripts/setup.mjs";
import { builtRelease } from "./release.mjs";

const SELF = fileURLToPath(import.meta.url);
const RELEASE = "86f5860";

export async function run({ full }) {
  const threads = [...new Set([1, availableParallelism()])];
  const jobs = [
    ...(full ? [{ version: RELEASE, root: builtRelease(RELEASE), ships: 250, workers: 1 }] : []),
    ...[250, 500].flatMap((ships) => threads.map((workers) => ({ version: "present", ships, workers }))),
  ];
  const rows = [];
  for (const { version, ...job } of jobs) {
    const { stdout } = await promisify(execFile)(process.execPath, [SELF, JSON.stringify(job)]);
    rows.push({ version, ships: job.ships, mostThreads: job.workers, ...JSON.parse(stdout) });
  }
  return { title: "A coast: from bench/coast.yaml to a verified 1%", rows };
}

async function runJob({ root = ROOT, ships, workers }) {
  const { buildProblem, readScenario, solve } = await import(pathToFileURL(join(root, "dist", "index.js")));
  const scenario = await readScenario(join(ROOT, "bench", "coast.yaml"));
  const problem = await buildProblem({ ...scenario, traffic: { ships } }, { workers });
  const built = elapsed();
  const { status, gap } = await solve(problem, { targetGap: 0.01 });
  const solved = elapsed();
  const { count, slot, from, to, band, rateBps, powerW } = problem.links;
  const digest = createHash("sha1");
  for (const column of [slot, from, to, band, rateBps, powerW]) digest.update(column);
  return {
    links: count,
    linksDigest: digest.digest("hex").slice(0, 12),
    buildSeconds: built.seconds,
    buildCPUSeconds: built.cpuSeconds,
    microsecondsPerLink: (1e6 * built.cpuSeconds) / count,
    totalSeconds: solved.seconds,
    totalCPUSeconds: solved.cpuSeconds,
    status,
    gapPercent: 100 * gap,
    peakMB: process.resourceUsage().maxRSS / 1024,
  };
}

/** Since the process started. CPU time is that of all its threads. */
function elapsed() {
  const { user, system } = process.cpuUsage();
  return { seconds: process.uptime(), cpuSeconds: (user + system) / 1e6 };
}

if (process.argv[1] === SELF) console.log(JSON.stringify(await runJob(JSON.parse(process.argv[2]))));
