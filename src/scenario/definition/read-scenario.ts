import { dirname, resolve } from "node:path";
import { documentOf, readDocument, type Document } from "../../files/document";
import { forEachLine, openTexts } from "../../files/text";
import { InputError } from "../../model/errors";
import { landFiles, mapLandFiles } from "../land/settings";
import type { Scenario, WrittenModem } from "./scenario";
import type { Settings } from "./schema";

const MOST_ELEMENT_CHARACTERS = 100_000;

const origins = new WeakMap<Scenario, Document["placeOf"]>();

/** Remembers where the scenario came from, so that errors found while it is built still name the user's own place. */
export function withOrigin(scenario: Scenario, placeOf: Document["placeOf"]): Scenario {
  origins.set(scenario, placeOf);
  return scenario;
}

/**
 * Reads and checks a scenario file, so that a program can change it before the problem is built.
 *
 * @param path - A YAML or JSON file.
 * @returns The scenario. The paths in it are made absolute, so it can be used from any folder.
 * @example
 * ```ts
 * const strait = await readScenario("data/strait.yaml");
 * const problem = await buildProblem({ ...strait, relays: false });
 * ```
 */
export async function readScenario(path: string): Promise<Scenario> {
  return scenarioOfDocument(await readDocument(path), path);
}

/** As `readScenario`, for a caller that has read the file at `path` already. */
export async function scenarioOfDocument(document: Document, path: string): Promise<Scenario> {
  const locate = (file: string): string => resolve(dirname(path), file.replaceAll("\\", "/"));
  await parse({ ...document, value: mapSettingFiles(document.value, locate) });
  return withOrigin(mapScenarioFiles(document.value as Scenario, locate), document.placeOf);
}

/** Checks a scenario against the schema, and reads no file but its satellites' elements and its tables of schemes and messages. `name` stands for it in errors. */
export async function checkScenario(scenario: Scenario, name?: string): Promise<Settings> {
  const placeOf = name === undefined ? origins.get(scenario) : undefined;
  return parse(placeOf ? { value: scenario, placeOf } : documentOf(scenario, name ?? "scenario"));
}

async function parse(document: Document): Promise<Settings> {
  const { parseSettings } = await import("./schema.js");
  // An orbit's elements are settings like any other: their epoch can decide when the plan starts.
  const texts = new Map<string, string>();
  for (const file of orbitFiles(document.value)) texts.set(file, await readElements(file));
  const tables = new Map<string, object[]>();
  for (const file of modemFiles(document.value)) tables.set(file, await (await import("./modem.js")).readSchemes(file));
  const withOrbits = mapOrbitFiles(document.value, (file) => texts.get(file)!);
  const value = mapModemFiles(withOrbits, (file) => tables.get(file)!);
  const [messageFile] = messageFiles(value);
  if (messageFile === undefined) return parseSettings({ ...document, value });
  const table = await (await import("./messages.js")).readMessages(messageFile);
  return parseSettings({
    value: { ...Object(value), messages: table.value },
    placeOf: (keyPath) => (keyPath[0] === "messages" ? table.placeOf(keyPath.slice(1)) : document.placeOf(keyPath)),
  });
}

function messageFiles(scenario: unknown): string[] {
  const { messages } = Object(scenario);
  return typeof messages === "string" ? [messages] : [];
}

/** Renames the files that are read while a scenario is checked. */
function mapSettingFiles<Given>(scenario: Given, rename: (path: string) => string): Given {
  const renamed = mapModemFiles(mapOrbitFiles(scenario, rename), rename);
  const [messageFile] = messageFiles(scenario);
  return messageFile === undefined ? renamed : { ...renamed, messages: rename(messageFile) };
}

async function readElements(path: string): Promise<string> {
  let elements = "";
  for await (const text of openTexts(path)) {
    if (text.unreadable) throw new InputError(text.unreadable, text.name);
    await forEachLine(text, (line) => {
      elements += `${line}\n`;
      if (elements.length > MOST_ELEMENT_CHARACTERS) {
        throw new InputError("This is too long for one TLE or OMM. Give each satellite its own.", text.name);
      }
    });
  }
  return elements;
}

/** A `tle` names a file if it is one line that ends in an extension. */
function namesFile(satellite: unknown): satellite is { tle: string } {
  const { tle } = Object(satellite);
  return typeof tle === "string" && /^.+\.[a-z]\w*$/i.test(tle);
}

/** The scenario may be unchecked, or a sweep's part of one, in which a list is an object keyed by index. */
function orbitFiles(scenario: unknown): string[] {
  return Object.values(Object(Object(scenario).satellites))
    .filter(namesFile)
    .map(({ tle }) => tle);
}

function mapOrbitFiles<Given>(scenario: Given, replace: (path: string) => string): Given {
  if (orbitFiles(scenario).length === 0) return scenario;
  const given = Object(scenario).satellites;
  const satellites = Object.assign(Array.isArray(given) ? [] : {}, given);
  for (const [index, satellite] of Object.entries(given)) {
    if (namesFile(satellite)) satellites[index] = { ...satellite, tle: replace(satellite.tle) };
  }
  return { ...scenario, satellites };
}

function namesTable(radio: unknown): radio is { modem: { table: string } } {
  return typeof Object(Object(radio).modem).table === "string";
}

function modemFiles(scenario: unknown): string[] {
  const { radio, bands } = Object(scenario);
  return [radio, ...Object.values(Object(bands))].filter(namesTable).map(({ modem }) => modem.table);
}

function mapModemFiles<Given>(scenario: Given, replace: (path: string) => string | object[]): Given {
  if (modemFiles(scenario).length === 0) return scenario;
  return mapRadios(scenario, (radio) =>
    namesTable(radio) ? { ...radio, modem: { ...radio.modem, table: replace(radio.modem.table) } } : radio,
  );
}

/** A copy with `change` applied to `radio` and to each band, where the scenario has them. */
function mapRadios<Given>(scenario: Given, change: (radio: unknown) => unknown): Given {
  const { radio, bands } = Object(scenario);
  const changedBands = Object.entries(Object(bands)).map(([index, band]) => [index, change(band)]);
  return {
    ...scenario,
    ...(radio && { radio: change(radio) }),
    ...(bands && { bands: Object.assign(Array.isArray(bands) ? [] : {}, Object.fromEntries(changedBands)) }),
  };
}

/** A copy in which one modem serves every band. */
export function withModem(scenario: Scenario, modem: WrittenModem): Scenario {
  const cleared = mapRadios(scenario, (radio) => ({ ...Object(radio), modem: undefined }));
  const changed = { ...cleared, radio: { ...cleared.radio, modem } };
  const placeOf = origins.get(scenario);
  return placeOf ? withOrigin(changed, placeOf) : changed;
}

/** The files that building the scenario reads. */
export function scenarioFiles(scenario: Scenario): string[] {
  const trackFiles = scenario.tracks ? [scenario.tracks.file] : [];
  return [
    ...trackFiles,
    ...landFiles(scenario.land),
    ...orbitFiles(scenario),
    ...modemFiles(scenario),
    ...messageFiles(scenario),
  ];
}

/** A copy that names other files. */
export function mapScenarioFiles(scenario: Scenario, rename: (path: string) => string): Scenario {
  const { tracks, land } = scenario;
  return {
    ...mapSettingFiles(scenario, rename),
    ...(tracks && { tracks: { ...tracks, file: rename(tracks.file) } }),
    ...(land && { land: mapLandFiles(land, rename) }),
  };
}
