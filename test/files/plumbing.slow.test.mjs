// These need a process of their own: one that is killed, short of memory, or without a function of newer Nodes.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { zipSync } from "fflate";
import { writeFileAtomic } from "../../dist/files/atomic.js";
import { COMMAND, ROOT, scratchDir } from "../system/support/project.mjs";
import { saved } from "./helpers.mjs";

const node = (...args) => spawnSync(process.execPath, args, { encoding: "utf8" });

test("checksums are checked on a Node whose zlib has no crc32", () => {
  const oldNode = saved('delete require("node:zlib").crc32;', "old-node.cjs");
  const tracks = (bytes) => node("--require", oldNode, COMMAND, "tracks", saved(bytes));
  const altered = (bytes, from, to) => Buffer.from(bytes.toString("latin1").replace(from, to), "latin1");
  const csv = "id,time,lat,lon\nPUFFIN,2021-06-14T08:00:00Z,55,10\nPUFFIN,2021-06-14T08:10:00Z,55.01,10\n";
  const zip = Buffer.from(zipSync({ "day.csv": Buffer.from(csv) }, { level: 0 }));
  for (const bytes of [zip, readFileSync(join(ROOT, "test/fixtures/tracks/parquet/snappy.parquet"))]) {
    assert.equal(tracks(bytes).status, 0);
    assert.match(tracks(altered(bytes, "PUFFIN", "MUFFIN")).stderr, /wrong checksum/);
  }
});

test("a scenario too large for the heap is refused, with a heap size that reads it", () => {
  const waypoints = Array.from({ length: 60_000 }, (_, k) => `[${k % 9},1]`);
  const path = saved(`format: sealane-scenario/2\nstations: [${waypoints}]\n`, "large.yaml");
  const { status, stderr } = node("--max-old-space-size=64", COMMAND, "solve", path);
  assert.equal(status, 2);
  const [, advice] = /large\.yaml: .*too many values.*NODE_OPTIONS=(\S+\d)/.exec(stderr);
  const read =
    "require(process.argv[1]).readDocument(process.argv[2]).then((d) => console.log(d.value.stations.length))";
  assert.equal(node(advice, "-e", read, join(ROOT, "dist/files/document.js"), path).stdout.trim(), "60000");
});

test("a save removes a killed writer's temporary file, but not a live writer's, another machine's or a user's", async (t) => {
  const dir = scratchDir();
  const writer = async (name) => {
    const stage =
      "require(process.argv[1]).stageFile(process.argv[2], 'x').then(() => console.log()); process.stdin.resume()";
    const child = spawn(process.execPath, ["-e", stage, join(ROOT, "dist/files/atomic.js"), join(dir, name)]);
    t.after(() => child.stdin.end());
    await once(child.stdout, "data");
    return [child, readdirSync(dir).find((file) => file.startsWith(`.${name}.`))];
  };
  const [[, live], [killed, abandoned]] = [await writer("live.csv"), await writer("killed.csv")];
  killed.kill("SIGKILL");
  await once(killed, "exit");
  const others = [".notes.tmp", ".a.csv.0123456789ab.tmp", `.b.csv.sealane-00000000-${killed.pid}-0123456789ab.tmp`];
  for (const name of others) writeFileSync(join(dir, name), "mine");
  assert.ok(readdirSync(dir).includes(abandoned));
  await writeFileAtomic(join(dir, "next.csv"), "y");
  assert.deepEqual(readdirSync(dir).sort(), [...others, live, "next.csv"].sort());
});
