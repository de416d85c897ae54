// Properties of `joint` and its stages, which are called directly so that their bounds are seen unrounded.
// joint-checked.slow.test.mjs runs them again on the kernel's checked build.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { benchmarkProblem } from "../../bench/problems.mjs";
import { verify } from "../../dist/model/index.js";
import { exact } from "../../dist/schedulers/exact/exact.js";
import { Kernel } from "../../dist/schedulers/joint/bridge/kernel.js";
import { Incumbent } from "../../dist/schedulers/joint/incumbent.js";
import { joint } from "../../dist/schedulers/joint/joint.js";
import { Network } from "../../dist/schedulers/joint/network/network.js";
import { JointSearch } from "../../dist/schedulers/joint/search.js";
import { SearchRun } from "../../dist/schedulers/joint/search-run.js";
import { enumerate } from "../../dist/schedulers/joint/stages/enumeration.js";
import { hasTooFewSeats, raiseSeatBound } from "../../dist/schedulers/joint/stages/small-demands.js";
import { runToEnd } from "../../dist/schedulers/shared/task.js";
import { solve } from "../../dist/schedulers/solve.js";
import { arbitraryNetwork, drawNetwork, energyOf, FAMILIES } from "./networks.mjs";
import { optimumJ, seatingCount } from "./oracle.mjs";
import { atMost, handProblem, runs } from "./problems.mjs";

const MOST_SEATINGS = 400;

const arbitraryLoad = (size, loads) => fc.oneof(...loads.map((mostLoad) => arbitraryNetwork({ ...size, mostLoad })));

/** Calls `check` on tiny problems with light and heavy loads, with the oracle's optimum. */
function forTinyProblems(count, check) {
  const property = fc.property(arbitraryLoad({ mostShips: 4, mostSlots: 3 }, [0.02, 0.5]), (shape) => {
    const problem = drawNetwork(shape);
    fc.pre(problem.links.count < 60 && seatingCount(problem) <= MOST_SEATINGS);
    check(problem, optimumJ(problem));
  });
  fc.assert(property, runs(count));
}

function stageOn(problem) {
  const kernel = new Kernel(new Network(problem));
  const startBoundJ = kernel.startPrices().lowerBoundJ;
  return { kernel, startBoundJ, best: new Incumbent(new SearchRun(problem, {}), kernel.network, 0) };
}

/** The steps aim well above the optimum, so that a false bound would show. */
function seatBoundJ({ best, kernel }, leastJ) {
  best.energyJ = 2 * leastJ;
  runToEnd(raiseSeatBound(best, kernel));
  return best.lowerBoundJ;
}

const withBits = (problem, bitsOf) => ({
  ...problem,
  ships: problem.ships.map((ship) => ({
    ...ship,
    demandBits: bitsOf(ship.demandBits, ship.id, undefined),
    uploadBits: bitsOf(ship.uploadBits ?? 0, ship.id, "up"),
  })),
});

for (const [family, { arbitrary, draw }] of Object.entries(FAMILIES)) {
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
}

test("the seat bound, and the count of seats, agree with the oracle", () => {
  let [lifted, overbooked] = [0, 0];
  forTinyProblems(200, (problem, bestJ) => {
    const stage = stageOn(problem);
    if (hasTooFewSeats(stage.kernel.network)) return assert.ok(++overbooked && bestJ === Infinity);
    if (bestJ === Infinity) return;
    const boundJ = seatBoundJ(stage, bestJ);
    assert.ok(atMost(boundJ, bestJ), `bound ${boundJ}, optimum ${bestJ}`);
    if (boundJ > 1.01 * stage.startBoundJ) lifted++;
  });
  assert.ok(lifted >= 10 && overbooked >= 3, `${lifted} lifted, ${overbooked} overbooked`);
});

