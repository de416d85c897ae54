import type { Problem } from "../../model/problem";
import type { Step } from "../../model/result";
import { toSchedule, type EtaByLink } from "../../model/schedule";
import { missingBitsByShip, slotBits } from "../shared/direct-links";
import { listSome } from "../shared/shortfalls";
import { SubcarrierUse } from "../shared/subcarrier-use";
import { runToEnd, type Task } from "../shared/task";
import { CellularSchedule } from "./cellular-schedule";
import type { Download } from "./download";
import { checkedDownload, startFrom, StepFailure, StepRecorder, type StepOptions } from "./step";

/**
 * Runs the paper's Algorithm 2: while a slot has more links than subcarriers, it moves the link that loses least rate
 * to a slot with room. Algorithms 1 and 2 together are the method `cellular`.
 *
 * @param problem - A problem whose data all goes to the ships.
 * @param step1 - What `algorithm1` gave.
 * @param options - By default a ship's weakest slot is trimmed to its demand. `wholeSlots` keeps it whole.
 * @returns The schedule, its energy, and the moves that made it.
 * @throws `StepFailure` if it has no move left, which can happen even though a schedule exists.
 * @example
 * ```ts
 * const problem = await loadProblem("data/teaching/convoy.yaml");
 * const step2 = algorithm2(problem, algorithm1(problem));
 * console.log(step2.feasible, step2.trace.length);
 * ```
 */
export function algorithm2(problem: Problem, step1: Pick<Step, "schedule">, options: StepOptions = {}): Step {
  return runToEnd(algorithm2Task(checkedDownload(problem, 2), step1, options));
}

export function* algorithm2Task(download: Download, step1: Pick<Step, "schedule">, options: StepOptions): Task<Step> {
  const { problem } = download;
  const wholeSlots = options.wholeSlots && !download.isReversed;
  const recorder = new StepRecorder(download);
  const s2 = new CellularSchedule(problem, startFrom(download, step1, 2));
  const { rateBps } = problem.links;

  while (s2.excessLinks > 0) {
    let move: { j: number; link: number; lossBps: number } | undefined;
    for (let j = 0; j < problem.ships.length; j++) {
      const link = s2.weakestCrowdedLink(j);
      if (link === undefined) continue;
      const other = s2.bestOpenLink(j, link);
      if (other === undefined) continue;
      const lossBps = rateBps[link] - rateBps[other];
      if (move === undefined || lossBps < move.lossBps) move = { j, link, lossBps };
    }
    if (move === undefined) throw stuck(download, s2);

    const { j, link } = move;
    const removed: EtaByLink = new Map([[link, s2.remove(j, link)]]);
    const added: EtaByLink = new Map();
    while (s2.missingBits(j) > 0) {
      const refill = s2.trimmedLink(j) ?? s2.bestOpenLink(j);
      if (refill === undefined) throw stuck(download, s2);
      added.set(refill, s2.fill(j, refill, wholeSlots ? Infinity : s2.missingBits(j)));
    }
    recorder.record(j, removed, added);
    yield;
  }
  return recorder.finish(2, s2.etaByLink);
}

/** The shortfalls are what ships would lack if each crowded slot kept only its N fullest links. */
function stuck(download: Download, s2: CellularSchedule): StepFailure {
  const { problem, original } = download;
  const fullestFirst = [...s2.etaByLink].sort(
    ([a, etaA], [b, etaB]) => etaB * slotBits(problem, b) - etaA * slotBits(problem, a),
  );
  const subcarriers = new SubcarrierUse(problem);
  const kept: EtaByLink = new Map();
  const crowded = new Set<number>();
  for (const [link, eta] of fullestFirst) {
    if (subcarriers.spare(link) > 0) kept.set(link, eta);
    else crowded.add(download.originalSlot(problem.links.slot[link]));
    subcarriers.take(link);
  }
  const where =
    crowded.size > 0 ? ` (slots that still have too many links: ${listSome([...crowded].sort((a, b) => a - b))})` : "";
  const shortfalls = download.shortfalls(missingBitsByShip(problem, kept));
  const partial = toSchedule(original, download.toOriginal(kept));
  return new StepFailure(2, `is stuck with no free subcarrier to move to${where}`, shortfalls, partial);
}
