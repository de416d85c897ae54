import type { Account, Family } from "../formulation/families";
import type { Column, ConstraintRow, Term } from "./linear-model";

/** A column that stands for a link's seat or its η. */
export type LinkColumn = readonly [column: number, link: number];

/**
 * Turns a family of constraints into rows. Charge it what happens in a slot and then close that slot, slot after slot,
 * and close the voyage at the end. A stock has a column for its level after each slot.
 */
export class FamilyRows {
  /** By account: the charges that are in no row yet, in the account's units. */
  private readonly charged: Term[][];
  /** The numbers of the accounts that are stocks. */
  private readonly stocks: number[];

  constructor(
    readonly family: Family,
    private readonly firstLevelColumn = 0,
  ) {
    this.charged = family.accounts.map(() => []);
    this.stocks = family.accounts.flatMap((account, number) => (account?.rule.per === "stock" ? number : []));
  }

  /** The columns of its stocks' levels, from `firstLevelColumn` on. */
  *levelColumns(slots: number): Generator<Column> {
    for (let slot = 0; slot < slots; slot++) {
      for (const { rule, unit, rowName } of this.stocks.map((number) => this.family.accounts[number]!)) {
        if (rule.per === "stock")
          yield { name: `level_${rowName(slot)}`, upper: rule.capacity / unit, isBinary: false };
      }
    }
  }

  charge(account: number, column: number, amount: number): void {
    const unit = this.family.accounts[account]?.unit;
    if (unit !== undefined && amount !== 0) this.charged[account].push([column, amount / unit]);
  }

  chargeLinks(columns: readonly LinkColumn[]): void {
    for (const { accountOf, amountOf } of this.family.charges)
      for (const [column, link] of columns) this.charge(accountOf?.[link] ?? 0, column, amountOf?.[link] ?? 1);
  }

  *closeSlot(slot: number): Generator<ConstraintRow> {
    for (const [number, account] of this.family.accounts.entries()) {
      if (!account || account.rule.per === "voyage") continue;
      const { rule, unit, rowName } = account;
      const terms = this.takeCharges(number);
      if (rule.per === "slot") {
        if (this.canExceed(terms, rule.most / unit))
          yield { name: rowName(slot), terms, sense: "<=", rightSide: rule.most / unit };
        continue;
      }
      // An inequality, since what a full stock cannot take is lost.
      const level = this.firstLevelColumn + slot * this.stocks.length + this.stocks.indexOf(number);
      terms.push([level, 1]);
      if (slot > 0) terms.push([level - this.stocks.length, -1]);
      const rightSide = (rule.refillIn(slot) + (slot === 0 ? rule.initial : 0)) / unit;
      yield { name: rowName(slot), terms, sense: "<=", rightSide };
    }
  }

  *closeVoyage(): Generator<ConstraintRow> {
    for (const [number, account] of this.family.accounts.entries())
      if (account) yield* voyageRows(account, this.takeCharges(number));
  }

  /** Solvers refuse a row that names a column twice, as when both ends of a link are charged to one account. */
  private takeCharges(account: number): Term[] {
    const sums = new Map<number, number>();
    for (const [column, amount] of this.charged[account].splice(0)) sums.set(column, amount + (sums.get(column) ?? 0));
    return [...sums];
  }

  private canExceed(terms: readonly Term[], most: number): boolean {
    if (this.family.counts === "held") return terms.length > 0;
    return terms.reduce((sum, [, amount]) => sum + Math.max(0, amount), 0) > most;
  }
}

function* voyageRows({ rule, unit, rowName }: Account, terms: readonly Term[]): Generator<ConstraintRow> {
  if (rule.per !== "voyage") return;
  const name = rowName(0);
  if (rule.most < Infinity) yield { name, terms, sense: "<=", rightSide: rule.most / unit };
  if (rule.least > -Infinity) yield { name: `${name}_least`, terms, sense: ">=", rightSide: rule.least / unit };
}
