import { deadlineSlotOf, type Problem } from "../../model/problem";

export interface Column {
  readonly name: string;
  readonly cost: number;
  /** Every column's lower bound is 0. */
  readonly upper: number;
  readonly isBinary: boolean;
}

export interface Row {
  readonly name: string;
  readonly terms: readonly (readonly [column: number, coefficient: number])[];
  readonly sense: "<=" | ">=" | "=";
  readonly rightSide: number;
}

export interface MilpOptions {
  /** The links to model, in order of link number. Default: all. */
  readonly links?: Int32Array;
  /** No link need carry more than this. η then counts in shares of what a link may carry. */
  readonly mostBits?: number;
  /** Adds rows that whole-number solutions keep anyway, to raise the bound. */
  readonly withCuts?: boolean;
  /** By ship: the bits in one unit of its buffer. Default: a megabit. */
  readonly unitBits?: readonly number[];
}

/**
 * (2a)-(2g) as a mixed-integer program. Link k has the columns η (2k) and the 0/1 occupancy y (2k + 1); the buffers
 * Cⱼ,ₜ follow. Rows and columns are made on demand, so a large model can be written out without being held.
 */
export class Milp {
  readonly links: Int32Array;
  private readonly stations: number;

  constructor(
    readonly problem: Problem,
    private readonly options: MilpOptions = {},
  ) {
    this.links = options.links ?? new Int32Array(problem.links.count).map((_, link) => link);
    this.stations = problem.stations.length;
  }

  get columnCount(): number {
    return 2 * this.links.length + this.problem.ships.length * this.problem.slots;
  }

  /** Its cost is its term of the objective (2a), in joules. */
  column(index: number): Column {
    const { links, ships } = this.problem;
    if (index >= 2 * this.links.length) {
      const cell = index - 2 * this.links.length;
      const name = `C_${this.stations + (cell % ships.length)}_${Math.floor(cell / ships.length)}`;
      return { name, cost: 0, upper: Infinity, isBinary: false };
    }
    const k = index >> 1;
    if (index & 1) return { name: `y_${this.linkName(k)}`, cost: 0, upper: 1, isBinary: true };
    const cost = (links.powerW[this.links[k]] * this.bits(k)) / links.rateBps[this.links[k]];
    return { name: `x_${this.linkName(k)}`, cost, upper: 1, isBinary: false };
  }

  *rows(): Generator<Row> {
    const { slots, links, ships } = this.problem;
    for (let slot = 0, k = 0; slot < slots; slot++) {
      const use: SlotLinks = { slot, all: [], into: ships.map(() => []), outOf: ships.map(() => []) };
      for (; k < this.links.length && links.slot[this.links[k]] === slot; k++) {
        use.all.push(k);
        use.into[links.to[this.links[k]] - this.stations].push(k);
        use.outOf[links.from[this.links[k]] - this.stations]?.push(k);
      }
      yield* this.oneLinkPerShip(use);
      yield* this.sharedSubcarriers(use);
      yield* this.sendOnlyWhenOccupied(use);
      yield* this.demandMet(use);
      yield* this.bufferBalance(use);
      if (this.options.withCuts) yield* this.forwardOnlyWhatIsHeld(use);
    }
  }

  /** (2b) */
  private *oneLinkPerShip({ slot, into, outOf }: SlotLinks): Generator<Row> {
    for (let j = 0; j < into.length; j++) {
      const terms = [...into[j], ...outOf[j]].map((k) => [2 * k + 1, 1] as const);
      if (terms.length > 1) yield { name: `radio_${this.stations + j}_${slot}`, terms, sense: "<=", rightSide: 1 };
    }
  }

  /** (2c) */
  private *sharedSubcarriers({ slot, all }: SlotLinks): Generator<Row> {
    const rightSide = this.problem.subcarriers;
    if (all.length > rightSide)
      yield { name: `subcarriers_${slot}`, terms: all.map((k) => [2 * k + 1, 1]), sense: "<=", rightSide };
  }

