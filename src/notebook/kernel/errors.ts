import { sep } from "node:path";
import { inspect, types } from "node:util";
import type { Diagnostic } from "tslab/dist/converter";
import { withPlainNames } from "./scope";
import { codeAtFrame } from "./source-maps";

/** The content of Jupyter's `error` message. */
export interface ErrorContent {
  readonly ename: string;
  readonly evalue: string;
  readonly traceback: readonly string[];
}

/** The cause of these lies in the user's code or input. The library's part of the stack would only bury it. */
const USERS_FAULTS = new Set(["InputError", "StepFailure", "Interrupted"]);
const KERNEL_FRAME = /node:|[\\/]tslab[\\/]|[\\/]notebook[\\/](kernel[\\/]|cell\.js)|\((<anonymous>|index \d+)\)/;
const MOST_FRAMES = 12;

export class CompileError extends Error {
  override readonly name = "CompileError";
  /** The cell's lines that the messages point at. */
  readonly excerpt: string[];

  constructor(diagnostics: readonly Diagnostic[], code: string) {
    const describe = ({ fileName, start, messageText }: Diagnostic): string =>
      `${fileName ? `${fileName} ` : ""}${start.line + 1}:${start.character + 1} - ${messageText}`;
    super(diagnostics.map(describe).join("\n"));
    const lines = code.split("\n");
    const faulty = new Set(diagnostics.map(({ start }) => start.line).filter((line) => line < lines.length));
    const isInCell = diagnostics.every(({ fileName }) => !fileName);
    this.excerpt = isInCell ? [...faulty].map((line) => `    ${line + 1} | ${lines[line].trim()}`) : [];
  }
}

export function describeError(thrown: unknown, prefix: string = ""): ErrorContent {
  if (!types.isNativeError(thrown) && !(thrown instanceof Error)) return content(`${prefix}Error`, inspect(thrown));
  return content(
    prefix + thrown.name,
    withPlainNames(thrown.message),
    thrown instanceof CompileError ? thrown.excerpt : framesOf(thrown),
  );
}

/** Each of the user's own frames is followed by its line of code. */
function framesOf({ name, stack = "" }: Error): string[] {
  // A deep recursion repeats its frames.
  const frames = [...new Set(stack.split("\n").filter((line) => /^\s+at /.test(line)))];
  const described = frames.flatMap((frame) => {
    const code = codeAtFrame(frame);
    if (code === undefined) return USERS_FAULTS.has(name) || KERNEL_FRAME.test(frame) ? [] : [frame];
    // The compiler keeps the names of imports on objects, which V8 then names.
    const plain = frame
      .replace(/\b(Proxy|Object|exports)\.(?=\S+ (\[as \w+\] )?\()/, "")
      .replace(process.cwd() + sep, "");
    return [`${plain}\n        ${code.slice(0, 200)}`];
  });
  return described.filter((frame, k) => k < MOST_FRAMES || frame.includes("\n"));
}

function content(ename: string, evalue: string, frames: string[] = []): ErrorContent {
  return { ename, evalue, traceback: [`${ename}: ${evalue}`, ...frames] };
}
