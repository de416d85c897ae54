import { wordsOf } from "../../files/words";
import { note, type Note } from "../../model/notes";
import { counted, figure, someIds } from "../../text/wording";
import { bareTitle, columnChoice, type LinkTable } from "./link-columns";
import type { LinkSource, LinkValue } from "./link-source";
import { valueWords } from "./link-values";
import type { Coverage } from "./slot-means";
import { secondsText, type Slotting } from "./slotting";
import { SHIP_SIGNS, STATION_SIGNS } from "./value-names";

const ROLE_WORDS = {
  date: "the date",
  from: "the sender",
  to: "the receiver",
  station: "the station",
  ship: "the ship",
  power: "the sender's power",
  band: "the band",
} as const;
/** Names of columns that tell one link from another. A radio's temporary id changes while its link stays. */
const LINK_SIGNS = [
  ...STATION_SIGNS,
  ...SHIP_SIGNS.slice(0, -1),
  /^(dl ul|direction|role|link|from|to|tx|rx|(band|bwp|cc|(component )?carrier) ?(id)?)$/,
];

/** What was understood, in the table's own names. */
export function understood(table: LinkTable, source: LinkSource, holds: LinkValue, slotting?: Slotting): Note {
  const { header, columns, values, clock, filters } = table;
  const title = (column: number): string => `"${bareTitle(header[column])}"`;
  const ships = values.length > 1 ? " for each ship" : "";
  const parts = [
    `${someIds(values.map(({ column }) => title(column)))} as ${valueWords(holds)}${ships}`,
    clock ? `${title(clock.column)} as ${slotting?.meaning ?? "the slot's number"}` : "each row as a slot",
    ...(Object.keys(ROLE_WORDS) as (keyof typeof ROLE_WORDS)[])
      .filter((role) => columns[role] >= 0 && (role !== "date" || slotting?.meaning.includes("date")))
      .map((role) => `${title(columns[role])} as ${ROLE_WORDS[role]}`),
  ];
  const isOneLink = !source.wide && columns.to < 0 && columns.ship < 0 && columns.station < 0;
  const kept = filters.map(({ column, cell }) => `${title(column)} is ${cell}`).join(" and ");
  return note(
    "file-read",
    `Took ${parts.slice(0, -1).join(", ")}, and ${parts.at(-1)}.` +
      (isOneLink ? " The table is one link from the station." : "") +
      (kept && ` Kept the rows where ${kept}.`),
  );
}

/** Says which of several likely columns was used, and warns where samples of different links may have been averaged. */
export function doubtsAboutColumns(table: LinkTable, source: LinkSource, isAveraged: boolean): Note[] {
  const { doubts, header, columns, name } = table;
  const used = Object.values(columns).map((column) => header[column]);
  const notes = doubts.flatMap(({ role, rivals }) => {
    const unused = rivals.filter((title) => !used.includes(title));
    if ((role === "value" && source.wide) || (rivals.length > 0 && unused.length === 0)) return [];
    const others = unused.length > 0 ? `, and not "${unused.join('" or "')}"` : "";
    return [note("file-read", `${name}: used the column "${header[columns[role]]}"${others}.`)];
  });
  const mixed = isAveraged ? mixedColumn(table) : undefined;
  if (!mixed) return notes;
  const choice = columnChoice(table, mixed.column);
  const text =
    `Rows that differ in "${bareTitle(header[mixed.column])}" (${someIds(mixed.cells)}) were read as samples of one link. ` +
    `To keep them apart, give that column a role (--columns), or keep one kind (--where "${choice}=${mixed.cells[0]}").`;
  return [...notes, note("ambiguous-layout", text)];
}

/** More kinds of cell than this are a payload or a remark, and no id. */
const MOST_IDS = 50;

/** An unused column that changes within one link in the first rows, and is named like an id or has names for cells. */
function mixedColumn({ header, columns, sample, filters }: LinkTable): { column: number; cells: string[] } | undefined {
  const used = [...Object.values(columns), ...filters.map(({ column }) => column)];
  const ends = [columns.from, columns.to, columns.station, columns.ship, columns.band];
  const rows = sample.filter((cells) => filters.every(({ column, cell }) => cells[column] === cell));
  const kindsOf = (some: readonly string[][], keys: readonly number[]): number =>
    new Set(some.map((cells) => keys.map((key) => cells[key]).join("\n"))).size;
  for (const [column, title] of header.entries()) {
    if (used.includes(column)) continue;
    const filled = rows.filter((cells) => cells[column]);
    const cells = [...new Set(filled.map((row) => row[column]))];
    const isNamedId = LINK_SIGNS.some((sign) => sign.test(wordsOf(title)));
    const hasNames =
      cells.length <= Math.min(MOST_IDS, filled.length / 2) && cells.every((cell) => /^\p{L}/u.test(cell));
    // A status has words too, but only an id differs between rows of one time.
    const keys = isNamedId ? ends : [...ends, columns.slot];
    if ((isNamedId || hasNames) && kindsOf(filled, [...keys, column]) > kindsOf(filled, keys)) return { column, cells };
  }
  return undefined;
}

/** How samples were averaged, and what became of the gaps. */
export function coverageNotes({ samples, sampledSlots, gapSlots, filledSlots }: Coverage, slotting: Slotting): Note[] {
  const slots = `slots of ${secondsText(slotting.slotSeconds)} from ${slotting.start}`;
  const mean =
    samples > sampledSlots
      ? ` A link's rate in a slot is the mean of its samples' rates, of which there are ${figure(samples / sampledSlots)} on average.`
      : "";
  const open = gapSlots - filledSlots;
  const openShare = open / (sampledSlots + gapSlots);
  const percent = (count: number): string => `${figure((100 * count) / (sampledSlots + gapSlots))}%`;
  const filled = filledSlots > 0 ? ` In ${percent(filledSlots)} of its slots, a link keeps the rate before a gap.` : "";
  const gaps = `Between its first and last samples, a link has none in ${percent(open)} of the slots, and does not exist there.`;
  const put = `Put ${counted(samples, "sample")} into ${slots}.${mean}${filled}`;
  if (openShare < 0.4) return [note("file-read", open > 0 ? `${put} ${gaps}` : put)];
  const ways = "Unless those are outages, use longer slots (--slot), or bridge the gaps with fillGaps (--fill-gaps).";
  return [note("file-read", put), note("sparse-samples", `${gaps} ${ways}`, openShare)];
}
