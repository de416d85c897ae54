import { DAY_MS } from "../../files/dates";
import type { Track } from "../track";

const LEAST_GAP_DAYS = 7;
/** A clock that was never set reads 1970 or 1980. */
export const FIRST_LIKELY_MS = Date.UTC(1990, 0, 1);
const FIRST_LIKELY_DAY = FIRST_LIKELY_MS / DAY_MS;

export const dayOf = (timeMs: number): number => Math.floor(timeMs / DAY_MS);

/**
 * The days whose fixes are strays. Days fall into groups, parted by a week and by ten times the dates' usual spread.
 * A group is stray if it is a speck beside the rest, so that two campaigns in one file both stay.
 */
export function strayDays(tracks: readonly Track[]): Set<number> {
  const counts = new Map<number, number>();
  for (const { timeMs } of tracks)
    for (const time of timeMs) counts.set(dayOf(time), (counts.get(dayOf(time)) ?? 0) + 1);
  const days = [...counts].sort(([a], [b]) => a - b);
  const total = days.reduce((sum, [, count]) => sum + count, 0);
  const middle = weightedMedian(days, total);
  const offsets = days.map(([day, count]): [number, number] => [Math.abs(day - middle), count]);
  const spread = weightedMedian(
    offsets.sort(([a], [b]) => a - b),
    total,
  );

  const groups: { days: number[]; count: number }[] = [];
  for (const [k, [day, count]] of days.entries()) {
    if (k === 0 || day - days[k - 1][0] > Math.max(LEAST_GAP_DAYS, 10 * spread)) groups.push({ days: [], count: 0 });
    groups.at(-1)!.days.push(day);
    groups.at(-1)!.count += count;
  }
  const main = groups.find((group) => group.days.includes(middle));
  const strays = groups.filter(({ days: [first], count }) => {
    const isUnset = first < FIRST_LIKELY_DAY && middle >= FIRST_LIKELY_DAY;
    const speckShare = Math.abs(first - middle) > 365 ? 0.1 : 0.01;
    return isUnset || (count <= Math.max(2, speckShare * total) && 2 * count <= main!.count);
  });
  return new Set(strays.flatMap((group) => group.days));
}

function weightedMedian(sorted: readonly [value: number, count: number][], total: number): number {
  let seen = 0;
  return sorted.find(([, count]) => (seen += count) > total / 2)?.[0] ?? 0;
}
