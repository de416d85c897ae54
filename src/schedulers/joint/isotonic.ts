/** Weighted least-squares projection onto sequences that never rise, by pooling adjacent violators. */
export class IsotonicProjector {
  private readonly blockSum: Float64Array;
  private readonly blockWeight: Float64Array;
  private readonly blockEnd: Int32Array;

  constructor(longest: number) {
    this.blockSum = new Float64Array(longest);
    this.blockWeight = new Float64Array(longest);
    this.blockEnd = new Int32Array(longest);
  }

  /** `values` holds weight × target on entry, and the projection, clipped to [0, ceiling], on return. */
  project(values: Float64Array, weights: Float64Array, start: number, end: number, ceiling: number): void {
    const { blockSum, blockWeight, blockEnd } = this;
    let blocks = 0;
    for (let k = start; k < end; k++) {
      let sum = values[k];
      let weight = weights[k];
      while (blocks > 0 && blockSum[blocks - 1] * weight <= sum * blockWeight[blocks - 1]) {
        sum += blockSum[--blocks];
        weight += blockWeight[blocks];
      }
      blockSum[blocks] = sum;
      blockWeight[blocks] = weight;
      blockEnd[blocks++] = k + 1;
    }
    let level = ceiling;
    for (let block = 0, k = start; block < blocks; block++) {
      // The minimum keeps the order exact, which the bound relies on, even where the division rounds.
      level = Math.max(0, Math.min(level, blockSum[block] / blockWeight[block]));
      for (const stop = blockEnd[block]; k < stop; k++) values[k] = level;
    }
  }
}
