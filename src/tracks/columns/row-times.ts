import type { Cells, Sample } from "../../files/cells";
import { DAY_MS, isoTime, readClockMs, readWrittenTime } from "../../files/dates";
import type { DateOrder } from "../../files/options";
import { EPOCH_DAY } from "../../files/time-column";
import { wordsOf } from "../../files/words";
import { parseNumber } from "../../text/numbers";
import { namedColumns } from "./names";
import { clockSpeller } from "./packed-clock";
import { countSpeller, type TimeReading } from "./time-unit";

/** The day given to times that have no date, and to fixes that have no time. */
export const SOME_DAY_MS = Date.UTC(2000, 0, 1);
export const NO_DATE_NOTE = `The times have no date, so they start on ${isoTime(SOME_DAY_MS).slice(0, 10)}.`;

/** The columns that make up a time. */
export interface TimeColumns {
  /** One time, or an arrival and a departure. Empty if the hour and the minute have columns of their own. */
  readonly times: readonly number[];
  /** The date's column, or those of the year, the month and the day, or of the year and its day. */
  readonly date: readonly number[];
  /** The hour's, the minute's and the second's, as far as there are any. Beside `times`, just the second's. */
  readonly clock: readonly number[];
}

/** A row's times as written, each with its date: one time, or an arrival and a departure. */
export type RowTimes = (row: Cells, id: string) => string[];

/** Works out how a table spells its times. */
export function rowTimesOf(time: TimeColumns, sample: Sample, reading: TimeReading): RowTimes {
  const { times: columns, date, clock } = time;
  const { header, rows } = sample;
  const allCells = rows.flatMap((row) => columns.map((column) => row.text(column).trim()).filter(Boolean));
  const cells = allCells.slice(0, 400);
  const heading = header[columns[0] ?? clock[0] ?? date[0]];
  const timeZone = /(?:utc|gmt) ?[+-]\d{1,2}(?::\d\d)?/i.exec(heading)?.[0];
  reading.times.assume({ timeZone, dateOrder: impliedOrder(header, `${heading} ${header[date[0]]}`, cells) });

  const spell = clockSpeller(heading, allCells, date.length > 0, reading);
  const isClock =
    columns.length === 0 || cells.filter((cell) => !Number.isNaN(elapsedMs(spell(cell)))).length > cells.length / 2;
  const written = writtenTimes(time, isClock ? spell : countSpeller(heading, cells, reading));
  const firstOf = (row: Cells): string => written(row)[0];
  const steps: ((spelling: string, row: Cells, id: string) => string)[] = [
    halfDayQualifier(sample, firstOf),
    isClock ? dateAdder(date, cells, reading) : undefined,
    zoneQualifier(sample, heading, firstOf, reading),
  ].filter((step) => step !== undefined);
  // Counts in a given unit are spelt only for these steps: reading them as they are takes half the time.
  if (steps.length === 0) return reading.times.options.timeUnit ? writtenTimes(time) : written;
  return (row, id) => written(row).map((cell) => cell && steps.reduce((text, step) => step(text, row, id), cell));
}

/** A row's times, without a date that stands apart. */
function writtenTimes({ times, clock }: TimeColumns, spell?: (cell: string) => string): (row: Cells) => string[] {
  if (times.length === 0) return (row) => [clockOfParts(clock.map((column) => row.text(column)))];
  const cellsOf = (row: Cells): string[] => {
    if (times.length === 1) return [row.text(times[0]).trim()];
    const both = times.map((column) => row.text(column).trim()).filter((cell) => /\d/.test(cell));
    return both.length > 0 ? both : [""];
  };
  const spelt = spell ? (row: Cells) => cellsOf(row).map(spell) : cellsOf;
  return clock.length === 0 ? spelt : (row) => spelt(row).map((cell) => withSeconds(cell, row.text(clock[0])));
}

