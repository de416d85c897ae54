import { DAY_MS, epochMs, isoTime, readClockMs } from "../../files/dates";
import type { TimeUnit } from "../../files/options";
import type { Row } from "../../files/table";
import { EPOCH_DAY, TimeColumn, UNIT_MS } from "../../files/time-column";
import { wordsOf } from "../../files/words";
import { InputError } from "../../model/errors";
import { parseNumber } from "../../text/numbers";
import { bareTitle, type LinkTable } from "./link-columns";
import type { LinkSource } from "./link-source";

type CountUnit = keyof typeof UNIT_MS;

const DAY_SECONDS = DAY_MS / 1000;
const UNIT_NAMES: Record<TimeUnit, string> = {
  s: "seconds",
  ms: "milliseconds",
  us: "microseconds",
  ns: "nanoseconds",
  min: "minutes",
  h: "hours",
  excel: "Excel's day numbers",
  matlab: "MATLAB's day numbers",
};
const UNIT_WORDS: Record<CountUnit, RegExp> = {
  ms: /\b(ms|msecs?|millis(econds?)?)\b/,
  us: /\b([uµμ]s|usecs?|micros(econds?)?)\b/,
  ns: /\b(ns|nsecs?|nanos(econds?)?)\b/,
  min: /\b(mins?|minutes?)\b/,
  h: /\b(h|hrs?|hours?)\b/,
  s: /\b(s|secs?|seconds?)\b/,
};
/** As ns-3 prints a time: `+1.5e+09ns`. */
const WITH_UNIT = /^([+-]?[\d.]+(?:e[+-]?\d+)?) ?(s|ms|us|ns|min|h)$/;

/** The times of a table's rows, in seconds. Rows that follow each other at one time make a run, which is kept once. */
export class SampleTimes {
  /** Of each run. Where a date reads two ways, call `settle` first. */
  seconds: number[] = [];
  /** How many rows there are up to the end of each run. */
  readonly runEnds: number[] = [];
  /** The unit of bare numbers, once one has been read. */
  unit?: TimeUnit;
  /** Whether that unit is only the default. */
  isUnitAssumed = false;
  private kind: "numbers" | "dates" | "times of day" = "numbers";
  private rows = 0;
  private day = 0;
  private readonly dates: TimeColumn;
  /** By run, where reading the month first gives another time. */
  private readonly monthFirstSeconds: number[] = [];
  private readonly seenLinks = new Set<string>();
  private readonly column: number;
  private readonly title: string;

  constructor(
    private readonly table: LinkTable,
    private readonly source: LinkSource,
  ) {
    this.column = table.clock!.column;
    this.title = bareTitle(table.header[this.column]);
    this.dates = new TimeColumn(source);
    const words = wordsOf(this.title);
    this.unit = source.timeUnit ?? (Object.keys(UNIT_WORDS) as CountUnit[]).find((u) => UNIT_WORDS[u].test(words));
  }

  /** Takes the next row's time. */
  add(row: Row): void {
    const count = row.plainNumber(this.column);
    const seconds = Number.isNaN(count) || isPackedDate(count) ? this.spelled(row) : this.counted(count, row);
    const last = this.seconds.length - 1;
    this.rows++;
    if (seconds === this.seconds[last]) this.runEnds[last] = this.rows;
    else {
      this.seconds.push(seconds);
      this.runEnds.push(this.rows);
    }
  }

  /** Decides the order of day and month, once every row has been seen. */
  settle(): void {
    if (this.dates.choose(this.table.name) === 0) return;
    this.seconds = this.seconds.map((seconds, run) => this.monthFirstSeconds[run] ?? seconds);
  }

  /** The option `start` or `end` in seconds. A number is in the column's own unit. */
  limit(option: "start" | "end"): number | undefined {
    const given = this.source[option];
    if (given === undefined) return undefined;
    const text = given instanceof Date ? given.toISOString() : String(given).trim();
    const where = { place: option };
    const [count, clockMs] = [parseNumber(text), readClockMs(text)];
    if (this.kind === "numbers" && Number.isFinite(count)) return this.counted(count, where);
    if (this.kind === "numbers" && WITH_UNIT.test(text)) return secondsWithUnit(text);
    if (!Number.isNaN(clockMs) && this.kind === "times of day") return clockMs / 1000;
    const readings = this.hasDates ? new TimeColumn(this.source).read(text, where) : undefined;
    if (readings && readings[0] === readings[1]) return readings[0] / 1000;
    throw new InputError(
      `"${text}" is no time like those in "${this.title}". Write it as ${this.text(this.seconds[0])}.`,
      option,
    );
  }

