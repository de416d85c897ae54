import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Command } from "commander";
import { addInputOptions, loadOptions } from "../../dist/cli/input-options.js";
import { loadProblem } from "../../dist/formats/index.js";
import { InputError } from "../../dist/model/index.js";
import { assertRefused, fileOf, fixture, npyBytes, problemFile } from "./support.mjs";

const sample = (name) => fixture(`channels/${name}`);
const adviceIn = (error) => [...error.message.matchAll(/^(?:Try|Or): (.*)$/gm)].map(([, line]) => line);

/** The file and the options of a command, as a real shell and the real flags read them. */
function parse(command) {
  const words = execFileSync("sh", ["-c", `printf '%s\\0' ${command}`], { encoding: "utf8" }).split("\0");
  const parser = addInputOptions(new Command().exitOverride().argument("<input>").option("--out <folder>"));
  parser.parse(words.slice(2, -1), { from: "user" });
  return [parser.args[0], loadOptions(parser.opts())];
}

/** Does what each refusal says until the file loads. No reason may come twice. */
async function follow(file, options, reasons = []) {
  try {
    return { problem: await loadProblem(file, options), reasons };
  } catch (error) {
    const [reason] = error.message.split("\n");
    const [command] = adviceIn(error);
    assert.ok(error instanceof InputError && command && !reasons.includes(reason), error.stack);
    return follow(...parse(command), [...reasons, reason]);
  }
}

const lines = (header, count, line) => [header, ...Array.from({ length: count }, (_, k) => line(k))].join("\n");
const gains = (...shape) => npyBytes(shape, Array(shape.reduce((a, b) => a * b)).fill(1e-12));

/** What the file is, the file, the options given at first, a reason on the way, and the stations, ships and slots. */
const CASES = [
  ["cells and users", sample("cell-user-trace.txt"), {}, /columns are: time, cellId, IMSI, sinr/, [1, 3, 4]],
  [
    "ends that clash",
    sample("cell-user-trace.txt"),
    { columns: { from: "cellId", to: "IMSI" } },
    /own numbers/,
    [1, 3, 4],
  ],
  ["a misspelt column", sample("cell-user-trace.txt"), { columns: { ship: "IMSY" } }, /mean "IMSI"/, [1, 3, 4]],
  ["a negative loss", sample("pathloss-trace.txt"), {}, /negative loss is a gain/, [1, 2, 4]],
  ["uneven times", sample("uneven.csv"), {}, /not evenly spaced/, [1, 2, 4]],
  ["a column for each ship", sample("wide.csv"), {}, /snr_db_Terna/, [1, 2, 4]],
  ["a pattern that matches nothing", sample("wide.csv"), { wide: "RSSI_*" }, /no column for "RSSI_\*"/, [1, 2, 4]],
  ["no demand", sample("matrix.csv"), {}, /no demands/, [1, 3, 6]],
  ["an option for times", sample("rssi.csv"), { fillGaps: "1 s" }, /counts slots/, [1, 2, 4]],
  ["an option for tables", sample("seven-axes.npy"), { wide: "*" }, /is an array/, [1, 5, 12]],
  ["a filter that keeps nothing", sample("rssi.csv"), { where: { rx: "Tern" } }, /Terna, Lomvi/, [1, 2, 4]],
  ["a span with no sample", sample("dated.csv"), { start: "2026-01-01" }, /run from 2025-05-14T08/, [1, 2, 4]],
  ["two arrays", fixture("two-arrays.npz"), {}, /beta \(4 × 3 × 5\)/, [1, 3, 5]],
  ["a misspelt array", fixture("plain.mat"), { variable: "Beta" }, /mean "beta"/, [1, 3, 5]],
  ["a complex rate", fixture("complex.mat"), { holds: "rate" }, /complex/, [1, 3, 5]],
  ["several stations", fileOf(gains(3, 6, 9)), {}, /stations alone/, [3, 6, 9]],
  ["wrong axes", fileOf(gains(4, 3, 9)), { axes: ["slot", "to"] }, /in the order/, [1, 3, 9]],
  ["NaN in an array", fileOf(npyBytes([1, 3], [1e-12, NaN, 1e-12])), {}, /--missing/, [1, 1, 3]],
  ["losses with no name", fileOf("110,112,111\n120,121,119"), {}, /too much for a gain/, [1, 2, 3]],
  ["gains in dB with no name", fileOf("-110 -112 -111\n-120 -121 -119"), {}, /gains in dB/, [1, 2, 3]],
  ["times beside a matrix", fileOf(lines("", 9, (k) => `${10 * k},-80,-85`)), {}, /only rises/, [1, 2, 9]],
  ["a list with no header", fileOf(lines("", 8, (k) => `${k >> 1} 1 ${k % 2} -90`)), {}, /only rises/, [1, 2, 4]],
  [
    "a log with no header",
    fileOf(lines("", 4, (k) => `${k},10:00:0${k}.5,-8${k},41.1`)),
    { demand: 1 },
    /no header/,
    [1, 1, 4],
  ],
  ["ships with no times", fileOf(lines("Terna,Lomvi", 4, () => "-80,-85")), { demand: 1 }, /Terna, Lomvi/, [1, 2, 4]],
  [
    "a DataFrame's index",
    fileOf(lines(",time,Terna,Lomvi", 4, (k) => `${k},${k},-80,-85`)),
    { demand: 1 },
    /Terna, Lomvi/,
    [1, 2, 4],
  ],
  [
    "devices",
    fileOf(lines("time,device_address,rssi", 4, (k) => `${k},a${k % 2},-80`)),
    {},
    /device_address/,
    [1, 2, 4],
  ],
  ["watts called rsrp", fileOf("time,rsrp\n0,1e-12\n1,2e-12"), {}, /too much for a received/, [1, 1, 2]],
  ["a word for a lost packet", fileOf("time,rssi\n0,-80\n1,lost\n2,-81"), {}, /"lost"/, [1, 1, 3]],
  ["day numbers", fileOf("time,rate\n45791.25,1\n45791.5,1"), {}, /could count days/, [1, 1, 2]],
  ["times called slots", fileOf("slot,from,to,rate\n0,A,B,1\n0.5,A,B,1"), {}, /may be a time/, [1, 1, 2]],
  ["too many slots", fileOf("time,rate\n0,1\n900,1"), { slot: "1 ms" }, /over the limit/, [1, 1, 1]],
  ["links both ways", fileOf("slot,from,to,rate\n0,A,B,1\n0,B,A,1"), {}, /--shore/, [1, 1, 1]],
  [
    "slots that start again in each frame",
    fileOf(lines("time\tslot\tcellId\trnti\tSINR(dB)", 6, (k) => `0.${k}\t${k % 2}\t1\t1\t9`)),
    { columns: { station: "cellId", ship: "rnti" } },
    /repeated/,
    [1, 1, 6],
  ],
  [
    "names that a shell would run",
    fileOf(
      lines("when `id`,it's $(id) node,SNR $HOME dB", 3, (k) => `2025-05-14 08:0${k}:00,7,3`),
      "a b'$x.csv",
    ),
    {},
    /\$\(id\)/,
    [1, 1, 3],
  ],
];
for (const [name, file, options, reason, size] of CASES) {
  test(`the advice leads to a problem: ${name}`, async () => {
    const { problem, reasons } = await follow(file, options);
    assert.match(reasons.join("\n"), reason);
    assert.deepEqual([problem.stations.length, problem.ships.length, problem.slots], size);
  });
}