function dateAdder(
  date: readonly number[],
  clocks: readonly string[],
  { tally }: TimeReading,
): (clock: string, row: Cells, id: string) => string {
  const dateOf = dateReader(date);
  if (date.length > 0) return (clock, row) => joined(dateOf(row), clock);
  tally.note(NO_DATE_NOTE);
  const addDate = dateFromOrder(clocks.some((cell) => elapsedMs(cell) > DAY_MS + 1000));
  return (clock, _, id) => addDate(clock, id);
}

/** A time of day, or a time since the start such as `42:00` or pandas' `1 days 18:00:00`. Otherwise NaN. */
export function elapsedMs(cell: string): number {
  const [, days = 0, hours, rest] = /^(?:(\d+) days?,? )?(\d{1,4})(:\d\d(?::[\d.]+)?)Z?$/.exec(cell) ?? [];
  return hours === undefined
    ? readClockMs(cell)
    : Number(days) * DAY_MS + Number(hours) * 3_600_000 + readClockMs(`0${rest}`);
}

function impliedOrder(header: readonly string[], headings: string, sample: readonly string[]): DateOrder | undefined {
  if (/mm.dd.yy/i.test(headings)) return "month-first";
  // The Danish Maritime Authority puts the day first, unless a spreadsheet has since rewritten its dates.
  const isDanish = namedColumns(header, "kind").length > 0 || /^# ?timestamp /i.test(headings);
  const asWritten = sample.filter((cell) => /^\d\d\/(0\d|1[0-2])\/\d{4} \d\d:\d\d(:\d\d)?$/.test(cell));
  return /dd.mm.yy/i.test(headings) || (isDanish && asWritten.length > sample.length / 2) ? "day-first" : undefined;
}

/** People write a date once and leave the cells under it empty. */
function dateReader(columns: readonly number[]): (row: Cells) => string {
  let date = "";
  return (row) => {
    const [first = "", ...rest] = columns.map((column) =>
      row
        .text(column)
        .trim()
        .replace(/^(\d+)\.0$/, "$1"),
    );
    if (first === "") return date;
    const year = first.length <= 2 ? 2000 + Number(first) : Number(first);
    if (rest.length === 2) return (date = `${year}-${rest[0]}-${rest[1]}`);
    if (rest.length === 1) return (date = dayText(Date.UTC(year, 0, Number(rest[0]))));
    // A date cell that has lost its format shows the spreadsheet's day number.
    if (/^\d{5}$/.test(first)) return (date = dayText((Number(first) - EPOCH_DAY.excel) * DAY_MS));
    return (date = first.replace(/[T ]0?0:00(:00(\.0+)?)?Z?$/, "").replace(/^(20\d\d)(\d\d)(\d\d)$/, "$1-$2-$3"));
  };
}

function dayText(timeMs: number): string {
  return Math.abs(timeMs) < 1e14 ? isoTime(timeMs).slice(0, 10) : "?";
}

function withSeconds(time: string, seconds: string): string {
  return /(^|[ T])\d\d?:\d\d$/.test(time) && /^[0-5]?\d(\.\d+)?$/.test(seconds)
    ? `${time}:${seconds.replace(/^\d(?!\d)/, "0$&")}`
    : time;
}

function clockOfParts(parts: readonly string[]): string {
  const seconds = parts.reduce((sum, part, k) => sum + parseNumber(part) * [3600, 60, 1][k], 0);
  return seconds >= 0 && seconds < 86_400 ? isoTime(Math.round(seconds * 1000)).slice(11, -1) : parts.join(":");
}

/** A timetable's 25:30 is half past one on the next day. */
function joined(date: string, clock: string): string {
  const lateMs =
    /^(2[5-9]|24:(?!00)|[3-9]\d:)/.test(clock) && /^\d{4}-\d\d-\d\d$/.test(date)
      ? Date.parse(date) + elapsedMs(clock)
      : NaN;
  return Number.isNaN(lateMs) ? `${date} ${clock}` : isoTime(lateMs).slice(0, -1);
}

