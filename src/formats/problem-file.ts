import { existsSync } from "node:fs";
import type { z } from "zod";
import { parseTime } from "../files/dates";
import { checkSchema, type Document } from "../files/document";
import { checkHeader } from "../model/check-header";
import { InputError } from "../model/errors";
import { checkProblemSize } from "../model/limits";
import { note, noted, withNotes } from "../model/notes";
import { subcarriersIn, type Problem, type ProblemHeader } from "../model/problem";
import { noteOfStored, PROBLEM_FORMATS, type ProblemVersion } from "./versions";
import { withLinkColumns, type ColumnNames } from "./link-column-file";
import type { LinkSource } from "./links/link-source";
import { linkSourceOf, readLinks } from "./links/read-links";
import { besideFile } from "./paths";
import { readPositions } from "./positions";
import type { problemSchema } from "./problem-schema";

type Written = z.output<typeof problemSchema>;

/** A checked problem.json, before the files that it names are read. */
export interface ProblemFile {
  readonly version: ProblemVersion;
  readonly header: ProblemHeader;
  readonly links: LinkSource;
  readonly columnNames: ColumnNames;
  readonly positions?: { readonly file: string; readonly startMs: number };
}

export async function parseProblemFile(document: Document, path: string): Promise<ProblemFile> {
  const version = versionOf(document);
  const { problemSchema } = await import("./problem-schema.js");
  checkCounts(document);
  const parts = checkSchema(problemSchema, document);
  refuseLaterKeys(parts, version, document);
  const header = headerOf(parts, document);

  const positions = parts.positions && {
    file: besideFile(path, parts.positions.file),
    startMs: parseTime(parts.positions.start, document.placeOf(["positions", "start"])),
  };
  return {
    version,
    header,
    columnNames: columnNamesIn(parts, header, document),
    links: await linkSourceOf(parts, document, path),
    positions,
  };
}

export async function readProblemFile(file: ProblemFile): Promise<Problem> {
  const { version, header, links, columnNames, positions } = file;
  const problem = await withLinkColumns(await readLinks(header, links, version), columnNames, links);
  if (!positions) return problem;
  // Only maps need positions, so a problem that was passed on without them is still whole.
  if (!existsSync(positions.file))
    return withNotes(problem, [note("file-read", "The file of positions is missing, so there is no map.")]);
  return { ...(await readPositions(positions.file, header, positions.startMs)), ...problem };
}

/** Comes before the schema, since a newer version may well have keys that this one lacks. */
function versionOf(document: Document): ProblemVersion {
  const { format } = document.value as { format?: unknown };
  const version = ([1, 2, 3] as const).find((known) => PROBLEM_FORMATS[known] === format);
  if (version) return version;
  const isNewer = Number(/^sealane-problem\/(\d+(\.\d+)?)/.exec(typeof format === "string" ? format : "")?.[1]) > 3;
  const reason = isNewer
    ? `"${format}" is newer than "${PROBLEM_FORMATS[3]}", which this Sealane reads. Update Sealane.`
    : `A problem file must have "format": "${PROBLEM_FORMATS[1]}", or "${PROBLEM_FORMATS[2]}" for uploads and bands, ` +
      `or "${PROBLEM_FORMATS[3]}" for messages, limits and objectives.`;
  throw new InputError(reason, document.placeOf(["format"]));
}

/** Comes before the schema, which would take long over a list that is too long anyway. */
function checkCounts(document: Document): void {
  for (const key of ["messages", "constraints"] as const) {
    const list = (document.value as Record<string, unknown>)[key];
    if (Array.isArray(list)) checkProblemSize({ [key]: list.length }, document.placeOf([key]));
  }
}

/** The keys that each version adds to the problem and to its nodes. */
const ADDED_KEYS = [
  {
    version: 3,
    own: ["messages", "objective", "energyBudgetJ", "constraints", "costColumn"],
    ofNodes: ["receivePowerW", "energyWeight", "battery", "storageBits"],
  },
  { version: 2, own: ["bands"], ofNodes: ["kind", "uploadBits", "uploadSlot"] },
] as const;

function refuseLaterKeys(parts: Written, stated: ProblemVersion, document: Document): void {
  for (const { version, own, ofNodes } of ADDED_KEYS.filter(({ version }) => version > stated)) {
    const inNodes = (["stations", "ships"] as const).flatMap((list) =>
      parts[list].flatMap((node, index) => ofNodes.filter((key) => key in node).map((key) => [list, index, key])),
    );
    const [path] = [...own.filter((key) => key in parts).map((key) => [key]), ...inNodes];
    if (path) throw new InputError(`This key needs "format": "${PROBLEM_FORMATS[version]}".`, document.placeOf(path));
  }
}

function headerOf(
  { slots, slotSeconds, subcarriers, bands, stations, ships, messages, objective, energyBudgetJ, notes }: Written,
  document: Document,
): ProblemHeader {
  const total = subcarriers ?? (bands && subcarriersIn(bands));
  if (total === undefined) throw new InputError('"subcarriers" is missing.', document.placeOf(["subcarriers"]));
  const header = {
    slots,
    slotSeconds,
    subcarriers: total,
    ...(bands && { bands }),
    stations: stations.map(({ kind, name, ...station }) => ({
      ...withoutEmpty(station),
      ...(name && { name }),
      ...(kind && kind !== "station" && { kind }),
    })),
    ships: ships.map(({ kind, name, ...ship }) => ({
      ...withoutEmpty(ship),
      ...(name && { name }),
      ...(kind && kind !== "ship" && { kind }),
    })),
    ...withoutEmpty({ messages: messages?.map(withoutEmpty), objective, energyBudgetJ }),
    ...(notes && noted(notes.map(noteOfStored))),
  };
  checkHeaderWithLines(header, document);
  return header;
}

function withoutEmpty<Entry extends object>(entry: Entry): Entry {
  return Object.fromEntries(Object.entries(entry).filter(([, value]) => value !== undefined)) as Entry;
}

function columnNamesIn(parts: Written, header: ProblemHeader, document: Document): ColumnNames {
  const { constraints, costColumn, links } = parts;
  if (!constraints?.length && costColumn === undefined) return {};
  if (typeof links !== "string") {
    const reason = 'With constraints or a cost, "links" must be the name of a table with the usual columns.';
    throw new InputError(reason, document.placeOf(["links"]));
  }
  const unfilled = constraints?.map((constraint) => ({ ...constraint, coefficients: new Float64Array() }));
  checkHeaderWithLines({ ...header, constraints: unfilled }, document);
  return { constraints, costColumn };
}

/** The model names a key, such as `ships[2].powerW`, and the document knows its line. */
function checkHeaderWithLines(header: ProblemHeader, document: Document): void {
  try {
    checkHeader(header);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const keyPath = (error.place?.match(/\w+/g) ?? []).map((key) => (/^\d+$/.test(key) ? Number(key) : key));
    throw new InputError(error.reason, document.placeOf(keyPath));
  }
}
