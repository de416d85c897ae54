import type { TextOptions, TimeOptions } from "../files/options";
import type { Position } from "../geo/geodesy";

export const COLUMN_ROLES = ["id", "time", "date", "lat", "lon", "position", "name"] as const;

/** How to read a track file, where the file itself leaves doubt. */
export interface TrackReading extends TimeOptions, TextOptions {
  /** Column or property names, or column positions that count from 1. `position` holds both coordinates. */
  columns?: { [role in (typeof COLUMN_ROLES)[number]]?: string | number };
  /** A move faster than this is an impossible jump. */
  maxSpeedKnots?: number;
  /** Of coordinates that are stored as whole numbers: 600000 for AIS's own unit, or 1000000 for microdegrees. */
  unitsPerDegree?: number;
  /** Take a file that seems misread as it is, with a warning. */
  acceptLoss?: boolean;
}

const READING_KEYS = Object.keys({
  columns: true,
  dateOrder: true,
  timeZone: true,
  timeUnit: true,
  encoding: true,
  maxSpeedKnots: true,
  unitsPerDegree: true,
  acceptLoss: true,
} satisfies Record<keyof TrackReading, true>) as (keyof TrackReading)[];

/** The reading options among any settings, without keys for those that are not set. */
export function readingOf(settings: TrackReading): TrackReading {
  return Object.fromEntries(READING_KEYS.flatMap((key) => (settings[key] === undefined ? [] : [[key, settings[key]]])));
}

/** The filters act while the file is read, so memory holds only what they keep. */
export interface TrackOptions extends TrackReading {
  /** With `westDeg` over `eastDeg`, the box crosses 180°. */
  area?: { southDeg: number; westDeg: number; northDeg: number; eastDeg: number };
  near?: Position & { radiusM: number };
  /** The first and the last time to keep. */
  start?: string | number | Date;
  end?: string | number | Date;
  /** The only ids to keep. One that is named here stays even if it is a base station's or a buoy's MMSI. */
  ids?: readonly string[];
}
