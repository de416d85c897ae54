import { InputError } from "../model/errors";
import { namedZone, type Zone } from "./time-zone";

/** A date and time as written, before the order of day and month and the zone are settled. */
export interface WrittenTime {
  /** The clock's reading, as if it were UTC, with the day first. NaN if there is no such date. */
  dayFirstMs: number;
  /** The same with the month first. The two are equal if the spelling leaves no doubt. */
  monthFirstMs: number;
  /** Ahead of UTC, if a zone is written. */
  offsetMs?: number;
  /** Turns the reading into UTC, if a zone such as `Europe/Oslo` is written without its offset. */
  zone?: Zone;
}

export const DAY_MS = 86_400_000;

/** The starts of the month names in English, then where they differ in German, French, Spanish and Scandinavian. */
const MONTHS =
  "jan|ene feb|fev mar|mrz apr|avr|abr may|mai|maj jun|juin jul|juil aug|aou|ago sep oct|okt nov dec|dez|des|dic"
    .split(" ")
    .map((starts) => new RegExp(`^(${starts})`));
/** Only abbreviations with one meaning at sea: CST, IST and BST have several. */
const ZONE_HOURS = new Map(
  Object.entries({ cet: 1, cest: 2, eet: 2, eest: 3, edt: -4, est: -5, pdt: -7, pst: -8, jst: 9, kst: 9, sgt: 8 }),
);
const CLOCK = /(?<![\d:+])(\d{1,2})[:h](\d\d)(?::(\d\d)(?:[.,:](\d+))?)?(?: ?([ap])\.?m\b\.?)?/;
const DOTTED_CLOCK = /(?<=[-./]\d{2,4}[ t_])(\d{1,2})[.-](\d\d)(?:[.-](\d\d)(?:[.,](\d+))?)?(?: ?([ap])m\b)?/;
const HOUR_ONLY = /(?<= )(\d{1,2})()()() ?([ap])\.?m\b\.?/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[ t_-]?(\d\d):?(\d\d):?(\d\d)?(?:\.(\d+))?)?(?=$|[ z+-])/;
const ZONE = /^ ?(?:\(?(?:utc|gmt|z)\)?)? ?(?:([+-])(\d{1,2})(?::?(\d\d))?)?(?: utc| ?\(.*\)| ?\[.*\])?(?= \d{4}$|$)/;
const NAMED_ZONE = /^(.*\d:\d\d.*?)[ []+([A-Z][A-Za-z]+\/[\w/+-]+)\]?$/;

/** Reads ISO 8601, `01/06/2018 14:05`, `1.6.18 2:05 PM`, `1 June 2018`, `Jun 1, 2018`, `20180601T140500Z` and the like. */
export function readWrittenTime(spelling: string): WrittenTime | undefined {
  if (spelling.length > 80) return undefined;
  // .NET's JSON. The count is UTC, whatever zone follows it.
  const count = /^\/Date\((\d{1,14})(?:[+-]\d{4})?\)\/$/.exec(spelling)?.[1];
  if (count) return { dayFirstMs: Number(count), monthFirstMs: Number(count), offsetMs: 0 };
  const [, local, name] = NAMED_ZONE.exec(spelling) ?? [];
  if (name !== undefined) {
    const [time, zone] = [readWrittenTime(local), namedZone(name)];
    return time?.offsetMs === undefined ? time && zone && { ...time, zone } : time;
  }
  const text = spelling
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/\s+/g, " ")
    .trim()
    .replace(COMPACT, (_, year, month, day, hour, minute, second = "00", fraction = "0") =>
      hour ? `${year}-${month}-${day} ${hour}:${minute}:${second}.${fraction}` : `${year}-${month}-${day}`,
    );
  const clock = CLOCK.exec(text) ?? HOUR_ONLY.exec(text) ?? DOTTED_CLOCK.exec(text);
  let dateText = clock ? text.slice(0, clock.index) : text;
  let offsetMs: number | undefined;
  if (clock) {
    const after = text.slice(clock.index + clock[0].length);
    const zone = readZone(after);
    offsetMs = zone?.offsetMs;
    dateText += ` ${after.slice(zone?.length ?? 0)}`;
  }
  const [dayFirst, monthFirst] = readDate(dateText);
  const clockMs = clock ? sinceMidnightMs(clock) : 0;
  const time = { dayFirstMs: dayFirst + clockMs, monthFirstMs: monthFirst + clockMs, offsetMs };
  return Number.isNaN(time.dayFirstMs) && Number.isNaN(time.monthFirstMs) ? undefined : time;
}

/** Whether an unreadable time, such as `0821 06:00`, `21/08 06:00` or `Aug 21 06:00`, would be one with a year. */
export function lacksYear(spelling: string): boolean {
  const [, date, clock] = /^(.{3,16}?)[ T]+(\d\d?:\d\d.*)$/.exec(spelling) ?? [];
  if (date === undefined) return false;
  return [`2000${date}`, `${date} 2000`].some((whole) => readWrittenTime(`${whole} ${clock}`));
}

