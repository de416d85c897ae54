import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import * as analysis from "../../dist/analysis/index.js";
import { createProblem, verify } from "../../dist/model/index.js";
import { failedResult, handResult, MB, randomPlans } from "../plots/support.mjs";

const { bufferLevels, compare, dataPaths, ratesByShip, relayLoads, totalsByShip, totalsBySlot, usedLinks } = analysis;
const sum = (rows, value) => rows.reduce((total, row) => total + value(row), 0);
const energyJ = (row) => row.stationEnergyJ + row.relayEnergyJ;
const near = (actual, expected, size = expected) =>
  assert.ok(Math.abs(actual - expected) <= 1e-7 * size, `${actual} is not ${expected}`);

/** Each row is [slot, from, to, MB], on a link that carries 10 MB in a slot. */
function planOf(ships, rows) {
  const schedule = rows.map(([slot, from, to, megabytes]) => ({ slot, from, to, eta: megabytes / 10, rateBps: MB }));
  const header = { slots: 4, slotSeconds: 10, subcarriers: 2, stations: [{ id: "BS", powerW: 10 }] };
  const fleet = ships.map((ship) => ({ powerW: 1, demandBits: 0, ...ship }));
  return { problem: createProblem({ ...header, ships: fleet, links: schedule }), schedule };
}

const routes = (plan) =>
  dataPaths(plan).map(
    ({ origin, relays, ship, slots, bits }) => `${origin} [${relays}] ${ship} @${slots} ${bits / MB}`,
  );

test("a chain of relays splits into the paths worked by hand", () => {
  assert.deepEqual(routes(handResult()), ["BS [] A @0 5", "BS [A] B @1,2 10", "BS [A,B] C @0,3,4 5", "BS [] D @1 5"]);
});

test("a relay that forwards first and is refilled later still gives paths that run forward in time", () => {
  const plan = planOf(
    [{ id: "R" }, { id: "F" }],
    [
      [0, "BS", "R", 10],
      [1, "R", "F", 4],
      [3, "BS", "R", 4],
    ],
  );
  assert.deepEqual(routes(plan), ["BS [] R @0 6", "BS [] R @3 4", "BS [R] F @0,1 4"]);
});

test("data that was on board, or that a relay overdraws, starts at that ship and costs the station nothing", () => {
  for (const initialBits of [4 * MB, 0]) {
    const plan = planOf([{ id: "R", initialBits }, { id: "F" }], [[1, "R", "F", 4]]);
    assert.deepEqual(routes(plan), ["R [R] F @1 4"]);
    assert.equal(dataPaths(plan)[0].stationEnergyJ, 0);
  }
});

test("energy is charged to the ship that keeps the data, and loads to every relay on the way", () => {
  const rows = totalsByShip(handResult());
  assert.deepEqual(
    rows.map((row) => [row.ship, row.stationEnergyJ, row.relayEnergyJ, row.relayedBits / MB, row.forwardedBits / MB]),
    [
      ["A", 50, 0, 0, 15],
      ["B", 100, 10, 10, 5],
      ["C", 50, 10, 5, 0],
      ["D", 50, 0, 0, 0],
    ],
  );
  assert.deepEqual(
    relayLoads(handResult()).map(({ relay, ship, bits }) => [relay, ship, bits / MB]),
    [
      ["A", "B", 10],
      ["A", "C", 5],
      ["B", "C", 5],
    ],
  );
});

test("paths, totals and buffers all agree with the verifier on random schedules", () => {
  const property = fc.property(randomPlans, (plan) => {
    const verdict = verify(plan.problem, plan.schedule);
    const [links, paths] = [usedLinks(plan), dataPaths(plan)];
    for (const rows of [paths, totalsByShip(plan), totalsBySlot(plan)]) near(sum(rows, energyJ), verdict.energyJ);
    assert.ok(paths.length <= links.length + plan.problem.ships.length);
    for (const { slots, bits } of paths)
      assert.ok(bits > 0 && slots.every((slot, k) => k === 0 || slot > slots[k - 1]));
    // These schedules have one link a slot, so the paths through a slot make up that link.
    for (const { slot, bits } of links)
      near(
        sum(paths, (path) => (path.slots.includes(slot) ? path.bits : 0)),
        bits,
      );
    for (const { id, demandBits, initialBits } of plan.problem.ships) {
      const last = bufferLevels(plan).findLast((level) => level.ship === id);
      near(last?.heldBits ?? initialBits, demandBits, initialBits + sum(links, (link) => link.bits));
    }
  });
  fc.assert(property, { seed: 11, numRuns: 300 });
});

test("compare measures against cellular and the best bound, and keeps a failed method as a row", () => {
  const result = handResult();
  const cellular = { ...result, method: "cellular", energyJ: 360, lowerBoundJ: 100 };
  const [first, second, third] = compare([result, cellular, failedResult(result)]);
  assert.deepEqual([first.saving, second.saving, first.relayShare, first.occupancy], [0.25, 0, 0.6, 0.6]);
  near(first.overBound, 0.08);
  assert.deepEqual([third.status, third.energyJ, third.saving], ["infeasible", undefined, undefined]);
  assert.deepEqual(
    compare({ mine: result }).map((row) => row.method),
    ["mine"],
  );
});

test("a bound is shared between copies of one problem, but not with another problem", () => {
  const [result, copy] = [handResult(), { ...handResult(), lowerBoundJ: undefined }];
  near(compare([result, copy])[1].overBound, 0.08);
  assert.equal(compare([result, { ...copy, problem: { ...copy.problem, subcarriers: 3 } }])[1].overBound, undefined);
  copy.problem.links.rateBps[0] *= 2;
  assert.equal(compare([result, copy])[1].overBound, undefined);
});

test("ratesByShip gives the stations' rates, or one sender's", () => {
  const { problem } = handResult();
  assert.deepEqual(ratesByShip(problem)[1], [0, MB, 0, 0, 0]);
  assert.deepEqual(ratesByShip(problem, "A")[1], [0, 0, MB, MB, 0]);
  assert.throws(() => ratesByShip(problem, "bs"), /Did you mean "BS"/);
});

test("what cannot be analysed is refused with its cause", () => {
  const { problem } = handResult();
  const refused = (call, message) => assert.throws(call, { name: "InputError", message });
  refused(() => totalsByShip(failedResult(handResult())), /joint found no schedule\. B lacks data/);
  refused(() => dataPaths(Promise.resolve()), /await/);
  refused(() => usedLinks({ problem, schedule: [{ slot: 0, from: "A", to: "B", eta: 1 }] }), /schedule\[0\].*no link/);
  refused(() => usedLinks({ problem, schedule: [{ slot: 0, from: "BS", to: "A", eta: NaN }] }), /eta is NaN/);
  refused(() => compare(handResult()), /list of results/);
  refused(() => ratesByShip(Promise.resolve()), /await/);
});
