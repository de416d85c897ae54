import { secondPassStart, type RepeatedTimes } from "../../files/time-column";
import type { Intake } from "../intake";
import type { Track } from "../track";
import { dropFixes } from "./select";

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
  const [first, last] = [fixes[0], fixes.at(-1)!];
  const hasMoved = latDeg[last] !== latDeg[first] || lonDeg[last] !== lonDeg[first];
  const turn = secondPassStart(
    fixes.map((fix) => timeMs[fix]),
    hasMoved,
  );
  const areTogether = Math.abs(last - first) === fixes.length - 1;
  if (turn === undefined || !areTogether) return false;
  for (const [k, fix] of fixes.entries()) timeMs[fix] = repeated.get(timeMs[fix])![k < turn ? 0 : 1];
  return true;
}
