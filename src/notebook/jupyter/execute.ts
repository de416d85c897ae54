import { execFile } from "node:child_process";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { InputError } from "../../model/errors";
import { type Notebook, type NotebookCell, type Output, textOf } from "../ipynb";
import { PACKAGE_DIR } from "../package-dir";
import { type Jupyter, KERNELSPEC } from "./environment";

/**
 * Runs after the notebook's own cells, and waits up to 5 s for the file reads and timers that they left running.
 * A promise that nothing awaited then rejects while we are still listening.
 */
const SETTLE = `for (let __wait = 0; __wait < 100; __wait++) {
  await new Promise((resolve) => globalThis.setTimeout(resolve, 50));
  await new Promise((resolve) => globalThis.setImmediate(resolve));
  const __busy = (globalThis.process as any).getActiveResourcesInfo().some((kind) => /^(FS|Timeout|Close|Process)/.test(kind));
  if (__wait > 1 && !__busy) break;
}`;

/** Executes `notebook` in a new kernel, in the folder of `path`, up to its first failure. Errors become outputs. */
export async function executeNotebook(
  jupyter: Jupyter,
  notebook: Notebook,
  path: string,
  cellSeconds: number,
): Promise<Notebook> {
  const cleared = (cell: NotebookCell): NotebookCell =>
    cell.cell_type === "code" ? { ...cell, outputs: [], execution_count: null } : cell;
  const settle = cleared({ cell_type: "code", id: "sealane-settle", source: SETTLE, metadata: {} });
  const input = { ...notebook, nbformat_minor: 5, cells: [...notebook.cells.map(withId).map(cleared), settle] };

  const script = join(PACKAGE_DIR, "scripts", "execute-notebook.py");
  const options = { cwd: dirname(path), env: jupyter.env, maxBuffer: 2 ** 29 - 24 };
  const running = promisify(execFile)(jupyter.python, [script, KERNELSPEC.name, String(cellSeconds)], options);
  running.child.stdin?.on("error", () => undefined).end(JSON.stringify(input));
  const { stdout } = await running.catch((error: Error & { stderr?: string }) => {
    throw new InputError(`Jupyter could not execute it:\n${error.stderr?.trim() || error.message}`, path);
  });

  const executed: Notebook = JSON.parse(stdout);
  const lateErrors = executed.cells.pop()?.outputs?.filter((output) => output.output_type === "error") ?? [];
  const lastCodeCell = executed.cells.filter((cell) => cell.cell_type === "code").pop();
  lastCodeCell?.outputs?.push(...lateErrors);
  for (const cell of executed.cells) cell.outputs &&= joinStreams(cell.outputs);
  executed.metadata.kernelspec = KERNELSPEC;
  return executed;
}

function withId(cell: NotebookCell, index: number): NotebookCell {
  return { metadata: {}, ...cell, id: cell.id ?? `cell-${index + 1}` };
}

/** Each `console.log` arrives as an output of its own. nbclient's way of joining them stalls on a long line. */
function joinStreams(outputs: readonly Output[]): Output[] {
  const joined: Output[] = [];
  for (const output of outputs) {
    const last = joined.at(-1);
    if (output.output_type === "stream" && last?.output_type === "stream" && last.name === output.name) {
      last.text = textOf(last.text) + textOf(output.text);
    } else joined.push(output);
  }
  return joined.map((output) =>
    "text" in output ? { ...output, text: textOf(output.text).split(/(?<=\n)/) } : output,
  );
}
