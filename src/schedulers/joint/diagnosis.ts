import { deadlineSlotOf, type Problem } from "../../model/problem";
import type { Diagnosis, Shortfall } from "../../model/result";
import { toEtaByLink, toSchedule, type Schedule } from "../../model/schedule";
import { verify } from "../../model/verify";
import { slotBits } from "../direct-links";
import { SearchRun } from "../search-run";
import { toShortfalls } from "../shortfalls";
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
const MET_WITHIN = 1e-7;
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
  for (const share of sharesToTry(network, reachableLimits.shareUpperBound, cutOff.size > 0)) {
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

/** Whole seats cannot quite reach the bound: each ship wastes about half a seat. Each try allows for twice as much. */
function sharesToTry({ problem, slots, seatsPerSlot }: Network, bound: number, mayServeAll: boolean): number[] {
  const shares = mayServeAll && bound === 1 ? [1] : [];
  const firstLoss = Math.min(0.05, Math.max(0.005, problem.ships.length / (2 * slots * seatsPerSlot)));
  for (let loss = firstLoss; loss < 4; loss *= 2) shares.push(bound * Math.exp(-loss));
  return shares;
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

function explain(problem: Problem, limits: Limits, schedule: Schedule): Explanation {
  const heldBits = deliveredBits(problem, schedule);
  const shares = problem.ships.map(({ demandBits }, j) => (demandBits > 0 ? heldBits[j] / demandBits : 1));
  const servedShare = Math.max(
    0,
    shares.reduce((a, b) => Math.min(a, b), limits.shareUpperBound),
  );
  if (schedule.length > 0 && !verify(withDemandShare(problem, servedShare), schedule).feasible) {
    return explain(problem, limits, []);
  }
  const missingBits = problem.ships.map(({ demandBits }, j) =>
    shares[j] < 1 - MET_WITHIN ? demandBits - heldBits[j] : 0,
  );
  return { diagnosis: { servedShare, schedule, ...limits }, shortfalls: toShortfalls(problem, missingBits) };
}

/** By ship: the least that it holds from its deadline on. */
function deliveredBits(problem: Problem, schedule: Schedule): number[] {
  const { links, ships, stations } = problem;
  const heldBits = ships.map((ship) => ship.initialBits ?? 0);
  const leastBits = ships.map(() => Infinity);
  for (const [link, eta] of toEtaByLink(problem, schedule)) {
    for (const [node, sign] of [
      [links.to[link], 1],
      [links.from[link], -1],
    ]) {
      const j = node - stations.length;
      if (j < 0) continue;
      if (links.slot[link] > deadlineSlotOf(problem, ships[j])) leastBits[j] = Math.min(leastBits[j], heldBits[j]);
      heldBits[j] += sign * eta * slotBits(problem, link);
    }
  }
  return heldBits.map((bits, j) => Math.min(bits, leastBits[j]));
}

function withDemandShare(problem: Problem, share: number): Problem {
  return { ...problem, ships: problem.ships.map((ship) => ({ ...ship, demandBits: share * ship.demandBits })) };
}
