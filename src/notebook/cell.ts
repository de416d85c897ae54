import { AsyncLocalStorage } from "node:async_hooks";
import { randomUUID } from "node:crypto";

/** One output in several forms, by MIME type. The viewer picks the richest that it can draw. */
export type MimeBundle = Record<string, unknown>;

/** Sends a Jupyter message on behalf of a cell. */
export type Publish = (type: string, content: object) => void;

/** One execution of a notebook cell: where its output goes, and how it learns of Interrupt. */
export class Cell {
  private readonly interruption = new AbortController();
  private queuedOutput: Promise<void> = Promise.resolve();
  /** How many running tasks stop by themselves on Interrupt. */
  stoppableTasks = 0;

  constructor(readonly publish: Publish) {}

  get signal(): AbortSignal {
    return this.interruption.signal;
  }

  interrupt(): void {
    this.interruption.abort(new Interrupted());
  }

  /** Outputs appear in the order of the calls, however long each takes to make. */
  display(bundles: AsyncIterable<MimeBundle>): Promise<void> {
    const shown = this.queuedOutput.then(async () => {
      for await (const data of bundles) this.publish("display_data", { data, metadata: {}, transient: {} });
    });
    this.queuedOutput = shown.catch(() => undefined);
    return shown;
  }

  /** Returns a function that draws one output, and redraws it on each later call. */
  liveDisplay(): (data: MimeBundle) => void {
    const transient = { display_id: randomUUID() };
    let type = "display_data";
    return (data) => {
      this.publish(type, { data, metadata: {}, transient });
      type = "update_display_data";
    };
  }

  outputSent(): Promise<void> {
    return this.queuedOutput;
  }
}

export class Interrupted extends Error {
  override readonly name = "Interrupted";

  constructor() {
    super("the cell was stopped");
  }
}

// Kept on the global object, because a notebook may import another copy of Sealane than the kernel's.
const cells = ((globalThis as Record<symbol, AsyncLocalStorage<Cell> | undefined>)[Symbol.for("sealane.cells/1")] ??=
  new AsyncLocalStorage<Cell>());

/** The cell that started the calling code, even if later cells have run since. Outside a notebook there is none. */
export function currentCell(): Cell | undefined {
  return cells.getStore();
}

export function runInCell<T>(cell: Cell, work: () => T): T {
  return cells.run(cell, work);
}
