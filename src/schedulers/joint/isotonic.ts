/**
 * Weighted least-squares projection onto sequences that never rise, by pooling adjacent violators.
 * The pools barely change between calls, so the last call's are checked first and taken whole where they still hold.
 */
export class IsotonicProjector {
  private readonly poolSum: Float64Array;
  private readonly poolWeight: Float64Array;
  private readonly poolEnd: Int32Array;
  /** By the first index of each of the last call's pools: its end. */
  private readonly lastEnd: Int32Array;

  constructor(private readonly weights: Float64Array) {
    this.poolSum = new Float64Array(weights.length);
    this.poolWeight = new Float64Array(weights.length);
    this.poolEnd = new Int32Array(weights.length);
    this.lastEnd = new Int32Array(weights.length);
  }

  /** `values` holds weight × target on entry, and the projection, clipped to [0, ceiling], on return. */
  project(values: Float64Array, start: number, end: number, ceiling: number): void {
    const { weights, poolSum, poolWeight, poolEnd, lastEnd } = this;
    let pools = 0;
    for (let first = start; first < end;) {
      const stop = lastEnd[first] || end;
      let wholeSum = 0;
      let wholeWeight = 0;
      for (let k = first; k < stop; k++) {
        wholeSum += values[k];
        wholeWeight += weights[k];
      }
      // A stretch is one pool if no leading part of it lies above its mean.
      const mean = wholeSum / wholeWeight;
      let checked = first;
      for (let lead = 0; checked < stop - 1 && (lead += values[checked] - mean * weights[checked]) <= 0;) checked++;
      const isWhole = checked === stop - 1;

      for (let k = isWhole ? stop - 1 : first; k < stop; k++) {
        let sum = isWhole ? wholeSum : values[k];
        let weight = isWhole ? wholeWeight : weights[k];
        while (pools > 0 && poolSum[pools - 1] * weight <= sum * poolWeight[pools - 1]) {
          sum += poolSum[--pools];
          weight += poolWeight[pools];
        }
        poolSum[pools] = sum;
        poolWeight[pools] = weight;
        poolEnd[pools++] = k + 1;
      }
      first = stop;
    }

    let level = ceiling;
    for (let pool = 0, k = start; pool < pools; pool++) {
      // The minimum keeps the order exact, which the bound relies on, even where the division rounds.
      level = Math.max(0, Math.min(level, poolSum[pool] / poolWeight[pool]));
      const stop = (lastEnd[k] = poolEnd[pool]);
      for (; k < stop; k++) values[k] = level;
    }
  }
}
