// How joint's time and memory grow with the links, from `large` up to ten times as many.
import { measure } from "./measure.mjs";

const SIZES = [
  { ships: 100, slots: 720, slotSeconds: 30, subcarriers: 20 },
  { ships: 140, slots: 1080, slotSeconds: 20, subcarriers: 28 },
  { ships: 230, slots: 1440, slotSeconds: 15, subcarriers: 46 },
];

export async function run() {
  const rows = [];
  for (const changes of SIZES) {
    const { links, gap, seconds, peakMB } = await measure({ name: "large", seed: 2, changes });
    rows.push({
      ships: changes.ships,
      slots: changes.slots,
      links,
      gapPercent: 100 * gap,
      seconds,
      peakMB: Math.round(peakMB),
      secondsPerMillionLinks: (1e6 * seconds) / links,
      bytesPerLink: Math.round((peakMB * 2 ** 20) / links),
    });
  }
  return { title: "joint as the problem grows (`large`, seed 2)", rows };
}
