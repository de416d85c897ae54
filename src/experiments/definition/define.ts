import { existsSync, readdirSync, statSync } from "node:fs";
import { parse, resolve } from "node:path";
import { isoTime, parseTime } from "../../files/dates";
import { documentOf, readDocument, type Document } from "../../files/document";
import { openInput } from "../../formats/input";
import { positiveQuantity } from "../../formats/load-options";
import { InputError } from "../../model/errors";
import type { Scenario } from "../../scenario/definition/scenario";
import { DEFAULT_SEED } from "../../scenario/voyage/equipment";
import { at, checkDefinition, checkedParameter } from "./check-definition";
import {
  EXPERIMENT_FORMAT,
  type Case,
  type Definition,
  type Experiment,
  type ExperimentFigure,
  type TimeWindows,
} from "./experiment";
import { mapChangedFiles, mapFiles, type Rename } from "./file-names";
import { withChanges } from "./key-path";
import { isSetting, namedMethod } from "./methods";
import { isOwnColumn } from "./row";
import { checkExperiment, MOST_RUNS } from "./schema";
import { scenarioKey } from "./source";

export interface LoadedExperiment {
  /** Its files are named by absolute paths. */
  readonly definition: Definition;
  /** The experiment's own file and its scenario's, where there are such. */
  readonly sourceFiles: readonly string[];
  readonly placeOf: Document["placeOf"];
}

/**
 * Reads and checks an experiment. Paths are relative to its file, or for an object to the working folder.
 * `admit` sees each path that the experiment names before it is opened, and may refuse it.
 */
export async function loadExperiment(
  source: string | Experiment,
  admit: (path: string) => void = () => undefined,
): Promise<LoadedExperiment> {
  const isFile = typeof source === "string";
  const document = isFile ? await readDocument(source) : documentOf(source, "experiment");
  const { placeOf } = document;
  const locate: Rename = (path) => {
    const found = resolve(isFile ? parse(source).dir : "", path.replaceAll("\\", "/"));
    admit(found);
    return found;
  };
  const given = checkExperiment(document);
  const file = typeof given.scenario === "string" ? locate(given.scenario) : undefined;
  const written = file === undefined ? (given.scenario as Scenario | undefined) : await scenarioIn(file);
  const title = given.title ?? (isFile ? parse(source).name : "Experiment");
  const inlined = written && at(placeOf(["set"]), () => withSet(written, given, locate));
  return {
    definition: mapFiles(define({ ...given, title, ...inlined }, placeOf, locate), locate),
    sourceFiles: [...(isFile ? [resolve(source)] : []), ...(file && written ? [file] : [])],
    placeOf,
  };
}

/** The scenario in a file. Other inputs cannot be opened without their options, and say what is wrong when they are. */
async function scenarioIn(path: string): Promise<Scenario | undefined> {
  const input = await openInput(path).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
  });
  return input?.kind === "scenario" ? input.scenario : undefined;
}

/** Writes `set` into the scenario, so that the manifest shows it as it ran. What is not the scenario's stays in `set`. */
function withSet(scenario: Scenario, given: Experiment, locate: Rename): Pick<Experiment, "scenario" | "set"> {
  const { set = {}, sweep = {}, methods } = given;
  const cases = Object.values(sweep).flatMap((values): unknown[] => (Array.isArray(values) ? values : []));
  const isReplaced = [{ set }, { set: sweep }, ...cases, ...methods].some((part) => Object(part).set?.scenario);
  if (isReplaced) return { scenario, set };
  const changes = Object.entries(mapChangedFiles(set, locate));
  const settings = changes.filter(([key]) => isSetting(key));
  return {
    scenario: withChanges(
      scenario,
      Object.fromEntries(changes.flatMap(([key, value]) => (isSetting(key) ? [] : [[scenarioKey(key), value]]))),
    ),
    set: settings.length > 0 ? Object.fromEntries(settings) : undefined,
  };
}

