import { certain } from "../../files/time-column";
import { DEFAULT_MAX_SPEED_KNOTS } from "../cleaning/jumps";
import { NO_DATE_NOTE, SOME_DAY_MS } from "../columns/row-times";
import { NO_CLOCK_NOTE, type Intake, type Where } from "../intake";
import { rankClocks, RUNNING, STAMPS, type Clock, type Heard } from "./nmea-clocks";

type Running = keyof typeof RUNNING;

/** The reports that are held while their clocks are compared. */
const BATCH = 5000;

/** Holds a log's position reports for a while, chooses the clock that fits them, and hands them in with its times. */
export class Timing {
  private heard: Heard[] = [];
  private ticks: Record<Running, Tick[]> = { gps: [], carried: [], station: [] };
  private clocks: Clock[] = [];
  /** Each ship's latest report, for as long as the log has shown no clock. */
  private readonly untimed = new Map<string, Heard>();

  constructor(
    private readonly name: string,
    private readonly intake: Intake,
  ) {}

  tick(clock: Running, tick: Tick): void {
    const ticks = this.ticks[clock];
    // Only the ticks next to a report matter, and a filter may let few reports by.
    const isIdle = ticks.length > BATCH && ticks.at(-2)!.line > (this.heard.at(-1)?.line ?? 0);
    ticks[ticks.length - Number(isIdle)] = tick;
  }

  add(report: Heard): void {
    if (this.heard.length >= BATCH) this.flush();
    this.heard.push(report);
  }

  end(): void {
    this.flush();
    if (this.untimed.size === 0) return;
    if (this.clocks.length === 0) this.intake.tally.note(NO_CLOCK_NOTE);
    for (const report of this.untimed.values())
      this.handIn(report, this.clocks.length === 0 ? certain(SOME_DAY_MS) : undefined);
  }

  private flush(): void {
    const { intake } = this;
    const heard = this.heard.splice(0);
    for (const { times, group } of heard) if (group?.tag) times.tag ??= group.tag;
    if (heard.some(({ times }) => !times[this.clocks[0]])) this.runClocks(heard);
    for (const ticks of Object.values(this.ticks)) ticks.splice(0, ticks.length - 8);
    // The choice stands for as long as it times most reports, so that a track does not change clocks midway.
    const timed = heard.filter(({ times }) => this.clocks.some((clock) => times[clock]));
    if (timed.length < 0.9 * heard.length) {
      const ranked = rankClocks(heard, intake.options.maxSpeedKnots ?? DEFAULT_MAX_SPEED_KNOTS);
      if (ranked.length > 0) this.clocks = ranked;
    }
    const used = new Set<Clock>();
    for (const report of heard) {
      const clock = this.clocks.find((clock) => report.times[clock]);
      if (clock) used.add(clock);
      if (this.clocks.length > 0) this.handIn(report, clock && report.times[clock]);
      else {
        if (this.untimed.has(report.mmsi)) intake.tally.drop("repeat", this.placeOf(report), "the log has no clock");
        this.untimed.set(report.mmsi, report);
      }
    }
    const unused = (Object.keys(STAMPS) as Clock[]).filter((stamp) => !used.has(stamp));
    const hasRivals = unused.some((stamp) => heard.some(({ times }) => times[stamp]));
    if (used.has("undated")) intake.tally.note(NO_DATE_NOTE);
    for (const clock of used) {
      if (clock in RUNNING || hasRivals)
        intake.tally.note(`Messages took their time from ${{ ...STAMPS, ...RUNNING }[clock]}.`);
    }
  }

  private runClocks(heard: readonly Heard[]): void {
    for (const clock of Object.keys(RUNNING) as Running[]) {
      const ticks =
        clock === "station" && this.ticks.station.length > 0 ? trustedTicks(this.ticks.station) : this.ticks[clock];
      for (const [k, timeMs] of timesBetween(heard, ticks).entries()) heard[k].times[clock] = certain(timeMs);
    }
  }

