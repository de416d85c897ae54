import { basename } from "node:path";
import { lacksYear } from "../files/dates";
import { FILE_LIMITS } from "../files/limits";
import { TimeColumn, type Readings, type RepeatedTimes } from "../files/time-column";
import { Filter } from "./filter";
import { detached, FixStore } from "./fix-store";
import type { TrackOptions } from "./options";
import { Tally } from "./report";
import { StatedSpeeds } from "./sailing";
import { isStandIn, UnnamedShips } from "./unnamed";

/** A record's place in its file. Readers make `place` a getter, so that it costs nothing until it is needed. */
export interface Where {
  place: string;
}

export const NO_CLOCK_NOTE =
  "The file has no times, so it is taken as a snapshot of each ship's last position, on 2000-01-01.";

/** Where every format's reader hands in its records. Each one is filtered, then stored or counted as dropped. */
export class Intake {
  readonly tally = new Tally();
  readonly store = new FixStore();
  readonly names = new Map<string, string>();
  readonly unnamed = new UnnamedShips();
  /** The times of each ship's long-range AIS fixes, which are rounded to about 200 m. */
  readonly coarseMs = new Map<string, Set<number>>();
  readonly repeatedTimes: RepeatedTimes = new Map();
  readonly statedSpeeds = new StatedSpeeds();
  /** What to do about a table in whose sample no position is on the globe. */
  positionAdvice?: string;
  /** Signs of a misreading that only a reader can see. */
  readonly doubts: string[] = [];
  readonly filter: Filter;
  /** The current file's times. */
  times: TimeColumn;
  /** What the readers have learnt, for the cleaning and for the verdict on it. */
  readonly traits = {
    idsAreMmsis: false,
    mayBeTimetable: false,
    isRecorded: false,
    idMayBeRecords: false,
    /** Corrupt records that had passed the area filter. */
    corruptButWanted: 0,
    /** Repeats that put a ship in a second place. */
    clashes: 0,
  };
  /** Fixes whose date reads two ways, under each reading, and those after them, until the file settles it. */
  private undecided = [new FixStore(), new FixStore()];

  constructor(readonly options: TrackOptions) {
    this.filter = new Filter(options);
    this.times = new TimeColumn(options);
  }

  /** Whether the position is real and wanted. It comes first, because it spares most rows any further work. */
  admits(latDeg: number, lonDeg: number, where: Where): boolean {
    // AIS sends latitude 91 and longitude 181 for "not available". Other longitudes may run from 0 to 360.
    if (!(Math.abs(latDeg) <= 90 && lonDeg >= -180 && lonDeg <= 360) || lonDeg === 181) {
      this.tally.drop("no-position", where, Number.isNaN(latDeg + lonDeg) ? undefined : `${latDeg}, ${lonDeg}`);
      return false;
    }
    if (this.filter.hasPosition(latDeg, lonDeg)) return true;
    this.tally.drop("outside-area", where);
    return false;
  }

  /** Reads a time as written, and counts the record as dropped if it is none. */
  readTime(spelling: string, where: Where): Readings | undefined {
    const time = spelling === "" ? undefined : this.times.read(spelling, where);
    if (time) return time;
    if (spelling === "") this.tally.drop("no-time", where);
    else
      this.dropWanted(
        where,
        `"${spelling}" ${lacksYear(spelling) ? "has no year. Add the year to the dates" : "is not a time"}`,
      );
    return undefined;
  }

  /** Counts a record as corrupt whose position `admits` has passed. */
  dropWanted(where: Where, fault: string): void {
    this.traits.corruptButWanted++;
    this.tally.drop("corrupt", where, fault);
  }

  /** Takes a fix whose position `admits` has passed. */
  add(id: string, time: Readings, latDeg: number, lonDeg: number, where: Where): void {
    const { filter, tally } = this;
    if (this.undecided[0].count > 0 && this.times.hasOrder) this.settleDates(where.place);
    if (id === "") tally.drop("no-id", where);
    else if (!filter.mayHaveId(id) && !isStandIn(id)) tally.drop("other-id", where);
    else if (!this.mayBeInSpan(time[0]) && !this.mayBeInSpan(time[1])) tally.drop("outside-time", where);
    else if (time[0] === time[1] && this.undecided[0].count === 0) this.store.add(id, time[0], latDeg, lonDeg, where);
    else this.undecided.forEach((store, order) => store.add(id, time[order], latDeg, lonDeg, where));
  }

  /** `admits`, `readTime` and `add` in one, for readers that have the whole record at hand. */
  addRecord(id: string, time: string, latDeg: number, lonDeg: number, where: Where): void {
    if (this.admits(latDeg, lonDeg, where)) {
      const readings = this.readTime(time, where);
      if (readings) this.add(id, readings, latDeg, lonDeg, where);
    } else if (this.times.wantsClues) this.times.read(time, where);
  }

  setName(id: string, written: string): void {
    // AIS pads a name with @.
    const name = written.replace(/[@\s]+$/, "").trim();
    if (name === "" || name === id || this.names.has(id) || this.names.size >= FILE_LIMITS.trackIds) return;
    this.names.set(detached(id), detached(name));
  }

  markCoarse(id: string, time: Readings): void {
    if (!this.filter.mayHaveId(id) || !time.some((timeMs) => this.filter.hasTime(timeMs))) return;
    this.coarseMs.set(id, (this.coarseMs.get(id) ?? new Set<number>()).add(time[0]).add(time[1]));
  }

  startFile(name: string): void {
    this.times = new TimeColumn(this.options, this.repeatedTimes);
    this.unnamed.startFile(name);
  }

  endFile(name: string): void {
    if (this.undecided[0].count > 0) this.settleDates(name);
    const { shortYear, hasLocalTimes } = this.times;
    if (this.options.timeZone && !hasLocalTimes && this.store.count > 0) {
      this.tally.note(`The option timeZone (--time-zone) has no effect on ${basename(name)}: it has no local times.`);
    }
    if (shortYear) {
      const reading = `Took "${shortYear.spelling}" to be in ${shortYear.year}.`;
      this.tally.note(`${reading} If the year comes first, set the option dateOrder (--date-order) to year-first.`);
    }
  }

  private mayBeInSpan(timeMs: number): boolean {
    const { filter } = this;
    return filter.hasTime(timeMs) || this.repeatedTimes.get(timeMs)?.some((pass) => filter.hasTime(pass)) === true;
  }

  private settleDates(place: string): void {
    const order = this.times.choose(basename(place));
    this.tally.note(
      `Dates were read ${order === 0 ? "day" : "month"} first. The option dateOrder (--date-order) changes that.`,
    );
    const settled = this.undecided[order];
    this.undecided = [new FixStore(), new FixStore()];
    settled.replay((id, timeMs, latDeg, lonDeg) => this.add(id, [timeMs, timeMs], latDeg, lonDeg, { place }));
  }
}
