import assert from "node:assert/strict";
import { test } from "node:test";
import { benchmarkProblem } from "../../bench/problems.mjs";
import { createProblem, linksInSlot, solve, verify } from "../../dist/index.js";
import { atMost, brief, handProblem } from "./problems.mjs";

const small = benchmarkProblem("small", 11);
const quick = { targetGap: 0.01 };
const withShips = (problem, change) => ({
  ...problem,
  ships: problem.ships.map((ship, j) => ({ ...ship, ...change(ship, j) })),
});

test("it reaches a ship over three hops, which the paper's method cannot", async () => {
  const links = [
    [0, "BS", "A", 10],
    [1, "A", "B", 10],
    [2, "B", "C", 10],
  ];
  const problem = handProblem({ slots: 3, ships: { A: 0, B: 0, C: 5 }, links });
  const result = await solve(problem);
  assert.deepEqual([result.method, result.status, result.energyJ], ["joint", "optimal", 6]);
  assert.deepEqual(brief(result.schedule), ["BS>A@0 0.5", "A>B@1 0.5", "B>C@2 0.5"]);
  assert.equal((await solve(problem, { method: "three-step" })).status, "not-found");
});

test("it picks the frugal power level, unless only full power meets the demand", async () => {
  const at = (demandBits) =>
    handProblem({
      slots: 1,
      ships: { A: demandBits },
      links: [
        [0, "BS", "A", 10],
        [0, "BS", "A", 5, 2],
      ],
    });
  for (const method of ["joint", "exact"]) {
    assert.equal((await solve(at(5), { method })).energyJ, 2);
    assert.equal((await solve(at(6), { method })).energyJ, 6);
  }
});

test("it spends initial data and keeps deadlines", async () => {
  const ships = { A: { demandBits: 4, deadlineSlot: 1 }, B: { demandBits: 1, initialBits: 3 } };
  const links = [
    [0, "B", "A", 4],
    [1, "BS", "A", 4],
    [2, "BS", "A", 100],
  ];
  assert.deepEqual(brief((await solve(handProblem({ slots: 3, ships, links }))).schedule), ["B>A@0 0.5", "BS>A@1 0.5"]);
});

test("it is deterministic, and reports progress that only improves", async () => {
  const seen = [];
  const first = await solve(small, { ...quick, onProgress: (progress) => seen.push(progress) });
  assert.deepEqual((await solve(small, quick)).schedule, first.schedule);
  assert.deepEqual(seen, first.convergence);
  assert.ok(first.gap <= 0.01 && first.stoppedBy === "gap");
  for (let k = 1; k < seen.length; k++) {
    assert.ok(seen[k].lowerBoundJ >= seen[k - 1].lowerBoundJ && seen[k].energyJ <= seen[k - 1].energyJ);
  }
});

test("an abort or a time limit returns the best so far", async () => {
  const paperJ = (await solve(small, { method: "three-step" })).energyJ;
  for (const [method, phase] of [
    ["joint", "relaxation"],
    ["exact", "branch and cut"],
  ]) {
    const controller = new AbortController();
    const onProgress = (progress) => progress.phase === phase && controller.abort();
    const aborted = await solve(small, { method, signal: controller.signal, onProgress });
    const timedOut = await solve(small, { method, timeLimitSeconds: 1e-6 });
    assert.deepEqual([aborted.stoppedBy, timedOut.stoppedBy], ["abort", "time-limit"]);
    for (const { status, energyJ, lowerBoundJ } of [aborted, timedOut]) {
      assert.ok(status === "feasible" && lowerBoundJ <= energyJ && atMost(energyJ, paperJ));
    }
  }
  assert.equal((await solve(small, { signal: AbortSignal.abort() })).status, "not-found");
});

test("a warm start is never worsened, and a broken one does no harm", async () => {
  const cold = await solve(small, quick);
  for (const warmStart of [cold, cold.schedule]) {
    assert.ok(atMost((await solve(small, { ...quick, warmStart })).energyJ, cold.energyJ));
    assert.ok(atMost((await solve(small, { warmStart, timeLimitSeconds: 1e-6 })).energyJ, cold.energyJ));
  }
  const broken = [...cold.schedule.slice(9), { slot: 999, from: "nobody", to: "S1", eta: 7 }];
  assert.ok((await solve(small, { ...quick, warmStart: broken })).gap <= 0.01);
  await assert.rejects(solve(small, { warmStart: [{ slot: 0 }] }), /warmStart, row 0: from must be a string/);
});