test("the seat bound holds where a ship has more senders than the kernel lists", () => {
  // In the one slot, each of 80 ships must take its bit from another of 80 holders. Holder k charges k joules.
  const numbers = Array.from({ length: 80 }, (_, k) => k + 1);
  const ships = Object.fromEntries(
    numbers.flatMap((k) => [
      [`S${k}`, 1],
      [`H${k}`, { demandBits: 0, initialBits: 80 }],
    ]),
  );
  const links = numbers.flatMap((k) => numbers.map((j) => [0, `H${k}`, `S${j}`, 100, 100 * k]));
  const bestJ = (80 * 81) / 2;
  const boundJ = seatBoundJ(stageOn(handProblem({ slots: 1, subcarriers: 80, ships, links })), bestJ);
  assert.ok(boundJ <= bestJ && boundJ > 0.5 * bestJ, `${boundJ}`);
});

test("enumeration alone finds the oracle's optimum, and its bound holds wherever it is cut short", () => {
  forTinyProblems(120, (problem, bestJ) => {
    const [whole, cut] = [stageOn(problem), stageOn(problem)];
    assert.equal(runToEnd(enumerate(whole.best, whole.kernel, 1)), bestJ === Infinity);
    const isProvedInfeasible = runToEnd(enumerate(cut.best, cut.kernel, 1e-5));
    if (bestJ === Infinity) return;
    assert.ok(!isProvedInfeasible && atMost(cut.best.lowerBoundJ, bestJ) && atMost(whole.best.lowerBoundJ, bestJ));
    assert.ok(atMost(whole.best.run.energyJ, bestJ, 2e-6), `found ${whole.best.run.energyJ}, optimum ${bestJ}`);
  });
});

test("every stage gives verified schedules with uploads, bands, deadlines and initial data", () => {
  let solved = 0;
  const property = fc.property(arbitraryLoad({ mostShips: 14, mostSlots: 14 }, [0.01, 0.2]), (shape) => {
    const run = new SearchRun(drawNetwork(shape), {});
    const offer = run.offer.bind(run);
    run.offer = (schedule, phase) => {
      assert.ok(verify(run.problem, schedule).feasible, phase);
      offer(schedule, phase);
    };
    runToEnd(new JointSearch(run, 0.02).steps());
    assert.ok(!run.isBoundFalse);
    if (run.schedule) solved++;
  });
  fc.assert(property, runs(40));
  assert.ok(solved >= 20, `${solved}`);
});

/** Fleets on either side of the size at which three-step runs first, with small and ordinary demands. */
const fleets = fc.record({
  seed: fc.noBias(fc.integer({ min: 1, max: 1e6 })),
  size: fc.constantFrom({ ships: 8, slots: 10 }, { ships: 34, slots: 32 }),
  load: fc.constantFrom(0.02, 0.3),
  targetGap: fc.constantFrom(0.06, 0.15),
});
const drawFleet = ({ seed, size, load }) => benchmarkProblem("medium", seed, { ...size, load, subcarriers: 2 });
const untimed = ({ convergence, ...outcome }) => ({
  ...outcome,
  convergence: convergence.map((progress) => ({ ...progress, seconds: 0 })),
});

test("a time limit that is never reached changes nothing", async () => {
  const sizes = new Set();
  const property = fc.asyncProperty(fleets, async ({ targetGap, ...shape }) => {
    const problem = drawFleet(shape);
    sizes.add(problem.links.count > 20_000);
    const free = await joint(problem, { targetGap });
    assert.equal(free.notes, undefined);
    assert.deepEqual(untimed(await joint(problem, { targetGap, timeLimitSeconds: 3600 })), untimed(free));
  });
  await fc.assert(property, runs(8));
  assert.equal(sizes.size, 2);
});

test("a warm start never makes the search end worse", async () => {
  const search = (problem, warm) => {
    const run = new SearchRun(problem, { targetGap: 0 });
    if (warm) run.offer(warm, "warm start");
    runToEnd(new JointSearch(run, 0.01).steps(warm));
    return run.energyJ;
  };
  const property = fc.asyncProperty(fleets, async (shape) => {
    const problem = drawFleet(shape);
    const { schedule } = await solve(problem, { method: "three-step" });
    assert.ok(atMost(search(problem, schedule), search(problem)));
  });
  await fc.assert(property, runs(4));
});
