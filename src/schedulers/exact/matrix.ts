import type { Milp } from "./milp";

/** A model in compressed sparse rows, which a worker can be sent. */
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

export function toMatrix(milp: Milp): Matrix {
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
    colCost: new Float64Array(columns.map(({ cost }) => cost)),
    colUpper: new Float64Array(columns.map(({ upper }) => upper)),
    integrality: new Int32Array(columns.map(({ isBinary }) => Number(isBinary))),
    rowLower: new Float64Array(rowLower),
    rowUpper: new Float64Array(rowUpper),
    starts: new Int32Array(starts),
    indices: new Int32Array(indices),
    values: new Float64Array(values),
  };
}
