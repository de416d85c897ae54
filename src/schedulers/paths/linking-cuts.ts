// The relaxation charges a link's seat in proportion to its η. So it lets many small messages share one subcarrier, and
// lets a ship hear many relays in one slot, each for a moment. In a schedule, a ship that moves any data holds a whole seat.
//
// A linking cut says so for one commodity in one slot, at one of its ends. The bits that cross there, as shares of the most
// that each link can carry of them, add up to no more than the part of a seat that the ship holds. That part is its η, plus
// a silence, which takes its radio and a subcarrier too.
import { bandsOf } from "../../model/problem";
import { SHORE, type Commodity } from "../formulation/formulation";
import type { Entry, Ledger, Path } from "./ledger";
import type { LimitRows } from "./limit-rows";
import { LpColumn, LpRow, type LinearProgram } from "./linear-program";
import type { Seating } from "./seating";

/** A cut is added once it is broken by this much. It only tightens the relaxation, so a small breach does no harm. */
const VIOLATION = 0.02;

type Column = LpColumn & { readonly path: Path; readonly unitBits: number };

/** A ship as it sends, or as it receives. */
export interface Role {
  readonly ship: number;
  readonly isSending: boolean;
}

/** Where a commodity's cuts are. The shore holds any number of seats, so an upload has them at its source. */
export function roleOf({ source, sink }: Commodity): Role {
  return sink === SHORE ? { ship: source, isSending: true } : { ship: sink, isSending: false };
}

/** A role in one slot, with its cuts. */
interface Port {
  /** By commodity. */
  readonly cuts: Map<number, LpRow>;
  /** One for each band in which it has a link. */
  readonly silences: Silence[];
  /** False once seats decide which link it has. Its cuts then say nothing. */
  isOpen: boolean;
}

interface Silence {
  readonly entries: readonly Entry[];
  column?: LpColumn;
}

/** What a solution moves through a port. */
interface PortUse {
  readonly role: Role;
  /** One of the links that it uses. */
  readonly link: number;
  eta: number;
  /** By commodity: the left side of its cut. */
  readonly shares: Map<number, number>;
}

export class LinkingCuts {
  private readonly ports = new Map<number, Port>();
  private readonly roles: readonly Role[];
  /** Both ends of a link may claim its silence, so senders pay this share of a subcarrier for theirs, and receivers the rest. */
  private readonly sendersShare: number;

  constructor(
    private readonly ledger: Ledger,
    private readonly seating: Seating,
    private readonly limits: LimitRows,
    private readonly lp: LinearProgram,
  ) {
    this.roles = ledger.formulation.commodities.map(roleOf);
    this.sendersShare = this.roles.filter(({ isSending }) => isSending).length / this.roles.length;
  }

  /** Puts a new column into the cuts that are there. */
  enter(column: Column): void {
    this.enterInto(column, (key) => this.ports.get(key)?.cuts);
  }

  /** Call it before each solve. */
  followSeats(): void {
    for (const port of this.ports.values()) {
      const fitting = port.silences.filter(({ entries }) => this.seating.hasRoomFor(entries));
      port.isOpen = fitting.length > 0;
      for (const row of port.cuts.values()) row.upper = port.isOpen ? 0 : 1;
      for (const { column } of port.silences) if (column) column.upper = 0;
      for (const silence of fitting) (silence.column ??= this.newSilence(port, silence.entries)).upper = Infinity;
    }
  }

  /** Adds the broken cuts whose silences would overfill a radio or a band, and says whether there were any. */
  addViolated(columns: readonly Column[]): boolean {
    const { ports } = this;
    const added = new Map<number, Map<number, LpRow>>();
    for (const [key, use] of this.overfilled(this.usesOf(columns))) {
      const held = (ports.get(key)?.silences ?? []).reduce((sum, { column }) => sum + (column?.value ?? 0), use.eta);
      for (const [commodity, share] of use.shares) {
        if (share <= held + VIOLATION || ports.get(key)?.cuts.has(commodity)) continue;
        if (!ports.has(key)) ports.set(key, { cuts: new Map(), silences: this.silencesOf(use), isOpen: true });
        const [port, row] = [ports.get(key)!, new LpRow(-Infinity, 0)];
        this.lp.rows.push(row);
        port.cuts.set(commodity, row);
        for (const { column } of port.silences) column?.add(row, -1);
        added.set(key, (added.get(key) ?? new Map<number, LpRow>()).set(commodity, row));
      }
    }
    if (added.size > 0) for (const column of columns) this.enterInto(column, (key) => added.get(key));
    return added.size > 0;
  }

  forgetDropped(keptRows: ReadonlySet<LpRow>, keptColumns: ReadonlySet<LpColumn>): void {
    for (const [key, { cuts, silences }] of this.ports) {
      for (const [commodity, row] of cuts) if (!keptRows.has(row)) cuts.delete(commodity);
      for (const silence of silences) if (!keptColumns.has(silence.column!)) silence.column = undefined;
      if (cuts.size === 0) this.ports.delete(key);
    }
  }

  /**
   * By commodity and slot: the price of each cut that has one. `unit` is that of the program's objective, and `cells` has the
   * other prices. A bound needs that no silence pays, so a port's prices are scaled down to what its cheapest silence costs.
   */
  prices(unit: number, cells: Float64Array): Map<number, Map<number, number>> {
    const prices = new Map<number, Map<number, number>>();
    for (const { cuts, silences, isOpen } of this.ports.values()) {
      if (!isOpen) continue;
      const costs = silences.map(({ entries }) => this.ledger.priceOf(entries, cells));
      let sum = 0;
      for (const { dual } of cuts.values()) sum += Math.max(0, -dual * unit);
      const scale = Math.min(1, Math.min(...costs) / sum);
      const { firstSlot: slot } = silences[0].entries[0];
      for (const [commodity, { dual }] of cuts)
        if (dual * scale < 0)
          prices.set(commodity, (prices.get(commodity) ?? new Map()).set(slot, -dual * unit * scale));
    }
    return prices;
  }

