import type { z } from "zod";
import { documentOf, type Document } from "../../files/document";
import { InputError } from "../../model/errors";
import { bandsOf, hasUploads, type Problem, type ProblemHeader } from "../../model/problem";
import type { Modem } from "../../model/radio";
import type { WrittenModem } from "../../scenario/definition/scenario";
import { besideFile } from "../paths";
import { asLinksKey, withAdvice } from "./advice";
import { openDataset } from "./dataset";
import { findLinkArray, readLinkArray, shapeFor } from "./link-array";
import type { LinkSource } from "./link-source";
import { readLinkTable } from "./link-table";
import { dbmToW } from "./link-values";
import type { linksSchema, radioSchema } from "./schema";

/** A modem, and the file that its table came from. */
export interface ReadModem {
  readonly modem: Modem;
  readonly file?: string;
}

/** The source that the keys `links` and `radio` of the problem file at `path` describe. */
export async function linkSourceOf(
  written: { links: z.output<typeof linksSchema>; radio?: z.output<typeof radioSchema> },
  document: Document,
  path: string,
): Promise<LinkSource> {
  const links = typeof written.links === "string" ? { file: written.links } : written.links;
  const source = { ...links, file: besideFile(path, links.file), writtenFile: links.file };
  if (!written.radio) return source;
  const { modem, noiseDbm, noiseW = dbmToW(noiseDbm!), ...rest } = written.radio;
  const plain = { ...source, radio: { ...rest, noiseW } };
  if (modem === undefined) return plain;
  const { table } = Object(modem);
  const value = typeof table === "string" ? { ...modem, table: besideFile(path, table) } : modem;
  const placeOf: Document["placeOf"] = (keys) => document.placeOf(["radio", "modem", ...keys]);
  return sourceWithModem(plain, await modemIn({ value, placeOf }));
}

export function sourceWithModem(source: LinkSource, { modem, file }: ReadModem): LinkSource {
  return { ...source, modem, modemFile: file };
}

/** Checks the option `modem`, and reads its table if that is in a file. */
export async function readModemOption(option: WrittenModem): Promise<ReadModem> {
  const { modemOfOption } = await import("../../scenario/definition/modem.js");
  return modemIn(documentOf(await modemOfOption(option), "modem"));
}

async function modemIn(document: Document): Promise<ReadModem> {
  const { readModem } = await import("../../scenario/definition/modem.js");
  const { table } = Object(document.value);
  return { modem: await readModem(document), ...(typeof table === "string" && { file: table }) };
}

/** The links that a problem file names, for its nodes and slots. `version` is that of its format. */
export function readLinks(header: ProblemHeader, source: LinkSource, version: number): Promise<Problem> {
  return withAdvice(
    async () => {
      const dataset = await openDataset(source);
      if ("table" in dataset) return readLinkTable(header, source, dataset.table, version);
      if (hasUploads(header) || bandsOf(header).length > 1) {
        const reason = "An array holds links to ships in one band. Uploads and bands need a table of links.";
        throw new InputError(reason, source.file);
      }
      return readLinkArray(header, findLinkArray(dataset.arrays, shapeFor(header), source), source);
    },
    (change) => asLinksKey(source, change),
  );
}
