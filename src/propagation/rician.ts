// The distribution of Rician fading, for means that have no closed form.

/** The power gain |h₀|², whose mean is 1, cut into narrow bins of amplitude. */
export interface Fades {
  /** By bin: the gain at its middle, and the share of the time that is spent in it. */
  readonly gains: Float64Array;
  readonly shares: Float64Array;
  /** The share of the time in which the fading's gain is above this one. */
  shareAbove(gain: number): number;
}

const BINS = 400;
/** The bins reach this many RMS amplitudes of the scattered rays to each side of the steady ray. Under 10⁻⁸ lies beyond. */
const REACH = 4.5;

/** The amplitude r has a density in proportion to r · exp(−(1 + K)(r² + ν²)) · I₀(2(1 + K)νr), with ν² = K / (1 + K). */
export function ricianFades(ricianK: number): Fades {
  const steady = Math.sqrt(ricianK / (1 + ricianK));
  const reach = REACH / Math.sqrt(1 + ricianK);
  const lowest = Math.max(0, steady - reach);
  const width = (steady + reach - lowest) / BINS;
  const amplitudes = Float64Array.from({ length: BINS }, (_, bin) => lowest + (bin + 0.5) * width);
  const densities = amplitudes.map(
    (r) => r * Math.exp(-(1 + ricianK) * (r - steady) * (r - steady)) * scaledBesselI0(2 * (1 + ricianK) * steady * r),
  );
  const total = densities.reduce((sum, density) => sum + density);
  const shares = densities.map((density) => density / total);
  const aboveEdge = new Float64Array(BINS + 1);
  for (let bin = BINS - 1; bin >= 0; bin--) aboveEdge[bin] = Math.min(1, aboveEdge[bin + 1] + shares[bin]);
  return {
    gains: amplitudes.map((r) => r * r),
    shares,
    shareAbove(gain) {
      const at = (Math.sqrt(gain) - lowest) / width;
      if (at <= 0 || at >= BINS) return at <= 0 ? 1 : 0;
      const bin = Math.floor(at);
      return aboveEdge[bin] - (at - bin) * shares[bin];
    },
  };
}

/** e⁻ˣ I₀(x): by its power series, or for large x by its asymptotic one (Abramowitz and Stegun, 9.6.12 and 9.7.1). */
function scaledBesselI0(x: number): number {
  if (x > 50) return (1 + 1 / (8 * x) + 9 / (128 * x * x)) / Math.sqrt(2 * Math.PI * x);
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-12 * sum; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum * Math.exp(-x);
}
