import { DAY_MS, epochMs, isoTime, readClockMs } from "../../files/dates";
import type { TimeUnit } from "../../files/options";
import type { Row } from "../../files/table";
import { EPOCH_DAY, secondPassStart, TimeColumn, UNIT_MS, type RepeatedTimes } from "../../files/time-column";
import { wordsOf } from "../../files/words";
import { InputError } from "../../model/errors";
import { note, type Note } from "../../model/notes";
import { parseNumber } from "../../text/numbers";
import { counted } from "../../text/wording";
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
  /** Of each run, once `settle` has been called. NaN where the time cannot be known. */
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
  private readonly repeated: RepeatedTimes = new Map();
  /** The link of each row that may be in an hour that came twice. Such a row is a run of its own. */
  private readonly linkOfRun = new Map<number, string>();
  private readonly seenLinks = new Set<string>();
  private readonly column: number;
  private readonly title: string;

  constructor(
    private readonly table: LinkTable,
    private readonly source: LinkSource,
  ) {
    this.column = table.clock!.column;
    this.title = bareTitle(table.header[this.column]);
    this.dates = new TimeColumn(source, this.repeated);
    const words = wordsOf(this.title);
    this.unit = source.timeUnit ?? (Object.keys(UNIT_WORDS) as CountUnit[]).find((u) => UNIT_WORDS[u].test(words));
  }

  /** Takes the next row's time. */
  add(row: Row): void {
    const count = row.plainNumber(this.column);
    const seconds = Number.isNaN(count) || isPackedDate(count) ? this.spelled(row) : this.counted(count, row);
    const last = this.seconds.length - 1;
    this.rows++;
    const isRepeated =
      this.repeated.size > 0 &&
      [seconds, this.monthFirstSeconds[last + 1]].some((time) => this.repeated.has(Math.round(time * 1000)));
    if (isRepeated) this.linkOfRun.set(last + 1, this.linkOf(row));
    if (seconds === this.seconds[last] && !isRepeated) this.runEnds[last] = this.rows;
    else {
      this.seconds.push(seconds);
      this.runEnds.push(this.rows);
    }
  }

  /** Decides what only the whole file can tell: the order of day and month, and the two passes of a repeated hour. */
  settle(): Note[] {
    if (this.dates.choose(this.table.name) === 1) {
      this.seconds = this.seconds.map((seconds, run) => this.monthFirstSeconds[run] ?? seconds);
    }
    const unknown = this.settleRepeatedHours();
    if (unknown === 0) return [];
    const reason = `The local time of ${counted(unknown, "row")} came twice as the clocks went back, and the order of the rows does not show which is meant.`;
    const way = "To keep them, give the offset that the clock had, such as --time-zone +02:00.";
    if (unknown === this.rows) throw new InputError(`${reason} ${way}`, this.table.name);
    return [note("ambiguous-layout", `${reason} They were left out. ${way}`)];
  }

  /** A link's rows before its clock steps back are from the first pass. Returns how many rows show no such step. */
  private settleRepeatedHours(): number {
    const { seconds, repeated } = this;
    const msOf = (run: number): number => Math.round(seconds[run] * 1000);
    const nights = new Map<string, number[]>();
    for (const [run, link] of this.linkOfRun) {
      const night = `${new Date(msOf(run)).getUTCFullYear()} ${link}`;
      if (repeated.has(msOf(run)) && !nights.get(night)?.push(run)) nights.set(night, [run]);
    }
    const isNewestFirst = seconds[0] > seconds.at(-1)!;
    let unknown = 0;
    for (const runs of nights.values()) {
      if (isNewestFirst) runs.reverse();
      const turn = secondPassStart(runs.map(msOf), true);
      if (turn === undefined) unknown += runs.length;
      for (const [k, run] of runs.entries()) {
        seconds[run] = turn === undefined ? NaN : repeated.get(msOf(run))![k < turn ? 0 : 1] / 1000;
      }
    }
    return unknown;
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
      `"${text}" is no time like those in "${this.title}". Write it as ${this.text(this.firstSeconds)}.`,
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
    return this.kind === "dates" || (this.kind === "numbers" && this.firstSeconds > 1e8);
  }

  private get firstSeconds(): number {
    return this.seconds.find(Number.isFinite)!;
  }

  private linkOf(row: Row): string {
    const { from, to, station, ship, band, power } = this.table.columns;
    return [from, to, station, ship, band, power].map((column) => row.text(column)).join("\n");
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
    const cell = this.seconds.length > this.rows / 2 ? row.uniqueText(this.column) : row.text(this.column);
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
    // A row that joins the run before it leaves an entry behind, which the next run's first row replaces.
    const run = this.seconds.length;
    if (monthFirstMs !== dayFirstMs || run in this.monthFirstSeconds) this.monthFirstSeconds[run] = monthFirstMs / 1000;
    return dayFirstMs / 1000;
  }

  /** A clock that falls back by half a day has passed midnight, unless the rows of another link start there. */
  private timeOfDay(clockSeconds: number, row: Row): number {
    this.kind = "times of day";
    const link = this.linkOf(row);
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
