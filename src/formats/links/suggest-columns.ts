import { readClockMs, readWrittenTime } from "../../files/dates";
import { plainName, tryLayout, type ColumnSpec } from "../../files/table";
import type { Text } from "../../files/text";
import { InputError } from "../../model/errors";
import { parseNumber } from "../../text/numbers";
import { didYouMean } from "../../text/suggest";
import { NeedsOptions, type Change } from "./advice";
import { bareTitle, columnChoice, likelyKinds, LINK_COLUMNS, titleList } from "./link-columns";
import type { LinkRole, LinkSource } from "./link-source";
import { columnWith, meaningOf, namesNoChannel, SHIP_SIGNS, STATION_SIGNS } from "./value-names";

/** The words in the name of a column of times, the best sign first. */
const TIME_SIGNS = [/\btime|stamp|^t$/, /date|\bsec|epoch|\butc\b|millis/];
/** The kinds of value, the one that needs the fewest assumptions first. A log's "rate" is often a setting. */
const VALUE_ORDER = [/^snr/, /^(gain|path|amp)/, /^received/, /^rate/];

const OTHER_WAYS =
  "A table of another shape, such as a contact plan, can be turned into rows for loadProblem: " +
  "see docs/datasets.md#anything-else. If the file holds tracks, add --station LAT,LON.";

/** The start of any table, whatever its columns are. */
interface Preview {
  readonly header: readonly string[];
  readonly headerLine: number;
  readonly sample: readonly (readonly string[])[];
}

