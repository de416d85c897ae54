import assert from "node:assert/strict";
import { test } from "node:test";
import { networkProblem } from "../../bench/networks.mjs";
import { createProblem, editProblem } from "../../dist/model/index.js";
import { solve } from "../../dist/schedulers/solve.js";
import { brief, handProblem } from "./problems.mjs";

const twoWay = networkProblem("two-way", 11, { ships: 12, slots: 60, slotSeconds: 180, cells: 2, subcarriers: 2 });
const quick = { targetGap: 0.02 };

test("an upload waits for its slot, goes over a relay, and shares the radio with a download", async () => {
  const ships = { A: { demandBits: 5 }, B: { demandBits: 0, uploadBits: 5, uploadSlot: 1 } };
  const links = [
    [0, "B", "BS", 100],
    [1, "B", "A", 10],
    [2, "A", "BS", 10],
    [2, "BS", "A", 100],
    [3, "BS", "A", 10],
  ];
  for (const method of ["joint", "exact"]) {
    const { schedule } = await solve(handProblem({ slots: 4, ships, links }), { method });
    assert.deepEqual(brief(schedule), ["B>A@1 0.5", "A>BS@2 0.5", "BS>A@3 0.5"]);
    assert.deepEqual(
      schedule.map(({ direction }) => direction),
      ["up", "up", "down"],
    );
  }
});

test("a diagnosis names the band that binds, and the uploads that stay on board", async () => {
  const problem = createProblem({
    slots: 1,
    slotSeconds: 1,
    bands: ["north", "south"].map((id) => ({ id, subcarriers: 1 })),
    stations: [{ id: "BS", powerW: 10 }],
    ships: [8, 8, 1].map((uploadBits, j) => ({ id: "ABC"[j], powerW: 1, demandBits: 0, uploadBits })),
    links: ["south", "south", "north"].map((band, j) => ({ slot: 0, from: "ABC"[j], to: "BS", rateBps: 10, band })),
  });
  const { status, failure } = await solve(problem);
  assert.equal(status, "infeasible");
  assert.deepEqual(failure.diagnosis.bindingBands, [{ band: "south", slots: [0] }]);
  assert.ok(Math.abs(failure.diagnosis.shareUpperBound - 10 / 16) < 1e-2);
  assert.deepEqual(
    failure.shortfalls.map(({ missingBits, direction }) => [missingBits, direction]),
    [[8, "up"]],
  );
  assert.match(failure.message, /all ships can send.*Bands short of subcarriers: south/);
});

test("prices predict what more upload costs, and what a band's subcarrier saves", async () => {
  const base = await solve(twoWay);
  const ships = twoWay.ships.map((ship) => ({ ...ship, uploadBits: 1.02 * ship.uploadBits }));
  const predictedJ = twoWay.ships.reduce(
    (sum, ship, j) => sum + 0.02 * (ship.uploadBits / 8e6) * base.prices.uploadJPerMB[j],
    0,
  );
  const ratio = ((await solve({ ...twoWay, ships })).lowerBoundJ - base.lowerBoundJ) / predictedJ;
  assert.ok(ratio > 0.85 && ratio < 1.25, `${ratio}`);

  const savedJ = base.lowerBoundJ - (await solve(editProblem(twoWay, { subcarriers: { cell2: 3 } }))).lowerBoundJ;
  const worthJ = base.prices.subcarrierJByBand[1].reduce((a, b) => a + b);
  assert.ok(savedJ > 0.1 * worthJ && savedJ < 1.02 * worthJ, `${savedJ} J of ${worthJ} J`);
});

test("a result warm-starts a problem with both directions and bands, prices and all", async () => {
  const cold = await solve(twoWay, quick);
  const ships = twoWay.ships.map((ship) => ({ ...ship, uploadBits: 1.01 * ship.uploadBits })).reverse();
  const warm = await solve({ ...twoWay, ships }, { ...quick, warmStart: cold });
  const firstBoundJ = warm.convergence.find(({ phase }) => phase === "relaxation").lowerBoundJ;
  assert.ok(warm.gap <= 0.02 && firstBoundJ > 0.98 * cold.lowerBoundJ, `${warm.gap}, ${firstBoundJ} J`);
});
