import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { loadProblem, saveProblem } from "../../dist/formats/index.js";
import { createProblem, editProblem } from "../../dist/model/index.js";
import { notesOf } from "../../dist/model/notes.js";
import { solve } from "../../dist/schedulers/index.js";
import {
  allLinks,
  assertClose,
  assertRefused,
  fileOf,
  fixture,
  folderWith,
  npyBytes,
  problemFile,
  ROOT,
} from "./support.mjs";

const sample = (name) => fixture(`channels/${name}`);
const load = (source, options) => loadProblem(source, { demand: "1 MB", ...options });
const loadText = (text, options) => load(fileOf(text), options);
const sizeOf = ({ stations, ships, slots, slotSeconds }) => [stations.length, ships.length, slots, slotSeconds];
const warningsOf = (problem) => notesOf(problem).filter(({ level }) => level !== "info");
const codesOf = (problem) => warningsOf(problem).map(({ code }) => code);
const ratesOf = (problem) => allLinks(problem).map(({ slot, rateBps }) => [slot, rateBps]);
const shannon = (snr) => 2e6 * Math.log2(1 + snr);
const fromDb = (db) => 10 ** (db / 10);
const NOISE_W = 2e6 * fromDb(-184);

const CELLS = { columns: { time: "time", station: "cellId", ship: "IMSI", value: "sinr" }, holds: "snr" };
const LOSSES = { columns: { time: "Time(sec)", station: "CellId", ship: "IMSI", value: "pathLoss(dB)" } };
/** Each file with its options, its stations, ships, slots and their seconds, and the SNR of its first link. */
const SAMPLES = [
  ["cell-user-trace.txt", CELLS, [1, 3, 4, 0.001], 47],
  ["pathloss-trace.txt", { ...LOSSES, holds: "gain-db" }, [1, 2, 4, 0.005], (10 * fromDb(-111)) / NOISE_W],
  ["dated.csv", {}, [1, 2, 4, 60], fromDb(12)],
  ["uneven.csv", { slot: "30 s" }, [1, 2, 4, 30], fromDb(12)],
  ["rssi.csv", { holds: "received-dbm" }, [1, 2, 4, 60], fromDb(-110) / NOISE_W],
  ["wide.csv", { wide: "snr_db_*" }, [1, 2, 4, 60], fromDb(9)],
  ["matrix.csv", { axes: ["to", "slot"] }, [1, 3, 6, 60], 1.068e-11 / NOISE_W],
  ["slots-by-ships.mat", { axes: ["slot", "to"] }, [1, 3, 600, 60], 1.08564917e-11 / NOISE_W],
  ["seven-axes.npy", { axes: ["to", "slot"] }, [1, 5, 12, 60], (10 * 1.4456659e-6 ** 2) / NOISE_W],
];
for (const [name, options, size, snr] of SAMPLES) {
  test(`${name} loads as it came, with no warning`, async () => {
    const problem = await load(sample(name), options);
    assert.deepEqual([sizeOf(problem), codesOf(problem)], [size, []]);
    assertClose(problem.links.rateBps[0], shannon(snr), 1e-6);
  });
}

test("a matrix whose axes nobody named is read as ships × slots, with a warning that names the other order", async () => {
  const sizes = { "slots-by-ships.mat": [600, 3], "matrix.csv": [3, 6], "seven-axes.npy": [5, 12] };
  for (const [name, size] of Object.entries(sizes)) {
    const problem = await load(sample(name));
    assert.deepEqual([[problem.ships.length, problem.slots], codesOf(problem)], [size, ["ambiguous-layout"]]);
    assert.match(warningsOf(problem)[0].text, /--axes slot,to/);
  }
  const cube = await load(fixture("slot-first.npy"));
  assert.match(warningsOf(cube)[0].text, /3 ships in 5 slots \(--axes slot,from,to\)/);
  assert.deepEqual(sizeOf(await load(fileOf(npyBytes([7], Array(7).fill(1e-12))))), [1, 1, 7, 60]);
});

