import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { loadProblem } from "../../dist/formats/index.js";
import { allLinks, assertClose, assertRefused, fixture, folderWith, problemFile } from "./support.mjs";

const IDS = ["BS", "S1", "S2", "S3"];
const RADIO = { bandwidthHz: 1e6, noiseW: 1e-12 };
const shipsOf = (ids) => ids.map((id) => ({ id, powerW: 1, demandBits: 1e6 }));
const shannon = (count, powerW) => 1e6 * Math.log2(1 + (powerW * count * 2 ** -46) / 1e-12);

function load(links, changes = {}) {
  return loadProblem(problemFile({ slots: 5, ships: shipsOf(IDS.slice(1)), radio: RADIO, links, ...changes }));
}

/** Checks the links against the formula in fixtures/formats/make.py. */
function assertChannel(problem, { ids = IDS, slots = 5, rateOf = shannon } = {}) {
  const links = allLinks(problem);
  for (let t = 0; t < slots; t++) {
    for (let j = 0; j < 3; j++) {
      for (let i = 0; i < 4; i++) {
        if (i === j + 1 || (i + j + t) % 7 === 0) continue;
        const { slot, from, to, rateBps } = links.shift();
        assert.deepEqual([slot, from, to], [t, ids[i], ids[j + 1]]);
        assertClose(rateBps, rateOf(1 + i + 10 * j + 100 * t, i === 0 ? 10 : 1));
      }
    }
  }
  assert.deepEqual(links, []);
}

const AS_THEY_ARE = [
  ...["c-order.npy", "fortran-order.npy", "single-big-endian.npy", "version-2.npy", "square.npy", "slot-first.npy"],
  ...["plain.npz", "compressed.npz", "plain.mat", "compressed.mat", "struct.mat"],
  ...["complex.npy", "complex.mat", "named.npz", "linear-path-loss.mat", "v73.mat", "v73-complex.mat"],
  ...["grouped.h5", "complex.h5", "gain.csv", "gain-db.csv", "path-loss.csv", "gain.parquet"],
];
for (const name of AS_THEY_ARE) {
  test(`${name} gives the rates of (2d)`, async () => assertChannel(await load(fixture(name))));

  test(`${name} loads with no problem file`, async () => {
    // With no sizes to go by, 5 × 4 × 3 would pass for four ships in the paper's order.
    const axes = name === "slot-first.npy" ? ["slot", "from", "to"] : undefined;
    const options = { demand: "1 MB", bandwidth: "1 MHz", noise: "-90 dBm", slot: "30 s", subcarriers: 2 };
    const problem = await loadProblem(fixture(name), { ...options, axes });
    assertChannel(problem);
    assert.deepEqual([problem.slotSeconds, problem.subcarriers, problem.ships[2].demandBits], [30, 2, 8e6]);
    assert.match(problem.notes[0], /3 ships in 5 slots with BS on shore.*10 W on shore/);
  });
}

test("an array can hold path losses, gains in dB or rates", async () => {
  assertChannel(await load({ file: fixture("path-loss-db.npy"), holds: "path-loss-db" }));
  assertChannel(await load({ file: fixture("two-arrays.npz"), variable: "gain_db", holds: "gain-db" }));
  const rates = await load({ file: fixture("integer-rates.mat"), holds: "rate" }, { radio: undefined });
  assertChannel(rates, { rateOf: (count) => count });
});

test("a name says what an array or a column holds, and the values must agree", async () => {
  assertChannel(await load(fixture("path-loss-db.npy")));
  assertChannel(await load({ file: fixture("two-arrays.npz"), variable: "gain_db" }));
  assertChannel(await load({ file: fixture("grouped.h5"), variable: "/sim/beta" }));
  assertChannel(await load(fixture("integer-rates.mat")), { rateOf: (count) => count });
  await assertRefused(load(npy([4, 3, 5], "|u1", Buffer.alloc(60, 110))), /too much for a gain.*--holds/);

  const bare = (column, value, options) => {
    const file = join(folderWith({ "a.csv": `slot,from,to,${column}\n0,BS,A,${value}\n` }), "a.csv");
    return loadProblem(file, { demand: 1, bandwidth: "1 MHz", ...options });
  };
  const cases = { "Data rate (Mbit/s)": 2, throughputKbps: 2000, SINR_dB: 10 * Math.log10(3), snr_linear: 3 };
  for (const [column, value] of Object.entries(cases))
    assertClose((await bare(column, value)).links.rateBps[0], 2e6, 1e-9);
  await assertRefused(bare("snr", 3), /linear or in dB/);
  assertClose((await bare("snr", 3, { holds: "snr" })).links.rateBps[0], 2e6, 1e-9);
  await assertRefused(bare("path_loss", 1e11), /no losses in dB/);
});

test("a matrix of ships and slots has links from the shore alone", async () => {
  const file = npy([5, 3], "|u1", Buffer.from(Array.from({ length: 15 }, (_, k) => 1 + k)));
  const links = allLinks(await load({ file, holds: "rate" }));
  assert.deepEqual(
    links.slice(3, 5).map(({ slot, from, to, rateBps }) => [slot, from, to, rateBps]),
    [
      [1, "BS", "S1", 4],
      [1, "BS", "S2", 5],
    ],
  );
  const bare = (axes) => loadProblem(file, { demand: 1, holds: "rate", axes });
  assert.deepEqual([(await bare()).slots, (await bare(["slot", "to"])).slots], [3, 5]);
});

