// Loads a generated simulator's trace of 5 million rows, once with a link for each row and once averaged into slots,
// and a log of as many rows with dates.
// Alone: node bench/datasets.mjs [ROWS]
import { execFileSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { seededRandom } from "../dist/model/random.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const SHIPS = 100;
const TRACE = { columns: { time: "time", station: "cellId", ship: "IMSI", value: "sinr" }, holds: "snr" };

// A process of its own, so that its peak memory is that of loading alone.
const LOAD = `
const { loadProblem } = require("./dist");
const start = performance.now();
loadProblem(process.argv[1], { demand: "1 MB", ...JSON.parse(process.argv[2]) }).then(({ slots, links }) => {
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  const [seconds, cpuSeconds] = [(performance.now() - start) / 1000, (userCPUTime + systemCPUTime) / 1e6];
  console.log(JSON.stringify({ slots, links: links.count, seconds, cpuSeconds, peakMB: (maxRSS * 1024) / 1e6 }));
});`;

export async function run({ rows = 5e6 } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "sealane-bench-"));
  const random = seededRandom(1, "trace");
  const [trace, log] = ["trace.txt", "log.csv"].map((name) => join(folder, name));
  const load = (name, file, options) => {
    const output = execFileSync(process.execPath, ["-e", LOAD, file, JSON.stringify(options)], { cwd: ROOT });
    return { name, ...JSON.parse(output) };
  };
  try {
    writeTable(trace, "% time\tcellId\tIMSI\tRNTI\trsrp\tsinr\tComponentCarrierId", rows, (step, ship) => {
      const [seconds, sinr] = [0.000214285 + step / 1000, random.uniform(1, 300)].map((value) => value.toPrecision(6));
      return `${seconds}\t${1 + (ship % 4)}\t${ship + 1}\t${ship + 1}\t6.12646e-13\t${sinr}\t0`;
    });
    writeTable(log, "timestamp,ship,rssi", rows, (step, ship) => {
      const time = new Date(Date.UTC(2025, 4, 14) + 1000 * (step + random.uniform()));
      return `${time.toISOString()},Buoy ${ship},${random.uniform(-100, -70).toFixed(1)}`;
    });
    return {
      title: `Loading ${rows.toLocaleString("en-US")} rows of ${SHIPS} ships`,
      rows: [
        load("Trace, a link for each row", trace, TRACE),
        load("Trace, in slots of 100 ms", trace, { ...TRACE, slot: "100 ms" }),
        load("Log with a date of its own in each row, in slots of 1 min", log, { slot: "1 min" }),
      ],
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function writeTable(path, header, rows, lineOf) {
  const file = openSync(path, "w");
  writeSync(file, `${header}\n`);
  for (let step = 0; step < rows / SHIPS; step++) {
    writeSync(file, Array.from({ length: SHIPS }, (_, ship) => `${lineOf(step, ship)}\n`).join(""));
  }
  closeSync(file);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { title, rows } = await run({ rows: Number(process.argv[2] ?? 5e6) });
  console.log(title);
  console.table(rows);
}
