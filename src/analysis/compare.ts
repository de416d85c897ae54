import { InputError } from "../model/errors";
import { note, ownNotes, type Note } from "../model/notes";
import type { Objective, Problem } from "../model/problem";
import type { Result, Status } from "../model/result";
import { gapBetween, isMaximised, objectiveOf, seeksPlainEnergy } from "../model/traffic";
import { measureOf } from "../text/objective";
import { deliveryMeasures, type DeliveryMeasures, judgesDelivery } from "./delivery";
import { totals } from "./totals";
import { checkScheduled } from "./used-links";

/** Results for one problem: a list, labelled by method, or an object whose keys are the labels. */
export type Results = readonly Result[] | Readonly<Record<string, Result>>;

/**
 * One result beside others, as a row of `compare`. Shares run from 0 to 1. A figure is undefined where there is no
 * schedule, or nothing to measure against. A problem with messages, or with another objective than energy, also has the
 * measures of its delivery.
 */
export interface Comparison extends Partial<Omit<DeliveryMeasures, "deliveredBits" | "completedShare">> {
  /** The result's label: its method, or its key if the results came as an object. */
  readonly method: string;
  /** How its solve ended. */
  readonly status: Status;
  /**
   * What the schedule was chosen for. This, `value`, `improvement` and `gap` take the place of `saving` and
   * `overBound`, unless the objective is the energy with no weights or costs.
   */
  readonly objective?: Objective;
  /** The objective's value. */
  readonly value?: number;
  /** By what share of the baseline's value this one is better: lower when minimising, and higher when maximising. */
  readonly improvement?: number;
  /** The distance from `value` to the best bound among the results, as a share of the larger. */
  readonly gap?: number;
  /** The energy of its schedule. */
  readonly energyJ?: number;
  /** 1 − energy / baseline. The baseline is `cellular` if it is among the results, or else the first with a schedule. */
  readonly saving?: number;
  /** Present where this result and the baseline solved different problems, so that `saving` is not like for like. */
  readonly warning?: string;
  /** How far its energy lies above the best lower bound among the results: energy / bound − 1. */
  readonly overBound?: number;
  /** Of the data that is delivered, the share that comes through a relay. */
  readonly relayShare?: number;
  /** Of all subcarriers in all slots, the share that is in use. */
  readonly occupancy?: number;
  /** How long its solve took. */
  readonly solveSeconds: number;
}

/**
 * Compares the results of several methods on one problem. Savings are measured against `cellular` if it is among them,
 * or else against the first that has a schedule.
 *
 * @param results - A list, or an object whose keys are the labels.
 * @returns A row for each result, in the order given.
 * @example
 * ```ts
 * const problem = await loadProblem("data/strait.yaml");
 * const direct = await solve(problem, { method: "cellular" });
 * const relayed = await solve(problem, { method: "three-step" });
 * console.table(compare([direct, relayed]));
 * ```
 */
export function compare(results: Results): Comparison[] {
  const entries = labelled(results);
  const solved = entries.filter(([, result]) => !result.failure);
  const baseline = solved.find(([, result]) => result.method === "cellular") ?? solved[0];
  const baselineJ = baseline?.[1].energyJ;
  const bound = bestBound(results);
  return entries.map(([method, result]) => {
    const { status, energyJ, solveSeconds } = result;
    const use = energyJ === undefined ? undefined : totals(result);
    const difference = use && differenceBetween([method, result], baseline);
    return {
      method,
      status,
      ...(seeksPlainEnergy(result.problem)
        ? {
            energyJ,
            saving: use && baselineJ ? 1 - energyJ! / baselineJ : undefined,
            overBound: use && bound ? energyJ! / bound - 1 : undefined,
          }
        : { ...objectiveFigures(result, baseline?.[1], bound), energyJ }),
      ...(judgesDelivery(result.problem) && deliveryFigures(result)),
      relayShare: use?.relayShare,
      occupancy: use?.occupancy,
      solveSeconds,
      ...(difference && { warning: `Not like for like: ${difference}.` }),
    };
  });
}

