import { directionOfArc, linkOfArc } from "../../model/schedule";
import type { Network } from "../joint/network/network";

export interface Column {
  readonly name: string;
  readonly cost: number;
  /** Every column's lower bound is 0. */
  readonly upper: number;
  readonly isBinary: boolean;
}

export interface ConstraintRow {
  readonly name: string;
  readonly terms: readonly (readonly [column: number, coefficient: number])[];
  readonly sense: "<=" | ">=" | "=";
  readonly rightSide: number;
}

export interface MilpOptions {
  /** The bits in one unit of a node's buffer. */
  readonly unitBits: (node: number) => number;
  /** The network's links to model, in order. Default: all. */
  readonly links?: Int32Array;
  /**
   * Raises the bound: caps each link at what the fleet lacks, and adds the cut on forwarding. η then counts in shares of
   * what a link may carry. Without a starting schedule, the extra rows slow HiGHS down, so exports leave them out.
   */
  readonly withCuts?: boolean;
}

/**
 * (2a)-(2g) as a mixed-integer program. Link k has the columns η (2k) and the 0/1 occupancy y (2k + 1); the buffers
 * Cⱼ,ₜ follow. Rows and columns are made on demand, so a large model can be written out without being held.
 * Time runs forward for uploads too, so that an exported model reads as the problem does.
 */
export class Milp {
  readonly links: Int32Array;
  private readonly buffers: number[];

  constructor(
    readonly network: Network,
    private readonly options: MilpOptions,
  ) {
    this.links = options.links ?? new Int32Array(network.links.count).map((_, link) => link);
    this.buffers = Array.from({ length: network.nodes - network.stations }, (_, k) => network.stations + k);
  }

  get columnCount(): number {
    return 2 * this.links.length + this.buffers.length * this.network.slots;
  }

  /** Its cost is its term of the objective (2a), in joules. */
  column(index: number): Column {
    const { network, buffers } = this;
    if (index >= 2 * this.links.length) {
      const cell = index - 2 * this.links.length;
      const name = this.bufferName("C", buffers[cell % buffers.length], Math.floor(cell / buffers.length));
      return { name, cost: 0, upper: Infinity, isBinary: false };
    }
    const k = index >> 1;
    if (index & 1) return { name: this.linkName("y", k), cost: 0, upper: 1, isBinary: true };
    const cost = (network.links.powerW[this.links[k]] * this.bits(k)) / network.links.rateBps[this.links[k]];
    return { name: this.linkName("x", k), cost, upper: 1, isBinary: false };
  }

  *rows(): Generator<ConstraintRow> {
    const { slots, nodes, links, isReversed } = this.network;
    const byNode = (): number[][] => Array.from({ length: nodes }, () => []);
    for (let slot = 0, k = 0; slot < slots; slot++) {
      const use: SlotLinks = { slot, all: [], into: byNode(), outOf: byNode() };
      for (; k < this.links.length && links.slot[this.links[k]] === slot; k++) {
        const [head, tail] = [links.to[this.links[k]], links.from[this.links[k]]];
        use.all.push(k);
        use.into[isReversed[head] ? tail : head].push(k);
        use.outOf[isReversed[head] ? head : tail].push(k);
      }
      yield* this.oneLinkPerShip(use);
      yield* this.sharedSubcarriers(use);
      yield* this.sendOnlyWhenOccupied(use);
      yield* this.demandMet(use);
      yield* this.bufferBalance(use);
      if (this.options.withCuts) yield* this.forwardOnlyWhatIsHeld(use);
    }
  }

  /** (2b), over both directions. */
  private *oneLinkPerShip({ slot, into, outOf }: SlotLinks): Generator<ConstraintRow> {
    const { ships, twin } = this.network;
    for (const node of this.buffers.slice(0, ships)) {
      const ks = [...new Set([node, twin[node]])].flatMap((buffer) => [...into[buffer], ...outOf[buffer]]);
      if (ks.length > 1) yield { name: `radio_${node}_${slot}`, terms: occupancies(ks), sense: "<=", rightSide: 1 };
    }
  }

  /** (2c), in each band. */
  private *sharedSubcarriers({ slot, all }: SlotLinks): Generator<ConstraintRow> {
    const { links, seatsInBand } = this.network;
    for (const [band, rightSide] of seatsInBand.entries()) {
      const ks = all.filter((k) => links.band[this.links[k]] === band);
      const name = `subcarriers_${slot}${this.bandName(band)}`;
      if (ks.length > rightSide) yield { name, terms: occupancies(ks), sense: "<=", rightSide };
    }
  }

  /** (2e): ties η to the indicator η > 0 that (2b) and (2c) count. */
  private *sendOnlyWhenOccupied({ all }: SlotLinks): Generator<ConstraintRow> {
    for (const k of all) {
      const terms = [[2 * k, 1] as const, [2 * k + 1, -1] as const];
      yield { name: this.linkName("occupied", k), terms, sense: "<=", rightSide: 0 };
    }
  }

