import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { isScript } from "../../files/modules/imports";
import { InputError } from "../../model/errors";
import { loadExperiment, type LoadedExperiment } from "../definition/define";
import type { Definition, Label } from "../definition/experiment";
import { ownPolicyOf } from "../definition/methods";
import { sweepPoints } from "../definition/points";
import { describeRun, labelColumns, numberColumns, type ExperimentRow } from "../definition/row";
import { loadResults, readManifest, runName } from "../output/load-results";
import { isInside } from "../output/manifest";
import type { ExperimentResult } from "../result";
import { checkOut, runPlan, type RunOptions } from "../run-experiment";
import type { CodeVersion } from "../running/hashing";
import { planRuns } from "../running/plan";
import { LAYOUT } from "./layout";
import { unpackBundle } from "./unpack-bundle";

export interface RerunOptions extends Omit<RunOptions, "force"> {
  /** Run the bundle's own modules. They can do all that the user can. */
  readonly allowCode?: boolean;
  /** The relative difference that still counts as agreement. */
  readonly tolerance?: number;
}

export interface Rerun {
  readonly agrees: boolean;
  readonly differences: Difference[];
  /** Whether the bundle was made by the same build of Sealane and its packages. */
  readonly sameCode: boolean;
  /** Where the numbers differ, the likely cause. */
  readonly explanation?: string;
  readonly bundled: ExperimentResult;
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

  const results = join(out, LAYOUT.results);
  const [bundled, { code }] = [await loadResults(results), await readManifest(results)];
  const plan = await planRuns(experiment);
  const rerun = await runPlan(plan, { ...options, out: join(out, LAYOUT.rerun) });
  const differences = compareResults(plan.definition, bundled.rows, rerun.rows, tolerance);
  const agrees = differences.length === 0;
  const explanation = agrees ? undefined : explain(code, plan.code);
  return { agrees, differences, sameCode: code.sha256 === plan.code.sha256, explanation, bundled, rerun };
}

function explain(then: CodeVersion, now: CodeVersion): string {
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

export interface Difference {
  /** Such as `demand.load 0.4, seed 2, method joint`. */
  readonly run: string;
  readonly column: string;
  readonly bundled?: Label;
  readonly rerun?: Label;
}

/** A share near zero, such as a gap, has no digits to compare relatively. */
const SHARES = ["gap", "relayShare", "occupancy", "demandMetShare", "oracleDemandMetShare"];

/** Every status that differs, and every number that differs by more than `tolerance`. The wording of messages may differ. */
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

  const numbers = numberColumns(definition);
  return pairs.flatMap(([before, after]) => {
    const run = describeRun(before ?? after ?? {}, labelColumns(definition));
    // A bundle from an earlier release has fewer columns.
    const columns =
      before && before.status === after?.status ? numbers.filter((column) => column in before) : ["status"];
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
