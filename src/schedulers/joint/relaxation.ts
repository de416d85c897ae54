import type { EtaByLink } from "../../model/schedule";
import { priceLinks, type Pricing } from "./bound";
import type { Network } from "./network";
import { iterate, type PdhgState } from "./pdhg";
import type { DualPrices } from "./prices";
import { RestrictedLp, ROWS_PER_LINK } from "./restricted-lp";
import { NO_LINK, type Seating } from "./seating";
import { K } from "./tune";

const NEAR = K("NEAR", 0.01);
const SMOOTH = K("SMOOTH", 0.2);

/** The problem with each 0/1 occupancy relaxed to η, solved in rounds over a working set of links. */
export class Relaxation {
  readonly network: Network;
  /** The working set in order of link number, and each link's η. */
  links: Int32Array;
  eta: Float64Array;
  /** At the present prices, over all links that `fixed` leaves possible. */
  pricing: Pricing;
  fixed?: Seating;
  /** By node: the most that a bit may cost. */
  ceiling: Float64Array;
  /** The energy of the present η, and what mending its broken rows would add at the present prices. */
  energyJ = 0;
  violationJ = Infinity;
  /** Only where the goal is the largest share of demand. */
  readonly share?: PdhgState["share"];
  readonly leastPrice: Float64Array;
  readonly typicalJ: number;
  weightJ: number;
  private rounds = 0;

  constructor(
    readonly prices: DualPrices,
    start: ReadonlyMap<number, number> = new Map(),
    readonly energyWeight = 1,
  ) {
    const network = (this.network = prices.network);
    this.links = Int32Array.from(start.keys()).sort();
    this.eta = Float64Array.from(this.links, (link) => start.get(link) ?? 0);
    this.ceiling = new Float64Array(network.nodes).fill(Infinity);
    this.pricing = priceLinks(prices, energyWeight);

    this.typicalJ = this.linkValueJ();
    const fallback = positiveMedian(prices.bit.subarray(0, network.nodes));
    this.leastPrice = Float64Array.from({ length: network.nodes }, (_, node) => prices.demandPrice(node) || fallback);
    this.weightJ = K("W", 0.05) * this.typicalJ;
    if (energyWeight === 0) {
      this.share = {
        value: 0,
        rewardJ: network.demandBits.reduce((sum, bits, node) => sum + bits * this.leastPrice[node], 0),
      };
    }
  }

  /** Renews the working set, iterates over it, and prices all links again. */
  runRound(): void {
    const iterations = this.fixed
      ? K("DIT", 100)
      : this.rounds < K("R0", 8)
        ? K("I0", 25)
        : this.rounds < 40
          ? 50
          : 100;
    this.rounds++;
    const { prices, energyWeight, fixed, network } = this;
    this.renewWorkingSet();
    const bitScale = this.leastPrice.map((least, node) =>
      node < network.stations ? 0 : (K("BS", 1) * Math.max(least, prices.demandPrice(node))) / this.typicalJ,
    );
    const lp = new RestrictedLp(prices, { links: this.links, fixed, energyWeight, bitScale });
    const before = { eta: this.eta.slice(), rowPrices: lp.readPrices() };
    const rowPrices = before.rowPrices.slice();
    iterate(lp, { eta: this.eta, rowPrices, share: this.share }, this.weightJ, this.ceiling, iterations);
    lp.writePrices(rowPrices);
    this.measure(lp, rowPrices);

    const etaMove = distance(before.eta, this.eta, lp.linkWeight);
    const priceMove = distance(before.rowPrices, rowPrices, lp.rowWeight);
    if (etaMove > 0 && priceMove > 0 && !fixed)
      this.weightJ *= ((K("WB", 1) * priceMove) / etaMove / this.weightJ) ** SMOOTH;
    this.weightJ = Math.max(K("WMIN", 0.01) * this.typicalJ, Math.min(this.weightJ, 100 * this.typicalJ));
    this.reprice();
  }

  /** What a typical link's data is worth at the present prices. */
  linkValueJ(): number {
    const { network, prices } = this;
    const values: number[] = [];
    this.pricing.bestLink.forEach((link, cell) => {
      if (link !== NO_LINK) values.push(network.capacityBits(link) * prices.bit[cell + network.nodes]);
    });
    return positiveMedian(values);
  }

