import { lonNear, METRES_PER_DEGREE } from "./box";
import { shoreOf, type Shore } from "./coast/shore";
import { greatCircleAt, MEAN_EARTH_RADIUS_M } from "./geodesy";
import type { Land } from "./land";
import { groundM } from "./terrain/raster";

/** No coastline knows a pier or a quay, so land this near to an antenna does not count. */
export const CLEAR_M = 200;
/** A station is taken to see over the buildings between it and the sea, if that is no further than this. */
const STATION_CLEARS_M = 1000;
/** A longer path follows its great circle in pieces, each within about 20 m of it. */
const PIECE_M = 25_000;
const MOST_TERRAIN_STEPS = 2000;
/** Shorter land is the seam between two polygons of sea. */
const SLIVER_M = 0.01;
/**
 * A great circle of θ radians strays from the latitudes of its ends by at most θ² tan(φ) / 8, where φ is the highest
 * latitude on it. Within these limits φ is under 83°, so that is about θ², and twice that is a safe margin.
 */
const BOW = { mostLatDeg: 80, longestM: 600_000, degPerM2: 2 / (MEAN_EARTH_RADIUS_M * METRES_PER_DEGREE) };

/** What stands at a point. */
export type PointKind = "station" | "ship" | "aircraft";

/** Distances are from the path's start. */
export interface LandVisitor {
  /** The sea, or ground that does not count, lasts up to here. */
  sea?(toM: number): void;
  /** Level land, or with equal distances a sample of terrain. */
  land(fromM: number, toM: number, groundM: number, clutterM: number): void;
}

/** Finds the land between numbered points. */
export class LandPaths {
  private readonly shore: Shore;
  private readonly latDeg: Float64Array;
  private readonly lonDeg: Float64Array;
  private readonly kinds: PointKind[];
  /** By point: where it was when its winding number was last found. */
  private readonly locatedLatDeg: Float64Array;
  private readonly locatedLonDeg: Float64Array;
  private readonly winding: Int32Array;
  /** How far from each point nothing stands on the ground. NaN until the point is located. */
  private readonly clearM: Float64Array;
  private readonly terrainStepM: number;
  /** The straight piece of the path that is being traced. */
  private readonly piece = { startM: NaN, lengthM: NaN, latDeg: NaN, lonDeg: NaN, endLatDeg: NaN, endLonDeg: NaN };

  constructor(
    private readonly land: Land,
    points: number,
  ) {
    this.shore = shoreOf(land.coast);
    const unknown = (): Float64Array => new Float64Array(points).fill(NaN);
    [this.latDeg, this.lonDeg, this.clearM] = [unknown(), unknown(), unknown()];
    [this.locatedLatDeg, this.locatedLonDeg] = [unknown(), unknown()];
    this.kinds = Array<PointKind>(points).fill("ship");
    this.winding = new Int32Array(points);
    this.terrainStepM = METRES_PER_DEGREE * Math.min(...land.terrain.map((raster) => raster.latStepDeg)) * 0.5;
  }

  /** The coast is not searched until a path needs the point. */
  place(point: number, latDeg: number, lonDeg: number, kind: PointKind): void {
    this.latDeg[point] = latDeg;
    this.lonDeg[point] = this.shore.unwrapped(lonDeg);
    this.kinds[point] = kind;
    this.clearM[point] = NaN;
  }

  /** True only if `trace` would find no land. It is far quicker, and may be false of open water near a coast. */
  isOpenWater(a: number, b: number, distanceM: number): boolean {
    const { latDeg, lonDeg } = this;
    const isBowKnown =
      distanceM <= BOW.longestM && Math.max(Math.abs(latDeg[a]), Math.abs(latDeg[b])) <= BOW.mostLatDeg;
    // In a box that goes all round the earth, the ends may lie on either side of its seam.
    if (!isBowKnown || Math.abs(lonDeg[a] - lonDeg[b]) >= 180) return false;
    const bowDeg = BOW.degPerM2 * distanceM * distanceM;
    if (!this.shore.isClearBetween(lonDeg[a], latDeg[a], lonDeg[b], latDeg[b], bowDeg)) return false;
    this.locate(a);
    return this.winding[a] <= 0;
  }

  /** The height of the ground under a point. */
  footM(point: number): number {
    return groundM(this.land.terrain, this.latDeg[point], this.lonDeg[point]) || 0;
  }

