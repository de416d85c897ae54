// Columns that change what a clock reading means: AM or PM, and the time zone.
import type { Cells, Sample } from "../../files/cells";
import { readWrittenTime } from "../../files/dates";
import { wordsOf } from "../../files/words";
import type { TimeReading } from "./time-unit";

/** Completes a row's time from another of its cells. */
export type Qualifier = (spelling: string, row: Cells) => string;

const HALF_DAY = /^[ap]\.?m\.?$/i;
const ZONE_NAME = /^(tz|time ?zone|(utc|gmt|tz|time ?zone) ?offset)( name| id| hours| h)?$/;
const ENDS_IN_CLOCK = /(?<![\d:+-])(\d\d?):\d\d(?::\d\d(?:\.\d+)?)?(?: [ap]\.?m\.?)?$/i;
const ROWS = 400;

/** Absent unless some column says AM or PM, and the clock has twelve hours. */
export function halfDayQualifier({ header, rows }: Sample, clockOf: (row: Cells) => string): Qualifier | undefined {
  const some = rows.slice(0, ROWS);
  const column = header.findIndex((_, k) => mostly(some, (row) => HALF_DAY.test(row.text(k).trim())));
  if (column < 0) return undefined;
  const hasTwelveHours = mostly(rows, (row) => /(^|[ T])(0?[1-9]|1[0-2]):\d\d(:[\d.]+)?$/.test(clockOf(row)));
  return hasTwelveHours ? (spelling, row) => spelling && `${spelling} ${row.text(column).trim()}`.trim() : undefined;
}

/** Absent unless some column names the zone, and neither the times, their heading nor the user do. */
export function zoneQualifier(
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
