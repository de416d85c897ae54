/** A mean with its 95% confidence interval. One value has no interval, and no value has no mean. */
export interface Estimate {
  readonly mean?: number;
  readonly low?: number;
  readonly high?: number;
}

const NORMAL_QUANTILE = 1.959963984540054;

/** Student's interval, for independent values. */
export function meanWithInterval(values: readonly number[]): Estimate {
  const count = values.length;
  if (count === 0) return {};
  const mean = values.reduce((sum, value) => sum + value, 0) / count;
  if (count === 1) return { mean };
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- hundreds of files, so loaded on first use
  const quantile: (p: number, freedom: number) => number = require("@stdlib/stats-base-dists-t-quantile");
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (count - 1);
  const halfWidth = quantile(0.975, count - 1) * Math.sqrt(variance / count);
  return { mean, low: mean - halfWidth, high: mean + halfWidth };
}

/** Wilson's interval, which keeps a width when every trial or none is a hit. */
export function shareWithInterval(hits: number, count: number): Estimate {
  if (count === 0) return {};
  const z2 = NORMAL_QUANTILE ** 2;
  const centre = (hits + z2 / 2) / (count + z2);
  const halfWidth = (NORMAL_QUANTILE * Math.sqrt((hits * (count - hits)) / count + z2 / 4)) / (count + z2);
  return {
    mean: hits / count,
    low: hits === 0 ? 0 : centre - halfWidth,
    high: hits === count ? 1 : centre + halfWidth,
  };
}
