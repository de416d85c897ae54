// The primal-dual hybrid gradient method, with diagonal steps (Pock and Chambolle), Halpern's iteration and restarts.
// It gets near an optimum for a small part of the simplex method's work, which is all that pricing and diving need.
import type { SpanRows } from "./spans";

/** Minimise cost · x, with rowLower ≤ A x ≤ rowUpper and 0 ≤ x ≤ upper. A is held by column. */
export interface SparseProgram {
  readonly cost: Float64Array;
  readonly upper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  /** Scales the step of each row's dual. Rows that are nearly the same should share one step between them. */
  readonly rowWeights: Float64Array;
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
  /** An index past the last row is one of their boundaries. */
  readonly spans: SpanRows;
}

const RESTART_EVERY = 50;
/** The balance between primal and dual steps changes by at most this factor at a restart. */
const MOST_REBALANCING = 2;
/** Columns drift among equally good solutions, which would pull the balance down until the duals froze. */
const LEAST_BALANCE = 10;
/** A passing shortfall's penalty would drive the balance up until the columns froze. A steady run allows no more than this. */
const MOST_STEADY_BALANCE = 30;
const NOISE = 1e-7;

export class Pdhg {
  /** The primal weight: how far the duals move for a move of the columns. */
  private balance = 2 * LEAST_BALANCE;

  /** Improves `x` and the row duals `y` in place. */
  iterate(program: SparseProgram, x: Float64Array, y: Float64Array, iterations: number, isSteady: boolean): void {
    const { columnSums, rowSums } = magnitudesOf(program);
    for (let done = 0; done < iterations; done += RESTART_EVERY) {
      const [startX, startY] = [x.slice(), y.slice()];
      const primalSteps = columnSums.map((sum) => 0.99 / (this.balance * (sum || 1)));
      const dualSteps = rowSums.map((sum) => (0.99 * this.balance) / (sum || 1e-3));
      run(program, { x, y, startX, startY, primalSteps, dualSteps });
      const wanted = distance(y, startY, rowSums) / distance(x, startX, columnSums);
      const factor = Math.sqrt(wanted / this.balance);
      if (!(factor > 0 && factor < Infinity)) continue;
      const change = Math.min(MOST_REBALANCING, Math.max(1 / MOST_REBALANCING, factor));
      this.balance = Math.min(
        isSteady ? MOST_STEADY_BALANCE : Infinity,
        Math.max(LEAST_BALANCE, this.balance * change),
      );
    }
  }
}

/** The reduced cost of each column, and the activity of each row. */
export function productsOf(
  program: SparseProgram,
  x: Float64Array,
  y: Float64Array,
): Record<"reducedCosts" | "activity", Float64Array> {
  const { columnSums, rowSums } = multiply(program, program.values, x, y);
  return { reducedCosts: program.cost.map((cost, column) => cost - columnSums[column]), activity: rowSums };
}

type Sums = Record<"columnSums" | "rowSums", Float64Array>;

/** The weighted sums of the entries' sizes, which set the steps. */
function magnitudesOf(program: SparseProgram): Sums {
  const { cost, indices, values, rowWeights } = program;
  const sizes = values.map((value, at) => (indices[at] < rowWeights.length ? Math.abs(value) : value));
  const { columnSums, rowSums } = multiply(program, sizes, new Float64Array(cost.length).fill(1), rowWeights);
  // Running sums leave a little rounding in a row that has no entries.
  return {
    columnSums,
    rowSums: rowSums.map((sum, row) => (Math.abs(sum) < NOISE ? 0 : Math.abs(sum) / rowWeights[row])),
  };
}

/** Aᵀ y and A x, for these values of A's entries. */
function multiply(
  { starts, indices, spans }: SparseProgram,
  values: Float64Array,
  x: Float64Array,
  y: Float64Array,
): Sums {
  const [columnSums, prices, activity] = [x.length, spans.size, spans.size].map((size) => new Float64Array(size));
  prices.set(y);
  spans.spread(prices);
  for (let column = 0; column < x.length; column++) {
    for (let at = starts[column]; at < starts[column + 1]; at++) {
      columnSums[column] += values[at] * prices[indices[at]];
      activity[indices[at]] += values[at] * x[column];
    }
  }
  spans.gather(activity);
  return { columnSums, rowSums: activity.subarray(0, y.length) };
}

type Vectors = Readonly<Record<"x" | "y" | "startX" | "startY" | "primalSteps" | "dualSteps", Float64Array>>;

/** From one restart to the next. Each iterate is a reflection, drawn ever less towards the start. The last is a plain step. */
function run(program: SparseProgram, { x, y, startX, startY, primalSteps, dualSteps }: Vectors): void {
  const { cost, upper, rowLower, rowUpper, starts, indices, values, spans } = program;
  const [prices, activity] = [new Float64Array(spans.size), new Float64Array(spans.size)];
  for (let iteration = 1; iteration <= RESTART_EVERY; iteration++) {
    const isLast = iteration === RESTART_EVERY;
    const pull = 1 / (iteration + 1);
    prices.set(y);
    spans.spread(prices);
    for (let column = 0; column < x.length; column++) {
      const first = starts[column];
      const end = starts[column + 1];
      let reducedCost = cost[column];
      for (let at = first; at < end; at++) reducedCost -= values[at] * prices[indices[at]];
      let next = x[column] - primalSteps[column] * reducedCost;
      next = next < 0 ? 0 : next > upper[column] ? upper[column] : next;
      const reflected = 2 * next - x[column];
      if (reflected !== 0) for (let at = first; at < end; at++) activity[indices[at]] += values[at] * reflected;
      x[column] = isLast ? next : reflected + pull * (startX[column] - reflected);
    }
    spans.gather(activity);
    for (let row = 0; row < y.length; row++) {
      const ofLower = y[row] + dualSteps[row] * (rowLower[row] - activity[row]);
      const ofUpper = y[row] + dualSteps[row] * (rowUpper[row] - activity[row]);
      const next = ofLower > 0 ? ofLower : ofUpper < 0 ? ofUpper : 0;
      const reflected = 2 * next - y[row];
      y[row] = isLast ? next : reflected + pull * (startY[row] - reflected);
      activity[row] = 0;
    }
  }
}

function distance(a: Float64Array, b: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += weights[k] * (a[k] - b[k]) ** 2;
  return Math.sqrt(sum);
}
