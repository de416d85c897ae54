import { checkHeader } from "./check-header";
import { InputError } from "./errors";
import { checkProblemSize, PROBLEM_LIMITS } from "./limits";
import type { BasisNode, LinkBasis } from "./links";
import { bandsOf, nodeIds, type Problem, type ProblemHeader } from "./problem";
import { allNodes, isStation } from "./roles";

export interface BuilderOptions {
  /** Where the header came from, for errors. */
  readonly file?: string;
  /** Where the n-th added link came from (n counts from 0), for errors. */
  readonly placeOfLink?: (added: number) => string;
  /** Room to reserve. An exact figure avoids all copying. */
  readonly expectedLinks?: number;
}

type Column = Int32Array | Uint16Array | Uint8Array | Float64Array;

/** Collects links in any order and checks them. Links that arrive sorted cost no sort. */
export class ProblemBuilder {
  private count = 0;
  private slot: Int32Array;
  private from: Uint16Array;
  private to: Uint16Array;
  private band: Uint8Array;
  private rateBps: Float64Array;
  private powerW: Float64Array;
  private readonly senderPowerW: number[];
  private readonly receivePowerW: number[];
  private readonly bandCount: number;

  constructor(
    private readonly header: ProblemHeader,
    private readonly options: BuilderOptions = {},
  ) {
    checkHeader(header, options.file);
    const room = Math.max(16, Math.min(options.expectedLinks ?? 1024, PROBLEM_LIMITS.links));
    this.slot = new Int32Array(room);
    this.from = new Uint16Array(room);
    this.to = new Uint16Array(room);
    this.band = new Uint8Array(room);
    this.rateBps = new Float64Array(room);
    this.powerW = new Float64Array(room);
    this.senderPowerW = allNodes(header).map((node) => node.powerW);
    this.receivePowerW = allNodes(header).map((node) => node.receivePowerW ?? 0);
    this.bandCount = bandsOf(header).length;
  }

  /**
   * `from` and `to` are node numbers, and `band` a band number. A rate of 0 means that there is no link.
   * `powerW` is that of both ends: by default the sender's full power and the receiver's `receivePowerW`.
   */
  add(
    slot: number,
    from: number,
    to: number,
    rateBps: number,
    powerW: number = this.senderPowerW[from] + this.receivePowerW[to],
    band = 0,
  ): void {
    const { header } = this;
    const { slots } = header;
    const link = this.count;
    if (!(Number.isInteger(slot) && slot >= 0 && slot < slots))
      this.fail(link, `slot ${slot} is not in 0 to ${slots - 1}`);
    if (this.senderPowerW[from] === undefined) this.fail(link, `there is no node ${from}`);
    if (this.senderPowerW[to] === undefined) this.fail(link, `there is no node ${to}`);
    if (!(band >= 0 && band < this.bandCount)) this.fail(link, `there is no band ${band}`);
    if (isStation(header, to) && isStation(header, from))
      this.fail(link, `"${header.stations[to].id}" is a station, and only ships send to a station`);
    if (from === to) this.fail(link, `"${nodeIds(this.header)[to]}" cannot send to itself`);
    if (!(rateBps >= 0 && rateBps < Infinity))
      this.fail(link, `the rate must be finite and 0 or more, but is ${rateBps}`);
    if (!(powerW >= 0 && powerW < Infinity))
      this.fail(link, `the power must be finite and 0 or more, but is ${powerW}`);
    if (powerW < this.receivePowerW[to])
      this.fail(
        link,
        `the power of ${powerW} W must include the receiver's receivePowerW of ${this.receivePowerW[to]} W`,
      );
    if (link === this.slot.length) this.grow();
    this.slot[link] = slot;
    this.from[link] = from;
    this.to[link] = to;
    this.band[link] = band;
    this.rateBps[link] = rateBps;
    this.powerW[link] = powerW;
    this.count++;
  }

