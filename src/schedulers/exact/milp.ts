import { directionOfArc, linkOfArc } from "../../model/schedule";
import { familiesOf } from "../formulation/families";
import type { Network } from "../joint/network/network";
import { FamilyRows, type LinkColumn } from "./family-rows";
import { linkLabel, type Column, type ConstraintRow, type LinearModel } from "./linear-model";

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
 * Cⱼ,ₜ follow. Time runs forward for uploads too, so that an exported model reads as the problem does.
 */
export class Milp implements LinearModel {
  readonly objective = { name: "energy", isMaximised: false };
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
      return { name, upper: Infinity, isBinary: false };
    }
    const k = index >> 1;
    if (index & 1) return { name: this.linkName("y", k), upper: 1, isBinary: true };
    const cost = (network.links.powerW[this.links[k]] * this.bits(k)) / network.links.rateBps[this.links[k]];
    return { name: this.linkName("x", k), cost, upper: 1, isBinary: false };
  }

  *rows(): Generator<ConstraintRow> {
    const { slots, nodes, links, isReversed } = this.network;
    const byNode = (): number[][] => Array.from({ length: nodes }, () => []);
    const limits = this.seatLimits();
    for (let slot = 0, k = 0; slot < slots; slot++) {
      const use: SlotLinks = { slot, all: [], into: byNode(), outOf: byNode() };
      for (; k < this.links.length && links.slot[this.links[k]] === slot; k++) {
        const [head, tail] = [links.to[this.links[k]], links.from[this.links[k]]];
        use.all.push(k);
        use.into[isReversed[head] ? tail : head].push(k);
        use.outOf[isReversed[head] ? head : tail].push(k);
      }
      yield* this.seatsSuffice(use, limits);
      yield* this.sendOnlyWhenOccupied(use);
      yield* this.demandMet(use);
      yield* this.bufferBalance(use);
      if (this.options.withCuts) yield* this.forwardOnlyWhatIsHeld(use);
    }
  }

  /** No band can use more subcarriers than there are ships, and its rows say so. */
  private seatLimits(): FamilyRows[] {
    const { problem, seatsInBand } = this.network;
    const bands = problem.bands?.map((band, index) => ({ ...band, subcarriers: seatsInBand[index] }));
    return familiesOf({ ...problem, subcarriers: seatsInBand[0], bands })
      .filter(({ counts }) => counts === "seats")
      .map((family) => new FamilyRows(family));
  }

  /** (2b) and (2c), over both directions. */
  private *seatsSuffice({ slot, all }: SlotLinks, limits: readonly FamilyRows[]): Generator<ConstraintRow> {
    const { network } = this;
    const seatsByDirection = network.directions.map((direction) =>
      all
        .filter((k) => network.directionOf(network.links.to[this.links[k]]) === direction)
        .map((k): LinkColumn => [2 * k + 1, linkOfArc(network.problem, network.arcOf(this.links[k]))]),
    );
    for (const limit of limits) {
      for (const seats of seatsByDirection) limit.chargeLinks(seats);
      yield* limit.closeSlot(slot);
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

  private linkName(kind: string, k: number): string {
    const { problem } = this.network;
    const arc = this.network.arcOf(this.links[k]);
    return `${kind}${directionOfArc(problem, arc) === "up" ? "u" : ""}_${linkLabel(problem, linkOfArc(problem, arc))}`;
  }
}

/** The modelled links of one slot, by their place in `Milp.links`. `into` and `outOf` are by node, as the data moves. */
interface SlotLinks {
  readonly slot: number;
  readonly all: number[];
  readonly into: number[][];
  readonly outOf: number[][];
}
