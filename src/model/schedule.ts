import { findLink } from "./links";
import { bandNumber, hasDownloads, hasUploads, nodeIds, nodeNumbers, type Problem, type Ship } from "./problem";
import { linkKind } from "./roles";

/** `down` is data for the ships, and `up` is data for the shore. A ship keeps the two apart. */
export const DIRECTIONS = ["down", "up"] as const;
/** Which way data goes: `down` to the ships, or `up` to the shore. A ship keeps the two kinds apart. */
export type Direction = (typeof DIRECTIONS)[number];

/** A row of a schedule: one node sends to another in one slot. */
export interface Transmission {
  /** The slot, counted from 0. */
  readonly slot: number;
  /** The id of the sender. */
  readonly from: string;
  /** The id of the receiver. */
  readonly to: string;
  /**
   * η: the share of the slot in which the link sends, above 0 and at most 1. The data and the energy both scale with
   * it.
   */
  readonly eta: number;
  /**
   * The power that both ends draw while the link sends. Where a pair has several power levels, it says which is used.
   */
  readonly powerW: number;
  /** The id of the link's band. Present if the problem names bands. */
  readonly band?: string;
  /** Whether the data is for a ship or for the shore. Present if the problem has uploads. */
  readonly direction?: Direction;
  /** With messages, limits or another objective: the id of the message that this row carries. A link has a row for each. */
  readonly message?: string;
}

/** Who sends to whom, when, and for how long: the links in use, in order of slot. It is the paper's S and H in one. */
export type Schedule = readonly Transmission[];

/** A schedule as you write it. Its rows may be in any order, and may leave out `powerW`. */
export type ScheduleInput = readonly (Omit<Transmission, "powerW"> & {
  /** The `powerW` of the link that is meant. Default: full power. */
  readonly powerW?: number;
})[];

/** How schedulers hold a schedule: η by arc. An arc is a link with a direction, and a link's own number means `down`. */
export type EtaByLink = Map<number, number>;

export function arcOf(problem: Problem, link: number, direction: Direction): number {
  return direction === "up" ? link + problem.links.count : link;
}

export function linkOfArc(problem: Problem, arc: number): number {
  return arc < problem.links.count ? arc : arc - problem.links.count;
}

export function directionOfArc(problem: Problem, arc: number): Direction {
  return arc < problem.links.count ? "down" : "up";
}

export function toSchedule(problem: Problem, etaByLink: EtaByLink): Schedule {
  const { slot, from, to, band, powerW } = problem.links;
  const ids = nodeIds(problem);
  const namesDirection = hasUploads(problem);
  return [...etaByLink]
    .filter(([, eta]) => eta > 0)
    .sort(([a], [b]) => linkOfArc(problem, a) - linkOfArc(problem, b))
    .map(([arc, eta]) => {
      const link = linkOfArc(problem, arc);
      return {
        slot: slot[link],
        from: ids[from[link]],
        to: ids[to[link]],
        eta,
        powerW: powerW[link],
        ...(problem.bands && { band: problem.bands[band[link]].id }),
        ...(namesDirection && { direction: directionOfArc(problem, arc) }),
      };
    });
}

/** The link number of each transmission, or -1 where the problem has no such link. */
export function linkNumbers(problem: Problem, schedule: ScheduleInput): number[] {
  const numbers = nodeNumbers(problem);
  return schedule.map(({ slot, from, to, powerW, band }) =>
    findLink(problem.links, slot, numbers.get(from) ?? -1, numbers.get(to) ?? -1, powerW, bandNumber(problem, band)),
  );
}

/** The direction that is meant where none is named: `down`, unless the problem has nothing but uploads. */
export function mainDirection(problem: Pick<Problem, "ships" | "messages">): Direction {
  return hasUploads(problem) && !hasDownloads(problem) ? "up" : "down";
}

/** Gives the direction of a row on its link. A link with a station has only one, so its row need not name it. */
export function directionFinder(problem: Problem): (row: Pick<Transmission, "direction">, link: number) => Direction {
  const byKind = { downlink: "down", uplink: "up", relay: mainDirection(problem) } as const;
  return (row, link) => row.direction ?? byKind[linkKind(problem, link)];
}

/** The opposite of `toSchedule`. Transmissions on links that the problem lacks are left out. */
export function toEtaByLink(problem: Problem, schedule: ScheduleInput): EtaByLink {
  const directionOf = directionFinder(problem);
  const etaByLink: EtaByLink = new Map();
  linkNumbers(problem, schedule).forEach((link, index) => {
    const row = schedule[index];
    if (!(link >= 0 && row.eta > 0)) return;
    const arc = arcOf(problem, link, directionOf(row, link));
    // A link has a row for each message that it carries.
    etaByLink.set(arc, row.eta + (etaByLink.get(arc) ?? 0));
  });
  return etaByLink;
}

/** The objective (2a). */
export function energyOf(problem: Problem, etaByLink: EtaByLink): number {
  let energyJ = 0;
  for (const [arc, eta] of etaByLink)
    energyJ += problem.links.powerW[linkOfArc(problem, arc)] * eta * problem.slotSeconds;
  return energyJ;
}

/** The data of one direction that a ship has had by this slot without receiving it. */
export function ownBits(
  { initialBits = 0, uploadBits = 0, uploadSlot = 0 }: Ship,
  direction: Direction,
  slot: number,
): number {
  return direction === "down" ? initialBits : slot >= uploadSlot ? uploadBits : 0;
}
