// Column generation: the relaxation over all paths, solved with only the paths that matter.
import type { Highs } from "highs";
import { arrivalCostOf } from "../formulation/formulation";
import type { Task } from "../shared/task";
import type { Ledger, Path } from "./ledger";
import { Master } from "./master";
import { mixedPrices, Pricing, type PathPrices } from "./pricing";
import type { Seating } from "./seating";

export interface Effort {
  /** Stop once new paths could gain no more than this share of the cost. */
  readonly tolerance: number;
  /** The most rounds of pricing. */
  readonly rounds: number;
  /** Passes over the links in each round. */
  readonly passes: number;
  /** Solve each round's program roughly, in so many iterations. Default: exactly. */
  readonly iterations?: number;
}

/** The bound is a difference of large sums, and gives up this share of one to their rounding. */
const ROUNDING = 1e-12;
/** Pruning keeps about this many unused paths, beside one for every two in use. */
const SPARE_PATHS = 500;
/** Late rounds are held back by the accuracy of the prices, so they get more iterations. */
const ROUNDS_TO_GROW = 25;
/** What the earlier rounds' rough prices count, beside the latest. */
const OLD_PRICES_SHARE = 0.5;
/** The first paths can carry a commodity this many times over. */
const FIRST_COVER = 3;

export class Relaxation {
  readonly master: Master;
  private readonly pricing: Pricing;
  private prunedTo = 0;

  /** For a part of a problem, `part` has the whole one's program and the paths that the part has now. */
  constructor(
    highs: Highs,
    ledger: Ledger,
    readonly seating: Seating,
    part?: { readonly whole: Master; readonly paths: readonly Path[] },
  ) {
    this.pricing = new Pricing(ledger, seating);
    const { paths, typicalCost } = directPaths(ledger, seating);
    this.master = new Master(highs, ledger, seating, typicalCost);
    if (part) this.master.rewardSurplus(part.whole.surplusReward);
    this.master.add([...(part?.paths ?? []), ...paths]);
    if (part) this.master.raisePenalty(part.whole.penalty / this.master.penalty);
  }

  /**
   * Solves the relaxation for the seats that are taken, and ends with a solution that breaks no limit.
   * While none is taken, `onBound` gets a lower bound on the goal's cost in each round, and can end the work.
   */
  *solve(
    { tolerance, rounds, passes, iterations }: Effort,
    onBound?: (bound: number, prices: PathPrices) => boolean | void,
  ): Task {
    const { master } = this;
    let prices: PathPrices | undefined;
    for (let round = 0, isDone = false; ; round++) {
      yield* master.solve(iterations && iterations * (1 + Math.floor(round / ROUNDS_TO_GROW)));
      const isBroken = master.addViolatedRows(iterations !== undefined);
      let added = 0;
      if (round < rounds && !isDone) {
        prices = iterations && prices ? mixedPrices(prices, master.prices(), OLD_PRICES_SHARE) : master.prices();
        const { paths, leastCost, gain } = yield* this.pricing.find(prices, passes);
        // The Lagrangian bound. It holds for any prices of the right signs, whether or not the program has converged.
        const bound = (leastCost - prices.limitsWorth - ROUNDING * Math.abs(prices.limitsWorth)) / prices.shareWeight;
        isDone = Boolean(!Number.isNaN(bound) && onBound?.(bound, prices));
        if (!isDone && gain > tolerance * Math.abs(master.cost)) added = master.add(paths);
      }
      if (iterations ? isDone || round >= rounds : added === 0 && !isBroken) return;
      this.pruneIfLarge();
    }
  }

  pruneIfLarge(): void {
    const { master } = this;
    if (master.pathCount < 1.3 * this.prunedTo + SPARE_PATHS) return;
    master.prune(SPARE_PATHS + Math.round(master.flows().length / 2));
    this.prunedTo = master.pathCount;
  }
}

/**
 * Each commodity's best direct links, and what they suggest of the size of the goal's cost. Without them, a goal of
 * fairness would find paths for only one ship in each round.
 */
function directPaths(ledger: Ledger, seating: Seating): { paths: Path[]; typicalCost: number } {
  const { problem, commodities, goal, placeOf } = ledger.formulation;
  const { links } = problem;
  const pairOf = (source: number, sink: number): number => source * placeOf.length + sink;
  const byPair = new Map(commodities.map(({ source, sink }): [number, number[]] => [pairOf(source, sink), []]));
  let bestBitCost = Infinity;
  for (let link = links.slotStart[ledger.firstSlot]; link < links.slotStart[ledger.lastSlot + 1]; link++) {
    byPair.get(pairOf(placeOf[links.from[link]], placeOf[links.to[link]]))?.push(link);
    bestBitCost = Math.min(bestBitCost, (goal.linkCost?.[link] ?? 0) / ledger.slotBits(link) || Infinity);
  }
  const paths: Path[] = [];
  let typicalCost = goal.groups ? 1 : 0;
  commodities.forEach(({ source, sink, bits, releaseSlot, deadlineSlot }, commodity) => {
    const costOf = (link: number): number =>
      (goal.linkCost?.[link] ?? 0) / ledger.slotBits(link) + arrivalCostOf(goal, commodity, links.slot[link]);
    const direct = byPair
      .get(pairOf(source, sink))!
      .filter((link) => links.slot[link] >= releaseSlot && links.slot[link] <= deadlineSlot && seating.allows(link))
      .sort((a, b) => costOf(a) - costOf(b) || links.rateBps[b] - links.rateBps[a]);
    const withoutLink = (bestBitCost < Infinity ? 2 * bestBitCost : 0) + arrivalCostOf(goal, commodity, releaseSlot);
    typicalCost += bits * Math.abs(direct.length > 0 ? costOf(direct[0]) : withoutLink);
    for (let k = 0, uncoveredBits = FIRST_COVER * bits; k < direct.length && uncoveredBits > 0; k++) {
      paths.push({ commodity, hops: [direct[k]], arrives: true });
      uncoveredBits -= Math.min(bits, ledger.slotBits(direct[k]));
    }
  });
  return { paths, typicalCost };
}
