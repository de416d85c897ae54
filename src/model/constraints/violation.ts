import type { Resources } from "../roles";
import type { Direction } from "../schedule";

/** The constraints of the source paper, by their equation numbers. `Violation.constraint` says each in words. */
type PaperConstraint = "2b" | "2c" | "2d" | "2e" | "2f" | "2g";

/** One rule that a schedule breaks, as `verify` reports it. */
export interface Violation {
  /**
   * Which rule is broken. The first six codes are the equation numbers of the source paper.
   *
   * - `2b`: a ship has one radio, so it is on at most one link in a slot.
   * - `2c`: a slot has no more links in use than subcarriers, in each band.
   * - `2d`: a schedule uses only links that exist.
   * - `2e`: a link sends for a share of its slot, η, that lies from 0 to 1.
   * - `2f`: every demand is met, and every upload and message arrives.
   * - `2g`: a node sends only data that it holds.
   * - `message`: each row carries a message of the problem.
   * - `life`: a message is sent only from its release to its deadline.
   * - `battery`, `storage` and `budget`: that limit is kept.
   * - `user`: a constraint of your own holds.
   */
  readonly constraint: PaperConstraint | "message" | "life" | "battery" | "storage" | "budget" | "user";
  /**
   * The slot in which the rule is broken. The budget and your own constraints concern the whole schedule, so they give
   * the last slot.
   */
  readonly slot: number;
  /** The ship that is concerned. Absent where no single ship is, as in a slot with too many links. */
  readonly ship?: string;
  /** The station whose battery runs out. */
  readonly station?: string;
  /** The message that is concerned, if there is one. */
  readonly messageId?: string;
  /** The name of your own constraint, for the code `user`. */
  readonly name?: string;
  /** The band that has too many links, if the problem names bands. */
  readonly band?: string;
  /** `up` where the missing data is for the shore. */
  readonly direction?: Direction;
  /** How much data a ship lacks, for the codes `2f` and `2g`. */
  readonly missingBits?: number;
  /** The violation in words. */
  readonly message: string;
}

/** A used link that exists, from rows whose η is in range. */
export interface Use extends Resources {
  readonly link: number;
  /** The sum over its rows. */
  eta: number;
  readonly direction: Direction;
  /** What each of its rows carries. */
  readonly loads: { readonly message?: string; readonly eta: number }[];
}

/** The uses of each slot. */
export type Uses = readonly (readonly Use[])[];

/** The message leads with plain words, and ends with the paper's equation or the name of the rule. */
export function violation(facts: Omit<Violation, "message">, words: string): Violation {
  return { ...facts, message: `${words} in slot ${facts.slot} (${facts.constraint})` };
}

export function formatBits(bits: number): string {
  return bits < 1 ? String(Number(bits.toPrecision(3))) : Math.round(bits).toLocaleString("en-US");
}
