import type { Rule } from "../formulation/families";
import type { Entry, Flow, Ledger } from "./ledger";
import { LpColumn, LpRow, type LinearProgram } from "./linear-program";

/** In an account's units: an exact solution breaks a row by more than the first, and a rough one by more than the second. */
const VIOLATION = 2e-8;
const SLACK = 0.02;
/** A row that a rough solution keeps this far clear of is dropped again. */
const DROPPED_SLACK = 0.2;
/** The rows of one battery or store have most of their terms in common. */
const OVERLAPPING_ROW_WEIGHT = 0.5;

/** Limits what an account is charged over a run of slots. Its bounds are in the account's units. */
export class LimitRow extends LpRow {
  constructor(
    readonly account: number,
    readonly firstSlot: number,
    readonly lastSlot: number,
    lower: number,
    upper: number,
  ) {
    super(lower, upper);
  }
}

/** A column with what one unit of it is charged. */
export type ChargedColumn = LpColumn & { readonly entries: readonly Entry[] };

/**
 * The rows of the families. Few of them ever bind, so a seat's row is made when a column first touches it, and a
 * battery's or a store's when a solution breaks it.
 */
export class LimitRows {
  private readonly seatRows = new Map<number, LimitRow>();
  /** By account. */
  private readonly otherRows: LimitRow[][];

  constructor(
    private readonly ledger: Ledger,
    private readonly lp: LinearProgram,
  ) {
    const lastSlot = ledger.formulation.problem.slots - 1;
    this.otherRows = ledger.accounts.map((held, account) =>
      held?.rule.per === "voyage" ? [this.newRow(account, 0, lastSlot, held.rule.most, held.rule.least)] : [],
    );
  }

  all(): LimitRow[] {
    return [...this.seatRows.values(), ...this.otherRows.flat()];
  }

  seatRow({ account, firstSlot: slot }: Entry): LimitRow {
    const cell = this.ledger.cell(account, slot);
    let row = this.seatRows.get(cell);
    if (!row)
      this.seatRows.set(cell, (row = this.newRow(account, slot, slot, mostOf(this.ledger.accounts[account]!.rule))));
    return row;
  }

  /** Puts a new column into the rows of its entries. */
  enter(column: ChargedColumn): void {
    for (const entry of column.entries) {
      const { account, firstSlot: first, lastSlot: last, amount } = entry;
      const { rule, unit } = this.ledger.accounts[account]!;
      if (this.ledger.familyOf[account].counts === "seats") this.charge(column, entry, this.seatRow(entry));
      else if (rule.per === "voyage") this.charge(column, entry, this.otherRows[account][0]);
      else column.spans.push({ series: account, first, last, amount: amount / unit });
    }
  }

  /** Adds the rows that the columns' values break, and says whether there were any. */
  addViolated(columns: readonly ChargedColumn[], isRough: boolean): boolean {
    const { ledger } = this;
    const isLazy = ledger.accounts.map(
      (held, account) => held && held.rule.per !== "voyage" && ledger.familyOf[account].counts !== "seats",
    );
    if (!isLazy.includes(true)) return false;
    const charged = isLazy.map((lazy) => new Float64Array(lazy ? ledger.formulation.problem.slots : 0));
    const isTouched = new Uint8Array(isLazy.length);
    for (const { value, entries } of columns) {
      if (value <= 0) continue;
      for (const { account, firstSlot, lastSlot, amount } of entries) {
        isTouched[account] = 1;
        if (isLazy[account])
          for (let slot = firstSlot; slot <= lastSlot; slot++) charged[account][slot] += value * amount;
      }
    }
    const added = charged.map((bySlot, account) => {
      if (!isLazy[account] || !isTouched[account]) return [];
      const { background } = ledger;
      if (background) bySlot.forEach((_, slot) => (bySlot[slot] += background[ledger.cell(account, slot)]));
      const { rule, unit } = ledger.accounts[account]!;
      return violatedRuns(rule, bySlot, (isRough ? SLACK : VIOLATION) * unit, !isRough)
        .filter(
          ([first, last]) => !this.otherRows[account].some((row) => row.firstSlot === first && row.lastSlot === last),
        )
        .map(([first, last, most]) => this.newRow(account, first, last, most));
    });
    for (const row of added.flat()) {
      row.span = { series: row.account, first: row.firstSlot, last: row.lastSlot };
      row.weight = OVERLAPPING_ROW_WEIGHT;
      this.otherRows[row.account].push(row);
    }
    return added.some((rows) => rows.length > 0);
  }