/** A clock that steps back by more than half a day has passed midnight, unless it counts on past 24 hours. */
export function dateFromOrder(countsOn: boolean): (clock: string, id: string) => string {
  const latestMs = new Map<string, number>();
  return (clock, id) => {
    const clockMs = elapsedMs(clock);
    if (!(clockMs < 1e12)) return clock;
    const beforeMs = countsOn ? 0 : (latestMs.get(id) ?? 0);
    const timeMs = clockMs + DAY_MS * Math.max(0, Math.ceil((beforeMs - clockMs) / DAY_MS - 0.5));
    latestMs.set(id, timeMs);
    return isoTime(SOME_DAY_MS + timeMs).slice(0, -1);
  };
}

/** Completes a row's time from another of its cells. */
type Qualifier = (spelling: string, row: Cells) => string;

const HALF_DAY = /^[ap]\.?m\.?$/i;
const ZONE_NAME = /^(tz|time ?zone|(utc|gmt|tz|time ?zone) ?offset)( name| id| hours| h)?$/;
const ENDS_IN_CLOCK = /(?<![\d:+-])(\d\d?):\d\d(?::\d\d(?:\.\d+)?)?(?: [ap]\.?m\.?)?$/i;
const ROWS = 400;

/** Absent unless some column says AM or PM, and the clock has twelve hours. */
function halfDayQualifier({ header, rows }: Sample, clockOf: (row: Cells) => string): Qualifier | undefined {
  const some = rows.slice(0, ROWS);
  const column = header.findIndex((_, k) => mostly(some, (row) => HALF_DAY.test(row.text(k).trim())));
  if (column < 0) return undefined;
  const hasTwelveHours = mostly(rows, (row) => /(^|[ T])(0?[1-9]|1[0-2]):\d\d(:[\d.]+)?$/.test(clockOf(row)));
  return hasTwelveHours ? (spelling, row) => spelling && `${spelling} ${row.text(column).trim()}`.trim() : undefined;
}

/** Absent unless some column names the zone, and neither the times, their heading nor the user do. */
function zoneQualifier(
  { header, rows }: Sample,
  heading: string,
  timeOf: (row: Cells) => string,
  { times, tally }: TimeReading,
): Qualifier | undefined {
  const column = header.findIndex((name) => ZONE_NAME.test(wordsOf(name.replace(/^.*\./, ""))));
  if (column < 0 || times.options.timeZone || /\b(utc|gmt|z|zulu)\b/.test(wordsOf(heading))) return undefined;
  const some = rows.slice(0, ROWS).filter((row) => row.text(column).trim() !== "");
  if (!mostly(some, (row) => ENDS_IN_CLOCK.test(timeOf(row)))) return undefined;
  const zoneOf = (row: Cells): string => spellZone(row.text(column).trim());
  const isUnderstood = mostly(some, (row) => {
    const written = readWrittenTime(`2000-01-01 00:00 ${zoneOf(row)}`);
    return (written?.offsetMs ?? written?.zone) !== undefined;
  });
  const advice = "The option timeZone (--time-zone) changes that.";
  if (!isUnderstood) {
    tally.warn(`The zones in "${header[column]}" are not understood, so the times are taken as UTC. ${advice}`);
    return undefined;
  }
  tally.note(`Took each time's zone from "${header[column]}". ${advice}`);
  return (spelling, row) => (ENDS_IN_CLOCK.test(spelling) ? `${spelling} ${zoneOf(row)}`.trim() : spelling);
}

/** A bare number is hours ahead of UTC. Minutes are not read: programs disagree on their sign. */
function spellZone(cell: string): string {
  const minutes = /^[+-]?\d\d?(\.\d+)?$/.test(cell) ? 60 * Math.abs(Number(cell)) : NaN;
  if (!Number.isInteger(minutes)) return /^-?\d{3}$/.test(cell) ? "?" : cell;
  return `${cell.startsWith("-") ? "-" : "+"}${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;
}

function mostly(rows: readonly Cells[], test: (row: Cells) => boolean): boolean {
  return rows.filter(test).length > 0.95 * rows.length;
}
