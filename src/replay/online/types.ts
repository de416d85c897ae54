import type { Problem } from "../../model/problem";
import type { Direction } from "../../model/schedule";
import type { WholeMessage } from "../../model/traffic";

/** What a policy knows of one ship at the start of a slot. */
export interface ObservedShip {
  /** The ship's id. */
  readonly id: string;
  /** The data for ships that it has on board. With messages, only what it has still to pass on. */
  readonly heldBits: number;
  /** What it lacks of its demand, or of the waiting messages for it. */
  readonly missingBits: number;
  /** The data for the shore that it has on board, its own and others'. */
  readonly uploadBits: number;
  /** Whether its radio was off in the last slot. */
  readonly isSilent: boolean;
}

/** A message that has been released, has not all arrived, and can still be sent. */
export interface WaitingMessage extends WholeMessage {
  /** What has arrived. */
  readonly deliveredBits: number;
  /** Where the rest is. A part without a `ship` is on the shore. */
  readonly parts: readonly {
    /** The ship that holds this part. Absent for the shore. */
    readonly ship?: string;
    /** The size of this part. */
    readonly bits: number;
  }[];
}

/** A link that may be used now. With an `eta`, it is a row of an action. */
export interface OfferedLink {
  /** The id of the sender. */
  readonly from: string;
  /** The id of the receiver. */
  readonly to: string;
  /** The power that both ends draw while the link sends. */
  readonly powerW: number;
  /** Present if the problem names bands. */
  readonly band?: string;
  /** Present if the problem has uploads or messages. A link between ships is offered for each direction that its sender has data in. */
  readonly direction?: Direction;
  /** The forecast for this slot, corrected by the ships' reports and the shadowing measured so far. */
  readonly rateBps: number;
  /** The rate that the link really had in the last slot, at full power. 0 if it had none. */
  readonly measuredBps: number;
}

/** The past and the forecast at the start of a slot, as plain data. */
export interface Observation {
  /** The slot that is about to be played, counted from 0. */
  readonly slot: number;
  /** What each ship holds and lacks. */
  readonly ships: readonly ObservedShip[];
  /** The links that may be used in this slot. */
  readonly links: readonly OfferedLink[];
  /** With messages, limits or another objective: the waiting messages, the earliest deadline first. */
  readonly messages?: readonly WaitingMessage[];
  /** With messages, limits or another objective: the level of each station's or ship's battery. */
  readonly batteries?: readonly {
    /** The id of the station or ship. */
    readonly id: string;
    /** What its battery holds. */
    readonly levelJ: number;
  }[];
  /** With an energy budget: what is left of it. */
  readonly budgetLeftJ?: number;
}

/** The link sends until it has used `eta` of the slot, has sent `mostBits`, or its sender has run dry. */
export interface ActionRow extends Pick<OfferedLink, "from" | "to" | "band" | "direction"> {
  /** η: the most of the slot in which the link sends, from 0 to 1. */
  readonly eta: number;
  /** The `powerW` of the link that is meant. Default: full power. */
  readonly powerW?: number;
  /** The link stops once it has sent this much. Default: no limit. */
  readonly mostBits?: number;
  /**
   * With messages: the one to send, or several to send in turn. Default: those that the sender holds for the receiver,
   * the earliest deadline first, and with the direction `up` those for the shore.
   */
  readonly message?: string | readonly string[];
  /** If given, as in a row of a schedule, it must be the present slot. */
  readonly slot?: number;
}

/** The links to use in one slot. */
export type Action = readonly ActionRow[];

/**
 * A policy of your own, for `replay`. It decides one slot from an observation and the forecast of the whole voyage. It
 * is called for the slots in order, so slot 0 starts a new trial. The function's name labels the result.
 *
 * @example
 * ```ts
 * const serveAtOnce: OnlinePolicy = ({ ships, links }) => {
 *   const missing = new Map(ships.map((ship) => [ship.id, ship.missingBits]));
 *   const direct = links.filter((link) => !missing.has(link.from) && missing.get(link.to));
 *   return direct.map((link) => ({ ...link, eta: 1, mostBits: missing.get(link.to) }));
 * };
 * const result = await replay("data/strait.yaml", { policy: serveAtOnce, trim: true, trials: 1 });
 * ```
 */
export type OnlinePolicy = (observation: Observation, forecast: Problem) => Action | Promise<Action>;