test("netCDF's packing is applied, and its fill value is no link", async () => {
  const { energyJ } = await solve(await loadProblem(sample("packed.json")));
  assertClose(energyJ, 15_700, 0.01);
  // Its axes are time × ship, it has a unit and no telling name, and the second ship's first value is the fill.
  const problem = await load(sample("buoys.nc"), { slot: 60 });
  assert.deepEqual([sizeOf(problem), codesOf(problem), problem.links.count], [[1, 2, 5, 60], [], 9]);
  assertClose(problem.links.rateBps[0], shannon(fromDb(12.5)));
  assert.match(warningsOf(await load(sample("buoys.nc")))[0].text, /"time" are not read.*--slot/);
  // Only its first three times were written, and it names no fill value.
  assert.equal((await load(sample("unwritten.nc"))).links.count, 6);
});

test("a table that loads alone gives the same links once a problem file names it", async () => {
  const key = ({ slot, to, rateBps }) => `${slot} ${to} ${rateBps}`;
  const [alone, named] = [await load(sample("seconds.csv")), await loadProblem(sample("seconds.json"))];
  assert.deepEqual([allLinks(named).map(key).sort(), named.links.count], [allLinks(alone).map(key).sort(), 8]);

  for (const [name, { slot, ...description }] of SAMPLES) {
    const bare = await load(sample(name), { ...description, slot });
    const { stations, ships, slots, slotSeconds } = bare;
    const links = { file: sample(name), ...description };
    const radio = { bandwidthHz: 2e6, noiseDbm: 10 * Math.log10(NOISE_W) + 30 };
    const again = allLinks(await loadProblem(problemFile({ stations, ships, slots, slotSeconds, links, radio })));
    assert.equal(again.length, bare.links.count, name);
    again.forEach(({ rateBps }, link) => assertClose(rateBps, bare.links.rateBps[link]));
  }
});

test("a header alone is refused as having no rows", async () => {
  const header = "slot,from,to,rate_bps\n";
  await assertRefused(loadProblem(problemFile({}, header)), /links.csv: This file has no rows/);
  await assertRefused(loadText(header), /no rows/);
});

test("a problem with no links opens again once it is saved", async () => {
  const plain = {
    slots: 2,
    slotSeconds: 60,
    subcarriers: 2,
    stations: [{ id: "BS", powerW: 10 }],
    ships: [{ id: "Far", powerW: 1, demandBits: 1 }],
    links: [],
  };
  const rich = editProblem(
    createProblem({
      ...plain,
      bands: ["a", "b"].map((id) => ({ id, subcarriers: 1 })),
      ships: [{ ...plain.ships[0], receivePowerW: 0.1 }],
    }),
    { constraints: [{ name: "air", coefficient: () => 1, atMost: 1 }], cost: () => 1 },
  );
  for (const problem of [createProblem(plain), rich]) {
    const folder = folderWith();
    await saveProblem(problem, folder);
    const { links, constraints } = await loadProblem(folder);
    assert.deepEqual([links.count, constraints], [0, problem.constraints]);
  }
});

test("one channel gives one problem, whether it is long, wide, dated, a trace, a matrix, an array or rows", async () => {
  const channels = fc
    .tuple(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 3, max: 7 }))
    .chain(([ships, slots]) => {
      const series = fc.array(fc.integer({ min: -100, max: 400 }), { minLength: slots, maxLength: slots });
      return fc.array(series, { minLength: ships, maxLength: ships });
    })
    .map((tenths) => tenths.map((series) => series.map((value) => value / 10)));
  const property = fc.asyncProperty(channels, fc.constantFrom(0.005, 1, 30, 600), async (snrDb, seconds) => {
    const cells = snrDb.flatMap((series, ship) => series.map((db, slot) => ({ slot, ship: ship + 1, db })));
    const lines = (header, line) => [header, ...cells.map(line)].join("\n");
    const dateOf = (slot) => new Date(Date.UTC(2025, 4, 14, 23, 59) + slot * seconds * 1000);
    const bySlot = snrDb[0].map((_, slot) => snrDb.map((series) => series[slot]));
    const wideHeader = ["Time (s)", ...snrDb.map((_, ship) => `SNR_S${ship + 1}`)].join(";");
    const wideRows = bySlot.map((row, slot) => [slot * seconds, ...row].join(";").replaceAll(".", ","));
    const forms = [
      [lines("slot,from,to,snr_db", ({ slot, ship, db }) => `${slot},BS,S${ship},${db}`), { slot: seconds }],
      [lines("timestamp,tx,rx,snr_db", ({ slot, ship, db }) => `${dateOf(slot).toJSON()},BS,S${ship},${db}`), {}],
      [[wideHeader, ...wideRows].join("\r\n"), { wide: "SNR_*" }],
      [
        lines("% time\tcellId\tIMSI\tsinr", ({ slot, ship, db }) => `${0.25 + slot * seconds}\t1\t${ship}\t${db}`),
        { columns: CELLS.columns },
      ],
      [bySlot.map((row) => row.join(" ")).join("\n"), { axes: ["slot", "to"], slot: seconds }],
      [npyBytes([1, snrDb.length, 1, bySlot.length], snrDb.flat()), { axes: ["to", "slot"], slot: seconds }],
      [cells.map(({ slot, ship, db }) => ({ time: dateOf(slot), ship, snr_db: db })).reverse(), {}],
    ];
    let expected;
    for (const [content, options] of forms) {
      const problem = await load(Array.isArray(content) ? content : fileOf(content), { holds: "snr-db", ...options });
      const { slot, from, to, rateBps, powerW } = problem.links;
      const found = [sizeOf(problem), slot, from, to, rateBps, powerW, codesOf(problem)];
      assert.deepEqual(found, (expected ??= found));
    }
    assert.deepEqual(expected[0], [1, snrDb.length, bySlot.length, seconds]);
    bySlot.flat().forEach((db, link) => assertClose(expected[4][link], shannon(fromDb(db)), 1e-9));
  });
  await fc.assert(property, { seed: 1, numRuns: 12 });
});

