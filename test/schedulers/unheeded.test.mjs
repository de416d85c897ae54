import assert from "node:assert/strict";
import { test } from "node:test";
import { algorithm1, algorithm2, algorithm3, createProblem, editProblem, solve } from "../../dist/index.js";

const PLAIN = createProblem({
  ...{ slots: 1, slotSeconds: 1, subcarriers: 1, stations: [{ id: "BS", powerW: 10 }] },
  ships: [{ id: "A", powerW: 1, demandBits: 10 }],
  links: [{ slot: 0, from: "BS", to: "A", rateBps: 100 }],
});

test("each of the paper's algorithms refuses messages by name, and does not leave them out", () => {
  const problem = editProblem(PLAIN, { objective: "throughput", messages: [{ id: "chart", to: "A", bits: 5 }] });
  assert.throws(() => algorithm1(problem), /algorithm1: it cannot honour .* messages, the objective throughput/);
  assert.throws(() => algorithm2(problem, algorithm1(PLAIN)), /algorithm2: it cannot honour/);
  assert.throws(() => algorithm3(problem, algorithm1(PLAIN)), /algorithm3: it cannot honour/);
});

test("a constraint that touches no link gets a warning", async () => {
  const constraints = ["BS", "bs"].map((name) => ({
    name,
    coefficient: ({ from }) => Number(from === name),
    atMost: 1,
  }));
  const { notes } = await solve(editProblem(PLAIN, { constraints }), { method: "edf" });
  assert.deepEqual(notes, ['Warning: the constraint "bs" has a coefficient of 0 on every link.']);
});

test("a harvest in a typed array is refused with its cure", () => {
  const battery = { initialJ: 1, harvestW: Float64Array.of(1) };
  assert.throws(() => editProblem(PLAIN, { battery }), /harvestW: must be a plain list/);
});
