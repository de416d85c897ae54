// What `coverage` and `sites` call. They load it when they run, so that --help and usage errors stay quick.
import { csvText } from "../files/csv-writer";
import { checkOutputs, writeOutputs } from "../files/outputs";
import { openInput } from "../formats/input";
import type { LoadOptions } from "../formats/load-options";
import { noteLine, notesOf, type Noted } from "../model/notes";
import type { Block } from "../pages/html/blocks";
import { htmlPage } from "../pages/html/page";
import { whileWriting } from "./interrupt";

export { tableText } from "../pages/html/table";
export { coverage as coveragePlot } from "../plots/map/coverage";
export { sites as sitesPlot } from "../plots/map/sites";
export { coverage, rankSites } from "../siting";
export { coverageRows, siteRows } from "../siting/tables";

type Writer = (rows: readonly object[], blocks: readonly Block[], carrier: Noted) => Promise<string[]>;

/** Checks that NAME.csv and NAME.html can be written, before the work, and gives the function that writes them. */
export async function reportWriter(
  name: string,
  path: string,
  load: LoadOptions,
  flags: { out: string; force?: boolean },
): Promise<Writer> {
  const saving = { force: flags.force, inputs: (await openInput(path, load)).files };
  await checkOutputs(flags.out, [`${name}.csv`, `${name}.html`], saving);
  return (rows, blocks, carrier) => {
    const notes = notesOf(carrier).map(noteLine);
    const page = htmlPage(`Sealane ${name}`, [...blocks, ...notes.map((text): Block => ({ kind: "paragraph", text }))]);
    return whileWriting(() =>
      writeOutputs(flags.out, { [`${name}.csv`]: csvText(rows), [`${name}.html`]: page }, saving),
    );
  };
}