  etaByLink(): EtaByLink {
    return new Map(Array.from(this.links, (link, k) => [link, this.eta[k]]));
  }

  /** By node: the size of its price, taken to be no less than a typical ship's. */
  priceScale(): Float64Array {
    const own = this.leastPrice.map((least, node) => Math.max(least, this.prices.demandPrice(node)));
    const typical = K("TYP", 1) * positiveMedian(own.subarray(this.network.stations));
    return own.map((price) => Math.max(price, typical));
  }

  /** From here on, links in `fixed` own their seats. */
  startDive(fixed: Seating): void {
    this.fixed = fixed;
    this.weightJ = K("DW", 0.05) * (K("LV2", 1) ? this.linkValueJ() : this.typicalJ);
    // A ship that the fixed seats leave short must not drive all prices up without end.
    this.ceiling = this.priceScale().map((scale, node) => this.prices.demandPrice(node) + K("CEIL", 0.5) * scale);
  }

  reprice(): void {
    this.pricing = priceLinks(this.prices, this.energyWeight, this.fixed?.linkOn);
  }

  /** Each receiver's best link in each slot comes in if it nearly pays. Idle links that are far from paying go. */
  private renewWorkingSet(): void {
    const { network, prices, fixed, links, eta } = this;
    const { slot, to } = network.links;
    const { bestLink, leastCostJ } = this.pricing;
    const nearJ = NEAR * this.typicalJ;
    const enterJ = K("ENTER", 0) * this.typicalJ;
    const nextLinks = new Int32Array(links.length + bestLink.length);
    const nextEta = new Float64Array(nextLinks.length);
    let count = 0;
    let k = 0;
    const keepUpTo = (last: number): void => {
      for (; k < links.length && links[k] <= last; k++) {
        const link = links[k];
        if (fixed && !fixed.has(link) && !fixed.fits(link)) continue;
        if (eta[k] === 0 && !fixed?.has(link)) {
          const leastJ = Math.min(0, leastCostJ[slot[link] * network.nodes + to[link]]);
          if (prices.reducedCostJ(link, this.energyWeight) - leastJ > nearJ) continue;
        }
        nextEta[count] = eta[k];
        nextLinks[count++] = link;
      }
    };
    for (let cell = 0; cell < bestLink.length; cell++) {
      const link = bestLink[cell];
      if (link === NO_LINK || leastCostJ[cell] > enterJ || (fixed && !fixed.fits(link))) continue;
      keepUpTo(link);
      if (count === 0 || nextLinks[count - 1] !== link) nextLinks[count++] = link;
    }
    keepUpTo(Infinity);
    this.links = nextLinks.slice(0, count);
    this.eta = nextEta.slice(0, count);
  }

  private measure(lp: RestrictedLp, rowPrices: Float64Array): void {
    const slack = lp.rowNeed.slice();
    this.energyJ = 0;
    this.eta.forEach((eta, k) => {
      const at = k * ROWS_PER_LINK;
      this.energyJ += lp.costJ[k] * eta;
      slack[lp.linkRows[at]] -= lp.capacityBits[k] * eta;
      slack[lp.linkRows[at + 1]] += lp.capacityBits[k] * eta;
      for (let place = 2; place < ROWS_PER_LINK; place++) slack[lp.linkRows[at + place]] += eta;
    });
    this.violationJ = 0;
    for (let node = this.network.stations; node < this.network.nodes; node++) {
      let heldBits = 0;
      for (let row = lp.firstDataRow[node]; row < lp.firstDataRow[node + 1]; row++) {
        heldBits -= slack[row];
        if (heldBits >= 0) continue;
        this.violationJ -= heldBits * Math.max(rowPrices[row], this.leastPrice[node]);
        heldBits = 0;
      }
    }
    for (let row = lp.firstSeatRow; row < lp.rows; row++) this.violationJ += Math.max(0, slack[row]) * rowPrices[row];
  }
}

function distance(a: Float64Array, b: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += weights[k] * (a[k] - b[k]) ** 2;
  return Math.sqrt(sum);
}

function positiveMedian(values: ArrayLike<number>): number {
  const positive = Float64Array.from(values)
    .filter((value) => value > 0)
    .sort();
  return positive[positive.length >> 1] ?? 1;
}
