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

export function measureOf(problem: ProblemHeader): Measure {
  const prefixed = (label: string, unit: "J" | "bit"): Measure => ({
    label,
    unit,
    text: (value) => quantityText(value, unit),
  });
  switch (objectiveOf(problem)) {
    case "energy":
      if (problem.linkCost) return { label: "Cost", unit: "", text: fourDigits };
      return prefixed(seeksPlainEnergy(problem) ? "Energy" : "Weighted energy", "J");
    case "throughput":
      return prefixed(
        problem.messages?.some(({ weight = 1 }) => weight !== 1) ? "Weighted data" : "Data delivered",
        "bit",
      );
    case "fairness":
      return { label: "Least share", unit: "", text: percentText };
    case "delay":
      return { label: "Mean delay", unit: "s", text: (seconds) => `${fourDigits(seconds)} s` };
  }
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
