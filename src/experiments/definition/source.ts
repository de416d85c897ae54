// What a run's problem is made from: an input of any kind, with the changes that apply to it.
import { checkSchema, documentOf } from "../../files/document";
import { isScript } from "../../files/modules/imports";
import { openInput, type Input } from "../../formats/input";
import { sniffInput } from "../../formats/input-kind";
import { checkLoadOptions, LOAD_OPTIONS, positiveQuantity, type LoadOptions } from "../../formats/load-options";
import { fileIn } from "../../formats/paths";
import type { ProblemFile } from "../../formats/problem-file";
import { InputError } from "../../model/errors";
import { OBJECTIVES, subcarriersIn } from "../../model/problem";
import type { Uncertainty } from "../../replay/types";
import { checkScenario, scenarioFiles } from "../../scenario/definition/read-scenario";
import type { Scenario } from "../../scenario/definition/scenario";
import { choice, energy } from "../../scenario/definition/values";
import { at } from "./check-definition";
import type { Changes, OwnFunction } from "./experiment";
import { withChanges } from "./key-path";
import { ownFunctionSchema } from "./schema";

/** What a run reads, as plain data that can be sent to a worker. */
export interface RunSource {
  readonly input: Input;
  /** The user's channel model, which a worker puts into the scenario. */
  readonly model?: OwnFunction;
  /** For the policies, where the input is no scenario. */
  readonly uncertainty?: Uncertainty;
}

/** A file that could not be opened. In a sweep over files, it costs only its own runs. */
export class UnreadableInput extends InputError {
  constructor(
    readonly file: string,
    cause: InputError,
  ) {
    super(cause.reason, cause.place);
  }
}

/** The input that these changes, in order, make of `base`. `place` names it in errors. */
export async function sourceOf(
  base: string | Scenario | undefined,
  layers: readonly Changes[],
  place: string,
): Promise<RunSource> {
  const all = layers.flatMap((layer) => Object.entries(layer));
  const file = all.reduce((last: unknown, [key, value]) => (key === "scenario" ? value : last), base);
  const changes = all.filter(([key]) => key !== "scenario");
  if (file === undefined)
    throw new InputError('"scenario" is missing. Name an input file there, or in the sweep.', place);
  if (typeof file !== "string") {
    if (file !== base) throw new InputError("Where scenario is swept or set, it must be the path of a file.", place);
    return changedScenario(file as Scenario, changes, [], place);
  }

  const options = loadOptionsOf(changes);
  const kind = await orUnreadable(file, async () => sniffInput(await fileIn(file, "problem.json"), options));
  if (kind === "dataset") {
    const { uncertainty, ...given }: LoadOptions & Pick<RunSource, "uncertainty"> = applied({}, changes, place);
    checkLoadOptions(given, kind, place);
    return { input: await openInput(file, given), uncertainty };
  }
  // These go to the scenario around a track file, which has no option for them.
  const isScenarioKey = ([key, value]: Change): boolean =>
    key === "noise" || (key === "land" && typeof value === "object");
  const reading = Object.fromEntries(Object.entries(options).filter((option) => !isScenarioKey(option)));
  const used = kind === "tracks" ? reading : { encoding: options.encoding };
  const input = await orUnreadable(file, () => openInput(file, used));
  const rest = changes.filter(([key]) => !Object.hasOwn(used, key));
  if (input.kind === "problem") {
    const { uncertainty, ...edits }: Changes & Pick<RunSource, "uncertainty"> = applied({}, rest, place);
    return { input: { ...input, problemFile: changedProblemFile(input.problemFile, edits, place) }, uncertainty };
  }
  if (input.kind !== "scenario") return { input };
  const source = await changedScenario(input.scenario, rest, [file], place);
  return { ...source, input: { ...input, ...source.input } };
}

/** `subcarriers` and `noise` mean the same for every kind of input. */
export function scenarioKey(keyPath: string): string {
  return keyPath === "subcarriers" || keyPath === "noise" ? `radio.${keyPath}` : keyPath;
}

type Change = [keyPath: string, value: unknown];

