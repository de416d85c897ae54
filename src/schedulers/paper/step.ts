import { checkedProblem } from "../../model/checked-problem";
import { InputError } from "../../model/errors";
import { nodeIds, type Problem } from "../../model/problem";
import type { Move, Shortfall, Step } from "../../model/result";
import { linkKind } from "../../model/roles";
import { energyOf, linkOfArc, toEtaByLink, toSchedule, type EtaByLink, type Schedule } from "../../model/schedule";
import { refuseExtensions } from "../../model/traffic";
import { verify, withoutNoise, type Violation } from "../../model/verify";
import { describeShortfalls } from "../shared/shortfalls";
import { Download, refuseBothDirections } from "./download";

/** Variants of the paper's three algorithms. */
export interface StepOptions {
  /**
   * Algorithms 1 and 2: send for whole slots, as the paper prints them, and so overshoot each demand. By default, and
   * for uploads, a ship's weakest slot is trimmed to its demand.
   */
  readonly wholeSlots?: boolean;
  /**
   * Algorithm 3: the links to and from a relay may use the problem's lower power levels. Direct links stay at full
   * power. Default false.
   */
  readonly lowerRelayPower?: boolean;
}

/**
 * What `algorithm1` and `algorithm2` throw when they cannot go on. That does not prove that no schedule exists. `solve`
 * does not throw it, but returns it as the result's `failure`.
 */
export class StepFailure extends Error {
  /** Always "StepFailure". */
  override readonly name = "StepFailure";

  /**
   * Makes the error.
   *
   * @param step - The algorithm that failed.
   * @param cause - What went wrong, in words that follow "Step 1" or "Step 2".
   * @param shortfalls - What each ship lacks.
   * @param partial - From step 2: what it could serve. Default: nothing.
   */
  constructor(
    /** The algorithm that failed. */
    readonly step: 1 | 2,
    cause: string,
    /** What each ship lacks. */
    readonly shortfalls: readonly Shortfall[],
    /** From step 2: a schedule of what it could serve with the subcarriers that there are. */
    readonly partial?: Schedule,
  ) {
    super(`Step ${step} ${cause}: ${describeShortfalls(shortfalls)}.`);
  }
}

/** A user's problem, made ready for one of the algorithms. */
export function checkedDownload(source: Problem, step: Step["step"]): Download {
  const problem = checkedProblem(source);
  refuseExtensions(problem, `algorithm${step}`);
  refuseBothDirections(problem, `Algorithm ${step}`);
  return new Download(problem);
}

/** Records an algorithm's moves, and makes its `Step`. Both are in the terms of the original problem. */
export class StepRecorder {
  private readonly trace: Move[] = [];
  private readonly ids: string[];

  constructor(private readonly download: Download) {
    this.ids = nodeIds(download.original);
  }

  record(ship: number, removed: EtaByLink, added: EtaByLink): void {
    const { problem } = this.download;
    this.trace.push({
      ship: problem.ships[ship].id,
      removed: this.rows(removed),
      added: this.rows(added),
      energyChangeJ: energyOf(problem, added) - energyOf(problem, removed),
    });
  }

  /** Breaking any constraint but the `ignored` ones is a bug. */
  finish(step: Step["step"], etaByLink: EtaByLink, ignored: readonly Violation["constraint"][] = []): Step {
    const { original } = this.download;
    const schedule = toSchedule(original, this.download.toOriginal(etaByLink));
    const { feasible, energyJ, violations } = verify(original, schedule);
    const unexpected = violations.find(({ constraint }) => !ignored.includes(constraint));
    if (unexpected) throw new Error(`Step ${step} broke a constraint, which is a bug: ${unexpected.message}`);
    const overfull = violations.filter(({ constraint }) => constraint === "2c").map(({ slot }) => slot);
    return { step, schedule, energyJ, feasible, overfullSlots: [...new Set(overfull)], trace: this.trace };
  }

  /** Unlike `toSchedule`, it keeps the order of the move, and takes no time for each node of the problem. */
  private rows(etaByLink: EtaByLink): Schedule {
    const { original, isReversed } = this.download;
    const { slot, from, to, powerW, band } = original.links;
    return [...this.download.toOriginal(etaByLink)].map(([arc, eta]) => {
      const link = linkOfArc(original, arc);
      return {
        slot: slot[link],
        from: this.ids[from[link]],
        to: this.ids[to[link]],
        eta,
        powerW: powerW[link],
        ...(original.bands && { band: original.bands[band[link]].id }),
        ...(isReversed && { direction: "up" as const }),
      };
    });
  }
}

/** The schedule that an algorithm starts from, once it is known to fit this problem. */
export function startFrom(download: Download, previous: Pick<Step, "schedule">, step: 2 | 3): EtaByLink {
  const { original } = download;
  const place = `the schedule given to algorithm ${step}`;
  const { violations } = verify(original, previous.schedule);
  const broken = violations.find(({ constraint }) => step === 3 || constraint !== "2c");
  if (broken) throw new InputError(broken.message, place);
  const etaByArc = toEtaByLink(original, withoutNoise(original, previous.schedule));
  const direct = download.isReversed ? "uplink" : "downlink";
  if ([...etaByArc.keys()].some((arc) => linkKind(original, linkOfArc(original, arc)) !== direct)) {
    throw new InputError("it must use station links only", place);
  }
  return download.fromOriginal(etaByArc);
}
