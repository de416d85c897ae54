import type { DecodedArray, SchemaElement } from "hyparquet";
import { convert, DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { DAY_MS } from "../dates.js";

const TICKS_PER_MS: Record<string, number> = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 };

/** How a column's stored values are written as text, as a CSV file of the same table would have them. */
export function spellerOf(element: SchemaElement): (stored: unknown) => string {
  const { type, converted_type: converted, logical_type: logical } = element;
  if (logical?.type === "TIME" || converted?.startsWith("TIME_")) {
    const ticks = TICKS_PER_MS[logical?.type === "TIME" ? logical.unit : converted!.slice("TIME_".length)];
    return (stored) => new Date((Number(stored) / ticks) % DAY_MS).toISOString().slice(11, -1);
  }
  if (isPlainNumber(element)) return String;
  if (type === "BYTE_ARRAY" && converted !== "DECIMAL") {
    const isText = converted !== undefined || logical?.type === "STRING";
    return (stored) => {
      const { buffer, byteOffset, length } = stored as Uint8Array;
      const bytes = Buffer.from(buffer, byteOffset, length);
      // Old writers do not mark their text. A geometry starts with its byte order, 0 or 1.
      return bytes.toString(isText || bytes[0] > 1 ? "utf8" : "hex");
    };
  }
  // A time without a zone is left open to the option timeZone. The old type INT96 does not say whether it has one.
  const isLocal = type === "INT96" || (logical?.type === "TIMESTAMP" && !logical.isAdjustedToUTC);
  const decoder = { element, parsers: DEFAULT_PARSERS } as Parameters<typeof convert>[1];
  return (stored) => {
    const [value] = convert([stored] as DecodedArray, decoder);
    if (!(value instanceof Date)) return String(value);
    if (Number.isNaN(value.getTime())) return "";
    return value.toISOString().slice(0, converted === "DATE" ? 10 : isLocal ? -1 : undefined);
  };
}

/** Whether the stored value is the number itself. */
export function isPlainNumber({ type, converted_type: converted, logical_type: logical }: SchemaElement): boolean {
  return (
    /^(INT32|INT64|FLOAT|DOUBLE)$/.test(type ?? "") &&
    (converted === undefined || converted.startsWith("INT_")) &&
    (logical === undefined || (logical.type === "INTEGER" && logical.isSigned))
  );
}
