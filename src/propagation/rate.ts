import { fromDb } from "../model/math";
import type { Modem, Scheme } from "../model/radio";
import { modemSpec, usefulSchemes } from "./modem";
import { ricianFades } from "./rician";

/** The rate of (2d) as a function of the mean signal-to-noise ratio, and its inverse. Ratios are linear. */
export interface RateLaw {
  rateBps(snr: number): number;
  /** Where many ratios give the rate, as at a modem's ceiling, it is the least of them. */
  snr(rateBps: number): number;
}

export interface RateLawOptions {
  readonly bandwidthHz: number;
  /** The rate is then the mean over Rician fading |h₀|² with this linear K. A K of 0 is Rayleigh fading. */
  readonly ricianK?: number;
  /** Default: B log₂(1 + SNR). */
  readonly modem?: Modem;
}

/** What a modem carries in a subcarrier. Under fading it is the mean of that, so a ceiling cuts each peak. */
export function rateLaw({ bandwidthHz, ricianK, modem }: RateLawOptions): RateLaw {
  const spec = modemSpec(modem);
  if ("table" in spec) {
    const schemes = usefulSchemes(spec);
    if (ricianK === undefined) return tableLaw(bandwidthHz, schemes);
    return interpolatedLaw(bandwidthHz, [spec, ricianK], () => meanOfTable(schemes, ricianK));
  }
  const gap = fromDb(spec.gapDb);
  const { maxEfficiency = Infinity } = spec;
  if (ricianK !== undefined && maxEfficiency < Infinity) {
    return interpolatedLaw(bandwidthHz, [spec, ricianK], () => meanUnderCeiling(gap, maxEfficiency, ricianK));
  }
  const shannon = shannonLaw(bandwidthHz, ricianK);
  if (gap === 1 && maxEfficiency === Infinity) return shannon;
  const mostBps = bandwidthHz * maxEfficiency;
  const ceilingSnr = gap * Math.expm1(maxEfficiency * Math.LN2);
  return {
    rateBps: (snr) => (snr >= ceilingSnr ? mostBps : shannon.rateBps(snr / gap)),
    snr: (rateBps) => gap * shannon.snr(rateBps),
  };
}

function shannonLaw(bandwidthHz: number, ricianK?: number): RateLaw {
  const bpsPerNat = bandwidthHz / Math.LN2;
  const steady: RateLaw = {
    rateBps: (snr) => bpsPerNat * Math.log1p(snr),
    snr: (rateBps) => Math.expm1(rateBps / bpsPerNat),
  };
  if (ricianK === undefined) return steady;

  const penalty = fadingPenalty(ricianK);
  return {
    rateBps: (snr) => steady.rateBps(snr * penalty(snr)),
    snr(rateBps) {
      // The penalty changes far more slowly than the SNR, so each pass gains about a digit.
      const effectiveSnr = steady.snr(rateBps);
      let snr = effectiveSnr;
      for (let pass = 0; pass < 14; pass++) snr = effectiveSnr / penalty(snr);
      return snr;
    },
  };
}

/** An SNR or a rate that is exactly at a scheme's must not depend on rounding. */
const ROUNDING = 1 - 1e-12;

function tableLaw(bandwidthHz: number, schemes: readonly Scheme[]): RateLaw {
  const thresholds = Float64Array.from(schemes, ({ snrDb }) => ROUNDING * fromDb(snrDb));
  const ratesBps = Float64Array.from([0, ...schemes.map(({ efficiency }) => bandwidthHz * efficiency)]);
  return {
    rateBps: (snr) => ratesBps[countUpTo(thresholds, snr)],
    snr(rateBps) {
      const scheme = Math.min(countUpTo(ratesBps, ROUNDING * rateBps), schemes.length) - 1;
      return rateBps > 0 ? thresholds[scheme] / ROUNDING : 0;
    },
  };
}

