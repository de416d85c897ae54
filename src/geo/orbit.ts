import type { Position } from "./geodesy";

export const EQUATOR_RADIUS_M = 6_378_137;
export const ECCENTRICITY_SQUARED = 6.694_379_990_14e-3;
const GEOSTATIONARY_RADIUS_M = 42_164_170;
const RADIANS = Math.PI / 180;

/** Earth-centred, earth-fixed coordinates, in metres. */
export type Xyz = readonly [number, number, number];

/** A satellite's positions at equal steps of time. With a single one, it stays there. */
export interface Orbit {
  readonly startMs: number;
  readonly stepMs: number;
  readonly xyzM: Float64Array;
}

export function geostationaryOrbit(lonDeg: number): Orbit {
  const direction = Float64Array.of(Math.cos(lonDeg * RADIANS), Math.sin(lonDeg * RADIANS), 0);
  return { startMs: 0, stepMs: Infinity, xyzM: direction.map((part) => part * GEOSTATIONARY_RADIUS_M) };
}

/** The cubic through the four nearest steps. NaN outside the steps' span. */
export function orbitAt({ startMs, stepMs, xyzM }: Orbit, timeMs: number): Xyz {
  if (xyzM.length === 3) return [xyzM[0], xyzM[1], xyzM[2]];
  const step = Math.floor((timeMs - startMs) / stepMs);
  const t = (timeMs - startMs) / stepMs - step;
  const along = (axis: number): number => {
    const at = 3 * step + axis;
    const outer = (t * (t - 1) * ((t + 1) * xyzM[at + 6] - (t - 2) * xyzM[at - 3])) / 6;
    return outer + ((t + 1) * (t - 2) * ((t - 1) * xyzM[at] - t * xyzM[at + 3])) / 2;
  };
  return [along(0), along(1), along(2)];
}

/** The point of the WGS 84 ellipsoid straight below, and the height above it. */
export function pointBelow([x, y, z]: Xyz): Position & { heightM: number } {
  const fromAxisM = Math.sqrt(x * x + y * y);
  let [latRad, normalM] = [Math.atan2(z, fromAxisM), EQUATOR_RADIUS_M];
  // Each pass gains over two digits.
  for (let pass = 0; pass < 4; pass++) {
    normalM = EQUATOR_RADIUS_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * Math.sin(latRad) ** 2);
    latRad = Math.atan2(z + ECCENTRICITY_SQUARED * normalM * Math.sin(latRad), fromAxisM);
  }
  const heightM = fromAxisM * Math.cos(latRad) + z * Math.sin(latRad) - EQUATOR_RADIUS_M ** 2 / normalM;
  return { latDeg: latRad / RADIANS, lonDeg: Math.atan2(y, x) / RADIANS, heightM };
}

/** Where a satellite is, as seen from one place. */
export interface LookAngle {
  /** Its angle above the horizontal, without refraction. It is negative below the horizon. */
  readonly elevationDeg: number;
  /** The slant range, which is the length of the straight line to it. */
  readonly rangeM: number;
}

/** A satellite as seen from `heightM` above a point of the ellipsoid. */
export function lookAngleFrom([x, y, z]: Xyz, heightM: number, satellite: Xyz): LookAngle {
  const normalZ = z / (1 - ECCENTRICITY_SQUARED);
  const normalM = Math.sqrt(x * x + y * y + normalZ * normalZ);
  const lift = heightM / normalM;
  const dx = satellite[0] - x - lift * x;
  const dy = satellite[1] - y - lift * y;
  const dz = satellite[2] - z - lift * normalZ;
  const rangeM = Math.sqrt(dx * dx + dy * dy + dz * dz);
  const sine = (dx * x + dy * y + dz * normalZ) / (rangeM * normalM);
  return { elevationDeg: Math.asin(Math.max(-1, Math.min(1, sine))) / RADIANS, rangeM };
}
