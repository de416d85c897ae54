import { setImmediate as nextTurn } from "node:timers/promises";
import { type Cell, currentCell, Interrupted } from "../cell";
import { describeError, describeFailure, type ErrorContent } from "./errors";

/** The part of tslab's executor that runs code. */
export interface Evaluator {
  /** Resolves to false after reporting a failure. */
  execute(code: string): Promise<boolean>;
  /** Stops waiting for the running cell. Its asynchronous work goes on. */
  interrupt(): void;
}

/** How long a solver has to hand back its best schedule before its cell is abandoned. */
const STOP_GRACE_MS = 5000;

/** Runs cells, and gives them what tslab lacks: counts, error outputs, and an Interrupt that reaches running work. */
export class Session {
  private executionCount = 0;
  private latest?: Cell;
  private running?: Cell;
  private reports: unknown[][] = [];
  private readonly errors = new WeakMap<Cell, ErrorContent>();

  /** The evaluator's `console.error`. */
  readonly report = (...args: unknown[]): void => {
    this.reports.push(args);
  };

  /** Runs the code of the current cell, and says whether it succeeded. */
  async execute(evaluator: Evaluator, code: string): Promise<boolean> {
    const cell = currentCell() as Cell;
    this.latest = this.running = cell;
    this.reports = [];
    cell.publish("execute_input", { code, execution_count: ++this.executionCount });
    await evaluator.execute(code).catch(this.report);
    await cell.outputSent();
    // Node reports a rejection that nothing awaits only at the end of the turn.
    await nextTurn();
    this.running = undefined;
    if (cell.signal.aborted) this.fail(cell, describeError(cell.signal.reason));
    else if (this.reports.length > 0) this.fail(cell, describeFailure(this.reports));
    return !this.errors.has(cell);
  }

  errorOf(cell: Cell): ErrorContent | undefined {
    return this.errors.get(cell);
  }

  /** A solver gets time to return, so that the cell's variables hold its best schedule. A second press does not wait. */
  interrupt(evaluator: Evaluator): void {
    const cell = this.running;
    if (cell === undefined) return this.latest?.interrupt();
    const waitMs = cell.stoppableTasks > 0 && !cell.signal.aborted ? STOP_GRACE_MS : 0;
    cell.interrupt();
    setTimeout(() => this.running === cell && evaluator.interrupt(), waitMs).unref();
  }

  /** An error that no cell waited for goes to the latest cell, where the reader is looking. */
  reportStray(thrown: unknown): void {
    if (thrown instanceof Interrupted) return;
    if (this.latest) this.fail(this.latest, describeError(thrown, "Un-awaited "));
    else console.error(thrown);
  }

  private fail(cell: Cell, error: ErrorContent): void {
    this.errors.set(cell, error);
    cell.publish("error", error);
  }
}
