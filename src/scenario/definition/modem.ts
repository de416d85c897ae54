// A modem as users write it: in a scenario, in a problem file, or as an option.
import { resolve } from "node:path";
import { z } from "zod";
import { checkSchema, parseDocument, readDocument, type Document } from "../../files/document";
import { about, alsoWritten } from "../../files/schema-notes";
import { readTable } from "../../files/table";
import { InputError } from "../../model/errors";
import { MODEM_NAMES, type Modem, type Scheme } from "../../model/radio";
import { schemeFault } from "../../propagation/modem";
import { didYouMean } from "../../text/suggest";
import { parseNumber } from "../../text/numbers";
import type { WrittenModem } from "./scenario";
import * as value from "./values";

const MOST_SCHEMES = 1000;

const efficiency = alsoWritten(
  z.preprocess(
    (written) =>
      typeof written === "string"
        ? parseNumber(written.replace(/\s*(bits?\/s|b\/s|bps)\/hz$/i, "")) || written
        : written,
    z.number().refine((bits) => bits > 0 && bits <= 64, "Must be above 0 and at most 64 bit/s/Hz"),
  ),
  "string",
);

const table = z
  .array(
    z.strictObject({
      snr: about(
        value.quantity("ratio in dB", -100, 200, "from -100 to 200 dB"),
        "The least signal-to-noise ratio at which the scheme works, in dB.",
      ),
      efficiency: about(efficiency, "What the scheme carries, in bit/s/Hz."),
    }),
  )
  .min(1, 'The table is empty: it has no row 1. Give a row of "snr" and "efficiency" for each scheme')
  .max(MOST_SCHEMES)
  .transform((rows, context): Scheme[] => {
    const schemes = rows.map((row) => ({ snrDb: row.snr, efficiency: row.efficiency }));
    schemes.forEach((scheme, row) => {
      const fault = schemeFault(scheme, schemes[row - 1]);
      if (fault) context.addIssue({ code: "custom", path: [row], message: `The table's row ${row + 1} ${fault}` });
    });
    return schemes;
  });

const FORMS = `Give ${MODEM_NAMES.join(", ")}, { gap, maxEfficiency } or { table }.`;

const named = z.string().transform((written, context): Modem => {
  const name = MODEM_NAMES.find((known) => known === written.trim().toLowerCase());
  const message = `"${written.slice(0, 60)}" is no modem.${didYouMean(written, MODEM_NAMES)} ${FORMS}`;
  if (!name) context.addIssue({ code: "custom", message });
  return name ?? z.NEVER;
});

const described = value
  .settings({
    gap: about(
      value.quantity("ratio in dB", 0, 30, "from 0 to 30 dB"),
      "How far the modem stays below Shannon's rate. It carries log₂(1 + SNR / gap) bit/s/Hz.",
      "`0 dB`",
    ),
    maxEfficiency: about(efficiency, "The most that the modem carries, in bit/s/Hz.", "No ceiling"),
    table: about(
      alsoWritten(table, "string"),
      "Your own schemes, in place of `gap` and `maxEfficiency`: a list, or the name of a file that holds one. A link takes the fastest scheme whose SNR it reaches.",
    ),
  })
  .transform(({ gap, maxEfficiency, table }, context): Modem => {
    const isGap = gap !== undefined || maxEfficiency !== undefined;
    if (isGap === (table !== undefined)) {
      context.addIssue({ code: "custom", message: isGap ? 'A "table" takes no "gap" or "maxEfficiency".' : FORMS });
    }
    return table ? { table } : { gapDb: gap ?? 0, ...(maxEfficiency && { maxEfficiency }) };
  });

/** A table that is in a file must first be replaced by its rows, from `readSchemes`. */
export const modem: value.Value<Modem> = z.union([named.meta({ examples: [...MODEM_NAMES] }), described]);

const COLUMNS = {
  snr: { names: ["snr", "snr_db", "sinr", "sinr_db", "threshold_db"], resembles: /^si?nrdb/ },
  efficiency: { names: ["efficiency", "spectral_efficiency"], anyUnit: true },
};

/** The checked rows of a table of schemes, from a CSV file or a workbook, or from a list in YAML or JSON. */
export async function readSchemes(path: string): Promise<{ snr: number; efficiency: number }[]> {
  const document = /\.(json|ya?ml)$/i.test(path) ? await readDocument(path) : await readRows(path);
  return checkSchema(table, document).map((scheme) => ({ snr: scheme.snrDb, efficiency: scheme.efficiency }));
}

async function readRows(path: string): Promise<Document> {
  const rows: object[] = [];
  const places: string[] = [];
  await readTable(path, { columns: COLUMNS }, ({ columns }) => (row) => {
    if (rows.length === MOST_SCHEMES) throw new InputError(`A table has at most ${MOST_SCHEMES} schemes.`, row.place);
    const cell = (column: number): string | number =>
      /[a-z]$/i.test(row.text(column)) ? row.text(column) : row.finite(column);
    rows.push({ snr: cell(columns.snr), efficiency: cell(columns.efficiency) });
    places.push(row.place);
  });
  return { value: rows, placeOf: ([row, key]) => [places[Number(row)] ?? path, key ?? []].flat().join(", ") };
}

/** Checks the modem that is a document's whole value, and reads its table if that is in a file. */
export async function readModem({ value: written, placeOf }: Document): Promise<Modem> {
  const { table: file } = Object(written);
  const rows = typeof file === "string" ? await readSchemes(file) : undefined;
  return checkSchema(modem, { value: rows ? { ...Object(written), table: rows } : written, placeOf });
}

/** The option `modem` as a scenario would have it. As text, it may also be a table's file, or YAML in braces. */
export async function modemOfOption(option: WrittenModem): Promise<WrittenModem> {
  let written: unknown = option;
  if (typeof option === "string" && /^\s*\{/.test(option)) written = (await parseDocument(option, "modem")).value;
  else if (typeof option === "string" && /\.[a-z]\w*$/i.test(option)) written = { table: option };
  const { table: file } = Object(written);
  return (typeof file === "string" ? { ...Object(written), table: resolve(file) } : written) as WrittenModem;
}
