import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { loadProblem, loadSchedule, saveProblem, saveResult } from "../../dist/formats/index.js";
import { createProblem } from "../../dist/model/index.js";
import { solve } from "../../dist/schedulers/solve.js";
import { allLinks, assertRefused, folderWith, HEADER, jsonOf, LINKS, problemFile, ROOT, textOf } from "./support.mjs";

const clean = await loadProblem(problemFile());
const withLine = (line) => loadProblem(problemFile({}, `${LINKS}\n# a remark\n${line}\n`));
const withShip = (changes) =>
  loadProblem(problemFile({ ships: [HEADER.ships[0], { ...HEADER.ships[1], ...changes }] }));

test("a problem file loads, by its path or its folder", async () => {
  assert.equal(clean.links.count, 8);
  assert.deepEqual(allLinks(clean)[4], { slot: 1, from: "Near", to: "Far", rateBps: 6e6, powerW: 1 });
  assert.deepEqual(await loadProblem(dirname(problemFile())), clean);
});

test("a bad link names its line", async () => {
  const cases = {
    "0,Near,Faar,1": /"Faar" is no station or ship.*Did you mean "Far"/,
    "1,BS,Far,5": /"BS" → "Far" in slot 1 is repeated/,
    "0,Near,Far,-1": /finite and 0 or more, but it is -1/,
    "0,Near,Far,NaN": /must be a finite number, but it is "NaN"/,
    "0,Near,Far,Infinity": /must be finite/,
    "0,Near,Far,": /it is empty/,
    "3,Near,Far,1": /Slot 3 is out of range.*0 to 2/,
    "-1,Near,Far,1": /Slot -1 is out of range/,
    "0.5,Near,Far,1": /Slot 0.5 is out of range/,
    "0,Near,BS,1": /only ships receive/,
    "0,Far,Far,1": /cannot send to itself/,
    "0,,Far,1": /lacks the id/,
  };
  for (const [line, message] of Object.entries(cases)) {
    await assertRefused(withLine(line), new RegExp(`links.csv, line 12: .*${message.source}`));
  }
});

test("a bad problem file names its line and key", async () => {
  await assertRefused(withShip({ demandBits: -1 }), /problem.json, line \d+, ships\[1\].demandBits: .*is -1/);
  await assertRefused(withShip({ id: "Near" }), /ships\[1\].id: must be different/);
  await assertRefused(withShip({ deadlineSlot: 3 }), /ships\[1\].deadlineSlot: must be a slot from 0 to 2/);
  await assertRefused(withShip({ initalBits: 3 }), /Unknown key "initalBits". Did you mean "initialBits"/);
  await assertRefused(loadProblem(problemFile({ slots: 1e9 })), /slots is over the limit.*longer slots/);
  await assertRefused(loadProblem(problemFile({ links: "gone.csv" })), /gone.csv: No such file/);
  await assertRefused(loadProblem(problemFile({ format: undefined })), /must have "format"/);
  await assertRefused(loadProblem(problemFile({ format: "sealane-problem/4", novel: 1 })), /line 2, format: .*newer/);
});

test("links as people save them give the same problem", async () => {
  const [header, ...rows] = LINKS.trim().split("\n");
  const spellings = [
    `\ufeff${LINKS.replaceAll("\n", "\r\n")}`,
    Buffer.from(`\ufeff${LINKS.replaceAll(",", "\t")}`, "utf16le"),
    `Voyage 7\n\nSlot; From; To; Rate (bps)\n${rows.map((row) => `${row.replaceAll(",", ";")},0`).join("\n\n")}`,
    `t,tx,rx,rate_mbps\n${rows.map((row) => row.replace(/\d+$/, (bps) => bps / 1e6)).join("\r")}`,
    [header, ...rows.toReversed(), "0,Near,Far,0", "0,Far,Far,0"].join("\n"),
  ];
  for (const links of spellings) assert.deepEqual(await loadProblem(problemFile({}, links)), clean);
  const mapped = { file: "links.csv", holds: "rate", columns: { slot: 1, from: 2, to: 3, value: 4 } };
  assert.deepEqual(await loadProblem(problemFile({ links: mapped }, rows.join("\n"))), clean);
  assert.deepEqual(await loadProblem(problemFile({ stations: HEADER.stations[0], slots: "3" })), clean);
});

