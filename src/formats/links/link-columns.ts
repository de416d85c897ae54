import { plainName, tryLayout, type ColumnSpec, type Row, type Table } from "../../files/table";
import type { Text } from "../../files/text";
import { InputError } from "../../model/errors";
import { bandNumber, unknownBandText, type ProblemHeader } from "../../model/problem";
import { parseNumber } from "../../text/numbers";
import { didYouMean } from "../../text/suggest";
import { NeedsOptions } from "./advice";
import type { LinkRole, LinkSource, LinkValue } from "./link-source";
import { dbmToW } from "./link-values";
import { plainId } from "./node-column";
import { columnWith, meaningOf, SHIP_SIGNS, STATION_SIGNS } from "./value-names";

/** Columns of these names have held slot numbers as well as times. */
const SLOT_OR_TIME = ["t", "time", "time_s", "t_s", "seconds"];
const TIME_NAMES = ["time", "t", "timestamp"]
  .flatMap((stem) => ["sec", "seconds", "ms", "us", "ns", "min", "h", "utc"].map((unit) => `${stem}_${unit}`))
  .concat("timestamp", "timestamp_s", "datetime", "date");

/** The columns that tables of links and schedules share. */
export const LINK_COLUMNS = {
  slot: { names: ["slot", "time_slot", "slot_index", ...SLOT_OR_TIME] },
  from: { names: ["from", "from_id", "tx", "tx_id", "sender", "transmitter", "source", "src", "i"] },
  to: { names: ["to", "to_id", "rx", "rx_id", "receiver", "target", "destination", "dst", "j"] },
  power: { names: ["power_w", "tx_power_w", "power_dbm", "tx_power_dbm", "power"], optional: true },
  band: { names: ["band", "band_id"], optional: true },
} satisfies Record<string, ColumnSpec>;

const VALUE_NAMES: Record<LinkValue, readonly string[]> = {
  rate: ["rate_bps", "rate_kbps", "rate_mbps", "rate_bit_s", "rate_kbit_s", "rate_mbit_s", "rate"],
  gain: ["gain", "gain_linear", "linear_gain", "channel_gain", "path_gain", "beta", "β"],
  "gain-db": ["gain_db", "channel_gain_db", "path_gain_db", "beta_db", "β_db"],
  "path-loss-db": ["path_loss_db", "path_loss", "loss_db", "pl_db"],
  amplitude: ["amplitude"],
  "snr-db": ["snr_db", "sinr_db"],
  snr: ["snr_linear", "snr", "sinr"],
  "received-dbm": ["rssi_dbm", "rssi", "rsrp_dbm", "rx_power_dbm", "received_dbm", "received_power_dbm"],
  "received-w": ["rx_power_w", "received_w", "received_power_w"],
};
const RESEMBLES_VALUE = /^(bit|data|link)?rate|capacity|throughput|bps$|^si?nr|pathloss|(channel|path|link)gain/;

/** A table whose columns have their roles. In `columns`, `slot` is the column of slots or of times. */
export interface LinkTable extends Table<Exclude<LinkRole, "time">> {
  /** The column that says when, and what it counts. `either` is settled by its numbers. With none, each row is a slot. */
  readonly clock?: { readonly column: number; readonly counts: "slots" | "time" | "either" };
  /** One column, or one for each ship of a wide table. */
  readonly values: readonly { readonly column: number; readonly ship?: string }[];
  /** From `where`: the text that a column must have, and the same as a number. */
  readonly filters: readonly { readonly column: number; readonly cell: string; readonly number: number }[];
}

type Specs = Record<keyof LinkTable["columns"], ColumnSpec>;
const UNUSED: ColumnSpec = { names: [], optional: true };
/** Roles that exclude each other. */
const RIVALS = [
  ["slot", "time"],
  ["from", "station"],
  ["from", "ship"],
  ["to", "station"],
  ["to", "ship"],
] as const;

