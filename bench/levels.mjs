// What a choice among four power levels costs joint in time, on `medium` with circuit power.
import { measure } from "./measure.mjs";

const circuitShare = 0.1;

export async function run() {
  const rows = [];
  for (const seed of [1, 2, 3]) {
    const one = await measure({ name: "medium", seed, changes: { circuitShare } });
    const four = await measure({ name: "medium", seed, changes: { circuitShare, levels: [0.125, 0.25, 0.5, 1] } });
    rows.push({
      seed,
      oneLevelSeconds: one.seconds,
      fourLevelsSeconds: four.seconds,
      timeRatio: four.seconds / one.seconds,
      linkRatio: four.links / one.links,
      fourLevelsGapPercent: 100 * four.gap,
      savingPercent: 100 * (1 - four.energyJ / one.energyJ),
    });
  }
  return { title: "Four power levels against one (`medium`, circuit power 10% of full power)", rows };
}
