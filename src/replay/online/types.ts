import type { Problem } from "../../model/problem";
import type { Direction } from "../../model/schedule";
import type { WholeMessage } from "../../model/traffic";

export interface ObservedShip {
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
  readonly parts: readonly { readonly ship?: string; readonly bits: number }[];
}

/** A link that may be used now. With an `eta`, it is a row of an action. */
export interface OfferedLink {
  readonly from: string;
  readonly to: string;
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
  readonly slot: number;
  readonly ships: readonly ObservedShip[];
  readonly links: readonly OfferedLink[];
  /** With messages, limits or another objective: the waiting messages, the earliest deadline first. */
  readonly messages?: readonly WaitingMessage[];
  /** With the same: the level of each station's or ship's battery. */
  readonly batteries?: readonly { readonly id: string; readonly levelJ: number }[];
  /** With an energy budget: what is left of it. */
  readonly budgetLeftJ?: number;
}

/** The link sends until it has used `eta` of the slot, has sent `mostBits`, or its sender has run dry. */
export interface ActionRow extends Pick<OfferedLink, "from" | "to" | "band" | "direction"> {
  readonly eta: number;
  /** Default: full power. */
  readonly powerW?: number;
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

/** Decides one slot. It is called for the slots in order, so slot 0 starts a new trial. Its name labels the result. */
export type OnlinePolicy = (observation: Observation, forecast: Problem) => Action | Promise<Action>;