/** Why a text is no table of links as it was described: the columns that it has, and a description to try. */
export function refuseColumns(text: Text, source: LinkSource): InputError {
  if (/^\s*[[{]\s*["[{]/.test(text.head)) {
    return new InputError("Links are not read from JSON. Parse it, and give its rows to loadProblem.", text.name);
  }
  if (text.head.slice(0, 20).includes("\0")) {
    const way = "Save it as CSV or .npy, or in MATLAB with save(..., '-v7').";
    return new InputError(`This is neither text nor a kind of array file that is read. ${way}`, text.name);
  }
  const table = preview(text);
  if (table instanceof InputError) return table;
  const { header, headerLine, sample } = table;
  const unknown = Object.values(source.columns ?? {}).find((choice) => choice && columnOf(header, choice) < 0);
  const cause =
    unknown === undefined
      ? `Found no column for ${lacking(table, source)}.`
      : `Found no column "${unknown}".${didYouMean(String(unknown), header.map(bareTitle))}`;
  const found =
    headerLine > 0
      ? `The columns are: ${titleList(header)}.`
      : `The table has no header, and its first row is: ${titleList(sample[0])}.`;
  const place = headerLine > 0 ? `${text.name}, line ${headerLine}` : text.name;
  const change = suggestion(table, source);
  const isNew = JSON.stringify({ ...source, rows: 0, ...change }) !== JSON.stringify({ ...source, rows: 0 });
  if (change && isNew) {
    const check = "Say which is which. The line below is a guess from the names and the first rows, so check it.";
    return new NeedsOptions(`${cause} ${found} ${check}`, place, [change]);
  }
  const how = "Name them, or number them from 1, as in --columns time=1,from=2,to=3,value=4 with --holds.";
  return new InputError(`${cause} ${found} ${how} ${OTHER_WAYS}`, place);
}

/** Whether a text has a column that is named like a channel's value. */
export function namesChannel(text: Text): boolean {
  const table = preview(text);
  return !(table instanceof InputError) && table.header.some(meaningOf);
}

function preview(text: Text): Preview | InputError {
  const time: ColumnSpec = { names: ["t"], resembles: /time|slot|date/ };
  const value: ColumnSpec = { names: [], resembles: /si?nr|rssi|rsrp|loss|gain|rate|power/ };
  // Failing any name, the delimiter is one that gives a second column.
  const attempts: Record<string, ColumnSpec>[] = [{ time, value }, { value }, { time }, { second: { names: [] } }, {}];
  const tables = attempts.flatMap((columns) => {
    const found = tryLayout(text, { columns, mapping: { second: 2 } });
    return found instanceof InputError ? [] : [found];
  });
  // Under the wrong delimiter a whole line is one name, which resembles almost anything.
  const table = tables.find(({ header }) => header.length > 1) ?? tables[0];
  if (!table) return new InputError("This file has no rows.", text.name);
  const numbers = table.header.filter((cell) => /^[-+.]?\d/.test(cell)).length;
  if (numbers <= table.header.length / 2) return table;
  return { header: table.header.map(() => ""), headerLine: 0, sample: [table.header, ...table.sample] };
}

function columnOf(header: readonly string[], choice: string | number): number {
  if (typeof choice === "number") return choice <= header.length ? choice - 1 : -1;
  return header.findIndex((title) => plainName(title) === plainName(choice));
}

function usualColumn(header: readonly string[], { names }: ColumnSpec): number {
  return names.map((name) => columnOf(header, name)).find((column) => column >= 0) ?? -1;
}

function lacking({ header }: Preview, { columns = {}, wide }: LinkSource): string {
  if (wide && !header.some((title) => plainName(title).startsWith(plainName(wide.split("*")[0])))) return `"${wide}"`;
  const has = (role: "slot" | "from" | "to", other: LinkRole): boolean =>
    (columns[role] ?? columns[other]) !== undefined || usualColumn(header, LINK_COLUMNS[role]) >= 0;
  const roles = [
    !has("slot", "time") && columnWith(header, TIME_SIGNS) < 0 && "the slot or the time",
    !wide && !(has("from", "station") && has("to", "ship")) && "the two ends of a link",
    !wide && columns.value === undefined && !header.some(meaningOf) && "a rate, gain, loss, SNR or received power",
  ];
  return roles.filter(Boolean).join(", nor for ") || "each of the time, the ends and the value by its usual name";
}

/** The user's own choices that name a column stay, and the rest is filled in. Undefined if no column looks like a value. */
function suggestion(table: Preview, source: LinkSource): Change | undefined {
  const { header } = table;
  const roles: Partial<Record<LinkRole, number>> = {};
  for (const [role, choice] of Object.entries(source.columns ?? {})) {
    if (choice !== undefined && columnOf(header, choice) >= 0) roles[role as LinkRole] = columnOf(header, choice);
  }
  const take = (role: LinkRole, column: number): void => {
    if (column >= 0 && !Object.values(roles).includes(column)) roles[role] ??= column;
  };
  if ((roles.slot ?? roles.time) === undefined) {
    take("time", timeColumn(table));
    if (roles.time === undefined) take("slot", columnWith(header, [/slot/]));
  }
  const [from, to] = [LINK_COLUMNS.from, LINK_COLUMNS.to].map((spec) => usualColumn(header, spec));
  const hasBothEnds = (roles.from ?? from) >= 0 && (roles.to ?? to) >= 0;
  if (hasBothEnds && (roles.station ?? roles.ship) === undefined) {
    take("from", from);
    take("to", to);
  } else {
    const { from: sender = -1, to: receiver = to } = roles;
    delete roles.from;
    delete roles.to;
    for (const column of [sender, columnWith(header, STATION_SIGNS)]) take("station", column);
    for (const column of [receiver, columnWith(header, SHIP_SIGNS)]) take("ship", column);
  }

  // The column that a header leaves without a name is the index of pandas or R.
  const isIndex = (column: number): boolean => table.headerLine > 0 && header[column] === "";
  const free = [...header.keys()].filter((column) => !Object.values(roles).includes(column) && !isIndex(column));
  const candidates = roles.value === undefined ? valueColumns(table, free, source) : [roles.value];
  if (candidates.length === 0) return undefined;
  const hasShips = (roles.to ?? roles.ship) !== undefined;
  const wide = hasShips ? undefined : sharedPattern(table, candidates, free);
  // Nothing speaks for one of several columns whose names say something else.
  if (!wide && candidates.length > 1 && header[candidates[0]] && !meaningOf(header[candidates[0]])) return undefined;
  if (!wide) roles.value = candidates[0];
  const hasClock = (roles.slot ?? roles.time) !== undefined;
  if (!hasClock && hasShips) return undefined;
  const columns = Object.entries(roles).map(([role, column]) => [role, columnChoice(table, column)]);
  return {
    columns: columns.length > 0 ? Object.fromEntries(columns) : undefined,
    wide,
    ...(!hasClock && { axes: ["slot", "to"] }),
  };
}

function timeColumn({ header, headerLine, sample }: Preview): number {
  const named = columnWith(header, TIME_SIGNS);
  if (named >= 0) return named;
  const isWritten = (cell = ""): boolean => /\d[-/:.]\d+[-/:.]\d/.test(cell) && isTime(cell);
  const written = header.findIndex((_, column) => isWritten(sample[0]?.[column]));
  const first = numbersIn(sample, 0);
  const counts =
    !/slot/i.test(header[0]) && first.length > 1 && first.every((number, k) => k === 0 || number >= first[k - 1]);
  return written < 0 && counts && (headerLine === 0 || !meaningOf(header[0])) && first.at(-1)! > first[0] ? 0 : written;
}

function isTime(cell: string): boolean {
  return readWrittenTime(cell) !== undefined || !Number.isNaN(readClockMs(cell));
}

/** The columns of the best kind of value by name, or else those whose numbers suit a channel. */
function valueColumns({ header, sample }: Preview, free: readonly number[], { holds }: LinkSource): number[] {
  const numeric = free.filter((column) => sample.length === 0 || numbersIn(sample, column).length > 0);
  const kinds = holds ? [new RegExp(`^${holds.slice(0, 3)}`), ...VALUE_ORDER] : VALUE_ORDER;
  for (const kind of kinds) {
    const named = numeric.filter((column) => kind.test(meaningOf(header[column]) ?? ""));
    if (named.length > 0) return named;
  }
  const telling = numeric.filter(
    (column) =>
      !namesNoChannel(header[column]) && /^(received-dbm|gain)$/.test(likelyKinds(numbersIn(sample, column))[0]),
  );
  return telling.length > 0 || numeric.length < free.length ? telling : numeric;
}

/** A pattern for several columns that are all the rest of the table, or that differ in one part of their names. */
function sharedPattern({ header }: Preview, columns: readonly number[], free: readonly number[]): string | undefined {
  if (columns.length < 2) return undefined;
  const titles = columns.map((column) =>
    bareTitle(header[column]).split(/(?<=[^\p{L}\d])|(?=[^\p{L}\d])|(?<=\p{L})(?=\d)/u),
  );
  const shared = (lists: readonly string[][]): string[] => {
    const differs = lists[0].findIndex((part, k) => lists.some((list) => list[k] !== part));
    return lists[0].slice(0, Math.max(differs, 0));
  };
  const start = shared(titles);
  const end = shared(titles.map((parts) => parts.slice(start.length).reverse())).reverse();
  const pattern = `${start.join("")}*${end.join("")}`;
  return pattern !== "*" || columns.length === free.length ? pattern : undefined;
}

function numbersIn(sample: Preview["sample"], column: number): number[] {
  return sample.map((cells) => parseNumber(cells[column] ?? "")).filter(Number.isFinite);
}
