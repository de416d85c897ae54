import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Content } from "../../files/atomic";
import { csvText } from "../../files/csv-writer";
import { checkOutputs, writeOutputs } from "../../files/outputs";
import { jsonText } from "../../formats/versions";
import { note, type Note } from "../../model/notes";
import { findBrowser } from "../../pages/images/find-browser";
import { IMAGE_FORMATS } from "../../pages/images/job";
import { renderImages } from "../../pages/images/render";
import { faultNotes } from "../../plots/fit/faults";
import { PX_PER_INCH } from "../../plots/sweep/medium";
import type { ExperimentFigure } from "../definition/experiment";
import { resultColumns, timingColumns } from "../definition/row";
import { drawFigures, type DrawnFigure } from "../figures/draw";
import type { ExperimentResult, OutputOptions } from "../result";
import { hashOf } from "../running/hashing";
import type { SweepPlan } from "../running/plan";
import type { RunStore } from "../running/store";
import { collect } from "./collect";
import { FILES, manifestOf } from "./manifest";
import { reportHtml } from "./report";
import { warningFields, warningsOf } from "./warnings";

const PNG_DOTS_PER_INCH = 300;

/** The files of each figure, from the output folder. */
export function figureFiles(figures: readonly ExperimentFigure[]): string[] {
  const endings = [".csv", ".tex", ...IMAGE_FORMATS.map((format) => `.${format}`)];
  const withReference = [...endings, "-differences.csv", "-differences.tex"];
  return figures.flatMap(({ name, reference }) =>
    (reference ? withReference : endings).map((end) => `figures/${name}${end}`),
  );
}

/** Refuses, before the long work, a folder in which the results would replace the user's own files. */
export function checkFolder({ definition, inputs }: SweepPlan, { out, force }: OutputOptions): Promise<void> {
  const names = [...Object.values(FILES), ...figureFiles(definition.figures)];
  return checkOutputs(out, names, { force, inputs: inputs.map(({ path }) => path) });
}

/** Writes the tables, figures, report and manifest from a store that holds every run. */
export async function writeResults(
  plan: SweepPlan,
  store: RunStore,
  options: OutputOptions & { readonly signal?: AbortSignal },
): Promise<ExperimentResult> {
  const { definition, references } = plan;
  const { out, force, images = true, signal } = options;
  const { rows, timings, warnings, ...facts } = collect(plan, store);
  const resultsCsv = csvText(rows, resultColumns(definition));
  const figures = drawFigures({ definition, rows, timings, references, usesPowerLevels: facts.usesPowerLevels });

  // What is not written again is removed, so that no figure outlives the results that it showed.
  const files: Record<string, Content | undefined> = {};
  for (const name of figureFiles([...earlierFigures(out), ...definition.figures])) files[name] = undefined;
  for (const [name, drawn] of Object.entries(figures)) {
    files[`figures/${name}.csv`] = csvText(drawn.rows);
    if (drawn.rows.length > 0) files[`figures/${name}.tex`] = drawn.latex;
    if (drawn.differences.length === 0) continue;
    files[`figures/${name}-differences.csv`] = csvText(drawn.differences);
    files[`figures/${name}-differences.tex`] = drawn.differencesLatex;
  }
  if (images && definition.figures.length > 0) warnings.push(...(await addImages(figures, files, signal)));
  signal?.throwIfAborted();
  const codedWarnings = warningsOf(warnings, { ...facts, experiment: definition }, rows, figures);
  const manifest = manifestOf(plan, out, { ...facts, codedWarnings, resultsSha256: hashOf(resultsCsv) });
  files[FILES.results] = resultsCsv;
  files[FILES.timings] = csvText(timings, timingColumns(definition));
  files[FILES.report] = reportHtml({ manifest, rows, figures, resultsCsv });
  files[FILES.manifest] = jsonText(manifest);
  await writeOutputs(out, files, { force, inputs: plan.inputs.map(({ path }) => path) });
  return {
    title: definition.title,
    notes: definition.notes ?? "",
    rows,
    timings,
    figures,
    ...warningFields(codedWarnings),
  };
}

/** A missing or broken browser costs the images, and never the results. Returns the warnings about the images. */
async function addImages(
  figures: Record<string, DrawnFigure>,
  files: Record<string, unknown>,
  signal?: AbortSignal,
): Promise<Note[]> {
  const skipped = (cause: string): Note[] => [
    note("images-skipped", `The figures were not saved as SVG, PDF and PNG: ${cause}`),
  ];
  if (!findBrowser()) return skipped("that needs Chromium, Chrome or Edge. report.html shows them.");
  try {
    const warnings: Note[] = [];
    for (const [name, { printFigure }] of Object.entries(figures)) {
      signal?.throwIfAborted();
      const scale = PNG_DOTS_PER_INCH / PX_PER_INCH;
      const { images, faults } = await renderImages(printFigure, IMAGE_FORMATS, { scale });
      IMAGE_FORMATS.forEach((format, k) => (files[`figures/${name}.${format}`] = images[k]));
      warnings.push(...faultNotes(faults, `the saved images of the figure ${name}`));
    }
    return warnings;
  } catch (error) {
    return skipped((error as Error).message);
  }
}

function earlierFigures(out: string): ExperimentFigure[] {
  try {
    const { experiment } = JSON.parse(readFileSync(join(out, FILES.manifest), "utf8"));
    return experiment.figures.filter(({ name }: ExperimentFigure) => /^[\p{L}\p{N}_-]+$/u.test(name));
  } catch {
    return [];
  }
}
