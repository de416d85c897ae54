// What each method saves on real traffic: an hour of New York harbour, with the defaults for a track file.
import { fileURLToPath } from "node:url";
import { buildProblem, newYorkHarbour, scenarioForTracks, solve } from "../dist/index.js";

const CACHE = fileURLToPath(new URL("../.cache", import.meta.url));
const THE_BATTERY = [40.7033, -74.017];

export async function run() {
  const problem = await buildProblem(scenarioForTracks(await newYorkHarbour(CACHE), { station: THE_BATTERY }));
  const results = [];
  for (const method of ["cellular", "three-step", "joint"]) results.push(await solve(problem, { method }));
  const [cellular] = results;
  return {
    title: `New York harbour: ${problem.ships.length} ships, ${problem.slots} slots, ${problem.links.count} links`,
    rows: results.map(({ method, energyJ, gap, solveSeconds }) => ({
      method,
      energyKJ: energyJ / 1000,
      savingPercent: 100 * (1 - energyJ / cellular.energyJ),
      gapPercent: method === "joint" ? 100 * gap : undefined,
      seconds: solveSeconds,
    })),
  };
}
