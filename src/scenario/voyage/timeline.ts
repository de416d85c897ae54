import { DAY_MS, isoTime } from "../../files/dates";
import { checkProblemSize } from "../../model/limits";
import { note, type Note } from "../../model/notes";
import { someIds } from "../../text/wording";
import type { Voyage } from "./voyage";
import type { Settings } from "../definition/schema";
import type { Moment } from "../definition/values";

export type Timeline = Pick<Voyage, "startMs" | "slots" | "slotSeconds">;

/** The day of a scenario that names no date. */
const NO_DATE_MS = Date.UTC(2000, 0, 1);
export const ROUND_SLOT_SECONDS = [1, 2, 5, 10, 15, 20, 30, 60, 120, 180, 300, 600, 900];
const SHORTEST_DEFAULT_SLOT_SECONDS = 30;
const MOST_DEFAULT_SLOTS = 300;

export function timeOf(moment: Moment, startMs: number): number {
  if ("epochMs" in moment) return moment.epochMs;
  if ("clockMs" in moment) return Math.floor(startMs / DAY_MS) * DAY_MS + moment.clockMs;
  return startMs + moment.sinceStartMs;
}

/** The scenario's own start, or else the earliest time that its ships name. A TLE gives the day, if nothing else does. */
export function startOf({
  time,
  ships = [],
  services = [],
  buoys = [],
  aircraft = [],
  satellites = [],
}: Settings): number {
  if (time?.start !== undefined) return time.start;
  const moments = [
    ...[...ships, ...buoys, ...aircraft].flatMap((ship) => ship.depart ?? ship.timetable?.[0].time ?? []),
    ...services.flatMap((service) => service.first ?? []),
  ];
  const earliest = (timesMs: number[]): number => timesMs.reduce((a, b) => Math.min(a, b), Infinity);
  const datedMs = earliest(moments.flatMap((moment) => ("epochMs" in moment ? moment.epochMs : [])));
  const undatedMs = timeOf({ clockMs: 0 }, satellites.find(({ tle }) => tle)?.tle?.epochMs ?? NO_DATE_MS);
  const dayMs = Number.isFinite(datedMs) ? datedMs : undatedMs;
  const clockMs = earliest(moments.flatMap((moment) => ("clockMs" in moment ? timeOf(moment, dayMs) : [])));
  return Number.isFinite(Math.min(datedMs, clockMs)) ? Math.min(datedMs, clockMs) : undatedMs;
}

/** The end that the scenario gives, if it gives one. */
export function givenEndOf(settings: Settings, startMs: number): number | undefined {
  const { end, duration } = settings.time ?? {};
  if (end && duration) settings.fail(["time", "end"], 'Give "end" or "duration", not both.');
  if (!end) return duration && startMs + duration * 1000;
  const endMs = timeOf(end, startMs);
  const hint = "clockMs" in end ? " Past midnight, write the date too." : "";
  if (endMs <= startMs) settings.fail(["time", "end"], `The end must be after the start, ${isoTime(startMs)}.${hint}`);
  return endMs;
}

/** The last slot may run past the end, so that the whole span is covered. */
export function timelineOf(settings: Settings, startMs: number, endMs: number): Timeline {
  const spanSeconds = (endMs - startMs) / 1000;
  const leastSeconds = Math.max(SHORTEST_DEFAULT_SLOT_SECONDS, spanSeconds / MOST_DEFAULT_SLOTS);
  const slotSeconds =
    settings.time?.slot ??
    ROUND_SLOT_SECONDS.find((seconds) => seconds >= leastSeconds) ??
    Math.ceil(leastSeconds / 900) * 900;
  const slots = Math.max(1, Math.ceil(spanSeconds / slotSeconds - 1e-9));
  checkProblemSize({ slots }, settings.placeOf(["time"]));
  return { startMs, slots, slotSeconds };
}

/** The moment `share` (0 to 1) of the way through a slot. */
export function slotTimeMs({ startMs, slotSeconds }: Timeline, slot: number, share = 0.5): number {
  return startMs + (slot + share) * slotSeconds * 1000;
}

/** From the start of the time planned. */
export function secondsUntil({ startMs }: Timeline, moment: Moment): number {
  return (timeOf(moment, startMs) - startMs) / 1000;
}

/** The first slot that starts no earlier than `seconds` after the start. It may lie past the last slot. */
export function firstSlotFrom({ slotSeconds }: Timeline, seconds: number): number {
  return Math.max(0, Math.ceil(seconds / slotSeconds - 1e-9));
}

/** The last slot that has ended by `seconds` after the start. It is negative if none has. */
export function lastSlotBy({ slots, slotSeconds }: Timeline, seconds: number): number {
  return Math.min(slots, Math.floor(seconds / slotSeconds + 1e-9)) - 1;
}

/** Warns of clock times that may mean the next day, and of listed ships that the time planned never sees. */
export function timeWarnings(settings: Settings, voyage: Voyage): Note[] {
  const { startMs } = voyage;
  const endMs = slotTimeMs(voyage, voyage.slots, 0);
  const warnings: Note[] = [];
  const doubtful = momentsOf(settings).flatMap(([key, moment]) => {
    if (!moment || !("clockMs" in moment)) return [];
    const timeMs = timeOf(moment, startMs);
    return timeMs < startMs && timeMs + DAY_MS < endMs ? `${key} as ${isoTime(timeMs)}` : [];
  });
  if (doubtful.length > 0) {
    const reading = `clock times count from the first day, which gives ${someIds(doubtful)}, before the start.`;
    warnings.push(note("doubtful-values", `${reading} Past midnight, write the date too.`));
  }
  const routed = new Set(settings.ships?.filter((ship) => ship.lane ?? ship.timetable).map(({ id }) => id));
  const absent = voyage.ships
    .filter(({ id, track: { timeMs } }) => routed.has(id) && (timeMs[0] >= endMs || timeMs.at(-1)! <= startMs))
    .map(({ id }) => id);
  if (absent.length > 0) {
    const who = `${someIds(absent)} ${absent.length === 1 ? "sails" : "sail"}`;
    const span = `${isoTime(startMs)} to ${isoTime(endMs)}`;
    warnings.push(note("unlinked-node", `${who} only outside the time planned, ${span}. Check the times and dates.`));
  }
  return warnings;
}

/** The moments that may lie before the start, by their keys. An end or a deadline there is refused. */
function momentsOf(settings: Settings): (readonly [string, Moment | undefined])[] {
  const routes = (["ships", "buoys", "aircraft"] as const).flatMap((list) =>
    (settings[list] ?? []).flatMap(({ depart, arrive, timetable, uploadReady }, index) =>
      Object.entries({ depart, arrive, "timetable[0].time": timetable?.[0].time, uploadReady }).map(
        ([key, moment]) => [`${list}[${index}].${key}`, moment] as const,
      ),
    ),
  );
  const services = (settings.services ?? []).flatMap(({ first, uploadReady }, index) =>
    Object.entries({ first, uploadReady }).map(([key, moment]) => [`services[${index}].${key}`, moment] as const),
  );
  const groups = (["shipDefaults", "traffic"] as const).map(
    (key) => [`${key}.uploadReady`, settings[key]?.uploadReady] as const,
  );
  const messages = (settings.messages ?? []).map(
    ({ release }, index) => [`messages[${index}].release`, release] as const,
  );
  return [...routes, ...services, ...groups, ...messages];
}