  /** What these flows put into a row. */
  activityOf(row: LimitRow, flows: readonly Flow[]): number {
    const column = new LpColumn(0, 0);
    for (const { path, bits } of flows)
      for (const entry of this.ledger.entriesOfPath(path, bits))
        if (entry.account === row.account) this.charge(column, entry, row);
    return column.coefficients[0] ?? 0;
  }

  /** The rows of batteries and stores are long, so those that a rough solution keeps clear of are dropped again. */
  dropSlack(): void {
    const isSlack = ({ span, dual, slack }: LimitRow): boolean =>
      span !== undefined && dual === 0 && slack > DROPPED_SLACK;
    const dropped = new Set(this.otherRows.flat().filter(isSlack));
    if (dropped.size === 0) return;
    this.lp.dropRows(dropped);
    this.otherRows.forEach((rows, account) => (this.otherRows[account] = rows.filter((row) => !dropped.has(row))));
  }

  /** Forgets the rows that the linear program has dropped. */
  forgetDropped(kept: ReadonlySet<LpRow>): void {
    for (const [cell, row] of this.seatRows) if (!kept.has(row)) this.seatRows.delete(cell);
    this.otherRows.forEach((rows, account) => (this.otherRows[account] = rows.filter((row) => kept.has(row))));
  }

  private charge(column: LpColumn, { account, firstSlot, lastSlot, amount }: Entry, row: LimitRow): void {
    const slots = Math.min(lastSlot, row.lastSlot) - Math.max(firstSlot, row.firstSlot) + 1;
    if (slots > 0) column.add(row, (slots * amount) / this.ledger.accounts[account]!.unit);
  }

  private newRow(account: number, firstSlot: number, lastSlot: number, most: number, least = -Infinity): LimitRow {
    const { unit } = this.ledger.accounts[account]!;
    const { background } = this.ledger;
    let charged = 0;
    if (background)
      for (let slot = firstSlot; slot <= lastSlot; slot++) charged += background[this.ledger.cell(account, slot)];
    const left = (most - charged) / unit;
    // Rounding in the other flows must not leave a row that nothing can meet.
    const row = new LimitRow(
      account,
      firstSlot,
      lastSlot,
      (least - charged) / unit,
      left < 0 && left > -1e-6 ? 0 : left,
    );
    this.lp.rows.push(row);
    return row;
  }
}

function mostOf(rule: Rule): number {
  return rule.per === "stock" ? Infinity : rule.most;
}

/**
 * The worst run of slots in each spell in which the rule is broken, or at every peak, with the most that it may be charged. A stock holds
 * if and only if no run is charged more than its refills and what the stock can hold as the run begins.
 */
function violatedRuns(
  rule: Rule,
  charged: Float64Array,
  tolerance: number,
  wantsEveryPeak: boolean,
): [number, number, number][] {
  const runs: [first: number, last: number, most: number][] = [];
  let [first, sum, most, worst] = [0, 0, rule.per === "stock" ? rule.initial : 0, 0];
  let before = 0;
  charged.forEach((amount, slot) => {
    if (rule.per === "stock") [sum, most] = [sum + amount, most + rule.refillIn(slot)];
    else [first, sum, most] = [slot, amount, rule.most];
    const excess = sum - most;
    const isRising = excess > before;
    before = excess;
    if (excess <= tolerance || (wantsEveryPeak && !isRising && worst > 0)) worst = 0;
    else if (excess > worst && (isRising || !wantsEveryPeak)) {
      runs[runs.length - Number(worst > 0)] = [first, slot, most];
      worst = excess;
    }
    if (rule.per === "stock" && -excess > rule.capacity) [first, sum, most] = [slot + 1, 0, rule.capacity];
  });
  return runs;
}
