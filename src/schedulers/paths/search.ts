import type { Highs } from "highs";
import type { Random } from "../../model/random";
import type { Formulation } from "../formulation/formulation";
import type { Task } from "../shared/task";
import { dive } from "./dive";
import { Ledger, type Flow } from "./ledger";
import { neighbourhoodOf, regretsOf, type Neighbourhood } from "./neighbourhood";
import type { PathPrices } from "./pricing";
import { Relaxation, type Effort } from "./relaxation";
import { Seating } from "./seating";
import { marginalsOf, type Marginals } from "./marginals";

export interface SearchListener {
  /** Called with each better solution that meets every constraint. */
  onSolution(flows: readonly Flow[], phase: string): void;
  onBound(bound: number): void;
  /** Whether the best solution is near enough to the bound. */
  isDone(): boolean;
  /** Whether the relaxation must hand over now, for a time limit to be kept. */
  isLate?(): boolean;
}

export interface DiveEffort {
  /** The share of the links in doubt that each step seats. */
  readonly pace: number;
  /** Of each step's rough solve. */
  readonly iterations: number;
  /** Whether to offer the seats that end up idle to other links, which takes exact solves of the whole. */
  readonly fillsRoom: boolean;
}

/** A solution on seated links alone. Its cost is that of the linear program, with its penalties and rewards. */
interface Incumbent {
  readonly flows: readonly Flow[];
  readonly cost: number;
  readonly fallsShort: boolean;
}

/** Up to this many links, the simplex method is quick enough for every step. */
const EXACT_UP_TO_LINKS = 4000;
const EXACT: Effort = { tolerance: 1e-8, rounds: 500, passes: 2 };
const ROUGH: Effort = { tolerance: 0, rounds: 35, passes: 2, iterations: 150 };
const ROUGH_STEP: Effort = { tolerance: 0, rounds: 1, passes: 1, iterations: 100 };
const EXACT_STEP: Effort = { tolerance: 1e-4, rounds: 3, passes: 2 };
const FLOWS_IN_NEIGHBOURHOOD = 40;
/** What the mean share of the groups counts beside the least, as a part of the bound. */
const SURPLUS_WEIGHT = 0.02;
const SPARE_PATHS = 2000;
const PENALTY_STEP = 100;
const MOST_PENALTY = 1e7;
const MOST_SETTLING_TURNS = 4;

/** Minimises a formulation's goal: a bound from the relaxation, a solution from a dive, and better ones from neighbourhoods. */
export class PathSearch {
  /** Proved: no solution has a lower cost. */
  bound = -Infinity;
  /** Those that gave the bound. */
  marginals?: Marginals;
  best?: Incumbent;
  readonly isSmall: boolean;
  private prices?: PathPrices;
  private readonly ledger: Ledger;
  private readonly seating: Seating;
  private readonly relaxation: Relaxation;
  /** Whether the goal is held at its best cost, while the energy is lowered. */
  private isHeld = false;

  constructor(
    private readonly highs: Highs,
    readonly formulation: Formulation,
    private readonly random: Random,
    private readonly listener: SearchListener,
  ) {
    this.ledger = new Ledger(formulation);
    this.seating = new Seating(this.ledger);
    this.relaxation = new Relaxation(highs, this.ledger, this.seating);
    this.isSmall = formulation.problem.links.count <= EXACT_UP_TO_LINKS;
  }

  dispose(): void {
    this.relaxation.master.lp.dispose();
  }

  /** That of the best solution, or Infinity if there is none that meets every constraint. */
  get goalCost(): number {
    return this.best && !this.best.fallsShort ? this.ledger.costOf(this.best.flows) : Infinity;
  }

  /** Whether even the relaxation leaves something unmet, which suggests that the problem is infeasible. */
  get relaxationFallsShort(): boolean {
    return this.relaxation.master.shortfall > (this.isSmall ? 1e-8 : 0.02);
  }

