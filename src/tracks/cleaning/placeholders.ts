import type { Track } from "../track";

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
