import { setImmediate as nextTurn } from "node:timers/promises";
import { escapeHtml } from "../html/escape";
import { type Cell, currentCell, type MimeBundle } from "./cell";

export interface LiveStatus {
  readonly text: string;
  /** From 0 to 1, where that is known. */
  readonly share?: number;
}

/** Long work that stops when `signal` aborts, and calls `report` as often as it likes. */
export type LiveWork<Value> = (signal: AbortSignal | undefined, report: (status: LiveStatus) => void) => Promise<Value>;

/** Also the wait before the first drawing, so quick work shows nothing. */
const REDRAW_MS = 250;

/** One line a cell, so that a loop of solves does not fill the page. */
const lines = new WeakMap<Cell, (bundle: MimeBundle) => void>();

/** Runs `work`. In a notebook, it draws the progress in place and aborts the work on Interrupt. */
export async function runLive<Value>(
  label: string,
  callersSignal: AbortSignal | undefined,
  work: LiveWork<Value>,
): Promise<Value> {
  const cell = currentCell();
  if (cell === undefined) return work(callersSignal, () => undefined);
  await cell.outputSent();
  // A loop of quick solves would otherwise never give Interrupt a turn.
  await nextTurn();
  cell.signal.throwIfAborted();

  const startMs = performance.now();
  let drawnMs = startMs;
  let status: LiveStatus | undefined;
  const draw = (state: string, isRunning: boolean): void => {
    drawnMs = performance.now();
    const text = `${label}, ${state} ${((drawnMs - startMs) / 1000).toFixed(1)} s${status ? `: ${status.text}` : ""}`;
    const bar = `<progress${status?.share === undefined ? "" : ` value="${status.share}"`}></progress> `;
    if (!lines.has(cell)) lines.set(cell, cell.liveDisplay());
    lines.get(cell)?.({ "text/plain": text, "text/html": `<p>${isRunning ? bar : ""}${escapeHtml(text)}</p>` });
  };
  const drawIfDue = (): void => {
    if (performance.now() - drawnMs >= REDRAW_MS) draw("running for", true);
  };

  const ticker = setInterval(drawIfDue, REDRAW_MS);
  let ending = "failed after";
  cell.stoppableTasks++;
  try {
    const value = await work(callersSignal ? AbortSignal.any([callersSignal, cell.signal]) : cell.signal, (latest) => {
      status = latest;
      drawIfDue();
    });
    ending = "done in";
    return value;
  } finally {
    cell.stoppableTasks--;
    clearInterval(ticker);
    if (drawnMs !== startMs) draw(cell.signal.aborted ? "interrupted after" : ending, false);
  }
}
