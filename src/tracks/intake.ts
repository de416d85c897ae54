import { basename } from "node:path";
import { TimeColumn, type Readings } from "../files/time-column";
import { Filter } from "./filter";
import { detached, FixStore } from "./fix-store";

import type { TrackOptions } from "./options";
import { Tally } from "./report";

/** A record's place in its file. Readers make `place` a getter, so that it costs nothing until it is needed. */
export interface Where {
  place: string;
}

/** The id of the one ship in a file that names none. */
export const LONE_ID = "ship";

/** Where every format's reader hands in its records. Each one is filtered, then stored or counted as dropped. */
export class Intake {
  readonly tally = new Tally();
  readonly store = new FixStore();
  readonly names = new Map<string, string>();
  readonly filter: Filter;
  /** The current file's times. */
  times: TimeColumn;
  /** What the readers have learnt, for the cleaning. */
  readonly traits = { idsAreMmsis: false, mayBeTimetable: false, lacksIds: false };
  /** Fixes whose date reads two ways, under each reading, until the end of the file settles it. */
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
    else this.tally.drop("corrupt", where, `"${spelling}" is not a time`);
    return undefined;
  }

  /** Takes a fix whose position `admits` has passed. */
  add(id: string, time: Readings, latDeg: number, lonDeg: number, where: Where): void {
    const { filter, tally } = this;
    if (id === "") tally.drop("no-id", where);
    else if (filter.ids && !filter.ids.has(id)) tally.drop("other-id", where);
    else if (!filter.hasTime(time[0]) && !filter.hasTime(time[1])) tally.drop("outside-time", where);
    else if (time[0] === time[1]) this.store.add(id, time[0], latDeg, lonDeg, where);
    else this.undecided.forEach((store, order) => store.add(id, time[order], latDeg, lonDeg, where));
  }

  /** `admits`, `readTime` and `add` in one, for readers that have the whole record at hand. */
  addRecord(id: string, time: string, latDeg: number, lonDeg: number, where: Where): void {
    if (this.admits(latDeg, lonDeg, where)) {
      const readings = this.readTime(time, where);
      if (readings) this.add(id, readings, latDeg, lonDeg, where);
    } else if (this.times.wantsClues) this.times.read(time, where);
  }

  setName(id: string, name: string): void {
    if (name !== "" && name !== id && !this.names.has(id)) this.names.set(detached(id), detached(name));
  }

  endFile(name: string): void {
    if (this.undecided[0].count > 0) {
      const order = this.times.choose(basename(name));
      this.tally.notes.add(
        `Dates were read ${order === 0 ? "day" : "month"} first. The option dateOrder (--date-order) changes that.`,
      );
      this.undecided[order].replay((id, timeMs, latDeg, lonDeg) =>
        this.add(id, [timeMs, timeMs], latDeg, lonDeg, { place: name }),
      );
      this.undecided = [new FixStore(), new FixStore()];
    }
    const { shortYear } = this.times;
    if (shortYear) {
      const reading = `Took "${shortYear.spelling}" to be in ${shortYear.year}.`;
      this.tally.notes.add(
        `${reading} If the year comes first, set the option dateOrder (--date-order) to year-first.`,
      );
    }
    this.times = new TimeColumn(this.options);
  }
}
