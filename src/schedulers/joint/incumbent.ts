import type { EtaByLink } from "../../model/schedule";
import type { Network } from "./network/network";
import { OPTIMAL_GAP, type SearchRun } from "./search-run";

/**
 * The best schedule and bound that one search has found by itself. Both are passed on to the run.
 * A search steers by these alone. If it steered by the run's, a good schedule from elsewhere, such as a warm start,
 * would make it work less and end worse.
 */
export class Incumbent {
  energyJ = Infinity;
  lowerBoundJ = 0;
  /** The links that the schedule uses. */
  links: readonly number[] = [];

  constructor(
    readonly run: SearchRun,
    private readonly network: Network,
    readonly targetGap: number,
  ) {}

  /** Infinity until there is a schedule. */
  get gap(): number {
    if (this.energyJ === Infinity) return Infinity;
    return this.energyJ > this.lowerBoundJ ? 1 - this.lowerBoundJ / this.energyJ : 0;
  }

  /** Whether the run has met its target, with a schedule from anywhere. */
  get isDone(): boolean {
    return this.run.gap <= this.targetGap;
  }

  /** Whether a stage that aims at this gap can end. */
  isWithin(gap: number): boolean {
    return this.gap <= gap || this.isDone;
  }

  raiseBound(lowerBoundJ: number): void {
    if (lowerBoundJ > this.lowerBoundJ) this.lowerBoundJ = lowerBoundJ;
    this.run.raiseBound(lowerBoundJ);
  }

  /** Takes a flow that meets all demand, if it is the cheapest yet. */
  offer(etaByLink: EtaByLink, phase: string): void {
    const { run, network } = this;
    let energyJ = 0;
    for (const [link, eta] of etaByLink) energyJ += eta * network.links.powerW[link] * network.problem.slotSeconds;
    if (energyJ >= this.energyJ) return;
    if (energyJ < run.energyJ) run.offer(network.toSchedule(etaByLink), phase);
    const isRefused = run.energyJ > (1 + OPTIMAL_GAP) * energyJ;
    if (!isRefused) [this.energyJ, this.links] = [energyJ, [...etaByLink.keys()]];
  }
}
