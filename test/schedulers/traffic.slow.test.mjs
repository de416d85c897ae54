// Problems with messages, against an oracle that shares no code with the solver. SEALANE_SEEDS=400 tries more of them.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { transformSync } from "esbuild";
import { trafficProblem } from "../../bench/traffic.mjs";
import { createProblem, editProblem, verify } from "../../dist/model/index.js";
import { seededRandom } from "../../dist/model/random.js";
import { allNodes } from "../../dist/model/roles.js";
import { modelText } from "../../dist/schedulers/exact/model-text.js";
import { formulate } from "../../dist/schedulers/formulation/formulation.js";
import { SearchRun } from "../../dist/schedulers/joint/search-run.js";
import { loadHighs } from "../../dist/schedulers/paths/linear-program.js";
import { PathSolver } from "../../dist/schedulers/paths/paths.js";
import { PathSearch } from "../../dist/schedulers/paths/search.js";
import { runToEnd } from "../../dist/schedulers/shared/task.js";
import { solve } from "../../dist/schedulers/solve.js";
import { drawNetwork } from "./networks.mjs";
import { optimumOf } from "./traffic-oracle.mjs";
import { drawTraffic, withBitsTimes } from "./traffic-problems.mjs";

const highs = await loadHighs();
const seedsUpTo = (count) => Array.from({ length: Number(process.env.SEALANE_SEEDS ?? count) }, (_, k) => k + 1);
const isNear = (a, b, share = 2e-6) => Math.abs(a - b) <= share * Math.max(Math.abs(a), Math.abs(b)) + 1e-8;
const assertNear = (a, b, share, label = "") => assert.ok(isNear(a, b, share), `${label}: ${a} is not ${b}`);

/** The seed's problem in bits, kilobits or gigabits, and what the oracle says of it. */
function caseOf(seed) {
  const [description, factor] = [drawTraffic(seed), [1, 1e9, 1e3][seed % 3]];
  const optimum = optimumOf(description);
  if (optimum && description.objective === "throughput") optimum.value *= factor;
  return { problem: createProblem(withBitsTimes(description, factor)), optimum };
}

/** What `joint` does on a large problem. Its bound comes out as it is, before `solve` could withdraw a false one. */
async function searchPaths(problem) {
  const solver = new PathSolver(new SearchRun(problem, {}), 1e-3);
  await solver.solve();
  const outcome = solver.conclude();
  return outcome.failure ? outcome : { ...outcome, ...verify(problem, outcome.schedule) };
}

function assertInOrder(problem, { bound, value, codedNotes = [], notes = [] }, optimum, label) {
  const sign = ["throughput", "fairness"].includes(problem.objective) ? -1 : 1;
  const chain = [bound, optimum, value].filter((number) => number !== undefined).map((number) => sign * number);
  chain.slice(1).forEach((next, k) => assert.ok(chain[k] <= next || isNear(chain[k], next), `${label}: ${chain}`));
  const faults = codedNotes.filter(({ code }) => code === "stage-failed" || code === "bound-withdrawn");
  assert.deepEqual(faults, [], `${label}: ${notes}`);
}

/** One ship and one message of 6 bits. The faster slots cost more for each bit: 1, 2 and 3 J. */
function threeSlots(changes = {}) {
  return createProblem({
    slots: 3,
    slotSeconds: 1,
    subcarriers: 1,
    stations: [{ id: "BS", powerW: 10 }],
    ships: [{ id: "A", powerW: 1, demandBits: 0 }],
    messages: [{ id: "chart", to: "A", bits: 6 }],
    links: [3, 2, 1].map((joules, slot) => ({ slot, from: "BS", to: "A", rateBps: 4, powerW: 4 * joules })),
    ...changes,
  });
}

test("bound, optimum and schedule are in order, and ties go to less energy", async () => {
  const statuses = new Set();
  for (const seed of seedsUpTo(8)) {
    const { problem, optimum } = caseOf(seed);
    const results = { paths: await searchPaths(problem) };
    for (const method of ["joint", "exact"]) results[method] = await solve(problem, { method });
    for (const [method, result] of Object.entries(results)) {
      const label = `${method} on seed ${seed}`;
      assertInOrder(problem, result, optimum?.value, label);
      assert.ok(optimum ? result.status !== "infeasible" : result.failure, label);
      if (result.status === "infeasible") assert.match(result.failure.message, /(Messages|Limits) to blame/, label);
      if (method === "paths") continue;
      if (optimum) assertNear(result.value, optimum.value, method === "joint" ? 0.01 : undefined, label);
      else assert.equal(result.status, "infeasible", label);
    }
    if (optimum) assertNear(results.exact.energyJ, optimum.energyJ, 1e-4, `the energy on seed ${seed}`);
    statuses.add(results.exact.status);
  }
  assert.deepEqual([...statuses].sort(), ["infeasible", "optimal"]);
});

