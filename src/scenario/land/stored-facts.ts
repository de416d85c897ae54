import { z } from "zod";
import { checkSchema, documentOf } from "../../files/document";
import { InputError } from "../../model/errors";
import type { Box, Geometry } from "../../model/geometry";
import { MODEM_NAMES, type RadioFacts } from "../../model/radio";

const [latDeg, lonDeg] = [z.number().min(-90).max(90), z.number().min(-720).max(720)];
const box = z
  .object({ southDeg: latDeg, northDeg: latDeg, westDeg: lonDeg, eastDeg: lonDeg })
  .refine((sides) => sides.southDeg < sides.northDeg && sides.westDeg < sides.eastDeg, "The box is empty");

const coast = z
  .object({
    box,
    lonLatDeg: z.array(lonDeg).transform((values) => Float64Array.from(values)),
    ringEnds: z.array(z.int().min(0).multipleOf(2)).transform((values) => Uint32Array.from(values)),
    credit: z.string(),
  })
  .refine(
    ({ lonLatDeg, ringEnds }) => ringEnds.every((end, k) => end > (ringEnds[k - 1] ?? 0) && end <= lonLatDeg.length),
    "The rings do not match the coordinates",
  );

const sector = z.object({ azimuthDeg: z.number(), beamwidthDeg: z.number().positive(), frontToBackDb: z.number() });

const channel = z.object({
  model: z.string().optional(),
  ductHeightM: z.number().positive(),
  ignoresLand: z.boolean(),
  frequenciesHz: z.array(z.object({ band: z.string(), frequencyHz: z.number().positive() })),
  antennas: z.array(
    z.object({ id: z.string(), heightM: z.number(), groundM: z.number().optional(), sector: sector.optional() }),
  ),
});

const efficiency = z.number().positive();
const modem = z.union([
  z.enum(MODEM_NAMES),
  z.object({ table: z.array(z.object({ snrDb: z.number(), efficiency })).min(1) }),
  z.object({ gapDb: z.number().min(0), maxEfficiency: efficiency.optional() }),
]);
const radios = z.array(z.object({ band: z.string(), bandwidthHz: z.number().positive(), modem: modem.optional() }));

const facts = z.object({ plane: z.boolean(), channel, radios, coast, box }).partial();

export type StoredFacts = Partial<Geometry> & { readonly box?: Box; readonly radios?: readonly RadioFacts[] };

/** What positions.json holds. Nothing, if a file of that name is not ours. */
export function parseFacts(text: string, path: string): StoredFacts {
  if (!text.includes("sealane-positions/")) return {};
  let value;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError(`This is not valid JSON (${(error as Error).message}).`, path);
  }
  if (value?.format !== "sealane-positions/1") {
    throw new InputError(`This Sealane reads "sealane-positions/1", not "${value?.format}". Update Sealane.`, path);
  }
  return checkSchema(facts, documentOf(value, path));
}