  /** By port. Seated links are left out. */
  private usesOf(columns: readonly Column[]): Map<number, PortUse> {
    const { ledger } = this;
    const { from, to } = ledger.formulation.problem.links;
    const uses = new Map<number, PortUse>();
    for (const { path, value, unitBits } of columns) {
      if (value <= 0) continue;
      for (const link of path.hops) {
        if (this.seating.has(link)) continue;
        for (const isSending of [true, false]) {
          const [key, ship] = [this.keyOf(link, isSending), (isSending ? from : to)[link]];
          if (ledger.formulation.placeOf[ship] === SHORE) continue;
          if (!uses.has(key)) uses.set(key, { role: { ship, isSending }, link, eta: 0, shares: new Map() });
          uses.get(key)!.eta += (value * unitBits) / ledger.slotBits(link);
        }
        if (link !== this.crossingOf(path)) continue;
        const { shares } = uses.get(this.keyOf(link, this.roles[path.commodity].isSending))!;
        const share = (value * unitBits) / ledger.reach.mostBits(path.commodity, link);
        shares.set(path.commodity, share + (shares.get(path.commodity) ?? 0));
      }
    }
    return uses;
  }

  /** The ports whose radio or band could not hold all the silences that the cuts would ask for. Other cuts would cost nothing. */
  private overfilled(uses: ReadonlyMap<number, PortUse>): [key: number, use: PortUse][] {
    const { ledger, seating } = this;
    const { problem, placeOf } = ledger.formulation;
    const { slot, band, from, to } = problem.links;
    const bands = bandsOf(problem);
    const seatsUsed = new Float64Array(problem.slots * bands.length);
    const bandSlotOf = (link: number): number => slot[link] * bands.length + band[link];
    const neededBy = (use?: PortUse): number => (use ? Math.max(use.eta, ...use.shares.values()) : 0);
    for (const link of seating.all(ledger.firstSlot, ledger.lastSlot)) seatsUsed[bandSlotOf(link)]++;
    for (const use of uses.values()) {
      const isBetweenShips = placeOf[from[use.link]] !== SHORE && placeOf[to[use.link]] !== SHORE;
      const silence = neededBy(use) - use.eta;
      seatsUsed[bandSlotOf(use.link)] +=
        (isBetweenShips ? use.eta / 2 : use.eta) + this.seatShareOf(use.role) * silence;
    }
    return [...uses].filter(
      ([key, use]) =>
        neededBy(use) + neededBy(uses.get(key ^ 1)) > 1 + VIOLATION ||
        seatsUsed[bandSlotOf(use.link)] > bands[band[use.link]].subcarriers + VIOLATION,
    );
  }

  private enterInto(column: Column, cutsAt: (key: number) => ReadonlyMap<number, LpRow> | undefined): void {
    const { ledger } = this;
    const { path, unitBits } = column;
    for (const link of path.hops) {
      for (const isSending of [true, false]) {
        const cuts = cutsAt(this.keyOf(link, isSending));
        if (!cuts) continue;
        for (const [commodity, row] of cuts) {
          const isOwn = commodity === path.commodity && link === this.crossingOf(path);
          const coefficient =
            (isOwn ? unitBits / ledger.reach.mostBits(commodity, link) : 0) - unitBits / ledger.slotBits(link);
          if (coefficient !== 0) column.add(row, coefficient);
        }
      }
    }
  }

  /** The hop that its commodity's cuts count. −1 for a path that never comes there. */
  private crossingOf({ commodity, hops, arrives }: Path): number {
    return this.roles[commodity].isSending ? hops[0] : arrives ? hops[hops.length - 1] : -1;
  }

  /** The key of the port at one end of a link. A ship's two ports differ in the last bit. */
  private keyOf(link: number, isSending: boolean): number {
    const { problem, placeOf } = this.ledger.formulation;
    const { slot, from, to } = problem.links;
    return 2 * (slot[link] * placeOf.length + (isSending ? from : to)[link]) + Number(isSending);
  }

  private seatShareOf({ isSending }: Role): number {
    return isSending ? this.sendersShare : 1 - this.sendersShare;
  }

  private silencesOf({ role, link: used }: PortUse): Silence[] {
    const { ledger } = this;
    const { slotStart, slot, from, to, band } = ledger.formulation.problem.links;
    const ends = role.isSending ? from : to;
    const linkByBand = new Map<number, number>();
    for (let link = slotStart[slot[used]]; link < slotStart[slot[used] + 1]; link++)
      if (ends[link] === role.ship) linkByBand.set(band[link], link);
    return [...linkByBand.values()].map((link) => ({
      entries: ledger.entriesOfLink(link, 1, "seats").flatMap((entry) => {
        const family = ledger.familyOf[entry.account];
        if (family.kind === "subcarriers") return { ...entry, amount: this.seatShareOf(role) };
        const number = entry.account - ledger.firstAccounts[ledger.formulation.families.indexOf(family)];
        return family.kind === "radio" && number === role.ship ? entry : [];
      }),
    }));
  }

  private newSilence({ cuts }: Port, entries: readonly Entry[]): LpColumn {
    const column = Object.assign(new LpColumn(0, 0), { entries });
    this.limits.enter(column);
    for (const row of cuts.values()) column.add(row, -1);
    this.lp.columns.push(column);
    return column;
  }
}
