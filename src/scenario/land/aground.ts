import { shoreOf, type Shore } from "../../geo/coast/shore";
import { greatCircleAt, roughDistanceM, type Position } from "../../geo/geodesy";
import { CLEAR_M } from "../../geo/land-paths";
import type { Coast } from "../../model/geometry";
import { note, type Note } from "../../model/notes";
import { figure, someIds } from "../../text/wording";
import { fixAt, positionAt, type Track } from "../../tracks/track";

export interface Fleet {
  readonly stations: readonly (Position & { readonly id: string; readonly heightM: number })[];
  /** Of everything that moves or floats. */
  readonly tracks: readonly Track[];
  readonly startMs: number;
  readonly endMs: number;
  readonly lanes?: readonly { readonly id: string; readonly waypoints: readonly Position[] }[];
  /** The tracks that the user wrote, and can put right. */
  readonly listed?: readonly Track[];
  /** The tracks of aircraft. */
  readonly aloft?: readonly Track[];
}

const MOST_STEPS_A_LEG = 400;
const MOMENTS = 8;
/** Real ships at their berths are a few in a hundred. */
const SUSPECT_SHARE = 0.3;
/** A ship further inland than this is not at a berth, but on a river, a canal or a lake that the coast lacks. */
export const FAR_INLAND_M = 1000;

/** Warnings of lanes and ships that are further inland than the coastline's error explains. */
export function agroundWarnings(coast: Coast, fleet: Fleet, isOwnCoast: boolean): Note[] {
  const shore = shoreOf(coast);
  const warnings: Note[] = [];
  const warn = (noun: string, routes: { id: string; waypoints: readonly Position[] }[]): void => {
    const found = routes.flatMap(({ id, waypoints }) => {
      const at = firstInland(shore, waypoints);
      return at ? { id, at } : [];
    });
    if (found.length === 0) return;
    const who = found.length === 1 ? `${noun} ${found[0].id} is` : `${noun}s ${someIds(found.map(({ id }) => id))} are`;
    const { latDeg, lonDeg } = found[0].at;
    warnings.push(
      note(
        "ships-on-land",
        `${who} on land, first at ${latDeg.toFixed(4)}, ${lonDeg.toFixed(4)}. Check the positions. On a river or a lake, give its outline as land.coast.`,
      ),
    );
  };
  warn("lane", [...(fleet.lanes ?? [])]);
  warn(
    "ship",
    (fleet.listed ?? []).map((track) => {
      return { id: track.id, waypoints: Array.from(track.timeMs, (_, fix) => fixAt(track, fix)) };
    }),
  );

  const positions = positionsAfloat({
    ...fleet,
    tracks: fleet.tracks.filter((track) => !fleet.listed?.includes(track)),
  });
  const share = positions.filter((position) => isInland(shore, position)).length / positions.length;
  if (share >= SUSPECT_SHARE) {
    const fix = isOwnCoast
      ? "Check land.polygons, which says whether the file's polygons are the land or the sea."
      : "It has no lakes and few rivers. For those, give your own land.coast, or set land to none.";
    warnings.push(
      note(
        "ships-on-land",
        `the coast puts ${figure(Math.round(100 * share))}% of the ships' positions on land. ${fix}`,
      ),
    );
  }
  return warnings;
}

/** Where the ships and buoys are, at some moments of the time planned. */
export function positionsAfloat({ tracks, aloft, startMs, endMs }: Fleet): Position[] {
  return tracks
    .filter((track) => !aloft?.includes(track))
    .flatMap((track) => {
      const firstMs = Math.max(startMs, track.timeMs[0]);
      const spanMs = Math.min(endMs, track.timeMs[track.timeMs.length - 1]) - firstMs;
      return [...Array(MOMENTS).keys()].flatMap(
        (k) => positionAt(track, firstMs + (spanMs * (k + 0.5)) / MOMENTS) ?? [],
      );
    });
}

/** The exception to "all of the land is built up", where there is one. `LandPaths.locate` gives its reason. */
export function clearedLandWords(coast: Coast, fleet: Fleet): string {
  const farthestM = positionsAfloat(fleet).reduce(
    (mostM, { latDeg, lonDeg }) => Math.max(mostM, shoreOf(coast).inlandM(latDeg, lonDeg)),
    0,
  );
  if (farthestM <= FAR_INLAND_M) return "";
  return `, but is ignored for up to ${figure(Math.round(farthestM / 1000))} km round ships that are inland`;
}

function isInland(shore: Shore, { latDeg, lonDeg }: Position): boolean {
  return shore.inlandM(latDeg, lonDeg) > CLEAR_M;
}

function firstInland(shore: Shore, waypoints: readonly Position[]): Position | undefined {
  for (const [k, from] of waypoints.entries()) {
    const to = waypoints[k + 1] ?? from;
    const ends = [from.latDeg, from.lonDeg, to.latDeg, to.lonDeg] as const;
    const steps = Math.min(MOST_STEPS_A_LEG, Math.floor(roughDistanceM(...ends) / CLEAR_M) + 1);
    for (let step = 0; step < steps; step++) {
      const position = greatCircleAt(...ends, step / steps);
      if (isInland(shore, position)) return position;
    }
  }
  return undefined;
}
