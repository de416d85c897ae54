import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import * as sealane from "../../dist/index.js";
import { modemSpec } from "../../dist/propagation/modem.js";
import { scenarioFiles } from "../../dist/scenario/definition/read-scenario.js";
import { assertRefused, folderWith } from "../formats/support.mjs";
import { assertClose, linksBetween, NEEDS_SHARED, offshore, SHARED, smallScenario, snrDbOf } from "./helpers.mjs";

const { buildProblem, loadProblem, notesOf, plots, readScenario, saveProblem, solve, totalsByNode } = sealane;

/** Free space with no land, and one ship at this distance. */
const plain = (changes = {}, distanceM = 20_000) =>
  smallScenario({
    channel: { model: "free-space" },
    land: "none",
    ships: [{ id: "A", position: offshore(distanceM) }],
    demand: "1 MB",
    ...changes,
  });
const linkOf = async (scenario, from = "BS", to = "A") =>
  linksBetween(await buildProblem(scenario), 0, from, to).at(-1);
const codesOf = (carrier) => notesOf(carrier).flatMap(({ level, code }) => (level === "info" ? [] : code));

test("version 3 defaults to nr, earlier ones to Shannon's rate, and a band may have its own modem", async () => {
  const shannon = await linkOf(plain());
  const nrBps = 2e6 * Math.log2(1 + 10 ** ((snrDbOf(shannon) - 2.5) / 10));
  assert.deepEqual(await linkOf(plain({ format: "sealane-scenario/2" })), shannon);
  assert.deepEqual(await linkOf(plain({ format: "sealane-scenario/3", radio: { modem: "Shannon" } })), shannon);
  assertClose((await linkOf(plain({ format: "sealane-scenario/3" }))).rateBps, nrBps, 1e-3);

  const bands = [{ id: "a" }, { id: "b", modem: { maxEfficiency: "2 bit/s/Hz" } }];
  const problem = await buildProblem(plain({ radio: { modem: { gap: "2.5 dB" } }, bands }));
  const [a, b] = linksBetween(problem, 0, "BS", "A");
  assertClose(a.rateBps, nrBps, 1e-3);
  assert.equal(b.rateBps, 4e6);
});

test("a table may be rows, or a file of them beside the scenario", async () => {
  const table = [
    { snr: "0 dB", efficiency: 0.5 },
    { snr: 5.5, efficiency: 2 },
    { snr: 40, efficiency: 8 },
  ];
  const files = { "a.csv": "MCS;SNR (dB);Efficiency\r\n1;0;0,5\r\n2;5,5;2\r\n3;40;8\r\n", "b.json": table };
  assert.equal((await linkOf(plain({ radio: { modem: { table } } }))).rateBps, 4e6);
  for (const name of Object.keys(files)) {
    const folder = folderWith({ ...files, "s.json": plain({ bands: [{ id: "x", modem: { table: name } }] }) });
    const scenario = await readScenario(join(folder, "s.json"));
    assert.deepEqual(scenarioFiles(scenario), [join(folder, name)]);
    assert.equal((await linkOf(scenario)).rateBps, 4e6);
  }
});

