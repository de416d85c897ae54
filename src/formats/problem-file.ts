import { existsSync } from "node:fs";
import type { z } from "zod";
import { parseTime } from "../files/dates";
import { checkSchema, type Document } from "../files/document";
import { checkHeader } from "../model/check-header";
import { InputError } from "../model/errors";
import { note, noted, withNotes } from "../model/notes";
import { bandsOf, hasUploads, subcarriersIn, type Problem, type ProblemHeader } from "../model/problem";
import { listArrays } from "./arrays/find-array";
import { noteOfStored, PROBLEM_FORMATS, type ProblemVersion } from "./versions";
import { findLinkArray, readLinkArray, shapeFor } from "./links/link-array";
import type { LinkSource } from "./links/link-source";
import { readLinkTable } from "./links/link-table";
import { dbmToW } from "./links/link-values";
import { besideFile } from "./paths";
import { readPositions } from "./positions";
import type { problemSchema } from "./problem-schema";

type Written = z.output<typeof problemSchema>;

/** A checked problem.json, before the files that it names are read. */
export interface ProblemFile {
  readonly version: ProblemVersion;
  readonly header: ProblemHeader;
  readonly links: LinkSource;
  readonly positions?: { readonly file: string; readonly startMs: number };
}

export async function parseProblemFile(document: Document, path: string): Promise<ProblemFile> {
  const version = versionOf(document);
  const { problemSchema } = await import("./problem-schema.js");
  const parts = checkSchema(problemSchema, document);
  if (version === 1) refuseKeysOfVersion2(parts, document);
  const header = headerOf(parts, document);

  const links = typeof parts.links === "string" ? { file: parts.links } : parts.links;
  const radio = parts.radio && { ...parts.radio, noiseW: parts.radio.noiseW ?? dbmToW(parts.radio.noiseDbm!) };
  const positions = parts.positions && {
    file: besideFile(path, parts.positions.file),
    startMs: parseTime(parts.positions.start, document.placeOf(["positions", "start"])),
  };
  return { version, header, links: { ...links, file: besideFile(path, links.file), radio }, positions };
}

export async function readProblemFile({ version, header, links, positions }: ProblemFile): Promise<Problem> {
  const arrays = await listArrays(links.file);
  if (arrays && (hasUploads(header) || bandsOf(header).length > 1)) {
    throw new InputError(
      "An array holds links to ships in one band. Uploads and bands need a table of links.",
      links.file,
    );
  }
  const problem = await (arrays
    ? readLinkArray(header, findLinkArray(arrays, shapeFor(header), links), links)
    : readLinkTable(header, links, version));
  if (!positions) return problem;
  // Only maps need positions, so a problem that was passed on without them is still whole.
  if (!existsSync(positions.file))
    return withNotes(problem, [note("file-read", "The file of positions is missing, so there is no map.")]);
  return { ...(await readPositions(positions.file, header, positions.startMs)), ...problem };
}

/** Comes before the schema, since a newer version may well have keys that this one lacks. */
function versionOf(document: Document): ProblemVersion {
  const { format } = document.value as { format?: unknown };
  const version = ([1, 2] as const).find((known) => PROBLEM_FORMATS[known] === format);
  if (version) return version;
  const isNewer = Number(/^sealane-problem\/(\d+(\.\d+)?)/.exec(typeof format === "string" ? format : "")?.[1]) > 2;
  const reason = isNewer
    ? `"${format}" is newer than "${PROBLEM_FORMATS[2]}", which this Sealane reads. Update Sealane.`
    : `A problem file must have "format": "${PROBLEM_FORMATS[1]}", or "${PROBLEM_FORMATS[2]}" for uploads and bands.`;
  throw new InputError(reason, document.placeOf(["format"]));
}

function refuseKeysOfVersion2({ bands, stations, ships }: Written, document: Document): void {
  const paths = Object.entries({ stations, ships }).flatMap(([list, nodes]) =>
    nodes.flatMap((node, index) =>
      ["kind", "uploadBits", "uploadSlot"].filter((key) => key in node).map((key) => [list, index, key]),
    ),
  );
  const path = bands ? ["bands"] : paths[0];
  if (path) throw new InputError(`This key needs "format": "${PROBLEM_FORMATS[2]}".`, document.placeOf(path));
}

function headerOf(
  { slots, slotSeconds, subcarriers, bands, stations, ships, notes }: Written,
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
      ...station,
      ...(name && { name }),
      ...(kind && kind !== "station" && { kind }),
    })),
    ships: ships.map(({ kind, name, ...ship }) => ({
      ...ship,
      ...(name && { name }),
      ...(kind && kind !== "ship" && { kind }),
    })),
    ...(notes && noted(notes.map(noteOfStored))),
  };
  checkHeaderWithLines(header, document);
  return header;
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
