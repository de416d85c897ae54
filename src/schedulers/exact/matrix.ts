import type { LinearModel } from "./linear-model";

/** An entry that moves its row by less than this is too near HiGHS's tolerances to be relied on. */
const TINY_ENTRY = 1e-7;

/** A model in compressed sparse rows, which a worker can be sent. Its cost is minimised. */
export interface Matrix {
  readonly colCost: Float64Array;
  readonly colUpper: Float64Array;
  readonly integrality: Int32Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

export function toMatrix(milp: LinearModel): Matrix {
  const columns = Array.from({ length: milp.columnCount }, (_, index) => milp.column(index));
  const [rowLower, rowUpper, starts, indices, values]: number[][] = [[], [], [0], [], []];
  for (const { terms, sense, rightSide } of milp.rows()) {
    rowLower.push(sense === "<=" ? -Infinity : rightSide);
    rowUpper.push(sense === ">=" ? Infinity : rightSide);
    for (const [column, coefficient] of terms) {
      indices.push(column);
      values.push(coefficient);
    }
    starts.push(indices.length);
  }
  return {
    colCost: new Float64Array(columns.map(({ cost = 0 }) => (milp.objective.isMaximised ? -cost : cost))),
    colUpper: new Float64Array(columns.map(({ upper }) => upper)),
    integrality: new Int32Array(columns.map(({ isBinary }) => Number(isBinary))),
    rowLower: new Float64Array(rowLower),
    rowUpper: new Float64Array(rowUpper),
    starts: new Int32Array(starts),
    indices: new Int32Array(indices),
    values: new Float64Array(values),
  };
}

/** Adds the row Σ coefficient × column ≤ `most`. */
export function withRow(matrix: Matrix, coefficients: Float64Array, most: number): Matrix {
  const columns = [...coefficients.keys()].filter((column) => coefficients[column] !== 0);
  return {
    ...matrix,
    rowLower: Float64Array.from([...matrix.rowLower, -Infinity]),
    rowUpper: Float64Array.from([...matrix.rowUpper, most]),
    starts: Int32Array.from([...matrix.starts, matrix.indices.length + columns.length]),
    indices: Int32Array.from([...matrix.indices, ...columns]),
    values: Float64Array.from([...matrix.values, ...columns.map((column) => coefficients[column])]),
  };
}

/** Widens each row by the most that its tiny entries could add or take, and drops them. So no solution is lost, and bounds hold. */
export function withoutTinyEntries(matrix: Matrix): Matrix {
  const [rowLower, rowUpper] = [matrix.rowLower.slice(), matrix.rowUpper.slice()];
  const starts = new Int32Array(matrix.starts.length);
  const kept: number[] = [];
  for (let row = 0; row < rowLower.length; row++) {
    for (let at = matrix.starts[row]; at < matrix.starts[row + 1]; at++) {
      const most = matrix.values[at] * matrix.colUpper[matrix.indices[at]];
      if (Math.abs(most) >= TINY_ENTRY) kept.push(at);
      else if (most > 0) rowLower[row] -= most;
      else if (most < 0) rowUpper[row] -= most;
    }
    starts[row + 1] = kept.length;
  }
  const indices = Int32Array.from(kept, (at) => matrix.indices[at]);
  return { ...matrix, rowLower, rowUpper, starts, indices, values: Float64Array.from(kept, (at) => matrix.values[at]) };
}

/** By size, whatever its sign. */
export function largestEntry(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}
