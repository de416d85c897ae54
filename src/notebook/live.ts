import { AsyncLocalStorage } from "node:async_hooks";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Stoppable, Wording } from "../model/watcher";
import { currentCell } from "./cell";
import { ProgressLine } from "./progress-line";

/** Set within watched work, whose inner solves need no line of their own. */
const outerWork = new AsyncLocalStorage<true>();

/** Runs `work`. In a notebook, it draws the progress in place and aborts the work on Interrupt. */
export async function runLive<Progress, Options extends Stoppable<Progress>, Value>(
  options: Options,
  work: (options: Options) => Promise<Value>,
  wording: Wording<Progress, Value>,
): Promise<Value> {
  const cell = currentCell();
  if (cell === undefined) return work(options);
  await cell.outputSent();
  // A loop of quick solves would otherwise never give Interrupt a turn.
  await nextTurn();
  cell.signal.throwIfAborted();

  const signal = options?.signal ? AbortSignal.any([options.signal, cell.signal]) : cell.signal;
  if (outerWork.getStore()) return work({ ...options, signal });
  const line = new ProgressLine(cell, wording.label);
  const onProgress = (progress: Progress): void => {
    line.status = wording.ofProgress(progress);
    line.drawIfDue();
    options?.onProgress?.(progress);
  };
  let ending = "failed after";
  cell.stoppableTasks++;
  try {
    const value = await outerWork.run(true, work, { ...options, signal, onProgress });
    line.status = wording.ofValue?.(value) ?? line.status;
    ending = "done in";
    return value;
  } finally {
    cell.stoppableTasks--;
    line.finish(cell.signal.aborted ? "interrupted after" : ending);
  }
}
