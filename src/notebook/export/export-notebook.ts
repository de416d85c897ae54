import { basename, dirname, extname, join } from "node:path";
import { type OverwriteOptions, writeOutputs } from "../../files/outputs";
import { readNotebook, textOf, type Notebook } from "../ipynb";

/** Where `exportNotebook` writes, and what it includes. */
export interface ExportOptions extends Pick<OverwriteOptions, "force"> {
  /** An .html file, or a folder for it. Default: beside the notebook. */
  readonly out?: string;
  /** `false` leaves out the code, and keeps the prose and outputs. Default true. */
  readonly code?: boolean;
}

/**
 * Saves a notebook as one HTML file that opens offline, with live figures and explorers. It runs no cell, so save the
 * notebook with its outputs first.
 *
 * @param path - The .ipynb file.
 * @param options - By default the page is written beside the notebook, and shows the code. `force` replaces a file that
 *   Sealane did not write, or that was edited.
 * @returns The path of the HTML file.
 * @example
 * ```ts
 * await exportNotebook("notebooks/03-three-steps.ipynb", { out: "out/three-steps.html", code: false });
 * ```
 */
export async function exportNotebook(path: string, options: ExportOptions = {}): Promise<string> {
  const { out = dirname(path), code = true, force } = options;
  const notebook = await readNotebook(path);
  const name = basename(path, extname(path));
  const file = /\.html?$/i.test(out) ? out : join(out, `${name}.html`);
  // Loaded here, so that importing Sealane does not load a highlighter and an HTML filter.
  const { notebookBlocks } = await import("./cells.js");
  const { notebookPage } = await import("./explorers.js");
  const page = await notebookPage(notebook, titleOf(notebook) ?? name, notebookBlocks(notebook, dirname(path), code));
  await writeOutputs(dirname(file), { [basename(file)]: page }, { force, inputs: [path] });
  return file;
}

function titleOf(notebook: Notebook): string | undefined {
  const first = notebook.cells.find((cell) => cell.cell_type === "markdown");
  return /^# +(.+)/m.exec(textOf(first?.source))?.[1].trim();
}
