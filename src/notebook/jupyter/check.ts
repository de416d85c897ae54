import { homedir, tmpdir } from "node:os";
import { dirname, parse, relative, sep } from "node:path";
import type { Notebook, Output } from "../ipynb";

const MAX_BYTES = 1_000_000;

/** As JupyterLab saves it, so that opening and saving a notebook changes little. */
export function notebookText(notebook: Notebook): string {
  return `${JSON.stringify(notebook, null, 1)}\n`;
}

/** Cells count from 1, Markdown cells included. */
function describeOutputs(notebook: Notebook, describe: (output: Output) => string | undefined): string[] {
  return notebook.cells.flatMap((cell, index) =>
    (cell.outputs ?? []).flatMap((output) => describe(output) ?? []).map((text) => `cell ${index + 1}: ${text}`),
  );
}

export function errorsIn(notebook: Notebook): string[] {
  return describeOutputs(notebook, (output) =>
    output.output_type === "error" ? `${output.ename}: ${output.evalue}` : undefined,
  );
}

/** Rewrites paths into the project, in outputs, as seen from the notebook at `path`. */
export function withRelativePaths(notebook: Notebook, path: string, projectDir: string): Notebook {
  if (isTopLevel(projectDir)) return notebook;
  const rewrite = (json: string): string =>
    json
      .replace(folderPattern(dirname(path)), "")
      .replace(folderPattern(projectDir), () => inJson(relative(dirname(path), projectDir) + sep));
  const cells = notebook.cells.map((cell) =>
    cell.outputs ? { ...cell, outputs: JSON.parse(rewrite(JSON.stringify(cell.outputs))) } : cell,
  );
  return { ...notebook, cells };
}

/** What makes an executed notebook unfit to commit: its size, and outputs that name this machine's folders. */
export function portabilityFaults(notebook: Notebook, projectDir: string): string[] {
  const folders = [projectDir, homedir(), tmpdir()].filter((dir) => !isTopLevel(dir));
  const faults = describeOutputs(notebook, (output) => {
    const folder = folders.find((dir) => folderPattern(dir).test(JSON.stringify(output)));
    return folder && `an output names ${folder}, a folder of this machine`;
  });
  const bytes = Buffer.byteLength(notebookText(notebook));
  if (bytes >= MAX_BYTES) faults.push(`it takes ${bytes} bytes, over the limit of 1 MB. Show fewer or smaller figures`);
  return faults;
}

/** Matches `dir/` at the start of a path in JSON text, but not inside a longer path or the base64 of an image. */
function folderPattern(dir: string): RegExp {
  const literal = inJson(dir + sep).replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
  return new RegExp(`(?<=^|[^\\w+/.]|\\\\[nt]|file://)${literal}`, "g");
}

function inJson(text: string): string {
  return JSON.stringify(text).slice(1, -1);
}

function isTopLevel(dir: string): boolean {
  return parse(dir).root === dir;
}
