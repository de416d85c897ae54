// The linear program over paths, which column generation calls the restricted master problem.
import type { Highs } from "highs";
import { meanMagnitude } from "../formulation/families";
import type { Task } from "../shared/task";
import { deliveredBy, loadsOf, type Entry, type Flow, type Ledger, type Path } from "./ledger";
import { LimitRows, type LimitRow } from "./limit-rows";
import { LinearProgram, LpColumn, LpRow } from "./linear-program";
import { LinkingCuts } from "./linking-cuts";
import type { PathPrices } from "./pricing";
import type { Seating } from "./seating";

/** HiGHS's tolerances are absolute, so the objective is scaled to about this. */
const SCALED_COST = 1e4;
/** A message that is left out costs this many times a typical one's delivery, at first. */
const FIRST_PENALTY = 30;
/** A value of a column up to this is the solver's noise. */
const NOISE = 1e-10;
/** HiGHS refuses far larger ones, as for a path that costs 10¹² times the goal that is held. */
const LARGEST_ENTRY = 1e14;
const ROUGH_NOISE = 0.01;

/** One unit of it is the most that the path could carry alone, so that no coefficient is much over 1. */
class PathColumn extends LpColumn {
  readonly entries: readonly Entry[];
  readonly unitBits: number;
  readonly goalCost: number;
  readonly energyJ: number;

  constructor(
    readonly path: Path,
    ledger: Ledger,
  ) {
    super(0, Infinity);
    const { bits: wholeBits } = ledger.formulation.commodities[path.commodity];
    const bits = (this.unitBits = Math.min(wholeBits, ...path.hops.map((link) => ledger.slotBits(link))));
    this.goalCost = ledger.linearCostOf({ path, bits });
    this.energyJ = ledger.energyOf([{ path, bits }]);
    this.entries = ledger.entriesOfPath(path, bits);
  }
}

/** The part of a seated link's slot in which it is silent. The row of one of its radios makes the two add up to 1. */
class IdleColumn extends LpColumn {
  constructor(
    readonly entries: readonly Entry[],
    readonly radioRow: LimitRow,
  ) {
    super(0, Infinity);
  }
}

export class Master {
  readonly lp: LinearProgram;
  readonly limits: LimitRows;
  private readonly cuts: LinkingCuts;
  private readonly paths = new Map<string, PathColumn>();
  private readonly idle = new Map<number, IdleColumn>();
  /** By commodity: the shares of it on all paths add up to 1, or to at most 1. */
  private readonly commodityRows: LpRow[];
  /** By commodity: its group has delivered at least the common share. */
  private readonly groupOf: { readonly row: LpRow; readonly bits: number }[] = [];
  private readonly commonShare?: LpColumn;
  /** They make up for what cannot be met, at a penalty, so that the program always has a solution. */
  private readonly shortfalls: LpColumn[] = [];
  penalty = FIRST_PENALTY;
  /** See `rewardSurplus`. */
  surplusReward = 0;
  /** The objective's unit, in the goal's units. */
  private unit: number;
  /** While the energy is minimised: the row that holds the goal's cost, and that row's unit. */
  private held?: { readonly row: LpRow; readonly unit: number };

  /** `typicalCost` is the size of the goal's cost, roughly. */
  constructor(
    highs: Highs,
    readonly ledger: Ledger,
    private readonly seating: Seating,
    typicalCost: number,
  ) {
    const { commodities, goal, problem } = ledger.formulation;
    const lp = (this.lp = new LinearProgram(highs));
    this.unit = (typicalCost || (goal.linkCost ? meanMagnitude(goal.linkCost) : problem.slotSeconds)) / SCALED_COST;
    this.limits = new LimitRows(ledger, lp);
    this.cuts = new LinkingCuts(ledger, seating, this.limits, lp);
    for (const row of this.limits.all()) {
      if (row.lower > 0) this.allowShortfall(row, 1, 1 / Math.max(1, row.lower));
      if (row.upper < 0) this.allowShortfall(row, -1, 1 / Math.max(1, -row.upper));
    }
    const allBits = commodities.reduce((sum, { bits }) => sum + bits, 0);
    this.commodityRows = commodities.map(({ bits }) => {
      const row = this.newRow(goal.deliversAll ? 1 : -Infinity, 1);
      if (goal.deliversAll) this.allowShortfall(row, 1, Math.max(bits / allBits, 1 / commodities.length));
      return row;
    });
    if (goal.groups) {
      lp.columns.push((this.commonShare = new LpColumn(-1 / this.unit, 1)));
      for (const { members, bits, deliveredBits } of goal.groups) {
        const group = { row: this.newRow(-deliveredBits / bits, Infinity), bits };
        this.commonShare.add(group.row, -1);
        for (const commodity of members) this.groupOf[commodity] = group;
      }
    }
  }

  /** The last solution's objective, with its penalties: the goal's cost, or the energy while the goal is held. */
  get cost(): number {
    return this.lp.objective * this.unit;
  }

  /** The most that the last solution leaves unmet, as a share of a message or in a constraint's units. */
  get shortfall(): number {
    return this.shortfalls.reduce((most, { value }) => Math.max(most, value), 0);
  }

