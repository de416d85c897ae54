import { z } from "zod";
import { OBJECTIVES, SHIP_KINDS, STATION_KINDS } from "../model/problem";
import { lenientNumber as number, linksSchema, radioSchema } from "./links/schema";

// Ranges that every problem must keep are checked by the model, whatever the problem came from.
const id = z.union([z.string(), z.number()]).transform(String);
const label = z.string().optional();

/** MATLAB's jsonencode writes a list of one struct as that struct. */
function listOf<Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[]> {
  return z.preprocess(
    (value) => (value && typeof value === "object" && !Array.isArray(value) ? [value] : value),
    z.array(item),
  );
}

/** Tools that write a table as a list of objects give an empty cell as null, or in MATLAB as []. */
function orEmpty<Value extends z.ZodType>(value: Value): z.ZodOptional<z.ZodType<z.output<Value> | undefined>> {
  const isEmpty = (cell: unknown): boolean =>
    cell === null || cell === "" || (Array.isArray(cell) && cell.length === 0);
  return z.preprocess((cell) => (isEmpty(cell) ? undefined : cell), value.optional()).optional();
}

const energyAccount = {
  receivePowerW: orEmpty(number),
  energyWeight: orEmpty(number),
  battery: orEmpty(
    z.strictObject({
      initialJ: number,
      capacityJ: orEmpty(number),
      harvestW: orEmpty(z.union([number, z.array(number)])),
    }),
  ),
};

const message = z.strictObject({
  id,
  from: orEmpty(id),
  to: orEmpty(id),
  bits: number,
  releaseSlot: orEmpty(number),
  deadlineSlot: orEmpty(number),
  weight: orEmpty(number),
});

const constraint = z.strictObject({
  name: id,
  column: z.string().min(1),
  atMost: orEmpty(number),
  atLeast: orEmpty(number),
});

/** An earlier version is this without the keys that `problem-file.ts` refuses in it. */
export const problemSchema = z.strictObject({
  format: z.string(),
  name: label,
  description: label,
  slots: number,
  slotSeconds: number,
  subcarriers: number.optional(),
  bands: listOf(z.strictObject({ id, subcarriers: number })).optional(),
  stations: listOf(
    z.strictObject({
      id,
      name: label,
      kind: z.enum(["station", ...STATION_KINDS]).optional(),
      powerW: number,
      ...energyAccount,
    }),
  ),
  ships: listOf(
    z.strictObject({
      id,
      name: label,
      kind: z.enum(["ship", ...SHIP_KINDS]).optional(),
      powerW: number,
      demandBits: number,
      initialBits: number.optional(),
      deadlineSlot: number.optional(),
      uploadBits: number.optional(),
      uploadSlot: number.optional(),
      storageBits: orEmpty(number),
      ...energyAccount,
    }),
  ),
  messages: listOf(message).optional(),
  objective: z.enum(OBJECTIVES).optional(),
  energyBudgetJ: orEmpty(number),
  constraints: listOf(constraint).optional(),
  costColumn: z.string().min(1).optional(),
  links: linksSchema,
  radio: radioSchema.optional(),
  positions: z.strictObject({ file: z.string().min(1), start: z.string() }).optional(),
  notes: z.array(z.string()).optional(),
});
