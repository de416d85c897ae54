// A linear program in HiGHS that grows, shrinks and is solved again from its last basis. It knows nothing of ships.
import type { Highs, Model } from "highs";
import type { Task } from "../shared/task";
import { Pdhg, productsOf } from "./pdhg";
import { SpanRows, type AddEntry, type Span, type SpanAmount } from "./spans";

/** HiGHS's codes for a variable's place in the basis. */
const [AT_LOWER, BASIC, AT_UPPER] = [0, 1, 2];
const NEARLY_ZERO = 0.02;
/** HiGHS holds the thread, so it is stopped this often to let an interrupt in. */
const ITERATIONS_AT_A_TIME = 3000;

export class LpRow {
  /** −1 until HiGHS has it. */
  index = -1;
  dual = 0;
  /** After a rough solve: how far the row is under its upper bound. */
  slack = 0;
  /** See `SparseProgram.rowWeights`. */
  weight = 1;
  status = BASIC;
  /** With one, the row adds up what the columns' `spans` put there. Set it before the row is first solved. */
  span?: Span;

  constructor(
    public lower: number,
    public upper: number,
  ) {}
}

export class LpColumn {
  index = -1;
  value = 0;
  reducedCost = 0;
  status = AT_LOWER;
  readonly rows: LpRow[] = [];
  readonly coefficients: number[] = [];
  readonly spans: SpanAmount[] = [];

  constructor(
    public cost: number,
    public upper: number,
  ) {}

  /** For a row that HiGHS has already, call it only before the column is first solved. */
  add(row: LpRow, coefficient: number): void {
    const at = this.rows.indexOf(row);
    if (at >= 0) this.coefficients[at] += coefficient;
    else {
      this.rows.push(row);
      this.coefficients.push(coefficient);
    }
  }
}

let loading: Promise<Highs> | undefined;

export function loadHighs(): Promise<Highs> {
  return (loading ??= import("highs").then((module) => (module.default as unknown as () => Promise<Highs>)()));
}

/** Minimises over columns of 0 or more. Change the rows and columns as you like: `solve` passes the changes on. */
export class LinearProgram {
  rows: LpRow[] = [];
  columns: LpColumn[] = [];
  objective = 0;
  private readonly model: Model;
  /** What HiGHS has, by index. */
  private sent = { cost: [] as number[], upper: [] as number[], rowLower: [] as number[], rowUpper: [] as number[] };
  private mustRebuild = true;
  /** Whether the values are the simplex method's, and have a basis. */
  isExact = false;
  private readonly pdhg = new Pdhg();

  constructor(private readonly highs: Highs) {
    this.model = highs.createModel();
    this.model.options.set({
      output_flag: false,
      presolve: "off",
      primal_feasibility_tolerance: 1e-8,
      simplex_iteration_limit: ITERATIONS_AT_A_TIME,
      simplex_scale_strategy: 0,
      simplex_dual_edge_weight_strategy: 1,
    });
  }

  dispose(): void {
    this.model.dispose();
  }

  /** Drops the columns that fail the test, unless they are in the basis, and then the rows that nothing is left in. */
  keep(isWanted: (column: LpColumn) => boolean, isNeeded: (row: LpRow) => boolean): void {
    const basis = this.isExact && !this.mustRebuild && this.model.getBasis();
    if (basis) {
      for (const row of this.rows) row.status = row.index < 0 ? BASIC : basis.rowStatus[row.index];
      for (const column of this.columns) column.status = column.index < 0 ? AT_LOWER : basis.colStatus[column.index];
    }
    this.columns = this.columns.filter((column) => (this.isExact && column.status === BASIC) || isWanted(column));
    const used = new Set(this.columns.flatMap(({ rows }) => rows));
    this.rows = this.rows.filter(
      (row) => used.has(row) || row.span || (this.isExact && row.status !== BASIC) || isNeeded(row),
    );
    this.mustRebuild = true;
  }

  /** For rows with a span. Call it only after a rough solve, since the basis would not survive. */
  dropRows(dropped: ReadonlySet<LpRow>): void {
    this.rows = this.rows.filter((row) => !dropped.has(row));
  }

