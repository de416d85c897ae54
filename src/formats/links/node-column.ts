import { parseNumber } from "../../text/numbers";
import type { Row } from "../../files/table";
import { InputError } from "../../model/errors";
import { nodeNumbers, type ProblemHeader } from "../../model/problem";
import type { LinkTable } from "./link-columns";
import { didYouMean } from "../../text/suggest";

/** NumPy and MATLAB write a whole matrix as floats, so ship 3 comes as `3.0` or `3.000e+00`. */
export function plainId(cell: string): string {
  if (!/^\d+[.,]\d+(e[+-]?\d+)?$/i.test(cell)) return cell;
  const value = parseNumber(cell);
  return Number.isSafeInteger(value) ? String(value) : cell;
}

/** A function that reads a cell as the number of a station or ship. */
export function nodeReader(header: Pick<ProblemHeader, "stations" | "ships">): (row: Row, column: number) => number {
  const numbers = nodeNumbers(header);
  const byPlainSpelling = new Map([...numbers].map(([id, node]) => [id.trim().normalize(), node]));
  const otherSpelling = (row: Row, id: string): number => {
    const node = byPlainSpelling.get(plainId(id.trim().normalize()));
    if (node === undefined) throw unknownNode(id, [...numbers.keys()], row.place);
    numbers.set(id, node);
    return node;
  };
  return (row, column) => {
    const id = row.text(column);
    return numbers.get(id) ?? otherSpelling(row, id);
  };
}

/** Functions that give the numbers of a row's sender, and of its receiver for each value column. */
export function endsReader(
  header: Pick<ProblemHeader, "stations" | "ships">,
  { columns, values, name, header: titles }: LinkTable,
): { from(row: Row): number; to(row: Row, value: number): number } {
  if (columns.to >= 0) {
    const readNode = nodeReader(header);
    return { from: (row) => readNode(row, columns.from), to: (row) => readNode(row, columns.to) };
  }
  const { stations, ships } = header;
  const [stationOf, shipOf] = [memberFinder(stations, "station", 0), memberFinder(ships, "ship", stations.length)];
  const isWide = values[0].ship !== undefined;
  const lacking =
    columns.station < 0 && stations.length > 1 ? "station" : columns.ship < 0 && !isWide && ships.length > 1 && "ship";
  if (lacking) {
    throw new InputError(
      `The problem has several ${lacking}s, so give the column that tells them apart the role "${lacking}".`,
      name,
    );
  }
  const receivers = values.map(({ ship, column }) => {
    const id = ships.some((other) => other.id === titles[column]) ? titles[column] : ship;
    return isWide ? shipOf(id!, { place: `${name}, column ${titles[column]}` }) : stations.length;
  });
  return {
    from: (row) => (columns.station < 0 ? 0 : stationOf(row.text(columns.station), row)),
    to: (row, value) => (columns.ship < 0 ? receivers[value] : shipOf(row.text(columns.ship), row)),
  };
}

/** Finds a cell among the stations, or among the ships. Since no two nodes share an id, `1` also finds `BS1` or `cell 1`. */
function memberFinder(
  nodes: readonly { id: string }[],
  kind: string,
  first: number,
): (cell: string, where: { place: string }) => number {
  const ids = nodes.map(({ id }) => id);
  const numbers = new Map(ids.map((id, index) => [id, first + index]));
  return (cell, where) => {
    const known = numbers.get(cell);
    if (known !== undefined) return known;
    const plain = plainId(cell.trim().normalize());
    const isLabelled = (id: string): boolean =>
      id.endsWith(` ${plain}`) || (/^\d+$/.test(plain) && id.endsWith(plain) && !/\d/.test(id.slice(0, -plain.length)));
    const exact = ids.filter((id) => id.normalize() === plain);
    const found = exact.length > 0 ? exact : ids.filter(isLabelled);
    if (found.length !== 1) throw unknownNode(cell, ids, where.place, kind);
    numbers.set(cell, numbers.get(found[0])!);
    return numbers.get(cell)!;
  };
}

function unknownNode(id: string, ids: readonly string[], place: string, kind = "station or ship"): InputError {
  if (id === "") return new InputError("This row lacks the id of a station or ship.", place);
  const withZeros = ids.find((known) => known.replace(/^0+/, "") === id);
  const hint = withZeros
    ? ` A spreadsheet may have dropped the zeros of "${withZeros}".`
    : didYouMean(id, ids) || ` Its ids are ${ids.slice(0, 5).join(", ")}${ids.length > 5 ? " and more" : ""}.`;
  const encoding = /[^ -~]/.test(id) ? " If its letters look wrong, set encoding (--encoding)." : "";
  return new InputError(`"${id.slice(0, 60)}" is no ${kind} of the problem.${hint}${encoding}`, place);
}

/** Reads a cell as a slot of the problem, counted from 0. */
export function readSlot(row: Row, column: number, slots: number, firstSlot = 0): number {
  const written = row.finite(column);
  const slot = written - firstSlot;
  if (Number.isInteger(slot) && slot >= 0 && slot < slots) return slot;
  const advice = written === slots && firstSlot === 0 ? " Slots count from 0." : "";
  const range = `${firstSlot} to ${firstSlot + slots - 1}`;
  throw new InputError(`Slot ${written} is out of range: the problem has slots ${range}.${advice}`, row.place);
}
