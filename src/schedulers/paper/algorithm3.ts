import type { Problem } from "../../model/problem";
import type { Step } from "../../model/result";
import { shipIndex } from "../../model/roles";
import type { EtaByLink } from "../../model/schedule";
import { hasPowerLevels, joulesPerBit, SAME_RATE, slotBits } from "../shared/direct-links";
import { runToEnd, type Task } from "../shared/task";
import type { Download } from "./download";
import { RelaySearch } from "./relay-search";
import { RelayState } from "./relay-state";
import { checkedDownload, startFrom, StepRecorder, type StepOptions } from "./step";

/** A pair must save more than rounding error. */
const LEAST_SAVING = 1e-12;

/**
 * Runs the paper's Algorithm 3, which brings in relays. Ship by ship, it replaces the direct link that carries least by
 * two: one from a station to a relay, and one from that relay to the ship. It goes on while that saves energy.
 *
 * @param problem - A problem whose data all goes to the ships.
 * @param step2 - What `algorithm2` gave.
 * @param options - By default every link sends at full power. `lowerRelayPower` lets the two new links use lower power
 *   levels.
 * @returns The schedule, its energy, and the moves that made it.
 * @example
 * ```ts
 * const problem = await loadProblem("data/strait.yaml");
 * const step2 = algorithm2(problem, algorithm1(problem));
 * console.log(step2.energyJ, algorithm3(problem, step2).energyJ);
 * ```
 */
export function algorithm3(problem: Problem, step2: Pick<Step, "schedule">, options: StepOptions = {}): Step {
  return runToEnd(algorithm3Task(checkedDownload(problem, 3), step2, options));
}

export function* algorithm3Task(download: Download, step2: Pick<Step, "schedule">, options: StepOptions): Task<Step> {
  const { problem } = download;
  const { slot, from, to, rateBps } = problem.links;
  const recorder = new StepRecorder(download);
  const s2 = startFrom(download, step2, 3);
  const s3 = new RelayState(problem, s2);
  const lowersPower = Boolean(options.lowerRelayPower) && hasPowerLevels(problem);
  const search = new RelaySearch(problem, s3, lowersPower);
  // In the variant, a pair must be on better channels than the link that it replaces, as the printed test of r₀ᵐⁱⁿ has it.
  const rateToBeat = (direct: number): number => (lowersPower ? rateBps[direct] * (1 + SAME_RATE) : 0);
  const bitsOn = (link: number): number => s3.eta(link) * slotBits(problem, link);
  const directLinks = problem.ships.map((): number[] => []);
  for (const link of s2.keys()) directLinks[shipIndex(problem, to[link])].push(link);

  for (let j = 0; j < problem.ships.length; j++) {
    const weakestFirst = directLinks[j].sort((a, b) => bitsOn(a) - bitsOn(b) || a - b);
    const dearest = weakestFirst.reduce((most, link) => Math.max(most, joulesPerBit(problem, link)), 0);
    const hops = search.hopsTo(j, { belowJPerBit: dearest, aboveBps: Math.min(...weakestFirst.map(rateToBeat)) });
    for (const direct of weakestFirst) {
      const eta = s3.eta(direct);
      const bits = bitsOn(direct); // r₀ᵐⁱⁿ Δt
      s3.occupy(direct, 0);
      // The target may have relayed, or have a deadline, so it can wait only so long for the data of t₀.
      const latestSlot = s3.firstSlotShort(j, slot[direct], bits);
      const belowJPerBit = joulesPerBit(problem, direct) * (1 - LEAST_SAVING);
      const pair = search.cheapestPair(hops, { bits, latestSlot, belowJPerBit, aboveBps: rateToBeat(direct) }); // arg max ΔP, if ΔP > 0
      if (pair === undefined) {
        s3.occupy(direct, eta);
        break;
      }

      const { feed, hop } = pair;
      const added: EtaByLink = new Map([feed, hop].map((link) => [link, bits / slotBits(problem, link)]));
      for (const [link, more] of added) s3.occupy(link, Math.min(1, s3.eta(link) + more));
      s3.shiftBuffer(shipIndex(problem, from[hop]), slot[feed], slot[hop], bits);
      s3.shiftBuffer(j, slot[hop], slot[direct], bits);
      recorder.record(j, new Map([[direct, eta]]), added);
      yield;
    }
    yield;
  }
  return recorder.finish(3, s3.etaByLink());
}
