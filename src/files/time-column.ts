import { InputError } from "../model/errors";
import { DAY_MS, epochMs, isoTime, readWrittenTime, type WrittenTime } from "./dates";
import { parseNumber } from "../text/numbers";
import type { DateOrder, TimeOptions, TimeUnit } from "./options";
import { zoneToUtc, type Zone } from "./time-zone";

/** One time in UTC, under each order of day and month. The two are equal unless the order is still open. */
export type Readings = readonly [dayFirstMs: number, monthFirstMs: number];

/** The local times that came twice as the clocks went back: what each was read as, and its two meanings. */
export type RepeatedTimes = Map<number, readonly [firstMs: number, secondMs: number]>;

/** Rows from several receivers come out of order by up to about this much. */
const LATE_ROW_MS = 120_000;

/**
 * Where the second pass through a repeated hour starts among one sender's times, if its clock steps back exactly once.
 * @param areTwoRecords Whether two equal times are two records, as in an hourly log, and not a second receiver's copy.
 */
export function secondPassStart(timesMs: readonly number[], areTwoRecords: boolean): number | undefined {
  if (timesMs.length === 2 && timesMs[0] === timesMs[1]) return areTwoRecords ? 1 : undefined;
  const turns = [...timesMs.keys()].filter((k) => timesMs[k] < timesMs[k - 1] - LATE_ROW_MS);
  return turns.length === 1 ? turns[0] : undefined;
}

export const UNIT_MS = { s: 1000, ms: 1, us: 1e-3, ns: 1e-6, min: 60_000, h: 3_600_000 };
/** 1970-01-01 as a day number. */
export const EPOCH_DAY = { excel: 25_569, matlab: 719_529 };
/** Nearly every machine-written time: a date, `hh:mm:ss`, and perhaps a zone. */
const USUAL = /^(.{8,11}[ T])([01]\d|2[0-3]):([0-5]\d):([0-5]\d(?:\.\d+)?)(Z| UTC|[+-]\d\d:?\d\d)?$/;
const SHORT_YEAR = /^\d\d[-/.]\d\d?[-/.]\d\d?(?!\d)/;
/** So that one corrupt line cannot decide the order for a whole file. */
const DECISIVE_LEAD = 20;

/** Reads the times of one file, and gathers from them whether it writes the day or the month first. */
export class TimeColumn {
  /** False once further rows can teach nothing about the order. */
  wantsClues: boolean;
  /** The first date whose last two digits were taken as its year, and that reading. */
  shortYear?: { spelling: string; year: number };
  /** Whether any time has named no zone, so that the option timeZone had something to act on. */
  hasLocalTimes = false;
  private order?: DateOrder;
  private unit?: TimeUnit;
  private zone: Zone;
  private dayFirstLead = 0;
  private firstDoubt?: { spelling: string; place: string; readings: Readings };
  private last: { spelling?: string; readings?: Readings } = {};
  /** Rows come day by day, so most need no look-up in `midnights`. */
  private lastDay: { date?: string; zone?: string; midnight?: WrittenTime } = {};
  private readonly midnights = new Map<string, WrittenTime | undefined>();

  constructor(
    readonly options: TimeOptions,
    private readonly repeated?: RepeatedTimes,
  ) {
    this.order = options.dateOrder;
    this.unit = options.timeUnit;
    this.zone = zoneToUtc(options.timeZone ?? "UTC");
    this.wantsClues = this.order === undefined;
  }

  get hasUnit(): boolean {
    return this.unit !== undefined;
  }

  /** Whether the order of day and month is known, so that every further time has one reading. */
  get hasOrder(): boolean {
    return this.order !== undefined;
  }

  /** Takes what a header or a format implies, wherever the user has not said otherwise. */
  assume({ dateOrder, timeUnit, timeZone }: TimeOptions): void {
    this.order ??= dateOrder;
    this.unit ??= timeUnit;
    this.wantsClues &&= this.order === undefined;
    if (timeZone && !this.options.timeZone) this.zone = zoneToUtc(timeZone);
  }

  /** Undefined if this is no time. */
  read(spelling: string, where: { place: string }): Readings | undefined {
    if (spelling === this.last.spelling) return this.last.readings;
    const hasShortYear = SHORT_YEAR.test(spelling);
    if (hasShortYear && this.order === "year-first") return this.read(`20${spelling}`, where);
    const count = this.unit && parseNumber(spelling);
    const written = count === undefined || Number.isNaN(count) ? this.written(spelling) : undefined;
    const readings = written ? this.settle(written) : this.fromCount(count ?? parseNumber(spelling));
    if (this.wantsClues && readings && /^\d{4}/.test(spelling)) this.wantsClues = false;
    if (readings && readings[0] !== readings[1]) this.firstDoubt ??= { spelling, place: where.place, readings };
    if (readings && hasShortYear && !this.options.dateOrder) {
      this.shortYear ??= { spelling, year: new Date(readings[0]).getUTCFullYear() };
    }
    this.last = { spelling, readings };
    return readings;
  }

