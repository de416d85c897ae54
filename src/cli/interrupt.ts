import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;
/** Under npx one Ctrl-C arrives twice: from the terminal, and passed on by npm. */
const ECHO_MS = 500;

/** During `work`, Ctrl-C aborts the signal. A second one quits. */
export function untilInterrupted<Value>(work: (signal: AbortSignal) => Promise<Value>): Promise<Value> {
  const controller = new AbortController();
  let firstMs: number | undefined;
  const onSignal = (signal: NodeJS.Signals): void => {
    firstMs ??= performance.now();
    if (performance.now() - firstMs > ECHO_MS) quit(signal);
    controller.abort();
  };
  return handling(onSignal, () => work(controller.signal));
}

/** During `work`, Ctrl-C quits through `process.exit`, which removes unfinished files. */
export function whileWriting<Value>(work: () => Promise<Value>): Promise<Value> {
  return handling(quit, work);
}

function quit(signal: NodeJS.Signals): never {
  process.exit(128 + constants.signals[signal]);
}

/** A handler waits for the event loop, so it is in place only around work that yields. */
async function handling<Value>(handler: (signal: NodeJS.Signals) => void, work: () => Promise<Value>): Promise<Value> {
  for (const signal of SIGNALS) process.on(signal, handler);
  try {
    return await work();
  } finally {
    for (const signal of SIGNALS) process.off(signal, handler);
  }
}
