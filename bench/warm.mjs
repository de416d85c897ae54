// A warm replan against a cold solve of the same problem: the rest of a `medium` voyage, after the forecast moved.
import { linkNumbers } from "../dist/model/schedule.js";
import { ProblemBuilder } from "../dist/model/problem-builder.js";
import { seededRandom } from "../dist/model/random.js";
import { solve } from "../dist/schedulers/solve.js";
import { benchmarkProblem } from "./problems.mjs";

const PLAYED_SLOTS = 10;
/** These solves are short, so each time is the median of this many. */
const REPEATS = 5;
/** Each pair's rate, and each ship's buffer, is off by up to this share. */
const ERROR = 0.05;

export async function run() {
  const rows = [];
  for (const seed of [1, 2, 3]) {
    const plan = await solve(benchmarkProblem("medium", seed));
    const rest = restOfVoyage(plan, seededRandom(seed, "replan"));
    const [colds, warms] = [[], []];
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      colds.push(await solve(rest));
      warms.push(await solve(rest, { warmStart: plan }));
    }
    const [cold, warm] = [colds, warms].map(
      (results) => results.sort((a, b) => a.solveSeconds - b.solveSeconds)[REPEATS >> 1],
    );
    rows.push({
      seed,
      coldSeconds: cold.solveSeconds,
      warmSeconds: warm.solveSeconds,
      speedRatio: cold.solveSeconds / warm.solveSeconds,
      coldGapPercent: 100 * cold.gap,
      warmGapPercent: 100 * warm.gap,
    });
  }
  return {
    title: `Warm replan against a cold solve (\`medium\` after ${PLAYED_SLOTS} slots, rates and buffers off by up to 5%)`,
    rows,
  };
}

function restOfVoyage({ problem, schedule }, random) {
  const { slot, from, to, rateBps, slotStart, count } = problem.links;
  const nodes = problem.ships.length + 1;
  const heldBits = new Float64Array(nodes);
  linkNumbers(problem, schedule).forEach((link, row) => {
    const bits = slot[link] < PLAYED_SLOTS ? schedule[row].eta * rateBps[link] * problem.slotSeconds : 0;
    heldBits[to[link]] += bits;
    heldBits[from[link]] -= bits;
  });
  const error = () => 1 + random.uniform(-ERROR, ERROR);
  const ships = problem.ships.map((ship, j) => ({ ...ship, initialBits: Math.max(0, heldBits[j + 1] * error()) }));
  const pairErrors = Array.from({ length: nodes * nodes }, error);
  const builder = new ProblemBuilder({ ...problem, slots: problem.slots - PLAYED_SLOTS, ships });
  for (let link = slotStart[PLAYED_SLOTS]; link < count; link++) {
    builder.add(
      slot[link] - PLAYED_SLOTS,
      from[link],
      to[link],
      rateBps[link] * pairErrors[from[link] * nodes + to[link]],
    );
  }
  return builder.build();
}
