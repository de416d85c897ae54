import { createHash } from "node:crypto";

export function hashOf(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

/** The same for equal values, whatever the order of their keys. */
export function hashOfValue(value: unknown): string {
  return hashOf(JSON.stringify(value, (_, item: unknown) => canonical(item)));
}

function canonical(item: unknown): unknown {
  if (typeof item !== "object" || item === null || Array.isArray(item)) return item;
  return Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)));
}
