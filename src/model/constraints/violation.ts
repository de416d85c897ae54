import type { Resources } from "../roles";
import type { Direction } from "../schedule";

type PaperConstraint = "2b" | "2c" | "2d" | "2e" | "2f" | "2g";

export interface Violation {
  /**
   * 2b: one link a ship; 2c: N links a slot and band; 2d: the link exists; 2e: η in [0, 1];
   * 2f: demand met, and uploads ashore; 2g: buffer ≥ 0. With messages, 2f and 2g hold for each of them.
   * `message`: a row carries a message of the problem; `life`: it does so from its release to its deadline.
   * `battery`, `storage`, `budget` and `user`: that limit, or the user's own constraint, is kept.
   */
  readonly constraint: PaperConstraint | "message" | "life" | "battery" | "storage" | "budget" | "user";
  /** The last slot for the budget and the user's constraints, which concern the whole schedule. */
  readonly slot: number;
  /** Absent where no one ship is concerned, as for (2c). */
  readonly ship?: string;
  /** For a station's battery. */
  readonly station?: string;
  /** The message that is concerned, if there is one. */
  readonly messageId?: string;
  /** The name of the user's constraint. */
  readonly name?: string;
  /** For (2c), if the problem names bands. */
  readonly band?: string;
  /** `up` where (2f) or (2g) concerns data for the shore. */
  readonly direction?: Direction;
  /** For (2f) and (2g). */
  readonly missingBits?: number;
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
