// Problems on which the linear relaxation is a poor guide.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { loadProblem, notesOf, solve } from "../../dist/index.js";
import { handProblem } from "./problems.mjs";

const load = (name) => loadProblem(fileURLToPath(new URL(`../fixtures/solver/${name}`, import.meta.url)));

test("58 ships with small demands in 60 seats get a proved 1%", async () => {
  const { energyJ, gap } = await solve(await load("small-demands-58.yaml"), { targetGap: 0.01 });
  assert.ok(energyJ < 540 && gap <= 0.01, `${energyJ} J, ${gap}`);
});

test("more ships than seats is proved infeasible, however small the demands", async () => {
  const ids = Array.from({ length: 41 }, (_, j) => `S${j}`);
  const links = ids.flatMap((id) => Array.from({ length: 40 }, (_, slot) => [slot, "BS", id, 1000]));
  const ships = Object.fromEntries(ids.map((id) => [id, 1]));
  assert.equal((await solve(handProblem({ slots: 40, subcarriers: 1, ships, links }))).status, "infeasible");
});

test("tiny problems whose rates span many orders of magnitude get their optimum", async () => {
  const optimaJ = { "tiny-82-percent": 11.76, "tiny-not-found": 28.56, "tiny-exact-unproved": 0.73 };
  for (const [name, optimumJ] of Object.entries(optimaJ)) {
    const { status, energyJ } = await solve(await load(name));
    assert.deepEqual([status, +energyJ.toFixed(2)], ["optimal", optimumJ], name);
  }
});

test("exact says why it has no proof", async () => {
  // Two ships want each good slot. There are too many slots to enumerate, and the slow links are 10⁸ times slower.
  const links = Array.from({ length: 800 }, (_, slot) =>
    ["A", "B"].map((id) => [slot, "BS", id, slot < 3 ? 1e9 - 3e8 * slot : 1]),
  ).flat();
  const problem = handProblem({ slots: 800, subcarriers: 1, ships: { A: 1.2e9, B: 1e8 }, links });
  const result = await solve(problem, { method: "exact" });
  const [{ code, text }] = notesOf(result);
  assert.deepEqual([result.status, code], ["feasible", "no-proof"]);
  assert.match(text, /ship A span 9\.1 orders of magnitude/);
});
