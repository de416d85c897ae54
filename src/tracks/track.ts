import { between, type Position } from "../geo/geodesy";

/**
 * One ship's reported positions, or fixes, in strictly increasing order of time. Each array has an entry for each fix.
 */
export interface Track {
  /** The ship's id, such as its MMSI. It is spelt as in the file, with any leading zeros. */
  id: string;
  /** The ship's name, if the file gives one. */
  name?: string;
  /** The time of each fix, in milliseconds since 1970 UTC. */
  timeMs: Float64Array;
  /** The latitude of each fix. */
  latDeg: Float64Array;
  /** The longitude of each fix. */
  lonDeg: Float64Array;
  /** The longest gap that `positionAt` bridges by default. A timetable, whose stops are far apart, sets it. */
  maxGapSeconds?: number;
}

/** A moored or slow ship reports every 3 minutes, so this is ten reports lost in a row. */
export const DEFAULT_MAX_GAP_SECONDS = 1800;

/**
 * Finds where a ship is at a moment. Between two fixes, it is taken to sail the shortest way at a steady speed.
 *
 * @param track - One of the tracks that `loadTracks` gives.
 * @param timeMs - The moment, in milliseconds since 1970 UTC.
 * @param maxGapSeconds - The longest time between two fixes to bridge. Default: the track's own `maxGapSeconds`, or
 *   else 30 minutes.
 * @returns The position. It is undefined before the first fix, after the last, and inside a longer gap.
 * @example
 * ```ts
 * const { tracks } = await loadTracks("data/tracks/generated-ais.csv");
 * console.log(positionAt(tracks[0], tracks[0].timeMs[0] + 60_000));
 * ```
 */
export function positionAt(
  track: Track,
  timeMs: number,
  maxGapSeconds: number = track.maxGapSeconds ?? DEFAULT_MAX_GAP_SECONDS,
): Position | undefined {
  const before = lastFixAt(track, timeMs);
  if (before < 0) return undefined;
  const sinceMs = timeMs - track.timeMs[before];
  if (sinceMs === 0) return fixAt(track, before);
  if (before === track.timeMs.length - 1) return undefined;
  const gapMs = track.timeMs[before + 1] - track.timeMs[before];
  if (gapMs > maxGapSeconds * 1000) return undefined;
  return between(fixAt(track, before), fixAt(track, before + 1), sinceMs / gapMs);
}

/** The index of the last fix at or before `timeMs`, or -1. */
export function lastFixAt(track: Track, timeMs: number): number {
  let [low, high] = [0, track.timeMs.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (track.timeMs[middle] <= timeMs) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function fixAt(track: Track, index: number): Position {
  return { latDeg: track.latDeg[index], lonDeg: track.lonDeg[index] };
}
