import type { Placement } from "./placement";

/**
 * Finds the ships near a node in one slot, by sweep and prune: they are sorted along the axis on which they are most
 * spread out, so a search looks only at one short run of them. Chords are measured, which no path is shorter than.
 */
export class Neighbours {
  /** The indexed ships in their order along `axis`, and x, y and z of each. */
  private sorted: readonly number[] = [];
  private readonly xyz: Float64Array;
  private axis = 0;
  /** The furthest that an indexed ship strays within the slot from where it is indexed. */
  private mostDriftM = 0;
  /** One bit for each node. Reading the bits puts the nodes in order without a sort. */
  private readonly isFound: Int32Array;
  private readonly found: Int32Array;

  constructor(private readonly placement: Placement) {
    this.xyz = new Float64Array(3 * placement.nodes);
    this.isFound = new Int32Array(Math.ceil(placement.nodes / 32));
    this.found = new Int32Array(placement.nodes);
  }

  /** Call it after each move of the placement, with ships that are present. */
  index(ships: readonly number[]): void {
    const placed = ships.map((node) => ({ node, xyz: this.placement.points.xyzOf(node) }));
    const spreadsM = [0, 1, 2].map((axis) => {
      const meanM = placed.reduce((sumM, { xyz }) => sumM + xyz[axis], 0) / placed.length;
      return placed.reduce((sumM, { xyz }) => sumM + Math.abs(xyz[axis] - meanM), 0);
    });
    const axis = (this.axis = spreadsM.indexOf(Math.max(...spreadsM)));
    placed.sort((a, b) => a.xyz[axis] - b.xyz[axis]);
    placed.forEach(({ xyz }, rank) => this.xyz.set(xyz, 3 * rank));
    this.sorted = placed.map(({ node }) => node);
    this.mostDriftM = ships.reduce((mostM, node) => Math.max(mostM, this.driftM(node)), 0);
  }

  /**
   * In order: the nodes `always`, and every indexed ship that may come within `reachM` of the node at a sampled moment.
   * The next call overwrites the list.
   */
  around(node: number, reachM: number, always: readonly number[]): Int32Array {
    const { sorted, xyz, axis, isFound } = this;
    const centre = this.placement.points.xyzOf(node);
    const radiusM = reachM + this.driftM(node) + this.mostDriftM;
    const lastM = centre[axis] + radiusM;
    for (let rank = this.firstFrom(centre[axis] - radiusM); rank < sorted.length; rank++) {
      if (xyz[3 * rank + axis] > lastM) break;
      const dx = xyz[3 * rank] - centre[0];
      const dy = xyz[3 * rank + 1] - centre[1];
      const dz = xyz[3 * rank + 2] - centre[2];
      if (dx * dx + dy * dy + dz * dz <= radiusM * radiusM) isFound[sorted[rank] >> 5] |= 1 << (sorted[rank] & 31);
    }
    for (const other of always) isFound[other >> 5] |= 1 << (other & 31);
    return this.takeFound();
  }

  /** The rank of the first ship that is at least this far along the axis. */
  private firstFrom(leastM: number): number {
    let low = 0;
    let high = this.sorted.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.xyz[3 * middle + this.axis] < leastM) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private takeFound(): Int32Array {
    const { isFound, found } = this;
    let count = 0;
    for (let word = 0; word < isFound.length; word++) {
      for (let bits = isFound[word]; bits !== 0; bits &= bits - 1)
        found[count++] = 32 * word + 31 - Math.clz32(bits & -bits);
      isFound[word] = 0;
    }
    return found.subarray(0, count);
  }

  private driftM(node: number): number {
    const { points, nodes, heightM } = this.placement;
    let mostM = 0;
    // A moment at which the ship is absent gives NaN, and does not count.
    for (let point = nodes + node; point < heightM.length; point += nodes)
      mostM = Math.max(mostM, points.distanceM(node, point) || 0);
    return mostM;
  }
}