test("a result warm-starts the rest of its voyage with a ship gone", async () => {
  const cold = await solve(small, quick);
  const ships = small.ships.slice(1).map((ship) => ({ ...ship, initialBits: ship.demandBits / 4 }));
  const links = Array.from({ length: 50 }, (_, slot) =>
    linksInSlot(small, slot + 10).map((link) => ({ ...link, slot })),
  )
    .flat()
    .filter(({ from, to }) => from !== "S1" && to !== "S1");
  const rest = createProblem({ ...small, slots: 50, ships, links });
  const [warm, fresh] = [await solve(rest, { warmStart: cold }), await solve(rest, quick)];
  assert.ok(warm.gap <= 0.01 && warm.lowerBoundJ <= fresh.energyJ);
});

test("a ship's price predicts what more demand costs", async () => {
  // Too large for branching, so that both bounds are the relaxation's, of which the price is a slope.
  const medium = benchmarkProblem("medium", 1);
  const base = await solve(medium);
  const extraMB = 0.05 * (medium.ships[0].demandBits / 8e6);
  const more = await solve(withShips(medium, (ship, j) => j === 0 && { demandBits: 1.05 * ship.demandBits }));
  const ratio = (more.lowerBoundJ - base.lowerBoundJ) / (extraMB * base.prices.demandJPerMB[0]);
  assert.ok(ratio > 0.9 && ratio < 1.15, `${ratio}`);
});

test("an infeasible problem names what binds, and the share that can be served", async () => {
  const links = [0, 1].flatMap((slot) => [
    [slot, "BS", "A", 10],
    [slot, "BS", "B", 10],
  ]);
  const problem = handProblem({
    slots: 3,
    subcarriers: 1,
    ships: { A: 20, B: 20, C: 1 },
    links: [...links, [2, "BS", "C", 10]],
  });
  const { status, failure } = await solve(problem);
  const { servedShare, shareUpperBound, bindingShips, bindingSlots } = failure.diagnosis;
  assert.equal(status, "infeasible");
  assert.ok(Math.abs(servedShare - 0.5) < 1e-6 && Math.abs(shareUpperBound - 0.5) < 1e-3);
  assert.deepEqual(
    [[...bindingShips].sort(), bindingSlots],
    [
      ["A", "B"],
      [0, 1],
    ],
  );
  assert.deepEqual(failure.shortfalls, [
    { ship: "A", missingBits: 10 },
    { ship: "B", missingBits: 10 },
  ]);
});

test("a ship that nothing reaches is named, and the others are still served", async () => {
  const { status, failure } = await solve(
    handProblem({ slots: 1, ships: { A: 5, B: 5 }, links: [[0, "BS", "A", 10]] }),
  );
  assert.deepEqual([status, failure.diagnosis.bindingShips, failure.diagnosis.servedShare], ["infeasible", ["B"], 0]);
  assert.deepEqual(brief(failure.diagnosis.schedule), ["BS>A@0 0.5"]);
  assert.deepEqual(failure.diagnosis.unreachableShips, ["B"]);
  assert.match(
    failure.message,
    /out of reach: B\. .* all ships can get at once is 0%.* other ships can get 100% at once/,
  );
});

test("an overloaded voyage gets a share close to its bound", async () => {
  const problem = benchmarkProblem("small", 12, { load: 1.6 });
  const { status, failure } = await solve(problem);
  const { servedShare, shareUpperBound, schedule } = failure.diagnosis;
  assert.ok(status === "infeasible" && servedShare > 0.95 * shareUpperBound, `${servedShare} of ${shareUpperBound}`);
  assert.ok(
    verify(
      withShips(problem, (ship) => ({ demandBits: servedShare * ship.demandBits })),
      schedule,
    ).feasible,
  );
});

test("two ships that need the one seat are infeasible, though the relaxation lets them share it", async () => {
  const problem = handProblem({
    slots: 1,
    subcarriers: 1,
    ships: { A: 1, B: 1 },
    links: [
      [0, "BS", "A", 10],
      [0, "BS", "B", 10],
    ],
  });
  assert.equal((await solve(problem)).status, "infeasible");
});

test("what no bound rules out is not found for joint, and infeasible for exact", async () => {
  // There are seats to spare, and too many slots to enumerate, but only one slot has links.
  const links = ["A", "B"].map((id) => [0, "BS", id, 10]);
  const problem = handProblem({ slots: 500, subcarriers: 1, ships: { A: 1, B: 1 }, links });
  assert.equal((await solve(problem)).status, "not-found");
  assert.equal((await solve(problem, { method: "exact" })).status, "infeasible");
});

test("exact refuses a size that it cannot hold", async () => {
  const problem = handProblem({ slots: 150_000, ships: { A: 0, B: 0 }, links: [] });
  await assert.rejects(solve(problem, { method: "exact" }), { name: "InputError", message: /too many.*"joint"/ });
});
