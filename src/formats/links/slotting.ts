import type { TimeUnit } from "../../files/options";
import { EPOCH_DAY } from "../../files/time-column";
import { plainName } from "../../files/table";
import { InputError } from "../../model/errors";
import { PROBLEM_LIMITS } from "../../model/limits";
import { note, type Note } from "../../model/notes";
import type { ProblemHeader } from "../../model/problem";
import { counted } from "../../text/wording";
import { NeedsOptions, type Change } from "./advice";
import { bareTitle, columnChoice, type LinkTable } from "./link-columns";
import type { LinkSource } from "./link-source";
import type { SampleTimes } from "./sample-times";

/** How a column of times was put into slots. */
export interface Slotting {
  readonly slots: number;
  readonly slotSeconds: number;
  /** What the column holds, in words. */
  readonly meaning: string;
  /** When a slot starts, in words. */
  startOf(slot: number): string;
  /** A function that gives the slot of each row in turn, or -1 for a row outside `start` and `end`, or with no known time. */
  rowSlots(): () => number;
}

/** What is known of the slots beforehand: both from a problem file, and perhaps their length from an option. */
export type KnownSlots = Partial<Pick<ProblemHeader, "slots" | "slotSeconds">>;

/** Simulators print six digits, so evenly spaced times miss their grid by up to this share of a step. */
const GRID_TOLERANCE = 0.03;
/** On a grid that is emptier than one time in this many steps, the common step is a coincidence. */
const SPARSEST_GRID = 10;
const ROUND_SECONDS = [1e-6, 1e-5, 1e-4, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30]
  .concat([1, 2, 5, 10, 30].map((minutes) => minutes * 60))
  .concat([1, 2, 6, 24].map((hours) => hours * 3600));

/**
 * Puts times into slots, or gives no slotting if the column turns out to hold slot numbers.
 * @param samplesPerLink Only shapes the advice on a slot's length.
 */
export function slotTimes(
  times: SampleTimes,
  table: LinkTable,
  source: LinkSource,
  known: KnownSlots,
  samplesPerLink: number,
): { slotting?: Slotting; notes: Note[] } {
  const timeNotes = times.settle();
  const title = bareTitle(table.header[table.clock!.column]);
  const [start, end = Infinity] = [times.limit("start"), times.limit("end")];
  const all = distinct(times.seconds);
  if (table.clock!.counts === "either" && start === undefined && end === Infinity) {
    const notes = asSlotNumbers(all, title, known);
    if (notes) return { notes };
  }
  const range = (marks: Float64Array): string =>
    `The times in "${title}" run from ${times.text(marks[0])} to ${times.text(marks.at(-1)!)}`;
  const isKept = (seconds: number): boolean => seconds >= (start ?? -Infinity) && seconds <= end;
  const marks = start === undefined && end === Infinity ? all : all.filter(isKept);
  if (marks.length === 0) {
    throw new NeedsOptions(`${range(all)}, so none is from start to end.`, table.name, [
      { start: undefined, end: undefined },
    ]);
  }

  const [first, last] = [marks[0], marks.at(-1)!];
  const origin = start ?? first;
  refuseDayNumbers(times, marks, title, table.name);
  const step = evenStep(marks);
  const longer = (): Change[] => [
    { slot: secondsText(roundSlot(marks, last - origin, samplesPerLink)), ...asTimes(table, source) },
  ];
  if (step === undefined && known.slotSeconds === undefined && marks.length > 1) {
    const reason = `${range(marks)}, and are not evenly spaced. Set slot (--slot), and the samples in each are averaged.`;
    throw new NeedsOptions(reason, table.name, longer());
  }
  const slotSeconds = known.slotSeconds ?? step ?? DEFAULT_SLOT_SECONDS;
  // A time on the edge of a slot belongs to the slot that starts there, however it was rounded.
  const slack = 1e-9 + (4 * Number.EPSILON * Math.max(Math.abs(first), Math.abs(last))) / slotSeconds;
  const slotAt = (seconds: number): number => {
    const sinceFirst = step === undefined ? seconds - first : Math.round((seconds - first) / step) * step;
    return Math.floor((first - origin + sinceFirst) / slotSeconds + slack);
  };
  const needed = slotAt(last) + 1;
  if (needed > (known.slots ?? PROBLEM_LIMITS.slots)) {
    const size = `${range(marks)}, which takes ${counted(needed, "slot")} of ${secondsText(slotSeconds)}`;
    if (known.slots === undefined) {
      const limit = PROBLEM_LIMITS.slots.toLocaleString("en-US");
      const reason = `${size}, over the limit of ${limit}. Use longer slots, or keep a part with --start and --end.`;
      throw new NeedsOptions(reason, table.name, longer());
    }
    const ways = `Set "slots" to ${needed}, lengthen "slotSeconds", or keep a part with "start" and "end" under "links".`;
    throw new InputError(`${size}, but the problem has ${known.slots}. ${ways}`, table.name);
  }

  const { seconds, runEnds } = times;
  const rowSlots = (): (() => number) => {
    let [run, row, slot] = [-1, 0, -1];
    return () => {
      if (run < 0 || row === runEnds[run]) slot = isKept(seconds[++run]) ? slotAt(seconds[run]) : -1;
      row++;
      return slot;
    };
  };
  const startOf = (slot: number): string => times.text(origin + slot * slotSeconds);
  return { slotting: { slots: needed, slotSeconds, meaning: times.meaning, startOf, rowSlots }, notes: timeNotes };
}

export const DEFAULT_SLOT_SECONDS = 60;

