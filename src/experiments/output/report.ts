import { stringify } from "yaml";
import { noteLine } from "../../model/notes";
import { counted } from "../../text/wording";
import { csvText } from "../../files/csv-writer";
import type { Block } from "../../pages/html/blocks";
import { htmlPage } from "../../pages/html/page";
import type { Rows } from "../../pages/html/table";
import { largest, percent } from "../../plots/numbers";
import type { DrawnFigure } from "../figures/draw";
import { groupBy } from "../definition/factors";
import type { ExperimentRow } from "../definition/row";
import { FILES, type Manifest } from "./manifest";
import { byCode } from "./warnings";

const MOST_ROWS = 1000;

const HOW_TO_READ =
  "Each marker or cell is a mean over the seeds, with its 95% confidence interval. Every method meets the same seeds. " +
  "An open marker, or a count such as 3/5, means that only some runs gave a value, and that the mean is theirs. " +
  "A saving needs a schedule from both the method and its baseline.";

const POLICY_CAUTION =
  "A policy's energy is what it spent, whether or not it met the demands. Read it, and its delay, beside demandMetShare or deliveredShare.";

export interface ReportParts {
  readonly manifest: Manifest;
  readonly rows: readonly ExperimentRow[];
  readonly figures: Readonly<Record<string, DrawnFigure>>;
  readonly resultsCsv: string;
}

/** One page that opens offline: the notes, the figures, the tables and where they came from. */
export function reportHtml({ manifest, rows, figures, resultsCsv }: ReportParts): string {
  const { title, notes } = manifest.experiment;
  const figureBlocks = Object.entries(figures).flatMap(([name, drawn]) => figureSection(name, drawn));
  const introduction: Block[] = [heading("Figures"), paragraph(HOW_TO_READ), ...cautions(manifest)];
  const { runNotes = [], codedWarnings = [] } = manifest;
  const warnings = byCode(codedWarnings).flatMap(({ code, shown, folded }) => [
    ...shown.map(noteLine).map(paragraph),
    ...(folded.length > 0
      ? [details(`${folded.length} more of the kind ${code}`, ...folded.map(noteLine).map(paragraph))]
      : []),
  ]);
  return htmlPage(title, [
    { kind: "heading", text: title, level: 1 },
    { kind: "markdown", text: notes ?? "" },
    ...(warnings.length > 0 ? [heading("Warnings"), ...warnings] : []),
    ...(figureBlocks.length > 0 ? [...introduction, ...figureBlocks] : []),
    heading("Runs"),
    { kind: "table", rows: statusCounts(rows) },
    ...runNotes.map(paragraph),
    details(`Every run (${rows.length})`, { kind: "table", rows, maxRows: MOST_ROWS }),
    { kind: "download", fileName: FILES.results, text: resultsCsv },
    ...provenance(manifest),
  ]);
}

/** For each method, how many of its runs ended in each status. */
export function statusCounts(rows: readonly ExperimentRow[]): Record<string, string | number>[] {
  const statuses = [...new Set(rows.map(({ status }) => status))].sort();
  return [...groupBy(rows, ({ method }) => method)].map(([method, own]) => {
    const counts = statuses.map((status) => [status, own.filter((row) => row.status === status).length]);
    return { method, runs: own.length, ...Object.fromEntries(counts) };
  });
}

function figureSection(name: string, drawn: DrawnFigure): Block[] {
  const { figure, caption, rows, differences, latex, differencesLatex = "" } = drawn;
  const inPercent = differences.map(({ difference, ...row }) => ({
    ...row,
    "difference (%)": difference && 100 * difference,
  }));
  const compared = [
    paragraph(summaryOf(differences)),
    details("Differences", ...tableBlocks(`${name}-differences`, differences, differencesLatex, inPercent)),
  ];
  return [
    { kind: "heading", text: name, level: 3 },
    { kind: "figure", figure },
    { kind: "markdown", text: caption },
    ...(differences.length > 0 ? compared : []),
    details("Data", ...tableBlocks(name, rows, latex)),
  ];
}

function tableBlocks(name: string, rows: Rows, latex: string, shown: Rows = rows): Block[] {
  if (rows.length === 0) return [];
  return [
    { kind: "table", rows: shown, maxRows: MOST_ROWS },
    { kind: "download", fileName: `${name}.csv`, text: csvText(rows) },
    { kind: "download", fileName: `${name}.tex`, text: latex },
  ];
}

/** For each method, how far it is from the reference at worst. */
function summaryOf(differences: DrawnFigure["differences"]): string {
  const sentences = [...groupBy(differences, ({ method }) => method)].map(([method, points]) => {
    const sizes = points.flatMap(({ difference }) => (difference === undefined ? [] : [Math.abs(difference)]));
    if (sizes.length === 0) return `We have no value to compare with ${method || "the reference"}.`;
    const lacking = sizes.length < points.length ? `, and has no value at ${points.length - sizes.length} more` : "";
    return `${method} differs from the reference by at most ${percent(largest(sizes))} over ${counted(sizes.length, "point")}${lacking}.`;
  });
  return sentences.join(" ");
}

function cautions({ experiment }: Manifest): Block[] {
  const ofPolicies = experiment.methods.some(({ policy }) => policy) ? [paragraph(POLICY_CAUTION)] : [];
  return [...ofPolicies, ...changedProblems(experiment.methods)];
}

function changedProblems(methods: Manifest["experiment"]["methods"]): Block[] {
  return methods.flatMap(({ name, set = {} }) => {
    const keys = Object.keys(set).join(", ");
    return keys
      ? [
          paragraph(
            `${name} solves a problem of its own, with another ${keys}. No bound of another problem holds for it.`,
          ),
        ]
      : [];
  });
}

function provenance({ code, machines, experiment, inputs, scenarioNotes, resultsSha256 }: Manifest): Block[] {
  const facts = {
    Sealane: code.sealane,
    "SHA-256 of its code": code.sha256,
    "SHA-256 of results.csv": resultsSha256,
    "Run on": machines.join("; "),
    Seeds: experiment.seeds.length > 50 ? counted(experiment.seeds.length, "seed") : experiment.seeds.join(", "),
  };
  const packages = Object.entries(code.packages).map(([name, version]) => ({ package: name, version }));
  return [
    heading("Provenance"),
    { kind: "table", rows: Object.entries(facts).map(([what, value]) => ({ what, value })) },
    details("Input files", { kind: "table", rows: inputs }),
    details("The experiment in full", { kind: "preformatted", text: stringify(experiment) }),
    details("Defaults and warnings of the first run", ...scenarioNotes.map(paragraph)),
    details("Packages", { kind: "table", rows: packages }),
  ];
}

function heading(text: string): Block {
  return { kind: "heading", text };
}

function paragraph(text: string): Block {
  return { kind: "paragraph", text };
}

function details(summary: string, ...blocks: Block[]): Block {
  return { kind: "details", summary, blocks };
}