  /**
   * Moves the values and duals towards an optimum. They may break rows a little, and `objective` allows for that.
   * `isSteady` is for a program whose duals are about right already.
   */
  *solveRoughly(iterations: number, isSteady: boolean): Task {
    const { rows } = this;
    [this.isExact, this.mustRebuild] = [false, true];
    rows.forEach((row, index) => (row.index = index));
    this.columns.forEach((column, index) => {
      column.index = index;
      if (column.upper === 0) column.value = 0;
    });
    const columns = this.columns.filter(({ upper }) => upper > 0);
    const spans = new SpanRows(rows);
    const program = {
      cost: numbers(columns, "cost"),
      upper: numbers(columns, "upper"),
      rowLower: numbers(rows, "lower"),
      rowUpper: numbers(rows, "upper"),
      rowWeights: numbers(rows, "weight"),
      spans,
      ...byColumn(columns, (column, add) => spans.addByBoundary(column.spans, add)),
    };
    const [x, y] = [numbers(columns, "value"), numbers(rows, "dual")];
    this.pdhg.iterate(program, x, y, iterations, isSteady);

    const { reducedCosts, activity } = productsOf(program, x, y);
    this.objective = 0;
    columns.forEach((column, k) => {
      column.value = x[k];
      column.reducedCost = reducedCosts[k];
      this.objective += column.cost * x[k];
    });
    rows.forEach((row, k) => {
      row.dual = y[k];
      row.slack = row.upper - activity[k];
      this.objective += Math.abs(y[k]) * Math.max(0, row.lower - activity[k], activity[k] - row.upper);
    });
    yield;
  }

  *solve(): Task {
    const { model } = this;
    const { modelStatus } = this.highs.constants;
    if (this.columns.length === 0) {
      // HiGHS gives no solution for an empty program.
      for (const row of this.rows) row.dual = 0;
      [this.objective, this.isExact, this.mustRebuild] = [0, false, true];
      return;
    }
    const staysFeasible = this.passChanges();
    model.options.set({ simplex_strategy: staysFeasible ? 4 : 1 });
    for (let restarts = 0; ;) {
      const status = this.run();
      if (status === modelStatus.optimal) break;
      if (status !== modelStatus.iterationLimit) {
        // The program always has an optimum, so this is numerical trouble. A fresh start with scaling usually mends it.
        // Where penalties are huge, the dual simplex method can fail again, and the primal one does not.
        if (restarts++ > 1) throw new Error(`HiGHS ended a linear program with the status ${status}`);
        model.clearSolver();
        model.options.set({ simplex_strategy: restarts === 1 ? 1 : 4, simplex_scale_strategy: 2 });
      }
      yield;
    }
    const { colValue, colDual, rowDual } = model.getSolution();
    this.objective = model.getObjectiveValue();
    for (const row of this.rows) row.dual = rowDual[row.index];
    for (const column of this.columns) {
      column.value = colValue[column.index];
      column.reducedCost = colDual[column.index];
    }
    this.isExact = true;
    yield;
  }

  /** From rough values: the largest columns take the places of the rows that they fill most. HiGHS repairs the rest. */
  private guessBasis({ starts, indices, values }: Packed): boolean {
    const { rows, columns } = this;
    for (const row of rows) [row.status, row.slack] = [BASIC, row.upper];
    for (const column of columns) {
      column.status = AT_LOWER;
      for (let at = starts[column.index]; at < starts[column.index + 1]; at++)
        rows[indices[at]].slack -= values[at] * column.value;
    }
    const used = columns
      .filter(({ value, upper }) => value > NEARLY_ZERO && upper > 0)
      .sort((a, b) => b.value - a.value);
    for (const column of used) {
      let best = -1;
      for (let at = starts[column.index]; at < starts[column.index + 1]; at++) {
        const { status, slack } = rows[indices[at]];
        const isFree = status === BASIC && slack < NEARLY_ZERO;
        if (isFree && (best < 0 || Math.abs(values[at]) > Math.abs(values[best]))) best = at;
      }
      if (best >= 0) [column.status, rows[indices[best]].status] = [BASIC, AT_UPPER];
    }
    return used.length > 0;
  }

  private run(): number {
    try {
      return this.model.run().modelStatus;
    } catch {
      return this.highs.constants.modelStatus.solveError;
    }
  }

