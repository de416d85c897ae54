import { plainName, type Row } from "../../files/table";
import { InputError } from "../../model/errors";
import { checkProblemSize, PROBLEM_LIMITS } from "../../model/limits";
import type { Note } from "../../model/notes";
import { didYouMean } from "../../text/suggest";
import { someIds } from "../../text/wording";
import { NeedsOptions } from "./advice";
import { forEachLinkRow } from "./dataset";
import { bareTitle, columnChoice, type LinkTable } from "./link-columns";
import type { LinkSource } from "./link-source";
import { plainId } from "./node-column";
import { SampleTimes } from "./sample-times";
import { slotTimes, type KnownSlots, type Slotting } from "./slotting";
import { doubtsAboutIds } from "./table-notes";
import { columnWith, SHIP_SIGNS, STATION_SIGNS } from "./value-names";

/** What a first pass over a table finds. */
export interface Outline {
  readonly rows: number;
  /** The cells of the columns `from` or `station`, and `to` or `ship`. */
  readonly senders: ReadonlySet<string>;
  readonly receivers: ReadonlySet<string>;
  readonly slots: number;
  /** Set if the table has times. */
  readonly slotting?: Slotting;
  readonly notes: readonly Note[];
}

export async function outlineOfTable(source: LinkSource, table: LinkTable, known: KnownSlots): Promise<Outline> {
  const { clock, columns, name } = table;
  const [sender, receiver] = [Math.max(columns.from, columns.station), Math.max(columns.to, columns.ship)];
  const [senders, receivers] = [new Set<string>(), new Set<string>()];
  const times = clock && clock.counts !== "slots" ? new SampleTimes(table, source) : undefined;
  let [rows, lastSlot] = [0, 0];
  const addEnds = (row: Row): void => {
    if (sender >= 0) senders.add(row.text(sender));
    if (receiver >= 0) receivers.add(row.text(receiver));
  };
  await forEachLinkRow(source, table, (row) => {
    if (times) times.add(row);
    // A cell that is no number gets its message in the second pass.
    else if (clock) lastSlot = Math.max(lastSlot, row.number(clock.column) || 0);
    addEnds(row);
    if (senders.has("") || receivers.has(""))
      throw new InputError("This row lacks the id of a station or ship.", row.place);
    const nodes = Math.max(senders.size, receivers.size);
    if (nodes > PROBLEM_LIMITS.stations + PROBLEM_LIMITS.ships) checkProblemSize({ ships: nodes }, name);
    rows++;
  });
  if (rows === 0) refuseWithoutRows(source, table);
  const samplesPerLink = rows / Math.max(1, receivers.size);
  const { slotting, notes = [] } = times ? slotTimes(times, table, source, known, samplesPerLink) : {};
  // A ship that is logged only outside the span is no part of the problem, whose demand could never be met.
  if (slotting && (source.start ?? source.end) !== undefined) {
    const nextSlot = slotting.rowSlots();
    senders.clear();
    receivers.clear();
    await forEachLinkRow(source, table, (row) => nextSlot() >= 0 && addEnds(row));
  }
  if (times && !slotting) lastSlot = times.seconds.reduce((a, b) => Math.max(a, b));
  const numbered = clock ? Math.floor(lastSlot) + 1 - (source.firstSlot ?? 0) : rows;
  const slots = slotting?.slots ?? Math.max(1, numbered);
  if (known.slots === undefined) checkProblemSize({ slots }, name);
  return { rows, senders, receivers, slots, slotting, notes: [...notes, ...doubtsAboutIds(table, senders, receivers)] };
}

export function refuseWithoutRows({ where }: LinkSource, { name, filters, header, sample }: LinkTable): never {
  if (!where || sample.length === 0) {
    const way = "For a problem with no links, list one with a rate of 0.";
    throw new InputError(`This file has no rows under its header. ${way}`, name);
  }
  const seen = filters.map(({ column }) => {
    const cells = new Set(sample.map((row) => row[column]));
    return `"${bareTitle(header[column])}" starts with ${someIds([...cells])}`;
  });
  throw new NeedsOptions(`No row has the cells that where asks for: ${seen.join(", and ")}.`, name, [
    { where: undefined },
  ]);
}

