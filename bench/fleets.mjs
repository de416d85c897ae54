// Many ships with small demands, as in telemetry: joint's default beside the best of several seeds of the last release.
import { measure } from "./measure.mjs";
import { builtRelease, RELEASE } from "./release.mjs";

const RELEASE_SEEDS = [1, 2, 3, 4, 5, 6];
/** No tuning has seen these fleets. */
const FIRST_SEED = 8101;
/** Seats are slots × subcarriers. One link carries about 400 Mbit, or 50 MB, in a minute. */
const FLEETS = [
  { ships: 45, slots: 48, slotMinutes: 1, subcarriers: 1, demand: "1 MB" },
  { ships: 70, slots: 40, slotMinutes: 1, subcarriers: 2, demand: "500 kB" },
  { ships: 90, slots: 96, slotMinutes: 1, subcarriers: 1, demand: "2 MB" },
  { ships: 200, slots: 8, slotMinutes: 5, subcarriers: 30, demand: "2 MB" },
  { ships: 50, slots: 30, slotMinutes: 1, subcarriers: 2, demand: "8 MB" },
  { ships: 35, slots: 50, slotMinutes: 1, subcarriers: 1, demand: "25 MB" },
  { ships: 100, slots: 12, slotMinutes: 5, subcarriers: 12, demand: "60 MB" },
  { ships: 28, slots: 60, slotMinutes: 1, subcarriers: 1, demand: "1 MB", upload: "1 MB" },
];

function scenarioOf({ ships, slots, slotMinutes, subcarriers, ...amounts }, seed) {
  return {
    format: "sealane-scenario/2",
    seed,
    land: "none",
    time: { duration: `${slots * slotMinutes} min`, slot: `${slotMinutes} min` },
    radio: { subcarriers },
    stations: [{ position: [55, 3] }],
    traffic: { ships },
    ...amounts,
  };
}

export async function run() {
  const root = builtRelease(RELEASE);
  const rows = [];
  for (const [k, fleet] of FLEETS.entries()) {
    const scenario = scenarioOf(fleet, FIRST_SEED + k);
    const before = [];
    for (const solverSeed of RELEASE_SEEDS) before.push(await measure({ root, scenario, solverSeed }));
    const present = await measure({ scenario });
    const energiesJ = before.map(({ energyJ = Infinity }) => energyJ);
    const overBestPercent = (energyJ = Infinity) => 100 * (energyJ / Math.min(...energiesJ) - 1);
    rows.push({
      fleet: `${fleet.ships} × ${fleet.slots} × ${fleet.subcarriers}, ${fleet.demand}${fleet.upload ? " each way" : ""}`,
      overBestPercent: overBestPercent(present.energyJ),
      releaseWorstOverBestPercent: overBestPercent(Math.max(...energiesJ)),
      gapPercent: 100 * present.gap,
      releaseGapPercent: 100 * before[0].gap,
      cpuSeconds: present.cpuSeconds,
      releaseCpuSeconds: before[0].cpuSeconds,
    });
  }
  return { title: `Small demands: energy over the best of ${RELEASE_SEEDS.length} seeds of release ${RELEASE}`, rows };
}
