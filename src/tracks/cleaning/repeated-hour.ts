import type { RepeatedTimes } from "../../files/time-column";
import type { Intake } from "../intake";
import type { Track } from "../track";
import { dropFixes } from "./select";

/** Rows from several receivers come out of order by up to about this much. */
const LATE_ROW_MS = 120_000;
const ADVICE = "To keep them, give the offset that their clock had, such as --time-zone +02:00 (the option timeZone).";

/**
 * When summer time ends, a local clock shows one hour twice. The fixes before a ship's clock steps back are from the
 * first pass. Where the rows' order shows no such step, the fixes have no known time, and go. The track is unsorted.
 */
export function settleRepeatedHour(track: Track, { repeatedTimes, tally, filter }: Intake): Track {
  const { timeMs } = track;
  const nights = new Map<number, number[]>();
  for (const [fix, time] of timeMs.entries()) {
    if (!repeatedTimes.has(time)) continue;
    const year = new Date(time).getUTCFullYear();
    if (!nights.get(year)?.push(fix)) nights.set(year, [fix]);
  }
  if (nights.size === 0) return track;
  const isNewestFirst = timeMs.filter((time, fix) => time < timeMs[fix - 1]).length > timeMs.length / 2;
  const unknown = new Set<number>();
  for (const fixes of nights.values()) {
    if (!splitPasses(track, isNewestFirst ? fixes.reverse() : fixes, repeatedTimes))
      for (const fix of fixes) unknown.add(fix);
  }
  if (unknown.size > 0) tally.warn(`Dropped fixes whose local time came twice, as the clocks went back. ${ADVICE}`);
  const timed = dropFixes(track, "no-time", tally, (fix) => unknown.has(fix));
  return dropFixes(timed, "outside-time", tally, (fix) => !filter.hasTime(timed.timeMs[fix]));
}

/** Gives each of these fixes its true time, if they follow each other and their clock steps back exactly once. */
function splitPasses({ timeMs, latDeg, lonDeg }: Track, fixes: readonly number[], repeated: RepeatedTimes): boolean {
  const stepsBack = (from: number, to: number): boolean =>
    timeMs[to] < timeMs[from] - LATE_ROW_MS ||
    // An hourly log shows the same time twice running. In a finer one, that is a second receiver's copy.
    (fixes.length === 2 && timeMs[to] === timeMs[from] && (latDeg[to] !== latDeg[from] || lonDeg[to] !== lonDeg[from]));
  const turns = [...fixes.keys()].filter((k) => k > 0 && stepsBack(fixes[k - 1], fixes[k]));
  const areTogether = Math.abs(fixes.at(-1)! - fixes[0]) === fixes.length - 1;
  if (turns.length !== 1 || !areTogether) return false;
  for (const [k, fix] of fixes.entries()) timeMs[fix] = repeated.get(timeMs[fix])![k < turns[0] ? 0 : 1];
  return true;
}