/** The layout that the description and the usual names give this text, if they give one. */
export function findLinkTable(text: Text, source: LinkSource): LinkTable | undefined {
  const { columns: chosen = {}, wide, decimal } = source;
  checkRoles(source);
  const { time, slot = time, ...others } = chosen;
  const mapping = { ...others, slot };
  for (const columns of forms(source)) {
    const table = tryLayout(text, { columns, mapping, decimal });
    if (table instanceof InputError) continue;
    const header = withUnits(table);
    const values = wide ? wideColumns(table, wide) : [{ column: table.columns.value }];
    const used = new Set([...Object.values(table.columns), ...values.map(({ column }) => column)]);
    // A column that nobody named may be the time or the ship, so leaving those out takes the user's word.
    const usesAll = table.header.every((name, column) => used.has(column) || name === "");
    const isOneLink = chosen.value !== undefined || isOnlyOfItsKind(table, source);
    const hasEnds = table.columns.to >= 0 || table.columns.ship >= 0 || wide || isOneLink;
    const hasClock = table.columns.slot >= 0 || source.axes?.join() === "slot,to";
    if (values.length === 0 || !(usesAll || (hasEnds && hasClock))) continue;
    return { ...table, ...header, values, clock: clockOf(table, source), filters: filtersOf(table, source) };
  }
  return undefined;
}

/** Whether the user said what the values are, and just one column is named so. Several may be one for each ship. */
function isOnlyOfItsKind({ header, columns }: Table<keyof Specs>, { holds }: LinkSource): boolean {
  const family = (kind?: string): string | undefined => kind?.split("-")[0];
  const named = header.filter((title) => holds && family(meaningOf(title)) === family(holds));
  const hasIds = columnWith(header, [...STATION_SIGNS, ...SHIP_SIGNS]) >= 0;
  return !hasIds && named.length === 1 && named[0] === header[columns.value];
}

function checkRoles({ columns = {}, wide, file }: LinkSource): void {
  const refuse = (reason: string): never => {
    throw new InputError(reason, file);
  };
  for (const [one, other] of RIVALS) {
    if (columns[one] === undefined || columns[other] === undefined) continue;
    const choice = one === "slot" ? "slot or time" : "from and to, or station and ship";
    refuse(`The roles "${one}" and "${other}" do not go together. In columns, give ${choice}.`);
  }
  const clash = wide && (["from", "to", "ship", "value"] as const).find((role) => columns[role] !== undefined);
  if (clash) refuse(`With wide, the pattern finds the ships and their values. Leave "${clash}" out of columns.`);
}

/** The sets of columns that a table of links can have, the fullest first. */
function* forms({ columns: chosen = {}, holds, wide }: LinkSource): Iterable<Specs> {
  const clock = { names: [...LINK_COLUMNS.slot.names, ...TIME_NAMES] };
  // The order of the roles is the order in which they claim columns.
  const date = { names: ["date"], optional: true };
  const bare = { slot: clock, date, from: UNUSED, to: UNUSED, station: UNUSED, ship: UNUSED };
  const station = { names: ["station", "station_id"], optional: true };
  // In a log, a bare "power" is as likely in dBm as in watts, and a "band" is no band of the problem.
  const ofLog = { ...bare, power: { names: ["power_w", "tx_power_w", "tx_power_dbm"], optional: true }, band: UNUSED };
  const values = wide ? [{ names: [], resembles: patternOf(wide.split("*").map(plainName)) }] : valueSpecs(holds);
  const hasOwnNumbers = chosen.station !== undefined || chosen.ship !== undefined;
  if (!wide && !hasOwnNumbers) for (const value of values) yield { ...bare, ...LINK_COLUMNS, slot: clock, value };
  if (chosen.from !== undefined || chosen.to !== undefined) return;
  const ship = { names: ["ship", "ship_id"] };
  if (!wide) for (const value of values) yield { ...ofLog, station, ship, value };
  if (chosen.ship !== undefined) return;
  for (const value of values) yield { ...ofLog, station, value };
  for (const value of values) yield { ...ofLog, slot: UNUSED, value };
}