/** How many of some rising values are no greater than `limit`. */
function countUpTo(rising: Float64Array, limit: number): number {
  let low = 0;
  let high = rising.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (rising[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** From a mean SNR to bit/s/Hz. */
type MeanEfficiency = (snr: number) => number;

/** Each scheme adds its step, for the share of the time that the faded SNR reaches its threshold. */
function meanOfTable(schemes: readonly Scheme[], ricianK: number): MeanEfficiency {
  const { shareAbove } = ricianFades(ricianK);
  return (snr) =>
    schemes.reduce((sum, { snrDb, efficiency }, k) => {
      return sum + (efficiency - (schemes[k - 1]?.efficiency ?? 0)) * shareAbove(fromDb(snrDb) / snr);
    }, 0);
}

function meanUnderCeiling(gap: number, maxEfficiency: number, ricianK: number): MeanEfficiency {
  const { gains, shares } = ricianFades(ricianK);
  return (snr) => {
    let sum = 0;
    for (let k = 0; k < gains.length; k++) {
      sum += shares[k] * Math.min(Math.log1p((snr * gains[k]) / gap) / Math.LN2, maxEfficiency);
    }
    return Math.min(sum, maxEfficiency);
  };
}

/** From −130 to 170 dB, in steps of 0.09 dB. */
const GRID = { firstLogSnr: -30, step: 0.02, points: 3501 };
const MOST_CURVES = 64;
/** A mean over the fading is costly, so each point of a curve is computed when it is first needed, and kept. */
const curves = new Map<string, { readonly mean: MeanEfficiency; readonly known: Float64Array }>();

/** A mean efficiency as a law, interpolated in ln SNR. `identity` is all that the mean depends on. */
function interpolatedLaw(bandwidthHz: number, identity: object, makeMean: () => MeanEfficiency): RateLaw {
  const key = JSON.stringify(identity);
  if (curves.size >= MOST_CURVES) curves.clear();
  if (!curves.has(key)) curves.set(key, { mean: makeMean(), known: new Float64Array(GRID.points).fill(NaN) });
  const { mean, known } = curves.get(key)!;
  const snrAt = (point: number): number => Math.exp(GRID.firstLogSnr + point * GRID.step);
  const meanAt = (point: number): number => (known[point] >= 0 ? known[point] : (known[point] = mean(snrAt(point))));
  const rateBps = (snr: number): number => {
    const at = Math.min((Math.log(snr) - GRID.firstLogSnr) / GRID.step, GRID.points - 1);
    if (!(at >= 0)) return 0;
    const below = Math.min(Math.floor(at), GRID.points - 2);
    return bandwidthHz * (meanAt(below) + (at - below) * (meanAt(below + 1) - meanAt(below)));
  };
  return {
    rateBps,
    snr(wantedBps) {
      let [low, high] = [0, GRID.points - 1];
      for (let halving = 0; halving < 50; halving++) {
        const middle = (low + high) / 2;
        if (rateBps(snrAt(middle)) < wantedBps) low = middle;
        else high = middle;
      }
      return snrAt(high);
    },
  };
}

const TABLE = { firstLogSnr: -16, step: 0.04, points: 1001 };
let lastTable: { ricianK: number; penalties: Float64Array } | undefined;

/** The share of the mean SNR at which a steady channel has the same rate. Interpolated in ln SNR. */
function fadingPenalty(ricianK: number): (snr: number) => number {
  if (lastTable?.ricianK !== ricianK) {
    const penalties = new Float64Array(TABLE.points).map((_, k) => {
      const snr = Math.exp(TABLE.firstLogSnr + k * TABLE.step);
      return Math.expm1(ergodicNats(snr, ricianK)) / snr;
    });
    lastTable = { ricianK, penalties };
  }
  const { penalties } = lastTable;
  return (snr) => {
    const at = Math.max(0, Math.min((Math.log(snr) - TABLE.firstLogSnr) / TABLE.step, TABLE.points - 1));
    const below = Math.min(Math.floor(at), TABLE.points - 2);
    return penalties[below] + (at - below) * (penalties[below + 1] - penalties[below]);
  };
}

/**
 * E[ln(1 + s |h₀|²)] = ∫₀^∞ (1 − M(sz)) e^(−z) / z dz, where M(u) = E[exp(−u |h₀|²)] is, for Rician fading of unit
 * power, (1 + K) / (1 + K + u) · exp(−Ku / (1 + K + u)). The trapezoid rule in ln z converges exponentially.
 */
function ergodicNats(snr: number, ricianK: number): number {
  const step = 0.4;
  let sum = 0;
  for (let logZ = -24 - Math.max(0, Math.log(snr)); logZ < 4; logZ += step) {
    const z = Math.exp(logZ);
    const u = snr * z;
    const logM = -Math.log1p(u / (1 + ricianK)) - (ricianK * u) / (1 + ricianK + u);
    sum -= Math.expm1(logM) * Math.exp(-z);
  }
  return sum * step;
}
