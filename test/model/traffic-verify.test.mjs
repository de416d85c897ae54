import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { randomStream } from "../../bench/sea.mjs";
import { saveProblem, saveResult } from "../../dist/formats/index.js";
import { verify } from "../../dist/model/index.js";
import { labelRows } from "../../dist/model/label-rows.js";
import { assertClose, folderWith } from "../formats/support.mjs";
import { twoWayResult } from "./network.mjs";
import { harbour, harbourResult, MESSAGES, rows, SCHEDULE } from "./traffic.mjs";

const withMessages = (changes) => harbour({ messages: MESSAGES, ...changes });
const broken = (problem, schedule = SCHEDULE) => verify(problem, schedule).violations.map((one) => one.constraint);

test("each objective has its value, and energyJ stays the plain energy", () => {
  const nodes = { C: { energyWeight: 3 } };
  const values = { energy: 11.4, throughput: 17, fairness: 1, delay: (4 * 1 + 3 * 2 + 5 * 1 + 2 * 2) / 14 };
  for (const [objective, value] of Object.entries(values)) {
    const verdict = verify(withMessages({ objective, nodes }), SCHEDULE);
    assert.deepEqual(verdict.violations, []);
    assertClose(verdict.value, value);
    assertClose(verdict.energyJ, 10);
  }
});

test("a message may fall short only where the objective is maximised, and belongs to its sender", () => {
  const short = SCHEDULE.slice(0, -1);
  assertClose(verify(withMessages({ objective: "fairness" }), short).value, 5 / 7);
  assert.deepEqual(broken(withMessages({ objective: "throughput" }), short), []);
  for (const objective of ["energy", "delay"]) {
    const [{ constraint, ship, messageId, missingBits }] = verify(withMessages({ objective }), short).violations;
    assert.deepEqual([constraint, ship, messageId, missingBits], ["2f", "C", "call", 2]);
  }
});

test("each rule about messages is caught alone", () => {
  const problem = withMessages({ objective: "throughput" });
  const cases = [
    ["life", "0 C BS 0.1 log"],
    ["life", "2 BS A 0.1 chart"],
    ["message", "0 BS A 0.1 gossip"],
    ["message", "0 BS A 0.1"],
    ["2g", "0 BS A 0.5 chart"],
    ["2g", "0 A B 0.1 news"],
    ["2g", "0 BS A 0.3 chart", "1 BS2 A 0.2 chart"],
    ["2g", "0 BS A 0.1 chart", "1 A B 0.1 chart"],
    ["2g", "1 C BS 0.2 call", "1 BS2 B 0.2 call"],
    ["2b", "0 BS A 0.1 chart", "0 BS2 A 0.1 news"],
    ["2c", "1 BS A 0.1 chart", "1 BS B 0.1 news", "1 C BS 0.1 log"],
  ];
  for (const [constraint, ...lines] of cases) assert.deepEqual(broken(problem, rows(...lines)), [constraint], lines[0]);
  const large = harbour({ objective: "throughput", messages: MESSAGES.map((one) => ({ ...one, bits: 9 })) });
  assert.deepEqual(broken(large, rows("0 BS A 0.6 chart", "0 BS A 0.6 news")), ["2e"]);
});

test("a battery fills to its capacity, and pays for its node's own end of each link", () => {
  const withBattery = (id, battery, more) => withMessages({ nodes: { [id]: { battery, ...more } } });
  assert.deepEqual(broken(withBattery("C", { initialJ: 0.7 })), []);
  assert.deepEqual(broken(withBattery("C", { initialJ: 0.699 })), ["battery"]);
  assert.deepEqual(broken(withBattery("C", { initialJ: 0, harvestW: 0.35 })), []);
  assert.deepEqual(broken(withBattery("C", { initialJ: 0, harvestW: 0.35, capacityJ: 0.3 })), ["battery"]);
  assert.deepEqual(broken(withBattery("C", { initialJ: 0, harvestW: [0, 0.7, 0, 0], capacityJ: 0 })), []);
  assert.deepEqual(broken(withBattery("C", { initialJ: 0, harvestW: [0, 0, 9, 9] })), ["battery"]);
  assert.equal(verify(withBattery("BS2", { initialJ: 1.9 }), SCHEDULE).violations[0].station, "BS2");

  const nodes = {
    A: { battery: { initialJ: 0.3 } },
    B: { receivePowerW: 2, energyWeight: 5, battery: { initialJ: 1 } },
  };
  const { violations, energyJ, value } = verify(withMessages({ nodes }), SCHEDULE);
  assert.deepEqual(violations, []);
  assertClose(energyJ, 11);
  assertClose(value, 15);
  assert.deepEqual(broken(withBattery("B", { initialJ: 0.99 }, { receivePowerW: 2 })), ["battery"]);
});

test("storage holds others' messages alone, and only until their deadlines", () => {
  assert.deepEqual(broken(withMessages({ nodes: { A: { storageBits: 3 }, C: { storageBits: 0 } } })), []);
  assert.deepEqual(broken(withMessages({ nodes: { A: { storageBits: 2.99 } } })), ["storage"]);
  const problem = withMessages({ objective: "throughput", nodes: { C: { storageBits: 4 } } });
  assert.deepEqual(broken(problem, rows("0 BS C 0.4 chart", "1 BS C 0.3 news")), []);
  assert.deepEqual(broken(problem, rows("0 BS C 0.4 chart", "0 BS C 0.3 news")), ["storage"]);
});

