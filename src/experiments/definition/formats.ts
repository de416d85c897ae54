import type { Document } from "../../files/document";
import { InputError } from "../../model/errors";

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
