import { IsotonicProjector } from "./isotonic";
import { ROWS_PER_LINK, type RestrictedLp } from "./restricted-lp";

export interface PdhgState {
  readonly eta: Float64Array;
  readonly rowPrices: Float64Array;
  /** When the goal is the largest share of demand: that share, and the reward for the whole demand. */
  readonly share?: { value: number; readonly rewardJ: number };
}

/**
 * Primal-dual hybrid gradient with diagonal steps, reflected and anchored to its start (Halpern's iteration).
 * It changes `state` in place, and returns how far η and the prices moved.
 * `weightJ` trades the two step sizes: a larger one moves prices faster and η slower.
 */
export function iterate(
  lp: RestrictedLp,
  state: PdhgState,
  weightJ: number,
  ceiling: Float64Array,
  iterations: number,
): { eta: number; prices: number } {
  const { eta, rowPrices, share } = state;
  const shareAnchor = share?.value ?? 0;
  const { firstDataRow, firstSeatRow, rows } = lp;
  const etaAnchor = eta.slice();
  const priceAnchor = rowPrices.slice();
  const etaStep = new Float64Array(eta.length);
  for (let k = 0; k < eta.length; k++) etaStep[k] = 1 / (lp.linkWeight[k] * weightJ);
  const inertia = new Float64Array(rows);
  for (let row = 0; row < rows; row++) inertia[row] = lp.rowWeight[row] / weightJ;
  const slack = new Float64Array(rows);
  const projector = new IsotonicProjector(inertia.subarray(0, firstSeatRow));

  for (let iteration = 1; iteration <= iterations; iteration++) {
    // The last iterate is neither reflected nor anchored, so that it keeps within its bounds.
    const isLast = iteration === iterations;
    const pull = isLast ? 0 : 1 / (iteration + 1);
    const reflect = isLast ? 1 : 2 * (1 - pull);
    const keep = 1 - pull - reflect;

    slack.set(lp.rowNeed);
    stepLinks(lp, eta, etaAnchor, etaStep, rowPrices, slack, reflect, keep, pull);
    if (share) {
      const next = stepShare(lp, share.value, share.rewardJ, weightJ, rowPrices, slack);
      share.value = reflect * next + keep * share.value + pull * shareAnchor;
    }
    for (let row = 1; row < firstSeatRow; row++) slack[row] += inertia[row] * rowPrices[row];
    for (let node = 0; node + 1 < firstDataRow.length; node++) {
      projector.project(slack, firstDataRow[node], firstDataRow[node + 1], ceiling[node]);
    }
    for (let row = 1; row < firstSeatRow; row++) {
      rowPrices[row] = reflect * slack[row] + keep * rowPrices[row] + pull * priceAnchor[row];
    }
    for (let row = firstSeatRow; row < rows; row++) {
      const moved = rowPrices[row] + slack[row] / inertia[row];
      rowPrices[row] = reflect * atLeastZero(moved) + keep * rowPrices[row] + pull * priceAnchor[row];
    }
  }
  return { eta: distance(eta, etaAnchor, lp.linkWeight), prices: distance(rowPrices, priceAnchor, lp.rowWeight) };
}

/** Moves each η against its reduced cost, and adds the extrapolated η to the rows' slacks. */
function stepLinks(
  { costJ, capacityBits, linkRows }: RestrictedLp,
  eta: Float64Array,
  anchor: Float64Array,
  step: Float64Array,
  prices: Float64Array,
  slack: Float64Array,
  reflect: number,
  keep: number,
  pull: number,
): void {
  for (let k = 0, at = 0; k < eta.length; k++, at += ROWS_PER_LINK) {
    const toData = linkRows[at];
    const fromData = linkRows[at + 1];
    const toRadio = linkRows[at + 2];
    const fromRadio = linkRows[at + 3];
    const subcarrier = linkRows[at + 4];
    const bits = capacityBits[k];
    const reducedCostJ =
      costJ[k] - bits * (prices[toData] - prices[fromData]) + prices[toRadio] + prices[fromRadio] + prices[subcarrier];
    const old = eta[k];
    const moved = old - step[k] * reducedCostJ;
    const next = 1 - atLeastZero(1 - atLeastZero(moved));
    eta[k] = reflect * next + keep * old + pull * anchor[k];
    const ahead = 2 * next - old;
    slack[toData] -= bits * ahead;
    slack[fromData] += bits * ahead;
    slack[toRadio] += ahead;
    slack[fromRadio] += ahead;
    slack[subcarrier] += ahead;
  }
}

/** The same step for the served share, whose column holds every ship's demand. */
function stepShare(
  lp: RestrictedLp,
  old: number,
  rewardJ: number,
  weightJ: number,
  prices: Float64Array,
  slack: Float64Array,
): number {
  const { demandRow, demandBits, shareWeight } = lp;
  let reducedCostJ = -rewardJ;
  for (let node = 0; node < demandRow.length; node++) reducedCostJ += demandBits[node] * prices[demandRow[node]];
  const next = Math.max(0, old - reducedCostJ / (shareWeight * weightJ));
  for (let node = 0; node < demandRow.length; node++) slack[demandRow[node]] += demandBits[node] * (2 * next - old);
  return next;
}

/** Exact, and free of branches, which the processor would often guess wrong here. */
function atLeastZero(value: number): number {
  return 0.5 * (value + Math.abs(value));
}

function distance(a: Float64Array, b: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += weights[k] * (a[k] - b[k]) * (a[k] - b[k]);
  return Math.sqrt(sum);
}
