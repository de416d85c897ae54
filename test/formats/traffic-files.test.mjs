import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { loadProblem, loadSchedule, saveProblem, saveResult } from "../../dist/formats/index.js";
import { problemVariables, scheduleVariables } from "../../dist/formats/matlab.js";
import { editProblem, verify } from "../../dist/model/index.js";
import { twoWayResult } from "../model/network.mjs";
import { harbour, harbourResult, MESSAGES } from "../model/traffic.mjs";
import { allLinks, assertRefused, folderWith, jsonOf, problemFile, ROOT, textOf } from "./support.mjs";

const EVERYTHING = {
  objective: "throughput",
  energyBudgetJ: 50,
  nodes: {
    BS: { battery: { initialJ: 20 } },
    A: { storageBits: 3, battery: { initialJ: 1, capacityJ: 2, harvestW: [0, 1, 0.5, 0] } },
    B: { receivePowerW: 0.25, energyWeight: 2 },
  },
  constraints: [{ name: "rate, =1", coefficient: ({ slot }) => slot / 3 - 0.5, atMost: 9, atLeast: -9 }],
  cost: ({ powerW }) => powerW / 7,
};

async function saved(problem) {
  const folder = folderWith();
  await saveProblem(problem, folder);
  return folder;
}

test("a problem with everything loads back, and is written the same again", async () => {
  const { problem } = harbourResult(EVERYTHING);
  const folder = await saved(problem);
  const loaded = await loadProblem(folder);
  for (const key of ["messages", "objective", "energyBudgetJ", "constraints", "linkCost"])
    assert.deepEqual(loaded[key], problem[key], key);
  assert.deepEqual(loaded.ships[0], { ...problem.ships[0], receivePowerW: 0, energyWeight: 1 });
  assert.deepEqual(allLinks(loaded), allLinks(problem));
  const again = await saved(loaded);
  for (const name of ["problem.json", "links.csv"]) assert.equal(textOf(again, name), textOf(folder, name));

  const banded = editProblem(twoWayResult().problem, { cost: ({ band, slot }) => band.length + slot });
  assert.deepEqual((await loadProblem(await saved(banded))).linkCost, banded.linkCost);
});

test("a problem is written in the lowest version that holds it", async () => {
  const formatOf = async (changes) => jsonOf(await saved(harbour(changes)), "problem.json").format;
  const idle = {
    messages: [],
    constraints: [],
    objective: "energy",
    nodes: { A: { energyWeight: 1, receivePowerW: 0 } },
  };
  assert.equal(await formatOf(idle), "sealane-problem/2");
  assert.equal((await loadProblem(await saved(harbour(idle)))).ships.length, 3);
  assert.equal(await formatOf({ energyBudgetJ: 0 }), "sealane-problem/3");
  const receiving = await loadProblem(await saved(harbour({ nodes: { A: { receivePowerW: 2 } } })));
  assert.equal(receiving.ships[0].receivePowerW, 2);
});

const version3 = (changes, links) => problemFile({ format: "sealane-problem/3", ...changes }, links);
const NEAR = { id: "Near", powerW: 1, demandBits: 0 };

test("a link without a power of its own includes the receiver's", async () => {
  const file = version3(
    { ships: [{ ...NEAR, receivePowerW: 2 }], costColumn: "tariff" },
    "slot,from,to,rate_bps,tariff\n0,BS,Near,5,3\n1,BS,Near,0,\n",
  );
  const { links, linkCost } = await loadProblem(file);
  assert.deepEqual([...links.powerW, ...linkCost], [12, 3]);
});

test("messages and limits may have the empty cells of a table", async () => {
  const messages = [{ id: 1, from: null, to: "Near", bits: 5, releaseSlot: [], deadlineSlot: null }];
  assert.deepEqual((await loadProblem(version3({ messages }))).messages, [{ id: "1", to: "Near", bits: 5 }]);
  const ships = [{ ...NEAR, battery: { initialJ: 5, capacityJ: null, harvestW: null } }];
  const problem = await loadProblem(version3({ ships, energyBudgetJ: null }, "slot,from,to,rate_bps\n0,BS,Near,5\n"));
  assert.deepEqual([problem.energyBudgetJ, problem.ships[0].battery.harvestW], [undefined, undefined]);
});

