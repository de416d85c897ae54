import { isoTime, DAY_MS } from "../../files/dates";
import { orbitAt, pointBelow, type Orbit } from "../../geo/orbit";
import { note, type Note } from "../../model/notes";
import { counted } from "../../text/wording";
import type { Settings } from "../definition/schema";
import { terminalOf } from "./equipment";
import { slotTimeMs, type Timeline } from "./timeline";
import type { VoyageStation } from "./voyage";

const DEFAULT_SATELLITE = { power: 10, noiseFigure: 3, minElevation: 10, shipGain: 10 };
/** Spot beams, which are narrower from the far higher geostationary orbit. */
const DEFAULT_GAIN_DBI = { geostationary: 40, other: 30 };
/** SGP4 drifts from the real orbit by some kilometres a day. */
const FRESH_TLE_DAYS = 14;

export function satelliteIds({ satellites = [] }: Settings): string[] {
  return satellites.map(({ id }, index) => id ?? (satellites.length === 1 ? "SAT" : `SAT${index + 1}`));
}

/** Satellites are stations that move. `orbits` has one for each. */
export function satellitesOf(settings: Settings, orbits: readonly Orbit[], startMs: number): VoyageStation[] {
  return satelliteIds(settings).map((id, index) => {
    const entry = settings.satellites![index];
    const { heightM, ...position } = pointBelow(orbitAt(orbits[index], startMs));
    const gain = DEFAULT_GAIN_DBI[entry.tle ? "other" : "geostationary"];
    const given = { ...DEFAULT_SATELLITE, gain, ...entry, height: heightM };
    const satellite = { orbit: orbits[index], minElevationDeg: given.minElevation, shipGainDbi: given.shipGain };
    return { ...terminalOf(settings, ["satellites", index], id, given), ...position, kind: "satellite", satellite };
  });
}

export function staleTleWarnings(settings: Settings, timeline: Timeline): Note[] {
  const endMs = slotTimeMs(timeline, timeline.slots, 0);
  return satelliteIds(settings).flatMap((id, index) => {
    const { tle } = settings.satellites![index];
    if (!tle) return [];
    const { epochMs } = tle;
    const days = Math.round(Math.max(epochMs - timeline.startMs, endMs - epochMs) / DAY_MS);
    if (days <= FRESH_TLE_DAYS) return [];
    const age = `dates from ${isoTime(epochMs).slice(0, 10)}, ${counted(days, "day")} from the time planned`;
    return note(
      "stale-orbit",
      `the ${"omm" in tle ? "OMM" : "TLE"} of ${id} ${age}, so the real satellite passes at other times.`,
    );
  });
}
