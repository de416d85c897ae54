// Schemas for single values. Each takes what users write, and gives SI numbers.
import { z } from "zod";
import { parseTime, readClockMs, readWrittenTime } from "../../files/dates";
import { about, alsoWritten } from "../../files/schema-notes";
import { InputError } from "../../model/errors";
import { parseDegrees, parsePosition } from "../../tracks/coordinates";
import type { Position } from "../../geo/geodesy";
import { parseElements } from "../../geo/orbit-elements";
import { fromPlane } from "../../geo/plane";
import { fromDb } from "../../model/math";
import { parseQuantity, splitQuantity, type QuantityKind } from "../../text/quantities";

/** Lets a parser that throws InputError speak through zod, which knows the place. */
function reporting<In, Out>(parse: (value: In) => Out): (value: In, context: z.RefinementCtx) => Out {
  return (value, context) => {
    try {
      return parse(value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue({ code: "custom", message: error.reason });
      return z.NEVER;
    }
  };
}

const written = z.union([z.string().max(200), z.number()]);
export type Value<Out> = z.ZodType<Out, unknown>;

/** The range is wide, and is there to catch a forgotten or mistaken unit. `range` says it in words. */
function inRange(spelling: string | number, kind: QuantityKind, low: number, high: number, range: string): number {
  const value = parseQuantity(spelling, kind);
  if (value >= low && value <= high) return value;
  const hint = typeof spelling === "number" && value > 0 && kind !== "share" ? " Is its unit missing?" : "";
  throw new InputError(`Must be ${range}, but it is ${spelling}.${hint}`);
}

export function quantity(kind: QuantityKind, low: number, high: number, range: string): Value<number> {
  return written.transform(reporting((spelling) => inRange(spelling, kind, low, high, range)));
}

/** One value, or the two ends of a range to draw from. */
export function rangeOf(end: Value<number>): Value<[number, number]> {
  const range = z.preprocess(
    (value) => (Array.isArray(value) ? value : [value, value]),
    z.tuple([end, end]).refine(([low, high]) => low <= high, "Give the lower end of the range first"),
  );
  return alsoWritten(range, "string", "number");
}

/** One of some words, in any letter case. */
export function choice<const Word extends string>(words: readonly Word[]): Value<Word> {
  return z.preprocess((value) => (typeof value === "string" ? value.toLowerCase() : value), z.enum(words));
}

export const id = written.transform((value) => String(value).trim()).refine(Boolean, "An id cannot be empty");
/** One id, or a list of them. */
export const ids = alsoWritten(
  z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(id).min(1)),
  "string",
  "number",
);
export const label = z.union([z.string(), z.number()]).transform(String);
const numberOfText = (value: unknown): unknown =>
  typeof value === "string" && /^-?\d+$/.test(value) ? Number(value) : value;
export const seed = z.preprocess(numberOfText, z.int());
export const count = z.preprocess(numberOfText, z.int().min(1).max(1e9));
export const duration = quantity("duration", 1e-3, 3.2e7, "from 1 ms to a year");
export const distance = quantity("length", 0, 2e7, "from 0 to 20,000 km");
export const speed = quantity("speed", 1e-3, 400, "above 0 and at most 400 m/s");
export const data = quantity("amount of data", 0, 1e21, "0 or more, and finite");
export const share = quantity("share", 0, 1, "from 0 to 1, or a percentage");
export const energy = quantity("energy", 0, 1e15, "0 or more, and finite");
export const weight = z.preprocess(
  (given) => (typeof given === "string" && given.trim() && Number.isFinite(Number(given)) ? Number(given) : given),
  z.number().min(0).max(1e12),
);
export const angle = quantity("angle", -360, 360, "from -360 to 360 deg");
export const antennaGain = quantity("antenna gain", -50, 70, "from -50 to 70 dBi");
export const decibels = quantity("ratio in dB", 0, 100, "from 0 to 100 dB");

const readPowerW = (spelling: string | number): number => inRange(spelling, "power", 1e-9, 1e5, "from 1 nW to 100 kW");
export const power = written.transform(reporting(readPowerW));

export type Noise = { readonly powerW: number } | { readonly densityWPerHz: number };

export const noise = written.transform(
  reporting((spelling): Noise => {
    const perHz = /^(.*)\/ ?hz$/i.exec(String(spelling).trim());
    if (!perHz) return { powerW: inRange(spelling, "power", 1e-25, 1e-3, "from -220 to 0 dBm") };
    return { densityWPerHz: inRange(perHz[1], "power", 1e-25, 1e-6, "from -220 to -30 dBm for each Hz") };
  }),
);

export type PowerLevel = { readonly powerW: number } | { readonly share: number };

