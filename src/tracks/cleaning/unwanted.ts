// Fixes that a file holds but a plan should not: those of other stations, placeholders, and needless coarse ones.
import { roughDistanceM } from "../../geo/geodesy";
import type { Track } from "../track";

const SHIP = /^[2-7]\d{8}$/;
/** ITU-R M.585: coast stations, aids to navigation, search aircraft, and distress beacons. [2-7]xx is a country. */
const NOT_A_SHIP = /^(00[2-7]\d{6}|99\d{7}|111[2-7]\d{5}|97[024]\d{6})$/;
/** A coast station's MMSI without its zeros, but also what some small craft send by mistake. */
const SHORT = /^[2-7]\d{6}$/;
const STILL_M = 200;

export function mostlyMmsis(tracks: readonly Track[]): boolean {
  return tracks.filter(({ id }) => SHIP.test(id)).length > tracks.length / 2;
}

/** Whether a track, whose id is an MMSI, belongs to something other than a ship. */
export function isNotAShip({ id, latDeg, lonDeg }: Track): boolean {
  if (NOT_A_SHIP.test(id)) return id !== "999999999";
  return SHORT.test(id) && latDeg.every((lat, fix) => roughDistanceM(latDeg[0], lonDeg[0], lat, lonDeg[fix]) < STILL_M);
}

const NEAR_ZERO_DEG = 2;

/**
 * Finds the positions that are real in some files and junk in others. A GPS without a fix may report 0, 0, which is a
 * place only if other fixes are near it. A longitude past 181° is real only in a file that counts from 0 to 360.
 */
export function placeholderTest(tracks: readonly Track[]): (latDeg: number, lonDeg: number) => boolean {
  let [nearZero, western, past181] = [0, 0, 0];
  for (const { latDeg, lonDeg } of tracks) {
    for (let fix = 0; fix < latDeg.length; fix++) {
      const offZeroDeg = Math.max(Math.abs(latDeg[fix]), Math.abs(lonDeg[fix]));
      if (offZeroDeg > 0 && offZeroDeg < NEAR_ZERO_DEG) nearZero++;
      if (lonDeg[fix] < 0) western++;
      if (lonDeg[fix] > 181) past181++;
    }
  }
  const countsTo360 = past181 > Math.max(1, western / 10);
  return (latDeg, lonDeg) => (lonDeg > 181 ? !countsTo360 : latDeg === 0 && lonDeg === 0 && nearZero === 0);
}

/** A ship sails further than a coarse fix's error, about 100 m, between fine fixes that are this far apart. */
const NEAR_MS = 300_000;

/** Finds the long-range AIS fixes, given by their times, that have a fine fix near them. The track is sorted. */
export function needlessCoarseFixes(
  { timeMs, latDeg, lonDeg }: Track,
  coarseMs: ReadonlySet<number>,
): (fix: number) => boolean {
  // A fine fix may share the time of a coarse one, but hardly its grid of a tenth of a minute of arc.
  const isOnGrid = (degrees: number): boolean => Math.abs(degrees * 600 - Math.round(degrees * 600)) < 1e-6;
  const isCoarse = (fix: number): boolean =>
    coarseMs.has(timeMs[fix]) && isOnGrid(latDeg[fix]) && isOnGrid(lonDeg[fix]);
  const hasFine = (fix: number, step: number): boolean => {
    for (let at = fix + step; Math.abs(timeMs[at] - timeMs[fix]) <= NEAR_MS; at += step) if (!isCoarse(at)) return true;
    return false;
  };
  return (fix) => isCoarse(fix) && (hasFine(fix, -1) || hasFine(fix, 1));
}
