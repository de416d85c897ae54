import assert from "node:assert/strict";
import { test } from "node:test";
import { batteryLevels, deliveryMeasures, storageLevels, totalsByMessage } from "../../dist/analysis/index.js";
import { createProblem, verify } from "../../dist/model/index.js";

const hop = (slot, from, to) => ({ slot, from, to, rateBps: 10 });
const given = {
  slots: 4,
  slotSeconds: 10,
  subcarriers: 2,
  stations: [{ id: "BS", powerW: 2 }],
  ships: [
    { id: "A", powerW: 1, demandBits: 0, receivePowerW: 0.5, battery: { initialJ: 10, capacityJ: 10, harvestW: 0.1 } },
    { id: "B", powerW: 1, demandBits: 0 },
  ],
  links: [hop(0, "BS", "A"), hop(1, "BS", "B"), hop(2, "A", "B"), hop(3, "BS", "B")],
};
const problem = createProblem({
  ...given,
  objective: "throughput",
  messages: [
    { id: "slow", to: "B", bits: 50, weight: 3 },
    { id: "quick", to: "B", bits: 100, releaseSlot: 1, deadlineSlot: 1 },
    { id: "lost", to: "A", bits: 50 },
  ],
});
// Of "slow", 30 bits stay on A.
const schedule = [
  { slot: 0, from: "BS", to: "A", eta: 0.4, message: "slow" },
  { slot: 1, from: "BS", to: "B", eta: 1, message: "quick" },
  { slot: 2, from: "A", to: "B", eta: 0.1, message: "slow" },
];
const rounded = (value) =>
  JSON.parse(JSON.stringify(value, (_, part) => (typeof part === "number" ? +part.toFixed(6) : part)));

test("the measures count only the bits that arrive", () => {
  assert.ok(verify(problem, schedule).feasible);
  assert.deepEqual(
    rounded(deliveryMeasures({ problem, schedule })),
    rounded({
      deliveredBits: 110,
      deliveredShare: 0.55,
      completedShare: 1 / 3,
      throughputBps: 2.75,
      meanDelaySeconds: 1300 / 110,
      p95DelaySeconds: 30,
    }),
  );
  assert.deepEqual(
    totalsByMessage({ problem, schedule }).map((row) => row.completedSlot),
    [undefined, 1, undefined],
  );
  const idle = deliveryMeasures({ problem, schedule: [] });
  assert.deepEqual([idle.deliveredShare, idle.meanDelaySeconds, idle.p95DelaySeconds], [0, undefined, undefined]);
});

test("a plain demand counts as a message, and its surplus does not", () => {
  const plain = createProblem({ ...given, ships: ["A", "B"].map((id, j) => ({ id, powerW: 1, demandBits: 150 * j })) });
  const rows = [1, 3].map((slot) => ({ slot, from: "BS", to: "B", eta: 1 }));
  const { deliveredBits, meanDelaySeconds } = deliveryMeasures({ problem: plain, schedule: rows });
  assert.deepEqual([deliveredBits, meanDelaySeconds], [150, (100 * 20 + 50 * 40) / 150]);
});

test("batteries and storage are followed slot by slot", () => {
  assert.deepEqual(rounded(batteryLevels({ problem, schedule }).map((row) => row.levelJ)), [9, 10, 10, 10]);
  assert.deepEqual(rounded(storageLevels({ problem, schedule }).map((row) => row.storedBits)), [40, 40, 30, 0]);
});