/** The change that makes the table's clock a column of times. */
export function asTimes(table: LinkTable, { columns }: LinkSource, column = table.clock!.column): Change {
  if (table.clock!.counts === "time") return {};
  return { columns: { ...columns, slot: undefined, time: columnChoice(table, column) }, firstSlot: undefined };
}

/** A duration that the option `slot` reads back. */
export function secondsText(seconds: number): string {
  const inUnit = (factor: number, unit: string): string => `${Number((seconds * factor).toPrecision(12))} ${unit}`;
  return seconds < 1 ? inUnit(1000, "ms") : seconds > 60 && seconds % 60 === 0 ? inUnit(1 / 60, "min") : inUnit(1, "s");
}

function distinct(seconds: readonly number[]): Float64Array {
  const sorted = Float64Array.from(seconds).sort();
  let count = 0;
  for (const value of sorted) if (value !== sorted[count - 1] && !Number.isNaN(value)) sorted[count++] = value;
  return sorted.subarray(0, count);
}

/** A column called `t` or `time` may count slots or seconds. If it counts slots, this gives the doubts about that. */
function asSlotNumbers(marks: Float64Array, title: string, { slots, slotSeconds }: KnownSlots): Note[] | undefined {
  if (!marks.every((mark) => Number.isInteger(mark) && mark >= 0) || marks[0] > 1e6) return undefined;
  const step = marks.reduce((divisor, mark) => greatestDivisor(divisor, mark - marks[0]), 0);
  const name = plainName(title);
  const isSpaced = step >= 10 || (step > 1 && marks.length >= 3);
  const looksTimed = step > 0 && (isSpaced || !["t", "time"].includes(name));
  const last = marks.at(-1)!;
  // In a problem file, numbers that can all be its slots are. So is a near miss, whose message is about slots.
  const isSlots = slots === undefined ? !looksTimed : last < slots || (last === slots && !looksTimed);
  if (!isSlots) return undefined;
  const wouldDiffer = slotSeconds !== undefined && slotSeconds !== 1 && step > 0;
  if (!wouldDiffer || !(looksTimed || (name === "time" && slots === undefined))) return [];
  const [asSeconds, asSlots] = ["time", "slot"].map((role) => `--columns ${role}=${title}`);
  const text = `"${title}" was read as slot numbers. If it counts seconds, give it the role time (${asSeconds}). To confirm that it counts slots, give it the role slot (${asSlots}).`;
  return [note("ambiguous-layout", text)];
}

/** The step of the even grid that all the times lie on, if there is one. The grid may have holes. */
function evenStep(marks: Float64Array): number | undefined {
  if (marks.length < 2) return undefined;
  const [first, span] = [marks[0], marks.at(-1)! - marks[0]];
  let [divisorMs, least] = [0, Infinity];
  for (let k = 1; k < marks.length; k++) {
    divisorMs = greatestDivisor(divisorMs, Math.round((marks[k] - first) * 1000));
    least = Math.min(least, marks[k] - marks[k - 1]);
  }
  // Each gap is a whole number of steps, and counting them gives the step more exactly than any one gap does.
  let steps = 0;
  for (let k = 1; k < marks.length; k++) steps += Math.round((marks[k] - marks[k - 1]) / least);
  const rounded = [1, 2, 3, 4, 6, 9, 12].map((digits) => Number((span / steps).toPrecision(digits)));
  const misses = (step: number, mark: number): number =>
    Math.abs((mark - first) / step - Math.round((mark - first) / step));
  const fits = (step: number, tolerance: number): boolean =>
    step > 0 && span / step < SPARSEST_GRID * marks.length && marks.every((mark) => misses(step, mark) <= tolerance);
  if (fits(divisorMs / 1000, GRID_TOLERANCE)) return divisorMs / 1000;
  // A few times can fit almost any step loosely, so they must fit closely.
  return rounded.find((step) => fits(step, Math.min(GRID_TOLERANCE, marks.length * 1e-3)));
}

function greatestDivisor(a: number, b: number): number {
  return b > 0 && b < Infinity ? greatestDivisor(b, a % b) : a;
}

/** A round length that leaves few slots without a sample, and makes no more than some thousands of slots. */
function roundSlot(marks: Float64Array, spanSeconds: number, samplesPerLink: number): number {
  const gaps = marks
    .subarray(1)
    .map((mark, k) => mark - marks[k])
    .sort();
  const usualGap = gaps[Math.floor(gaps.length * 0.95)] ?? 0;
  const middleGap = gaps[gaps.length >> 1] ?? 0;
  const least = Math.max(usualGap * 0.99, (middleGap * gaps.length) / samplesPerLink, spanSeconds / 5000);
  return ROUND_SECONDS.find((seconds) => seconds >= least) ?? Math.ceil(least / 86_400) * 86_400;
}

/** Day numbers have fractions, lie close together, and fall in the years 2000 to 2060. */
function refuseDayNumbers(times: SampleTimes, marks: Float64Array, title: string, place: string): void {
  const [first, span] = [marks[0], marks.at(-1)! - marks[0]];
  if (!times.isUnitAssumed || span > 30 || marks.every(Number.isInteger)) return;
  const [unit] = Object.entries(EPOCH_DAY).find(([, day]) => first > day + 30 * 365 && first < day + 90 * 365) ?? [];
  if (!unit) return;
  const reason = `The numbers in "${title}" could count days, as in Excel and MATLAB, or seconds. Set timeUnit (--time-unit).`;
  throw new NeedsOptions(reason, place, [{ timeUnit: unit as TimeUnit }, { timeUnit: "s" }]);
}
