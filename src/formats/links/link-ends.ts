import type { Row } from "../../files/table";
import { InputError } from "../../model/errors";
import type { ProblemHeader } from "../../model/problem";
import type { LinkTable } from "./link-columns";
import { nodeReader, plainId, unknownNode } from "./node-column";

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
