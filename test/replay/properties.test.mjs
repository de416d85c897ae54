import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { replay } from "../../dist/replay/replay.js";
import { POLICIES } from "../../dist/replay/types.js";
import { problemOf } from "./support.mjs";

const SLOTS = 4;
const IDS = ["BS", "A", "B", "C"];
const ALL_LINKS = Array.from({ length: SLOTS }, (_, slot) =>
  IDS.flatMap((from) => IDS.slice(1).flatMap((to) => (from === to ? [] : [[slot, from, to]]))),
).flat();

const ship = fc.record({
  demandBits: fc.constantFrom(0, 1e3, 2e6, 6e6, 1e9),
  initialBits: fc.constantFrom(0, 0, 2e6),
  deadlineSlot: fc.integer({ min: 0, max: SLOTS - 1 }),
});
const rates = fc.array(fc.constantFrom(0, 0, 1e3, 1e6, 8e6), {
  minLength: ALL_LINKS.length,
  maxLength: ALL_LINKS.length,
});
const options = fc.record({
  policy: fc.constantFrom(...POLICIES),
  method: fc.constantFrom("joint", "three-step", "greedy"),
  uncertainty: fc.constantFrom({}, { fading: "rayleigh", shadowing: 6 }, { dropout: { probability: 0.5 } }),
});

test("any problem, feasible or not, replays to the end with measures that agree", async () => {
  const property = fc.asyncProperty(
    fc.record({ A: ship, B: ship, C: ship }),
    rates,
    options,
    async (ships, ratesBps, given) => {
      const problem = problemOf(
        SLOTS,
        ships,
        ALL_LINKS.map((link, k) => [...link, ratesBps[k]]),
      );
      const { demandMetShare, shortfallBits, energyJ, deliveries } = await replay(problem, { ...given, trials: 1 });
      assert.ok(energyJ >= 0 && energyJ <= SLOTS * problem.subcarriers * 10 * (1 + 1e-9));
      assert.ok(deliveries.every(({ deliveredBits }) => deliveredBits >= 0 && deliveredBits < Infinity));
      assert.equal(demandMetShare === 1, shortfallBits === 0);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.SEALANE_FUZZ_RUNS ?? 30) });
});