function deliveryFigures(result: Result): Partial<Comparison> {
  const { deliveredShare, throughputBps, meanDelaySeconds, p95DelaySeconds }: Partial<DeliveryMeasures> = result.failure
    ? {}
    : deliveryMeasures(result);
  return { deliveredShare, throughputBps, meanDelaySeconds, p95DelaySeconds };
}

function objectiveFigures({ problem, value }: Result, baseline?: Result, bound?: number): Partial<Comparison> {
  const objective = objectiveOf(problem);
  // Values that measure different things cannot be set against each other.
  const base = baseline && measureOf(baseline.problem).label === measureOf(problem).label ? baseline.value : undefined;
  const isSolved = value !== undefined;
  return {
    objective,
    value,
    improvement: isSolved && base ? (isMaximised(objective) ? value / base - 1 : 1 - value / base) : undefined,
    gap: isSolved && bound !== undefined ? gapBetween(value, bound) : undefined,
  };
}

/** A warning if some of the savings that `compare` gives are not like for like. */
export function comparisonNotes(results: Results): Note[] {
  const unlike = compare(results).filter(({ warning }) => warning);
  return unlike.map(({ method, warning }) =>
    note("different-problems", `the saving of ${method} is in doubt. ${warning}`),
  );
}

/** How the problems that two results really solved differ, if they do. */
function differenceBetween(own: [string, Result], baseline: [string, Result]): string | undefined {
  if (!isSameProblem(own[1].problem, baseline[1].problem)) return `${baseline[0]} solved another problem`;
  const ignoresLevels = ([, result]: [string, Result]): boolean =>
    ownNotes(result).some(({ code }) => code === "power-levels-ignored");
  if (ignoresLevels(own) === ignoresLevels(baseline)) return undefined;
  const [ignoring, choosing] = ignoresLevels(own) ? [own, baseline] : [baseline, own];
  return `${ignoring[0]} ignores the power levels that ${choosing[0]} may use`;
}

/** A bound holds for its own problem alone, so results for different problems have none in common. */
export function bestBound(results: Results): number | undefined {
  const all = labelled(results).map(([, result]) => result);
  const bounds = all.flatMap(({ lowerBoundJ, bound = lowerBoundJ }) => (Number.isFinite(bound) ? [bound!] : []));
  const shared = all.every((result) => isSameProblem(result.problem, all[0].problem));
  if (!shared || bounds.length === 0) return undefined;
  return isMaximised(objectiveOf(all[0].problem)) ? Math.min(...bounds) : Math.max(...bounds);
}

export function labelled(results: Results): [string, Result][] {
  const entries: [string, Result][] = Object.entries(results ?? {});
  if (entries.length === 0 || entries.some(([key]) => key === "schedule")) {
    throw new InputError("Expected a list of results, such as [await solve(problem), …].");
  }
  entries.forEach(([, result]) => checkScheduled(result));
  return Array.isArray(results) ? entries.map(([, result]) => [result.method, result]) : entries;
}

function isSameProblem(a: Problem, b: Problem): boolean {
  if (a === b) return true;
  const header = (problem: Problem): string => {
    const { slots, slotSeconds, subcarriers, bands, stations, ships, links, messages = [], energyBudgetJ } = problem;
    const limits = (problem.constraints ?? []).map(({ atMost, atLeast }) => [atMost, atLeast]);
    const sought = [objectiveOf(problem), energyBudgetJ, limits, problem.linkCost !== undefined];
    return JSON.stringify([slots, slotSeconds, subcarriers, bands, stations, ships, links.count, messages, sought]);
  };
  const columnsOf = ({ links, constraints = [], linkCost }: Problem): ArrayLike<number>[] => [
    ...(["slot", "from", "to", "band", "rateBps", "powerW"] as const).map((key) => links[key]),
    ...constraints.map(({ coefficients }) => coefficients),
    linkCost ?? [],
  ];
  const others = columnsOf(b);
  const isSameColumn = (column: ArrayLike<number>, index: number): boolean =>
    column === others[index] || Array.prototype.every.call(column, (value, link) => value === others[index][link]);
  return header(a) === header(b) && columnsOf(a).every(isSameColumn);
}
