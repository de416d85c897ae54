import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { matFile } from "../../dist/formats/arrays/mat-writer.js";
import { loadProblem } from "../../dist/formats/index.js";
import { solve } from "../../dist/schedulers/index.js";
import {
  allLinks,
  assertClose,
  assertRefused,
  fileOf,
  fixture,
  folderWith,
  HEADER,
  LINKS,
  npyBytes,
} from "./support.mjs";

const load = (name, options) => loadProblem(fixture(`faults/${name}`), { demand: "20 MB", ...options });

for (const name of [
  "path-loss-variable.mat",
  "t-in-seconds.csv",
  "v73.mat",
  "channel.h5",
  "complex.npy",
  "shore-only.npy",
]) {
  test(`${name} is 3 ships in 6 slots, for 213 J`, async () => {
    const problem = await load(name);
    const { energyJ } = await solve(problem, { method: "three-step" });
    assert.deepEqual([problem.ships.length, problem.slots, Math.round(energyJ)], [3, 6, 213]);
  });
}

test("an SNR in dB gives Shannon's rate, whatever the sender's power", async () => {
  const links = allLinks(await load("snr-db.csv"));
  const rows = readFileSync(fixture("faults/snr-db.csv"), "utf8").trim().split("\n").slice(1);
  assert.equal(links.length, rows.length);
  for (const [slot, from, to, snrDb] of rows.map((row) => row.split(","))) {
    const link = links.find((other) => String([other.slot, other.from, other.to]) === String([slot, from, to]));
    assertClose(link.rateBps, 2e6 * Math.log2(1 + 10 ** (snrDb / 10)), 1e-9);
  }
});

test("amplitudes are known by their name, doubted by their size, and rates per hertz are refused", async () => {
  const named = (name, value) =>
    loadProblem(fileOf(npyBytes([3, 2, 4], Array(24).fill(value)), `${name}.npy`), { demand: "1 MB" });
  const [gains, amplitudes] = [await named("h", 1e-12), await named("abs_h", 1e-6)];
  assertClose(amplitudes.links.rateBps[0], gains.links.rateBps[0]);
  assert.doesNotMatch([...gains.notes, ...(await named("gain", 1e-6)).notes].join(), /Warning/);
  assert.match((await named("h", 1e-6)).notes.join(), /Warning: .*"amplitude"/);
  await assertRefused(named("rate_bps_hz", 3), /per hertz/);
  assert.equal((await named("rate_2GHz", 3e6)).links.rateBps[0], 3e6);
});

test("a table of links and a problem file get the same note on a guessed encoding as tracks do", async () => {
  const note = /not UTF-8 was read as windows-1252.*--encoding/;
  assert.match((await load("links-cp1251.csv")).notes.join("\n"), note);
  assert.equal((await load("links-cp1251.csv", { encoding: "windows-1251" })).stations[0].id, "Берег");
  const header = Buffer.from(JSON.stringify({ ...HEADER, notes: ["Måken"] }), "latin1");
  const folder = folderWith({ "problem.json": header, "links.csv": LINKS });
  assert.match((await loadProblem(join(folder, "problem.json"))).notes.join("\n"), note);
});

test("text with an emoji has as many units as its shape says characters, which SciPy needs", () => {
  const words = new Uint32Array(Uint8Array.from(Buffer.concat([...matFile([["id", "a🚢"]])])).buffer);
  const [rows, columns] = words.subarray(40);
  assert.deepEqual([rows, columns, ...words.subarray(-4)], [1, 2, 18, 8, 0x61, 0x1f6a2]);
});
