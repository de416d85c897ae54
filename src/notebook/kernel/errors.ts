import { format, inspect, types } from "node:util";

/** The content of Jupyter's `error` message. */
export interface ErrorContent {
  readonly ename: string;
  readonly evalue: string;
  readonly traceback: readonly string[];
}

/** These say all in their message. A stack would only bury it. */
const WITHOUT_STACK = new Set(["InputError", "StepFailure", "Interrupted"]);
const KERNEL_FRAME =
  /at evalmachine|node:(vm|internal|async_hooks)|[\\/]tslab[\\/]|[\\/]notebook[\\/](kernel[\\/]|cell\.js)/;

export function describeError(thrown: unknown, prefix = ""): ErrorContent {
  if (!types.isNativeError(thrown) && !(thrown instanceof Error)) return content(`${prefix}Error`, inspect(thrown));
  const frames = WITHOUT_STACK.has(thrown.name) ? [] : (thrown.stack ?? "").split("\n");
  const ownFrames = frames.filter((line) => /^\s+at /.test(line) && !KERNEL_FRAME.test(line));
  return content(prefix + thrown.name, thrown.message, ownFrames);
}

/** tslab reports a failure through `console.error`: one call with what was thrown, or one for each compiler message. */
export function describeFailure(reports: readonly unknown[][]): ErrorContent {
  if (reports[0].length === 1) return describeError(reports[0][0]);
  return content("CompileError", reports.map((report) => format(...report)).join("\n"));
}

function content(ename: string, evalue: string, frames: string[] = []): ErrorContent {
  return { ename, evalue, traceback: [`${ename}: ${evalue}`, ...frames] };
}
