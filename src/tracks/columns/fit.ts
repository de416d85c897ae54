import { KNOT_MPS, roughDistanceM } from "../../geo/geodesy";
import { STAMP_SLACK_SECONDS } from "../cleaning/jumps";

/** The places of some fixes, whose ids and times are in question. */
export interface Places {
  readonly latDeg: readonly number[];
  readonly lonDeg: readonly number[];
  readonly maxSpeedKnots: number;
}

/** How much the tracks that one choice of id and time makes look like those of ships. */
export interface Fit {
  /** Fixes with an id and a time. */
  fixes: number;
  ships: number;
  /** Steps from one fix of a ship to its next, but for exact copies. */
  steps: number;
  /** Steps that are too fast, or that move while the time stands still. */
  impossible: number;
  frozen: number;
  lengthM: number;
  seconds: number;
  /** The geometric mean, which a few wild fixes cannot sway. */
  usualStepM: number;
  /** Near 1 for a ship that holds its course, and 2 or more for fixes that hop between ships. */
  zigzag: number;
  /** The change in speed from step to step, over the speed. NaN with too few moves to tell. */
  roughness: number;
}

/** A GPS position wanders about this much at rest. */
export const NOISE_M = 25;
const LEAST_MOVES = 6;

export function fitOf(ids: readonly string[], timeMs: readonly number[], places: Places): Fit {
  const { latDeg, lonDeg, maxSpeedKnots } = places;
  const apartM = (a: number, b: number): number => roughDistanceM(latDeg[a], lonDeg[a], latDeg[b], lonDeg[b]);
  const tracks = new Map<string, number[]>();
  for (const [fix, id] of ids.entries()) {
    if (id === "" || Number.isNaN(timeMs[fix])) continue;
    if (!tracks.get(id)?.push(fix)) tracks.set(id, [fix]);
  }
  const fit = { fixes: 0, ships: tracks.size, steps: 0, impossible: 0, frozen: 0, lengthM: 0, seconds: 0 };
  const sum = { logStep: 0, moves: 0, detours: 0, roughness: 0 };
  for (const track of tracks.values()) {
    fit.fixes += track.length;
    track.sort((a, b) => timeMs[a] - timeMs[b]);
    let before: { from: number; stepM: number; speedMps: number } | undefined;
    for (let k = 1; k < track.length; k++) {
      const [from, to] = [track[k - 1], track[k]];
      const [stepM, seconds] = [apartM(from, to), (timeMs[to] - timeMs[from]) / 1000];
      if (seconds === 0 && stepM <= NOISE_M) continue;
      fit.steps++;
      fit.lengthM += stepM;
      fit.seconds += seconds;
      sum.logStep += Math.log(stepM + NOISE_M);
      if (seconds === 0) fit.frozen++;
      if (seconds === 0 || stepM > maxSpeedKnots * KNOT_MPS * (seconds + STAMP_SLACK_SECONDS)) fit.impossible++;
      const speedMps = stepM / Math.max(seconds, 1);
      if (before && before.stepM + stepM > 4 * NOISE_M) {
        sum.moves++;
        sum.detours += Math.min(4, (before.stepM + stepM) / apartM(before.from, to));
        sum.roughness += Math.abs(speedMps - before.speedMps) / (speedMps + before.speedMps);
      }
      before = { from, stepM, speedMps };
    }
  }
  return {
    ...fit,
    usualStepM: Math.exp(sum.logStep / fit.steps),
    zigzag: sum.moves > 0 ? sum.detours / sum.moves : 1,
    roughness: sum.moves >= LEAST_MOVES ? sum.roughness / sum.moves : NaN,
  };
}

export function impossibleShare({ impossible, steps }: Fit): number {
  return impossible / Math.max(steps, 1);
}

export function moves({ usualStepM }: Fit): boolean {
  return usualStepM > 1.1 * NOISE_M;
}
