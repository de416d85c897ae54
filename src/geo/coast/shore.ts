import type { Box, Coast } from "../../model/geometry";
import { lonNear, METRES_PER_DEGREE, middleLonDeg, squeezeAt } from "../box";
import { wrapLonDeg, type Position } from "../geodesy";
import { EdgeGrid } from "./edge-grid";

/** `distanceM` looks no further than this. */
const FARTHEST_INLAND_M = 256_000;

const shores = new WeakMap<Coast, Shore>();

/** A coast is indexed once, however many ask. */
export function shoreOf(coast: Coast): Shore {
  if (!shores.has(coast)) shores.set(coast, new Shore(coast));
  return shores.get(coast)!;
}

/** Answers where the land is. Lines are straight in longitude and latitude, and all beyond the coast's box is sea. */
export class Shore {
  /** The answer to the last `cross`, in order: the share of the way, and the change in the winding number there. */
  readonly shares: Float64Array;
  readonly steps: Int8Array;
  private readonly grid: EdgeGrid;
  /** What the last `distanceM` found. */
  private readonly nearest = { latDeg: NaN, lonDeg: NaN };
  private readonly box: Box;

  constructor(coast: Coast) {
    this.box = coast.box;
    this.grid = new EdgeGrid(coast);
    this.shares = new Float64Array(this.grid.found.length);
    this.steps = new Int8Array(this.grid.found.length);
  }

  /** The longitude as the coast's box counts it. */
  unwrapped(lonDeg: number): number {
    return lonNear(lonDeg, middleLonDeg(this.box));
  }

  /** Above zero on land. */
  winding(latDeg: number, lonDeg: number): number {
    const crossings = this.cross(this.box.westDeg - 1, latDeg, this.unwrapped(lonDeg), latDeg);
    let winding = 0;
    for (let k = 0; k < crossings; k++) winding += this.steps[k];
    return winding;
  }

  isLand(latDeg: number, lonDeg: number): boolean {
    return this.winding(latDeg, lonDeg) > 0;
  }

  /** True only if no coastline comes into the box round two points, with unwrapped longitudes and a margin of latitude. */
  isClearBetween(lonADeg: number, latADeg: number, lonBDeg: number, latBDeg: number, marginDeg: number = 0): boolean {
    return this.grid.isEmpty(
      Math.min(lonADeg, lonBDeg),
      Math.min(latADeg, latBDeg) - marginDeg,
      Math.max(lonADeg, lonBDeg),
      Math.max(latADeg, latBDeg) + marginDeg,
    );
  }

  /** Finds where a line between unwrapped longitudes crosses the coast, and returns how often. */
  cross(lonADeg: number, latADeg: number, lonBDeg: number, latBDeg: number): number {
    if (this.isClearBetween(lonADeg, latADeg, lonBDeg, latBDeg)) return 0;
    const { shares, steps, grid } = this;
    const { edges, found } = grid;
    const east = lonBDeg - lonADeg;
    const north = latBDeg - latADeg;
    let count = 0;
    for (let k = grid.searchLine(lonADeg, latADeg, lonBDeg, latBDeg) - 1; k >= 0; k--) {
      const edge = found[k];
      const x0 = edges[edge] - lonADeg;
      const y0 = edges[edge + 1] - latADeg;
      const x1 = edges[edge + 2] - lonADeg;
      const y1 = edges[edge + 3] - latADeg;
      // A vertex on the line counts as right of it for both of its edges, so no crossing is counted twice.
      const left0 = east * y0 - north * x0;
      const left1 = east * y1 - north * x1;
      if (left0 > 0 === left1 > 0) continue;
      const share = (x1 * y0 - x0 * y1) / (left0 - left1);
      if (share < 0 || share >= 1) continue;
      let at = count++;
      for (; at > 0 && shares[at - 1] > share; at--) {
        shares[at] = shares[at - 1];
        steps[at] = steps[at - 1];
      }
      shares[at] = share;
      steps[at] = left0 > 0 ? 1 : -1;
    }
    return count;
  }

  /** How far the point is from the coastline, on either side of it. */
  distanceM(latDeg: number, givenLonDeg: number): number {
    const { edges, found } = this.grid;
    const [lonDeg, squeeze] = [this.unwrapped(givenLonDeg), squeezeAt(latDeg)];
    for (let reachM = 250; reachM <= FARTHEST_INLAND_M; reachM *= 4) {
      const reachDeg = reachM / METRES_PER_DEGREE;
      let leastDeg2 = Infinity;
      for (let k = this.grid.searchAround(lonDeg, latDeg, reachDeg / squeeze, reachDeg) - 1; k >= 0; k--) {
        const edge = found[k];
        if (this.isCut(edge)) continue;
        const x = (edges[edge] - lonDeg) * squeeze;
        const y = edges[edge + 1] - latDeg;
        const east = (edges[edge + 2] - edges[edge]) * squeeze;
        const north = edges[edge + 3] - edges[edge + 1];
        const share = Math.max(0, Math.min(1, -(x * east + y * north) / (east * east + north * north) || 0));
        const awayDeg2 = (x + share * east) ** 2 + (y + share * north) ** 2;
        if (awayDeg2 >= leastDeg2) continue;
        leastDeg2 = awayDeg2;
        this.nearest.latDeg = latDeg + y + share * north;
        this.nearest.lonDeg = lonDeg + (x + share * east) / squeeze;
      }
      if (leastDeg2 <= reachDeg ** 2) return Math.sqrt(leastDeg2) * METRES_PER_DEGREE;
    }
    return FARTHEST_INLAND_M;
  }

  /** The nearest point of the coastline, if there is one near. */
  nearestTo({ latDeg, lonDeg }: Position): Position | undefined {
    if (this.distanceM(latDeg, lonDeg) === FARTHEST_INLAND_M) return undefined;
    return { latDeg: this.nearest.latDeg, lonDeg: wrapLonDeg(this.nearest.lonDeg) };
  }

  /** How far the point is from the sea: 0 on the water. */
  inlandM(latDeg: number, lonDeg: number): number {
    return this.isLand(latDeg, lonDeg) ? this.distanceM(latDeg, lonDeg) : 0;
  }

  /** Whether the edge is where the data was cut, at the box or at 180°, and so is no coastline. */
  private isCut(edge: number): boolean {
    const { edges } = this.grid;
    const { southDeg, northDeg, westDeg, eastDeg } = this.box;
    const [lonDeg, latDeg] = [edges[edge], edges[edge + 1]];
    if (lonDeg === edges[edge + 2] && (lonDeg === westDeg || lonDeg === eastDeg || Math.abs(lonDeg) === 180))
      return true;
    return latDeg === edges[edge + 3] && (latDeg === southDeg || latDeg === northDeg);
  }
}
