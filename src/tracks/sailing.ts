// The check of a reading's outcome: do these ships sail as ships do, and at the speeds that the file states?
import { KNOT_MPS, roughDistanceM, wrapLonDeg } from "../geo/geodesy";
import { STAMP_SLACK_SECONDS } from "./cleaning/jumps";
import { FIRST_LIKELY_MS } from "./cleaning/stray-dates";
import { NOISE_M } from "./columns/fit";
import type { Track } from "./track";

/** Slower than this, a stated speed is mostly noise or a placeholder. AIS sends 102.3 for "not available". */
const STATED_KNOTS = { least: 2, most: 102 };
/** A file may state m/s, km/h or tenths of a knot, so only a larger factor than those shows a misreading. */
const TOLERANCE = { faster: 3, slower: 30 };
/** The speeds at the ends of a longer step say little about the way between them. */
const LONGEST_COMPARED_SECONDS = 3600;
/** No ship turns back at every fix at this speed. A ferry that shuttles between its fixes is slower, or takes longer. */
const HOP = { knots: 25, seconds: 300 };
/** Fewer odd steps than this may be a few bad fixes. */
const LEAST_ODD_STEPS = 3;
const MOST_STATED_SPEEDS = 100_000;

/** The speeds that a file states for its first fixes. They are kept by place, since ids and times are settled later. */
export class StatedSpeeds {
  private readonly knotsByPlace = new Map<number, number>();

  get wantsMore(): boolean {
    return this.knotsByPlace.size < MOST_STATED_SPEEDS;
  }

  add(latDeg: number, lonDeg: number, knots: number): void {
    const isTelling = knots >= STATED_KNOTS.least && knots <= STATED_KNOTS.most;
    if (isTelling && this.wantsMore) this.knotsByPlace.set(placeKey(latDeg, wrapLonDeg(lonDeg)), knots);
  }

  /** NaN where none is known. */
  knotsAt({ latDeg, lonDeg }: Track, fix: number): number {
    return this.knotsByPlace.get(placeKey(latDeg[fix], lonDeg[fix])) ?? NaN;
  }
}

/** A small whole number is far quicker to look up. A rare clash costs one step's comparison, and no verdict. */
function placeKey(latDeg: number, lonDeg: number): number {
  return (Math.imul(Math.round(latDeg * 1e6), 0x9e3779b1) + Math.round(lonDeg * 1e6)) & 0x3fffffff;
}

/** A sentence for each track that no ship would sail, and the number of ships that move enough to be judged. */
export function judgeSailing(
  tracks: readonly Track[],
  stated: StatedSpeeds,
  maxSpeedKnots: number,
): { faults: string[]; underWay: number } {
  const verdicts = tracks.map((track) => judgeTrack(track, stated, maxSpeedKnots));
  return {
    faults: verdicts.flatMap(({ fault }) => fault ?? []),
    underWay: verdicts.filter(({ isUnderWay }) => isUnderWay).length,
  };
}

function judgeTrack(track: Track, stated: StatedSpeeds, maxKnots: number): { isUnderWay: boolean; fault?: string } {
  const { id, timeMs, latDeg, lonDeg } = track;
  const apartM = (a: number, b: number): number => roughDistanceM(latDeg[a], lonDeg[a], latDeg[b], lonDeg[b]);
  const steps = { all: timeMs.length - 1, moving: 0, hops: 0, compared: 0, atOdds: 0 };
  const atOdds = { sailedM: 0, statedM: 0, seconds: 0 };
  let [lengthM, lastStepM, lastKnots] = [0, 0, stated.knotsAt(track, 0)];
  for (let fix = 1; fix < timeMs.length; fix++) {
    const stepM = apartM(fix - 1, fix);
    const seconds = (timeMs[fix] - timeMs[fix - 1]) / 1000;
    if (stepM > NOISE_M) steps.moving++;
    const isDash = seconds <= HOP.seconds && stepM > 4 * NOISE_M + HOP.knots * KNOT_MPS * seconds;
    if (isDash && fix > 1 && lastStepM + stepM > 2 * apartM(fix - 2, fix)) steps.hops++;
    lengthM += stepM;
    lastStepM = stepM;

    const statedKnots = stated.knotsAt(track, fix);
    const statedM = ((lastKnots + statedKnots) / 2) * KNOT_MPS * seconds;
    lastKnots = statedKnots;
    // A bare count has no date to vouch for its unit, so its steps may only seem long.
    const isComparable = seconds <= LONGEST_COMPARED_SECONDS || timeMs[fix] < FIRST_LIKELY_MS;
    if (Number.isNaN(statedM) || !isComparable) continue;
    steps.compared++;
    const isTooFast = stepM > TOLERANCE.faster * statedM + 2 * NOISE_M;
    const isTooSlow = stepM > NOISE_M && stepM * TOLERANCE.slower < statedM;
    if (!isTooFast && !isTooSlow) continue;
    steps.atOdds++;
    atOdds.sailedM += stepM;
    atOdds.statedM += statedM;
    atOdds.seconds += seconds;
  }
  if (steps.moving < LEAST_ODD_STEPS) return { isUnderWay: false };

  const isMost = (odd: number, all: number): boolean => odd >= LEAST_ODD_STEPS && odd > all / 2;
  const knots = (metres: number, seconds: number): number => Number((metres / seconds / KNOT_MPS).toPrecision(2));
  const spanSeconds = (timeMs[steps.all] - timeMs[0]) / 1000;
  let fault: string | undefined;
  if (isMost(steps.atOdds, steps.compared)) {
    const [sailed, given] = [atOdds.sailedM, atOdds.statedM].map((metres) => knots(metres, atOdds.seconds));
    fault = `"${id}" sails at ${sailed} knots, where the file states a speed of ${given}.`;
  } else if (isMost(steps.hops, steps.all)) {
    fault = `"${id}" hops to and fro at ${knots(lengthM, spanSeconds)} knots.`;
  } else if (lengthM > maxKnots * KNOT_MPS * (spanSeconds + STAMP_SLACK_SECONDS)) {
    // The cleaning allows each step this slack, which lets any speed pass where the steps are short.
    fault = `"${id}" sails at ${knots(lengthM, spanSeconds)} knots, over the limit of ${maxKnots} (--max-speed).`;
  }
  return { isUnderWay: true, fault };
}
