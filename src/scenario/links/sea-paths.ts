import type { PointKind } from "../../geo/land-paths";
import { nodeAt } from "../../model/roles";
import { PathGains } from "../land/path-gains";
import type { Voyage } from "../voyage/voyage";
import type { Placement } from "./placement";

/** The path gains at each frequency in use, kept up with where the nodes are. */
export class SeaPaths {
  private readonly byFrequency = new Map<number, PathGains>();
  private all: readonly PathGains[] = [];
  /** Those that need to know where the stations and ships are. */
  private positioned: readonly PathGains[] = [];
  /** By node: its points at the sampled moments of a slot. */
  private readonly moments: readonly (readonly number[])[];
  /** By point: x, y and z where it was last placed. */
  private readonly placed: Float64Array;

  constructor(
    private readonly voyage: Voyage,
    private readonly placement: Placement,
  ) {
    const { nodes, heightM } = placement;
    this.placed = new Float64Array(3 * heightM.length).fill(NaN);
    this.moments = Array.from({ length: nodes }, (_, node) =>
      Array.from({ length: heightM.length / nodes - 1 }, (_, k) => (k + 1) * nodes + node),
    );
  }

  /** Ask for every frequency before the first `place`. */
  at(frequencyHz: number): PathGains {
    const { channel, land } = this.voyage;
    const { points, heightM, nodes } = this.placement;
    const paths =
      this.byFrequency.get(frequencyHz) ??
      new PathGains({ ...channel, frequencyHz }, land, heightM.length, (a, b) => points.distanceM(a, b));
    paths.identify = (a, b) => ({
      txId: nodeAt(this.voyage, a % nodes).id,
      rxId: nodeAt(this.voyage, b % nodes).id,
      timeMs: this.placement.timesMs[Math.floor(a / nodes)],
    });
    this.byFrequency.set(frequencyHz, paths);
    this.all = [...this.byFrequency.values()];
    this.positioned = this.all.filter(({ needsPositions }) => needsPositions);
    return paths;
  }

  /** A point that has not moved is left alone, and so keeps the land losses that are remembered for it. */
  place(node: number, kind: PointKind): void {
    const all = kind === "aircraft" ? this.all : this.positioned;
    if (all.length === 0) return;
    const { points } = this.placement;
    const moments = this.moments[node];
    // A slot's only sample stands in for itself.
    if (moments.length > 1) for (const paths of all) paths.shareViews(moments);
    for (const point of moments) {
      const xyz = points.xyzOf(point);
      if (!points.has(point) || xyz.every((value, axis) => value === this.placed[3 * point + axis])) continue;
      this.placed.set(xyz, 3 * point);
      const { latDeg, lonDeg } = points.get(point);
      for (const paths of all) paths.place(point, latDeg, lonDeg, kind);
    }
  }
}