/** The nodes of a table that has no problem file. `shore` names the stations among `from` and `to`. */
export function nodesOfTable(
  outline: Outline,
  table: LinkTable,
  source: LinkSource,
  shore?: readonly string[],
): { stationIds: string[]; shipIds: string[] } {
  const { columns, header, values, name } = table;
  const [senders, receivers] = [idsOf(outline.senders), idsOf(outline.receivers)];
  if (columns.to >= 0) return sharedNumbering(senders, receivers, table, source, shore);
  if (shore) {
    throw new NeedsOptions('The option "shore" is for a table with from and to.', name, [{ shore: undefined }]);
  }
  const shipIds = columns.ship >= 0 ? receivers : idsOf(values.map(({ ship = "S1" }) => ship));
  const stationIds = columns.station >= 0 ? senders : ["BS"];
  // Cell 1 and user 1 are two nodes, so the stations take their column's name.
  const prefix = columns.station >= 0 ? bareTitle(header[columns.station]) : "Station";
  const clashes = stationIds.some((id) => shipIds.includes(id));
  return { stationIds: clashes ? stationIds.map((id) => `${prefix} ${id}`) : stationIds, shipIds };
}

function idsOf(cells: Iterable<string>): string[] {
  const ids = new Set([...cells].map((cell) => plainId(cell.normalize())));
  return [...ids].sort(new Intl.Collator("en", { numeric: true }).compare);
}

/** With `from` and `to`, the stations are the nodes that never receive, unless `shore` names them. */
function sharedNumbering(
  senders: readonly string[],
  receivers: readonly string[],
  table: LinkTable,
  source: LinkSource,
  shore?: readonly string[],
): { stationIds: string[]; shipIds: string[] } {
  const { columns, header, name } = table;
  const all = idsOf([...senders, ...receivers]);
  if (shore) {
    const stranger = shore.find((id) => !all.includes(id));
    if (stranger === undefined) return { stationIds: idsOf(shore), shipIds: all.filter((id) => !shore.includes(id)) };
    const hint = didYouMean(stranger, all);
    throw new InputError(`shore names "${stranger}", but the table's nodes are ${someIds(all)}.${hint}`, name);
  }
  const receiving = new Set(receivers);
  const stationIds = senders.filter((id) => !receiving.has(id));
  const [from, to] = [columns.from, columns.to].map((column) => columnChoice(table, column));
  const apart = { columns: { ...source.columns, from: undefined, to: undefined, station: from, ship: to } };
  const named = { shore: [senders[0]] };
  const namesRoles =
    columnWith([header[columns.from]], STATION_SIGNS) === 0 && columnWith([header[columns.to]], SHIP_SIGNS) === 0;
  if (stationIds.length === 0 || (namesRoles && stationIds.length < senders.length)) {
    const both = senders.filter((id) => receiving.has(id));
    throw new NeedsOptions(
      `${stationIds.length === 0 ? "No node sends without ever receiving" : "The two ends share ids"}: ` +
        `${someIds(both)} in "${from}" and in "${to}". If stations and ships each have their own numbers, ` +
        "give the columns the roles station and ship. If a station also receives, name it with shore (--shore).",
      name,
      namesRoles || senders.length === 1 ? [apart, named] : [named, apart],
    );
  }
  // With no list of nodes to check against, a misspelt sender would quietly become one more station.
  const spellings = new Map(receivers.map((id) => [plainName(id), id]));
  for (const id of stationIds) {
    const twin = spellings.get(plainName(id));
    if (twin) {
      const reason = `"${id}" and "${twin}" look like one node. Spell it one way, or list both in a problem file.`;
      throw new InputError(reason, name);
    }
    spellings.set(plainName(id), id);
  }
  return { stationIds, shipIds: [...receivers] };
}
