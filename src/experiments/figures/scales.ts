import type { Estimate } from "../../analysis/interval";
import { InputError } from "../../model/errors";
import { dataScale, energyScale, rateScale, rounded, type Scale, timeScale } from "../../plots/numbers";
import type { SweepAxis } from "../../plots/sweep/data";
import { parseQuantity, splitQuantity } from "../../text/quantities";
import type { ExperimentFigure, Label } from "../definition/experiment";
import type { MeasureRule } from "../definition/measures";

/** How a measure is drawn. `title` has the unit. */
export interface MeasureScale {
  readonly title: string;
  readonly of: (value?: number) => number | undefined;
}

export function measureScale(title: string, { unit }: MeasureRule, means: readonly number[]): MeasureScale {
  const scale = scaleOf(unit, means);
  // The scale chooses the unit's prefix, so a unit that the user wrote gives way to it.
  const bare = unit && title.endsWith(` (${unit})`) ? title.slice(0, -` (${unit})`.length) : title;
  return { title: withUnit(bare, scale.unit), of: (value) => scale.of(value) ?? undefined };
}

function scaleOf(unit: string, means: readonly number[]): Scale {
  if (unit === "bit") return dataScale(means);
  if (unit === "bit/s") return rateScale(means);
  if (/^J(\/|$)/.test(unit)) {
    const scale = energyScale(means);
    return { ...scale, unit: scale.unit + unit.slice(1) };
  }
  if (unit === "s") return timeScale(means);
  const factor = unit === "%" ? 100 : 1;
  return { unit, of: (value) => (value === undefined ? null : rounded(value * factor)) };
}

export function scaled({ mean, low, high }: Estimate, { of }: MeasureScale): Estimate {
  return { mean: of(mean), low: of(low), high: of(high) };
}

/** How a swept parameter is drawn: on a number line if its values allow, or else as categories. */
export interface FactorScale extends SweepAxis {
  readonly positionOf: (label: Label) => number;
  readonly textOf: (label: Label) => string;
  /** Where a value from elsewhere lies, or undefined if it is of another kind. */
  readonly placeOf: (text: string) => number | undefined;
}

export function factorScale(
  factor: string,
  figure: ExperimentFigure,
  levels: readonly Label[],
  asCategories = false,
): FactorScale {
  const areTimes = levels.every((label) => UTC_MINUTE.test(String(label)));
  const { values, unit = areTimes ? "UTC" : "" } = numbersOf(levels) ?? {};
  const isCategorical = asCategories || values === undefined;
  const positionOf = (label: Label): number => (isCategorical ? levels.indexOf(label) : values[levels.indexOf(label)]);
  const shortened = values ? values.map((value) => String(rounded(value, 4))) : shortLabels(levels.map(String));
  const textOf = (label: Label): string => shortened[levels.indexOf(label)];
  const placeOf = (text: string): number | undefined => {
    if (!isCategorical) return Number.isFinite(Number(text)) ? Number(text) : numbersOf([text, `1 ${unit}`])?.values[0];
    const index = levels.findIndex((level) => String(level) === text);
    return index < 0 ? undefined : index;
  };
  const steps = levels.map((label) => ({ at: positionOf(label), text: textOf(label) }));
  return { title: withUnit(factorTitle(factor, figure), unit), steps, isCategorical, positionOf, textOf, placeOf };
}

const UTC_MINUTE = /^\d{4}-\d\d-\d\dT\d\d:\d\d:00Z$/;

/** Files need not repeat their folder at every tick, nor times their day or year. */
function shortLabels(texts: readonly string[]): readonly string[] {
  const allStart = (start: string): boolean => texts.every((text) => text.startsWith(start));
  if (texts.every((text) => UTC_MINUTE.test(text))) {
    const shared = ["2024-06-01T".length, "2024-".length].find((length) => allStart(texts[0].slice(0, length)));
    return texts.map((text) => text.slice(shared, -":00Z".length).replace("T", " "));
  }
  const folder = texts[0].slice(0, texts[0].lastIndexOf("/") + 1);
  const areFiles = allStart(folder) && texts.every((text) => /\.[a-z]\w*$/i.test(text));
  return areFiles ? texts.map((text) => text.slice(folder.length)) : texts;
}

/** So that a quantity has one name in every figure. A load is a share of the capacity, and a demand is in bits. */
const USUAL_TITLES = new Map([
  ["method", "Method"],
  ["scenario", "Input"],
  ["demand.load", "Load"],
  ["demand.fairShare", "Demand, relative to a fair share"],
  ["demand", "Demand of each ship"],
  ["demand.perShip", "Demand of each ship"],
  ["subcarriers", "Subcarriers"],
  ["radio.subcarriers", "Subcarriers"],
  ["traffic.ships", "Ships"],
  ["energyBudget", "Energy budget"],
  ["objective", "Objective"],
  ["streams[0].size", "Message size"],
  ["streams[0].every", "Time between messages"],
  ["streams[0].life", "Life of a message"],
  ["windowSlots", "Planning window in slots"],
]);

export function factorTitle(factor: string, { labels = {} }: ExperimentFigure): string {
  return labels[factor] ?? USUAL_TITLES.get(factor) ?? factor;
}

const CONVERTIBLE = [
  "duration",
  "length",
  "power",
  "energy",
  "frequency",
  "amount of data",
  "data rate",
  "speed",
] as const;

/** `["30 min", "1 h"]` gives 0.5 and 1, in h. */
function numbersOf(levels: readonly Label[]): { values: number[]; unit: string } | undefined {
  const quantities = unlessRefused(() => levels.map((label) => splitQuantity(String(label))));
  if (!quantities?.every(({ value }) => Number.isFinite(value))) return undefined;
  const { unit } = quantities[quantities.length - 1];
  if (quantities.every((quantity) => quantity.unit === unit))
    return { values: quantities.map(({ value }) => value), unit };
  if (/^dB/i.test(unit) || unit === "") return undefined;
  for (const kind of CONVERTIBLE) {
    const values = unlessRefused(() =>
      levels.map((label) => parseQuantity(String(label), kind) / parseQuantity(`1 ${unit}`, kind)),
    );
    if (values) return { values, unit };
  }
  return undefined;
}

function unlessRefused<Value>(parse: () => Value): Value | undefined {
  try {
    return parse();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function withUnit(title: string, unit: string): string {
  return unit && !title.endsWith(`(${unit})`) ? `${title} (${unit})` : title;
}
