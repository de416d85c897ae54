// All that a scenario needs from files and heavy libraries. What follows, from `voyageOf` on, also runs in a browser.
import type { Land } from "../geo/land";
import { geostationaryOrbit, type Orbit } from "../geo/orbit";
import { propagatedOrbit } from "../geo/orbit-elements";
import { footM } from "../geo/terrain/raster";
import { InputError } from "../model/errors";
import { figure } from "../text/wording";
import { scenarioVersion } from "./definition/scenario";
import type { Settings } from "./definition/schema";
import { coverageOf } from "./fleet/coverage";
import { fleetOf, type Fleet } from "./fleet/fleet";
import { readRecording } from "./fleet/recorded";
import { resolveLand, standOnTerrain } from "./land/resolve";
import type { Site } from "./land/settings";
import type { Sources } from "./voyage-of";
import { stationsOf } from "./voyage/equipment";
import { slotTimeMs } from "./voyage/timeline";
import type { VoyageStation } from "./voyage/voyage";

/** `reachM` asks for more land on every side, for a caller that will move or add stations. */
export async function loadSources(settings: Settings, reachM?: number): Promise<Sources> {
  return (await loadFleet(settings, reachM)).sources;
}

/** The sources, and the fleet that had to be settled to know which of them to load. */
export async function loadFleet(settings: Settings, reachM?: number): Promise<{ sources: Sources; fleet: Fleet }> {
  const land = settings.land ?? (scenarioVersion(settings) >= 2 ? {} : "none");
  const levelM = land === "none" ? undefined : land.waterLevel;
  return loadAtSite(settings, { land, water: levelM === undefined ? undefined : { levelM, notes: [] } }, reachM);
}

async function loadAtSite(
  settings: Settings,
  site: Site,
  reachM?: number,
): Promise<{ sources: Sources; fleet: Fleet }> {
  const groundM = settings.plane ? undefined : await groundUnderStations(settings, site);
  const recording =
    settings.tracks && (await readRecording(settings, coverageOf(settings, stationsOf(settings, groundM))));
  const fleet = fleetOf(settings, recording, groundM);
  const { startMs, slots, stations, ships } = fleet.voyage;
  const endMs = slotTimeMs(fleet.voyage, slots, 0);
  const orbits = await loadOrbits(settings, startMs, endMs);
  if (settings.plane) return { sources: { orbits }, fleet };

  const tracks = ships.map(({ track }) => track);
  const entries = new Set(settings.ships?.filter((ship) => ship.position ?? ship.timetable).map(({ id }) => id));
  const listed = ships.filter(({ id, kind }) => kind === "buoy" || entries.has(id)).map(({ track }) => track);
  // An aircraft's lane may well cross land.
  const isAirway = (id: string): boolean => Boolean(settings.aircraft?.some(({ lane }) => lane === id));
  const lanes = settings.lanes?.filter(({ id }) => !isAirway(id));
  const aloft = ships.filter(({ kind }) => kind === "aircraft").map(({ track }) => track);
  const shore = await resolveLand(site, { stations, tracks, startMs, endMs, lanes, listed, aloft, reachM });
  // Only the ships tell where the water is. Its level then sets the masts' heights, and so which ships are in range.
  if (!site.water && shore.water.levelM !== 0) return loadAtSite(settings, { ...site, water: shore.water }, reachM);
  checkNotBuried(settings, stations, shore.land);
  return { sources: { recording, groundM, orbits, land: shore.land, landNotes: shore.notes }, fleet };
}

async function groundUnderStations(settings: Settings, site: Site): Promise<number[]> {
  const masts = stationsOf(settings).map((mast, index) => ({ ...mast, onTerrain: settings.stations[index].onTerrain }));
  return (await standOnTerrain(site, masts)).map(({ heightM }, index) => heightM - masts[index].heightM);
}

function checkNotBuried(settings: Settings, stations: readonly VoyageStation[], { terrain }: Land): void {
  stations.forEach((station, index) => {
    if (settings.stations[index].onTerrain !== false || station.heightM > footM(terrain, station)) return;
    const reason = `The ground at "${station.id}" is ${figure(footM(terrain, station))} m high, so its antenna is buried.`;
    settings.fail(["stations", index, "height"], `${reason} Raise it, or leave out "onTerrain: false".`);
  });
}

function loadOrbits({ satellites = [], fail }: Settings, startMs: number, endMs: number): Promise<Orbit[]> {
  const orbits = satellites.map(({ longitude, tle }, index) => {
    if (!tle) return geostationaryOrbit(longitude!);
    return propagatedOrbit(tle, startMs, endMs).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      return fail(["satellites", index, "tle"], error.reason);
    });
  });
  return Promise.all(orbits);
}
