import type { Task } from "../../shared/task";
import type { Kernel } from "../bridge/kernel";
import type { Incumbent } from "../incumbent";
import { LocalSearch } from "./local-search";
import type { Relaxation } from "./relaxation";

/** Past this size, in slots × (nodes + bands), so many seats are contested that a short search hardly lifts the bound. */
const MOST_SIZE = 1500;
const MOST_LINKS = 20_000;
/** The number of branches times the size, which bounds both time and memory. */
const WORK = 100_000;
const BRANCHES_BETWEEN_DIVES = 10;
const DIVE = { rounds: 4, iterations: 50 };

/**
 * On a small problem much of the gap is the relaxation's own. Branching on the contested seats lifts the bound, and
 * dives from the tree's best node find schedules that annealing missed.
 */
export function* branchAndBound(best: Incumbent, kernel: Kernel, relaxation: Relaxation, effort: number): Task {
  const { api, network } = kernel;
  const size = network.slots * (network.nodes + network.bands);
  if (size > MOST_SIZE || network.links.count > MOST_LINKS) return;
  relaxation.leaveDive();
  api.startDive(0, Infinity);
  api.plantTree(best.lowerBoundJ);
  for (let branches = 1, isSplit = true; isSplit && branches * size <= effort * WORK && !best.isDone; branches++) {
    isSplit = api.branch((1 - best.targetGap) * best.energyJ) === 1;
    best.raiseBound(api.treeBoundJ());
    yield;
    if (isSplit && branches % BRANCHES_BETWEEN_DIVES !== 0) continue;
    best.run.report("branching");
    api.enterLeastNode();
    yield* relaxation.settle(DIVE);
    yield* new LocalSearch(best, kernel).complete();
  }
}
