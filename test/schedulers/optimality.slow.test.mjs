// `joint` and `exact` are called directly, so that their bounds are seen before `solve` rounds them to the energy.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import loadHighs from "highs";
import { networkProblem } from "../../bench/networks.mjs";
import { benchmarkProblem } from "../../bench/problems.mjs";
import { verify } from "../../dist/model/index.js";
import { exact } from "../../dist/schedulers/exact/exact.js";
import { modelText } from "../../dist/schedulers/exact/model-text.js";
import { joint } from "../../dist/schedulers/joint/joint.js";
import { solve } from "../../dist/schedulers/solve.js";
import { arbitraryNetwork, drawNetwork } from "./networks.mjs";
import { optimumJ, seatingCount } from "./oracle.mjs";
import { arbitraryProblem, atMost, drawProblem, runs } from "./problems.mjs";

const highs = await loadHighs();
const MOST_SEATINGS = 400;
const FAMILIES = {
  downloads: { arbitrary: arbitraryProblem, draw: drawProblem },
  "uploads and bands": { arbitrary: arbitraryNetwork, draw: drawNetwork },
};

const withBits = (problem, bitsOf) => ({
  ...problem,
  ships: problem.ships.map((ship) => ({
    ...ship,
    demandBits: bitsOf(ship.demandBits, ship.id, undefined),
    uploadBits: bitsOf(ship.uploadBits ?? 0, ship.id, "up"),
  })),
});

function energyOf(problem, { failure, schedule, notes }) {
  assert.equal(notes, undefined);
  const { feasible, energyJ } = verify(problem, schedule);
  assert.ok(failure || feasible);
  return failure ? Infinity : energyJ;
}

function solveText(problem, format) {
  return highs.withModel({ format, data: [...modelText(problem, format)].join("") }, (model) => {
    model.options.set({ output_flag: false, mip_rel_gap: 0, mip_feasibility_tolerance: 1e-9 });
    return model.run().modelStatus === highs.constants.modelStatus.optimal ? model.getObjectiveValue() : Infinity;
  });
}

test("the flow balances although rates span nine orders of magnitude", async () => {
  const shape = { subcarriers: 2, rates: "nineOrders", mostLoad: 0.5, data: "both" };
  for (const rest of [
    { ships: 3, slots: 4, stations: 1, hasExtras: false, seed: 392874075, bands: 2 },
    { ships: 10, slots: 31, stations: 2, hasExtras: true, seed: 837367744, bands: 1 },
  ]) {
    assert.equal((await joint(drawNetwork({ ...shape, ...rest }), {})).notes, undefined);
  }
});

for (const [family, { arbitrary, draw }] of Object.entries(FAMILIES)) {
  test(`${family}: unclamped bound ≤ exact ≤ joint ≤ three-step`, async () => {
    await fc.assert(
      fc.asyncProperty(arbitrary({ mostShips: 4, mostSlots: 6, mostLoad: 0.45 }), async (shape) => {
        const problem = draw(shape);
        const [proved, found] = [await exact(problem, {}), await joint(problem, {})];
        const paper = shape.data === "both" ? {} : await solve(problem, { method: "three-step" });
        const chainJ = [energyOf(problem, proved), energyOf(problem, found), paper.energyJ ?? Infinity];
        for (const { lowerBoundJ = 0 } of [proved, found]) assert.ok(atMost(lowerBoundJ, chainJ[0], 1e-6));
        assert.ok(atMost(chainJ[0], chainJ[1]) && atMost(chainJ[1], chainJ[2]), chainJ.join(" "));
        assert.equal(found.failure === undefined, proved.failure === undefined);
        if (shape.rates !== "nineOrders") assert.match(proved.status, /^(optimal|infeasible)$/);
      }),
      runs(40),
    );
  });

  test(`${family}: unclamped bounds, proofs and diagnoses agree with the oracle`, async () => {
    const seen = new Set();
    await fc.assert(
      fc.asyncProperty(arbitrary({ mostShips: 3, mostSlots: 4, mostLoad: 0.6 }), async (shape) => {
        const problem = draw(shape);
        fc.pre(seatingCount(problem) <= MOST_SEATINGS);
        const bestJ = optimumJ(problem);
        const outcome = await (shape.seed % 5 === 0 ? exact : joint)(problem, {});
        const foundJ = energyOf(problem, outcome);
        seen.add(outcome.status);
        assert.equal(foundJ < Infinity, bestJ < Infinity);
        if (outcome.failure === undefined) {
          assert.ok(atMost(outcome.lowerBoundJ, bestJ, 1e-7), `bound ${outcome.lowerBoundJ}, optimum ${bestJ}`);
          assert.ok(atMost(foundJ, bestJ, 2e-6), `optimum ${bestJ}, found ${foundJ}`);
          return assert.ok(atMost(bestJ, foundJ, 1e-6), `optimum ${bestJ}, found ${foundJ}`);
        }
        const { diagnosis, shortfalls } = outcome.failure;
        const missingBits = (id, way) =>
          shortfalls.find(({ ship, direction }) => ship === id && direction === way)?.missingBits ?? 0;
        const served = withBits(problem, (bits, id, way) => {
          assert.ok(atMost(diagnosis.servedShare * bits, bits - missingBits(id, way), 1e-6));
          return bits - missingBits(id, way);
        });
        assert.ok(diagnosis.servedShare <= diagnosis.shareUpperBound && verify(served, diagnosis.schedule).feasible);
        const tooMuch = Math.min(1, diagnosis.shareUpperBound * 1.001 + 1e-4);
        assert.equal(optimumJ(withBits(problem, (bits) => tooMuch * bits)), Infinity);
      }),
      runs(200),
    );
    for (const status of ["infeasible", "optimal"]) assert.ok(seen.has(status), status);
    assert.ok(!seen.has("not-found"));
  });

  test(`${family}: the exported LP and MPS files have the oracle's optimum`, () => {
    fc.assert(
      fc.property(arbitrary({ mostShips: 3, mostSlots: 3, rates: ["ties", "smooth"], mostLoad: 0.4 }), (shape) => {
        const problem = draw(shape);
        fc.pre(seatingCount(problem) <= MOST_SEATINGS);
        const bestJ = optimumJ(problem);
        for (const format of ["lp", "mps"]) {
          const foundJ = solveText(problem, format);
          assert.ok(foundJ === bestJ || Math.abs(foundJ - bestJ) <= 1e-5, `${format}: ${foundJ}, ${bestJ}`);
        }
      }),
      runs(60),
    );
  });
}

test("a bound that branching has lifted stays under HiGHS's optimum of the exported model", async () => {
  const size = { ships: 5, slots: 8, slotSeconds: 1200 };
  let lifted = 0;
  for (let seed = 1; seed <= 6; seed++) {
    for (const problem of [benchmarkProblem("tiny", seed, size), networkProblem("two-way-tiny", seed, size)]) {
      const { lowerBoundJ, convergence, failure } = await joint(problem, {});
      if (failure) continue;
      const bestJ = solveText(problem, "lp");
      assert.ok(atMost(lowerBoundJ, bestJ, 1e-7), `seed ${seed}: bound ${lowerBoundJ}, optimum ${bestJ}`);
      const relaxedJ = convergence.findLast(({ phase }) => phase === "relaxation").lowerBoundJ;
      if (lowerBoundJ > 1.001 * relaxedJ) lifted++;
    }
  }
  assert.ok(lifted >= 3, `${lifted}`);
});