test("infeasible problems that need huge penalties, or that only whole seats rule out, name what is to blame", async () => {
  for (const seed of [71, 199, 207]) {
    const { problem, optimum } = caseOf(seed);
    const result = await solve(problem);
    assertInOrder(problem, result, optimum, `seed ${seed}`);
    assert.deepEqual([optimum, result.status], [undefined, "infeasible"]);
    assert.match(result.failure.message, /to blame/);
  }
});

test("the exported LP and MPS have the oracle's optimum", () => {
  for (const seed of seedsUpTo(24)) {
    const { problem, optimum } = caseOf(seed);
    for (const format of ["lp", "mps"]) {
      const data = [...modelText(problem, format)].join("");
      assert.match(data, /^. sealane-milp\/3\./);
      highs.withModel({ format, data }, (model) => {
        model.options.set({ output_flag: false, mip_rel_gap: 0, mip_heuristic_run_feasibility_jump: false });
        const status = highs.constants.modelStatus[optimum ? "optimal" : "infeasible"];
        assert.equal(model.run().modelStatus, status, `seed ${seed}`);
        if (optimum) assertNear(model.getObjectiveValue(), optimum.value, 1e-5, `${format} of seed ${seed}`);
      });
    }
  }
});

test("demands and uploads that are rewritten as messages have the same optimum", async () => {
  for (const [seed, data] of [
    [11, "down"],
    [12, "down"],
    [13, "both"],
  ]) {
    const shape = { ships: 3, slots: 5, stations: 1, subcarriers: 2, bands: 1, rates: "smooth", mostLoad: 0.2 };
    const problem = drawNetwork({ ...shape, seed, data });
    const messages = problem.ships.flatMap(({ id, demandBits, deadlineSlot, uploadBits, uploadSlot }) => [
      { id: `to ${id}`, to: id, bits: demandBits, deadlineSlot },
      { id: `from ${id}`, from: id, bits: uploadBits, releaseSlot: uploadSlot },
    ]);
    const edits = { demandBits: 0, uploadBits: 0, messages: messages.filter(({ bits }) => bits > 0) };
    const before = await solve(problem, { method: "exact" });
    const after = await solve(editProblem(problem, edits), { method: "exact" });
    assert.deepEqual([before.status, after.status], ["optimal", "optimal"]);
    assertNear(after.value, before.energyJ);
  }
});

test("plain demands with a limit and a receive power are solved without a failed stage", async () => {
  const ships = [{ id: "A", powerW: 1, demandBits: 6, receivePowerW: 1 }];
  for (const [energyWeight, value] of [
    [1, 8],
    [2, 14.5],
  ]) {
    const stations = [{ id: "BS", powerW: 10, energyWeight }];
    const problem = threeSlots({ stations, ships, messages: [], energyBudgetJ: 100 });
    const result = await solve(problem);
    assertInOrder(problem, result, value, "joint");
    assertNear(result.value, value);
  }
});

test("a limit's price is what one more unit of it gains in the relaxation", async () => {
  const relayed = (storageBits) => ({
    ships: [
      { id: "A", powerW: 1, demandBits: 0 },
      { id: "R", powerW: 1, demandBits: 0, storageBits },
    ],
    links: [
      { slot: 0, from: "BS", to: "R", rateBps: 10, powerW: 1 },
      { slot: 1, from: "R", to: "A", rateBps: 10, powerW: 1 },
      { slot: 2, from: "BS", to: "A", rateBps: 10, powerW: 10 },
    ],
  });
  const limited = {
    budget: (energyBudgetJ) => ({ objective: "delay", energyBudgetJ: 9 + energyBudgetJ }),
    battery: (initialJ) => ({ objective: "throughput", stations: [{ id: "BS", powerW: 10, battery: { initialJ } }] }),
    constraint: (atMost) => ({ constraints: [{ name: "late", coefficient: ({ slot }) => 4 * (slot === 2), atMost }] }),
    storage: relayed,
  };
  for (const [kind, changesFor] of Object.entries(limited)) {
    const [tight, loose] = [
      await searchPaths(threeSlots(changesFor(2.5))),
      await searchPaths(threeSlots(changesFor(2.6))),
    ];
    const { price } = tight.prices.limits.find((limit) => limit.kind === kind);
    assert.ok(price > 0, kind);
    assertNear(price, Math.abs(loose.bound - tight.bound) / 0.1, 1e-5, kind);
  }
});

