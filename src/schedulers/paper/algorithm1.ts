import type { Problem } from "../../model/problem";
import type { Step } from "../../model/result";
import { shipIndex } from "../../model/roles";
import type { EtaByLink } from "../../model/schedule";
import { missingBits, missingBitsByShip, rankedStationLinks, slotBits } from "../shared/direct-links";
import type { Download } from "./download";
import { checkedDownload, StepFailure, StepRecorder, type StepOptions } from "./step";

/**
 * Runs the paper's Algorithm 1: each ship takes its fastest slots from the station until its demand is met. It uses no
 * relays, and ignores the number of subcarriers, so a slot may get too many links.
 *
 * @param problem - A problem whose data all goes to the ships.
 * @param options - By default a ship's weakest slot is trimmed to its demand. `wholeSlots` keeps it whole.
 * @returns The schedule, its energy, and the moves that made it.
 * @throws `StepFailure` if all of a ship's slots together carry too little.
 * @example
 * ```ts
 * const step1 = algorithm1(await loadProblem("data/teaching/convoy.yaml"));
 * console.log(step1.energyJ, step1.overfullSlots);
 * ```
 */
export function algorithm1(problem: Problem, options: StepOptions = {}): Step {
  return algorithm1Step(checkedDownload(problem, 1), options);
}

export function algorithm1Step(download: Download, { wholeSlots }: StepOptions): Step {
  const { problem } = download;
  const s1 = bestDirectSlots(problem, wholeSlots && !download.isReversed);
  const shortfalls = download.shortfalls(missingBitsByShip(problem, s1));
  if (shortfalls.length > 0) throw new StepFailure(1, "runs out of slots in reach of a station", shortfalls);
  const recorder = new StepRecorder(download);
  for (const [link, eta] of s1) {
    recorder.record(shipIndex(problem, problem.links.to[link]), new Map(), new Map([[link, eta]]));
  }
  return recorder.finish(1, s1, ["2c"]);
}

/** S₁, ship by ship and fastest first. A ship whose slots carry too little gets them all. */
export function bestDirectSlots(problem: Problem, wholeSlots = false): EtaByLink {
  const { slot } = problem.links;
  const s1: EtaByLink = new Map();
  rankedStationLinks(problem).forEach((bestFirst, j) => {
    const takenSlots = new Set<number>();
    let receivedBits = 0;
    for (const link of bestFirst) {
      const bits = missingBits(problem.ships[j], receivedBits);
      if (bits === 0) break;
      if (takenSlots.has(slot[link])) continue;
      const eta = wholeSlots ? 1 : Math.min(1, bits / slotBits(problem, link));
      s1.set(link, eta);
      takenSlots.add(slot[link]);
      receivedBits += eta * slotBits(problem, link);
    }
  });
  return s1;
}