  /** Solves the relaxation with no seat taken, until the bound is within this share of it. */
  *relax(tolerance: number): Task {
    const { master } = this.relaxation;
    this.seating.reset([]);
    // Only this call's. After a dive the prices start far off, and an earlier bound would make them look settled.
    const bounds: number[] = [];
    // The prices of limits are part of the result, and those of an early round are poor.
    const mayEndEarly =
      !this.formulation.goal.deliversAll || this.formulation.families.every(({ counts }) => counts === "seats");
    yield* this.relaxation.solve(this.isSmall ? EXACT : ROUGH, (bound, prices) => {
      if (bound > this.bound) {
        [this.bound, this.prices, this.marginals] = [bound, prices, marginalsOf(master)];
        this.listener.onBound(bound);
      }
      const latest = Math.max(bound, bounds.at(-1) ?? bound);
      bounds.push(latest);
      const isWithin = (cost: number, share: number): boolean =>
        Math.abs(cost - latest) <= share * tolerance * Math.abs(latest);
      // A rough cost is noisy, so a bound that has stopped rising near it counts too.
      const hasConverged =
        isWithin(master.cost, 1) || (isWithin(master.cost, 5) && isWithin(bounds.at(-4) ?? NaN, 0.3));
      return !this.isSmall && (hasConverged || this.listener.isLate?.() || (mayEndEarly && this.listener.isDone()));
    });
  }

  /** A penalty that is too low makes it pay to leave something unmet. */
  *raisePenalty(tolerance: number): Task {
    const { master } = this.relaxation;
    while (master.penalty < MOST_PENALTY && this.relaxationFallsShort && !this.listener.isDone()) {
      master.raisePenalty(PENALTY_STEP);
      yield* this.relax(tolerance);
    }
  }

  /** Call it after `relax`. */
  *dive({ pace, iterations, fillsRoom }: DiveEffort): Task {
    const effort = this.isSmall ? EXACT_STEP : { ...ROUGH_STEP, iterations };
    yield* dive(this.relaxation, { pace, effort });
    // A rough dive passes over small needs. Without them, the exact solution would often fall a little short.
    for (const [link] of [...this.relaxation.master.needByLink()].sort((a, b) => b[1] - a[1]))
      if (this.seating.fits(link)) this.seating.seat(link);
    yield* this.settle("dive", { fillsRoom: fillsRoom || this.isSmall });
  }

  /** Makes a solution quickly of whatever the relaxation has come to. */
  *hurry(): Task {
    const effort = { ...ROUGH_STEP, rounds: 0 };
    yield* this.relaxation.solve(effort);
    yield* dive(this.relaxation, { pace: 0.7, effort });
    yield* this.settle("dive", { isHurried: true });
  }

  /** Starts from the best use of the links that these flows take, as far as those fit together. */
  *adopt(flows: readonly Flow[], phase: string, fillsRoom = true): Task {
    this.seating.reset(linksOf(flows));
    this.relaxation.master.startFrom(flows);
    yield* this.settle(phase, { fillsRoom });
  }

  /** The same for links whose flows are not known. */
  *adoptLinks(links: readonly number[], phase: string): Task {
    this.seating.reset(links);
    this.seating.close();
    yield* this.relaxation.solve(EXACT);
    yield* this.settle(phase);
  }

  /** The prices at these flows. Their links keep their seats, and others may take what is left, unless sharing that would gain. */
  *marginalsAt(flows: readonly Flow[]): Task<Marginals> {
    const { relaxation, seating } = this;
    seating.reset(linksOf(flows));
    relaxation.master.rewardSurplus(0);
    relaxation.master.startFrom(flows);
    yield* relaxation.solve(EXACT);
    const cost = this.ledger.costOf(flows);
    if (relaxation.master.cost < cost - 1e-6 * Math.abs(cost)) {
      seating.close();
      yield* relaxation.solve(EXACT);
    }
    return marginalsOf(relaxation.master);
  }

  /** Plans neighbourhoods again until `moves` are made, or a whole round of them gains under `leastGain` of the cost. */
  *improve(moves: number, leastGain: number): Task {
    const { groups } = this.formulation.goal;
    const { master } = this.relaxation;
    if (groups && this.best && !this.isHeld && !master.surplusReward && !this.listener.isDone()) {
      master.rewardSurplus((SURPLUS_WEIGHT * Math.min(1, Math.abs(this.bound))) / groups.length);
      yield* this.adopt(this.best.flows, "local search", false);
    }
    const perRound = Math.max(20, Math.min(moves, Math.ceil((this.best?.flows.length ?? 0) / 20)));
    for (let made = 0, idleRounds = 0; this.best && made < moves && idleRounds < 2; made += perRound) {
      if (!this.isHeld && this.listener.isDone()) return;
      const before = this.best;
      let { flows } = before;
      const regrets = this.prices && !this.isHeld ? regretsOf(this.ledger, flows, this.prices) : [];
      for (let move = 0; move < perRound; move++) {
        const part = neighbourhoodOf(this.ledger, flows, regrets, FLOWS_IN_NEIGHBOURHOOD, this.random);
        flows = (part && (yield* this.replan(part))) ?? flows;
        yield;
      }
      if (flows !== before.flows) yield* this.adopt(flows, "local search", this.isSmall);
      idleRounds = before.cost - this.best.cost > leastGain * Math.abs(before.cost) ? 0 : idleRounds + 1;
    }
  }

