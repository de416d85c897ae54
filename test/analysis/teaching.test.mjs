// The notebooks' prose rests on these facts, which a change to a solver or a channel model could undo unseen.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { loadProblem, readScenario, relayLoads, solve } from "../../dist/index.js";

const data = (name) => fileURLToPath(new URL(`../../data/${name}.yaml`, import.meta.url));

test("in the strait, step 2 is idle, and the outbound ferries save about a third", async () => {
  const result = await solve(await loadProblem(data("strait")), { method: "three-step" });
  const [step1, step2, step3] = result.steps;
  assert.ok(step1.feasible && step2.trace.length === 0);
  assert.ok(Math.abs(1 - step3.energyJ / step2.energyJ - 1 / 3) < 0.05);
  assert.deepEqual(
    [
      ...new Set(
        relayLoads(result)
          .slice(0, 4)
          .map((load) => load.relay),
      ),
    ].sort(),
    ["Ferry A", "Ferry B"],
  );
});

test("the convoy is congested: step 2 has to move many links, at a cost", async () => {
  const [step1, step2] = (await solve(await loadProblem(data("teaching/convoy")), { method: "cellular" })).steps;
  assert.ok(step1.overfullSlots.length >= 8);
  assert.ok(step2.energyJ > 1.1 * step1.energyJ);
});

test("the platform's voyage lacks subcarriers, then a faster relay link, and is served once it has both", async () => {
  const scenario = await readScenario(data("teaching/platform"));
  const problem = await loadProblem(scenario);
  const first = (await solve(problem)).failure.diagnosis;
  assert.deepEqual([...first.bindingShips].sort(), ["Ferry A", "Ferry B", "Ferry C", "Ferry D"]);
  assert.ok(first.bindingSlots.length > 0);

  const second = (await solve({ ...problem, subcarriers: 3 })).failure.diagnosis;
  assert.deepEqual([second.bindingShips, second.bindingSlots], [["Platform"], []]);
  assert.deepEqual(second.bindingRadios.map(({ ship }) => ship).sort(), ["Platform", "Supply boat"]);
  assert.ok(first.shareUpperBound < second.servedShare && second.shareUpperBound < 1);

  const ships = scenario.ships.map((ship) => (ship.id === "Platform" ? { ...ship, gain: "6 dBi" } : ship));
  const mended = await solve({ ...(await loadProblem({ ...scenario, ships })), subcarriers: 3 }, { targetGap: 0.05 });
  assert.equal(mended.failure, undefined);
});