test("the budget counts weighted energy, and a cost replaces it in the objective alone", () => {
  const changes = { nodes: { C: { energyWeight: 3 } }, cost: ({ from }) => (from === "BS2" ? 100 : 0) };
  assertClose(verify(withMessages(changes), SCHEDULE).value, 20);
  assert.deepEqual(broken(withMessages({ ...changes, energyBudgetJ: 11.4 })), []);
  assert.deepEqual(broken(withMessages({ ...changes, energyBudgetJ: 11.39 })), ["budget"]);
});

test("a user's constraint holds on both sides, and a violation names it", () => {
  const constrained = (limits) =>
    withMessages({
      constraints: [{ name: "C's airtime", coefficient: ({ from }) => Number(from === "C"), ...limits }],
    });
  assert.deepEqual(broken(constrained({ atMost: 0.7, atLeast: 0.7 })), []);
  assert.match(
    verify(constrained({ atMost: 0.6 }), SCHEDULE).violations[0].message,
    /"C's airtime" is 0.7.*at most 0.6/,
  );
  assert.equal(verify(constrained({ atLeast: 0.8 }), SCHEDULE).violations[0].name, "C's airtime");
});

test("a tiny message on a fast link is no solver's noise", () => {
  const problem = harbour({ objective: "fairness", messages: [{ id: "ping", to: "A", bits: 1e-9 }] });
  assertClose(verify(problem, rows("0 BS A 1e-10 ping")).value, 1);
});

test("rows that name no message are split among the demands and uploads", () => {
  const problem = harbour({
    energyBudgetJ: 99,
    nodes: { A: { demandBits: 4, deadlineSlot: 0 }, B: { demandBits: 3 } },
  });
  const schedule = rows("0 BS A 0.7", "1 A B 0.3");
  const labelled = labelRows(problem, schedule).map(({ to, eta, message }) => `${to} ${eta.toFixed(6)} ${message}`);
  assert.deepEqual(labelled.sort(), ["A 0.300000 demand:B", "A 0.400000 demand:A", "B 0.300000 demand:B"]);
  assert.deepEqual(broken(problem, schedule), []);
  assert.deepEqual(broken(problem, rows("0 BS A 0.7000001", "1 A B 0.3")), []);
  const [surplus] = verify(problem, rows("0 BS A 0.9", "1 A B 0.3")).violations;
  assert.match(surplus.message, /BS → A carries 2 bits that belong to no demand/);

  const twoWay = twoWayResult();
  assert.deepEqual(broken({ ...twoWay.problem, energyBudgetJ: 6.6 }, twoWay.schedule), []);
  assert.deepEqual(broken({ ...twoWay.problem, energyBudgetJ: 6.5 }, twoWay.schedule), ["budget"]);
});

test("a schedule that names its demands still holds once the limit is taken away", () => {
  const plain = harbour({ nodes: { A: { demandBits: 4 }, B: { demandBits: 3 } } });
  assert.deepEqual(broken(plain, rows("0 BS A 0.4 demand:A", "0 BS A 0.3 demand:B", "1 A B 0.3 demand:B")), []);
  assert.deepEqual(broken(plain, rows("0 BS A 0.4", "0 BS A 0.3", "1 A B 0.3")), ["2b"]);
});

const CHECKER = join(process.env.SEALANE_SHARED ?? "", "bench", "check-traffic.mjs");
const skip = !existsSync(CHECKER) && "SEALANE_SHARED does not hold bench/check-traffic.mjs";

test("the verifier agrees with an independent checker on random limits and schedules", { skip }, async () => {
  const { checkTraffic } = await import(pathToFileURL(CHECKER));
  const uniform = randomStream(7);
  const pick = (values) => values[Math.floor(uniform(0, values.length))];
  const sometimes = (value) => (uniform(0, 1) < 0.3 ? value : undefined);
  const counts = { true: 0, false: 0 };
  for (let trial = 0; trial < 150; trial++) {
    const limits = () => ({
      energyWeight: uniform(0, 2),
      storageBits: sometimes(uniform(0, 6)),
      battery: sometimes({ initialJ: uniform(0, 0.4), capacityJ: uniform(0.4, 1), harvestW: uniform(0, 0.4) }),
    });
    const objective = pick(["energy", "delay", "throughput", "fairness"]);
    const nodes = { A: limits(), B: limits(), C: limits() };
    const schedule = SCHEDULE.map((row) =>
      uniform(0, 1) < 0.85
        ? row
        : { ...row, ...pick([{ eta: row.eta * uniform(0.5, 1.2) }, { slot: pick([1, 2, 3]) }]) },
    );
    const result = harbourResult({ objective, nodes, energyBudgetJ: sometimes(uniform(9, 13)) }, schedule);
    const folder = folderWith();
    await saveProblem(result.problem, folder);
    await saveResult(result, folder);
    const theirs = checkTraffic(join(folder, "problem.json"), join(folder, "schedule.csv"));
    const ours = verify(result.problem, schedule);
    assert.equal(ours.feasible, theirs.feasible, JSON.stringify([ours.violations, theirs.violations]));
    if (ours.feasible) assertClose(ours.value, theirs.value);
    counts[ours.feasible]++;
  }
  assert.ok(counts.true >= 30 && counts.false >= 30, JSON.stringify(counts));
});
