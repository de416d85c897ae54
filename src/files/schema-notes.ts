// What a schema tells its readers. scripts/docs-schema.mjs turns it into a JSON Schema and the reference of keys.
import type { z } from "zod";

/**
 * Describes a key, in Markdown. `byDefault` says what holds when the key is left out, and does not fill it in.
 * A default that is one piece of code, such as "`2 MHz`", is a value that editors offer and that a test tries.
 */
export function about<Schema extends z.ZodType>(schema: Schema, description: string, byDefault?: string): Schema {
  return schema.meta({ description, byDefault });
}

/** Tells editors of a short form, or a file's name, that is replaced before `schema` sees it. */
export function alsoWritten<Schema extends z.ZodType>(schema: Schema, ...types: ("string" | "number")[]): Schema {
  return schema.meta({ alsoWritten: types });
}