  /** What `cost` would be for these flows. */
  costOf(flows: readonly Flow[]): number {
    const { ledger } = this;
    const { commodities } = ledger.formulation;
    const charged = new Map<LpRow, number>();
    deliveredBy(ledger.formulation, flows).forEach((bits, k) =>
      charged.set(this.commodityRows[k], bits / commodities[k].bits),
    );
    let cost = this.held ? ledger.energyOf(flows) : ledger.costOf(flows);
    if (!this.held) for (const flow of flows) cost -= this.surplusRewardOf(flow);
    for (const { rows, coefficients, cost: penalty } of this.shortfalls) {
      const [row] = rows;
      if (row === this.held?.row) continue;
      const activity = charged.get(row) ?? this.limits.activityOf(row as LimitRow, flows);
      const missing = coefficients[0] > 0 ? row.lower - activity : activity - row.upper;
      if (missing > 1e-8) cost += missing * penalty * this.unit;
    }
    return cost;
  }

  raisePenalty(factor: number): void {
    this.penalty *= factor;
    for (const column of this.shortfalls) column.cost *= factor;
  }

  /**
   * From now on, each group's whole share gains this much beside the least share. A solution then shows which groups are
   * really short, and a search can help one of them at a time.
   */
  rewardSurplus(reward: number): void {
    this.surplusReward = reward;
    for (const column of this.paths.values()) this.price(column);
  }

  /** Adds the paths that are new, and returns their number. */
  add(paths: readonly Path[]): number {
    const before = this.paths.size;
    for (const path of paths) {
      const key = keyOf(path);
      if (this.paths.has(key)) continue;
      const column = new PathColumn(path, this.ledger);
      const group = path.arrives && this.groupOf[path.commodity];
      const { bits } = this.ledger.formulation.commodities[path.commodity];
      column.add(this.commodityRows[path.commodity], column.unitBits / bits);
      if (group) column.add(group.row, column.unitBits / group.bits);
      this.price(column);
      this.limits.enter(column);
      this.cuts.enter(column);
      this.paths.set(key, column);
      this.lp.columns.push(column);
    }
    return this.paths.size - before;
  }

  /** Adds the paths of these flows, which suggest the first basis if there is none yet. */
  startFrom(flows: readonly Flow[]): void {
    this.add(flows.map(({ path }) => path));
    for (const { path, bits } of flows) {
      const column = this.paths.get(keyOf(path))!;
      if (!this.lp.isExact) column.value = bits / column.unitBits;
    }
  }

  /** From now on it minimises the energy, among solutions whose goal costs no more than this. */
  holdGoalAt(cost: number, typicalJ: number): void {
    const unit = (Math.abs(cost) || this.unit) / SCALED_COST;
    this.held = { row: this.newRow(-Infinity, cost / unit), unit };
    this.unit = typicalJ / SCALED_COST;
    if (this.commonShare) {
      this.commonShare.cost = 0;
      this.commonShare.add(this.held.row, -1 / unit);
    }
    for (const column of this.paths.values()) this.price(column);
    this.allowShortfall(this.held.row, -1, 1 / SCALED_COST);
  }

  /** Exactly, or roughly in so many iterations. */
  *solve(iterations?: number): Task {
    const { seating } = this;
    this.closeBannedPaths();
    for (const column of this.idle.values()) [column.upper, column.radioRow.lower] = [0, -Infinity];
    const seated = seating.all(this.ledger.firstSlot, this.ledger.lastSlot);
    for (const link of seated) {
      const column = this.idle.get(link) ?? this.newIdleColumn(link);
      [column.upper, column.radioRow.lower] = [Infinity, column.radioRow.upper];
    }
    this.cuts.followSeats();
    yield* iterations ? this.lp.solveRoughly(iterations, seated.length > 0) : this.lp.solve();
  }

  addViolatedRows(isRough: boolean): boolean {
    const columns = [...this.paths.values()];
    if (isRough) this.limits.dropSlack();
    const isCut = this.cuts.addViolated(columns);
    return this.limits.addViolated(columns, isRough) || isCut;
  }

  /** Keeps the paths in use, and so many of the others that come nearest to being used. */
  prune(spare: number): void {
    this.closeBannedPaths();
    const least = this.lp.isExact ? 0 : ROUGH_NOISE;
    const unused = [...this.paths.values()].filter(
      ({ value, upper, index }) => index >= 0 && value <= least && upper > 0,
    );
    const reducedCosts = Float64Array.from(unused, ({ reducedCost }) => reducedCost).sort();
    const dearest = reducedCosts[spare] ?? Infinity;
    const isWanted = (column: LpColumn): boolean =>
      column instanceof PathColumn
        ? column.index < 0 || column.value > least || (column.upper > 0 && column.reducedCost < dearest)
        : column.upper > 0;
    const lastSlot = this.ledger.formulation.problem.slots - 1;
    this.lp.keep(
      isWanted,
      (row) => !("account" in row) || (row as LimitRow).lastSlot - (row as LimitRow).firstSlot === lastSlot,
    );
    const kept = new Set(this.lp.columns);
    for (const columns of [this.paths, this.idle] as Map<unknown, LpColumn>[])
      for (const [key, column] of columns) if (!kept.has(column)) columns.delete(key);
    const keptRows = new Set(this.lp.rows);
    this.limits.forgetDropped(keptRows);
    this.cuts.forgetDropped(keptRows, kept);
  }

