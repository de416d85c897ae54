import { existsSync, mkdirSync, readdirSync, rmSync, statSync, symlinkSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { isScript } from "../../files/modules/imports";
import { sha256OfFile } from "../../files/outputs";
import { InputError } from "../../model/errors";
import { loadExperiment, type LoadedExperiment } from "../definition/define";
import type { Definition, Label } from "../definition/experiment";
import { mapFiles } from "../definition/file-names";
import { ownPolicyOf } from "../definition/methods";
import { sweepPoints } from "../definition/points";
import { describeRun, labelColumns, outcomeColumns, type ExperimentRow } from "../definition/row";
import { loadResults, readManifest, runName } from "../output/load-results";
import { isInside, type Manifest } from "../output/manifest";
import type { ExperimentResult } from "../result";
import { checkOut, runPlan, type RunOptions } from "../run-experiment";
import { hashOfValue, type CodeVersion } from "../running/hashing";
import { planRuns } from "../running/plan";
import { LAYOUT } from "./layout";
import { unpackBundle } from "./unpack-bundle";

/** Where `rerunBundle` unpacks, and how strictly it compares. */
export interface RerunOptions extends Omit<RunOptions, "force"> {
  /** Run the bundle's own modules. There is no sandbox, so they can do all that you can. Default false. */
  readonly allowCode?: boolean;
  /** The difference that still counts as agreement: relative for amounts, and absolute for shares. Default 10⁻⁹. */
  readonly tolerance?: number;
}

/** What `rerunBundle` finds. */
export interface Rerun {
  /** True if every run has the same status as in the bundle, and the same numbers within the tolerance. */
  readonly agrees: boolean;
  /** Each value that differs. */
  readonly differences: Difference[];
  /** Whether the bundle was made by the same build of Sealane and its packages. */
  readonly sameCode: boolean;
  /** Where the numbers differ, the likely cause. */
  readonly explanation?: string;
  /** The results that the bundle carries. */
  readonly bundled: ExperimentResult;
  /** The results that were made now. */
  readonly rerun: ExperimentResult;
}

const DEFAULT_TOLERANCE = 1e-9;

/** Unpacks a bundle into `out`, makes every run again, and compares the numbers. */
export async function rerunBundle(path: string, options: RerunOptions): Promise<Rerun> {
  checkOut(options);
  const { out, allowCode, tolerance = DEFAULT_TOLERANCE } = options;
  if (!(tolerance >= 0 && tolerance < 1))
    throw new InputError(`must be from 0 to below 1, but is ${tolerance}`, "tolerance");
  await unpackBundle(path, out);
  const { experiment, modules } = await loadConfined(out);
  const results = join(out, LAYOUT.results);
  const manifest = await readManifest(results);
  await checkInputs(manifest, out);
  if (modules.length > 0) {
    if (allowCode !== true) {
      // What the modules import runs too.
      const inputs = join(out, LAYOUT.inputs);
      const scripts = readdirSync(inputs, { recursive: true, encoding: "utf8" }).filter(isScript).sort();
      const paths = [...modules.map((module) => relative(inputs, module)), ...scripts];
      const names = [...new Set(paths)].map((file) => join(inputs, file)).join(", ");
      const advice = "Read it, and if you trust it, add --allow-code (allowCode: true in code).";
      throw new InputError(`is unpacked, but was not run, because it holds code: ${names}. ${advice}`, path);
    }
    lendSealane(out);
  }

  const bundled = await loadResults(results);
  const plan = await planRuns(experiment);
  const rerun = await runPlan(plan, { ...options, out: join(out, LAYOUT.rerun) });
  const differences = compareResults(plan.definition, bundled.rows, rerun.rows, tolerance);
  const agrees = differences.length === 0;
  const { code } = manifest;
  const recorded = mapFiles(manifest.experiment, (file) => resolve(out, LAYOUT.inputs, file));
  const isSameExperiment = hashOfValue(recorded) === hashOfValue(plan.definition);
  const explanation = agrees ? undefined : explain(differences, isSameExperiment, code, plan.code);
  return { agrees, differences, sameCode: code.sha256 === plan.code.sha256, explanation, bundled, rerun };
}

/** bundle.json shows only that the zip is whole. The manifest says which files the results came from. */
async function checkInputs({ inputs }: Manifest, out: string): Promise<void> {
  const folder = resolve(out, LAYOUT.inputs);
  for (const { path, sha256 } of inputs) {
    const file = resolve(folder, path);
    const isPresent = isInside(folder, file) && statSync(file, { throwIfNoEntry: false })?.isFile();
    if (isPresent && (await sha256OfFile(file)) === sha256) continue;
    const cause = isPresent ? "is not the file that the bundle's results were made from" : "is not in the bundle";
    throw new InputError(
      `${cause}, by ${LAYOUT.results}/manifest.json. Ask its author for a new bundle.`,
      join(out, LAYOUT.inputs, path),
    );
  }
}

function explain(
  differences: readonly Difference[],
  isSameExperiment: boolean,
  then: CodeVersion,
  now: CodeVersion,
): string {
  if (differences.every(({ bundled, rerun }) => bundled === "error" && rerun === "error")) {
    return "A run that ends in an error has no numbers to check. The message column of results.csv gives the cause.";
  }
  if (!isSameExperiment) return `${LAYOUT.experiment} is not the experiment that the manifest of the results records.`;
  if (then.sha256 === now.sha256) {
    return "The code and the inputs are the same. Look for a time limit, or for randomness in a module that ignores the seed.";
  }
  const [made, used] = [then, now].map(({ sealane, sha256 }) => `Sealane ${sealane} (build ${sha256.slice(0, 8)})`);
  return (
    `The code has changed: the bundle was made with ${made}, and this is ${used}. The inputs are the same, and another ` +
    "solver can find other schedules, so that is the likely cause. To check the bundle exactly, use its own build."
  );
}

/** A stranger's experiment may name no file but those that it brought. This is checked before any is opened. */
async function loadConfined(out: string): Promise<{ experiment: LoadedExperiment; modules: string[] }> {
  const path = join(out, LAYOUT.experiment);
  const admit = (file: string): void => {
    if (isInside(resolve(out, LAYOUT.inputs), resolve(file))) return;
    throw new InputError(`names a file outside the bundle, ${file}.`, path);
  };
  const experiment = await loadExperiment(path, admit);
  const entries = (await sweepPoints(experiment)).flatMap((point) => point.entries);
  const sources = entries.flatMap(({ source }) => ("input" in source ? [source] : []));
  for (const { input } of sources) input.files.forEach(admit);
  const { methods, measures = [] } = experiment.definition;
  const modules = [...methods, ...methods.map(ownPolicyOf), ...measures, ...sources.map(({ model }) => model)].flatMap(
    (own) => own?.module ?? [],
  );
  return { experiment, modules: [...new Set(modules)] };
}

/** Lets the bundle's modules import "sealane" wherever the folder is. */
function lendSealane(out: string): void {
  const link = join(out, "node_modules", "sealane");
  mkdirSync(join(out, "node_modules"), { recursive: true });
  if (existsSync(link)) return;
  // A link to a copy that has since moved.
  rmSync(link, { force: true });
  symlinkSync(join(__dirname, "..", "..", ".."), link, "junction");
}

/** A value of one run that differs from the bundle's. */
export interface Difference {
  /** Such as `demand.load 0.4, seed 2, method joint`. */
  readonly run: string;
  /** The column of results.csv. */
  readonly column: string;
  /** The value in the bundle. */
  readonly bundled?: Label;
  /** The value now. */
  readonly rerun?: Label;
}

/** A share near zero, such as a gap, has no digits to compare relatively. */
const SHARES = ["gap", "relayShare", "occupancy", "demandMetShare", "oracleDemandMetShare", "deliveredShare"];

/** Every error, every status that differs, and every number that differs by more than `tolerance`. The wording of messages may differ. */
function compareResults(
  definition: Definition,
  bundledRows: readonly ExperimentRow[],
  rerunRows: readonly ExperimentRow[],
  tolerance: number,
): Difference[] {
  const unmatched = new Map(rerunRows.map((row) => [runName(row, definition), row]));
  const pairs = bundledRows.map((row): (ExperimentRow | undefined)[] => {
    const name = runName(row, definition);
    const match = unmatched.get(name);
    unmatched.delete(name);
    return [row, match];
  });
  for (const row of unmatched.values()) pairs.push([undefined, row]);

  const outcomes = outcomeColumns(definition);
  return pairs.flatMap(([before, after]) => {
    const run = describeRun(before ?? after ?? {}, labelColumns(definition));
    // Two errors confirm nothing.
    if (before?.status === "error") return [{ run, column: "status", bundled: before.status, rerun: after?.status }];
    // A bundle from an earlier release has fewer columns.
    const columns =
      before && before.status === after?.status ? outcomes.filter((column) => column in before) : ["status"];
    return columns
      .map((column) => ({ run, column, bundled: before?.[column], rerun: after?.[column] }))
      .filter((difference) => !isWithin(difference, tolerance));
  });
}

function isWithin({ column, bundled, rerun }: Difference, tolerance: number): boolean {
  if (typeof bundled !== "number" || typeof rerun !== "number") return bundled === rerun;
  const size = SHARES.includes(column) ? 1 : Math.max(Math.abs(bundled), Math.abs(rerun));
  return Math.abs(bundled - rerun) <= tolerance * size;
}