  /** Says whether the last solution still meets every constraint, in which case the primal simplex method is the quicker. */
  private passChanges(): boolean {
    const { model, rows, columns, mustRebuild } = this;
    let staysFeasible = this.isExact && columns.every(({ value, upper }) => value <= upper + 1e-8);
    if (mustRebuild) {
      model.clearModel();
      this.sent = { cost: [], upper: [], rowLower: [], rowUpper: [] };
    }
    const { sent } = this;
    const [oldRows, oldColumns] = [sent.rowLower.length, sent.cost.length];
    const select = (items: readonly { index: number }[]) =>
      ({ kind: "set", indices: Int32Array.from(items, ({ index }) => index) }) as const;

    const movedRows = rows.filter(
      ({ lower, upper }, k) => k < oldRows && (lower !== sent.rowLower[k] || upper !== sent.rowUpper[k]),
    );
    if (movedRows.length > 0) {
      staysFeasible &&= movedRows.every(
        ({ index, lower, upper }) => lower <= sent.rowLower[index] && upper >= sent.rowUpper[index],
      );
      model.changeRowsBounds(select(movedRows), numbers(movedRows, "lower"), numbers(movedRows, "upper"));
    }
    const moved = columns.filter(({ upper }, k) => k < oldColumns && upper !== sent.upper[k]);
    if (moved.length > 0)
      model.changeColsBounds(select(moved), new Float64Array(moved.length), numbers(moved, "upper"));
    const repriced = columns.filter(({ cost }, k) => k < oldColumns && cost !== sent.cost[k]);
    if (repriced.length > 0) model.changeColsCost(select(repriced), numbers(repriced, "cost"));

    const [newRows, newColumns] = [rows.slice(oldRows), columns.slice(oldColumns)];
    newRows.forEach((row, k) => (row.index = oldRows + k));
    newColumns.forEach((column, k) => (column.index = oldColumns + k));
    if (newRows.length > 0) {
      const spans = new SpanRows(newRows);
      const terms = newRows.map((): number[] => []);
      for (const { index, rows: own, coefficients, spans: amounts, value } of columns.slice(0, oldColumns)) {
        const add: AddEntry = (row, coefficient) => {
          terms[row - oldRows].push(index, coefficient);
          if (value > 0) staysFeasible = false;
        };
        for (let at = own.length - 1; at >= 0 && own[at].index >= oldRows; at--) add(own[at].index, coefficients[at]);
        spans.addByRow(amounts, add);
      }
      const byRow = packed(terms, (pairs, add) => {
        for (let at = 0; at < pairs.length; at += 2) add(pairs[at], pairs[at + 1]);
      });
      const matrix = { format: "csr", numRows: newRows.length, numCols: oldColumns, ...byRow } as const;
      model.addRows({ lower: numbers(newRows, "lower"), upper: numbers(newRows, "upper"), matrix });
    }
    const spans = new SpanRows(newColumns.length > 0 ? rows : []);
    const entries = byColumn(newColumns, (column, add) => spans.addByRow(column.spans, add));
    if (newColumns.length > 0) {
      model.addCols({
        cost: numbers(newColumns, "cost"),
        lower: new Float64Array(newColumns.length),
        upper: numbers(newColumns, "upper"),
        matrix: { format: "csc", numRows: rows.length, numCols: newColumns.length, ...entries },
      });
    }
    if (mustRebuild && (this.isExact || this.guessBasis(entries))) {
      const statuses = (items: readonly { status: number }[]): Int32Array =>
        Int32Array.from(items, ({ status }) => status);
      model.setBasis({ colStatus: statuses(columns), rowStatus: statuses(rows) });
    }
    for (const { index, lower, upper } of [...movedRows, ...newRows]) {
      sent.rowLower[index] = lower;
      sent.rowUpper[index] = upper;
    }
    for (const { index, cost, upper } of [...moved, ...repriced, ...newColumns]) {
      sent.cost[index] = cost;
      sent.upper[index] = upper;
    }
    this.mustRebuild = false;
    return staysFeasible;
  }
}

function numbers<Key extends string>(items: readonly Record<Key, number>[], key: Key): Float64Array {
  const values = new Float64Array(items.length);
  for (let k = 0; k < items.length; k++) values[k] = items[k][key];
  return values;
}

type Packed = { starts: Int32Array; indices: Int32Array; values: Float64Array };

function byColumn(columns: readonly LpColumn[], addSpans: (column: LpColumn, add: AddEntry) => void): Packed {
  return packed(columns, (column, add) => {
    for (let at = 0; at < column.rows.length; at++) add(column.rows[at].index, column.coefficients[at]);
    addSpans(column, add);
  });
}

/** A matrix's rows or columns, one after another. */
function packed<Line>(lines: readonly Line[], addEntries: (line: Line, add: AddEntry) => void): Packed {
  const starts = new Int32Array(lines.length + 1);
  const indices: number[] = [];
  const values: number[] = [];
  const add: AddEntry = (index, value) => {
    indices.push(index);
    values.push(value);
  };
  lines.forEach((line, k) => {
    addEntries(line, add);
    starts[k + 1] = indices.length;
  });
  return { starts, indices: new Int32Array(indices), values: new Float64Array(values) };
}
