/** The nodes and bands that a set of links was made for. It lets an edited problem be matched to its links again. */
export interface LinkBasis {
  readonly stations: readonly BasisNode[];
  readonly ships: readonly BasisNode[];
  readonly bandIds: readonly string[];
  readonly subcarriers: number;
}

export interface BasisNode {
  readonly id: string;
  readonly powerW: number;
  readonly receivePowerW?: number;
  readonly demandBits?: number;
}

/**
 * The links i → j @ t that exist, as columns. They are sorted by slot, receiver, sender, band and power.
 * `from` and `to` are node numbers: stations first, then ships.
 */
export interface Links {
  readonly count: number;
  readonly slot: Int32Array;
  readonly from: Uint16Array;
  readonly to: Uint16Array;
  /** The band's place in `bandsOf(problem)`. */
  readonly band: Uint8Array;
  /** rᵐᵃˣ of (2d). Always above zero. */
  readonly rateBps: Float64Array;
  /** Power drawn at both ends while the link sends, circuit power included. One pair can have a link for each power level. */
  readonly powerW: Float64Array;
  /** The links of slot t are `slotStart[t]` up to, but not including, `slotStart[t + 1]`. */
  readonly slotStart: Int32Array;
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