/** A received power needs the noise to be known, so any other kind of value is preferred to it. */
function valueSpecs(holds?: LinkValue): ColumnSpec[] {
  const { "received-dbm": dbm, "received-w": watts, ...others } = VALUE_NAMES;
  const usual = Object.values(others).flat();
  const received = { names: [...dbm, ...watts], resembles: /^(rssi|rsrp)/ };
  if (holds?.startsWith("received")) return [{ ...received, names: [...VALUE_NAMES[holds], "value"] }];
  const preferred = { names: holds ? [...VALUE_NAMES[holds], "value", ...usual] : usual, resembles: RESEMBLES_VALUE };
  return holds ? [preferred] : [preferred, received];
}

/** The parts with anything between them, which the expression captures. */
function patternOf(parts: readonly string[]): RegExp {
  return new RegExp(`^${parts.map((part) => part.replace(/[^\w\s]/g, "\\$&")).join("(.*)")}$`, "is");
}

/** Each ship is called by what the stars of the pattern stand for. */
function wideColumns({ header, columns, name }: Table<keyof Specs>, wide: string): LinkTable["values"] {
  const pattern = patternOf(wide.split("*"));
  const taken = Object.entries(columns).flatMap(([role, column]) => (role === "value" ? [] : [column]));
  const ships = new Set<string>();
  return header.flatMap((title, column) => {
    const match = title !== "" && !taken.includes(column) && pattern.exec(bareTitle(title));
    if (!match) return [];
    const ship = match.slice(1).join(" ").trim() || title;
    if (ships.has(ship)) throw new InputError(`Two columns are called "${title}". Rename one of them.`, name);
    ships.add(ship);
    return [{ column, ship }];
  });
}

/** Loggers and data servers put a row of units under the names, and some one more row of words. Both belong to the header. */
function withUnits({ header, headerLine, sample, columns }: Table<keyof Specs>): Partial<LinkTable> {
  const isWords = (cells: readonly string[]): boolean =>
    !/\d/.test(cells[columns.slot] ?? "") && /^\P{N}*\p{L}/u.test(cells[columns.value] ?? "");
  const count = columns.slot < 0 ? 0 : sample.slice(0, 3).findIndex((cells) => !isWords(cells));
  if (count <= 0) return {};
  const [units] = sample;
  const titles = header.map((title, column) => (units[column] ? `${title} (${units[column]})` : title));
  return { header: titles, headerLine: headerLine + count, sample: sample.slice(count) };
}

function clockOf({ header, columns, sample }: Table<keyof Specs>, source: LinkSource): LinkTable["clock"] {
  const { columns: chosen = {}, firstSlot, timeUnit, fillGaps } = source;
  const column = columns.slot;
  if (column < 0) return undefined;
  if (chosen.time !== undefined) return { column, counts: "time" };
  const name = plainName(header[column]);
  if (chosen.slot !== undefined || firstSlot !== undefined || name.includes("slot")) return { column, counts: "slots" };
  const mayCountSlots = columns.to >= 0 ? SLOT_OR_TIME.map(plainName).includes(name) : name === "t";
  const isNumeric = sample.every((cells) => !/\d[-/:]\d/.test(cells[column] ?? ""));
  return { column, counts: mayCountSlots && isNumeric && (timeUnit ?? fillGaps) === undefined ? "either" : "time" };
}

function filtersOf({ header, name }: Table<keyof Specs>, { where = {} }: LinkSource): LinkTable["filters"] {
  return Object.entries(where).map(([title, cell]) => {
    const named = header.findIndex((other) => plainName(other) === plainName(title));
    const column = named < 0 && /^\d+$/.test(title) && Number(title) <= header.length ? Number(title) - 1 : named;
    if (column >= 0) return { column, cell: String(cell), number: parseNumber(String(cell)) };
    const hint = didYouMean(title, header);
    throw new InputError(`where names no column "${title}". The columns are: ${titleList(header)}.${hint}`, name);
  });
}

