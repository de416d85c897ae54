import { findLink } from "./links";
import { nodeIds, nodeNumbers, type Problem } from "./problem";

/** One used link i → j @ t. */
export interface Transmission {
  readonly slot: number;
  readonly from: string;
  readonly to: string;
  /** η: the share of the slot in which the link sends, in (0, 1]. */
  readonly eta: number;
  readonly powerW: number;
}

/** The paper's S and H in one: the used links, in order of slot. */
export type Schedule = readonly Transmission[];

/** A schedule as a user writes it: in any order, and at full power where `powerW` is left out. */
export type ScheduleInput = readonly (Omit<Transmission, "powerW"> & { readonly powerW?: number })[];

/** How schedulers hold a schedule: η by link number. */
export type EtaByLink = Map<number, number>;

export function toSchedule(problem: Problem, etaByLink: EtaByLink): Schedule {
  const { slot, from, to, powerW } = problem.links;
  const ids = nodeIds(problem);
  return [...etaByLink]
    .filter(([, eta]) => eta > 0)
    .sort(([a], [b]) => a - b)
    .map(([link, eta]) => ({ slot: slot[link], from: ids[from[link]], to: ids[to[link]], eta, powerW: powerW[link] }));
}

/** The link number of each transmission, or -1 where the problem has no such link. */
export function linkNumbers(problem: Problem, schedule: ScheduleInput): number[] {
  const numbers = nodeNumbers(problem);
  return schedule.map(({ slot, from, to, powerW }) =>
    findLink(problem.links, slot, numbers.get(from) ?? -1, numbers.get(to) ?? -1, powerW),
  );
}

/** The opposite of `toSchedule`. Transmissions on links that the problem lacks are left out. */
export function toEtaByLink(problem: Problem, schedule: ScheduleInput): EtaByLink {
  const entries = linkNumbers(problem, schedule).map((link, row): [number, number] => [link, schedule[row].eta]);
  return new Map(entries.filter(([link, eta]) => link >= 0 && eta > 0));
}

/** The objective (2a). */
export function energyOf(problem: Problem, etaByLink: EtaByLink): number {
  let energyJ = 0;
  for (const [link, eta] of etaByLink) energyJ += problem.links.powerW[link] * eta * problem.slotSeconds;
  return energyJ;
}
