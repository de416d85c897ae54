import { z } from "zod";
import { DATE_ORDERS, TIME_UNITS } from "../files/options";
import { about } from "../files/schema-notes";
import { COLUMN_ROLES } from "./options";

const column = z.union([z.string(), z.int().min(1)]).optional();
const latitude = z.number().min(-90).max(90);
const longitude = z.number().min(-360).max(360);
const time = z.union([z.string(), z.number(), z.date()]);

/** The keys of `TrackReading`, for spreading into the schema of any file that names a track file. */
export const trackReadingShape = {
  columns: about(
    z.strictObject(Object.fromEntries(COLUMN_ROLES.map((role) => [role, column]))).optional(),
    "The name or number of the [column](tracks.md#columns) for each role, such as `{ id: vessel, time: 2 }`.",
    "Found from the header",
  ),
  dateOrder: about(
    z.enum(DATE_ORDERS).optional(),
    "The order of day, month and year in the dates.",
    "Found from the file",
  ),
  timeZone: about(z.string().optional(), "The zone of times that name none, such as `+02:00` or `Europe/Oslo`.", "UTC"),
  timeUnit: about(z.enum(TIME_UNITS).optional(), "The unit of times that are bare numbers.", "Found from the file"),
  encoding: about(z.string().optional(), "The encoding of the text, such as `windows-1251`.", "Found from the file"),
  maxSpeedKnots: about(
    z.number().positive().optional(),
    "Fixes that a ship could reach only at a higher speed are dropped.",
    "`102`",
  ),
  unitsPerDegree: about(
    z.number().positive().optional(),
    "For coordinates that are not in degrees. Raw AIS has 600000.",
  ),
  acceptLoss: about(
    z.boolean().optional(),
    "Whether to take a file that seems misread as it is, with a warning.",
    "`false`",
  ),
};

export const trackOptionsSchema = z.strictObject({
  ...trackReadingShape,
  area: z
    .strictObject({ southDeg: latitude, westDeg: longitude, northDeg: latitude, eastDeg: longitude })
    .refine((area) => area.southDeg <= area.northDeg, "The south edge is north of the north edge.")
    .optional(),
  near: z.object({ latDeg: latitude, lonDeg: longitude, radiusM: z.number().positive() }).optional(),
  start: time.optional(),
  end: time.optional(),
  ids: z.array(z.string()).optional(),
});