export const powerLevel = written.transform(
  reporting((spelling): PowerLevel => {
    const { value, unit } = splitQuantity(String(spelling));
    if (unit === "") throw new InputError(`Give the level ${spelling} a unit: 25%, -6 dB, 2.5 W or 34 dBm.`);
    if (unit !== "%" && unit.toLowerCase() !== "db") return { powerW: readPowerW(spelling) };
    const share = unit === "%" ? value / 100 : fromDb(value);
    if (share > 0 && share <= 1) return { share };
    throw new InputError(`A level must be above zero and at most full power, but it is ${spelling}.`);
  }),
);

export type Moment = { readonly epochMs: number } | { readonly clockMs: number } | { readonly sinceStartMs: number };

export const moment = z.union([z.string().max(200), z.number(), z.date()]).transform(
  reporting((spelling): Moment => {
    if (spelling instanceof Date) return { epochMs: parseTime(spelling) };
    const text = String(spelling);
    const clockMs = readClockMs(text);
    if (!Number.isNaN(clockMs)) return { clockMs };
    if (readWrittenTime(text) || /\d[-/:]\d/.test(text)) return { epochMs: parseTime(text) };
    return { sinceStartMs: 1000 * inRange(spelling, "duration", -3.2e7, 3.2e7, "within a year of the start") };
  }),
);

/** Milliseconds since midnight. */
export const clockTime = written.transform(
  reporting((spelling) => {
    const clockMs = readClockMs(String(spelling));
    if (Number.isNaN(clockMs)) throw new InputError(`Must be a clock time, such as "06:30", but it is ${spelling}.`);
    return clockMs;
  }),
);

export const dateTime = z
  .union([z.string().max(200), z.number(), z.date()])
  .transform(reporting((spelling) => parseTime(spelling)));

export const position = z
  .union([
    z.string().max(200),
    z.array(written),
    z.strictObject({
      lat: about(written, "The latitude, in degrees north."),
      lon: about(written, "The longitude, in degrees east."),
    }),
  ])
  .transform(
    reporting((value): Position => {
      if (typeof value === "string") return parsePosition(value);
      const pair = Array.isArray(value) ? value : [value.lat, value.lon];
      if (pair.length !== 2) throw new InputError("Must be a latitude and a longitude, such as [51.12, 1.33].");
      return { latDeg: degrees(pair[0], "latitude", 90), lonDeg: degrees(pair[1], "longitude", 180) };
    }),
  );

export const planePosition = z
  .union([
    z.array(written),
    z.strictObject({
      x: about(written, "The length east of the origin."),
      y: about(written, "The length north of the origin."),
    }),
  ])
  .transform(
    reporting((value): Position => {
      const pair = Array.isArray(value) ? value : [value.x, value.y];
      if (pair.length !== 2) throw new InputError("On a plane, a position is x and y, such as [15 km, -200 m].");
      const [xM, yM] = pair.map((length) => inRange(length, "length", -2e6, 2e6, "within 2,000 km of the origin"));
      return fromPlane(xM, yM);
    }),
  );

export const longitude = written.transform(
  reporting((spelling) => {
    const lonDeg = typeof spelling === "number" ? spelling : parseDegrees(spelling.replace(/ ?deg\b/, "°"), "lon");
    if (Math.abs(lonDeg) <= 180) return lonDeg;
    throw new InputError(`Must be a longitude from -180 to 180, such as -54 or 25°E, but it is ${spelling}.`);
  }),
);

export const tle = z.unknown().transform(reporting(parseElements));

/** A refractivity, or a change of one. */
export function nUnits(low: number, high: number): Value<number> {
  const range = `Must be from ${low} to ${high} N-units`;
  const number = (spelling: unknown): unknown =>
    typeof spelling === "string" && spelling.trim() ? Number(spelling) : spelling;
  return z.preprocess(
    number,
    z.number(range).refine((units) => units >= low && units <= high, range),
  );
}

/** An object whose keys may all be left out. */
export function settings<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodObject<{ [Key in keyof Shape]: z.ZodOptional<Shape[Key]> }, z.core.$strict> {
  return z.strictObject(shape).partial() as never;
}

function degrees(spelling: string | number, axis: "latitude" | "longitude", limit: number): number {
  const value = typeof spelling === "number" ? spelling : parseDegrees(spelling, axis === "latitude" ? "lat" : "lon");
  if (Math.abs(value) <= limit) return value;
  if (Number.isNaN(value)) throw new InputError(`"${spelling}" is no ${axis}. Write it as 51.12 or 51°07'N.`);
  throw new InputError(`The ${axis} must be from -${limit} to ${limit}, but it is ${spelling}. Latitude comes first.`);
}
