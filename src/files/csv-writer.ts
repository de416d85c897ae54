export type CsvValue = string | number | boolean | null | undefined;

const PLAIN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** Text that already starts with apostrophes gets one more, so that escaping can be undone. */
const FORMULA_START = /^'*([\t\r]|\s*[=+\-@])/;
/** Semicolons and tabs are quoted too, since spreadsheets in many locales split on them. */
const NEEDS_QUOTES = /[",;\t\r\n]|^[\s#]|\s$/;

function looksLikeFormula(text: string): boolean {
  return FORMULA_START.test(text) && !PLAIN_NUMBER.test(text);
}

/** Undoes the apostrophe that `csvCell` puts before text that a spreadsheet would run as a formula. */
export function unescapeFormula(cell: string): string {
  return cell.startsWith("'") && looksLikeFormula(cell.slice(1)) ? cell.slice(1) : cell;
}

/** One cell. Numbers keep full precision, and a missing value or NaN is empty. */
export function csvCell(value: CsvValue): string {
  if (value === null || value === undefined || Number.isNaN(value)) return "";
  if (typeof value !== "string") return String(value);
  const text = looksLikeFormula(value) ? `'${value}` : value;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One row, with its line end. */
export function csvLine(values: readonly CsvValue[]): string {
  return `${values.map(csvCell).join(",")}\n`;
}

/** A whole table. The columns default to every key, in the order in which they first appear. */
export function csvText(rows: readonly object[], columns?: readonly string[]): string {
  const names = columns ?? [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const lines = rows.map((row) => csvLine(names.map((name) => (row as Record<string, CsvValue>)[name])));
  return csvLine(names) + lines.join("");
}