test("a slot's rate is the mean of its samples' rates, in whatever order the rows come", async () => {
  const row = fc.record({
    time: fc.nat(600).map((n) => n / 10),
    ship: fc.nat(2),
    rate: fc.integer({ min: 1, max: 99 }),
  });
  const property = fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 60, size: "max" }), async (rows) => {
    const problem = await load(rows, { slot: "7 s", start: 0 });
    const groups = new Map();
    for (const { time, ship, rate } of rows) {
      const key = `${Math.floor(time / 7)} ${ship}`;
      groups.set(key, [...(groups.get(key) ?? []), rate]);
    }
    assert.equal(problem.links.count, groups.size);
    for (const { slot, to, rateBps } of allLinks(problem)) {
      const rates = groups.get(`${slot} ${to}`);
      assertClose(rateBps, rates.reduce((a, b) => a + b) / rates.length);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test("empty cells and missing values are no samples, and a gap has no link unless it is filled", async () => {
  const log = "time,rate_bps\n0,10\n4,\n8,30\n10,NaN\n12,-999\n31,40\n95,50\n";
  const options = { slot: "10 s", missing: [-999] };
  const problem = await loadText(log, options);
  assert.deepEqual(ratesOf(problem).join(" "), "0,20 3,40 9,50");
  assert.deepEqual(codesOf(problem), ["sparse-samples"]);
  const filled = await loadText(log, { ...options, fillGaps: "20 s" });
  assert.deepEqual(ratesOf(filled).join(" "), "0,20 1,20 2,20 3,40 9,50");
  assert.deepEqual(ratesOf(await loadText(log, { ...options, start: 5, end: 40 })).join(" "), "0,30 2,40");
});

test("times are read as loggers write them", async () => {
  const logs = [
    ["time_ms", [1000, 31000, 61000]],
    ["timestamp", [1747209600000, 1747209630000, 1747209660000]],
    ["timestamp", ["1747209600000000000", "1747209630000000000", "1747209660000000000"]],
    ["time", ["+0ns", "+3e+10ns", "+6e+10ns"]],
    ["time", ["23:59:20.5", "23:59:50.5", "00:00:20.5"]],
    ["time", [20250514080030, 20250514080100, 20250514080130]],
    ["time", ["14.05.2025 08:00:00", "14.05.2025 08:00:30", "14.05.2025 08:01:00"]],
    ["time", ["5/12/2025 11:59:30 PM", "5/13/2025 12:00:00 AM", "5/13/2025 12:00:30 AM"]],
    ["time", ["2025-05-14T10:00:00+02:00", "2025-05-14T08:00:30Z", "2025-05-14 08:01"]],
    ["time", ["2025.05.14_08.00.00", "2025.05.14_08.00.30", "2025.05.14_08.01.00"]],
    ["date,time", ["2025-05-14,23:59:30", "2025-05-15,00:00:00", "2025-05-15,00:00:30"]],
    ["time", [45791, 45791.000347, 45791.000694], { timeUnit: "excel" }],
    ["time", ["03/06/2024 08:00:00", "03/06/2024 08:00:30", "03/06/2024 08:01:00"], { dateOrder: "day-first" }],
  ];
  for (const [title, times, options] of logs) {
    const problem = await loadText(`${title},rate\n${times.map((time, k) => `${time},${k + 1}\n`).join("")}`, options);
    assert.deepEqual([problem.slotSeconds, ratesOf(problem).join(" ")], [30, "0,1 1,2 2,3"], String(times));
  }
  await assertRefused(loadText("time,rate\n03/06/2024 08:00,1\n"), /ambiguous.*--date-order/);
});

test("times that a simulator rounded to six digits stay on their grid", async () => {
  const rows = Array.from({ length: 12_000 }, (_, k) => `${(0.000214285 + k / 1000).toPrecision(6)}\t${k + 1}`);
  const file = fileOf(`% time\trate\n${rows.join("\n")}`);
  const [each, tens] = [await load(file), await load(file, { slot: "10 ms" })];
  assert.deepEqual([sizeOf(each), each.links.count], [[1, 1, 12_000, 0.001], 12_000]);
  assert.ok(tens.links.rateBps.every((bps, slot) => bps === 10 * slot + 5.5));
});

test("the summary is in the table's own names, and tells when two links were read as one", async () => {
  const { notes } = await load(sample("cell-user-trace.txt"), CELLS);
  assert.match(notes.join("\n"), /"sinr" as a linear SNR, "time" as the time in seconds, "cellId" as the station/);

  const trace =
    "DL/UL\ttime\tslot\tcellId\trnti\tSINR(dB)\nDL\t0.1\t3\t2\t1\t10\nUL\t0.1\t3\t2\t1\t0\nDL\t0.2\t3\t2\t1\t10\n";
  const columns = { time: "time", station: "cellId", ship: "rnti" };
  assert.match(warningsOf(await loadText(trace, { columns }))[0].text, /--where "DL\/UL=DL"/);
  const down = await loadText(trace, { columns, where: { "DL/UL": "DL" } });
  assert.deepEqual([codesOf(down), down.links.count], [[], 2]);
  assertClose(down.links.rateBps[0], shannon(10));
});

test("a log needs no columns once holds names its one value, but ids in it are not passed over", async () => {
  const options = { holds: "received-dbm", slot: "1 min" };
  const stopped = await loadText("time,noise,rssi\n0,-99,-80\n70,-99,-81\n130,-9", options);
  assert.deepEqual([sizeOf(stopped), codesOf(stopped)], [[1, 1, 2, 60], []]);
  const boats = "time,hull,rssi\n0,Terna,-80\n0,Lomvi,-90\n9,Terna,-80\n9,Lomvi,-90\n";
  assert.match(warningsOf(await loadText(boats, options))[0].text, /differ in "hull"/);
  await assertRefused(loadText(boats.replace("hull", "device_id"), options), /ship=device_id/);
});

test("a log's own columns called power and rate are not taken for the link's", async () => {
  const log = ",time,rssi,lat,lon,power,rate\n0,2025-03-01 10:00:00.25,-80,41.1,-8.7,22,2.4\n";
  const [link] = allLinks(await loadText(log, { columns: { value: "rssi" } }));
  assert.equal(link.powerW, 10);
  assertClose(link.rateBps, shannon(fromDb(-110) / NOISE_W));
});

test("a header may follow comments, and have its units after a space or in a row of their own", async () => {
  const tables = [
    "# buoy 7, spring\n% Time (min)  Rate (kbit/s)\n0 2\n# restarted, twice\n1 3\n",
    "time,rate\nmin,kbit/s\n0,2\n# restarted, twice\n1,3\n",
  ];
  for (const text of tables) {
    const problem = await loadText(text);
    assert.deepEqual([problem.slotSeconds, ratesOf(problem).join(" ")], [60, "0,2000 1,3000"]);
  }
});

test("two rows of words may stand under the header, and a unit may have a digit", async () => {
  const text = '"TOA5","Buoy"\nTIMESTAMP,wind,SNR_Avg\nTS,m s-1,dB\n,Smp,Avg\n2025-03-01 10:00:00,4,10\n';
  assertClose((await loadText(text, { columns: { value: "SNR_Avg" } })).links.rateBps[0], shannon(10));
});

test("the unit in a name or in a cell is applied", async () => {
  const cases = [
    ["Throughput (MB/s)", 2, 16e6],
    ["rate_kBps", 2, 16e3],
    ["rate_bytes_per_s", 2, 16],
    ["Rate_Bps", 2, 2],
    ["RATE_MBPS", 2, 2e6],
    ["rate_bps_1500_bytes", 2, 2],
    ["DL (Mbit/s)", 2, 2e6, "rate"],
    ["rx_power_mW", 1e-8, shannon(1e-11 / NOISE_W)],
    ["Rx power (dBW)", -110, shannon(1e-11 / NOISE_W)],
    ["Iso. Power (dBW)", -110, shannon(1e-11 / NOISE_W), "received-dbm"],
    ["Signal strength (dBm)", "-80 dBm", shannon(1e-11 / NOISE_W)],
  ];
  for (const [title, cell, rateBps, holds] of cases) {
    const problem = await loadText(`time,${title}\n0,${cell}\n`, { columns: { value: title }, holds });
    assertClose(problem.links.rateBps[0], rateBps);
    assert.deepEqual(codesOf(problem), [], title);
  }
  await assertRefused(loadText("time,SNR (dB-Hz)\n0,45\n"), /noise in one hertz/);
  assert.match(warningsOf(await loadText("time,Data rate\n0,54\n"))[0].text, /names no unit.* 54 bit\/s/);
  assert.match(warningsOf(await loadText("time,rssi\n0,-80\n1,0\n"))[0].text, /milliwatt/);
});

test("the ids of a cellular trace are questioned, however late the doubt arises", async () => {
  const rows = Array.from({ length: 500 }, (_, k) => `${k},${k < 499 ? "DL" : "UL"},1,1,10`);
  const warningOf = async (text, ship, options) => {
    const problem = await loadText(text, { columns: { station: "cell", ship }, ...options });
    return warningsOf(problem)[0]?.text ?? problem.ships.map(({ id }) => id).join();
  };
  assert.match(await warningOf(["time,DL/UL,cell,rnti,snr_db", ...rows].join("\n"), "rnti"), /"DL\/UL" \(DL, UL\)/);
  const cells = "time,cell,rnti,snr_db\n0,7,1,10\n0,8,1,10\n";
  assert.match(await warningOf(cells, "rnti"), /--where "cell=7"/);
  assert.equal(await warningOf(cells, "rnti", { where: { cell: 7 } }), "1");
  const attaching = "time,cell,IMSI,snr_db\n0,7,0,10\n1,7,1,10\n1,7,2,10\n";
  assert.match(await warningOf(attaching, "IMSI"), /not yet connected/);
  assert.equal(await warningOf(attaching, "IMSI", { start: 1 }), "1,2");
});

/** Two ships through the night on which Oslo's clocks go back. The rate in kbit/s counts the true steps from 1. */
function autumnRows(stepMinutes, date = "2025-10-26") {
  const clocks = ["01", "02", "02", "03"].flatMap((hour) =>
    Array.from({ length: 60 / stepMinutes }, (_, k) => `${hour}:${String(k * stepMinutes).padStart(2, "0")}:00`),
  );
  return clocks.flatMap((clock, step) => ["A", "B"].map((ship) => `${date} ${clock},${ship},${step + 1}`));
}
const loadRows = (rows, options) => loadText(["time,ship,rate_kbps", ...rows].join("\n"), options);

test("the hour that comes twice in autumn is told apart by the order of each link's rows", async () => {
  for (const rows of [autumnRows(1), autumnRows(10, "10/26/2025"), autumnRows(60)]) {
    const byShip = ["A", "B"].flatMap((ship) => rows.filter((row) => row.includes(ship)));
    for (const ordered of [rows, byShip, [...rows].reverse()]) {
      const problem = await loadRows(ordered, { timeZone: "Europe/Oslo" });
      assert.deepEqual([codesOf(problem), problem.links.count], [[], rows.length]);
      assert.ok(ratesOf(problem).every(([slot, rateBps]) => rateBps === 1000 * (slot + 1)));
    }
  }
  const sorted = await loadRows(autumnRows(10).sort(), { timeZone: "Europe/Oslo" });
  assert.match(warningsOf(sorted)[0].text, /local time of 24 rows came twice.*left out/);
  assert.deepEqual([sorted.slots, sorted.links.count], [24, 24]);
  await assertRefused(loadRows(["2025-10-26 02:30:00,A,1"], { timeZone: "Europe/Oslo" }), /--time-zone \+02:00/);
});

test("a stretch of time that a link covers twice gets a warning, but late rows do not", async () => {
  for (const rows of [autumnRows(10), autumnRows(10).reverse()]) {
    assert.match(warningsOf(await loadRows(rows))[0].text, /From 2025-10-26T02:00:00Z.*more than once.*--time-zone/);
  }
  const late = [0, 11, 9, 12, 21, 19, 22, 30, 40, 1, 41].map((seconds) => `${seconds},A,1`);
  assert.deepEqual(codesOf(await loadRows(late, { slot: "10 s" })), []);
});

test("a spreadsheet's error in the first column is no comment", async () => {
  await assertRefused(loadText("slot,from,to,rate_bps\n0,BS,A,1\n#REF!,BS,A,1\n"), /line 3: slot must be/);
});

test("a column called time that counts 0, 1, 2 stays slot numbers, with a warning, until it has a role", async () => {
  const file = fileOf("time,from,to,rate\n0,BS,A,1\n1,BS,A,3\n2,BS,A,5\n");
  const numbered = await load(file, { slot: "2 s" });
  assert.deepEqual([numbered.slots, codesOf(numbered)], [3, ["ambiguous-layout"]]);
  assert.deepEqual(codesOf(await load(file, { slot: "2 s", columns: { slot: "time" } })), []);
  assert.equal(ratesOf(await load(file, { slot: "2 s", columns: { time: "time" } })).join(" "), "0,2 1,5");
});

test("rows, a DataFrame's columns and values, and a list of lists load like files", async () => {
  const rows = [
    { slot: 0, from: "=A", to: "Måke, II", rate_bps: 0.1 + 0.2 },
    { slot: 1, from: "Måke, II", to: "=A", rate_bps: 7 },
  ];
  const frame = { columns: Object.keys(rows[0]), values: rows.map(Object.values) };
  for (const source of [rows, frame]) {
    const problem = await load(source, { shore: ["=A"] });
    assert.deepEqual(allLinks(problem), [
      { slot: 0, from: "=A", to: "Måke, II", rateBps: 0.1 + 0.2, powerW: 10 },
      { slot: 1, from: "Måke, II", to: "=A", rateBps: 7, powerW: 1 },
    ]);
  }
  const matrix = [Float64Array.of(5, 6, NaN), [7, null, 9]];
  assert.equal(ratesOf(await load(matrix, { holds: "rate" })).join(" "), "0,5 0,7 1,6 2,9");
  await assertRefused(load(rows), /Try: loadProblem\(rows, \{.*"shore": \[ "=A" \]/);
  await assertRefused(load([]), /no rows/);
});

test("a modem shapes a dataset's rates, from an option or from a problem file", async () => {
  const table = "snr,efficiency\n10,2\n";
  const folder = folderWith({ "modem.csv": table });
  const stepped = await load(sample("wide.csv"), { wide: "snr_db_*", modem: join(folder, "modem.csv") });
  assert.deepEqual([...stepped.links.rateBps], [4e6, 4e6, 4e6, 4e6]);
  const radio = { bandwidthHz: 1e6, noiseDbm: -90, modem: { gap: "3 dB" } };
  const file = problemFile({ radio }, "slot,from,to,snr_db\n0,BS,Near,3\n");
  assertClose((await loadProblem(file)).links.rateBps[0], 1e6);
  assertClose((await loadProblem(file, { modem: "shannon" })).links.rateBps[0], 1e6 * Math.log2(1 + fromDb(3)));
  assert.deepEqual(codesOf(await loadProblem(problemFile(), { modem: "nr" })), ["no-effect"]);
  await saveProblem(stepped, folder);
  assert.deepEqual(allLinks(await loadProblem(folder)), allLinks(stepped));
});

test("the option modem reaches a scenario too", async () => {
  const strait = join(ROOT, "data/strait.yaml");
  const [own, capped] = [await loadProblem(strait), await loadProblem(strait, { modem: "{ maxEfficiency: 0.5 }" })];
  const fastest = ({ links }) => links.rateBps.reduce((a, b) => Math.max(a, b));
  assert.equal(fastest(capped), 0.5 * capped.radios[0].bandwidthHz);
  assert.ok(fastest(own) > fastest(capped));
  await assertRefused(loadProblem(strait, { modem: "nrr" }), /"nrr" is no modem/);
});
