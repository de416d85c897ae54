import { Geodesic } from "geographiclib-geodesic";

/** A place on the earth, in WGS 84 degrees. */
export interface Position {
  /** The latitude. North is positive. */
  latDeg: number;
  /** The longitude. East is positive. */
  lonDeg: number;
}

export const MEAN_EARTH_RADIUS_M = 6_371_008.8;
export const KNOT_MPS = 1852 / 3600;
const RADIANS = Math.PI / 180;

/** The same meridian, in [-180, 180]. */
export function wrapLonDeg(lonDeg: number): number {
  return Math.abs(lonDeg) <= 180 ? lonDeg : lonDeg - 360 * Math.round(lonDeg / 360);
}

/** The length of the geodesic on the WGS 84 ellipsoid. */
export function distanceM(from: Position, to: Position): number {
  return Geodesic.WGS84.Inverse(from.latDeg, from.lonDeg, to.latDeg, to.lonDeg, Geodesic.DISTANCE).s12!;
}

/** The geodesic's initial course, clockwise from north, in [-180, 180]. */
export function bearingDeg(from: Position, to: Position): number {
  return Geodesic.WGS84.Inverse(from.latDeg, from.lonDeg, to.latDeg, to.lonDeg, Geodesic.AZIMUTH).azi1!;
}

/** Where the geodesic that leaves `from` on `courseDeg` is after `lengthM`. */
export function destination(from: Position, courseDeg: number, lengthM: number): Position {
  const { lat2, lon2 } = Geodesic.WGS84.Direct(from.latDeg, from.lonDeg, courseDeg, lengthM);
  return { latDeg: lat2!, lonDeg: lon2! };
}

/** The point `share` (0 to 1) of the way along the geodesic, which crosses 180° where that is shorter. */
export function between(from: Position, to: Position, share: number): Position {
  const { azi1, s12 } = Geodesic.WGS84.Inverse(from.latDeg, from.lonDeg, to.latDeg, to.lonDeg);
  return s12 === 0 ? { latDeg: from.latDeg, lonDeg: from.lonDeg } : destination(from, azi1!, s12! * share);
}

/** Haversine distance: within 0.6% of `distanceM` and far quicker, for screening millions of fixes. */
export function roughDistanceM(lat1Deg: number, lon1Deg: number, lat2Deg: number, lon2Deg: number): number {
  const north = Math.sin(((lat2Deg - lat1Deg) * RADIANS) / 2);
  const east = Math.sin(((lon2Deg - lon1Deg) * RADIANS) / 2);
  const haversine = north * north + Math.cos(lat1Deg * RADIANS) * Math.cos(lat2Deg * RADIANS) * east * east;
  return 2 * MEAN_EARTH_RADIUS_M * Math.asin(Math.min(1, Math.sqrt(haversine)));
}

/** As `between`, on a sphere and far quicker. `share` is measured along the chord, which differs little. */
export function greatCircleAt(
  lat1Deg: number,
  lon1Deg: number,
  lat2Deg: number,
  lon2Deg: number,
  share: number,
): Position {
  const lat1 = lat1Deg * RADIANS;
  const lat2 = lat2Deg * RADIANS;
  const turn = (lon2Deg - lon1Deg) * RADIANS;
  const secondPart = share * Math.cos(lat2);
  const x = (1 - share) * Math.cos(lat1) + secondPart * Math.cos(turn);
  const y = secondPart * Math.sin(turn);
  const z = (1 - share) * Math.sin(lat1) + share * Math.sin(lat2);
  const lonDeg = wrapLonDeg(lon1Deg + Math.atan2(y, x) / RADIANS);
  return { latDeg: Math.atan2(z, Math.sqrt(x * x + y * y)) / RADIANS, lonDeg };
}
