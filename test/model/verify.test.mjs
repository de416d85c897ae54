import assert from "node:assert/strict";
import { test } from "node:test";
import { verify } from "../../dist/model/index.js";
import { handProblem } from "../schedulers/problems.mjs";
import { twoWayResult } from "./network.mjs";

const links = [0, 1, 2].flatMap((slot) => [
  [slot, "BS", "A", 10],
  [slot, "BS", "B", 10],
  [slot, "A", "B", 10],
  [slot, "BS", "A", 4, 2],
]);
const check = (rows, changes = {}) =>
  verify(
    handProblem({ slots: 3, ships: { A: 5, B: 5 }, links, ...changes }),
    rows.map(([slot, from, to, eta, powerW]) => ({ slot, from, to, eta, powerW })),
  );
const broken = (...given) => check(...given).violations.map(({ constraint, slot, ship }) => [constraint, slot, ship]);
const relayed = [
  [0, "BS", "A", 1],
  [1, "A", "B", 0.5],
];

test("a feasible schedule gets its energy, in any row order", () => {
  assert.deepEqual(check([...relayed].reverse()), { feasible: true, energyJ: 10.5, value: 10.5, violations: [] });
  assert.equal(
    check([
      [0, "BS", "A", 1, 2],
      [1, "BS", "A", 0.25, 2],
      [1, "BS", "B", 0.5],
      [2, "A", "B", 0],
    ]).energyJ,
    7.5,
  );
});

test("each broken constraint is named with its slot and ship", () => {
  assert.deepEqual(
    broken([
      [0, "BS", "A", 1],
      [0, "A", "B", 0.5],
    ]),
    [["2b", 0, "A"]],
  );
  assert.deepEqual(broken([...relayed, [0, "BS", "A", 0.1, 2]]), [["2b", 0, "A"]]);
  assert.deepEqual(
    broken(
      [
        [1, "BS", "A", 1],
        [1, "BS", "B", 1],
      ],
      { subcarriers: 1 },
    ),
    [["2c", 1, undefined]],
  );
  assert.deepEqual(broken([...relayed, [2, "B", "A", 1], [3, "BS", "A", 1], [2, "BS", "B", 1, 3]]), [
    ["2d", 2, "A"],
    ["2d", 3, "A"],
    ["2d", 2, "B"],
  ]);
  for (const eta of [1.01, -1, NaN]) assert.deepEqual(broken([...relayed, [2, "BS", "A", eta]]), [["2e", 2, "A"]]);
  assert.deepEqual(broken([[0, "BS", "A", 1]]), [["2f", 2, "B"]]);
  assert.deepEqual(
    broken([
      [0, "A", "B", 0.5],
      [1, "BS", "A", 1],
    ]),
    [["2g", 0, "A"]],
  );
});

test("a demand is due at its deadline, and stays due", () => {
  const ships = { A: { demandBits: 5, deadlineSlot: 0 }, B: 5 };
  assert.deepEqual(broken(relayed, { ships }), []);
  assert.deepEqual(
    broken(
      [
        [1, "BS", "A", 1],
        [1, "BS", "B", 1],
      ],
      { ships },
    ),
    [["2f", 0, "A"]],
  );
  assert.deepEqual(
    broken(
      [
        [0, "BS", "A", 0.5],
        [1, "A", "B", 0.5],
        [2, "BS", "A", 0.5],
      ],
      { ships },
    ),
    [["2f", 1, "A"]],
  );
});

test("initial data counts, and can be forwarded", () => {
  assert.deepEqual(broken([[0, "A", "B", 0.5]], { ships: { A: { demandBits: 5, initialBits: 10 }, B: 5 } }), []);
});

test("a large demand does not hide a small one that is unmet", () => {
  assert.deepEqual(broken([], { ships: { A: { demandBits: 1e12, initialBits: 1e12 }, B: 1 } }), [["2f", 2, "B"]]);
});

test("a solver's noise about 0 takes no radio or subcarrier, but a tiny demand's own link counts", () => {
  const noisy = [...relayed, [0, "BS", "B", 1e-12], [0, "A", "B", -1e-12]];
  assert.deepEqual(check(noisy, { subcarriers: 1 }), check(relayed));
  const tiny = { ships: { A: 5, B: 1e-10 }, subcarriers: 1 };
  assert.ok(
    check(
      [
        [0, "BS", "A", 0.5],
        [1, "BS", "B", 1e-11],
      ],
      tiny,
    ).feasible,
  );
  assert.deepEqual(
    broken(
      [
        [0, "BS", "A", 0.5],
        [0, "BS", "B", 1e-11],
      ],
      tiny,
    ),
    [["2c", 0, undefined]],
  );
});

test("with uploads and bands, each rule is checked for each direction and band", () => {
  const { problem, schedule } = twoWayResult();
  const changed = (row, change) =>
    verify(
      problem,
      schedule.map((one, k) => (k === row ? { ...one, ...change } : one)),
    );
  const messages = (...given) =>
    changed(...given)
      .violations.map(({ message }) => message)
      .join("\n");
  const { feasible, energyJ } = changed(0, { direction: undefined });
  assert.ok(feasible && Math.abs(energyJ - 6.6) < 1e-12);
  assert.equal(messages(3, { band: "shore" }), "2 links share 1 subcarrier of band shore in slot 2 (2c)");
  assert.equal(messages(0, { slot: 1 }), "A has one radio but is on 2 links in slot 1 (2b)");
  assert.equal(messages(3, { eta: 0.3 }), "B still holds 1 bits for the shore in slot 3 (2f)");
  assert.match(messages(1, { slot: 0 }), /A sends 4 bits more towards the shore than it holds in slot 0 \(2g\)/);
  assert.match(
    messages(1, { direction: "down" }),
    /B sends 4 bits more towards the shore.*\n.*A lacks 4 of its 5 bits/,
  );
  assert.match(messages(0, { direction: "up" }), /cannot have the direction "up" in slot 0 \(2d\)/);
  assert.match(messages(0, { band: undefined }), /needs a band/);
});
