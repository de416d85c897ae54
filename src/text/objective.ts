// How a problem's objective, its bound and its limits' prices are worded.
import type { ProblemHeader } from "../model/problem";
import type { LimitPrice } from "../model/result";
import { isMaximised, objectiveOf, seeksPlainEnergy } from "../model/traffic";
import { percentText, quantityText } from "./units";

/** What an objective's value measures. */
export interface Measure {
  /** Such as "Mean delay". */
  readonly label: string;
  /** Empty for a share, and for a user's cost, whose unit only the user knows. */
  readonly unit: "J" | "bit" | "s" | "";
  /** A value with its unit, such as "218 s". */
  readonly text: (value: number) => string;
}

const fourDigits = (value: number): string => String(Number(value.toPrecision(4)));

const prefixed = (label: string, unit: "J" | "bit"): Measure => ({
  label,
  unit,
  text: (value) => quantityText(value, unit),
});

/** By what a value measures. Results of experiments store these keys, so none is ever renamed. */
export const VALUE_KINDS = {
  energy: prefixed("Energy", "J"),
  "weighted-energy": prefixed("Weighted energy", "J"),
  cost: { label: "Cost", unit: "", text: fourDigits },
  data: prefixed("Data delivered", "bit"),
  "weighted-data": prefixed("Weighted data", "bit"),
  "least-share": { label: "Least share", unit: "", text: percentText },
  delay: { label: "Mean delay", unit: "s", text: (seconds) => `${fourDigits(seconds)} s` },
} satisfies Record<string, Measure>;

export type ValueKind = keyof typeof VALUE_KINDS;

export function valueKindOf(problem: ProblemHeader): ValueKind {
  switch (objectiveOf(problem)) {
    case "energy":
      return problem.linkCost ? "cost" : seeksPlainEnergy(problem) ? "energy" : "weighted-energy";
    case "throughput":
      return problem.messages?.some(({ weight = 1 }) => weight !== 1) ? "weighted-data" : "data";
    case "fairness":
      return "least-share";
    case "delay":
      return "delay";
  }
}

export function isMaximisedKind(kind?: ValueKind): boolean {
  return kind === "data" || kind === "weighted-data" || kind === "least-share";
}

export function measureOf(problem: ProblemHeader): Measure {
  return VALUE_KINDS[valueKindOf(problem)];
}

export function boundLabel(problem: ProblemHeader): string {
  return isMaximised(objectiveOf(problem)) ? "Upper bound" : "Lower bound";
}

const BITS_PER_MB = 8e6;

/** What the objective would gain from a looser limit, such as "2.5 J per MB". */
export function priceText(problem: ProblemHeader, { kind, price }: LimitPrice): string {
  const { text } = measureOf(problem);
  if (kind === "storage") return `${text(price * BITS_PER_MB)} per MB`;
  return `${text(price)} per ${kind === "constraint" ? "unit" : "J"}`;
}
