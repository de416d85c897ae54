import type { Document, KeyPath } from "../../files/document";
import { InputError } from "../../model/errors";
import { didYouMean } from "../../text/suggest";
import type { Case, Definition, ExperimentFigure } from "./experiment";
import { countRuns, factorsOf, keptLevels } from "./factors";
import { parseKeyPath } from "./key-path";
import { measureRules } from "./measures";
import { OUTCOME_COLUMNS, UNRESERVED_COLUMNS } from "./row";
import { MOST_RUNS } from "./schema";

const TAKEN_NAMES = ["seed", "method", "status", "message", ...OUTCOME_COLUMNS, ...measureRules({}).keys()];

/** Checks that the parts of an experiment fit together. */
export function checkDefinition(definition: Definition, placeOf: Document["placeOf"]): void {
  const { sweep, seeds, methods, measures = [], labels = {}, figures } = definition;
  const namesOf = (parts: readonly { name: string }[]): string[] => parts.map(({ name }) => name);
  const columns = [...Object.keys(sweep), ...namesOf(measures)];
  at(placeOf(["seeds"]), () => checkDistinct(seeds));
  at(placeOf(["methods"]), () => checkDistinct(namesOf(methods), " Give each its own name."));
  measures.forEach(({ name }, k) => at(placeOf(["measures", k]), () => checkColumnName(name, "a measure")));
  at(placeOf(["measures"]), () => checkDistinct(columns, " Give each its own name."));
  const stray = Object.keys(labels).find((name) => ![...columns, ...TAKEN_NAMES].includes(name));
  if (stray) throw new InputError(`"${stray}" is no parameter or measure.`, placeOf(["labels", stray]));
  // Some file systems ignore letter case.
  const files = figures.flatMap(({ name, reference }) => (reference ? [name, `${name}-differences`] : [name]));
  at(placeOf(["figures"]), () => checkDistinct(files.map((name) => name.toLowerCase())));
  figures.forEach((figure, k) => checkFigure(figure, definition, (keys) => placeOf(["figures", k, ...keys])));
  if (countRuns(definition) > MOST_RUNS) {
    const [found, limit] = [countRuns(definition), MOST_RUNS].map((count) => count.toLocaleString("en-US"));
    throw new InputError(`${found} runs is over the limit of ${limit}. Use fewer values or seeds.`, placeOf(["sweep"]));
  }
}

export function checkedParameter(name: string, cases: Case[]): Case[] {
  const keyPaths = cases.flatMap(({ set }) => Object.keys(set));
  if ([name, ...keyPaths].includes("seed")) throw new InputError("Seeds are not swept here. List them under seeds.");
  checkColumnName(name, "a parameter");
  keyPaths.forEach(parseKeyPath);
  checkDistinct(cases.map(({ label }) => label));
  return cases;
}

function checkColumnName(name: string, what: string): void {
  const isTaken = TAKEN_NAMES.includes(name) && !UNRESERVED_COLUMNS.includes(name);
  if (!isTaken && !(name in Object.prototype) && /^\p{L}/u.test(name)) return;
  throw new InputError(`"${name}" cannot name ${what}. Start with a letter, and avoid the columns of results.`);
}

function checkDistinct(values: readonly unknown[], advice: string = ""): void {
  const seen = new Set<string>();
  for (const text of values.map(String)) {
    if (seen.has(text)) throw new InputError(`"${text}" is listed twice.${advice}`);
    seen.add(text);
  }
}

/** Gives a place to the InputError that `work` throws. */
export function at<Value>(place: string, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, place) : error;
  }
}

/** Finds a figure's mistakes before the runs are made, not after. */
function checkFigure(figure: ExperimentFigure, definition: Definition, placeOf: (at: KeyPath) => string): void {
  const levels = factorsOf(definition);
  const factors = [...levels.keys()];
  const rules = measureRules(definition);
  const measures = [...rules.keys()];
  const fail = (reason: string, ...at: KeyPath): never => {
    throw new InputError(reason, placeOf(at));
  };
  const oneOf = (given: unknown, known: readonly unknown[], ...at: KeyPath): void => {
    if (given === undefined || known.includes(given)) return;
    fail(`"${given}" is not one of ${known.join(", ")}.${didYouMean(String(given), known.map(String))}`, ...at);
  };
  const { x, y, value, panels, along, baseline, reference } = figure;
  const isMap = value !== undefined;
  oneOf(x, isMap ? factors : [...factors, ...measures], "x");
  oneOf(y, isMap ? factors : measures, "y");
  oneOf(value, measures, "value");
  oneOf(panels, factors, "panels");
  oneOf(along, factors, "along");
  for (const key of ["where", "baseline"] as const) {
    for (const [factor, wanted] of Object.entries(figure[key] ?? {})) {
      oneOf(factor, factors, key, factor);
      for (const label of [wanted].flat()) oneOf(label, levels.get(factor) ?? [], key, factor);
    }
  }
  for (const name of Object.keys(figure.labels ?? {})) oneOf(name, [...factors, ...measures], "labels", name);

  const shown: (string | undefined)[] = [x, y, value, panels];
  if (x === y || panels === x || panels === y) fail("x, y and panels must differ.");
  if (panels && !isMap) fail("Only a map, which has a value, can have panels.", "panels");
  if (along && !rules.has(x)) fail("along applies only where x is a measure.", "along");
  if (isMap && (figure.logX || figure.logY)) fail("A map has one cell for each value, and no logarithmic axes.");
  if (shown.includes("saving") !== Object.keys(baseline ?? {}).length > 0) {
    fail("The measure saving and a baseline go together, as in baseline: { method: cellular }.");
  }
  for (const name of [x, y, value ?? ""]) {
    const needs = rules.get(name)?.needs;
    if (!needs || definition.methods.some(({ policy }) => Boolean(policy) === (needs === "replay"))) continue;
    fail(`${name} needs a method ${needs === "replay" ? "with" : "without"} a policy.`);
  }
  if (isMap && reference) fail("A map cannot show a reference table.", "reference");
  if (figure.bound && (isMap || !(rules.get(y)?.isEnergy || rules.get(y)?.followsValue)))
    fail("Only curves of energy, or of the objective, have a bound.", "bound");
  const kept = keptLevels(figure, definition);
  const loose = factors.find((factor) => !shown.includes(factor) && (kept.get(factor) ?? []).length > 1);
  if (isMap && loose) fail(`A cell would mix several values of ${loose}. Choose one in where, or make it the panels.`);
  if (!reference) return;
  for (const [curve, method] of Object.entries(reference.curves ?? {})) {
    oneOf(method, kept.get("method") ?? [], "reference", "curves", curve);
  }
  const stepped = rules.has(x) ? (along ?? factors[0]) : x;
  const mixed = factors.find((factor) => ![stepped, "method"].includes(factor) && (kept.get(factor) ?? []).length > 1);
  if (mixed) fail(`A reference curve would meet several values of ${mixed}. Choose one in where.`, "reference");
}
