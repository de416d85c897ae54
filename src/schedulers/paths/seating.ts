import type { Entry, Ledger } from "./ledger";

/** The links that have been given their radios and a subcarrier, and those for which there is still room. */
export class Seating {
  /** By slot. */
  readonly seated: Set<number>[];
  /** By cell: what is left of it. */
  private readonly room: Float64Array;
  /** By link: whether it is seated or could be. */
  private readonly isOpen: Uint8Array;
  private readonly openBySlot: (Int32Array | undefined)[];

  private isClosed = false;

  constructor(private readonly ledger: Ledger) {
    const { slots, links } = ledger.formulation.problem;
    this.seated = Array.from({ length: slots }, () => new Set());
    this.openBySlot = Array.from({ length: slots });
    this.isOpen = new Uint8Array(links.count);
    this.room = new Float64Array(ledger.cellCount).map((_, cell) => {
      const rule = ledger.accounts[cell % ledger.accounts.length]?.rule;
      return rule?.per === "slot" ? rule.most : Infinity;
    });
  }

  has(link: number): boolean {
    return this.seated[this.slotOf(link)].has(link);
  }

  all(firstSlot = 0, lastSlot = Infinity): number[] {
    return this.seated.slice(firstSlot, lastSlot + 1).flatMap((links) => [...links]);
  }

  fits(link: number): boolean {
    return !this.has(link) && this.isRoomLeftFor(this.ledger.entriesOfLink(link, 1, "seats"));
  }

  /** Whether something that is not seated yet could take these. */
  hasRoomFor(entries: readonly Entry[]): boolean {
    return !this.isClosed && this.isRoomLeftFor(entries);
  }

  seat(link: number): void {
    this.seated[this.slotOf(link)].add(link);
    this.book(link, -1);
  }

  unseat(link: number): void {
    this.seated[this.slotOf(link)].delete(link);
    this.book(link, 1);
  }

  /** Allows no link but those that are seated, until `reset`. */
  close(): void {
    this.isClosed = true;
  }

  /** Seats these links and no others, as far as they fit. */
  reset(links: readonly number[]): void {
    this.isClosed = false;
    const wanted = new Set(links);
    for (const link of this.all()) if (!wanted.has(link)) this.unseat(link);
    for (const link of links) if (!this.has(link) && this.fits(link)) this.seat(link);
  }

  allows(link: number): boolean {
    if (this.isClosed) return this.has(link);
    this.openIn(this.slotOf(link));
    return this.isOpen[link] === 1;
  }

  /** The links of a slot that are seated or could be. */
  openIn(slot: number): Int32Array {
    if (this.isClosed) return Int32Array.from(this.seated[slot]).sort();
    return (this.openBySlot[slot] ??= this.findOpen(slot));
  }

  private isRoomLeftFor(entries: readonly Entry[]): boolean {
    return entries.every(({ account, firstSlot, amount }) => this.room[this.ledger.cell(account, firstSlot)] >= amount);
  }

  private findOpen(slot: number): Int32Array {
    const { ledger, room, isOpen } = this;
    const { problem, families } = ledger.formulation;
    const [first, end] = [problem.links.slotStart[slot], problem.links.slotStart[slot + 1]];
    isOpen.fill(1, first, end);
    families.forEach(({ counts, charges }, family) => {
      if (counts !== "seats") return;
      const firstCell = ledger.cell(ledger.firstAccounts[family], slot);
      for (const { accountOf, amountOf } of charges) {
        for (let link = first; link < end; link++) {
          if (room[firstCell + (accountOf ? accountOf[link] : 0)] < (amountOf ? amountOf[link] : 1)) isOpen[link] = 0;
        }
      }
    });
    for (const link of this.seated[slot]) isOpen[link] = 1;
    const open: number[] = [];
    for (let link = first; link < end; link++) if (isOpen[link]) open.push(link);
    return Int32Array.from(open);
  }

  private book(link: number, sign: number): void {
    for (const { account, firstSlot, amount } of this.ledger.entriesOfLink(link, sign, "seats"))
      this.room[this.ledger.cell(account, firstSlot)] += amount;
    this.openBySlot[this.slotOf(link)] = undefined;
  }

  private slotOf(link: number): number {
    return this.ledger.formulation.problem.links.slot[link];
  }
}