/** A column's name without the comment mark that a simulator puts before its header. */
export function bareTitle(title: string): string {
  return title.replace(/^[#%]\s*/, "");
}

/** The first names of a header, for a message. */
export function titleList(header: readonly string[]): string {
  const shown = header.slice(0, 30).map((title) => bareTitle(title).replace(/\p{C}/gu, "?").slice(0, 40));
  return shown.join(", ") + (header.length > shown.length ? ` and ${header.length - shown.length} more` : "");
}

/** How the option `columns` would name a column: by its title where a flag can spell that, or else by its position. */
export function columnChoice(
  { header, headerLine }: { header: readonly string[]; headerLine: number },
  column: number,
): string | number {
  const title = bareTitle(header[column]);
  const isUnique = header.filter((other) => plainName(other) === plainName(title)).length === 1;
  return headerLine > 0 && isUnique && /^(?!\d+$)[^,=\p{C}]{1,60}$/u.test(title) ? title : column + 1;
}

/** What the values are called: their column's title, or a wide table's pattern. */
export function valueTitle({ header, values }: LinkTable, { wide }: LinkSource): string {
  return wide && meaningOf(wide) ? wide : bareTitle(header[values[0].column]);
}

/** What the value columns hold. */
export function valueMeaning(table: LinkTable, source: LinkSource): LinkValue {
  const title = valueTitle(table, source);
  // The unit may stand in the part of a name that the pattern leaves open.
  const holds = source.holds ?? meaningOf(table.header[table.values[0].column]) ?? meaningOf(title);
  if (holds) return holds;
  const numbers = table.sample.map((cells) => parseNumber(cells[table.values[0].column] ?? "")).filter(Number.isFinite);
  throw new NeedsOptions(
    `The name "${title}" does not say what its values are. Set holds (--holds) to one of ${Object.keys(VALUE_NAMES).join(", ")}.`,
    table.name,
    likelyKinds(numbers).map((kind) => ({ holds: kind })),
  );
}

/** The kinds of value that such numbers usually are. They are only ever offered, and never assumed. */
export function likelyKinds(numbers: readonly number[]): LinkValue[] {
  const middle = [...numbers].sort((a, b) => a - b)[numbers.length >> 1] ?? 0;
  if (middle < -30) return ["received-dbm", "gain-db"];
  if (middle > 0 && middle < 1e-3) return ["gain", "received-w"];
  if (middle < 50) return numbers.some((number) => number < 0) ? ["snr-db"] : ["snr-db", "snr"];
  return middle < 300 ? ["path-loss-db", "snr"] : ["rate", "snr"];
}

/** A function that reads a row's power in watts, if it has one. */
export function powerReader({
  header,
  columns,
}: Pick<Table<"power">, "header" | "columns">): (row: Row) => number | undefined {
  const column = columns.power;
  const isDbm = column >= 0 && plainName(header[column]).endsWith("dbm");
  return (row) => {
    if (row.isEmpty(column)) return undefined;
    const powerW = isDbm ? dbmToW(row.finite(column)) : row.finite(column);
    if (powerW >= 0 && powerW < Infinity) return powerW;
    throw new InputError(`A power must be finite and 0 W or more, but it is ${powerW}.`, row.place);
  };
}

/** A function that reads a row's band as its number. With one band, the cell or the whole column may be missing. */
export function bandReader(header: ProblemHeader, { columns }: Pick<Table<"band">, "columns">): (row: Row) => number {
  const numbers = new Map<string, number>();
  return (row) => {
    const id = row.isEmpty(columns.band) ? "" : row.text(columns.band);
    let band = numbers.get(id);
    if (band !== undefined) return band;
    band = bandNumber(header, id);
    if (band < 0) band = bandNumber(header, plainId(id.trim()));
    if (band < 0) throw new InputError(unknownBandText(header, id), row.place);
    numbers.set(id, band);
    return band;
  };
}