function applied<Root>(root: Root, changes: readonly Change[], place: string): Root {
  return at(place, () => changes.reduce((changed, [key, value]) => withChanges(changed, { [key]: value }), root));
}

function loadOptionsOf(changes: readonly Change[]): LoadOptions {
  return Object.fromEntries(
    changes.filter(([key]) => LOAD_OPTIONS.includes(key)).map(([key, value]) => [key, value ?? undefined]),
  );
}

async function orUnreadable<Value>(file: string, open: () => Promise<Value>): Promise<Value> {
  return open().catch((error: unknown) => {
    throw error instanceof InputError ? new UnreadableInput(file, error) : error;
  });
}

async function changedScenario(
  base: Scenario,
  changes: readonly Change[],
  files: readonly string[],
  place: string,
): Promise<RunSource> {
  let scenario = applied(
    base,
    changes.map(([key, value]) => [scenarioKey(key), value]),
    place,
  );
  const model = ownModelOf(scenario, place);
  // A function stands in for the user's, which is not run here.
  await checkScenario(model ? withChanges(scenario, { "channel.model": () => 0 }) : scenario, place);
  if (model) scenario = withChanges(scenario, { "channel.model": null });
  return { input: { kind: "scenario", scenario, files: [...new Set([...files, ...scenarioFiles(scenario)])] }, model };
}

function ownModelOf({ channel }: Scenario, place: string): OwnFunction | undefined {
  const model: unknown = channel?.model;
  if (typeof model === "string") return isScript(model) ? { module: model } : undefined;
  if (typeof model !== "object" || model === null) return undefined;
  return checkSchema(ownFunctionSchema, documentOf(model, `${place}, channel.model`));
}

/** Changed before its links are read, since the noise decides their rates. */
function changedProblemFile(file: ProblemFile, changes: Changes, place: string): ProblemFile {
  const { demand, subcarriers, noise, bandwidth, decimal, objective, energyBudget, ...others } =
    changes as LoadOptions & Pick<Scenario, "objective" | "energyBudget">;
  const [other] = Object.keys(others);
  if (other)
    throw new InputError(
      `Of a problem file, demand, subcarriers, noise, bandwidth, objective and energyBudget can be set, but not ${other}.`,
      place,
    );
  const demandBits = positiveQuantity(demand, "amount of data", `${place}, demand`);
  const noiseW = positiveQuantity(noise, "power", `${place}, noise`);
  const bandwidthHz = positiveQuantity(bandwidth, "frequency", `${place}, bandwidth`);
  const sought = {
    ...(objective !== undefined && {
      objective: checkSchema(choice(OBJECTIVES), documentOf(objective, `${place}, objective`)),
    }),
    ...(energyBudget !== undefined && {
      energyBudgetJ: checkSchema(energy, documentOf(energyBudget, `${place}, energyBudget`)),
    }),
  };
  if (subcarriers !== undefined && !(Number.isInteger(subcarriers) && subcarriers >= 1)) {
    throw new InputError(`subcarriers must be a whole number from 1, but is ${subcarriers}.`, place);
  }
  const { header, links } = file;
  if ((noiseW ?? bandwidthHz) && !links.radio) {
    throw new InputError(
      "This problem file holds rates, which noise and bandwidth do not change. Sweep its gains instead.",
      place,
    );
  }
  // As in editProblem, a count is each band's, and aircraft and buoys ask for nothing.
  const bands = header.bands?.map((band) => ({ ...band, subcarriers: subcarriers ?? band.subcarriers }));
  const spectrum = bands
    ? { bands, subcarriers: subcarriersIn(bands) }
    : { subcarriers: subcarriers ?? header.subcarriers };
  const ships = header.ships.map((ship) => (demandBits && !ship.kind ? { ...ship, demandBits } : ship));
  const radio = links.radio && { ...links.radio, ...(noiseW && { noiseW }), ...(bandwidthHz && { bandwidthHz }) };
  return {
    ...file,
    header: { ...header, ...spectrum, ...sought, ships },
    links: { ...links, radio, decimal: decimal ?? links.decimal },
  };
}
