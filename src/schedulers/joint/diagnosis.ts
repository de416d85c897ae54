import type { Problem } from "../../model/problem";
import type { Diagnosis, Shortfall } from "../../model/result";
import { toEtaByLink, toSchedule, type Schedule } from "../../model/schedule";
import { verify } from "../../model/verify";
import { SearchRun } from "../search-run";
import type { Task } from "../task";
import { shareUpperBound } from "./bound";
import { cheapestFlow, prohibitivePrice } from "./flow";
import { Network } from "./network";
import type { DualPrices } from "./prices";
import { Relaxation } from "./relaxation";
import { repair } from "./repair";
import { JointSearch } from "./search";
import { Seating } from "./seating";
import { cheapestPathPrices } from "./start-prices";

type Limits = Omit<Diagnosis, "servedShare" | "schedule">;

export interface Explanation {
  readonly diagnosis: Diagnosis;
  /** What the diagnosis's schedule leaves unmet. */
  readonly shortfalls: readonly Shortfall[];
}

const MOST_ROUNDS = 80;
const SHARE_TOLERANCE = 1e-3;
/** Shares of the bound at which to look for a schedule, since whole seats cannot quite reach it. */
const SHARES_TO_TRY = [0.995, 0.98, 0.9, 0.7, 0.4, 0.1];
const EFFORT = 0.03;
const BISECTIONS = 12;
/** A price binds if it is at least this share of the largest of its kind. */
const BINDING_SHARE = 0.02;

/** Finds what limits a problem and how much of it can be served. `onBetter` gets each stage's answer. */
export function* diagnose(problem: Problem, onBetter: (explanation: Explanation) => void): Task {
  const network = new Network(problem);
  const { unreachable } = cheapestPathPrices(network);
  const cutOff = new Set(unreachable.map((node) => problem.ships[node - network.stations].id));
  // Ships that nothing reaches cap the share by themselves, but the others can still be served.
  const reachable = {
    ...problem,
    ships: problem.ships.map((ship) => (cutOff.has(ship.id) ? { ...ship, demandBits: ship.initialBits ?? 0 } : ship)),
  };
  const cutOffShares = unreachable.map((node) => network.initialBits[node] / network.demandBits[node]);
  const reachableLimits = yield* findLimits(new Network(reachable));
  const limits =
    cutOff.size > 0
      ? { shareUpperBound: Math.min(...cutOffShares), bindingShips: [...cutOff], bindingSlots: [], bindingRadios: [] }
      : reachableLimits;
  onBetter(explain(problem, limits, []));

  let found = { share: 0, schedule: [] as Schedule };
  for (const fraction of reachableLimits.shareUpperBound === 1 && cutOff.size > 0
    ? [1, ...SHARES_TO_TRY]
    : SHARES_TO_TRY) {
    const share = fraction * reachableLimits.shareUpperBound;
    const run = new SearchRun(withDemandShare(reachable, share), { targetGap: 0.05 });
    yield* new JointSearch(run, EFFORT).steps();
    if (run.schedule === undefined) continue;
    found = { share, schedule: run.schedule };
    onBetter(explain(problem, limits, found.schedule));
    break;
  }
  const schedule = yield* topUp(new Network(reachable), found.schedule, found.share, reachableLimits.shareUpperBound);
  onBetter(explain(problem, limits, schedule));
}

/** Maximises the served share in the relaxation. Its prices prove the bound and say what binds. */
function* findLimits(network: Network): Task<Limits> {
  const none = { shareUpperBound: 1, bindingShips: [], bindingSlots: [], bindingRadios: [] };
  if (network.neededBits === 0) return none;
  const relaxation = new Relaxation(cheapestPathPrices(network).prices, new Map(), 0);
  let best = { share: Infinity, prices: relaxation.prices };
  for (let round = 0, steadyRounds = 0; round < MOST_ROUNDS && steadyRounds < 5; round++) {
    relaxation.runRound(round < 8 ? 25 : 100);
    const share = shareUpperBound(relaxation.prices, relaxation.pricing);
    if (share < best.share) best = { share, prices: relaxation.prices.copy() };
    const isSteady = Math.abs((relaxation.share?.value ?? 0) / share - 1) < SHARE_TOLERANCE;
    steadyRounds = isSteady ? steadyRounds + 1 : 0;
    yield;
  }
  return { shareUpperBound: Math.min(1, best.share), ...bindingParts(best.prices) };
}

