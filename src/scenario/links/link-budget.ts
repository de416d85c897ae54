import type { Sector } from "../../model/geometry";
import { fromDb } from "../../model/math";
import { allNodes, isStation, shipIndex } from "../../model/roles";
import { radioHorizonM } from "../../propagation/propagation";
import { rateLaw, type RateLaw } from "../../propagation/rate";
import { sectorGain } from "../../propagation/sector";
import { NEAREST_M } from "../land/path-gains";
import { fullPowerW, radiosOf, type Terminal, type Voyage } from "../voyage/voyage";
import { aircraftGain, satelliteGain } from "./aloft";
import { Neighbours } from "./neighbours";
import { Pairs } from "./pairs";
import { Placement } from "./placement";
import { type BandReception, leastUsableSnr, Reach } from "./reach";
import { SeaPaths } from "./sea-paths";
import { ShadowField } from "./shadowing";

const THERMAL_NOISE_DBW_PER_HZ = -204;
/** In place of a distance, at a moment when an end is absent, or out of range, or below the horizon. */
const NO_PATH = -1;

/**
 * Lets a caller keep the path gains between two ships from one budget to the next. It gives a place for each sample,
 * NaN until it is filled. Ships go by their place in `ships`.
 */
export type KeptGains = (slot: number, shipA: number, shipB: number, band: number) => Float64Array | undefined;

interface BandBudget extends BandReception {
  readonly law: RateLaw;
}

/**
 * From positions to the rates of (2d), one slot and one pair at a time: `moveTo`, then `tune`, then `rateBps`.
 * A caller that wants only links saves most of the work with `sendersNear` and `tuneLink`, and loses none of them.
 * Nodes and bands are numbered as in a problem.
 */
export class LinkBudget {
  /** By node. */
  readonly terminals: readonly Terminal[];
  readonly placement: Placement;
  readonly pairs: Pairs;
  /** By node: its share of the radio horizon, or Infinity if links do not end there. */
  private readonly horizonM: Float64Array;
  private readonly rangeM: number;
  private readonly isAloft: Uint8Array;
  private readonly txGain: Float64Array;
  /** By node. */
  private readonly sectors: readonly (Sector | undefined)[];
  /** A user's own model is told the time, so its gain can change while nothing moves. */
  private readonly variesInTime: boolean;
  private readonly shadow?: ShadowField;
  private readonly bands: readonly BandBudget[];
  private readonly paths: SeaPaths;
  private readonly fullPowerW: Float64Array;
  private readonly reach: Reach;
  private readonly neighbours: Neighbours;
  /** The senders that `neighbours` leaves out. Absent until the slot's ships are indexed. */
  private unindexed?: { readonly toStations: readonly number[]; readonly toShips: readonly number[] };
  /** By sample, for the tuned pair. The gains are those before the land. */
  private readonly snrPerW: Float64Array;
  private readonly gains: Float64Array;
  private readonly distancesM: Float64Array;
  private readonly keptGains?: KeptGains;
  private band: BandBudget;
  private slot = 0;

