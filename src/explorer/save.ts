import { readFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { checkOutputs, type OverwriteOptions, writeOutputs } from "../files/outputs";
import { InputError } from "../model/errors";
import { mostSeriousFirst, noteLine } from "../model/notes";
import { explorerHtml, loadScripts, type Scripts } from "./page";
import { type ExploreOptions, type ExploreSource, prepareExplorer } from "./prepare";

/**
 * Saves the explorer as one HTML file that works offline. It shows a map and controls, and solves again in the reader's
 * browser after each change.
 *
 * @param source - The path of any input, a scenario, or a problem.
 * @param path - The file to write. Its name ends in .html.
 * @param options - The heading, notes and controls, and the options of `loadProblem`. By default it offers every
 *   control that applies. `force` replaces a file that Sealane did not write.
 * @returns The notes on what was assumed, the most serious first.
 * @example
 * ```ts
 * await saveExplorer("data/strait.yaml", "out/strait.html", { controls: ["demand", "stations"] });
 * ```
 */
export async function saveExplorer(
  source: ExploreSource,
  path: string,
  { force, ...options }: ExploreOptions & Pick<OverwriteOptions, "force"> = {},
): Promise<readonly string[]> {
  if (!/\.html?$/i.test(path)) throw new InputError("the name must end in .html", path);
  await checkOutputs(dirname(path), [basename(path)], { force });
  const { data, notes, files } = await prepareExplorer(source, options);
  const page = explorerHtml(data, await builtScripts());
  await writeOutputs(dirname(path), { [basename(path)]: page }, { force, inputs: files });
  return mostSeriousFirst(notes).map(noteLine);
}

export function builtScripts(): Promise<Scripts> {
  return loadScripts(builtScript);
}

export function builtScript(file: string): Promise<string> {
  return readFile(join(__dirname, "..", "browser", file), "utf8");
}