test("on a small problem, a limit's price is the optimum's slope, also where the relaxation's is not", async () => {
  // In 13 and 206 the relaxation prices a limit that gains nothing.
  let tried = 0;
  for (const seed of [13, 206, ...seedsUpTo(40)]) {
    const description = drawTraffic(seed);
    const rule = description.constraints.find(({ atMost, atLeast }) => atMost !== undefined && atLeast === undefined);
    const optimum = rule && optimumOf(description);
    if (!optimum) continue;
    const slopes = [1e-3, -1e-3].map((step) => {
      const constraints = description.constraints.map((one) =>
        one === rule ? { ...one, atMost: one.atMost + step } : one,
      );
      return Math.abs((optimumOf({ ...description, constraints })?.value ?? Infinity) - optimum.value) / 1e-3;
    });
    const { prices } = await solve(createProblem(description), { method: "exact" });
    const { price } = prices.limits.find(({ name }) => name === rule.name);
    assert.ok(
      price > Math.min(...slopes) - 0.01 && price < Math.max(...slopes) + 0.01,
      `seed ${seed}: ${price}, ${slopes}`,
    );
    tried++;
  }
  assert.ok(tried >= 8);
});

test("a limit has no price where the value is already the best possible", async () => {
  const { value, prices } = await solve(threeSlots({ objective: "fairness", energyBudgetJ: 100 }));
  assertNear(value, 1);
  assert.deepEqual(prices.limits, [{ kind: "budget", name: "energyBudgetJ", price: 0 }]);
});

test("a limit that is nearly 0 gives a true answer", async () => {
  for (const energyBudgetJ of [1e-12, 3e-16, 1e-300]) {
    const result = await solve(threeSlots({ energyBudgetJ }));
    assertInOrder(result.problem, result, undefined, `${energyBudgetJ} J`);
    assert.match(result.failure.message, /this is proved.*Limits to blame: energyBudgetJ/);
  }
});

test("every message without a path is blamed", async () => {
  const ships = ["A", "B", "C"].map((id) => ({ id, powerW: 1, demandBits: 0 }));
  const messages = ships.map(({ id }) => ({ id: `to ${id}`, to: id, bits: 1 }));
  const { status, failure } = await solve(threeSlots({ ships, messages }));
  assert.equal(status, "infeasible");
  assert.match(failure.message, /no path within their life\. Messages to blame: to B, to C\./);
});

test("one bit beside 1e12, no links and no messages give true answers", async () => {
  const messages = [
    { id: "bit", to: "A", bits: 1, deadlineSlot: 0 },
    { id: "bulk", to: "A", bits: 1e12 },
  ];
  const links = [
    { slot: 0, from: "BS", to: "A", rateBps: 2, powerW: 10 },
    { slot: 1, from: "BS", to: "A", rateBps: 4e12, powerW: 0 },
  ];
  for (const [changes, value] of [
    [{ messages, links }, 5],
    [{ links: [], objective: "throughput" }, 0],
    [{ links: [], objective: "fairness" }, 0],
    [{ links: [] }, undefined],
    [{ messages: [], energyBudgetJ: 1 }, 0],
    [{ messages: [], constraints: [{ name: "busy", coefficient: () => 1, atLeast: 1 }] }, undefined],
  ]) {
    for (const method of ["joint", "exact"]) {
      const problem = threeSlots(changes);
      const result = await solve(problem, { method });
      assert.equal(result.status, value === undefined ? "infeasible" : "optimal", JSON.stringify(changes));
      assertInOrder(problem, result, value, method);
    }
  }
});

test("joint hands a small problem over to branch and cut, and an idle time limit changes nothing", async () => {
  const problem = trafficProblem("prompt-tiny", 2);
  const [first, second] = [await solve(problem), await solve(problem, { timeLimitSeconds: 1e4 })];
  // The optimum is from an independent model of this problem.
  assertNear(first.value, 648.136578, 1e-3);
  assert.deepEqual(second.schedule, first.schedule);
});

test("a warm start, a time limit, progress and an abort work", async () => {
  const problem = trafficProblem("fair-tiny", 1);
  for (const method of ["joint", "exact"]) {
    const [stop, values] = [new AbortController(), []];
    const onProgress = ({ phase, value = 0 }) => {
      values.push(value);
      if (phase === "branch and cut") stop.abort();
    };
    const aborted = await solve(problem, { method, onProgress, signal: stop.signal });
    assert.deepEqual([aborted.status, aborted.stoppedBy], ["feasible", "abort"]);
    assert.ok(values.every((value, k) => value >= (values[k - 1] ?? 0) - 1e-6) && aborted.value === values.at(-1));
    const hurried = await solve(problem, { method, warmStart: aborted, timeLimitSeconds: 1e-3 });
    assert.equal(hurried.stoppedBy, "time-limit");
    assert.ok(hurried.value >= aborted.value - 1e-6);
  }
});

