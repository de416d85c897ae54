import { StringDecoder } from "node:string_decoder";
import { setImmediate as nextTurn } from "node:timers/promises";
import { Cell, Interrupted, type Publish, runInCell } from "../cell";
import { showLastValue } from "../show";
import { describeError, type ErrorContent } from "./errors";
import type { Evaluator } from "./evaluator";
import { watchBuild } from "./stale-build";
import { setTslabDisplay } from "./tslab";

export interface ExecuteRequest {
  readonly code: string;
  readonly silent?: boolean;
  readonly store_history?: boolean;
  readonly stop_on_error?: boolean;
}

export type ExecuteReply = { readonly execution_count: number } & (
  | { readonly status: "ok"; readonly user_expressions: object; readonly payload: [] }
  | ({ readonly status: "error" } & ErrorContent)
);

/** How long a solver has to hand back its best schedule before its cell is abandoned. */
const STOP_GRACE_MS = 5000;

/** Runs cells, and gives each its count, its outputs, its errors and an Interrupt that reaches running work. */
export class Session {
  private executionCount = 0;
  private uncountedRuns = 0;
  /** The cell that the reader last ran. Late output goes there, where they are looking. */
  private latest?: Cell;
  private running?: Cell;
  private readonly errors = new WeakMap<Cell, ErrorContent>();
  private readonly staleBuildWarning = watchBuild();

  constructor(readonly evaluator: Evaluator) {
    captureStreams((name, text) => (this.running ?? this.latest)?.print(name, text));
    setTslabDisplay((content, isUpdate) =>
      (this.running ?? this.latest)?.publish(isUpdate ? "update_display_data" : "display_data", content),
    );
  }

  async execute({ code, silent, store_history }: ExecuteRequest, publish: Publish): Promise<ExecuteReply> {
    const isCounted = !silent && store_history !== false;
    const execution_count = isCounted ? ++this.executionCount : this.executionCount;
    const name = isCounted ? `In[${execution_count}]` : `In[${execution_count}.${++this.uncountedRuns}]`;
    const cell = new Cell(silent ? () => undefined : publish);
    this.running = cell;
    if (!silent) this.latest = cell;
    cell.publish("execute_input", { code, execution_count });
    const warning = silent ? undefined : await this.staleBuildWarning();
    if (warning) cell.print("stderr", `${warning}\n`);

    const failures: unknown[] = [];
    await runInCell(cell, () => this.run(cell, code, name)).catch((thrown) => failures.push(thrown));
    await Promise.race([cell.finished(), cell.abandoned]).catch(() => undefined);
    // Node reports a rejection that nothing awaits only at the end of the turn.
    await nextTurn();
    this.running = undefined;
    // One that was thrown in a loop says where the loop is.
    if (cell.signal.aborted && !(failures[0] instanceof Interrupted)) failures.unshift(cell.signal.reason);
    if (failures.length > 0) this.fail(cell, describeError(failures[0]));

    const error = this.errors.get(cell);
    return error
      ? { status: "error", execution_count, ...error }
      : { status: "ok", execution_count, user_expressions: {}, payload: [] };
  }

  /** A solver gets time to return, so that the cell's variables hold its best schedule. A second press does not wait. */
  interrupt(): void {
    const cell = this.running ?? this.latest;
    if (cell === undefined) return;
    const waitMs = cell.stoppableTasks > 0 && !cell.signal.aborted ? STOP_GRACE_MS : 0;
    cell.interrupt();
    setTimeout(() => cell.abandon(), waitMs).unref();
  }

  reportStray(thrown: unknown): void {
    const cell = this.running ?? this.latest;
    if (cell && !(thrown instanceof Interrupted)) this.fail(cell, describeError(thrown, "Un-awaited "));
  }

  private async run(cell: Cell, code: string, name: string): Promise<void> {
    const { value } = await this.evaluator.evaluate(code, name, cell.abandoned);
    await Promise.race([showLastValue(value), cell.abandoned]);
  }

  private fail(cell: Cell, error: ErrorContent): void {
    this.errors.set(cell, error);
    cell.publish("error", error);
  }
}

type Callback = () => void;

/** Hands all that is written to standard output and standard error to `print`. */
function captureStreams(print: (name: "stdout" | "stderr", text: string) => void): void {
  for (const name of ["stdout", "stderr"] as const) {
    // It holds back the first bytes of a character that the next write completes.
    const decoder = new StringDecoder();
    process[name].write = (chunk: string | Uint8Array, encoding?: BufferEncoding | Callback, callback?: Callback) => {
      const bytes =
        typeof chunk === "string" ? Buffer.from(chunk, typeof encoding === "string" ? encoding : "utf8") : chunk;
      const text = decoder.write(bytes as Buffer);
      if (text) print(name, text);
      const done = typeof encoding === "function" ? encoding : callback;
      if (done) process.nextTick(done);
      return true;
    };
  }
}
