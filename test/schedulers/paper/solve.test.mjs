// What `solve` promises whatever the method: its checks of options, of users' code, and of bounds.
import assert from "node:assert/strict";
import { test } from "node:test";
import { solve, verify } from "../../../dist/index.js";
import { score } from "../../../dist/schedulers/score.js";
import { brief, handProblem } from "../problems.mjs";

const fresh = () =>
  handProblem({
    slots: 2,
    subcarriers: 1,
    ships: { A: 2, B: 2 },
    links: [0, 1].flatMap((slot) => [
      [slot, "BS", "A", 4 + slot],
      [slot, "BS", "B", 4],
    ]),
  });
const row = (slot, to, eta) => ({ slot, from: "BS", to, eta });
const HONEST = [row(0, "B", 0.5), row(1, "A", 0.4)];

/** Each changes the problem, and returns a schedule that only the change would let pass. */
const CHEATS = {
  demands: (problem) => (problem.ships.forEach((ship) => (ship.demandBits = 0)), []),
  initialData: (problem) => (problem.ships.forEach((ship) => (ship.initialBits = 2)), []),
  ships: (problem) => (problem.ships.pop(), [HONEST[1]]),
  list: (problem) => ((problem.ships = problem.ships.slice(0, 1)), [HONEST[1]]),
  rates: (problem) => (problem.links.rateBps.fill(200), [row(0, "B", 0.01), row(1, "A", 0.01)]),
  subcarriers: (problem) => ((problem.subcarriers = 2), [row(1, "B", 0.5), HONEST[1]]),
};

for (const [name, cheat] of Object.entries(CHEATS)) {
  test(`a scheduler that changes the ${name} gains nothing, through its argument or a closure`, async () => {
    const problem = fresh();
    for (const method of [cheat, () => cheat(problem)]) {
      const result = await solve(problem, { method });
      assert.deepEqual([result.status, result.energyJ], ["not-found", undefined]);
      assert.deepEqual([problem, result.problem], [fresh(), fresh()]);
      assert.equal(/^Warning: the problem was changed/.test(result.notes?.[0]), method !== cheat);
    }
  });
}

test("a scheduler cannot lower the powers, and one that throws leaves the problem whole", async () => {
  const problem = fresh();
  assert.equal((await solve(problem, { method: () => (problem.links.powerW.fill(0), HONEST) })).energyJ, 9);
  await assert.rejects(solve(problem, { method: () => CHEATS.rates(problem).noSuchMethod() }), TypeError);
  assert.deepEqual(problem, fresh());
});

test("a callback can change neither the problem, the options, the schedule nor the record of progress", async () => {
  const problem = fresh();
  const options = {
    onProgress(progress) {
      CHEATS.demands(problem);
      problem.links.powerW.fill(0);
      progress.lowerBoundJ = -1;
      options.targetGap = 0.9;
    },
    onSchedule: (schedule) => schedule.forEach((used) => (used.eta = 0)),
  };
  const { energyJ, schedule, convergence } = await solve(problem, options);
  assert.ok(Math.abs(energyJ - 9) < 1e-6 && verify(fresh(), schedule).feasible);
  assert.ok(convergence.every(({ lowerBoundJ }) => lowerBoundJ >= 0));
  assert.deepEqual(problem, fresh());
});

test("a solver's noise in a user's schedule is no used link", async () => {
  const { schedule } = await solve(fresh(), { method: () => [...HONEST, row(0, "A", 1e-12), row(1, "B", -1e-12)] });
  assert.deepEqual(brief(schedule), brief(HONEST));
});

test("a user's rows for several messages on one link add up, in a problem that has no messages", async () => {
  const halves = HONEST.flatMap((one) => ["x", "y"].map((message) => ({ ...one, eta: one.eta / 2, message })));
  assert.deepEqual(brief((await solve(fresh(), { method: () => halves })).schedule), brief(HONEST));
});

test("a bound above the energy is a fault that says so, and rounding is not", () => {
  const scored = (lowerBoundJ) =>
    score(fresh(), { status: "optimal", schedule: HONEST, lowerBoundJ, stoppedBy: "gap" }, "joint");
  assert.deepEqual([scored(9 + 1e-7).status, scored(9 + 1e-7).gap], ["optimal", 0]);
  for (const falseBoundJ of [9.01, Infinity, NaN]) {
    const { notes, codedNotes, ...rest } = scored(falseBoundJ);
    assert.equal(codedNotes[0].code, "bound-withdrawn");
    assert.deepEqual(rest, { status: "feasible", schedule: HONEST, objective: "energy", energyJ: 9, value: 9 });
    assert.match(notes[0], /^Warning: joint claimed a lower bound .* a fault in Sealane/);
  }
});

test("an option that changes nothing gets a warning", async () => {
  const notes = async (options) => (await solve(fresh(), options)).notes ?? [];
  for (const options of [
    { method: "joint", wholeSlots: true },
    { method: "three-step", targetGap: 0.01 },
    { method: "three-step", lowerRelayPower: true },
    { method: "progressive", timeLimitSeconds: 5 },
    { method: "cellular", seed: 0 },
    { method: "greedy", windowSlots: 1 },
    { method: "round-robin", seed: 2 },
    { method: () => HONEST, warmStart: HONEST },
  ]) {
    const [warning, ...others] = await notes(options);
    assert.match(warning, new RegExp(`^Warning: the option ${Object.keys(options)[1]} has no effect`));
    assert.deepEqual(others, []);
  }
  assert.deepEqual(await notes({ targetGap: 0.01, seed: 3, wholeSlots: false }), []);
  assert.deepEqual(await notes({ method: "greedy", seed: undefined, onProgress() {} }), []);
});

test("bad values of options are refused by name", async () => {
  const bad = {
    seed: [1.5, -1, "1", NaN],
    windowSlots: [0, 2.5, "2"],
    wholeSlots: ["no"],
    onProgress: [1],
  };
  for (const [place, values] of Object.entries(bad)) {
    for (const value of values) await assert.rejects(solve(fresh(), { [place]: value }), { name: "InputError", place });
  }
  await assert.rejects(solve(fresh(), "greedy"), /must be an object/);
});
