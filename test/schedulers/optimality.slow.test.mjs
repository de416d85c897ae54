// `joint` and `exact` are called directly, so that their bounds are seen before `solve` rounds them to the energy.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import loadHighs from "highs";
import { networkProblem } from "../../bench/networks.mjs";
import { benchmarkProblem } from "../../bench/problems.mjs";
import { exact } from "../../dist/schedulers/exact/exact.js";
import { modelText } from "../../dist/schedulers/exact/model-text.js";
import { joint } from "../../dist/schedulers/joint/joint.js";
import { solve } from "../../dist/schedulers/solve.js";
import { drawNetwork, energyOf, FAMILIES } from "./networks.mjs";
import { optimumJ, seatingCount } from "./oracle.mjs";
import { atMost, runs } from "./problems.mjs";

const highs = await loadHighs();
const MOST_SEATINGS = 400;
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
