import { SHORE } from "../formulation/formulation";
import type { Ledger, Path } from "./ledger";
import { LpRow, type LinearProgram, type LpColumn } from "./linear-program";

/** A cut is added once it is broken by this much. It only tightens the relaxation, so a small breach does no harm. */
const VIOLATION = 0.02;

type Column = LpColumn & { readonly path: Path; readonly unitBits: number };

/**
 * The relaxation lets a ship hear many relays in one slot, each for a moment, though each holds little of the message.
 * In a schedule it hears one. So in each slot, the bits of a message that arrive on each link, as shares of the most
 * that this link can carry of it, add up to at most 1.
 */
export class ArrivalCuts {
  private readonly rows = new Map<number, LpRow>();

  constructor(
    private readonly ledger: Ledger,
    private readonly lp: LinearProgram,
  ) {}

  /** Puts a new column into its cut, if that is there. */
  enter(column: Column): void {
    const row = this.rows.get(this.keyOf(column.path));
    if (row) column.add(row, this.shareOf(column));
  }

  addViolated(columns: readonly Column[]): boolean {
    const sums = new Map<number, number>();
    for (const column of columns) {
      const key = column.value > 0 ? this.keyOf(column.path) : -1;
      if (key >= 0 && !this.rows.has(key)) sums.set(key, (sums.get(key) ?? 0) + column.value * this.shareOf(column));
    }
    const broken = new Set([...sums].flatMap(([key, sum]) => (sum > 1 + VIOLATION ? key : [])));
    if (broken.size === 0) return false;
    for (const key of broken) this.lp.rows.push(this.rows.set(key, new LpRow(-Infinity, 1)).get(key)!);
    for (const column of columns) if (broken.has(this.keyOf(column.path))) this.enter(column);
    return true;
  }

  forgetDropped(kept: ReadonlySet<LpRow>): void {
    for (const [key, row] of this.rows) if (!kept.has(row)) this.rows.delete(key);
  }

  /** By commodity and slot: the price of each cut that has one. `unit` is that of the program's objective. */
  prices(unit: number): Map<number, Map<number, number>> {
    const { slots } = this.ledger.formulation.problem;
    const prices = new Map<number, Map<number, number>>();
    for (const [key, { dual }] of this.rows) {
      const commodity = Math.floor(key / slots);
      if (dual < 0) prices.set(commodity, (prices.get(commodity) ?? new Map()).set(key % slots, -dual * unit));
    }
    return prices;
  }

  /** −1 for a path that ends on the shore, which hears any number of links, or nowhere. */
  private keyOf({ commodity, hops, arrives }: Path): number {
    const { problem, commodities } = this.ledger.formulation;
    if (!arrives || commodities[commodity].sink === SHORE) return -1;
    return commodity * problem.slots + problem.links.slot[hops[hops.length - 1]];
  }

  private shareOf({ path: { commodity, hops }, unitBits }: Column): number {
    return unitBits / this.ledger.reach.mostBits(commodity, hops[hops.length - 1]);
  }
}