test("in a problem file, the advice is the key to write", async () => {
  const ships = [1, 2].map((id) => ({ id, powerW: 1, demandBits: 1 }));
  const header = { stations: [{ id: "BS9", powerW: 1 }], ships, slots: 2, slotSeconds: 0.01 };
  const radio = { bandwidthHz: 1e6, noiseDbm: -90 };
  let change = {};
  const attempt = () =>
    loadProblem(problemFile({ ...header, radio, ...change }, readFileSync(sample("pathloss-trace.txt"))));
  for (const reason of [/columns are/, /negative loss/]) {
    const error = await attempt().catch((refusal) => refusal);
    assert.match(error.message, reason);
    change = JSON.parse(`{${adviceIn(error)[0]}}`);
  }
  assert.equal((await attempt()).links.count, 4);
  change.slots = 1;
  await assertRefused(attempt(), /Set "slots" to 2/);
});

test("what is no table of links is sent to rows, or to the tool that converts it", async () => {
  const load = (file) => loadProblem(file, { demand: "1 MB" });
  await assertRefused(
    load(sample("contact-plan.txt")),
    /first row is: a, contact, \+0.*rows for loadProblem.*datasets.md/,
  );
  await assertRefused(loadProblem(sample("contact-plan.txt")), /add --demand "1 MB" if it holds links/);
  await assertRefused(load(fileOf('[{"time": 0, "rssi": -80}]', "log.json")), /give its rows to loadProblem/);
  await assertRefused(load(fileOf("CDF\x01\0\0\0\0")), /nccopy/);
  await assertRefused(load(fileOf("\0\0\0\0\x03\0\0\0\x07\0\0\0gain\0", "version-4.mat")), /-v7/);
  // Bytes for each interval are no channel, and no other column is offered in their place.
  const counts = lines(
    "% start\tend\tIMSI\tTxBytes\tnRxPDUs\tdelay\tmin\tmax",
    4,
    (k) => `${k}\t${k + 1}\t1\t900\t6\t1e-4\t1e-4\t1e-4\t`,
  );
  await assertRefused(load(fileOf(counts)), /columns are: start, end, IMSI, TxBytes.*rows for loadProblem/);
  await assertRefused(load(fileOf(gains(2, 3, 4, 5))), /Reduce its antennas/);
  await assertRefused(load(fileOf(",0,1,2\n0,1e-12,1e-12,1e-12\n1,1e-12,1e-12,1e-12")), /header=False/);
});
