import { existsSync } from "node:fs";
import type { PreparedModule } from "../../files/modules/load";
import type { LoadedExperiment } from "../definition/define";
import type { Definition, NamedMeasure, NamedMethod, ReferencePoint } from "../definition/experiment";
import { ownPolicyOf } from "../definition/methods";
import { sweepPoints, type Point } from "../definition/points";
import { readReferenceTable } from "../definition/reference-table";
import type { TimingRow } from "../definition/row";
import { UnreadableInput, type RunSource } from "../definition/source";
import { codeVersion, hashOfValue, type CodeVersion } from "./hashing";
import { Inputs, OwnCode, type InputFile, type Tracked } from "./inputs";

/** What a worker is sent. */
export interface Task {
  readonly source: RunSource | { readonly unreadable: string };
  readonly seed: number;
  /** The same for runs that share a problem. */
  readonly problemKey: string;
  readonly method: NamedMethod;
  readonly measures: readonly NamedMeasure[];
  /** The user's modules, by path. */
  readonly modules: Readonly<Record<string, PreparedModule>>;
}

export interface Run {
  readonly labels: TimingRow;
  /** Counts the points and seeds together. Shards are cut along it. */
  readonly problemNumber: number;
  /** The hash of everything that the outcome depends on, and of nothing else: no path, note, label or figure. */
  readonly key: string;
  readonly task: Task;
  readonly reads: readonly InputFile[];
}

export interface SweepPlan {
  readonly definition: Definition;
  readonly code: CodeVersion;
  readonly inputs: readonly InputFile[];
  /** By figure. */
  readonly references: Readonly<Record<string, readonly ReferencePoint[]>>;
  readonly problemCount: number;
  /** In the order of results.csv. They are made on demand, so a long sweep does not hold them. */
  runs(): Generator<Run>;
}

/** One method at one point, for any seed. */
type Step = Pick<Task, "source" | "method" | "measures"> & Pick<Run, "reads"> & { sourceHash: string; hash: string };

/** Finds and hashes all that the runs depend on. */
export async function planRuns(experiment: LoadedExperiment): Promise<SweepPlan> {
  const { definition, sourceFiles, placeOf } = experiment;
  const inputs = new Inputs();
  const own = new OwnCode(inputs);
  for (const path of sourceFiles) await inputs.add(path, placeOf([]));
  const points: { labels: Point["labels"]; steps: Step[] }[] = [];
  for (const { labels, entries } of await sweepPoints(experiment)) {
    const steps: Step[] = [];
    for (const [k, entry] of entries.entries()) steps.push(await stepOf(entry, k, experiment, inputs, own));
    points.push({ labels, steps });
  }
  const references: Record<string, ReferencePoint[]> = {};
  for (const [k, { name, reference }] of definition.figures.entries()) {
    if (!reference) continue;
    const place = placeOf(["figures", k, "reference"]);
    await inputs.add(reference.file, place);
    references[name] = await readReferenceTable(reference, place);
  }
  const code = codeVersion();

  function* runs(): Generator<Run> {
    let problemNumber = 0;
    for (const { labels, steps } of points) {
      for (const seed of definition.seeds) {
        for (const { sourceHash, hash, reads, ...task } of steps) {
          const problemKey = `${sourceHash}/${seed}`;
          yield {
            labels: { ...labels, seed, method: task.method.name },
            problemNumber,
            key: hashOfValue([code.sha256, problemKey, hash]),
            task: { ...task, seed, problemKey, modules: own.prepared },
            reads,
          };
        }
        problemNumber++;
      }
    }
  }
  const problemCount = points.length * definition.seeds.length;
  return { definition, code, inputs: inputs.list(), references, problemCount, runs };
}

async function stepOf(
  { method, source }: Point["entries"][number],
  index: number,
  { definition, placeOf }: LoadedExperiment,
  inputs: Inputs,
  own: OwnCode,
): Promise<Step> {
  const input = await trackSource(source, inputs, own, placeOf(["scenario"]));
  const policy = ownPolicyOf(method);
  // The name of a user's method appears in the messages of its runs.
  const name = (method.module ?? policy) && method.name;
  // The paths of an own policy must stay out of the key.
  const settings = {
    ...method,
    name,
    set: undefined,
    ...(policy && { policy: undefined, files: method.module ? method.files : undefined }),
  };
  const place = placeOf(["methods", index]);
  const parts = [await own.track(settings, place), await own.track(policy, place)];
  const measures: NamedMeasure[] = [];
  for (const [k, measure] of (definition.measures ?? []).entries()) {
    if (Boolean(measure.replay) !== Boolean(method.policy)) continue;
    measures.push(measure);
    parts.push(await own.track(Object.assign({}, measure, { unit: undefined }), placeOf(["measures", k])));
  }
  return {
    source: source instanceof UnreadableInput ? { unreadable: source.message } : source,
    method,
    measures,
    sourceHash: hashOfValue(input.identity),
    hash: hashOfValue(parts.map(({ identity }) => identity)),
    reads: [input, ...parts].flatMap(({ reads }) => reads),
  };
}

async function trackSource(
  source: RunSource | UnreadableInput,
  inputs: Inputs,
  own: OwnCode,
  place: string,
): Promise<Tracked> {
  if (source instanceof UnreadableInput) {
    if (!existsSync(source.file)) throw source;
    return { identity: source.message, reads: [await inputs.add(source.file, place)] };
  }
  const { input } = source;
  // A problem that was passed on without its positions is still whole.
  const isSpared = (path: string): boolean =>
    input.kind === "problem" && path !== input.problemFile.links.file && !existsSync(path);
  const reads: InputFile[] = [];
  for (const path of input.files) if (!isSpared(path)) reads.push(await inputs.add(path, place));
  const hashes = new Map<unknown, string>(reads.map(({ path, sha256 }) => [path, sha256]));
  const seedless = input.kind === "scenario" ? { ...input, scenario: { ...input.scenario, seed: undefined } } : input;
  const byContent = JSON.parse(JSON.stringify(seedless, (_, value: unknown) => hashes.get(value) ?? value));
  const model = await own.track(source.model, place);
  return { identity: [byContent, model.identity, source.uncertainty], reads: [...reads, ...model.reads] };
}
