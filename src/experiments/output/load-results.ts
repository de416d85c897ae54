import { join } from "node:path";
import { z } from "zod";
import { checkSchema, readDocument, type Document } from "../../files/document";
import { readTable, type Row } from "../../files/table";
import { InputError } from "../../model/errors";
import { note, type NoteCode } from "../../model/notes";
import { VALUE_KINDS } from "../../text/objective";
import { define } from "../definition/define";
import type { Definition, Label } from "../definition/experiment";
import { factorsOf } from "../definition/factors";
import {
  labelColumns,
  LATER_COLUMNS,
  resultColumns,
  timingColumns,
  type ExperimentRow,
  type TimingRow,
} from "../definition/row";
import { checkExperiment, checkFormat } from "../definition/schema";
import { drawFigures } from "../figures/draw";
import type { ExperimentResult } from "../result";
import { FILES, MANIFEST_FORMAT, type Manifest } from "./manifest";
import { warningFields, warningsOf } from "./warnings";

const warningSchema = z.object({
  level: z.enum(["serious", "warning"]),
  // A later release may have more codes.
  code: z.string().transform((code) => code as NoteCode),
  text: z.string(),
  share: z.number().optional(),
  runs: z.number().optional(),
  settings: z.record(z.string(), z.array(z.union([z.string(), z.number(), z.boolean()]))).optional(),
});

const manifestSchema = z.object({
  format: z.string(),
  code: z.object({ sealane: z.string(), sha256: z.string(), packages: z.record(z.string(), z.string()) }),
  machines: z.array(z.string()),
  experiment: z.looseObject({ sweep: z.record(z.string(), z.array(z.unknown())).optional() }),
  inputFolder: z.string(),
  inputs: z.array(z.object({ path: z.string(), bytes: z.number(), sha256: z.string() })),
  scenarioNotes: z.array(z.string()),
  runWarnings: z.array(z.string()).optional(),
  codedWarnings: z.array(warningSchema).optional(),
  usesPowerLevels: z.record(z.string(), z.boolean()).optional(),
  runNotes: z.array(z.string()).optional(),
  ranOutOfTime: z.array(z.object({ method: z.string(), runs: z.number() })).optional(),
  references: z.record(z.string(), z.array(z.object({ curve: z.string(), x: z.string(), y: z.number() }))).optional(),
  resultsSha256: z.string(),
});

/** Opens the results in a folder, and draws their figures. It computes no run, and needs none of the inputs. */
export async function loadResults(folder: string): Promise<ExperimentResult> {
  const manifest = await readManifest(folder);
  const { experiment: definition, references, usesPowerLevels, runWarnings = [] } = manifest;
  const rows = await readRows<ExperimentRow>(join(folder, FILES.results), definition, resultColumns(definition));
  const timed = await readRows<TimingRow>(join(folder, FILES.timings), definition, timingColumns(definition));
  // A user may have sorted one of the two tables.
  const timingOf = new Map(timed.map((row) => [runName(row, definition), row]));
  const timings = rows.map((row) => timingOf.get(runName(row, definition)) ?? { seed: row.seed, method: row.method });
  const figures = drawFigures({ definition, rows, timings, references, usesPowerLevels });
  const { title, notes = "" } = definition;
  // Earlier releases stored only the runs' warnings, and those as text.
  const uncoded = runWarnings.map((text) => note("other-warning", text));
  const warnings = manifest.codedWarnings ?? warningsOf(uncoded, manifest, rows, figures);
  return { title, notes, rows, timings, figures, ...warningFields(warnings) };
}

export function runName(row: TimingRow, definition: Definition): string {
  return JSON.stringify(labelColumns(definition).map((column) => row[column]));
}

export async function readManifest(folder: string): Promise<Manifest> {
  const document = await readDocument(join(folder, FILES.manifest));
  checkFormat(document, MANIFEST_FORMAT);
  const manifest = checkSchema(manifestSchema, document);
  const inner: Document = { value: manifest.experiment, placeOf: (keys) => document.placeOf(["experiment", ...keys]) };
  return { ...manifest, experiment: define(checkExperiment(inner), inner.placeOf) };
}

async function readRows<Parsed>(path: string, definition: Definition, names: readonly string[]): Promise<Parsed[]> {
  const levels = factorsOf(definition);
  const columns = Object.fromEntries(
    names.map((name) => [name, { names: [name], optional: LATER_COLUMNS.includes(name) }]),
  );
  const rows: Parsed[] = [];
  await readTable(path, { columns }, (table) => {
    const present = names.filter((name) => table.columns[name] >= 0);
    return (row) => {
      const cells = present.map((name) => [name, readCell(row, table.columns[name], name, levels.get(name))]);
      rows.push(Object.fromEntries(cells));
    };
  });
  return rows;
}

/** Labels get their types back from the experiment, so the text "007" and the number 7 stay apart. */
function readCell(row: Row, column: number, name: string, levels?: readonly Label[]): Label | undefined {
  const text = row.text(column);
  if (name === "status" || name === "message" || (name === "valueKind" && Object.hasOwn(VALUE_KINDS, text)))
    return text || undefined;
  if (!levels) return name !== "seed" && row.isEmpty(column) ? undefined : row.finite(column);
  const label =
    levels.find((level) => String(level) === text) ??
    levels.find((level) => (typeof level === "number" ? level === row.number(column) : isSameWord(level, text)));
  if (label === undefined) throw new InputError(`The experiment has no ${name} "${text}".`, row.place);
  return label;
}

/** Spreadsheets write TRUE for true. */
function isSameWord(level: Label, text: string): boolean {
  return String(level).toLowerCase() === text.toLowerCase();
}