/** Spells out the short forms of an experiment, and checks that its parts fit together. */
export function define(given: Experiment, placeOf: Document["placeOf"], locate: Rename = resolve): Definition {
  const { notes, scenario, set, labels, seeds = [Object(scenario).seed ?? DEFAULT_SEED] } = given;
  const sweep = Object.entries(given.sweep ?? {}).map(([name, values]): [string, Case[]] =>
    at(placeOf(["sweep", name]), () => [name, checkedParameter(name, casesOf(name, values, locate))]),
  );
  const measures = given.measures?.map((own) => ({ ...own, name: own.name ?? own.export ?? parse(own.module).name }));
  const definition: Definition = {
    format: EXPERIMENT_FORMAT,
    title: given.title ?? "Experiment",
    notes,
    scenario,
    ...(set && { set }),
    sweep: Object.fromEntries(sweep),
    methods: given.methods.map((method, k) => namedMethod(method, placeOf(["methods", k]))),
    seeds: typeof seeds === "number" ? Array.from({ length: seeds }, (_, k) => k + 1) : seeds,
    ...(measures && { measures }),
    ...(labels && { labels }),
    figures: given.figures ?? [],
  };
  definition.figures = given.figures ?? [usualFigure(definition)];
  checkDefinition(definition, placeOf);
  return definition;
}

function usualFigure(definition: Definition): ExperimentFigure {
  const { sweep, scenario, set } = definition;
  const x = Object.keys(sweep)[0] ?? "method";
  const objective = set?.objective ?? Object(scenario).objective ?? "energy";
  const showsValue = objective !== "energy" && !("objective" in sweep) && !isOwnColumn("value", definition);
  return showsValue ? { name: "value", x, y: "value" } : { name: "energy", x, y: "energyJ" };
}

type Values = NonNullable<Experiment["sweep"]>[string];

/** `locate` finds a path that the experiment names. */
function casesOf(name: string, values: Values, locate: Rename): Case[] {
  if (typeof values === "object" && !Array.isArray(values)) return windowsOf(values);
  const listed = typeof values === "string" ? filesLike(values, locate) : values;
  return listed.map((value) => (typeof value === "object" ? value : { label: value, set: { [name]: value } }));
}

function windowsOf({ start, end, length, every = length }: TimeWindows): Case[] {
  const [firstMs, lastMs] = [parseTime(start, "start"), parseTime(end, "end")];
  const lengthMs = 1000 * positiveQuantity(length, "duration", "length")!;
  const stepMs = 1000 * positiveQuantity(every, "duration", "every")!;
  const count = Math.floor((lastMs - firstMs - lengthMs) / stepMs + 1e-9) + 1;
  if (count < 1) throw new InputError(`No window of ${length} fits between the start and the end.`);
  if (count > MOST_RUNS) throw new InputError("There are too many windows. Give length and every with their units.");
  return Array.from({ length: count }, (_, k) => {
    const [from, to] = [0, lengthMs].map((offsetMs) => isoTime(firstMs + k * stepMs + offsetMs));
    return { label: from, set: { "time.start": from, "time.end": to, "time.duration": null } };
  });
}

/** The files that a pattern with `*` and `?` matches, as it would spell them, with day2 before day10. */
function filesLike(pattern: string, locate: Rename): string[] {
  if (!/[*?]/.test(pattern)) {
    throw new InputError(`Must be a list, such as [${pattern}], or a pattern of files, such as channels/*.mat.`);
  }
  let paths = [""];
  for (const [depth, part] of pattern.split(/[/\\]/).entries()) {
    paths = paths.flatMap((path) => {
      const folder = depth === 0 ? "" : `${path}/`;
      return (/[*?]/.test(part) ? namesLike(part, locate(folder)) : [part]).map((name) => folder + name);
    });
  }
  const files = paths.filter((path) => existsSync(locate(path)) && statSync(locate(path)).isFile());
  if (files.length === 0) throw new InputError(`No file matches ${locate(pattern)}.`);
  return files.sort(new Intl.Collator("en", { numeric: true }).compare);
}

/** As in a shell, it passes over hidden files, such as the `._` copies that macOS leaves. */
function namesLike(part: string, folder: string): string[] {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) return [];
  const source = part
    .replace(/[.+^${}()|[\]]/g, "\\$&")
    .replace(/\*+/g, ".*")
    .replaceAll("?", ".");
  const test = new RegExp(`^(?!\\.)${source.normalize()}$`, "su");
  return readdirSync(folder).filter((name) => test.test(name.normalize()));
}