  /** Shadowing is drawn for the whole voyage at once, which a look at a few slots can do without. */
  constructor(
    private readonly voyage: Voyage,
    { shadowing = true, keptGains }: { shadowing?: boolean; keptGains?: KeptGains } = {},
  ) {
    this.keptGains = keptGains;
    const { channel } = voyage;
    // Nodes are made by spreads, which give each a hidden class of its own. V8 reads these copies far faster.
    const terminals = allNodes(voyage).map((terminal) => Object.assign({}, terminal));
    this.terminals = terminals;
    this.placement = new Placement(voyage);
    this.paths = new SeaPaths(voyage, this.placement);
    this.pairs = new Pairs(voyage);
    this.horizonM = Float64Array.from(terminals, ({ heightM }) =>
      channel.horizon ? radioHorizonM(heightM, 0) : Infinity,
    );
    // A pair that is exactly at the range must not depend on rounding.
    this.rangeM = channel.rangeM * (1 + 1e-10);
    this.isAloft = Uint8Array.from(terminals, ({ kind }) => Number(kind === "aircraft" || kind === "satellite"));
    this.txGain = Float64Array.from(terminals, (terminal) => fromDb(terminal.gainDbi));
    this.sectors = terminals.map((_, node) => voyage.stations[node]?.sector);
    this.variesInTime = typeof channel.model === "function";
    this.shadow = shadowing && channel.shadowing ? new ShadowField(voyage, channel.shadowing) : undefined;
    this.fullPowerW = Float64Array.from(terminals, fullPowerW);
    [this.snrPerW, this.gains, this.distancesM] = [0, 1, 2].map(() => new Float64Array(channel.samplesPerSlot));
    this.bands = radiosOf(voyage).map((radio) => {
      const noiseW = radio.noiseW ?? fromDb(THERMAL_NOISE_DBW_PER_HZ + radio.marginDb) * radio.bandwidthHz;
      const rxGainPerW = Float64Array.from(
        terminals,
        (node) => fromDb(node.receiveGainDbi - (radio.noiseW ? 0 : node.noiseFigureDb)) / noiseW,
      );
      const law = rateLaw(radio);
      return { radio, law, paths: this.paths.at(radio.frequencyHz), rxGainPerW, leastSnr: leastUsableSnr(law, radio) };
    });
    this.reach = new Reach(voyage, this.bands, this.shadow?.mostGainDb() ?? 0);
    this.neighbours = new Neighbours(this.placement);
    this.band = this.bands[0];
    voyage.stations.forEach(({ satellite }, node) => satellite ?? this.paths.place(node, "station"));
  }

  moveTo(slot: number): Pairs {
    this.slot = slot;
    this.unindexed = undefined;
    this.pairs.update(this.placement.moveTo(slot), this.placement.points);
    for (const node of this.pairs.ships) this.paths.place(node, this.isAloft[node] ? "aircraft" : "ship");
    return this.pairs;
  }

  /** Those of `pairs.sendersTo` that may be in reach, in order. The next call overwrites the list. */
  sendersNear(to: number): Int32Array | readonly number[] {
    const { pairs, voyage, isAloft } = this;
    const reachM = this.reach.fromAnyShipM(to);
    const toStation = isStation(voyage, to);
    if (reachM === Infinity || !(toStation || voyage.relays)) return pairs.sendersTo(to);
    if (!this.unindexed) {
      // Stations and aircraft are few, and reach much further than ships.
      const aircraft = pairs.ships.filter((node) => isAloft[node]);
      this.unindexed = { toStations: aircraft, toShips: [...pairs.stations, ...aircraft] };
      this.neighbours.index(pairs.ships.filter((node) => !isAloft[node]));
    }
    return this.neighbours.around(to, reachM, toStation ? this.unindexed.toStations : this.unindexed.toShips);
  }

  /** As `tune`, but false as soon as it is certain that the pair has no link at any of the sender's power levels. */
  tuneLink(from: number, to: number, band: number): boolean {
    const { points, nodes } = this.placement;
    const reachM = this.reach.betweenM(from, to, band);
    let isInReach = reachM === Infinity;
    for (let sample = 1; sample <= this.snrPerW.length && !isInReach; sample++) {
      isInReach = points.distanceM(sample * nodes + from, sample * nodes + to) <= reachM;
    }
    return isInReach && this.tune(from, to, band, this.bands[band].leastSnr);
  }

  /** Turns to a pair, and gives its rate at the sender's full power, or 0 if it has no link. */
  fullRateBps(from: number, to: number, band: number): number {
    return this.tuneLink(from, to, band) ? this.rateBps(this.fullPowerW[from]) : 0;
  }

