import { plainName } from "../../files/table";
import { note, type Note } from "../../model/notes";
import { counted, figure, someIds } from "../../text/wording";
import { bareTitle, columnChoice, type LinkTable } from "./link-columns";
import type { LinkSource } from "./link-source";
import type { Coverage } from "./slot-means";
import { secondsText, type Slotting } from "./slotting";

const ROLE_WORDS = {
  date: "the date",
  from: "the sender",
  to: "the receiver",
  station: "the station",
  ship: "the ship",
  power: "the sender's power",
  band: "the band",
} as const;

/** What was understood, in the table's own names. */
export function understood(table: LinkTable, source: LinkSource, valueWords: string, slotting?: Slotting): Note {
  const { header, columns, values, clock, filters } = table;
  const title = (column: number): string => `"${bareTitle(header[column])}"`;
  const ships = values.length > 1 ? " for each ship" : "";
  const parts = [
    `${someIds(values.map(({ column }) => title(column)))} as ${valueWords}${ships}`,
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

/** Says which of several likely columns was used. */
export function doubtsAboutColumns(table: LinkTable, source: LinkSource): Note[] {
  const { doubts, header, columns, name } = table;
  const used = Object.values(columns).map((column) => header[column]);
  return doubts.flatMap(({ role, rivals }) => {
    const unused = rivals.filter((title) => !used.includes(title));
    if ((role === "value" && source.wide) || (rivals.length > 0 && unused.length === 0)) return [];
    const others = unused.length > 0 ? `, and not "${unused.join('" or "')}"` : "";
    return [note("file-read", `${name}: used the column "${header[columns[role]]}"${others}.`)];
  });
}

/** Warns where the ids of a cellular trace are not one for each ship. */
export function doubtsAboutIds(table: LinkTable, senders: ReadonlySet<string>, receivers: ReadonlySet<string>): Note[] {
  const { header, columns } = table;
  const title = bareTitle(header[columns.ship] ?? "");
  const doubt = (text: string): Note[] => [note("ambiguous-layout", text)];
  if (plainName(title) === "rnti" && senders.size > 1) {
    const where = `${columnChoice(table, columns.station)}=${[...senders][0]}`;
    return doubt(
      `Each cell has its own numbers in "${title}", so users of different cells may have been read as one ship. ` +
        `Give the role ship to the IMSI, or keep one cell (--where "${where}").`,
    );
  }
  if (plainName(title) !== "imsi" || !receivers.has("0") || receivers.size === 1) return [];
  return doubt(
    `The 0 in "${title}" was read as a ship, but it usually marks users that have not yet connected. ` +
      "To leave it out, begin after its last row with start (--start).",
  );
}

/** How samples were averaged, and what became of the gaps. */
export function coverageNotes(coverage: Coverage, slotting: Slotting): Note[] {
  return [...gapNotes(coverage, slotting), ...overlapNotes(coverage, slotting)];
}

function overlapNotes({ overlapSlot }: Coverage, slotting: Slotting): Note[] {
  if (overlapSlot === undefined) return [];
  const text =
    `From ${slotting.startOf(overlapSlot)}, the rows of a link go through the same times more than once, and were averaged. ` +
    "If the clocks went back for winter, give timeZone (--time-zone), such as Europe/Oslo. " +
    "If the file holds several links or runs, give their column a role (--columns), or keep one (--where).";
  return [note("ambiguous-layout", text)];
}

function gapNotes({ samples, sampledSlots, gapSlots, filledSlots }: Coverage, slotting: Slotting): Note[] {
  const slots = `slots of ${secondsText(slotting.slotSeconds)} from ${slotting.startOf(0)}`;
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
