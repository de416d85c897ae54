import { InputError } from "../model/errors";
import { note, ownNotes, type Note } from "../model/notes";
import type { Problem } from "../model/problem";
import type { Result, Status } from "../model/result";
import { totals } from "./totals";
import { checkScheduled } from "./used-links";

/** Results for one problem: a list, labelled by method, or an object whose keys are the labels. */
export type Results = readonly Result[] | Readonly<Record<string, Result>>;

/** Shares run from 0 to 1. A figure is undefined where there is no schedule, or nothing to measure against. */
export interface Comparison {
  readonly method: string;
  readonly status: Status;
  readonly energyJ?: number;
  /** 1 − energy / baseline. The baseline is `cellular` if it is among the results, or else the first with a schedule. */
  readonly saving?: number;
  /** Present where this result and the baseline solved different problems, so that `saving` is not like for like. */
  readonly warning?: string;
  /** energy / bound − 1, with the best lower bound among the results. */
  readonly overBound?: number;
  readonly relayShare?: number;
  readonly occupancy?: number;
  readonly solveSeconds: number;
}

/** A row for each result, in the order given. */
export function compare(results: Results): Comparison[] {
  const entries = labelled(results);
  const solved = entries.filter(([, result]) => !result.failure);
  const baseline = solved.find(([, result]) => result.method === "cellular") ?? solved[0];
  const baselineJ = baseline?.[1].energyJ;
  const boundJ = bestBoundJ(results);
  return entries.map(([method, result]) => {
    const { status, energyJ, solveSeconds } = result;
    const use = energyJ === undefined ? undefined : totals(result);
    const difference = use && differenceBetween([method, result], baseline);
    return {
      method,
      status,
      energyJ,
      saving: use && baselineJ ? 1 - energyJ! / baselineJ : undefined,
      overBound: use && boundJ ? energyJ! / boundJ - 1 : undefined,
      relayShare: use?.relayShare,
      occupancy: use?.occupancy,
      solveSeconds,
      ...(difference && { warning: `Not like for like: ${difference}.` }),
    };
  });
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
export function bestBoundJ(results: Results): number | undefined {
  const all = labelled(results).map(([, result]) => result);
  const boundsJ = all.flatMap(({ lowerBoundJ }) => (Number.isFinite(lowerBoundJ) ? [lowerBoundJ!] : []));
  const shared = all.every((result) => isSameProblem(result.problem, all[0].problem));
  return shared && boundsJ.length > 0 ? Math.max(...boundsJ) : undefined;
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
  const header = ({ slots, slotSeconds, subcarriers, bands, stations, ships, links }: Problem): string =>
    JSON.stringify([slots, slotSeconds, subcarriers, bands, stations, ships, links.count]);
  const columns = ["slot", "from", "to", "band", "rateBps", "powerW"] as const;
  const sameLinks = (): boolean => columns.every((key) => a.links[key].every((value, k) => value === b.links[key][k]));
  return header(a) === header(b) && (a.links === b.links || sameLinks());
}