  /** What the column was taken to hold. */
  get meaning(): string {
    if (this.kind === "numbers") return `the time in ${UNIT_NAMES[this.unit ?? "s"]}`;
    return this.kind === "dates" ? "the date and time" : "the time of day";
  }

  /** A time, as a message shows it and as `start` takes it. */
  text(seconds: number): string {
    if (this.hasDates && Math.abs(seconds) < 2e11) return isoTime(Math.round(seconds * 1000));
    if (this.kind === "times of day") return isoTime(Math.round(seconds * 1000)).slice(11, -1);
    return `${Number(seconds.toPrecision(12))} s`;
  }

  private get hasDates(): boolean {
    return this.kind === "dates" || (this.kind === "numbers" && this.seconds[0] > 1e8);
  }

  private counted(count: number, where: { place: string }): number {
    if (this.unit === undefined) {
      // Only a count since 1970 is large enough to be in a unit under a second.
      const unitMs = count < 1e12 ? 1000 : epochMs(count) / count;
      this.unit = unitMs > 10 ? "s" : unitMs > 0.1 ? "ms" : unitMs > 1e-4 ? "us" : "ns";
      this.isUnitAssumed = true;
    }
    if (!(this.unit in EPOCH_DAY)) return secondsOf(count, this.unit as CountUnit);
    return (this.dates.read(String(count), where)?.[0] ?? this.refuse(String(count), where)) / 1000;
  }

  private spelled(row: Row): number {
    const cell = row.text(this.column);
    const isDated = /\d[-/:]\d|\d\.\d+\.\d/.test(cell) || isPackedDate(Number(cell));
    if (!isDated) {
      const count = row.number(this.column);
      if (Number.isFinite(count)) return this.counted(count, row);
      if (WITH_UNIT.test(cell)) return secondsWithUnit(cell);
    }
    const { date } = this.table.columns;
    const clockMs = cell.length <= 20 && /^\d\d?:/.test(cell) ? readClockMs(cell) : NaN;
    if (!Number.isNaN(clockMs) && date < 0) return this.timeOfDay(clockMs / 1000, row);
    const spelling = Number.isNaN(clockMs) ? cell : `${row.text(date)} ${cell}`;
    const [dayFirstMs, monthFirstMs] = this.dates.read(spelling, row) ?? this.refuse(spelling, row);
    this.kind = "dates";
    if (monthFirstMs !== dayFirstMs && dayFirstMs / 1000 !== this.seconds.at(-1)) {
      this.monthFirstSeconds[this.seconds.length] = monthFirstMs / 1000;
    }
    return dayFirstMs / 1000;
  }

  /** A clock that falls back by half a day has passed midnight, unless the rows of another link start there. */
  private timeOfDay(clockSeconds: number, row: Row): number {
    this.kind = "times of day";
    const { from, to, station, ship } = this.table.columns;
    const link = [from, to, station, ship].map((column) => row.text(column)).join("\n");
    const change = this.day * DAY_SECONDS + clockSeconds - (this.seconds.at(-1) ?? clockSeconds);
    if (change < -DAY_SECONDS / 2) this.day = this.seenLinks.has(link) ? this.day + 1 : 0;
    else if (change > DAY_SECONDS / 2 && this.day > 0) this.day--;
    this.seenLinks.add(link);
    return this.day * DAY_SECONDS + clockSeconds;
  }

  private refuse(cell: string, where: { place: string }): never {
    const found = cell === "" ? "it is empty" : `it is "${cell.slice(0, 40)}"`;
    const forms = "a finite number, a date such as 2025-05-14 08:00:00, or a time of day";
    throw new InputError(`${this.title} must be ${forms}, but ${found}.`, where.place);
  }
}

/** Such as 20250514080000, which as milliseconds since 1970 would be six centuries away. */
function isPackedDate(count: number): boolean {
  return count > 1.97e13 && count < 2.1e13;
}

function secondsOf(count: number, unit: CountUnit): number {
  return UNIT_MS[unit] < 1000 ? count / Math.round(1000 / UNIT_MS[unit]) : count * (UNIT_MS[unit] / 1000);
}

function secondsWithUnit(cell: string): number {
  const [, count, unit] = WITH_UNIT.exec(cell)!;
  return secondsOf(Number(count), unit as CountUnit);
}
