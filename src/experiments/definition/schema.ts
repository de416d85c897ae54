import { z } from "zod";
import { checkSchema, type Document, type KeyPath } from "../../files/document";
import { InputError } from "../../model/errors";
import { METHODS } from "../../schedulers/options";
import { EXPERIMENT_FORMAT, type Experiment } from "./experiment";

export const MOST_RUNS = 1_000_000;

const name = z.string().trim().min(1).max(200);
const label = z.union([name, z.number(), z.boolean()]);
const changes = z.record(z.string(), z.unknown());
const seed = z.int().min(0);
const path = z.string().min(1);
const quantity = z.union([z.string(), z.number()]);
const filter = z.record(z.string(), z.union([label, z.array(label).min(1)]));

export const ownFunctionSchema = z.strictObject({
  module: path,
  export: name.optional(),
  options: z.record(z.string(), z.unknown()).optional(),
  files: z.array(path).optional(),
});

/** What a method's entry can set, and so can a sweep. */
export const settingsSchema = z.strictObject({
  wholeSlots: z.boolean().optional(),
  targetGap: z.number().min(0).lt(1).optional(),
  timeLimitSeconds: z.number().positive().optional(),
  windowSlots: z.int().min(1).optional(),
  lowerRelayPower: z.boolean().optional(),
  relays: z.boolean().optional(),
  options: z.record(z.string(), z.unknown()).optional(),
  trials: z.int().min(1).optional(),
  marginDb: z.number().min(0).optional(),
  spareShare: z.number().min(0).optional(),
  everySlots: z.int().min(1).optional(),
  penaltyWeight: z.number().min(0).optional(),
  trim: z.boolean().optional(),
  oracle: z.boolean().optional(),
});

const method = z.strictObject({
  name: name.optional(),
  method: z.enum(METHODS).optional(),
  ...ownFunctionSchema.partial().shape,
  policy: z.union([path, ownFunctionSchema]).optional(),
  ...settingsSchema.shape,
  seed: seed.optional(),
  set: changes.optional(),
});

const measure = ownFunctionSchema.extend({
  name: name.optional(),
  unit: name.optional(),
  replay: z.boolean().optional(),
});

const cases = z.array(z.union([label, z.strictObject({ label, set: changes })])).min(1);
const windows = z.strictObject({ start: z.string(), end: z.string(), length: quantity, every: quantity.optional() });

const reference = z.strictObject({
  file: path,
  label: name.optional(),
  where: filter.optional(),
  x: name.optional(),
  y: name.optional(),
  curve: name.optional(),
  curves: z.record(z.string(), name).optional(),
  xUnit: name.optional(),
  yScale: z.number().positive().optional(),
});

const figure = z.strictObject({
  name: z.string().regex(/^[\p{L}\p{N}][\p{L}\p{N}_-]{0,79}$/u, "It names files: use letters, digits, - and _"),
  caption: z.string().optional(),
  x: name,
  y: name,
  value: name.optional(),
  panels: name.optional(),
  along: name.optional(),
  where: filter.optional(),
  baseline: z.record(z.string(), label).optional(),
  labels: z.record(z.string(), name).optional(),
  logX: z.boolean().optional(),
  logY: z.boolean().optional(),
  intervals: z.boolean().optional(),
  bound: z.union([z.boolean(), name]).optional(),
  reference: reference.optional(),
});

export const experimentSchema = z.strictObject({
  format: z.string().optional(),
  title: z.union([z.string(), z.number().transform(String)]).optional(),
  notes: z.string().optional(),
  scenario: z.union([path, z.record(z.string(), z.unknown())]).optional(),
  set: changes.optional(),
  sweep: z.record(z.string(), z.union([cases, path, windows])).optional(),
  methods: z.array(z.union([z.enum(METHODS), method])).min(1),
  seeds: z.union([z.int().min(1).max(MOST_RUNS), z.array(seed).min(1)]).optional(),
  measures: z.array(measure).optional(),
  labels: z.record(z.string(), name).optional(),
  figures: z.array(figure).optional(),
});

/** The document's value as plain data of the right shape. It reads no other file. */
export function checkExperiment(document: Document): Experiment {
  checkFormat(document, EXPERIMENT_FORMAT);
  checkPlainData(document.value, [], document.placeOf);
  const value = withoutEmptyKeys(document.value);
  return JSON.parse(JSON.stringify(checkSchema(experimentSchema, { ...document, value })));
}

/** YAML leaves `sweep:` empty when the lines under it are commented out. */
function withoutEmptyKeys(value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).filter(([, inner]) => inner !== null && inner !== ""));
}

/** Runs go to other threads and machines, and are keyed by their inputs. Only plain data allows both. */
function checkPlainData(value: unknown, keys: KeyPath, placeOf: Document["placeOf"]): void {
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  if (kind === "Object" || kind === "Array") {
    const entries = Array.isArray(value) ? [...value.entries()] : Object.entries(value as object);
    for (const [key, inner] of entries) checkPlainData(inner, [...keys, key], placeOf);
  } else if (!["String", "Boolean", "Null", "Undefined", "Date"].includes(kind) && !Number.isFinite(value)) {
    const advice = kind.endsWith("Function")
      ? ` Put a ${keys[0] === "methods" ? "scheduler" : "function"} in a file, and write { module: "mine.ts" }.`
      : "";
    const found = kind === "Number" ? value : `a ${kind}`;
    throw new InputError(
      `An experiment holds only text, finite numbers and lists, not ${found}.${advice}`,
      placeOf(keys),
    );
  }
}

/** Comes before the schema, since a newer format may have keys that this version would call mistakes. */
export function checkFormat(document: Document, expected: string): void {
  const { format = expected } = Object(document.value) as { format?: unknown };
  if (format === expected) return;
  const [family, version] = expected.split("/");
  const [foundFamily, foundVersion] = String(format).split("/");
  const reason =
    foundFamily === family && parseFloat(foundVersion) > Number(version)
      ? `"${format}" is newer than "${expected}", which this Sealane reads. Update Sealane.`
      : `Must be "${expected}", but it is "${format}".`;
  throw new InputError(reason, document.placeOf(["format"]));
}