test("a table that is empty, out of order or above Shannon's limit is refused by its row", async () => {
  // prettier-ignore
  const cases = [
    [[], /is empty/, /t\.csv: /],
    [[[5, 1], [3, 1.2]], /row 2 is out of order: its SNR/, /t\.csv, line 3: /],
    [[[5, 1], [8, 2], [9, 1.5]], /row 3 is out of order: its efficiency/, /t\.csv, line 4: /],
    [[[5, 1], [5, 1]], /row 2 is out of order/, /t\.csv, line 3: /],
    [[[0, 0.5], [10, 3.5]], /row 2 .* above Shannon's limit of 3\.46/, /t\.csv, line 3: /],
  ];
  for (const [rows, cause, place] of cases) {
    const table = rows.map(([snr, efficiency]) => ({ snr, efficiency }));
    await assertRefused(buildProblem(plain({ radio: { modem: { table } } })), cause);
    const file = join(folderWith({ "t.csv": ["snr,efficiency", ...rows, ""].join("\n") }), "t.csv");
    const refused = buildProblem(plain({ radio: { modem: { table: file } } }));
    await assertRefused(refused, new RegExp(`${place.source}.*${cause.source}`));
  }
  for (const [modem, cause] of [
    ["nr-table2", /radio\.modem: "nr-table2" is no modem\. Did you mean "nr-table-2"/],
    [{}, /Give shannon, nr/],
    [{ gap: -1 }, /modem\.gap: Must be from 0 to 30 dB/],
    [{ maxEfficency: 5 }, /Did you mean "maxEfficiency"/],
    [{ gap: 1, table: [{ snr: 5, efficiency: 1 }] }, /takes no "gap"/],
  ]) {
    await assertRefused(buildProblem(plain({ radio: { modem } })), cause);
  }
});

test("the shipped tables are the measured ones, and pass as a user's own", NEEDS_SHARED, async () => {
  const [header, ...lines] = readFileSync(join(SHARED, "radio", "nr-mcs.csv"), "utf8")
    .trim()
    .split("\n");
  for (const number of [1, 2]) {
    const text = [header, ...lines.filter((line) => line.startsWith(`${number},`))].join("\n");
    const table = join(folderWith({ "t.csv": text }), "t.csv");
    const { radios } = await buildProblem(plain({ radio: { modem: { table } } }));
    assert.deepEqual(radios[0].modem, modemSpec(`nr-table-${number}`));
  }
});

test("a solve warns of rates above 256-QAM until a modem is stated, also after saving", async () => {
  const codes = async (modem, distanceM) =>
    codesOf(await solve(await buildProblem(plain({ radio: { modem } }, distanceM))));
  assert.deepEqual(await codes(undefined, 20_000), []);
  for (const modem of [undefined, { gap: 1 }]) assert.deepEqual(await codes(modem, 2000), ["beyond-modem"]);
  for (const modem of ["shannon", "nr", { maxEfficiency: 10 }]) assert.deepEqual(await codes(modem, 2000), []);
  const folder = folderWith();
  await saveProblem(await buildProblem(plain({}, 2000)), folder);
  assert.match(notesOf(await solve(await loadProblem(folder)))[0].text, /^100% of the data .* radio\.modem/);
});

test("a spectrum that no real carrier has gets a warning", async () => {
  const codes = async (radio) => codesOf(await buildProblem(plain({ radio })));
  for (const radio of [{ subcarriers: 100 }, { frequency: "160 MHz" }, { subcarriers: 100, bandwidth: "180 kHz" }]) {
    assert.deepEqual(await codes(radio), ["implausible-spectrum"]);
  }
  for (const radio of [{ subcarriers: 64 }, { frequency: "160 MHz", bandwidth: "25 kHz" }, { bandwidth: "180 kHz" }]) {
    assert.deepEqual(await codes(radio), []);
  }
});

test("at the ceiling, only the lowest level that reaches it stays beside full power", async () => {
  const stations = [{ position: offshore(0), powerLevels: ["5 W", "2 W", "1 W", "1 mW"], circuitPower: "5 W" }];
  const problem = await buildProblem(plain({ radio: { modem: "nr" }, stations }, 500));
  const powersW = linksBetween(problem, 0, "BS", "A").map(({ powerW }) => powerW);
  assert.deepEqual(powersW, [6, 15]);
});

test("a link draws the amplifier's, the circuits' and the receiver's power, and each node is charged its own", async () => {
  const position = offshore(0);
  const problem = await buildProblem(
    plain({
      radio: { modem: { maxEfficiency: 1 } },
      stations: [{ position, power: "10 W", amplifierEfficiency: "25%", circuitPower: "2 W", receivePower: "3 W" }],
      shipDefaults: { power: "1 W", amplifierEfficiency: 0.5, receivePower: "0.5 W" },
      ships: [{ id: "A", position: offshore(2000), demand: "20 Mbit", upload: "8 Mbit" }],
      demand: undefined,
    }),
  );
  const result = await solve(problem);
  // At 2 Mbit/s, the download takes 10 s and the upload 4 s.
  const rounded = (rows) => JSON.parse(JSON.stringify(rows, (_, x) => (typeof x === "number" ? +x.toFixed(3) : x)));
  assert.deepEqual(rounded(totalsByNode(result)), [
    { node: "BS", sendEnergyJ: 420, receiveEnergyJ: 12, energyJ: 432 },
    { node: "A", sendEnergyJ: 8, receiveEnergyJ: 5, energyJ: 13 },
  ]);
  assertClose(result.energyJ, 445, 1e-3);
  const [{ stationEnergyJ, uplinkEnergyJ, receiveEnergyJ }] = rounded(sealane.totalsByShip(result));
  assert.deepEqual([stationEnergyJ, uplinkEnergyJ, receiveEnergyJ], [420, 8, 17]);
  const layers = plots.energyByShip(result).data;
  assert.deepEqual([layers.at(-1).name, layers.at(-1).y], ["Receiving", [17]]);
});

test("a sector follows the 3GPP pattern both ways, on the earth and on a plane", async () => {
  for (const [bearingDeg, lossDb] of [
    [350, 0],
    [22.5, 3],
    [285, 12],
    [170, 30],
  ]) {
    const radians = (bearingDeg * Math.PI) / 180;
    const onPlane = [5000 * Math.sin(radians), 5000 * Math.cos(radians)];
    for (const [surface, position, ship] of [
      ["earth", offshore(0), offshore(5000, bearingDeg)],
      ["plane", [0, 0], onPlane],
    ]) {
      const withMast = (mast) =>
        plain({
          surface,
          radio: { minRate: 0 },
          upload: 1,
          stations: [{ position, ...mast }],
          ships: [{ id: "A", position: ship }],
        });
      for (const ends of [
        ["BS", "A"],
        ["A", "BS"],
      ]) {
        const [all, sector] = [await linkOf(withMast({}), ...ends), await linkOf(withMast({ azimuth: -10 }), ...ends)];
        assertClose(snrDbOf(all) - snrDbOf(sector), lossDb, 1e-4);
      }
    }
  }
  await assertRefused(
    buildProblem(plain({ stations: [{ position: offshore(0), beamwidth: 90 }] })),
    /needs an "azimuth"/,
  );
});

test("a ship relays in the band of the sector that faces it, and maps draw each sector", async () => {
  const scenario = plain({
    bands: [{ id: "n" }, { id: "s", frequency: "2.1 GHz" }],
    stations: [
      { id: "North", position: offshore(0), azimuth: 0, bands: "n" },
      { id: "South", position: offshore(0), azimuth: 180, bands: "s" },
    ],
    ships: [
      { id: "A", position: offshore(3000, 170) },
      { id: "B", position: offshore(3000, 10) },
    ],
  });
  const problem = await buildProblem(scenario);
  assert.deepEqual(
    [linksBetween(problem, 0, "A", "B")[0].band, linksBetween(problem, 0, "B", "A")[0].band],
    ["s", "n"],
  );
  for (const { layout } of [plots.map(problem), plots.coverage(await sealane.coverage(scenario, { cells: 4 }))]) {
    assert.equal(layout.shapes.filter(({ xsizemode }) => xsizemode === "pixel").length, 2);
    assert.deepEqual(
      layout.annotations.slice(-2).map(({ text }) => text),
      ["North", "South"],
    );
  }
});

test("a user's own model is told the ids and the moment of each sample", async () => {
  const startMs = Date.parse("2026-06-01T06:00Z");
  // Only the first quarter of the second slot has a path.
  const model = ({ txId, rxId, timeMs }) =>
    txId === "BS" && rxId === "A" && timeMs > startMs + 60_000 && timeMs < startMs + 75_000 ? 100 : Infinity;
  const radio = { modem: { maxEfficiency: 4 } };
  const problem = await buildProblem(plain({ radio, channel: { model, rate: "slot-average" } }));
  assert.deepEqual([[...problem.links.slot], [...problem.links.rateBps], codesOf(problem)], [[1], [2e6], []]);
});
