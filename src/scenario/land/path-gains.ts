import type { Land } from "../../geo/land";
import { LandPaths, type PointKind } from "../../geo/land-paths";
import { fromDb } from "../../model/math";
import { airGain } from "../../propagation/air";
import { gainCeilingOf } from "../../propagation/gain-ceiling";
import { LandLoss } from "../../propagation/land-loss";
import { p1812Gain } from "../../propagation/p1812/link";
import { gainOf, ownGain } from "../../propagation/path-loss";
import { ProfileBuilder, type ProfilePoint } from "../../propagation/profile";
import type { ChannelModel, Gain, LatLon, LinkPath, PathLossModel, Sea } from "../../propagation/propagation";
import { PairMemory } from "./pair-memory";

/** Ships that lie side by side can report one position. No model holds that close, so they count as this far apart. */
export const NEAREST_M = 100;
/** The land's shadows change little over this distance, which is well within the coastline's own error. */
const SAME_VIEW_M = 150;

/** Whose two points these are, and at what moment. */
export type Identify = (a: number, b: number) => Pick<LinkPath, "txId" | "rxId" | "timeMs">;

/** The gain between numbered points at one frequency: the model's, with the land between them. */
export class PathGains {
  /** If false, only aircraft need to be placed. */
  readonly needsPositions: boolean;
  /** Tells a user's own model which link it is asked about. */
  identify?: Identify;
  private readonly overSea: Gain;
  private readonly inAir: Gain;
  private readonly ceiling: Gain;
  private readonly loss: LandLoss;
  private readonly paths?: LandPaths;
  private readonly memory?: PairMemory;
  private readonly kinds: PointKind[];
  /** By sending point: whether a user's model read the profile of its last path, and so answers for the land. */
  private readonly knowsLand: Uint8Array;
  private readonly standIns: Int32Array;
  /** Absent where there is no earth, as on a flat plane. */
  private readonly positions?: LatLon[];

  constructor(
    private readonly channel: Sea & { readonly model: ChannelModel | PathLossModel; readonly frequencyHz: number },
    land: Land | undefined,
    points: number,
    /** The distance between two points. Only `shareViews` needs it. */
    private readonly apartM?: (a: number, b: number) => number,
  ) {
    const { model, frequencyHz } = channel;
    this.overSea = gainOf(model, frequencyHz, channel);
    this.inAir = airGain(frequencyHz, channel);
    this.ceiling = gainCeilingOf(model, frequencyHz, channel);
    this.loss = new LandLoss(frequencyHz);
    this.kinds = Array<PointKind>(points).fill("ship");
    this.knowsLand = new Uint8Array(points);
    this.standIns = new Int32Array(points).map((_, point) => point);
    this.paths = land?.blocks ? new LandPaths(land, points) : undefined;
    this.positions = land && (model === "p1812" || typeof model === "function") ? Array(points) : undefined;
    this.needsPositions = this.paths !== undefined || this.positions !== undefined;
    this.memory = this.needsPositions ? new PairMemory(points) : undefined;
  }

  place(point: number, latDeg: number, lonDeg: number, kind: PointKind): void {
    this.kinds[point] = kind;
    if (this.positions) this.positions[point] = [latDeg, lonDeg];
    this.paths?.place(point, latDeg, lonDeg, kind);
    this.memory?.forget(point);
  }

  /** Lets a node's points within one slot share their profiles, where it moves little between them. */
  shareViews(moments: readonly number[]): void {
    if (this.apartM) chooseStandIns(moments, this.apartM, this.standIns);
  }

  /** The linear gain from a to b. Heights are above the sea, and the distance is along it. */
  gain(a: number, b: number, heightAM: number, heightBM: number, distanceM: number): number {
    const mostGain = this.gainBeforeLand(a, b, heightAM, heightBM, distanceM);
    return this.gainAfterLand(mostGain, a, b, heightAM, heightBM, distanceM);
  }

  /** The quick first half of `gain`, which is never less than the whole. A pair that it rules out needs no tracing. */
  gainBeforeLand(a: number, b: number, heightAM: number, heightBM: number, distanceM: number): number {
    const { model } = this.channel;
    if (typeof model === "function") return this.ownGain(model, a, b, heightAM, heightBM, distanceM);
    if (this.isAloft(a, b)) return this.inAir(heightAM, heightBM, distanceM);
    if (model === "p1812") return this.mostGain(heightAM, heightBM, distanceM);
    return this.overSea(heightAM, heightBM, distanceM);
  }