  /** (2f): a ship holds its demand from its deadline on, and holds nothing for the shore at the end. */
  private *demandMet({ slot }: SlotLinks): Generator<ConstraintRow> {
    const { slots, isReversed, deadlineStep, demandBits } = this.network;
    for (const node of this.buffers) {
      if (slot < (isReversed[node] ? slots - 1 : deadlineStep[node])) continue;
      const row = { name: this.bufferName("demand", node, slot), terms: [[this.bufferColumn(node, slot), 1] as const] };
      if (isReversed[node]) yield { ...row, sense: "<=", rightSide: 0 };
      else yield { ...row, sense: ">=", rightSide: demandBits[node] / this.options.unitBits(node) };
    }
  }

  /** (2g). Cⱼ,ₜ ≥ 0 is the column's own bound. */
  private *bufferBalance({ slot, into, outOf }: SlotLinks): Generator<ConstraintRow> {
    for (const node of this.buffers) {
      const { terms, rightSide } = this.lessHeldBefore(node, slot);
      terms.push([this.bufferColumn(node, slot), 1]);
      terms.push(...this.dataTerms(node, into[node], -1), ...this.dataTerms(node, outOf[node], 1));
      yield { name: this.bufferName("buffer", node, slot), terms, sense: "=", rightSide };
    }
  }

  /** A cut: by (2b), a ship cannot receive and forward the same data within one slot. */
  private *forwardOnlyWhatIsHeld({ slot, into, outOf }: SlotLinks): Generator<ConstraintRow> {
    for (const node of this.buffers) {
      if (into[node].length === 0 || outOf[node].length === 0) continue;
      const { terms, rightSide } = this.lessHeldBefore(node, slot);
      terms.push(...this.dataTerms(node, outOf[node], 1));
      yield { name: this.bufferName("held", node, slot), terms, sense: "<=", rightSide };
    }
  }

  /** −Cⱼ,ₜ₋₁ on the left side, and on the right the data that appears on board as the slot begins. */
  private lessHeldBefore(node: number, slot: number): { terms: [number, number][]; rightSide: number } {
    const { network } = this;
    const { initialBits = 0, uploadBits = 0, uploadSlot = 0 } = network.shipOf(node);
    const [bits, readySlot] = network.isReversed[node] ? [uploadBits, uploadSlot] : [initialBits, 0];
    const rightSide = slot === readySlot ? bits / this.options.unitBits(node) : 0;
    return { terms: slot > 0 ? [[this.bufferColumn(node, slot - 1), -1]] : [], rightSide };
  }

  private dataTerms(node: number, ks: readonly number[], sign: number): [number, number][] {
    return ks.map((k) => [2 * k, (sign * this.bits(k)) / this.options.unitBits(node)]);
  }

  private bufferColumn(node: number, slot: number): number {
    return 2 * this.links.length + slot * this.buffers.length + node - this.network.stations;
  }

  private bits(k: number): number {
    const { network } = this;
    const link = this.links[k];
    return this.options.withCuts
      ? network.capacityBits(link)
      : network.links.rateBps[link] * network.problem.slotSeconds;
  }

  private bufferName(kind: string, node: number, slot: number): string {
    const { network } = this;
    return `${kind}${network.isReversed[node] ? "u" : ""}_${network.stations + network.shipIndexOf(node)}_${slot}`;
  }

  private bandName(band: number): string {
    return this.network.bands > 1 ? `_b${band}` : "";
  }

  /** Sender, receiver and slot by number, since ids may hold any text. A pair's further power levels add a count. */
  private linkName(kind: string, k: number): string {
    const { problem } = this.network;
    const { slot, from, to, band } = problem.links;
    const arc = this.network.arcOf(this.links[k]);
    const link = linkOfArc(problem, arc);
    const isSamePair = (other: number): boolean =>
      from[other] === from[link] && to[other] === to[link] && slot[other] === slot[link] && band[other] === band[link];
    let level = 0;
    while (isSamePair(link - level - 1)) level++;
    const place = `${from[link]}_${to[link]}_${slot[link]}${level > 0 ? `_${level}` : ""}${this.bandName(band[link])}`;
    return `${kind}${directionOfArc(problem, arc) === "up" ? "u" : ""}_${place}`;
  }
}

/** The modelled links of one slot, by their place in `Milp.links`. `into` and `outOf` are by node, as the data moves. */
interface SlotLinks {
  readonly slot: number;
  readonly all: number[];
  readonly into: number[][];
  readonly outOf: number[][];
}

function occupancies(ks: readonly number[]): [number, number][] {
  return ks.map((k) => [2 * k + 1, 1]);
}
