/** The nodes and bands that a set of links was made for. It lets an edited problem be matched to its links again. */
export interface LinkBasis {
  /** The stations, in the order of their node numbers. */
  readonly stations: readonly BasisNode[];
  /** The ships, whose node numbers follow those of the stations. */
  readonly ships: readonly BasisNode[];
  /** The ids of the bands, in the order of their numbers. */
  readonly bandIds: readonly string[];
  /** The number of subcarriers in all. */
  readonly subcarriers: number;
}

/** A station or a ship as it was when the links were made. */
export interface BasisNode {
  /** Its id. */
  readonly id: string;
  /** The power that it draws while sending at full power. */
  readonly powerW: number;
  /** The power that it draws while receiving. */
  readonly receivePowerW?: number;
  /** A ship's demand. */
  readonly demandBits?: number;
}

/**
 * All links of a problem, as typed arrays with one entry for each link. They are sorted by slot, receiver, sender, band
 * and power. Nodes go by number: first the stations in their order, and then the ships. `linksInSlot` gives the same
 * links as plain objects.
 *
 * @example
 * ```ts
 * const { links, stations, ships } = await loadProblem("data/datasets/rates");
 * const ids = [...stations, ...ships].map((node) => node.id);
 * for (let k = links.slotStart[0]; k < links.slotStart[1]; k++) {
 *   console.log(ids[links.from[k]], ids[links.to[k]], links.rateBps[k]);
 * }
 * ```
 */
export interface Links {
  /** The number of links, which is the length of each array but `slotStart`. */
  readonly count: number;
  /** Each link's slot, counted from 0. */
  readonly slot: Int32Array;
  /** The node number of its sender. */
  readonly from: Uint16Array;
  /** The node number of its receiver. */
  readonly to: Uint16Array;
  /** The index of its band in `problem.bands`. It is 0 where the problem names no bands. */
  readonly band: Uint8Array;
  /** Its rate while it sends (rᵐᵃˣ in the paper). It is always above zero. */
  readonly rateBps: Float64Array;
  /** Power drawn at both ends while the link sends, circuit power included. One pair can have a link for each power level. */
  readonly powerW: Float64Array;
  /** The links of slot t are `slotStart[t]` up to, but not including, `slotStart[t + 1]`. */
  readonly slotStart: Int32Array;
  /** The nodes and bands that these links were made for. Sealane keeps it to match an edited problem to its links. */
  readonly basis: LinkBasis;
}

/** The first link of a slot that does not sort before from → to. With `from` 0, the receiver's first link. */
export function firstLinkAt(links: Links, slot: number, to: number, from: number): number {
  let low = links.slotStart[slot];
  let high = links.slotStart[slot + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (links.to[middle] < to || (links.to[middle] === to && links.from[middle] < from)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Powers are compared to six digits, so a schedule that was saved by a spreadsheet still finds its links. */
const POWER_TOLERANCE = 5e-6;

/** The link from → to @ slot at that power, or at full power if none is given. -1 if there is none. */
export function findLink(links: Links, slot: number, from: number, to: number, powerW?: number, band = 0): number {
  if (!Number.isInteger(slot) || slot < 0 || slot >= links.slotStart.length - 1) return -1;
  let found = -1;
  let leastErrorW = Infinity;
  for (let link = firstLinkAt(links, slot, to, from); link < links.slotStart[slot + 1]; link++) {
    if (links.to[link] !== to || links.from[link] !== from) break;
    if (links.band[link] !== band) continue;
    const errorW = powerW === undefined ? 0 : Math.abs(links.powerW[link] - powerW);
    if (errorW <= POWER_TOLERANCE * links.powerW[link] && errorW <= leastErrorW) [found, leastErrorW] = [link, errorW];
  }
  return found;
}

/** Whether no other level of this pair, slot and band has more power. */
export function isFullPower(links: Links, link: number): boolean {
  const next = link + 1;
  return (
    next === links.count ||
    links.from[next] !== links.from[link] ||
    links.to[next] !== links.to[link] ||
    links.band[next] !== links.band[link] ||
    links.slot[next] !== links.slot[link]
  );
}