test("a column of times becomes slots, and one of slot numbers stays as it is", async () => {
  const slotsOf = async (column, marks) => {
    const text = `${column},from,to,rate\n${marks.map((mark) => `${mark},BS,A,1\n`).join("")}`;
    const { slots, slotSeconds } = await loadProblem(join(folderWith({ "a.csv": text }), "a.csv"), { demand: 1 });
    return [slots, slotSeconds];
  };
  assert.deepEqual(await slotsOf("t", [1718352000, 1718352030, 1718352090]), [4, 30]);
  assert.deepEqual(await slotsOf("time_s", [0, 0.1, 0.2, 0.3]), [4, 0.1]);
  assert.deepEqual(await slotsOf("t", [0, 1, 3]), [4, 60]);
  assert.deepEqual(await slotsOf("slot", [0, 10, 20]), [21, 60]);
  await assertRefused(slotsOf("time_s", [0, 61, 120]), /not evenly spaced/);
});

test("a table from savetxt has float ids, a commented header and slots from 1", async () => {
  const nodes = { stations: [{ id: 0, powerW: 10 }], ships: shipsOf([1, 2, 3]) };
  assertChannel(await load({ file: fixture("numbered.txt"), firstSlot: 1 }, nodes), { ids: ["0", "1", "2", "3"] });
  await assertRefused(load(fixture("numbered.txt"), nodes), /line 6: Slot 5 is out of range.*"firstSlot": 1/s);
});

test("MATLAB's matrix for a single slot, a packed array and a misnamed one all load", async () => {
  assertChannel(await load(fixture("one-slot.mat"), { slots: 1 }), { slots: 1 });
  const bytes = readFileSync(fixture("c-order.npy"));
  const folder = folderWith({ "beta.npy.gz": gzipSync(bytes), "beta.csv": bytes });
  for (const name of ["beta.npy.gz", "beta.csv"]) assertChannel(await load(join(folder, name)));
});

test("the noise can be in dBm, and slow links can be left out", async () => {
  const radio = { bandwidthHz: 1e6, noiseDbm: -90 };
  assertChannel(await load(fixture("c-order.npy"), { radio }));
  const fast = await load(fixture("c-order.npy"), { radio: { ...radio, minRateBps: 3e6 } });
  const expected = allLinks(await load(fixture("c-order.npy"), { radio })).filter(({ rateBps }) => rateBps >= 3e6);
  assert.ok(expected.length > 0);
  assert.deepEqual(allLinks(fast), expected);
});

test("a guessed order of axes and an unlikely gain are noted", async () => {
  assert.match((await load(fixture("slot-first.npy"))).notes[0], /axes .* as slot, from, to/);
  assert.match((await load({ file: fixture("integer-rates.mat"), holds: "gain" })).notes[0], /gain above 1/);
});

test("doubt about an array is an error that names the option", async () => {
  await assertRefused(load(fixture("two-arrays.npz")), /Set variable .* beta \(4 × 3 × 5\), gain_db/);
  await assertRefused(load({ file: fixture("plain.mat"), variable: "Beta" }), /Did you mean "beta"/);
  await assertRefused(
    load({ file: fixture("two-arrays.npz"), variable: "gain_db", holds: "gain" }),
    /from S2 to S1|from BS to S1/,
  );
  await assertRefused(load(fixture("c-order.npy"), { slots: 6 }), /is 4 × 3 × 5, but .* must be 4 × 3 × 6/);
  await assertRefused(load({ file: fixture("c-order.npy"), axes: ["slot", "from", "to"] }), /in the order slot/);
  await assertRefused(load(fixture("c-order.npy"), { radio: undefined }), /Gains need a bandwidth/);
  await assertRefused(loadProblem(fixture("c-order.npy")), /no demands.*--demand/);
  await assertRefused(load({ file: fixture("complex.mat"), holds: "rate" }), /complex, so it holds amplitudes/);
});

function npy(shape, descr = "<f8", data = Buffer.alloc(0)) {
  const text = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${shape}), }`.padEnd(118);
  const bytes = Buffer.concat([Buffer.from("934e554d505901007600", "hex"), Buffer.from(text), data]);
  return join(folderWith({ "a.npy": bytes }), "a.npy");
}

test("a shape that reads two ways needs axes", async () => {
  const file = npy([3, 4, 3], "|u1", Buffer.alloc(36, 1));
  await assertRefused(load(file, { slots: 3 }), /Set axes to \[slot, from, to\] or \[to, from, slot\]/);
  assert.equal((await load({ file, axes: ["slot", "from", "to"] }, { slots: 3 })).links.count, 27);
});

test("sizes past the limits are refused from the header alone", async () => {
  const options = { demand: 1 };
  await assertRefused(loadProblem(npy([1001, 1000, 1000]), options), /limit of 2,147,483,648 bytes.*single precision/);
  await assertRefused(loadProblem(npy([50001, 50000, 2]), options), /50,000 ships is over the limit/);
  await assertRefused(loadProblem(npy([101, 100, 1000]), options), /cut short/);
});

test("formats that are not read say how to save the data again", async () => {
  await assertRefused(load(npy([4, 3, 5], "|O")), /astype\(float\)/);
  const folder = folderWith({ "a.mat": "# Created by Octave 8.2", "a.gz": gzipSync(readFileSync(fixture("v73.mat"))) });
  await assertRefused(load(join(folder, "a.mat")), /-v7/);
  await assertRefused(load(join(folder, "a.gz")), /Unpack it first/);
  await assertRefused(load(fixture("lzf.h5")), /packed with lzf. Save it with gzip/);
});