test("a fault in a file names its line and key", async () => {
  const message = (changes) => ({ messages: [{ id: "m", to: "Near", bits: 1, ...changes }] });
  const constraints = [{ name: "c", column: "c", atMost: 1 }];
  const withCell = (cell) => `slot,from,to,rate_bps,c\n0,BS,Near,5,1\n1,BS,Near,5,${cell}\n`;
  const cases = [
    [
      version3(message({ releaseSlot: 2, deadlineSlot: 1 })),
      /line \d+, messages\[0\].deadlineSlot: .*before the release/,
    ],
    [version3(message({ to: "Nobody" })), /line \d+, messages\[0\].to: "Nobody"/],
    [version3(message({ deadline: 1 })), /line \d+, messages\[0\].deadline: /],
    [version3({ ships: [{ ...NEAR, battery: { initialJ: -1 } }] }), /line \d+, ships\[0\].battery.initialJ: /],
    [version3({ constraints }, withCell("NaN")), /links.csv, line 3/],
    [version3({ constraints }, withCell("Inf")), /links.csv, line 3/],
    [version3({ costColumn: "c" }, withCell("-1")), /links.csv, line 3: .*"c".*0 or more/],
    [version3({ constraints }), /links.csv.*no column for "c"/],
    [version3({ constraints: [{ name: "c", column: "c" }] }), /line \d+, constraints\[0\]: /],
    [version3({ constraints, links: { file: "links.csv", firstSlot: 1 } }), /links: .*usual columns/],
    [problemFile(message({})), /messages: This key needs "format": "sealane-problem\/3"/],
    [problemFile({ format: "sealane-problem/2", ships: [{ ...NEAR, storageBits: 1 }] }), /storageBits: This key needs/],
  ];
  for (const [file, expected] of cases) await assertRefused(loadProblem(file), expected);
});

test("a result is stored with its messages, value, bound and prices", async () => {
  const limits = [{ kind: "budget", name: "energyBudgetJ", price: 2 }];
  const result = { ...harbourResult(EVERYTHING), bound: 18, prices: { limits } };
  result.schedule = result.schedule.map((row) => ({ ...row, powerW: row.powerW + (row.to === "B" ? 0.25 : 0) }));
  const folder = folderWith();
  await saveResult(result, folder, { mat: true });
  const { objective, value, bound, limitPrices, usedLinks } = jsonOf(folder, "summary.json");
  assert.deepEqual([objective, value, bound, limitPrices, usedLinks], ["throughput", 17, 18, limits, 4]);
  const schedule = await loadSchedule(folder, result.problem);
  assert.deepEqual(schedule.map(({ message, direction }) => `${message} ${direction}`).slice(2, 5), [
    "news down",
    "log up",
    "call undefined",
  ]);
  assert.deepEqual(verify(result.problem, schedule), {
    feasible: true,
    energyJ: result.energyJ,
    value: 17,
    violations: [],
  });

  const [ofProblem, ofSchedule] = [problemVariables(result.problem), scheduleVariables(result)].map(Object.fromEntries);
  assert.deepEqual([...ofProblem.messageFromIndex, ...ofProblem.messageToIndex], [0, 0, 5, 5, 3, 4, 0, 4]);
  assert.deepEqual([...ofProblem.harvestW.slice(8, 12)], [0, 1, 0.5, 0]);
  assert.deepEqual([...ofSchedule.messageIndex, ...ofSchedule.isUpload], [1, 2, 2, 3, 4, 4, 0, 0, 0, 1, 0, 0]);
});

test("a schedule for a problem with messages must name them", async () => {
  const load = (text) => loadSchedule(folderWith({ "schedule.csv": text }), harbour({ messages: MESSAGES }));
  await assertRefused(load("slot,from,to,eta\n0,BS,A,0.4\n"), /needs the column "message"/);
  await assertRefused(load("slot,from,to,eta,message\n0,BS,A,0.4,charts\n"), /line 2: "charts" is no message.*chart/);
});

test("sealane verify prints the objective, lists what is broken, and exits 2 on bad input", async () => {
  const result = harbourResult({ objective: "fairness" });
  const folder = await saved(result.problem);
  await saveResult(result, folder);
  const command = join(ROOT, jsonOf(ROOT, "package.json").bin.sealane);
  const run = (changes) => {
    writeFileSync(join(folder, "changed.json"), JSON.stringify({ ...jsonOf(folder, "problem.json"), ...changes }));
    const { status, stdout, stderr } = spawnSync(process.execPath, [
      command,
      "verify",
      join(folder, "changed.json"),
      folder,
    ]);
    return `${status} ${stdout}${stderr}`;
  };
  assert.equal(run({}), "0 Feasible. Least share: 1. Energy: 10 J\n");
  assert.match(run({ energyBudgetJ: 9 }), /^1 the schedule spends 10 J, over the energy budget of 9 J/);
  assert.match(run({ energyBudgetJ: -9 }), /^2 .*changed.json, line 1, energyBudgetJ: /);
});
