// How far a link can possibly go. Every figure here errs on the side of keeping a pair, so no link is ever lost by it.
import { fromDb } from "../../model/math";
import { allNodes, isStation } from "../../model/roles";
import { gainCeilingOf } from "../../propagation/gain-ceiling";
import { radioHorizonM } from "../../propagation/propagation";
import type { RateLaw } from "../../propagation/rate";
import type { PathGains } from "../land/path-gains";
import { fullPowerW, type Radio, type Voyage } from "../voyage/voyage";

/** Far more than rounding can move a signal or a limit. */
const SLACK = 1.001;
const SNRS = { least: 1e-30, most: 1e30 };
const DISTANCES_M = { least: 1, most: 1e8 };
const HALVINGS = 20;

/** Nodes of one group are alike enough to share a reach: that of the best equipment among them. Ships include buoys. */
const GROUPS = ["station", "ship", "aircraft", "satellite"] as const;
const [STATION, SHIP, AIRCRAFT, SATELLITE] = GROUPS.keys();

/** What `Reach` needs to know of a band. */
export interface BandReception {
  readonly radio: Radio;
  readonly paths: PathGains;
  /** By node: antenna gain over σ² + M. */
  readonly rxGainPerW: Float64Array;
  /** A pair is of no interest if its signal is weaker than this all through the slot. */
  readonly leastSnr: number;
}

/** A signal-to-noise ratio under which there is no link, since a rate never falls as the ratio rises. */
export function leastUsableSnr(law: RateLaw, { minRateBps }: Radio): number {
  const isUsable = (snr: number): boolean => law.rateBps(snr) > minRateBps / SLACK;
  return isUsable(SNRS.least) ? 0 : bracket(SNRS, isUsable).before / SLACK;
}

/** The distances beyond which a pair of nodes cannot have a band's least signal, whatever lies between them. */
export class Reach {
  /** By node: its place in `GROUPS`. */
  private readonly group: Uint8Array;
  /** By group: the most that any of its nodes has. */
  private readonly heightM = new Float64Array(GROUPS.length);
  private readonly eirpW = new Float64Array(GROUPS.length);
  /** By band, sender's group and receiver's group. NaN until it is needed. */
  private readonly reachM: Float64Array;
  /** By receiver's group, likewise. */
  private readonly fromShipsM = new Float64Array(GROUPS.length).fill(NaN);

  /** `mostShadowDb` is the most that shadowing adds to any link. */
  constructor(
    private readonly voyage: Voyage,
    private readonly bands: readonly BandReception[],
    private readonly mostShadowDb: number,
  ) {
    this.group = Uint8Array.from(allNodes(voyage), (terminal, node) => {
      const group = { aircraft: AIRCRAFT, satellite: SATELLITE, buoy: SHIP, none: SHIP }[terminal.kind ?? "none"];
      return group === SHIP && isStation(voyage, node) ? STATION : group;
    });
    allNodes(voyage).forEach((terminal, node) => {
      const group = this.group[node];
      this.heightM[group] = Math.max(this.heightM[group], terminal.heightM);
      this.eirpW[group] = Math.max(this.eirpW[group], fullPowerW(terminal) * fromDb(terminal.gainDbi));
    });
    this.reachM = new Float64Array(bands.length * GROUPS.length * GROUPS.length).fill(NaN);
  }

  /** For the pair from → to in a band. It may be Infinity. */
  betweenM(from: number, to: number, band: number): number {
    return this.ofGroupsM(this.group[from], this.group[to], band);
  }

  /** From any ship or buoy to this node, in any band, with the channel's range and horizon too. */
  fromAnyShipM(to: number): number {
    const group = this.group[to];
    if (group === SATELLITE) return Infinity;
    if (Number.isNaN(this.fromShipsM[group])) {
      const { horizon, rangeM } = this.voyage.channel;
      const horizonM = horizon ? radioHorizonM(this.heightM[SHIP], this.heightM[group]) : Infinity;
      const budgetM = Math.max(...this.bands.map((_, band) => this.ofGroupsM(SHIP, group, band)));
      this.fromShipsM[group] = SLACK * Math.min(rangeM, horizonM, budgetM);
    }
    return this.fromShipsM[group];
  }

  private ofGroupsM(sender: number, receiver: number, band: number): number {
    const at = (band * GROUPS.length + sender) * GROUPS.length + receiver;
    if (Number.isNaN(this.reachM[at])) this.reachM[at] = this.searchM(sender, receiver, this.bands[band]);
    return this.reachM[at];
  }

  private searchM(sender: number, receiver: number, { radio, paths, rxGainPerW, leastSnr }: BandReception): number {
    // A satellite's link ends at its least elevation, which is as quick to test as a distance.
    if (sender === SATELLITE || receiver === SATELLITE) return Infinity;
    const { channel } = this.voyage;
    const isAloft = sender === AIRCRAFT || receiver === AIRCRAFT;
    // Aloft there is no shadowing, and no built-in model does better than free space.
    const inAir = gainCeilingOf(
      typeof channel.model === "function" ? channel.model : "free-space",
      radio.frequencyHz,
      channel,
    );
    const bestRxGainPerW = rxGainPerW.reduce(
      (best, gain, node) => (this.group[node] === receiver ? Math.max(best, gain) : best),
      0,
    );
    const snrPerGain = this.eirpW[sender] * bestRxGainPerW * fromDb(isAloft ? 0 : this.mostShadowDb);
    const [txHeightM, rxHeightM] = [this.heightM[sender], this.heightM[receiver]];
    const isOutOfReach = (distanceM: number): boolean => {
      const gain = isAloft ? inAir(txHeightM, rxHeightM, distanceM) : paths.mostGain(txHeightM, rxHeightM, distanceM);
      return SLACK * snrPerGain * gain < leastSnr;
    };
    return isOutOfReach(DISTANCES_M.most) ? bracket(DISTANCES_M, isOutOfReach).after : Infinity;
  }
}

/** Narrows a range of positive numbers down to two neighbours, between which a test turns from false to true. */
function bracket(
  range: { least: number; most: number },
  isPast: (value: number) => boolean,
): { before: number; after: number } {
  let [before, after] = [range.least, range.most];
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = Math.sqrt(before * after);
    if (isPast(middle)) after = middle;
    else before = middle;
  }
  return { before, after };
}