  private handIn(report: Heard, time: Heard["times"][Clock]): void {
    const { mmsi, latDeg, lonDeg, isCoarse } = report;
    if (!time) return this.intake.tally.drop("no-time", this.placeOf(report), "no tag block, time stamp or $PGHP line");
    if (isCoarse) this.intake.markCoarse(mmsi, time);
    this.intake.add(mmsi, time, latDeg, lonDeg, this.placeOf(report));
  }

  private placeOf({ line }: Heard): Where {
    return { place: `${this.name}, line ${line}` };
  }
}

/** A moment at which a log tells the time. */
interface Tick {
  readonly line: number;
  readonly timeMs: number;
  /** The base station that told it. */
  readonly source?: string;
}

const MINUTE_MS = 60_000;
/** A fix is sent within about this long of being taken. */
const LATENCY_MS = 10_000;

/** The time of each message, from the ticks around it and the second of the minute that it carries. */
function timesBetween(heard: readonly Heard[], ticks: readonly Tick[]): number[] {
  if (ticks.length === 0) return [];
  const times = new Array<number>(heard.length);
  const early = heard.filter(({ line }) => line < ticks[0].line).length;
  for (let [k, nowMs] = [early - 1, ticks[0].timeMs]; k >= 0; k--) {
    times[k] = atSecond(nowMs, heard[k].second);
    if (times[k] > ticks[0].timeMs + LATENCY_MS) times[k] -= MINUTE_MS;
    else if (nowMs - times[k] < 2 * LATENCY_MS) nowMs = Math.min(nowMs, times[k]);
  }
  let [tick, nowMs] = [0, ticks[0].timeMs];
  for (let k = early; k < heard.length; k++) {
    while (ticks[tick + 1]?.line <= heard[k].line) nowMs = ticks[++tick].timeMs;
    const { timeMs: lastMs } = ticks[tick];
    const nextMs = ticks[tick + 1]?.timeMs ?? 2 * lastMs - (ticks[tick - 1]?.timeMs ?? lastMs);
    times[k] = atSecond(nowMs, heard[k].second);
    if (times[k] < nowMs - LATENCY_MS && times[k] + MINUTE_MS <= nextMs) times[k] += MINUTE_MS;
    // Between sparse ticks, the messages' own seconds move the clock on.
    if (times[k] <= nextMs || tick === ticks.length - 1) nowMs = Math.max(nowMs, times[k]);
  }
  return times;
}

/** The time nearest to `clockMs` that falls on this second of a minute. */
function atSecond(clockMs: number, second?: number): number {
  return second === undefined ? clockMs : second * 1000 + MINUTE_MS * Math.round((clockMs - second * 1000) / MINUTE_MS);
}

/** The ticks of the base stations that agree with the most others. Some have clocks that are hours or years off. */
function trustedTicks(ticks: readonly Tick[]): Tick[] {
  const allies = new Map(ticks.map(({ source }) => [source, new Set([source])]));
  const counts = new Map<string | undefined, number>();
  for (const [k, { source, timeMs }] of ticks.entries()) {
    counts.set(source, (counts.get(source) ?? 0) + 1);
    for (const other of ticks.slice(Math.max(0, k - 8), k)) {
      if (Math.abs(other.timeMs - timeMs) > 5 * MINUTE_MS) continue;
      allies.get(source)!.add(other.source);
      allies.get(other.source)!.add(source);
    }
  }
  const [anchor] = [...allies].sort(([a, ofA], [b, ofB]) => ofB.size - ofA.size || counts.get(b)! - counts.get(a)!);
  // A station that is heard only before or after the anchor cannot be compared with it, so it need only follow on.
  const own = ticks.filter(({ source }) => anchor[1].has(source));
  const isOutside = ({ line, timeMs }: Tick): boolean => {
    const lagMs =
      line < own[0].line ? own[0].timeMs - timeMs : line > own.at(-1)!.line ? timeMs - own.at(-1)!.timeMs : -1;
    return lagMs >= 0 && lagMs < 30 * MINUTE_MS;
  };
  const trusted = new Set(
    ticks.filter((tick) => anchor[1].has(tick.source) || isOutside(tick)).map(({ source }) => source),
  );
  return ticks.filter(({ source }) => trusted.has(source));
}
