import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { deliveryMeasures } from "../../dist/analysis/delivery.js";
import { loadProblem } from "../../dist/formats/load-problem.js";
import { createProblem, editProblem, verify } from "../../dist/model/index.js";
import { solve } from "../../dist/schedulers/index.js";
import { harbour } from "../model/traffic.mjs";
import { drawMessageProblem } from "./messages.mjs";
import { arbitraryNetwork, drawNetwork } from "./networks.mjs";
import { runs } from "./problems.mjs";

const BASELINES = ["edf", "earliest-arrival"];
const lines = ({ schedule }) => schedule.map((row) => `${row.slot} ${row.from} ${row.to} ${row.eta} ${row.message}`);

test("edf serves the earliest deadline, and earliest-arrival the earliest release", async () => {
  const messages = [
    { id: "long", to: "A", bits: 20 },
    { id: "urgent", to: "B", bits: 10, releaseSlot: 1, deadlineSlot: 1 },
  ];
  const problem = harbour({ subcarriers: 1, messages, objective: "throughput" });
  assert.deepEqual(lines(await solve(problem, { method: "edf" })), [
    "0 BS A 1 long",
    "1 BS B 1 urgent",
    "2 BS A 1 long",
  ]);
  const routed = await solve(problem, { method: "earliest-arrival" });
  assert.deepEqual([lines(routed), routed.value], [["0 BS A 1 long", "1 BS A 1 long"], 20]);

  const whole = await solve({ ...problem, objective: "energy" }, { method: "earliest-arrival" });
  assert.equal(whole.status, "not-found");
  assert.deepEqual(whole.failure.shortfalls, [{ ship: "B", missingBits: 10, message: "urgent" }]);
  assert.match(whole.failure.message, /B lacks 10 bits of message urgent/);
});

test("earliest-arrival stores and forwards as far as the relay has room, and edf waits for a direct link", async () => {
  const problem = createProblem({
    ...{ slots: 4, slotSeconds: 1, subcarriers: 1, stations: [{ id: "BS", powerW: 10 }] },
    ships: [
      { id: "Relay", powerW: 1, demandBits: 0, storageBits: 4 },
      { id: "Far", powerW: 1, demandBits: 0 },
    ],
    messages: [{ id: "m", to: "Far", bits: 10 }],
    links: [
      { slot: 0, from: "BS", to: "Relay", rateBps: 10 },
      { slot: 2, from: "Relay", to: "Far", rateBps: 10 },
      { slot: 3, from: "BS", to: "Far", rateBps: 10 },
    ],
  });
  const routed = await solve(problem, { method: "earliest-arrival" });
  assert.deepEqual(lines(routed), ["0 BS Relay 0.4 m", "2 Relay Far 0.4 m", "3 BS Far 0.6 m"]);
  assert.deepEqual(lines(await solve(problem, { method: "edf" })), ["3 BS Far 1 m"]);
});

test("both keep every limit, and a later message changes nothing before its release", async () => {
  for (let seed = 1; seed <= 150; seed++) {
    const problem = drawMessageProblem(seed, { objective: seed % 2 ? "throughput" : "fairness" });
    const late = { id: "late", to: "A", bits: 9, releaseSlot: 3, deadlineSlot: 3 };
    for (const method of BASELINES) {
      const result = await solve(problem, { method });
      assert.equal(result.status, "feasible", `${method}, seed ${seed}: ${result.failure?.message}`);
      const other = await solve({ ...problem, messages: [...problem.messages, late] }, { method });
      const [before, otherBefore] = [result, other].map(({ schedule }) => schedule.filter(({ slot }) => slot < 3));
      assert.deepEqual(otherBefore, before);
    }
  }
});

test("both serve plain demands and uploads, in the plain form of a schedule", async () => {
  let solved = 0;
  const shapes = arbitraryNetwork({ mostShips: 5, mostSlots: 8 });
  const holds = async (shape, method) => {
    const problem = drawNetwork(shape);
    const { failure, schedule } = await solve(problem, { method });
    if (failure) return assert.match(failure.message, /leaves demand unmet/);
    assert.ok(verify(problem, schedule).feasible && schedule.every((row) => !("message" in row)));
    solved++;
  };
  await fc.assert(fc.asyncProperty(shapes, fc.constantFrom(...BASELINES), holds), runs(200));
  assert.ok(solved > 50);
});

test("both refuse by name a constraint that sending less could break", async () => {
  const problem = editProblem(harbour(), { constraints: [{ name: "keep busy", coefficient: () => 1, atLeast: 1 }] });
  for (const method of BASELINES)
    await assert.rejects(solve(problem, { method }), new RegExp(`${method}: .*the constraint "keep busy"`));
});

test("on the solar buoys, earliest-arrival loses the chart to earlier bookings, as the manual says", async () => {
  const problem = await loadProblem("data/solar-buoys.yaml");
  const outcomes = [];
  for (const subcarriers of [2, 3]) {
    for (const method of BASELINES) {
      const result = await solve({ ...problem, subcarriers }, { method });
      const hasChart = result.schedule.some(({ message }) => message === "chart");
      outcomes.push([Math.round(100 * deliveryMeasures(result).deliveredShare), hasChart]);
    }
  }
  assert.deepEqual(outcomes, [
    [72, true],
    [57, false],
    [72, true],
    [84, true],
  ]);
});

test("a baseline lowers its power when a battery then carries more, and its warning does not deny it", async () => {
  const problem = createProblem({
    ...{ slots: 1, slotSeconds: 1, subcarriers: 1, objective: "throughput" },
    stations: [{ id: "BS", powerW: 10, battery: { initialJ: 1 } }],
    ships: [{ id: "A", powerW: 1, demandBits: 100 }],
    links: [
      [1, 20],
      [10, 50],
    ].map(([powerW, rateBps]) => ({ slot: 0, from: "BS", to: "A", powerW, rateBps })),
  });
  for (const method of BASELINES) {
    const { value, notes } = await solve(problem, { method });
    assert.equal(value, 20);
    assert.match(notes.join(), /takes the power level that can carry the most/);
  }
});
