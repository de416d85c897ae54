import { scenarioForTracks } from "../scenario/definition/for-tracks";
import { scenarioFiles, scenarioOfDocument, withModem } from "../scenario/definition/read-scenario";
import type { Scenario } from "../scenario/definition/scenario";
import { readDocument, type Document } from "../files/document";
import { InputError } from "../model/errors";
import { sniffInput } from "./input-kind";
import type { LinkRows } from "./links/link-source";
import { readModemOption, sourceWithModem } from "./links/read-links";
import { checkLoadOptions, type LoadOptions } from "./load-options";
import { fileIn } from "./paths";
import { parseProblemFile, type ProblemFile } from "./problem-file";

/** An input that has been recognised and checked, but whose links have not been read or computed. */
export type Input = {
  /** Every file that loading it reads, itself first. */
  readonly files: readonly string[];
  /** What was assumed in reading it. */
  readonly notes?: readonly string[];
} & (
  | { readonly kind: "problem"; readonly problemFile: ProblemFile }
  | { readonly kind: "scenario"; readonly scenario: Scenario; readonly isTrackFile?: boolean }
  | { readonly kind: "dataset"; readonly options: LoadOptions; readonly rows?: LinkRows }
);

export async function openInput(source: string | Scenario | LinkRows, options: LoadOptions = {}): Promise<Input> {
  if (isRows(source)) {
    checkLoadOptions(options, "dataset", "rows");
    return { kind: "dataset", options, rows: source, files: [] };
  }
  if (typeof source === "object" && source !== null) {
    checkLoadOptions(options, "scenario", "scenario");
    const scenario = await withModemOption(source, options);
    return { kind: "scenario", scenario, files: scenarioFiles(scenario) };
  }
  if (typeof source !== "string" || source === "") {
    throw new InputError("Give the path of a file, a scenario, or rows of links.");
  }

  const path = await fileIn(source, "problem.json");
  const found = await sniffInput(path, options);
  if (found === "document") {
    const document = await readDocument(path, options);
    return { ...(await openDocument(document, path, options)), notes: document.notes };
  }
  checkLoadOptions(options, found, path);
  if (found === "dataset") {
    const modemFile = options.modem === undefined ? undefined : (await readModemOption(options.modem)).file;
    return { kind: "dataset", options, files: modemFile ? [path, modemFile] : [path] };
  }
  const scenario = await withModemOption(trackScenario(path, { ...options, modem: undefined }), options);
  const modemFiles = scenarioFiles({ ...scenario, tracks: undefined });
  return { kind: "scenario", scenario, isTrackFile: true, files: [path, ...modemFiles] };
}

/** A danfo DataFrame is known by its shape, since danfo itself is optional. */
function isRows(source: unknown): source is LinkRows {
  return Array.isArray(source) || (Array.isArray(Object(source).columns) && Array.isArray(Object(source).values));
}

async function withModemOption(scenario: Scenario, { modem }: LoadOptions): Promise<Scenario> {
  if (modem === undefined) return scenario;
  // Checked first, so that a mistake is reported as the option's.
  await readModemOption(modem);
  const { modemOfOption } = await import("../scenario/definition/modem.js");
  return withModem(scenario, await modemOfOption(modem));
}

async function openDocument(document: Document, path: string, options: LoadOptions): Promise<Input> {
  const { format, links, slotSeconds } = Object(document.value) as Record<string, unknown>;
  const declared = /^sealane-(\w+)/.exec(typeof format === "string" ? format : "")?.[1];
  const kind = declared ?? (links === undefined && slotSeconds === undefined ? "scenario" : "problem");
  if (kind !== "problem" && kind !== "scenario") {
    const hint = kind === "experiment" ? ' Give it to "sealane run".' : "";
    throw new InputError(`This is a "${format}" file, where a problem or a scenario is needed.${hint}`, path);
  }
  checkLoadOptions(options, kind, path);
  if (kind === "scenario") {
    const scenario = await withModemOption(await scenarioOfDocument(document, path), options);
    return { kind, scenario, files: [path, ...scenarioFiles(scenario)] };
  }
  const parsed = await parseProblemFile(document, path);
  const { decimal = parsed.links.decimal, encoding = parsed.links.encoding } = options;
  const own = { ...parsed.links, decimal, encoding };
  const source = options.modem === undefined ? own : sourceWithModem(own, await readModemOption(options.modem));
  const problemFile = { ...parsed, links: source };
  const table = parsed.positions?.file;
  const positionFiles = table ? [table, table.replace(/(\.csv)?$/i, ".json")] : [];
  const modemFiles = source.modemFile ? [source.modemFile] : [];
  return { kind, problemFile, files: [path, source.file, ...positionFiles, ...modemFiles] };
}

function trackScenario(path: string, options: LoadOptions): Scenario {
  const { station, ...rest } = options;
  if (station === undefined) {
    const how = "Add --station LAT,LON, such as --station 40.7033,-74.017 (in code, the option station).";
    const asLinks = "If it is a log of a channel, name its values instead, as in --columns value=rssi.";
    throw new InputError(`A track file needs the position of the shore station. ${how} ${asLinks}`, path);
  }
  const given = Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== undefined));
  return scenarioForTracks(path, { ...given, station });
}
