// Reads the coast and the terrain that a voyage needs. All else in this folder works on the result, in memory.
import { boxAround, widened } from "../../geo/box";
import { readCoast } from "../../geo/coast/geojson";
import { coastBoxFor } from "../../geo/coast/rings";
import { worldCoast } from "../../geo/coast/world";
import type { Position } from "../../geo/geodesy";
import type { Land } from "../../geo/land";
import { footM } from "../../geo/terrain/raster";
import { readTerrain } from "../../geo/terrain/read-terrain";
import type { Box } from "../../model/geometry";
import { note, type Note } from "../../model/notes";
import { figure } from "../../text/wording";
import { positionAt, type Track } from "../../tracks/track";
import { agroundWarnings, clearedLandWords, type Fleet } from "./aground";
import { DEFAULT_LAND_HEIGHT_M, type Site, type Water } from "./settings";
import { terrainWarnings } from "./terrain-gaps";
import { aboveWater, findWater } from "./water-level";

/** Round the voyage, for paths that bow outward, and for ships that a replay takes off their tracks. */
const TERRAIN_MARGIN_M = 5000;
/** A track is sampled this often besides its fixes, since a long leg bows too. */
const TRACK_SAMPLES = 16;

interface Mast extends Position {
  readonly id: string;
  readonly heightM: number;
  readonly onTerrain?: boolean;
}

/** The stations with their heights above the water. With terrain, a station's height is that of its mast. */
export async function standOnTerrain<Station extends Mast>(
  { land, water }: Site,
  stations: readonly Station[],
): Promise<Station[]> {
  const area = areaOf(stations, [], 0, 0);
  if (land === "none" || !land.terrain || !area) return [...stations];
  const terrain = aboveWater(await readTerrain(land.terrain, widened(area, 500)), water?.levelM ?? 0);
  return stations.map((station) =>
    station.onTerrain === false ? station : { ...station, heightM: station.heightM + footM(terrain, station) },
  );
}

/** The land round a voyage, with notes that say what was assumed. `reachM` and `around` ask for more of it. */
export async function resolveLand(
  site: Site,
  fleet: Fleet & { readonly reachM?: number; readonly around?: readonly Position[] },
): Promise<{ land: Land; water: Water; notes: Note[] }> {
  const settings = site.land === "none" ? {} : site.land;
  const nowhere = { southDeg: 0, northDeg: 0, westDeg: 0, eastDeg: 0 };
  const fixed = [...fleet.stations, ...(fleet.around ?? [])];
  const area = widened(areaOf(fixed, fleet.tracks, fleet.startMs, fleet.endMs) ?? nowhere, fleet.reachM ?? 0);
  const { coast: file, polygons = "land", height: heightM = DEFAULT_LAND_HEIGHT_M } = settings;
  const coast = await (file ? readCoast(file, polygons, coastBoxFor(area)) : worldCoast(coastBoxFor(area)));
  const terrain = await readTerrain(settings.terrain ?? [], widened(area, TERRAIN_MARGIN_M));
  const water = site.water ?? (await findWater(coast, terrain, fleet, file !== undefined));
  const land = {
    coast,
    blocks: site.land !== "none",
    heightM,
    terrain: aboveWater(terrain, water.levelM),
    waterLevelM: water.levelM,
  };
  if (!land.blocks) return { land, water, notes: [note("land", "Land: none. The channel ignores land.")] };

  const ground = settings.terrain ? "on the given terrain" : "on flat ground";
  const notes = [
    note(
      "land",
      `Land: all of it is taken to be built up or wooded to ${figure(heightM)} m (land.height), ${ground}` +
        `${clearedLandWords(coast, fleet)}. Coast: ${coast.credit}.`,
    ),
    ...(file && coast.ringEnds.length === 0
      ? [note("no-land-nearby", `${coast.credit} has no land near the voyage.`)]
      : []),
    ...(settings.terrain ? terrainWarnings(land, area, fleet.stations) : []),
    ...water.notes,
    ...agroundWarnings(coast, fleet, file !== undefined),
  ];
  return { land, water, notes };
}

function areaOf(
  stations: readonly Position[],
  tracks: readonly Track[],
  startMs: number,
  endMs: number,
): Box | undefined {
  const [latsDeg, lonsDeg] = [stations.map(({ latDeg }) => latDeg), stations.map(({ lonDeg }) => lonDeg)];
  for (const track of tracks) {
    for (let sample = 0; sample <= TRACK_SAMPLES; sample++) {
      const position = positionAt(track, startMs + ((endMs - startMs) * sample) / TRACK_SAMPLES);
      latsDeg.push(position?.latDeg ?? NaN);
      lonsDeg.push(position?.lonDeg ?? NaN);
    }
    track.timeMs.forEach((timeMs, fix) => {
      if (timeMs < startMs || timeMs > endMs) return;
      latsDeg.push(track.latDeg[fix]);
      lonsDeg.push(track.lonDeg[fix]);
    });
  }
  return boxAround(latsDeg, lonsDeg);
}