  /** Call it once, after the last `add`. */
  build(): Problem {
    if (!this.isSortedAndUsable()) this.sortAndDropUnusable();
    const { count } = this;
    const slotStart = new Int32Array(this.header.slots + 1);
    for (let link = 0; link < count; link++) slotStart[this.slot[link] + 1]++;
    for (let slot = 0; slot < this.header.slots; slot++) slotStart[slot + 1] += slotStart[slot];
    if (count < this.slot.length) this.mapColumns((column) => column.slice(0, count));
    const { slot, from, to, band, rateBps, powerW } = this;
    const links = { count, slot, from, to, band, rateBps, powerW, slotStart, basis: basisOf(this.header) };
    // A spread would give each problem a hidden class of its own, and V8 would compile the hot loops again for each.
    return Object.assign({}, this.header, { links });
  }

  private compare(a: number, b: number): number {
    const { slot, to, from, band, powerW } = this;
    return slot[a] - slot[b] || to[a] - to[b] || from[a] - from[b] || band[a] - band[b] || powerW[a] - powerW[b];
  }

  private isSortedAndUsable(): boolean {
    for (let link = 0; link < this.count; link++) {
      if (this.rateBps[link] === 0 || (link > 0 && this.compare(link - 1, link) >= 0)) return false;
    }
    return true;
  }

  private sortAndDropUnusable(): void {
    let order: Int32Array = new Int32Array(this.count).map((_, link) => link);
    for (const key of [this.from, this.to, this.slot]) order = countingSort(order, key);
    // Only the few bands and power levels of one pair can still be out of order.
    for (let end = 1; end < order.length; end++) {
      for (let k = end; k > 0; k--) {
        const difference = this.compare(order[k - 1], order[k]);
        if (difference === 0) this.failRepeated(order[k]);
        if (difference < 0) break;
        [order[k - 1], order[k]] = [order[k], order[k - 1]];
      }
    }
    let kept = 0;
    for (const link of order) if (this.rateBps[link] > 0) order[kept++] = link;
    this.count = kept;
    this.mapColumns((column) => {
      const sorted = column.slice(0, kept);
      for (let k = 0; k < kept; k++) sorted[k] = column[order[k]];
      return sorted;
    });
  }

  private grow(): void {
    checkProblemSize({ links: this.count + 1 }, this.options.placeOfLink?.(this.count) ?? this.options.file);
    const room = Math.min(Math.ceil(this.count * 1.5), PROBLEM_LIMITS.links);
    this.mapColumns((column) => {
      const larger = new (column.constructor as new (length: number) => Column)(room);
      larger.set(column);
      return larger;
    });
  }

  private mapColumns(change: (column: Column) => Column): void {
    this.slot = change(this.slot) as Int32Array;
    this.from = change(this.from) as Uint16Array;
    this.to = change(this.to) as Uint16Array;
    this.band = change(this.band) as Uint8Array;
    this.rateBps = change(this.rateBps) as Float64Array;
    this.powerW = change(this.powerW) as Float64Array;
  }

  private failRepeated(link: number): never {
    const ids = nodeIds(this.header);
    this.fail(
      link,
      `the link "${ids[this.from[link]]}" → "${ids[this.to[link]]}" in slot ${this.slot[link]} is repeated`,
    );
  }

  private fail(link: number, reason: string): never {
    throw new InputError(reason, this.options.placeOfLink?.(link) ?? `links[${link}]`);
  }
}

export function basisOf(header: ProblemHeader): LinkBasis {
  const powersOf = ({ id, powerW, receivePowerW }: BasisNode): BasisNode => ({
    id,
    powerW,
    ...(receivePowerW ? { receivePowerW } : {}),
  });
  return {
    stations: header.stations.map(powersOf),
    ships: header.ships.map((ship) => ({ ...powersOf(ship), demandBits: ship.demandBits })),
    bandIds: bandsOf(header).map(({ id }) => id),
    subcarriers: header.subcarriers,
  };
}

/** Reorders indices by a key of small whole numbers. Those with equal keys keep their order. */
export function countingSort(order: Int32Array, key: Int32Array | Uint16Array): Int32Array {
  let largest = 0;
  for (let k = 0; k < order.length; k++) largest = Math.max(largest, key[k]);
  const next = new Int32Array(largest + 2);
  for (let k = 0; k < order.length; k++) next[key[k] + 1]++;
  for (let value = 0; value <= largest; value++) next[value + 1] += next[value];
  const sorted = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) sorted[next[key[order[k]]]++] = order[k];
  return sorted;
}
