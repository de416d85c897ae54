import type { z } from "zod";
import { InputError } from "../model/errors";
import { didYouMean } from "../text/suggest";

export type KeyPath = readonly PropertyKey[];

/** A YAML or JSON value that remembers where its parts came from. */
export interface Document {
  value: unknown;
  /** What was assumed in reading its file. */
  notes?: readonly string[];
  /** Such as `strait.yaml, line 12, ships[0].speed`. A missing key gets the line of the nearest key above it. */
  placeOf(keyPath: KeyPath): string;
}

type Issue = z.core.$ZodIssue;

const KINDS: Record<string, string> = {
  object: "a set of keys and values",
  record: "a set of keys and values",
  array: "a list",
  tuple: "a list",
  string: "text",
  number: "a finite number",
  int: "a whole number",
  boolean: "true or false",
};

/** The document's value as the schema gives it, or an InputError with the line, the key and the cause. */
export function checkSchema<Schema extends z.ZodType>(schema: Schema, document: Document): z.output<Schema> {
  const result = schema.safeParse(document.value);
  if (result.success) return result.data;
  const issue = likeliestCause(result.error.issues, []);
  if (issue.code === "unrecognized_keys") {
    const [key] = issue.keys;
    const known = [...new Set(keysAt(schema, issue.path))];
    const hint = didYouMean(key, known) || (known.length > 0 ? ` The keys here are ${known.join(", ")}.` : "");
    throw new InputError(`Unknown key "${key}".${hint}`, document.placeOf([...issue.path, key]));
  }
  const value = issue.path.reduce<unknown>((parent, key) => Object(parent)[key], document.value);
  throw new InputError(describe(issue, value), document.placeOf(issue.path));
}

/** A misspelt key also leaves a required one missing, so it comes first. In a union, the nearest branch speaks. */
function likeliestCause(issues: readonly Issue[], prefix: KeyPath): Issue {
  const first = issues.find((issue) => issue.code === "unrecognized_keys") ?? issues[0];
  const issue = { ...first, path: [...prefix, ...first.path] };
  if (issue.code !== "invalid_union") return issue;
  const near = branchesOf(issue).filter((branch) => !branch.some(isWrongKind));
  if (near.length === 0) return issue;
  const faults = (branch: Issue[]): number =>
    branch.reduce((sum, fault) => sum + (fault.code === "unrecognized_keys" ? fault.keys.length : 1), 0);
  return likeliestCause(near.sort((a, b) => faults(a) - faults(b))[0], issue.path);
}

/** A branch that is itself a union, as a quantity is, stands for its own branches. */
function branchesOf({ errors }: z.core.$ZodIssueInvalidUnion): Issue[][] {
  return errors.flatMap((branch) => {
    const [first] = branch;
    return first.code === "invalid_union" && first.path.length === 0 ? branchesOf(first) : [branch];
  });
}

function isWrongKind(issue: Issue): boolean {
  return issue.path.length === 0 && (issue.code === "invalid_type" || issue.code === "invalid_value");
}

function describe(issue: Issue, value: unknown): string {
  const isZodWording = /^(Invalid|Too (small|big))/.test(issue.message);
  const sentence = /[.?]$/.test(issue.message) ? issue.message : `${issue.message}.`;
  if (value === undefined && issue.path.length > 0 && (isZodWording || issue.code !== "custom")) {
    return `The key "${String(issue.path.at(-1))}" is missing.`;
  }
  if (!isZodWording) return sentence;
  if (issue.code === "too_small" || issue.code === "too_big") {
    const [bound, words] =
      issue.code === "too_small"
        ? [issue.minimum, ["more than", "at least"]]
        : [issue.maximum, ["less than", "at most"]];
    const limit = `${words[issue.inclusive ? 1 : 0]} ${bound}`;
    if (typeof value === "number") return `Must be ${limit}, but it is ${value}.`;
    return `Must have ${limit} ${typeof value === "string" ? "character" : "item"}${bound === 1 ? "" : "s"}.`;
  }
  const faults = issue.code === "invalid_union" ? branchesOf(issue).flat().filter(isWrongKind) : [issue];
  const kinds = faults.flatMap((fault) => (fault.code === "invalid_type" ? (KINDS[fault.expected] ?? []) : []));
  const choices = faults.flatMap((fault) => (fault.code === "invalid_value" ? fault.values.map(String) : []));
  const expected = [...new Set([...kinds, ...choices.map((choice) => `"${choice}"`)])];
  if (expected.length === 0) return sentence;
  const hint = typeof value === "string" ? didYouMean(value, choices) : "";
  return `Must be ${expected.join(" or ")}, but it is ${shown(value)}.${hint}`;
}

function shown(value: unknown): string {
  if (value === null || value === undefined) return "empty";
  if (typeof value === "object") return Array.isArray(value) ? KINDS.array : KINDS.object;
  return typeof value === "string" ? JSON.stringify(value.slice(0, 60)) : String(value);
}

/** The keys that the schema allows at a path, through optionals, pipes and every branch of a union. */
function keysAt(schema: z.core.$ZodType | undefined, path: KeyPath): string[] {
  if (schema === undefined) return [];
  const { def } = (schema as z.core.$ZodTypes)._zod;
  const [key, ...rest] = path;
  switch (def.type) {
    case "object":
      return key === undefined ? Object.keys(def.shape) : keysAt(def.shape[String(key)], rest);
    case "array":
      return keysAt(def.element, rest);
    case "record":
      return keysAt(def.valueType, rest);
    case "union":
      return def.options.flatMap((option) => keysAt(option, path));
    case "pipe":
      return [...keysAt(def.in, path), ...keysAt(def.out, path)];
    case "lazy":
      return keysAt(def.getter(), path);
    default:
      return "innerType" in def ? keysAt(def.innerType, path) : [];
  }
}