/** A time of day alone, such as `08:30` or `2:05:10 PM`, in milliseconds since midnight. Otherwise NaN. */
export function readClockMs(spelling: string): number {
  const text = spelling.trim().toLowerCase().replace(/\s+/g, " ");
  const clock = CLOCK.exec(text);
  return clock?.[0] === text ? sinceMidnightMs(clock) : NaN;
}

function sinceMidnightMs([, hours, minutes, seconds, fraction, half]: RegExpExecArray): number {
  const hour = half ? (Number(hours) % 12) + (half === "p" ? 12 : 0) : Number(hours);
  const [minute, second] = [Number(minutes || 0), Number(seconds || 0)];
  const ms = ((hour * 60 + minute) * 60 + second) * 1000 + Math.round(Number(`0.${fraction || 0}`) * 1000);
  return minute > 59 || second > 60 || ms > DAY_MS + 1000 || (half && Number(hours) > 12) ? NaN : ms;
}

function readZone(text: string): { offsetMs: number; length: number } | undefined {
  const word = /^ ?([a-z]+)(?= \d{4}$|$)/.exec(text);
  const hours = ZONE_HOURS.get(word?.[1] ?? "");
  if (hours !== undefined) return { offsetMs: hours * 3_600_000, length: word![0].length };
  const [all = "", sign, hour = 0, minute = 0] = ZONE.exec(text) ?? [];
  if (all.trim() === "" || Number(hour) > 14) return undefined;
  return { offsetMs: (sign === "-" ? -1 : 1) * (Number(hour) * 60 + Number(minute)) * 60_000, length: all.length };
}

/** Midnight of the date, read day first and month first. */
function readDate(text: string): [number, number] {
  const tokens = text
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th|t)(?![a-z])|\b(at|of|de|kl)\b|[年月日]/g, " ")
    .match(/\d+|\p{L}+/gu);
  if (tokens?.length !== 3) return [NaN, NaN];
  const wordAt = tokens.findIndex((token) => /\D/.test(token));
  const [a, b, c] = tokens;
  let only: number;
  if (wordAt >= 0) {
    const month = String(1 + MONTHS.findIndex((start) => start.test(tokens[wordAt])));
    const [first, second] = tokens.filter((_, at) => at !== wordAt);
    only = first.length === 4 ? midnightMs(first, month, second) : midnightMs(second, month, first);
  } else if (a.length === 4) only = midnightMs(a, b, c);
  // No country writes dots with the month first.
  else if (/\d\. ?\d+\./.test(text)) only = midnightMs(c, b, a);
  else return [midnightMs(c, b, a), midnightMs(c, a, b)];
  return [only, only];
}

function midnightMs(yearText: string, month: string, day: string): number {
  if ((yearText.length !== 2 && yearText.length !== 4) || month.length > 2 || day.length > 2) return NaN;
  const year = Number(yearText) + (yearText.length === 4 ? 0 : Number(yearText) < 70 ? 2000 : 1900);
  const date = new Date(0);
  date.setUTCFullYear(year, Number(month) - 1, Number(day));
  return date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === Number(day) ? date.getTime() : NaN;
}

/** Seconds, milliseconds, microseconds or nanoseconds since 1970, told apart by size. */
export function epochMs(count: number): number {
  const size = Math.abs(count);
  const ms = size < 1e11 ? count * 1000 : size < 1e14 ? count : size < 1e17 ? count / 1e3 : count / 1e6;
  return size < 1e19 ? Math.round(ms) : NaN;
}

/** One time that a user typed, in milliseconds since 1970. It is UTC unless it names a zone. A number is epoch time. */
export function parseTime(value: string | number | Date, place?: string): number {
  const written = typeof value === "string" ? readWrittenTime(value) : undefined;
  if (written) {
    const [timeMs, other = timeMs] = [written.dayFirstMs, written.monthFirstMs].filter((ms) => !Number.isNaN(ms));
    if (timeMs === other) return written.zone?.(timeMs) ?? timeMs - (written.offsetMs ?? 0);
    const readings = `${isoTime(timeMs).slice(0, 10)} or ${isoTime(other).slice(0, 10)}`;
    throw new InputError(`"${value}" could be ${readings}. Write it year first.`, place);
  }
  const isCount = typeof value === "number" || /^\d{9,}(\.\d+)?$/.test(String(value));
  const timeMs = value instanceof Date ? value.getTime() : isCount ? epochMs(Number(value)) : NaN;
  if (Number.isNaN(timeMs)) throw new InputError(`"${value}" is not a time. Write it as 2020-06-30T14:05:00Z.`, place);
  return timeMs;
}

/** ISO 8601 in UTC, with milliseconds only where there are some. */
export function isoTime(timeMs: number): string {
  return new Date(timeMs).toISOString().replace(".000Z", "Z");
}