  get pathCount(): number {
    return this.paths.size;
  }

  /** The last solution, path by path. */
  flows(): Flow[] {
    return [...this.paths.values()]
      .filter(({ value, upper }) => value > NOISE && upper > 0)
      .map(({ path, value, unitBits }) => ({ path, bits: value * unitBits }));
  }

  /** By link: how much the last solution needs it, from 0 to 1. That is its η, or its share of a commodity if that is more. */
  needByLink(): Map<number, number> {
    const { ledger } = this;
    const commodities = ledger.formulation.commodities.length;
    const [eta, shares, need] = [0, 1, 2].map(() => new Map<number, number>());
    for (const { link, commodity, bits } of loadsOf(this.flows())) {
      const key = link * commodities + commodity;
      eta.set(link, (eta.get(link) ?? 0) + bits / ledger.slotBits(link));
      shares.set(key, (shares.get(key) ?? 0) + bits / ledger.reach.mostBits(commodity, link));
      need.set(link, Math.max(need.get(link) ?? 0, eta.get(link)!, shares.get(key)!));
    }
    return need;
  }

  /** What one more unit of a row's account would save. Its sign is forced to be right, so that a bound rests on no tolerance. */
  priceOf({ dual, lower, upper, account }: LimitRow): number {
    const isRight = dual < 0 ? upper < Infinity : lower > -Infinity;
    return isRight ? (-dual * this.unit) / this.ledger.accounts[account]!.unit : 0;
  }

  /** The last dual solution. */
  prices(): PathPrices {
    const { ledger, unit, held } = this;
    const { commodities, goal } = ledger.formulation;
    const cells = new Float64Array(ledger.cellCount);
    let limitsWorth = 0;
    for (const row of this.limits.all()) {
      const price = this.priceOf(row);
      if (price === 0) continue;
      limitsWorth += price * ledger.accounts[row.account]!.unit * (price > 0 ? row.upper : row.lower);
      for (let slot = row.firstSlot; slot <= row.lastSlot; slot++) cells[ledger.cell(row.account, slot)] += price;
    }
    const rewardOf = (row: LpRow): number => Math.max(0, row.dual) * unit;
    const rewards = Float64Array.from(commodities, (_, k) =>
      goal.groups ? rewardOf(this.groupOf[k].row) / this.groupOf[k].bits : 0,
    );
    const thresholds = Float64Array.from(commodities, ({ bits }, k) => {
      const price = (this.commodityRows[k].dual * unit) / bits;
      return goal.deliversAll ? price : Math.min(0, price);
    });
    const shareWeight =
      goal.groups?.reduce((sum, { members: [first] }) => sum + rewardOf(this.groupOf[first].row), 0) ?? 1;
    const goalWeight = held ? (Math.max(0, -held.row.dual) * unit) / held.unit : 1;
    const cuts = this.cuts.prices(unit, cells);
    return { cells, cuts, rewards, thresholds, goalWeight, energyWeight: held ? 1 : 0, limitsWorth, shareWeight };
  }

  private closeBannedPaths(): void {
    for (const column of this.paths.values())
      column.upper = column.path.hops.every((link) => this.seating.allows(link)) ? Infinity : 0;
  }

  private surplusRewardOf({ path, bits }: Flow): number {
    return this.surplusReward && path.arrives ? (this.surplusReward * bits) / this.groupOf[path.commodity].bits : 0;
  }

  private price(column: PathColumn): void {
    const reward = this.surplusRewardOf({ path: column.path, bits: column.unitBits });
    column.cost = (this.held ? column.energyJ : column.goalCost - reward) / this.unit;
    if (!this.held || column.goalCost === 0) return;
    const size = Math.min(Math.abs(column.goalCost) / this.held.unit, LARGEST_ENTRY);
    column.add(this.held.row, Math.sign(column.goalCost) * size);
  }

  private newIdleColumn(link: number): IdleColumn {
    const entries = this.ledger.entriesOfLink(link, 1, "seats");
    const radio = entries.find(({ account }) => this.ledger.familyOf[account].kind === "radio")!;
    const column = new IdleColumn(entries, this.limits.seatRow(radio));
    this.limits.enter(column);
    this.idle.set(link, column);
    this.lp.columns.push(column);
    return column;
  }

  private newRow(lower: number, upper: number): LpRow {
    const row = new LpRow(lower, upper);
    this.lp.rows.push(row);
    return row;
  }

  /** `weight` is the share of the whole objective that one unit of the row stands for. */
  private allowShortfall(row: LpRow, sign: number, weight: number): void {
    const column = new LpColumn(this.penalty * SCALED_COST * weight, Infinity);
    column.add(row, sign);
    this.shortfalls.push(column);
    this.lp.columns.push(column);
  }
}

function keyOf({ commodity, hops }: Path): string {
  return `${commodity} ${hops}`;
}
