import { documentOf } from "../../files/document";
import { InputError } from "../../model/errors";
import { parseUncertainty } from "../../replay/schema";
import type { LoadedExperiment } from "./define";
import type { Changes, Label, NamedMethod } from "./experiment";
import { combinations } from "./factors";
import { isSetting, takesSetting, withSettings } from "./methods";
import { describeRun } from "./row";
import { sourceOf, UnreadableInput, type RunSource } from "./source";

/** One combination of the swept values. */
export interface Point {
  readonly labels: Readonly<Record<string, Label>>;
  /** For each method, its settings and input there. Methods with no `set` of their own share one source. */
  readonly entries: readonly { readonly method: NamedMethod; readonly source: RunSource | UnreadableInput }[];
}

/** Every point of the sweep, checked, so that a mistake in the last one shows before the first is run. */
export async function sweepPoints(experiment: LoadedExperiment): Promise<Point[]> {
  const { definition, placeOf } = experiment;
  const names = Object.keys(definition.sweep);
  checkSettingsAreTaken(experiment);
  const points: Point[] = [];
  for (const cases of combinations(Object.values(definition.sweep))) {
    const labels = Object.fromEntries(cases.map(({ label }, k) => [names[k], label]));
    const place =
      names.length > 0 ? `${placeOf(["sweep"])}: the scenario at ${describeRun(labels)}` : placeOf(["scenario"]);
    const layers = [definition.set ?? {}, ...cases.map(({ set }) => set)];
    const settings = Object.assign({}, ...layers.map((layer) => picked(layer, true)));
    const changes = layers.map((layer) => picked(layer, false));
    const open = (own: Changes, name: string): Promise<RunSource | UnreadableInput> =>
      sourceOf(definition.scenario, [...changes, own], name).catch((error: unknown) => {
        if (error instanceof UnreadableInput) return error;
        throw error;
      });

    let shared: RunSource | UnreadableInput | undefined;
    const entries = [];
    for (const [k, method] of definition.methods.entries()) {
      const own =
        method.set &&
        (await open(
          method.set,
          `${placeOf(["methods", k, "set"])}: ${describeRun({ ...labels, method: method.name })}`,
        ));
      const source = own ?? (shared ??= await open({}, place));
      if (method.policy && "input" in source) {
        const { input, uncertainty } = source;
        const isScenario = input.kind === "scenario";
        parseUncertainty([documentOf(isScenario ? input.scenario : { uncertainty }, place)], isScenario);
      }
      entries.push({ method: withSettings(method, settings, placeOf(["sweep"])), source });
    }
    points.push({ labels, entries });
  }
  const sources = points.flatMap(({ entries }) => entries.map(({ source }) => source));
  if (sources.every((source) => source instanceof UnreadableInput)) throw sources[0];
  return points;
}

function picked(changes: Changes, areSettings: boolean): Changes {
  return Object.fromEntries(Object.entries(changes).filter(([key]) => isSetting(key) === areSettings));
}

function checkSettingsAreTaken({ definition: { set = {}, sweep, methods }, placeOf }: LoadedExperiment): void {
  const check = (changes: Changes, ...keys: string[]): void => {
    const idle = Object.keys(picked(changes, true)).find((key) => !methods.some((entry) => takesSetting(entry, key)));
    if (idle) throw new InputError(`No method takes ${idle}. It applies to none, or each has its own.`, placeOf(keys));
  };
  check(set, "set");
  for (const [name, cases] of Object.entries(sweep)) for (const one of cases) check(one.set, "sweep", name);
}