  /** The second half of `gain`. It takes what `gainBeforeLand` gave for the last path from a. */
  gainAfterLand(before: number, a: number, b: number, heightAM: number, heightBM: number, distanceM: number): number {
    if (this.channel.model === "p1812" && !this.isAloft(a, b))
      return this.bothWays(this.p1812Gain, a, b, heightAM, heightBM, distanceM);
    if (!this.paths || this.knowsLand[a]) return before;
    if (this.paths.isOpenWater(this.standIns[a], this.standIns[b], distanceM + SAME_VIEW_M)) return before;
    return before * this.bothWays(this.landGain, a, b, heightAM, heightBM, distanceM);
  }

  /** No path between two antennas at sea has more gain, if they are this high or lower, and this far apart or further. */
  mostGain(heightAM: number, heightBM: number, distanceM: number): number {
    // P.1812 works between the stand-ins, which may be nearer to each other than the points.
    const nearerM = this.channel.model === "p1812" ? 2 * SAME_VIEW_M : 0;
    return this.ceiling(heightAM, heightBM, Math.max(NEAREST_M, distanceM - nearerM));
  }

  private isAloft(a: number, b: number): boolean {
    return this.kinds[a] === "aircraft" || this.kinds[b] === "aircraft";
  }

  /** Works between the stand-ins, and from the lower to the higher, so that both directions agree to the last bit. */
  private bothWays(
    gain: PathGains["gain"],
    from: number,
    to: number,
    fromM: number,
    toM: number,
    distanceM: number,
  ): number {
    const isForward = this.standIns[from] < this.standIns[to];
    const a = this.standIns[isForward ? from : to];
    const b = this.standIns[isForward ? to : from];
    const heightAM = isForward ? fromM : toM;
    const heightBM = isForward ? toM : fromM;
    const known = this.memory ? this.memory.recall(a, b, heightAM, heightBM) : NaN;
    if (known >= 0) return known;
    const value = gain(a, b, heightAM, heightBM, this.apartM ? Math.max(NEAREST_M, this.apartM(a, b)) : distanceM);
    this.memory?.keep(a, b, heightAM, heightBM, value);
    return value;
  }

  private readonly landGain: PathGains["gain"] = (a, b, heightAM, heightBM, distanceM) => {
    this.loss.start(heightAM, heightBM, distanceM);
    this.paths!.trace(a, b, distanceM, this.loss);
    const excessDb = this.loss.excessDb();
    return excessDb === 0 ? 1 : fromDb(-excessDb);
  };

  private readonly p1812Gain: PathGains["gain"] = (a, b, heightAM, heightBM, distanceM) => {
    return p1812Gain(this.pathOf(a, b, heightAM, heightBM, distanceM), this.channel, this.profile(a, b, distanceM));
  };

  private ownGain(
    model: PathLossModel,
    a: number,
    b: number,
    heightAM: number,
    heightBM: number,
    distanceM: number,
  ): number {
    this.knowsLand[a] = 0;
    const path = Object.assign(this.pathOf(a, b, heightAM, heightBM, distanceM), this.identify?.(a, b));
    return ownGain(model, path, () => {
      this.knowsLand[a] = 1;
      return this.profile(a, b, distanceM);
    });
  }

  private pathOf(a: number, b: number, txHeightM: number, rxHeightM: number, distanceM: number) {
    const { channel, positions } = this;
    const [txPosition, rxPosition] = [positions?.[a], positions?.[b]];
    return { frequencyHz: channel.frequencyHz, txHeightM, rxHeightM, distanceM, txPosition, rxPosition };
  }

  private profile(a: number, b: number, distanceM: number): ProfilePoint[] {
    const footM = (point: number): number =>
      this.paths && this.kinds[point] === "station" ? this.paths.footM(point) : 0;
    const builder = new ProfileBuilder(distanceM);
    this.paths?.trace(a, b, distanceM, builder);
    return builder.finish(Math.max(0, footM(a)), Math.max(0, footM(b)));
  }
}

/**
 * Sets, for a node's points at the sampled moments of one slot, the point whose view of the land each takes.
 * The moments are halved until those of a group lie near each other, and the middle one stands in for the group.
 */
function chooseStandIns(
  moments: readonly number[],
  apartM: (a: number, b: number) => number,
  standIns: Int32Array,
  first: number = 0,
  end: number = moments.length,
): void {
  const half = (first + end) >> 1;
  // An absent point is at no distance from any other, and so stands alone.
  const isNear = (point: number): boolean => apartM(point, moments[half]) <= SAME_VIEW_M / 2;
  const group = moments.slice(first, end);
  if (group.length === 1 || group.every(isNear)) return group.forEach((point) => (standIns[point] = moments[half]));
  chooseStandIns(moments, apartM, standIns, first, half);
  chooseStandIns(moments, apartM, standIns, half, end);
}
