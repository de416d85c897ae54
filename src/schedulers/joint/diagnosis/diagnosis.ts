import type { Problem } from "../../../model/problem";
import type { Diagnosis, Shortfall } from "../../../model/result";
import type { Schedule } from "../../../model/schedule";
import { verify } from "../../../model/verify";
import type { Task } from "../../shared/task";
import { Kernel } from "../bridge/kernel";
import { JointSearch } from "../search";
import { SearchRun } from "../search-run";
import { Network } from "../network/network";
import { bindingParts } from "./binding";
import { largestShare, topUp, type LargestShare } from "./largest-share";
import { deliveredBits, withDemands, type Service } from "./service";

type Limits = Omit<Diagnosis, "servedShare" | "schedule">;

export interface Explanation {
  readonly diagnosis: Diagnosis;
  /** What the diagnosis's schedule leaves unmet. */
  readonly shortfalls: readonly Shortfall[];
}

/** A share within this of its bound is not worth another search. */
const NEAR_THE_BOUND = 0.025;
const SEARCH = { effort: 0.1, targetGap: 0.02 };
const MET_WITHIN = 1e-7;

/** Finds what limits a problem and how much of it can be served. `onBetter` gets each stage's answer. */
export function* diagnose(problem: Problem, seed: number | undefined, onBetter: (better: Explanation) => void): Task {
  const whole = new Network(problem);
  const { demandBits, initialBits } = whole;
  let kernel = new Kernel(whole);
  const cutOff = new Set(kernel.startPrices().unreachable);
  // Ships that nothing reaches cap the share by themselves, but the others can still be served.
  if (cutOff.size > 0) {
    kernel = new Kernel(new Network(withDemands(whole, (node) => (cutOff.has(node) ? initialBits : demandBits)[node])));
    kernel.startPrices();
  }
  const { network } = kernel;
  const unreachableShips = [...new Set([...cutOff].map((node) => whole.shipOf(node).id))];
  const cutOffLimits = cutOff.size > 0 && {
    shareUpperBound: Math.min(...[...cutOff].map((node) => initialBits[node] / demandBits[node])),
    bindingShips: unreachableShips,
    unreachableShips,
    bindingSlots: [],
    bindingRadios: [],
  };
  if (cutOffLimits) onBetter(explain(whole, cutOffLimits, []));
  if (network.lacksNothing) return;

  const largest = yield* largestShare(kernel);
  const limits = cutOffLimits || { shareUpperBound: largest.upperBound, ...bindingParts(largest.prices) };
  onBetter(explain(whole, limits, largest.service.schedule));
  const service = yield* serveFrugally(network, largest, seed);
  onBetter(explain(whole, limits, yield* topUp(kernel, service, largest.upperBound)));
}

/** Solves for the least energy at ever smaller shares, down to the one that is known to be possible. */
function* serveFrugally(network: Network, { upperBound, service }: LargestShare, seed?: number): Task<Service> {
  for (let loss = NEAR_THE_BOUND; ; loss *= 2) {
    const share = Math.max(service.share, loss < 4 ? upperBound * Math.exp(-loss) : 0);
    const problem = withDemands(network, (node) => share * network.demandBits[node]);
    const run = new SearchRun(problem, { targetGap: SEARCH.targetGap, seed });
    yield* new JointSearch(run, SEARCH.effort).steps(service.schedule);
    if (run.schedule) return { share, schedule: run.schedule };
    if (share === service.share) return service;
  }
}

function explain(network: Network, limits: Limits, given: Schedule): Explanation {
  const { demandBits, stations, nodes } = network;
  // A schedule made for part of the problem may name no direction.
  const schedule = network.toSchedule(network.etaByLinkOf(given));
  const servedBits = deliveredBits(network, schedule).map((bits, node) => Math.min(bits, demandBits[node]));
  const served = withDemands(network, (node) => servedBits[node]);
  if (schedule.length > 0 && !verify(served, schedule).feasible) return explain(network, limits, []);

  let servedShare = limits.shareUpperBound;
  const shortfalls: Shortfall[] = [];
  for (let node = stations; node < nodes; node++) {
    if (demandBits[node] === 0) continue;
    const share = servedBits[node] / demandBits[node];
    servedShare = Math.min(servedShare, share);
    if (share >= 1 - MET_WITHIN) continue;
    const shortfall = { ship: network.shipOf(node).id, missingBits: demandBits[node] - servedBits[node] };
    shortfalls.push(network.isReversed[node] ? { ...shortfall, direction: "up" } : shortfall);
  }
  return { diagnosis: { servedShare, schedule, ...limits }, shortfalls };
}
