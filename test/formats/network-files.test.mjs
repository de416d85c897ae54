import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { loadProblem, loadSchedule, saveProblem, saveResult } from "../../dist/formats/index.js";
import { createProblem, verify } from "../../dist/model/index.js";
import { allLinks, assertRefused, folderWith, HEADER, jsonOf, problemFile, textOf } from "./support.mjs";

const network = createProblem({
  slots: 3,
  slotSeconds: 1,
  bands: [
    { id: "shore", subcarriers: 1 },
    { id: "sea, far", subcarriers: 2 },
  ],
  stations: [{ id: "BS", powerW: 10 }],
  ships: [
    { id: "A", name: "Gull", powerW: 1, demandBits: 5, uploadBits: 4, uploadSlot: 1 },
    { id: "B", kind: "buoy", powerW: 1, demandBits: 0 },
  ],
  links: [
    { slot: 0, from: "BS", to: "A", rateBps: 5, band: "shore" },
    { slot: 1, from: "A", to: "B", rateBps: 8, band: "sea, far" },
    { slot: 1, from: "A", to: "B", rateBps: 2, band: "shore" },
    { slot: 2, from: "B", to: "BS", rateBps: 4, band: "shore" },
  ],
});
const schedule = [
  { slot: 0, from: "BS", to: "A", eta: 1, powerW: 10, band: "shore", direction: "down" },
  { slot: 1, from: "A", to: "B", eta: 0.5, powerW: 1, band: "sea, far", direction: "up" },
  { slot: 2, from: "B", to: "BS", eta: 1, powerW: 1, band: "shore", direction: "up" },
];
const VERSION_2 = { format: "sealane-problem/2", subcarriers: undefined, bands: network.bands };

test("a problem with uploads and bands, and its schedule, come back from their files", async () => {
  const folder = folderWith();
  await saveProblem(network, folder);
  await saveResult({ problem: network, method: "hand", status: "feasible", schedule, energyJ: 11.5 }, folder);
  assert.equal(jsonOf(folder, "problem.json").format, "sealane-problem/2");
  const loaded = await loadProblem(folder);
  assert.deepEqual([loaded.bands, allLinks(loaded)], [network.bands, allLinks(network)]);
  assert.deepEqual(loaded.ships, [network.ships[0], { ...network.ships[1], uploadBits: 0, uploadSlot: 0 }]);
  assert.deepEqual(await loadSchedule(folder, loaded), schedule);
  assert.deepEqual(verify(loaded, schedule), { feasible: true, energyJ: 11.5, value: 11.5, violations: [] });
});

test("a problem that uses none of version 2 is written as version 1", async () => {
  const folder = folderWith();
  const problem = await loadProblem(problemFile({ format: "sealane-problem/2" }));
  await saveProblem({ ...problem, ships: problem.ships.map((ship) => ({ ...ship, uploadBits: 0 })) }, folder);
  assert.equal(jsonOf(folder, "problem.json").format, "sealane-problem/1");
  assert.doesNotMatch(textOf(folder, "problem.json") + textOf(folder, "links.csv"), /upload|band/);
});

test("a band or key that the file's version or header does not know is refused at its place", async () => {
  const links = (row) => `slot,from,to,rate_bps,band\n0,BS,Near,1,shore\n${row}\n`;
  const uploading = HEADER.ships.map((ship) => ({ ...ship, uploadBits: 1 }));
  for (const [file, message] of [
    [problemFile(VERSION_2, links("1,BS,Near,1,air")), /links.csv, line 3: "air" is no band/],
    [problemFile(VERSION_2, links("1,BS,Near,1,")), /line 3: The band is missing/],
    [problemFile({}, links("1,Near,BS,1,shore")), /line 3: "BS" is a station.*sealane-problem\/2/],
    [problemFile({ ships: uploading }), /line \d+, ships\[0\].uploadBits: This key needs/],
    [problemFile({ bands: network.bands }), /line \d+, bands: This key needs/],
    [problemFile({ ...VERSION_2, subcarriers: 7 }), /subcarriers: must be 3, the sum/],
    [problemFile({ subcarriers: undefined }), /subcarriers.* missing/],
  ]) {
    await assertRefused(loadProblem(file), message);
  }
  const rows = (row) => join(folderWith({ "s.csv": `slot,from,to,eta,band,direction\n${row}\n` }), "s.csv");
  await assertRefused(loadSchedule(rows("0,BS,A,1,air,down"), network), /line 2: "air" is no band/);
  await assertRefused(loadSchedule(rows("0,BS,A,1,shore,north"), network), /line 2: The direction must be/);
});