test("a power column gives levels, in watts or dBm, and an empty cell means full power", async () => {
  for (const [column, low] of Object.entries({ power_w: 1, power_dbm: 30 })) {
    const links = `slot,from,to,rate_bps,${column}\n0,BS,Far,9,\n0,BS,Far,4,${low}\n`;
    const { rateBps, powerW } = (await loadProblem(problemFile({}, links))).links;
    assert.deepEqual([...rateBps, ...powerW], [4, 9, 1, 10]);
  }
});

test("any problem comes back from its files unchanged, whatever its ids", async () => {
  const awkward = [
    "=1+1",
    "'=x",
    "<img src=x onerror=alert(1)>",
    "007",
    "7",
    "7.0",
    "-5",
    " a",
    "#1",
    'a,"b"',
    "a\nb",
    "to",
  ];
  const id = fc.oneof(fc.constantFrom(...awkward), fc.string({ unit: "grapheme", minLength: 1, maxLength: 5 }));
  const amount = fc.double({ min: 1e-9, max: 1e15, noNaN: true });
  const ids = fc.uniqueArray(id, { minLength: 3, maxLength: 3 });
  const property = fc.asyncProperty(ids, fc.array(amount, { minLength: 6, maxLength: 6 }), async ([a, b, c], x) => {
    const problem = createProblem({
      ...{ slots: 2, slotSeconds: x[0], subcarriers: 1, stations: [{ id: a, powerW: x[1] }] },
      ships: [b, c].map((id, k) => ({ id, powerW: 1, demandBits: x[2], initialBits: k * x[3], deadlineSlot: k })),
      links: [
        { slot: 0, from: a, to: b, rateBps: x[4] },
        { slot: 1, from: b, to: c, rateBps: x[5] },
        { slot: 1, from: b, to: c, rateBps: x[4], powerW: 1 / 3 },
      ],
    });
    const folder = folderWith();
    await saveProblem(problem, folder);
    assert.deepEqual(await loadProblem(folder), problem);
    assert.doesNotMatch(textOf(folder, "links.csv"), /^\d,"?[=@]/m);
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("a scenario's positions and notes are saved too, and the positions may be lost", async () => {
  const [problem, folder] = [await loadProblem(join(ROOT, "data/strait.yaml")), folderWith()];
  await saveProblem(problem, folder);
  assert.deepEqual(await loadProblem(folder), problem);
  assert.equal(textOf(folder, "links.csv").split("\n")[0], "slot,from,to,rate_bps");
  rmSync(join(folder, "positions.csv"));
  assert.match((await loadProblem(folder)).notes.at(-1), /no map/);
});

test("a result's files hold its schedule at full precision", async () => {
  const [result, folder] = [await solve(clean, { method: "three-step" }), folderWith()];
  await saveResult(result, folder);
  assert.deepEqual(await loadSchedule(folder, clean), result.schedule);
  const { format, method, status, energyJ, stepEnergyJ } = jsonOf(folder, "summary.json");
  assert.deepEqual([format, method, status, energyJ], ["sealane-result/1", "three-step", "feasible", result.energyJ]);
  assert.deepEqual(stepEnergyJ, result.stepEnergyJ);
});

test("a schedule may lack powers and hold unused rows, but no nonsense", async () => {
  const read = (rows) => loadSchedule(folderWith({ "schedule.csv": `slot,from,to,eta\n${rows}` }), clean);
  assert.deepEqual(await read("0,BS,Far,0.5\n1,BS,Far,-1e-12\n"), [{ slot: 0, from: "BS", to: "Far", eta: 0.5 }]);
  assert.deepEqual(await read(""), []);
  await assertRefused(read("0,BS,Ghost,1"), /line 2: "Ghost" is no station or ship/);
  await assertRefused(read("0,BS,Far,-0.5"), /line 2: eta must be 0 or more/);
  await assertRefused(read("9,BS,Far,1"), /line 2: Slot 9 is out of range/);
});
