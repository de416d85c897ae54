import { collect, type Chunks } from "./chunks";
import { damaged } from "./decompress";
import { checkLimit } from "./limits";

/** Each sheet of an xlsx workbook as UTF-8 CSV, a row a line, so that one table reader serves both. */
export async function sheetsAsCsv(
  parts: readonly { name: string; chunks: Chunks }[],
  place: string,
): Promise<{ sheet: string; csv: Buffer }[]> {
  const [{ default: readWorkbook }, { zipSync }] = await Promise.all([
    import("read-excel-file/node"),
    import("fflate"),
  ]);
  // The workbook library unpacks without limits, so it gets a stored copy of parts that have passed ours.
  const checked: Record<string, Buffer> = Object.create(null);
  for (const { name, chunks } of parts.filter((part) => /\.(xml|rels)$/.test(part.name))) {
    checked[name] = await collect(chunks, (bytes) => checkLimit("workbookBytes", bytes, place));
  }
  try {
    const worksheets = Object.values(checked).filter((xml) => xml.includes("sheetData"));
    const cells = worksheets.reduce((sum, xml) => sum + cellsSpanned(xml.toString("latin1")), 0);
    checkLimit("workbookCells", cells, place);
    const sheets = await readWorkbook(Buffer.from(zipSync(checked, { level: 0 })));
    return sheets.map(({ sheet, data }) => ({
      sheet,
      csv: Buffer.from(data.map((row) => `${row.map(cellText).join(",")}\n`).join("")),
    }));
  } catch (error) {
    throw damaged(error, "xlsx", place);
  }
}

/** The library fills in the whole rectangle up to a sheet's furthest cell, however few cells are written. */
function cellsSpanned(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [, address] of xml.matchAll(/[\s"'](?:(?!xmlns)\w+:)?r\s*=\s*["']([^"']*)/g)) {
    const [, letters, row] = /^([A-Z]{0,3})(\d+)$/.exec(address) ?? [];
    if (row === undefined) throw new Error("a cell's address is garbled");
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0),
    );
  }
  return rows * columns;
}

function cellText(value: unknown): string {
  const text = value instanceof Date ? wallClock(value) : String(value ?? "").replace(/[\r\n]+/g, " ");
  return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A spreadsheet's dates have no zone, and its bare clock times fall on day 0, at the end of 1899. */
function wallClock(date: Date): string {
  if (Number.isNaN(date.getTime())) return "";
  // Days are stored as floating point, which leaves 08:30 a hair short.
  const iso = new Date(Math.round(date.getTime() / 10) * 10).toISOString().replace(/(\.000)?Z$/, "");
  return date.getUTCFullYear() <= 1904 ? iso.slice(11) : iso;
}
