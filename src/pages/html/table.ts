import { escapeHtml, NO_MATHS } from "./escape";

/** Plain objects, one a row. The columns are their keys, in order of first appearance. */
export type Rows = readonly object[];

const SIGNIFICANT_DIGITS = 4;

export function columnsOf(rows: Rows): string[] {
  const columns = new Set<string>();
  for (const row of rows) for (const key of Object.keys(row)) columns.add(key);
  return [...columns];
}

/** A value as a reader wants it. Whole numbers keep every digit, since they may be ids or counts. */
export function formatValue(value: unknown): string {
  if (value === undefined || value === null) return "";
  if (typeof value === "number") return formatNumber(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "" : value.toISOString().replace(".000Z", "Z");
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return formatList(value as ArrayLike<unknown>);
  if (value instanceof Set) return formatList([...value]);
  if (typeof value === "function") return value.name || "function";
  if (typeof value !== "object") return String(value);
  if (isMathjsValue(value)) return formatMathjs(value, SIGNIFICANT_DIGITS);
  return (value instanceof Map ? [...value] : Object.entries(value))
    .map(([key, inner]) => `${key}: ${isRecord(inner) ? "{…}" : formatValue(inner)}`)
    .join(", ");
}

function formatNumber(value: number): string {
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "∞");
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return Number(value.toPrecision(SIGNIFICANT_DIGITS)).toExponential();
  return String(size >= 1000 ? Math.round(value) : Number(value.toPrecision(SIGNIFICANT_DIGITS)));
}

function formatList(list: ArrayLike<unknown>): string {
  const first = Array.from({ length: Math.min(list.length, 12) }, (_, k) =>
    isRecord(list[k]) ? "{…}" : formatValue(list[k]),
  );
  return first.join(", ") + (list.length > first.length ? `, … (${list.length} in all)` : "");
}

function isRecord(value: unknown): boolean {
  return typeof value === "object" && value !== null && !(value instanceof Date) && !isMathjsValue(value);
}

/** Whether a value is a unit, matrix, complex number, fraction or big number of mathjs. */
export function isMathjsValue(value: object): boolean {
  const marks = ["isUnit", "isMatrix", "isComplex", "isFraction", "isBigNumber"];
  // On the prototype, so that a row with a column of such a name is not taken for one.
  return marks.some((mark) => Object.getPrototypeOf(value)?.[mark] === true);
}

/** A value of mathjs as mathjs writes it, such as "10 W". mathjs itself takes too long to load for this. */
export function formatMathjs(value: object, precision: number): string {
  const { format, toFraction, toSignificantDigits } = value as Partial<Record<string, (option?: unknown) => unknown>>;
  if (format) return String(format.call(value, { precision }));
  return String(toSignificantDigits ? toSignificantDigits.call(value, precision) : toFraction!.call(value));
}

interface Grid {
  readonly columns: string[];
  readonly cells: string[][];
  readonly isNumeric: boolean[];
  readonly footnote?: string;
}

function toGrid(rows: Rows, maxRows: number): Grid {
  const shown = rows.slice(0, maxRows) as readonly Record<string, unknown>[];
  const columns = columnsOf(shown);
  return {
    columns,
    cells: shown.map((row) => columns.map((column) => formatValue(row[column]))),
    isNumeric: columns.map((column) => shown.every((row) => typeof (row[column] ?? 0) === "number")),
    footnote: shown.length < rows.length ? `The first ${shown.length} of ${rows.length} rows.` : undefined,
  };
}

export function tableHtml(rows: Rows, maxRows = Infinity): string {
  if (rows.length === 0) return "<p>No rows.</p>";
  const { columns, cells, isNumeric, footnote } = toGrid(rows, maxRows);
  const line = (tag: string, texts: string[]): string => {
    const align = (k: number): string => (isNumeric[k] ? "right" : "left");
    return `<tr>${texts.map((text, k) => `<${tag} style="text-align:${align(k)}">${escapeHtml(text)}</${tag}>`).join("")}</tr>`;
  };
  const body = cells.map((texts) => line("td", texts)).join("\n");
  const table = `<table class="${NO_MATHS}"><thead>${line("th", columns)}</thead>\n<tbody>${body}</tbody></table>`;
  return footnote ? `${table}<p>${footnote}</p>` : table;
}

export function tableText(rows: Rows, maxRows = Infinity): string {
  if (rows.length === 0) return "No rows.";
  const { columns, cells, isNumeric, footnote } = toGrid(rows, maxRows);
  const widths = columns.map((column, k) => cells.reduce((most, row) => Math.max(most, row[k].length), column.length));
  const lines = [columns, ...cells].map((texts) =>
    texts
      .map((text, k) => (isNumeric[k] ? text.padStart(widths[k]) : text.padEnd(widths[k])))
      .join("  ")
      .trimEnd(),
  );
  return [...lines, ...(footnote ? [footnote] : [])].join("\n");
}