function bindingParts(prices: DualPrices): Omit<Limits, "shareUpperBound"> {
  const { problem, stations, nodes } = prices.network;
  const slots = [...prices.subcarrier.keys()];
  const ships = problem.ships.map(({ id, demandBits }, j) => {
    return { id, node: stations + j, weight: prices.demandPrice(stations + j) * demandBits };
  });
  const largest = (values: ArrayLike<number>): number => Float64Array.from(values).reduce((a, b) => Math.max(a, b), 0);
  const leastWeight = BINDING_SHARE * largest(ships.map(({ weight }) => weight));
  const leastRent = BINDING_SHARE * Math.max(largest(prices.radio), largest(prices.subcarrier));
  return {
    bindingShips: ships
      .filter(({ weight }) => weight > leastWeight)
      .sort((a, b) => b.weight - a.weight)
      .map(({ id }) => id),
    // With a subcarrier for every ship, a price on them only stands in for the radios' prices.
    bindingSlots: problem.subcarriers < ships.length ? slots.filter((slot) => prices.subcarrier[slot] > leastRent) : [],
    bindingRadios: ships
      .map(({ id, node }) => ({
        ship: id,
        slots: slots.filter((slot) => prices.radio[slot * nodes + node] > leastRent),
      }))
      .filter((radio) => radio.slots.length > 0),
  };
}

/** Raises the share as far as the schedule's seats allow, then serves whatever more fits without lowering it. */
function* topUp(network: Network, schedule: Schedule, servedShare: number, mostShare: number): Task<Schedule> {
  const { problem, nodes, stations } = network;
  const seating = new Seating(network, toEtaByLink(problem, schedule).keys());
  const penalty = prohibitivePrice(network);
  const flow = yield* cheapestFlow(seating);
  const guarantee = (share: number): boolean =>
    flow.attempt(Infinity, () => {
      for (let node = stations; node < nodes; node++) flow.setPenalty(node, penalty, 1 - share);
    });

  let [low, high] = [servedShare * (1 - 1e-9), mostShare];
  if (!guarantee(low)) return schedule;
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    if (guarantee(middle)) low = middle;
    else high = middle;
    yield;
  }
  yield* repair(seating, flow, 20);
  return toSchedule(problem, flow.etaByLink(seating));
}

/** The verifier measures the share, so that it holds whatever the search believed. */
function explain(problem: Problem, limits: Limits, schedule: Schedule): Explanation {
  const { violations } = verify(problem, schedule);
  if (violations.some(({ constraint }) => constraint !== "2f")) return explain(problem, limits, []);
  const demandBits = new Map(problem.ships.map((ship) => [ship.id, ship.demandBits]));
  const shortfalls = violations.map(({ ship = "", missingBits = 0 }) => ({ ship, missingBits }));
  const shares = shortfalls.map(({ ship, missingBits }) => 1 - missingBits / (demandBits.get(ship) ?? 1));
  const servedShare = Math.max(0, Math.min(limits.shareUpperBound, ...shares));
  if (servedShare > 0 && !verify(withDemandShare(problem, servedShare), schedule).feasible)
    return explain(problem, limits, []);
  return { diagnosis: { servedShare, schedule, ...limits }, shortfalls };
}

function withDemandShare(problem: Problem, share: number): Problem {
  return { ...problem, ships: problem.ships.map((ship) => ({ ...ship, demandBits: share * ship.demandBits })) };
}
