// What each method saves on real traffic: an hour of New York harbour, with the defaults for a track file.
import { fileURLToPath } from "node:url";
import { buildProblem, compare, newYorkHarbour, scenarioForTracks, solve } from "../dist/index.js";

const CACHE = fileURLToPath(new URL("../.cache", import.meta.url));
const THE_BATTERY = [40.7033, -74.017];

export async function run() {
  const problem = await buildProblem(scenarioForTracks(await newYorkHarbour(CACHE), { station: THE_BATTERY }));
  const results = [];
  for (const method of ["cellular", "three-step", "joint"]) results.push(await solve(problem, { method }));
  return {
    title: `New York harbour: ${problem.ships.length} ships, ${problem.slots} slots, ${problem.links.count} links`,
    rows: compare(results).map(({ method, energyJ, saving, solveSeconds }, row) => ({
      method,
      energyKJ: energyJ / 1000,
      savingPercent: 100 * saving,
      gapPercent: results[row].gap && 100 * results[row].gap,
      seconds: solveSeconds,
    })),
  };
}
