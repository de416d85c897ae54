import type { Position } from "../../geo/geodesy";
import { orbitAt, pointBelow, type Xyz } from "../../geo/orbit";
import { allNodes, isStation, nodeCount, shipNode } from "../../model/roles";
import { Points } from "../voyage/points";
import { slotTimeMs } from "../voyage/timeline";
import type { Altitudes, Voyage } from "../voyage/voyage";

/**
 * Where the nodes are in one slot. Node n is point n at the moment that stands for the slot, and point
 * `sample * nodes + n` at each of the samples 1, 2, … that its rates are averaged over.
 */
export class Placement {
  readonly nodes: number;
  readonly points: Points;
  /** By point: the antenna's height above the sea. */
  readonly heightM: Float64Array;
  /** By node: whether it is at one point for all the samples of the slot. */
  readonly isStill: Uint8Array;
  /** By point, for satellites alone. */
  readonly inOrbit: Xyz[] = [];
  /** By sample: its moment. */
  timesMs: readonly number[] = [];
  /** By sample: how far through the slot it is. */
  private readonly shares: readonly number[];

  constructor(private readonly voyage: Voyage) {
    const { samplesPerSlot: samples, slotShare } = voyage.channel;
    this.nodes = nodeCount(voyage);
    this.isStill = new Uint8Array(this.nodes).fill(1);
    this.shares = Array.from({ length: 1 + samples }, (_, k) =>
      k > 0 && samples > 1 ? (k - 0.5) / samples : slotShare,
    );
    this.points = new Points(this.nodes * this.shares.length, voyage.plane);
    const heightsM = allNodes(voyage).map((node) => node.heightM);
    this.heightM = Float64Array.from(this.shares.flatMap(() => heightsM));
    voyage.stations.forEach(({ latDeg, lonDeg, satellite }, node) => {
      if (!satellite) this.shares.forEach((_, sample) => this.points.set(sample * this.nodes + node, latDeg, lonDeg));
    });
  }

  /** Returns the ships that are present, as node numbers in order. Only they have links in the slot. */
  moveTo(slot: number): number[] {
    const { voyage, points, nodes } = this;
    const timesMs = (this.timesMs = this.shares.map((share) => slotTimeMs(voyage, slot, share)));
    voyage.stations.forEach(({ satellite }, node) => {
      if (!satellite) return;
      timesMs.forEach((timeMs, sample) => (this.inOrbit[sample * nodes + node] = orbitAt(satellite.orbit, timeMs)));
    });
    const present: number[] = [];
    voyage.ships.forEach(({ track, maxGapSeconds, altitudes }, j) => {
      const node = shipNode(voyage, j);
      this.isStill[node] = 1;
      for (let sample = 0; sample < timesMs.length; sample++) {
        points.setOnTrack(sample * nodes + node, track, timesMs[sample], maxGapSeconds);
        if (!points.has(node)) return;
        if (points.distanceM(node, sample * nodes + node) !== 0) this.isStill[node] = 0;
        if (altitudes) this.heightM[sample * nodes + node] = altitudeAt(altitudes, timesMs[sample]);
      }
      present.push(node);
    });
    return present;
  }

  /** For a satellite, the point below it. */
  positionOf(node: number): Position {
    if (!isStation(this.voyage, node)) return this.points.get(node);
    return this.voyage.stations[node].satellite ? pointBelow(this.inOrbit[node]) : this.voyage.stations[node];
  }
}

function altitudeAt(altitudes: Altitudes, timeMs: number): number {
  const next = altitudes.findIndex((stop) => stop.timeMs > timeMs);
  if (next <= 0) return altitudes.at(next)!.altitudeM;
  const [from, to] = [altitudes[next - 1], altitudes[next]];
  return from.altitudeM + ((to.altitudeM - from.altitudeM) * (timeMs - from.timeMs)) / (to.timeMs - from.timeMs);
}
