import type { Random } from "../../model/random";
import type { ErrorModel } from "../uncertainty";

/** With this many, the mean over a slot has an eighth of one fade's spread. Drawing more would mostly cost time. */
const MOST_FADES_PER_SLOT = 64;

export function fadesPerSlot({ fading }: ErrorModel, slotSeconds: number): number {
  const fades = Math.round(slotSeconds / (fading?.coherenceSeconds ?? slotSeconds));
  return Math.max(1, Math.min(fades, MOST_FADES_PER_SLOT));
}

/** Fills `gains` with draws of |h₀|²: a steady ray with K times the power of the scattered ones, and a mean of 1. */
export function drawFades(random: Random, ricianK: number, gains: Float64Array): void {
  const steady = Math.sqrt(ricianK / (ricianK + 1));
  for (let k = 0; k < gains.length; k++) {
    const scattered = Math.sqrt(-Math.log(1 - random.uniform()) / (ricianK + 1));
    const interference = 2 * steady * scattered * Math.cos(2 * Math.PI * random.uniform());
    gains[k] = Math.max(0, steady * steady + scattered * scattered + interference);
  }
}
