import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import type { Definition } from "../definition/experiment";
import { mapFiles } from "../definition/file-names";
import type { PowerLevelUse } from "../figures/unlike-baseline";
import type { ExperimentNote } from "../result";
import type { CodeVersion } from "../running/hashing";
import type { SweepPlan } from "../running/plan";

export const MANIFEST_FORMAT = "sealane-manifest/1";

export const FILES = {
  results: "results.csv",
  timings: "timings.csv",
  report: "report.html",
  manifest: "manifest.json",
} as const;

/** What the runs had to say. Earlier releases wrote only some of it. */
export interface RunFacts {
  /** Each kind of machine that made a run. */
  readonly machines: readonly string[];
  /** The defaults and warnings of the first run's problem. */
  readonly scenarioNotes: readonly string[];
  /** Of every run's problem and solve, as text. */
  readonly runWarnings?: readonly string[];
  /** All warnings, those of the sweep included, the most serious first. */
  readonly codedWarnings?: readonly ExperimentNote[];
  readonly usesPowerLevels?: PowerLevelUse;
  /** The other notes of the solves. */
  readonly runNotes?: readonly string[];
  readonly ranOutOfTime?: readonly { readonly method: string; readonly runs: number }[];
}

/** Where a set of results came from. It holds no clock time and no absolute path, so it can be published. */
export interface Manifest extends RunFacts {
  readonly format: string;
  readonly code: CodeVersion;
  /** Complete, with its scenario, parameters and seeds. Its paths start from `inputFolder`. */
  readonly experiment: Definition;
  /** From the folder of the manifest. */
  readonly inputFolder: string;
  readonly inputs: readonly { readonly path: string; readonly bytes: number; readonly sha256: string }[];
  /** The points of each figure's reference table, so that the figures can be drawn without the inputs. */
  readonly references?: SweepPlan["references"];
  readonly resultsSha256: string;
}

export function manifestOf(
  { definition, inputs, code, references }: SweepPlan,
  out: string,
  facts: RunFacts & Pick<Manifest, "resultsSha256">,
): Manifest {
  let folder = inputs.length > 0 ? dirname(inputs[0].path) : resolve(out);
  while (folder !== dirname(folder) && !inputs.every(({ path }) => isInside(folder, path))) folder = dirname(folder);
  return {
    format: MANIFEST_FORMAT,
    code,
    experiment: mapFiles(definition, (path) => portablePath(folder, path)),
    inputFolder: portablePath(resolve(out), folder),
    inputs: inputs.map(({ path, bytes, sha256 }) => ({ path: portablePath(folder, path), bytes, sha256 })),
    ...(Object.keys(references).length > 0 && { references }),
    ...facts,
  };
}

export function inputPath(folder: string, manifest: Manifest, path: string): string {
  return resolve(join(folder, manifest.inputFolder), path);
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== "" && way.split(sep)[0] !== ".." && !isAbsolute(way);
}

function portablePath(from: string, to: string): string {
  return relative(from, to).replaceAll(sep, "/") || ".";
}
