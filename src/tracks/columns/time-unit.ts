import { DAY_MS, isoTime, readWrittenTime } from "../../files/dates";
import type { TimeUnit } from "../../files/options";
import { certain, dayNumberMs, EPOCH_DAY, type TimeColumn } from "../../files/time-column";
import { parseNumber } from "../../text/numbers";
import type { Tally } from "../report";

/** Takes what the header implies about a file's times, and what the user should hear of it. */
export interface TimeReading {
  readonly times: TimeColumn;
  readonly tally: Tally;
}

/** 1970-01-01 in each way of numbering the days. */
const DAY_COUNTS = {
  "Excel's day numbers": EPOCH_DAY.excel,
  "MATLAB's day numbers": EPOCH_DAY.matlab,
  "modified Julian dates": 40_587,
  "Julian dates": 2_440_587.5,
};
const SINCE = /(?<![a-z])(ms|milliseconds|s|sec|seconds|min|minutes|h|hours|d|days)[ _]since[ _](\d{4}[^)\]]*)/i;

/**
 * Bare numbers are epoch times, unless the heading names a unit or an origin, or they look like day numbers.
 * For day numbers and counts from an origin, it returns a function that spells them as dates.
 */
export function countSpeller(
  heading: string,
  sample: readonly string[],
  { times, tally }: TimeReading,
): ((cell: string) => string) | undefined {
  const counts = sample.map((cell) => parseNumber(cell)).filter((count) => !Number.isNaN(count));
  if (counts.length <= sample.length / 2) return undefined;
  const given = times.options.timeUnit;
  if (given) return given === "excel" || given === "matlab" ? dayNumberSpeller(EPOCH_DAY[given]) : undefined;
  const [, unit, since] = SINCE.exec(heading) ?? [];
  const origin = since && readWrittenTime(since.length === 4 ? `${since}-01-01` : since);
  if (origin) return countFrom(origin.dayFirstMs - (origin.offsetMs ?? 0), unitMsOf(unit));

  const [least, most] = [Math.min(...counts), Math.max(...counts)];
  if (times.hasUnit || (most > 1e7 && !/[\W_]ms\W?$/i.test(heading))) return undefined;
  // Day numbers lie between 1990 and 2060, close together, and have fractions.
  const isDays = (epochDay: number): boolean =>
    least > epochDay + 20 * 365 &&
    most < epochDay + 90 * 365 &&
    most - least < 60 &&
    counts.some((count) => !Number.isInteger(count));
  const note = (meaning: string): void =>
    tally.note(`Took the numbers in "${heading}" as ${meaning}. The option timeUnit (--time-unit) changes that.`);
  const named = /(?:^|[\W_])(ms|min|h|s)(?:ours?|utes?|ec|econds?)?\W?$/i.exec(heading)?.[1].toLowerCase();
  if (named) return void times.assume({ timeUnit: named as TimeUnit });

  const fitting = Object.entries(DAY_COUNTS).filter(([, epochDay]) => isDays(epochDay));
  // Excel's numbers for the years after 2031 are also modified Julian dates.
  const [meaning, epochDay] = fitting.at(/mjd|julian/i.test(heading) ? -1 : 0) ?? [];
  note(meaning ?? "seconds since 1970");
  if (epochDay === undefined) return void times.assume({ timeUnit: "s" });
  return dayNumberSpeller(epochDay);
}

/** Day numbers name no zone, so their dates name none, and a column of zones can complete them. */
function dayNumberSpeller(epochDay: number): (cell: string) => string {
  return (cell) => {
    const clockMs = dayNumberMs(parseNumber(cell), epochDay);
    return certain(clockMs) ? isoTime(clockMs).slice(0, -1) : cell;
  };
}

function unitMsOf(unit: string): number {
  return /^(ms|milli)/i.test(unit) ? 1 : { s: 1000, m: 60_000, h: 3_600_000, d: DAY_MS }[unit[0].toLowerCase()]!;
}

function countFrom(originMs: number, unitMs: number): (cell: string) => string {
  return (cell) => {
    const timeMs = Math.round(originMs + parseNumber(cell) * unitMs);
    return certain(timeMs) ? isoTime(timeMs) : cell;
  };
}