  /** Visits the land from a to b, in order. */
  trace(a: number, b: number, distanceM: number, visitor: LandVisitor): void {
    if (distanceM <= 2 * CLEAR_M) return;
    const { shore, piece } = this;
    this.locate(a);
    this.locate(b);
    const pieces = Math.ceil(distanceM / PIECE_M);
    let winding = this.winding[a];
    piece.lengthM = distanceM / pieces;
    piece.endLatDeg = this.latDeg[a];
    piece.endLonDeg = this.lonDeg[a];
    for (let index = 0; index < pieces; index++) {
      piece.startM = index * piece.lengthM;
      this.advance(a, b, (index + 1) / pieces);
      const crossings = shore.cross(piece.lonDeg, piece.latDeg, piece.endLonDeg, piece.endLatDeg);
      for (let k = 0, fromM = piece.startM; k <= crossings; k++) {
        const toM = (index + (k < crossings ? shore.shares[k] : 1)) * piece.lengthM;
        if (winding > 0 && toM - fromM > SLIVER_M) this.visit(a, b, distanceM, fromM, toM, visitor);
        if (k < crossings) winding += shore.steps[k];
        fromM = toM;
      }
    }
  }

  /** A ship floats, so if the coast puts it on land, the coast is wrong by that much all round it. */
  private locate(point: number): void {
    if (!Number.isNaN(this.clearM[point])) return;
    const { shore, locatedLatDeg, locatedLonDeg } = this;
    const latDeg = this.latDeg[point];
    const lonDeg = this.lonDeg[point];
    const kind = this.kinds[point];
    const isOnSameSide =
      !Number.isNaN(locatedLatDeg[point]) &&
      shore.isClearBetween(locatedLonDeg[point], locatedLatDeg[point], lonDeg, latDeg);
    if (!isOnSameSide) this.winding[point] = shore.winding(latDeg, lonDeg);
    locatedLatDeg[point] = latDeg;
    locatedLonDeg[point] = lonDeg;
    const inlandM = this.winding[point] > 0 && kind !== "aircraft" ? shore.distanceM(latDeg, lonDeg) : 0;
    this.clearM[point] = CLEAR_M + (kind === "ship" ? inlandM : Math.min(inlandM, STATION_CLEARS_M));
  }

  /** Moves on to the piece that ends at this share of the way. */
  private advance(a: number, b: number, share: number): void {
    const { piece, latDeg, lonDeg } = this;
    const end = share < 1 ? greatCircleAt(latDeg[a], lonDeg[a], latDeg[b], lonDeg[b], share) : undefined;
    piece.latDeg = piece.endLatDeg;
    piece.lonDeg = piece.endLonDeg;
    piece.endLatDeg = end ? end.latDeg : latDeg[b];
    piece.endLonDeg = lonNear(end ? end.lonDeg : lonDeg[b], piece.lonDeg);
  }

  /** Visits one stretch of land, less what is too near to the ends. */
  private visit(a: number, b: number, distanceM: number, fromM: number, toM: number, visitor: LandVisitor): void {
    const { terrain, heightM } = this.land;
    const builtFromM = Math.max(fromM, this.clearM[a]);
    const builtToM = Math.min(toM, distanceM - this.clearM[b]);
    const startM = terrain.length === 0 ? builtFromM : Math.max(fromM, CLEAR_M);
    const endM = terrain.length === 0 ? builtToM : Math.min(toM, distanceM - CLEAR_M);
    if (startM >= endM) return;
    visitor.sea?.(startM);
    if (terrain.length === 0) return visitor.land(startM, endM, 0, heightM);
    const { piece } = this;
    const steps = Math.ceil((endM - startM) / Math.max(this.terrainStepM, distanceM / MOST_TERRAIN_STEPS));
    for (let step = 0; step <= steps; step++) {
      const atM = step === steps ? endM : startM + ((endM - startM) * step) / steps;
      const share = (atM - piece.startM) / piece.lengthM;
      const latDeg = piece.latDeg + share * (piece.endLatDeg - piece.latDeg);
      const lonDeg = piece.lonDeg + share * (piece.endLonDeg - piece.lonDeg);
      visitor.land(atM, atM, groundM(terrain, latDeg, lonDeg) || 0, atM >= builtFromM && atM <= builtToM ? heightM : 0);
    }
  }
}