  /**
   * Turns to the pair from → to in a band. False if it has no path at any sampled moment of the slot.
   * With `leastSnr` it is also false, and no land is traced, if full power falls short of that even over open water.
   */
  tune(from: number, to: number, band: number = 0, leastSnr: number = 0): boolean {
    const { snrPerW, gains, distancesM } = this;
    const { points, heightM, nodes, isStill } = this.placement;
    const { paths, rxGainPerW } = (this.band = this.bands[band]);
    if (this.isAloft[from] | this.isAloft[to]) return this.tuneAloft(from, to);
    const horizonM = Math.min(this.rangeM, this.horizonM[from] + this.horizonM[to]);
    const samples = isStill[from] & isStill[to] && !this.variesInTime ? 1 : snrPerW.length;
    const kept = this.keptGains && this.keptBetween(from, to, band);
    let mostGain = -1;
    for (let k = 0; k < samples; k++) {
      const a = (k + 1) * nodes + from;
      const b = (k + 1) * nodes + to;
      const distanceM = points.distanceM(a, b);
      distancesM[k] = distanceM <= horizonM ? Math.max(NEAREST_M, distanceM) : NO_PATH;
      if (distancesM[k] === NO_PATH) continue;
      gains[k] = kept && kept[k] >= 0 ? kept[k] : paths.gainBeforeLand(a, b, heightM[a], heightM[b], distancesM[k]);
      mostGain = Math.max(mostGain, gains[k]);
    }
    if (mostGain < 0) return false;
    let scale = this.txGain[from] * rxGainPerW[to];
    if (this.shadow) scale *= fromDb(this.shadow.gainDb(this.slot, from, to));
    if (this.fullPowerW[from] * (scale * mostGain) < leastSnr) return false;

    for (let k = 0; k < samples; k++) {
      snrPerW[k] = 0;
      if (distancesM[k] === NO_PATH) continue;
      const a = (k + 1) * nodes + from;
      const b = (k + 1) * nodes + to;
      const gain =
        kept && kept[k] >= 0 ? kept[k] : paths.gainAfterLand(gains[k], a, b, heightM[a], heightM[b], distancesM[k]);
      if (kept) kept[k] = gain;
      snrPerW[k] = scale * gain;
    }
    if (samples < snrPerW.length) snrPerW.fill(snrPerW[0]);
    this.applySector(from, to);
    return scale > 0;
  }

  /** The tuned pair's rate at a radiated power, or 0 if that is under the least rate. */
  rateBps(powerW: number): number {
    const { snrPerW } = this;
    const { law, radio } = this.band;
    let sumBps = 0;
    for (let sample = 0; sample < snrPerW.length; sample++) sumBps += law.rateBps(powerW * snrPerW[sample]);
    const rateBps = sumBps / snrPerW.length;
    return rateBps >= radio.minRateBps ? rateBps : 0;
  }

  /** The tuned pair's mean signal over σ² + M, at a radiated power. */
  snr(powerW: number): number {
    return (powerW * this.snrPerW.reduce((sum, value) => sum + value)) / this.snrPerW.length;
  }

  /** The same ratio at each sampled moment of the slot. */
  sampledSnrs(powerW: number): Float64Array {
    return this.snrPerW.map((snrPerW) => powerW * snrPerW);
  }

  /** A station's pattern holds for sending and receiving. Stations have the lowest numbers, and no link joins two. */
  private applySector(from: number, to: number): void {
    const station = Math.min(from, to);
    const sector = this.sectors[station];
    if (!sector) return;
    const { points, nodes } = this.placement;
    for (let sample = 1; sample <= this.snrPerW.length; sample++) {
      if (this.snrPerW[sample - 1] === 0) continue;
      this.snrPerW[sample - 1] *= sectorGain(sector, points.bearingDeg(station, sample * nodes + Math.max(from, to)));
    }
  }

  private keptBetween(from: number, to: number, band: number): Float64Array | undefined {
    const shipA = shipIndex(this.voyage, from);
    const shipB = shipIndex(this.voyage, to);
    return shipA < 0 || shipB < 0 ? undefined : this.keptGains!(this.slot, shipA, shipB, band);
  }

  /** A path to an aircraft or a satellite rises clear of the sea, and has no shadowing. */
  private tuneAloft(from: number, to: number): boolean {
    const [low, high] = [Math.min(from, to), Math.max(from, to)];
    const satellite = this.voyage.stations[low]?.satellite;
    let scale = this.txGain[from] * this.band.rxGainPerW[to];
    // A ship has another antenna for the satellite.
    if (satellite) scale *= fromDb(satellite.shipGainDbi) / this.txGain[high];
    const { placement, voyage } = this;
    const { radio, paths } = this.band;
    for (let sample = 1; sample <= this.snrPerW.length; sample++) {
      const [a, b] = [sample * placement.nodes + from, sample * placement.nodes + to];
      const gain = satellite
        ? satelliteGain(satellite, radio.frequencyHz, placement, Math.min(a, b), Math.max(a, b))
        : aircraftGain(voyage, radio.frequencyHz, paths, placement, a, b);
      this.snrPerW[sample - 1] = scale * gain;
    }
    this.applySector(from, to);
    return this.snrPerW.some((value) => value > 0);
  }
}
