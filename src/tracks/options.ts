import type { TextOptions, TimeOptions } from "../files/options";
import type { Position } from "../geo/geodesy";

/** What a column of a track file can hold. */
export const COLUMN_ROLES = ["id", "time", "date", "lat", "lon", "position", "name"] as const;

/** How to read a track file, where the file itself leaves doubt. */
export interface TrackReading extends TimeOptions, TextOptions {
  /**
   * Which column holds what, by its name or by its position from 1, such as `{ id: "hull", lat: 3, lon: 4 }`. A
   * `position` column holds both coordinates. By default they are found from their names and values.
   */
  columns?: { [role in (typeof COLUMN_ROLES)[number]]?: string | number };
  /**
   * A position that a ship could reach only at a higher speed is dropped as an error. Default 102, the highest that AIS
   * reports.
   */
  maxSpeedKnots?: number;
  /**
   * The scale of coordinates that are stored as whole numbers: 600000 for AIS's own unit, or 1000000 for microdegrees.
   */
  unitsPerDegree?: number;
  /** Take a file that seems misread as it is, with a warning. By default no problem is made from such a file. */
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

/**
 * Which positions `loadTracks` keeps, and how it reads them. The filters act while the file is read, so memory holds
 * only what they keep.
 */
export interface TrackOptions extends TrackReading {
  /** Keep only the positions in this box. If `westDeg` is larger than `eastDeg`, the box crosses 180°. */
  area?: {
    /** The latitude of its southern edge. */
    southDeg: number;
    /** The longitude of its western edge. */
    westDeg: number;
    /** The latitude of its northern edge. */
    northDeg: number;
    /** The longitude of its eastern edge. */
    eastDeg: number;
  };
  /** Keep only the positions within a circle round this place. */
  near?: Position & {
    /** The circle's radius. */
    radiusM: number;
  };
  /** The first time to keep, such as `"2024-06-03T08:00Z"`. Default: no limit. */
  start?: string | number | Date;
  /** The last time to keep. Default: no limit. */
  end?: string | number | Date;
  /** The only ids to keep. One that is named here stays even if it is a base station's or a buoy's MMSI. */
  ids?: readonly string[];
}
