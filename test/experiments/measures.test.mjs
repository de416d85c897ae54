import assert from "node:assert/strict";
import { test } from "node:test";
import { RunNotes } from "../../dist/experiments/output/run-notes.js";
import { outcomeOfResult } from "../../dist/experiments/running/outcome.js";
import { createProblem } from "../../dist/model/link-rows.js";
import { note } from "../../dist/model/notes.js";
import { solve } from "../../dist/schedulers/solve.js";

/** Solves with the given rows, each `[slot, from, to, eta, direction]` on a link that moves 100 bits in its 10 s slot. */
async function outcomeOf(ships, rows, spectrum = { subcarriers: 2 }) {
  const schedule = rows.map(([slot, from, to, eta, direction, band]) => ({ slot, from, to, eta, direction, band }));
  const problem = createProblem({
    ...{ slots: 6, slotSeconds: 10, ...spectrum, stations: [{ id: "BS", powerW: 10 }] },
    ships: Object.entries(ships).map(([id, ship]) => ({ id, powerW: 1, demandBits: 0, ...ship })),
    links: schedule.map(({ slot, from, to, band }) => ({ slot, from, to, band, rateBps: 10 })),
  });
  const outcome = outcomeOfResult(await solve(problem, { method: () => schedule }));
  assert.equal(outcome.status, "feasible", outcome.message);
  return outcome;
}

test("delivery ends when a ship holds its demand for good, and the burden is what it forwards", async () => {
  const outcome = await outcomeOf(
    { A: { demandBits: 100 }, B: { demandBits: 50 }, C: { demandBits: 10, initialBits: 10 } },
    [
      [0, "BS", "A", 1],
      [1, "A", "B", 0.5],
      [3, "BS", "A", 0.5],
      [5, "BS", "B", 0.1],
    ],
  );
  // A lends its data until slot 3. B's last link is surplus, and C starts with all that it needs.
  assert.deepEqual([outcome.meanDeliverySeconds, outcome.worstDeliverySeconds], [(40 + 20 + 0) / 3, 40]);
  assert.deepEqual([outcome.mostShipEnergyJ, outcome.relayFairness, outcome.energyJPerShip], [5, 1 / 3, 165 / 3]);
});

test("uploads count from when they are ready, and bands share the occupancy", async () => {
  const bands = [
    { id: "x", subcarriers: 1 },
    { id: "y", subcarriers: 3 },
  ];
  const ships = { A: { uploadBits: 100, uploadSlot: 1 }, B: { demandBits: 100 }, R: { kind: "buoy" } };
  const rows = [
    [0, "BS", "B", 1, "down", "x"],
    [2, "A", "R", 1, "up", "y"],
    [4, "R", "BS", 1, "up", "x"],
  ];
  const { meanDeliverySeconds, worstDeliverySeconds, ...others } = await outcomeOf(ships, rows, { bands });
  assert.deepEqual([meanDeliverySeconds, worstDeliverySeconds], [25, 40]);
  const { demandBits, uploadBits, energyJPerShip, mostShipEnergyJ, relayShare, relayFairness, occupancy } = others;
  assert.deepEqual(
    [demandBits, uploadBits, energyJPerShip, mostShipEnergyJ, relayShare, relayFairness, occupancy],
    [100, 100, 60, 10, 0.5, 1 / 3, 3 / 24],
  );
});

test("with no relaying there is no fairness to report", async () => {
  assert.equal((await outcomeOf({ A: { demandBits: 100 } }, [[0, "BS", "A", 1]])).relayFairness, undefined);
});

const gatherer = (seeds) => new RunNotes({ sweep: {}, methods: [{ name: "joint" }], seeds });

test("notes that differ only in their numbers become one, with the range and the worst run", () => {
  const notes = gatherer([1, 2, 3]);
  const add = (seed, ...raised) => notes.add({ seed, method: "joint" }, [note("other", "All."), ...raised]);
  add(1, note("ignored-land", "7.5% of it, past 1,200 km.", 0.075));
  add(2, note("unlinked-node", "219900101 at 08:30."));
  add(3, note("ignored-land", "12% of it, past 1,200 km.", 0.12), note("unlinked-node", "265900202 at 08:30."));
  assert.deepEqual(
    notes.list().map(({ text }) => text),
    [
      "7.5% to 12% of it, past 1,200 km. (In 2 of 3 runs, at seed 1 or 3. The worst is at seed 3.)",
      "219900101 at 08:30. (In 1 of 3 runs, at seed 2.)",
      "265900202 at 08:30. (In 1 of 3 runs, at seed 3.)",
      "All.",
    ],
  );
});

test("no number of warnings crowds out a later one", () => {
  const seeds = Array.from({ length: 100 }, (_, k) => k);
  const notes = gatherer(seeds);
  for (const seed of seeds) notes.add({ seed, method: "joint" }, [note("ignored-land", `Ship S${seed}.`, seed / 100)]);
  assert.deepEqual(
    notes.list().map(({ settings }) => settings.seed[0]),
    seeds.toReversed(),
  );
});
