import { power } from "../model/math";
import type { Problem } from "../model/problem";
import { objectiveOf } from "../model/traffic";
import { measureOf } from "../text/objective";

/** Keeps figures small. What is not finite becomes null, which Plotly draws as a gap. */
export function rounded(value: number | null | undefined, digits: number = 5): number | null {
  return typeof value === "number" && Number.isFinite(value) ? Number(value.toPrecision(digits)) : null;
}

/** Unlike `Math.max(...values)`, it takes any number of values. 0 if none is larger. */
export function largest(values: Iterable<number>): number {
  let result = 0;
  for (const value of values) if (value > result) result = value;
  return result;
}

/** A unit with the SI prefix that suits the values on one axis. */
export interface Scale {
  readonly unit: string;
  of(value: number | undefined): number | null;
}

/** 1,200 MB reads better than 1.2 GB beside 0.03 GB. */
const LEAST_TOP = 3;
const PREFIXES = ["µ", "m", "", "k", "M", "G", "T"];

function scaleFor(values: Iterable<number>, unit: string, perUnit: number, smallestPower: number): Scale {
  const top = largest(values) / perUnit;
  const thousands = top > 0 ? Math.min(Math.max(Math.floor(Math.log10(top / LEAST_TOP) / 3), smallestPower), 4) : 0;
  return {
    unit: PREFIXES[thousands + 2] + unit,
    of: (value) => (value === undefined ? null : rounded(value / perUnit / power(1000, thousands), 4)),
  };
}

export const energyScale = (valuesJ: Iterable<number>): Scale => scaleFor(valuesJ, "J", 1, -2);
export const dataScale = (valuesBits: Iterable<number>): Scale => scaleFor(valuesBits, "B", 8, 0);
export const rateScale = (valuesBps: Iterable<number>): Scale => scaleFor(valuesBps, "bit/s", 1, 0);

/** Seconds, or minutes where some values pass ten of them. */
export function timeScale(valuesSeconds: Iterable<number>): Scale {
  const [unit, perUnit] = largest(valuesSeconds) > 600 ? ["min", 60] : ["s", 1];
  return { unit, of: (value) => (value === undefined ? null : rounded(value / perUnit)) };
}

/** For values of a problem's objective. `title` is that of their axis, such as "Mean delay (s)". */
export function valueScale(problem: Problem, values: Iterable<number>): Scale & { readonly title: string } {
  const { label, unit } = measureOf(problem);
  const unprefixed = (shown: string, factor: number): Scale => ({
    unit: shown,
    of: (value) => (value === undefined ? null : rounded(factor * value, 4)),
  });
  const isShare = objectiveOf(problem) === "fairness";
  const scale =
    unit === "J"
      ? energyScale(values)
      : unit === "bit"
        ? scaleFor(values, unit, 1, 0)
        : isShare
          ? unprefixed("%", 100)
          : unprefixed(unit, 1);
  return { ...scale, title: scale.unit ? `${label} (${scale.unit})` : label };
}

export function percent(share: number): string {
  return `${Number((100 * share).toPrecision(Math.abs(share) < 0.01 ? 2 : 3))}%`;
}
