import { MissingColumns, plainName, readTable } from "../../files/table";
import { InputError } from "../../model/errors";
import { didYouMean } from "../../text/suggest";
import type { Label, ReferencePoint, ReferenceTable } from "./experiment";

/** The rows that `where` and `curves` keep. A row with no y is a point that its source did not give. */
export async function readReferenceTable(reference: ReferenceTable, place: string): Promise<ReferencePoint[]> {
  const { file, where = {}, curves, xUnit, yScale = 1 } = reference;
  const filters = Object.entries(where);
  const columns = {
    x: { names: [reference.x ?? "x"] },
    y: { names: [reference.y ?? "y"] },
    curve: { names: reference.curve ? [reference.curve] : ["curve", "method"], optional: !reference.curve && !curves },
  };
  const points: ReferencePoint[] = [];
  const seen = new Set<string>();
  await readTable(file, { columns, advice: "Name them in the reference, as x, y and curve." }, (table) => {
    const header = table.header.map(plainName);
    const filtered = filters.map(([name]) => {
      if (!header.includes(plainName(name))) throw new MissingColumns([name], table.header, table.name);
      return header.indexOf(plainName(name));
    });
    return (row) => {
      const isWanted = (wanted: Label, column: number): boolean =>
        typeof wanted === "number"
          ? row.number(column) === wanted
          : row.text(column).toLowerCase() === String(wanted).toLowerCase();
      if (!filters.every(([, wanted], k) => [wanted].flat().some((one) => isWanted(one, filtered[k])))) return;
      const curve = row.text(table.columns.curve);
      seen.add(curve);
      if ((curves && !Object.hasOwn(curves, curve)) || /^(nan|na|n\/a|)$/i.test(row.text(table.columns.y))) return;
      const number = row.number(table.columns.x);
      const x = Number.isFinite(number)
        ? [number, xUnit].filter((part) => part !== undefined).join(" ")
        : row.text(table.columns.x);
      if (points.some((point) => point.curve === curve && point.x === x)) {
        throw new InputError(
          `This is a second value for ${curve || "the curve"} at ${x}. Choose rows with where.`,
          row.place,
        );
      }
      points.push({ curve, x, y: row.finite(table.columns.y) * yScale });
    };
  });
  const absent = seen.size > 0 && Object.keys(curves ?? {}).find((curve) => !seen.has(curve));
  if (absent)
    throw new InputError(`${file} has no curve "${absent}" in the chosen rows.${didYouMean(absent, [...seen])}`, place);
  if (points.length === 0) throw new InputError(`No row of ${file} is left. Check where.`, place);
  return points;
}