  /** Lowers the energy of the best solution, and leaves its goal no worse. */
  *saveEnergy(moves: number): Task {
    if (!this.best || this.best.fallsShort) return;
    const { flows } = this.best;
    const energyJ = this.ledger.energyOf(flows);
    if (energyJ === 0) return;
    const { master } = this.relaxation;
    master.holdGoalAt(this.ledger.costOf(flows), energyJ);
    [this.isHeld, this.best] = [true, { flows, cost: energyJ, fallsShort: false }];
    yield* this.adopt(flows, "energy");
    yield* this.improve(moves, 1e-3);
  }

  /** Finds the best flows on the seated links. Then it gives up the seats that those leave idle, and fills the room. */
  private *settle(phase: string, { isHurried = false, fillsRoom = true } = {}): Task {
    const { relaxation, seating } = this;
    const { master } = relaxation;
    for (let turn = 0; turn < MOST_SETTLING_TURNS; turn++) {
      if (turn > 0) {
        seating.reset(linksOf(master.flows()));
        yield* relaxation.solve(isHurried ? { ...EXACT_STEP, rounds: 1, passes: 1 } : { ...EXACT_STEP, rounds: 2 });
        yield* dive(relaxation, {
          pace: this.isSmall ? 0.3 : 1,
          effort: { ...EXACT_STEP, rounds: isHurried ? 0 : 1 },
          steps: this.isSmall ? Infinity : 2,
        });
      }
      seating.close();
      master.prune(SPARE_PATHS);
      yield* relaxation.solve({ ...EXACT_STEP, rounds: isHurried || (turn === 0 && !this.isHeld) ? 0 : 2 });
      const found = { flows: master.flows(), cost: master.cost, fallsShort: master.shortfall > 1e-8 };
      const { best } = this;
      if (!best || (found.fallsShort === best.fallsShort ? found.cost < best.cost : best.fallsShort)) {
        this.best = found;
        if (!found.fallsShort) this.listener.onSolution(found.flows, phase);
      }
      if (!found.fallsShort && (turn > 0 || isHurried || !fillsRoom || this.isHeld || this.listener.isDone())) return;
      if (found.fallsShort && turn > 0 && master.penalty < MOST_PENALTY) master.raisePenalty(10);
    }
  }

  /** All the flows, if the part can be planned better. */
  private *replan({ ledger, freed, kept, origins }: Neighbourhood): Task<Flow[] | undefined> {
    const { seating, random } = this;
    const keptLinks = linksOf(kept);
    seating.reset(keptLinks);
    const part = new Relaxation(this.highs, ledger, seating, {
      whole: this.relaxation.master,
      paths: freed.map(({ path }) => path),
    });
    const { master } = part;
    try {
      if (this.isHeld) master.holdGoalAt(ledger.costOf(freed), ledger.energyOf(freed) || 1);
      const before = master.costOf(freed);
      const cutoff = before - 1e-6 * Math.abs(before);
      yield* part.solve(EXACT_STEP);
      const isBetter = yield* dive(part, { pace: 0.25, effort: { ...EXACT_STEP, rounds: 1 }, random, cutoff });
      if (!isBetter) return undefined;
      const planned = master
        .flows()
        .map(({ path, bits }) => ({ path: { ...path, commodity: origins[path.commodity] }, bits }));
      return [...kept, ...planned];
    } finally {
      master.lp.dispose();
    }
  }
}

function linksOf(flows: readonly Flow[]): number[] {
  const links = new Set<number>();
  for (const { path } of flows) for (const link of path.hops) links.add(link);
  return [...links];
}
