import type { Row } from "../../files/table";
import { wordsOf } from "../../files/words";
import { note, type Note } from "../../model/notes";
import { someIds } from "../../text/wording";
import { bareTitle, columnChoice, type LinkTable } from "./link-columns";
import { SHIP_SIGNS, STATION_SIGNS } from "./value-names";

/** Names of columns that tell one link from another. A radio's temporary id changes while its link stays. */
const LINK_SIGNS = [
  ...STATION_SIGNS,
  ...SHIP_SIGNS.slice(0, -1),
  /^(dl ul|direction|role|link|from|to|tx|rx|(band|bwp|cc|(component )?carrier) ?(id)?)$/,
];
/** More kinds of cell than this are a payload or a remark, and no id. */
const MOST_IDS = 50;

interface Suspect {
  readonly column: number;
  readonly cellByLink: Map<number, string>;
  /** The cells that differ within a link. */
  readonly mixed: Set<string>;
}

/** Watches the columns of ids that have no role. If one changes within a link, different links are being averaged. */
export class MixedLinks {
  private readonly suspects: Suspect[];

  constructor(private readonly table: LinkTable) {
    const { header, columns, values, filters } = table;
    const used = [...Object.values(columns), ...[...values, ...filters].map(({ column }) => column)];
    const isId = (column: number): boolean =>
      LINK_SIGNS.some((sign) => sign.test(wordsOf(header[column]))) || hasNames(table, column);
    this.suspects = [...header.keys()]
      .filter((column) => !used.includes(column) && isId(column))
      .map((column) => ({ column, cellByLink: new Map(), mixed: new Set() }));
  }

  add(row: Row, from: number, to: number, band: number): void {
    for (const { column, cellByLink, mixed } of this.suspects) {
      const [cell, link] = [row.text(column), (band * 0x8000 + from) * 0x8000 + to];
      const first = cellByLink.get(link);
      if (cell === first || cell === "") continue;
      if (first === undefined) cellByLink.set(link, cell);
      else if (mixed.size < MOST_IDS) mixed.add(first).add(cell);
    }
  }

  notes(): Note[] {
    const suspect = this.suspects.find(({ mixed }) => mixed.size > 0);
    if (!suspect) return [];
    const [cells, choice] = [[...suspect.mixed], columnChoice(this.table, suspect.column)];
    const text =
      `Rows that differ in "${bareTitle(this.table.header[suspect.column])}" (${someIds(cells)}) were read as samples of one link. ` +
      `To keep them apart, give that column a role (--columns), or keep one kind (--where "${choice}=${cells[0]}").`;
    return [note("ambiguous-layout", text)];
  }
}

/** Whether the first rows have names in this column. A status has words too, but only an id differs between rows of one time. */
function hasNames({ columns, sample }: LinkTable, column: number): boolean {
  const filled = sample.filter((cells) => cells[column]);
  const kindsOf = (keys: readonly number[]): number =>
    new Set(filled.map((cells) => keys.map((key) => cells[key]).join("\n"))).size;
  const keys = [columns.from, columns.to, columns.station, columns.ship, columns.band, columns.slot];
  return (
    filled.every((cells) => /^\p{L}/u.test(cells[column])) &&
    kindsOf([column]) <= Math.min(MOST_IDS, filled.length / 2) &&
    kindsOf([...keys, column]) > kindsOf(keys)
  );
}