test("a method that cannot honour a problem refuses it by name", async () => {
  for (const method of ["three-step", "progressive", "cellular", "greedy", "round-robin"])
    await assert.rejects(
      solve(threeSlots({ energyBudgetJ: 9 }), { method }),
      /cannot honour messages and energyBudgetJ/,
    );
  const messages = Array.from({ length: 400 }, (_, k) => ({ id: `m${k}`, to: "A", bits: 1 }));
  await assert.rejects(solve(threeSlots({ slots: 1000, messages }), { method: "exact" }), /holds 300,000. Use "joint"/);
  assert.throws(() => [...modelText(threeSlots({ slots: 60000, messages }), "lp")], /the limit is 20,000,000/);
});

test("the family of constraints that CONTRIBUTING.md shows is honoured", async () => {
  const [, example] = /```typescript\n(.*?)```/s.exec(
    readFileSync(new URL("../../CONTRIBUTING.md", import.meta.url), "utf8"),
  );
  const { code } = transformSync(example, { loader: "ts" });
  const dutyCycles = new Function("allNodes", `${code}; return dutyCycles;`)(allNodes);
  // The cheaper link is the slower. Left free, it takes 1.5 s and 6 J.
  const rates = [
    [4, 4],
    [4, 4],
    [12, 36],
  ];
  const problem = threeSlots({
    links: rates.map(([rateBps, powerW], slot) => ({ slot, from: "BS", to: "A", rateBps, powerW })),
  });
  const solver = new PathSolver(new SearchRun(problem, {}), 1e-6);
  solver.formulation.families.push(dutyCycles({ ...problem, stations: [{ id: "BS", mostSendingSeconds: 1 }] }));
  await solver.solve();
  const { schedule, bound } = solver.conclude();
  // In 1 s, 3 bits go on the slow links, and 3 on the fast one.
  assertNear(verify(problem, schedule).energyJ, 3 + 9);
  assertNear(bound, 3 + 9);
});

/** More small messages than seats, each way and in two bands. One seat could carry them all. */
function crowded(seed, directions) {
  const random = seededRandom(seed, "crowded");
  const some = (count, make) => Array.from({ length: count }, (_, k) => make(k));
  const ships = some(6, (k) => ({ id: `S${k}`, powerW: 1, demandBits: 0 }));
  const ids = ["BS", ...ships.map(({ id }) => id)];
  const links = some(3, (slot) => ids.flatMap((from) => ids.map((to) => ({ slot, from, to }))))
    .flat()
    .filter(({ from, to }) => from !== to && random.uniform() < (from === "BS" || to === "BS" ? 0.8 : 0.3))
    .map((link) => ({ ...link, band: random.uniform() < 0.15 ? "rare" : "usual", rateBps: random.uniform(4, 40) }));
  const messages = some(10, (k) => ({
    id: `m${k}`,
    [directions[k % directions.length]]: ships[random.index(6)].id,
    bits: random.uniform(0.5, 3),
    releaseSlot: random.index(2),
  }));
  const bands = ["usual", "rare"].map((id) => ({ id, subcarriers: 1 }));
  const stations = [{ id: "BS", powerW: 10 }];
  return createProblem({ slots: 3, slotSeconds: 1, bands, stations, ships, links, messages, objective: "throughput" });
}

test("with more small messages than seats, the bound is true, from exact prices or rough ones", () => {
  for (const seed of seedsUpTo(30)) {
    const directions = [["from"], ["to"], ["from", "to"]][seed % 3];
    const problem = crowded(seed, directions);
    const optimum = highs.withModel({ format: "lp", data: [...modelText(problem, "lp")].join("") }, (model) => {
      model.options.set({ output_flag: false, mip_rel_gap: 0 });
      model.run();
      return model.getObjectiveValue();
    });
    for (const isSmall of [true, false]) {
      const listener = { onSolution() {}, onBound() {}, isDone: () => false };
      const search = Object.assign(new PathSearch(highs, formulate(problem), undefined, listener), { isSmall });
      runToEnd(search.relax(1e-3));
      search.dispose();
      const label = `seed ${seed}: ${-search.bound} for an optimum of ${optimum}`;
      assert.ok(-search.bound >= optimum * (1 - 1e-6), label);
    }
  }
});

test("the bound knows that each ship with a small message needs a whole seat", async () => {
  const ships = ["A", "B", "C", "D", "E"].map((id) => ({ id, powerW: 1, demandBits: 0 }));
  for (const [own, shore] of [
    ["from", "to"],
    ["to", "from"],
  ]) {
    const links = [0, 1, 2].flatMap((slot) =>
      ships.map(({ id }) => ({ slot, [own]: id, [shore]: "BS", rateBps: 100 })),
    );
    const messages = ships.map(({ id }, k) => ({ id: `m${k}`, [own]: id, bits: k + 1 }));
    const { value, bound } = await searchPaths(threeSlots({ ships, links, messages, objective: "throughput" }));
    assertNear(value, 3 + 4 + 5);
    assertNear(bound, 3 + 4 + 5);
  }
});
