import type { Problem } from "../model/problem";
import { findLink } from "../model/links";
import { fromDb } from "../model/math";
import { nodeAt } from "../model/roles";
import type { RateLaw } from "../propagation/rate";
import { LinkBudget } from "../scenario/links/link-budget";
import { radiatedPowerW, type Voyage } from "../scenario/voyage/voyage";

/** How a band turns signal into rate. */
export interface BandRadio {
  /** What the forecast uses, which may be the mean over the fading. */
  readonly law: RateLaw;
  /** That of a single fade. */
  readonly steadyLaw: RateLaw;
  /** Whether the modem's rate stops rising, so that a rate does not tell the signal's strength. */
  readonly hasCeiling: boolean;
  /** Shannon's rate in the same bandwidth. */
  readonly shannonLaw: RateLaw;
  /** A forecast leaves slower links out. */
  readonly minRateBps: number;
}

/** Where the links' signal-to-noise ratios can be found, if their rates do not tell. */
export interface SignalSource {
  /** The voyage that the links were computed from. */
  readonly voyage?: Voyage;
  /** The same dataset read with Shannon's rate. */
  readonly shannonProblem?: Problem;
}

/**
 * The signal strength behind each link of a problem, and what becomes of its rate when that changes. Shannon's rate
 * gives the strength back. A modem's ceiling or steps hide how much a link has to spare, so that is looked up.
 */
export class Signals {
  private budget?: LinkBudget;
  /** By slot, once it is asked for: the ratio of each link at each sampled moment. */
  private readonly sampled: Float64Array[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly radios: readonly BandRadio[],
    private readonly source: SignalSource,
  ) {}

  /** The mean signal-to-noise ratio over the slot. */
  snr(link: number): number {
    const snrs = this.snrs(link);
    let sum = 0;
    for (const snr of snrs) sum += snr;
    return sum / snrs.length;
  }

  /** The rate if the signal is stronger by `gainDb`. With no change it is the same to the last digit. */
  rateAfterGain(link: number, gainDb: number): number {
    const { band, rateBps } = this.problem.links;
    if (gainDb === 0) return rateBps[link];
    const [{ law }, snrs, gain] = [this.radios[band[link]], this.snrs(link), fromDb(gainDb)];
    let sumBps = 0;
    for (const snr of snrs) sumBps += law.rateBps(snr * gain);
    return sumBps / snrs.length;
  }

  /** The mean rate over a slot in which the signal is stronger by `gainDb`, and meets `fades` one after another. */
  rateInFades(link: number, gainDb: number, fades: Float64Array): number {
    const [{ steadyLaw }, snrs, gain] = [this.radios[this.problem.links.band[link]], this.snrs(link), fromDb(gainDb)];
    const parts = snrs.length * Math.ceil(fades.length / snrs.length);
    let sumBps = 0;
    for (let part = 0; part < parts; part++) {
      const snr = snrs[Math.floor((part * snrs.length) / parts)];
      sumBps += steadyLaw.rateBps(snr * gain * fades[Math.floor((part * fades.length) / parts)]);
    }
    return sumBps / parts;
  }

  private snrs(link: number): readonly number[] | Float64Array {
    const { links } = this.problem;
    const { law, hasCeiling, shannonLaw } = this.radios[links.band[link]];
    const { voyage, shannonProblem } = this.source;
    const slot = links.slot[link];
    if (hasCeiling && voyage) {
      const samples = voyage.channel.samplesPerSlot;
      const first = (link - links.slotStart[slot]) * samples;
      return (this.sampled[slot] ??= this.sample(voyage, slot)).subarray(first, first + samples);
    }
    if (hasCeiling && shannonProblem) {
      const others = shannonProblem.links;
      const same = findLink(others, slot, links.from[link], links.to[link], links.powerW[link], links.band[link]);
      return [shannonLaw.snr(others.rateBps[same])];
    }
    return [law.snr(links.rateBps[link])];
  }

  private sample(voyage: Voyage, slot: number): Float64Array {
    const { from, to, band, powerW, slotStart } = this.problem.links;
    const samples = voyage.channel.samplesPerSlot;
    const snrs = new Float64Array((slotStart[slot + 1] - slotStart[slot]) * samples);
    const budget = (this.budget ??= new LinkBudget(voyage));
    budget.moveTo(slot);
    for (let link = slotStart[slot]; link < slotStart[slot + 1]; link++) {
      budget.tune(from[link], to[link], band[link]);
      const levelW = radiatedPowerW(nodeAt(voyage, from[link]), nodeAt(voyage, to[link]), powerW[link]);
      snrs.set(budget.sampledSnrs(levelW), (link - slotStart[slot]) * samples);
    }
    return snrs;
  }
}
