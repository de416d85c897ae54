import { z } from "zod";
import { DATE_ORDERS, TIME_UNITS } from "../../files/options";
import { AXES, LINK_ROLES, LINK_VALUES, type LinkDescription } from "./link-source";

/** Some tools write numbers as text. */
export const lenientNumber = z.preprocess(
  (value) => (typeof value === "string" && /^-?\d[\d.e+-]*$/i.test(value) ? Number(value) : value),
  z.number(),
);

const cell = z.union([z.string(), z.number()]);
const column = z.union([z.string(), z.int().positive()]).optional();
const time = z.union([z.string(), z.number(), z.date()]);

/** A `LinkDescription`, whether it came from flags, from options or from a problem file. */
export const descriptionSchema = z
  .strictObject({
    holds: z.enum(LINK_VALUES),
    columns: z.strictObject(Object.fromEntries(LINK_ROLES.map((role) => [role, column]))),
    wide: z.string().min(1).max(200),
    where: z.record(z.string(), cell),
    missing: z.preprocess((value) => [value].flat(), z.array(cell)),
    firstSlot: z.int().nonnegative(),
    start: time,
    end: time,
    fillGaps: cell,
    timeUnit: z.enum(TIME_UNITS),
    timeZone: z.string(),
    dateOrder: z.enum(DATE_ORDERS),
    variable: z.string(),
    axes: z
      .array(z.enum(AXES))
      .refine(
        (axes) => ["from,slot,to", "slot,to"].includes([...axes].sort().join()),
        "Name from, to and slot, once each, or just to and slot",
      ),
    decimal: z.enum([".", ","]),
    encoding: z.string(),
  } satisfies Record<keyof LinkDescription, z.ZodType>)
  .partial();

/** A problem file's `links`. */
export const linksSchema = z.union([z.string().min(1), descriptionSchema.extend({ file: z.string().min(1) })]);

/** A problem file's `radio`. */
export const radioSchema = z
  .strictObject({
    bandwidthHz: lenientNumber.pipe(z.number().positive()),
    noiseW: lenientNumber.pipe(z.number().positive()).optional(),
    noiseDbm: lenientNumber.pipe(z.number().min(-300).max(300)).optional(),
    minRateBps: lenientNumber.pipe(z.number().nonnegative()).optional(),
    // It may name a file, so it is checked once that has been found.
    modem: z.unknown().optional(),
  })
  .refine(
    ({ noiseW, noiseDbm }) => (noiseW === undefined) !== (noiseDbm === undefined),
    "Give either noiseW or noiseDbm",
  );