  /** (2e): ties η to the indicator η > 0 that (2b) and (2c) count. */
  private *sendOnlyWhenOccupied({ all }: SlotLinks): Generator<Row> {
    for (const k of all) {
      const terms = [[2 * k, 1] as const, [2 * k + 1, -1] as const];
      yield { name: `occupied_${this.linkName(k)}`, terms, sense: "<=", rightSide: 0 };
    }
  }

  /** (2f), from each ship's deadline on. */
  private *demandMet({ slot }: SlotLinks): Generator<Row> {
    for (const [j, ship] of this.problem.ships.entries()) {
      if (slot < deadlineSlotOf(this.problem, ship)) continue;
      const rightSide = ship.demandBits / this.unitBits(j);
      yield {
        name: `demand_${this.stations + j}_${slot}`,
        terms: [[this.bufferColumn(j, slot), 1]],
        sense: ">=",
        rightSide,
      };
    }
  }

  /** (2g). Cⱼ,ₜ ≥ 0 is the column's own bound. */
  private *bufferBalance({ slot, into, outOf }: SlotLinks): Generator<Row> {
    for (let j = 0; j < into.length; j++) {
      const { terms, rightSide } = this.lessEarlierBuffer(j, slot);
      terms.push([this.bufferColumn(j, slot), 1], ...this.dataTerms(j, into[j], -1), ...this.dataTerms(j, outOf[j], 1));
      yield { name: `buffer_${this.stations + j}_${slot}`, terms, sense: "=", rightSide };
    }
  }

  /** A cut: by (2b), a ship cannot receive and forward the same data within one slot. */
  private *forwardOnlyWhatIsHeld({ slot, into, outOf }: SlotLinks): Generator<Row> {
    for (let j = 0; j < into.length; j++) {
      if (into[j].length === 0 || outOf[j].length === 0) continue;
      const { terms, rightSide } = this.lessEarlierBuffer(j, slot);
      terms.push(...this.dataTerms(j, outOf[j], 1));
      yield { name: `held_${this.stations + j}_${slot}`, terms, sense: "<=", rightSide };
    }
  }

  /** −Cⱼ,ₜ₋₁ on the left side, or before slot 0 the initial data on the right. */
  private lessEarlierBuffer(j: number, slot: number): { terms: [number, number][]; rightSide: number } {
    if (slot > 0) return { terms: [[this.bufferColumn(j, slot - 1), -1]], rightSide: 0 };
    return { terms: [], rightSide: (this.problem.ships[j].initialBits ?? 0) / this.unitBits(j) };
  }

  private dataTerms(j: number, ks: readonly number[], sign: number): [number, number][] {
    return ks.map((k) => [2 * k, (sign * this.bits(k)) / this.unitBits(j)]);
  }

  private bufferColumn(j: number, slot: number): number {
    return 2 * this.links.length + slot * this.problem.ships.length + j;
  }

  private bits(k: number): number {
    const { links, slotSeconds } = this.problem;
    return Math.min(links.rateBps[this.links[k]] * slotSeconds, this.options.mostBits ?? Infinity);
  }

  private unitBits(j: number): number {
    return this.options.unitBits?.[j] ?? 1e6;
  }

  /** Sender, receiver and slot by number, since ids may hold any text. A pair's further power levels add a count. */
  private linkName(k: number): string {
    const { slot, from, to } = this.problem.links;
    const link = this.links[k];
    const isSamePair = (other: number): boolean =>
      from[other] === from[link] && to[other] === to[link] && slot[other] === slot[link];
    let level = 0;
    while (isSamePair(link - level - 1)) level++;
    return `${from[link]}_${to[link]}_${slot[link]}${level > 0 ? `_${level}` : ""}`;
  }
}

/** The modelled links of one slot, by their place in `Milp.links`. `into` and `outOf` are by ship. */
interface SlotLinks {
  readonly slot: number;
  readonly all: number[];
  readonly into: number[][];
  readonly outOf: number[][];
}
