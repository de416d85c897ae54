// Earth-centred coordinates make a distance one square root, where the exact geodesic needs an iteration.
import { MEAN_EARTH_RADIUS_M, type Position } from "../../geo/geodesy";
import { ECCENTRICITY_SQUARED, EQUATOR_RADIUS_M, type Xyz } from "../../geo/orbit";
import { fromPlane, PLANE, toPlane } from "../../geo/plane";
import { fixAt, lastFixAt, positionAt, type Track } from "../../tracks/track";
import { SHORT_LEG_M } from "../../tracks/route";

const RADIANS = Math.PI / 180;

/** Points on the WGS 84 ellipsoid or on the plane, as x, y and z. An absent point is NaN, and so is any distance to it. */
export class Points {
  private readonly xyz: Float64Array;
  private readonly radiusM2: number;

  constructor(
    count: number,
    private readonly plane = false,
  ) {
    this.radiusM2 = plane ? Infinity : MEAN_EARTH_RADIUS_M * MEAN_EARTH_RADIUS_M;
    this.xyz = new Float64Array(3 * count).fill(NaN);
  }

  set(point: number, latDeg: number, lonDeg: number): void {
    if (this.plane) {
      const { xM, yM } = toPlane(latDeg, lonDeg);
      return this.xyz.set([xM, yM, 0], 3 * point);
    }
    const sinLat = Math.sin(latDeg * RADIANS);
    const normalM = EQUATOR_RADIUS_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * sinLat * sinLat);
    const fromAxisM = normalM * Math.cos(latDeg * RADIANS);
    this.xyz[3 * point] = fromAxisM * Math.cos(lonDeg * RADIANS);
    this.xyz[3 * point + 1] = fromAxisM * Math.sin(lonDeg * RADIANS);
    this.xyz[3 * point + 2] = normalM * (1 - ECCENTRICITY_SQUARED) * sinLat;
  }

  /** Where `positionAt` puts the ship, to within a centimetre. */
  setOnTrack(point: number, track: Track, timeMs: number, maxGapSeconds: number): void {
    const fix = lastFixAt(track, timeMs);
    const gapMs = track.timeMs[fix + 1] - track.timeMs[fix];
    if (gapMs <= maxGapSeconds * 1000) {
      const share = (timeMs - track.timeMs[fix]) / gapMs;
      if (this.plane) {
        const { latDeg, lonDeg } = PLANE.between(fixAt(track, fix), fixAt(track, fix + 1), share);
        return this.set(point, latDeg, lonDeg);
      }
      LEG.set(0, track.latDeg[fix], track.lonDeg[fix]);
      LEG.set(1, track.latDeg[fix + 1], track.lonDeg[fix + 1]);
      if (LEG.distanceM(0, 1) <= SHORT_LEG_M) return this.setOnLeg(point, share);
    }
    const position = positionAt(track, timeMs, maxGapSeconds);
    this.set(point, position?.latDeg ?? NaN, position?.lonDeg ?? NaN);
  }

  has(point: number): boolean {
    return !Number.isNaN(this.xyz[3 * point]);
  }

  xyzOf(point: number): Xyz {
    return [this.xyz[3 * point], this.xyz[3 * point + 1], this.xyz[3 * point + 2]];
  }

  get(point: number): Position {
    const [x, y, z] = this.xyzOf(point);
    if (this.plane) return fromPlane(x, y);
    const latRad = Math.atan2(z, (1 - ECCENTRICITY_SQUARED) * Math.sqrt(x * x + y * y));
    return { latDeg: latRad / RADIANS, lonDeg: Math.atan2(y, x) / RADIANS };
  }

  /** The geodesic distance, as the arc over the chord. Within 2 cm at 100 km, and 15 m at 1,000 km. */
  distanceM(a: number, b: number): number {
    const { xyz } = this;
    const dx = xyz[3 * a] - xyz[3 * b];
    const dy = xyz[3 * a + 1] - xyz[3 * b + 1];
    const dz = xyz[3 * a + 2] - xyz[3 * b + 2];
    const chordM2 = dx * dx + dy * dy + dz * dz;
    const ratio = chordM2 / this.radiusM2;
    return Math.sqrt(chordM2) * (1 + ratio * (1 / 24 + (3 / 640) * ratio));
  }

  /** The direction in which b lies from a, in degrees clockwise from north. */
  bearingDeg(a: number, b: number): number {
    const { xyz } = this;
    const x = xyz[3 * a];
    const y = xyz[3 * a + 1];
    const dx = xyz[3 * b] - x;
    const dy = xyz[3 * b + 1] - y;
    if (this.plane) return Math.atan2(dx, dy) / RADIANS;
    // The chord's parts along the east and the north of a, each times the distance of a from the earth's axis.
    const fromAxisM2 = x * x + y * y;
    const riseM = xyz[3 * a + 2] / (1 - ECCENTRICITY_SQUARED);
    const dz = xyz[3 * b + 2] - xyz[3 * a + 2];
    const north = (fromAxisM2 * dz - riseM * (x * dx + y * dy)) / Math.sqrt(fromAxisM2 + riseM * riseM);
    return Math.atan2(x * dy - y * dx, north) / RADIANS;
  }

  /** Along the chord of `LEG`, then up to the surface. */
  private setOnLeg(point: number, share: number): void {
    const ends = LEG.xyz;
    const x = ends[0] + share * (ends[3] - ends[0]);
    const y = ends[1] + share * (ends[4] - ends[1]);
    const z = ends[2] + share * (ends[5] - ends[2]);
    const lift = EQUATOR_RADIUS_M / Math.sqrt(x * x + y * y + (z * z) / (1 - ECCENTRICITY_SQUARED));
    this.xyz[3 * point] = x * lift;
    this.xyz[3 * point + 1] = y * lift;
    this.xyz[3 * point + 2] = z * lift;
  }
}

const LEG = new Points(2);