  /** Which of the two readings holds, once the whole file is read. A date in its name is the last clue. */
  choose(fileName: string): 0 | 1 {
    if (!this.firstDoubt) return 0;
    if (this.dayFirstLead !== 0) return this.dayFirstLead > 0 ? 0 : 1;
    const { spelling, place, readings } = this.firstDoubt;
    const dates = readings.map((ms) => isoTime(ms).slice(0, 10));
    const named = dates.findIndex((date) => new RegExp(date.replaceAll("-", "[-_.]?")).test(fileName));
    if (named >= 0) return named as 0 | 1;
    throw new InputError(
      `The date in "${spelling}" is ambiguous: it could be ${dates.join(" or ")}, and no other date in the file says ` +
        "which. Set the option dateOrder (--date-order) to day-first or month-first.",
      place,
    );
  }

  private written(spelling: string): WrittenTime | undefined {
    const usual = USUAL.exec(spelling);
    if (!usual) return /^\d{9,11}(\.\d+)?$|^\d{13}$/.test(spelling) ? undefined : readWrittenTime(spelling);
    const midnight = this.midnightOf(usual[1], usual[5]);
    if (!midnight) return undefined;
    const ms = Math.round((Number(usual[2]) * 3600 + Number(usual[3]) * 60 + Number(usual[4])) * 1000);
    return {
      dayFirstMs: midnight.dayFirstMs + ms,
      monthFirstMs: midnight.monthFirstMs + ms,
      offsetMs: midnight.offsetMs,
    };
  }

  private midnightOf(date: string, zone = ""): WrittenTime | undefined {
    if (date === this.lastDay.date && zone === this.lastDay.zone) return this.lastDay.midnight;
    const key = `${date}00:00:00${zone}`;
    if (!this.midnights.has(key)) {
      if (this.midnights.size > 10_000) this.midnights.clear();
      this.midnights.set(key, readWrittenTime(key));
    }
    this.lastDay = { date, zone, midnight: this.midnights.get(key) };
    return this.lastDay.midnight;
  }

  private settle({ dayFirstMs, monthFirstMs, offsetMs, zone }: WrittenTime): Readings | undefined {
    const utc = (clockMs: number): number => (offsetMs === undefined ? this.toUtc(clockMs, zone) : clockMs - offsetMs);
    let only = this.order && (this.order === "day-first" ? dayFirstMs : monthFirstMs);
    if (only === undefined && Number.isNaN(dayFirstMs + monthFirstMs)) {
      const isDayFirst = Number.isNaN(monthFirstMs);
      only = isDayFirst ? dayFirstMs : monthFirstMs;
      this.dayFirstLead += isDayFirst ? 1 : -1;
      if (Math.abs(this.dayFirstLead) >= DECISIVE_LEAD)
        this.assume({ dateOrder: isDayFirst ? "day-first" : "month-first" });
    }
    return only === undefined ? [utc(dayFirstMs), utc(monthFirstMs)] : certain(utc(only));
  }

  private toUtc(clockMs: number, zone = this.zone): number {
    this.hasLocalTimes ||= zone === this.zone;
    const [timeMs, both] = [zone(clockMs), zone.bothPasses?.(clockMs)];
    if (both) this.repeated?.set(timeMs, both);
    return timeMs;
  }

  private fromCount(count: number): Readings | undefined {
    const { unit } = this;
    if (unit === undefined) return certain(epochMs(count));
    if (unit !== "excel" && unit !== "matlab") return certain(Math.round(count * UNIT_MS[unit]));
    return certain(this.toUtc(dayNumberMs(count, EPOCH_DAY[unit])));
  }
}

/** The clock reading of a day number. Those are saved with too few digits to hold fractions of a second. */
export function dayNumberMs(days: number, epochDay: number): number {
  return Math.round(((days - epochDay) * DAY_MS) / 1000) * 1000;
}

/** A time that has one reading, or undefined if it is past the year 9999 or no number. */
export function certain(timeMs: number): Readings | undefined {
  return timeMs > -6e13 && timeMs < 2.5e14 ? [timeMs, timeMs] : undefined;
}
