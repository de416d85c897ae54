// joint with uploads and bands, beside the reference energies, and in time beside `medium`.
import { mean, measure } from "./measure.mjs";
import { NETWORK_REFERENCE } from "./reference.mjs";

const SEEDS = [1, 2, 3, 4, 5];

export async function run() {
  const references = { title: "Uploads and bands: joint over the optimum (tiny) or the LP bound", rows: [] };
  for (const { name, seed, lowerBoundJ } of NETWORK_REFERENCE) {
    const { energyJ, gap, seconds } = await measure({ generator: "networks", name, seed });
    const overReferencePercent = 100 * (energyJ / lowerBoundJ - 1);
    references.rows.push({ problem: `${name} ${seed}`, overReferencePercent, gapPercent: 100 * gap, seconds });
  }
  const times = { title: `Uploads and bands: means over ${SEEDS.length} seeds`, rows: [] };
  for (const name of ["medium", "uplink", "two-way", "cells"]) {
    const runs = [];
    for (const seed of SEEDS) runs.push(await measure({ generator: name !== "medium" && "networks", name, seed }));
    const seconds = mean(runs.map((run) => run.seconds));
    const worstGapPercent = 100 * Math.max(...runs.map(({ gap }) => gap));
    times.rows.push({
      problem: name,
      seconds,
      timeOverMedium: seconds / (times.rows[0]?.seconds ?? seconds),
      worstGapPercent,
    });
  }
  return [references, times];
}
