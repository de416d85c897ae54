import { DAY_MS, isoTime } from "../../files/dates";
import { UNIT_MS } from "../../files/time-column";
import { wordsOf } from "../../files/words";
import type { TimeReading } from "./time-unit";

/** How a time of day is written without colons: as digits, or as a count of so many milliseconds. */
type Packing = "HHMM" | "HHMMSS" | number;

const NUMBER = /^(\d+)(\.\d+)?(e-\d+)?$/i;
const DOTTED = /^(\d\d?)\.(\d\d)(?:\.(\d\d))?$/;
const DIGITS = { HHMM: /^([01]\d|2[0-4])([0-5]\d)$/, HHMMSS: /^([01]\d|2[0-4])([0-5]\d)([0-5]\d)$/ };

/**
 * A function that puts the colons into `0830`, `8.30` or a count of seconds. The whole column decides, because a
 * number has lost its leading zeros: 145 is 01:45 beside 830, and 00:01:45 beside 83000.
 */
export function clockSpeller(
  heading: string,
  cells: readonly string[],
  hasDate: boolean,
  { times, tally }: TimeReading,
): (cell: string) => string {
  const words = wordsOf(heading);
  const named = /hh ?mm ?ss/.test(words) ? "HHMMSS" : /hh ?mm/.test(words) ? "HHMM" : undefined;
  if (!hasDate && !named) return (cell) => cell;
  const numbers = cells.filter((cell) => NUMBER.test(cell));
  const counted = UNIT_MS[times.options.timeUnit as keyof typeof UNIT_MS] ?? unitOfName(words);
  const isDotted = !counted && numbers.every((cell) => DOTTED.test(cell) || /^\d\d?$/.test(cell));
  if (numbers.length === 0 || (isDotted && numbers.some((cell) => DOTTED.test(cell)))) return withoutDots;

  const packing = counted ?? named ?? packingOf(numbers);
  if (packing === undefined) return withoutDots;
  if (!counted && !named && !numbers.every((cell) => cell.split(".")[0].length === String(packing).length)) {
    const meaning = { [DAY_MS]: "shares of the day", 1000: "seconds since midnight" }[packing as number] ?? packing;
    tally.note(
      `Took the numbers in "${heading}" as ${meaning}. To change that, call the column hhmm or hhmmss, ` +
        "or give the option timeUnit (--time-unit).",
    );
  }
  return (cell) => unpack(cell, packing) ?? withoutDots(cell);
}

function unitOfName(words: string): number | undefined {
  return /\b(ms|milliseconds)\b/.test(words) ? 1 : /\b(s|secs?|seconds|sod)\b/.test(words) ? 1000 : undefined;
}

function packingOf(numbers: readonly string[]): Packing | undefined {
  if (numbers.every((cell) => Number(cell) < 1) && numbers.some((cell) => /\.\d{3}/.test(cell))) return DAY_MS;
  const fits = (packing: Packing): boolean =>
    numbers.filter((cell) => unpack(cell, packing) !== undefined).length >= 0.95 * numbers.length;
  const isLong = numbers.filter((cell) => /^\d{5}/.test(cell)).length > numbers.length / 100;
  return (isLong ? (["HHMMSS", 1000] as const) : (["HHMM", "HHMMSS", 1000] as const)).find(fits);
}

function unpack(cell: string, packing: Packing): string | undefined {
  const [, whole, fraction = "", exponent] = NUMBER.exec(cell) ?? [];
  if (whole === undefined || (exponent && packing !== DAY_MS)) return undefined;
  if (typeof packing === "number") {
    // A share of a day is saved with too few digits to hold fractions of a second.
    const ms = packing === DAY_MS ? 1000 * Math.round(Number(cell) * 86_400) : Math.round(Number(cell) * packing);
    return ms < DAY_MS ? isoTime(ms).slice(11, -1) : undefined;
  }
  const parts = DIGITS[packing].exec(whole.padStart(packing.length, "0"))?.slice(1);
  if (packing === "HHMMSS") return parts && parts.join(":") + fraction;
  return Number(`0${fraction}`) === 0 ? parts?.join(":") : undefined;
}

function withoutDots(cell: string): string {
  return cell.replace(DOTTED, (_, hour, minute, second) => [hour, minute, second].filter(Boolean).join(":"));
}
