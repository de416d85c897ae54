import { parseTime } from "../files/dates";
import { distanceM, roughDistanceM } from "../geo/geodesy";
import { InputError } from "../model/errors";
import { detached } from "./fix-store";
import type { TrackOptions } from "./options";

/** The shortest degree of latitude, at the equator. */
const LEAST_M_PER_DEG = 110_574;

/** The part of a file that the user asked for. */
export class Filter {
  readonly startMs: number;
  readonly endMs: number;
  readonly ids?: ReadonlySet<string>;
  private readonly idKeys: ReadonlySet<string>;
  private readonly verdicts = new Map<string, boolean>();
  private readonly area: TrackOptions["area"];
  private readonly near: TrackOptions["near"];

  constructor({ area, near, start, end, ids }: TrackOptions) {
    this.area = area;
    this.near = near;
    this.ids = ids && new Set(ids);
    this.idKeys = new Set(ids?.map(idKey));
    this.startMs = start === undefined ? -Infinity : parseTime(start, "start");
    this.endMs = end === undefined ? Infinity : parseTime(end, "end");
    if (this.startMs > this.endMs) throw new InputError("The start is after the end.");
  }

  /** Whether this is an id that was asked for, in any spelling. */
  mayHaveId(id: string): boolean {
    if (!this.ids) return true;
    let verdict = this.verdicts.get(id);
    if (verdict === undefined) {
      verdict = this.idKeys.has(idKey(id));
      if (this.verdicts.size < 100_000) this.verdicts.set(detached(id), verdict);
    }
    return verdict;
  }

  hasTime(timeMs: number): boolean {
    return timeMs >= this.startMs && timeMs <= this.endMs;
  }

  hasPosition(latDeg: number, lonDeg: number): boolean {
    const { area, near } = this;
    if (area) {
      if (latDeg < area.southDeg || latDeg > area.northDeg) return false;
      const widthDeg = area.eastDeg - area.westDeg;
      if (widthDeg < 360 && eastward(lonDeg - area.westDeg) > eastward(widthDeg)) return false;
    }
    if (!near) return true;
    if (Math.abs(latDeg - near.latDeg) * LEAST_M_PER_DEG > near.radiusM) return false;
    // Only a fix close to the rim needs the exact geodesic.
    const ratio = roughDistanceM(near.latDeg, near.lonDeg, latDeg, lonDeg) / near.radiusM;
    return ratio < 0.99 || (ratio < 1.01 && distanceM(near, { latDeg, lonDeg }) <= near.radiusM);
  }
}

function eastward(degrees: number): number {
  return degrees - 360 * Math.floor(degrees / 360);
}

/** What the spellings of one id share: not letter case, spaces, punctuation between words, or leading zeros. */
export function idKey(id: string): string {
  if (/^\d+$/.test(id)) return id.replace(/^0+(?=.)/, "");
  return (
    id
      .normalize("NFKC")
      .toLowerCase()
      .replace(/(?<!\d)[\s._/@'-]+|[\s._/@'-]+(?!\d)/g, "") || id
  );
}
