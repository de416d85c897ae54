import { figure, timeSpan } from "../text/wording";
import type { Uncertainty } from "./types";

/** An `Uncertainty` that has been checked, in SI units. Whatever is absent or 0 comes true as forecast. */
export interface ErrorModel {
  /** `ricianK` is linear, and 0 for Rayleigh fading. Without `coherenceSeconds` a fade lasts a slot. */
  readonly fading?: { readonly ricianK: number; readonly coherenceSeconds?: number };
  readonly shadowing?: { readonly sigmaDb: number; readonly seconds: number };
  readonly delaySeconds: number;
  readonly paceShare: number;
  readonly offLaneM: number;
  readonly dropout?: { readonly probability: number; readonly seconds: number };
  readonly isDeadReckoned: boolean;
  /** Of Poisson streams. Absent if the user has not chosen. */
  readonly arrivals?: Uncertainty["arrivals"];
}

export function shipsStray({ delaySeconds, paceShare, offLaneM }: ErrorModel): boolean {
  return delaySeconds > 0 || paceShare > 0 || offLaneM > 0;
}

/** Whether one trial differs from the next. */
export function isRandom(errors: ErrorModel): boolean {
  return hasRandomLinks(errors) || errors.arrivals === "redrawn";
}

/** Whether the links come true as forecast. */
export function isCertain(errors: ErrorModel): boolean {
  return !hasRandomLinks(errors) && !errors.isDeadReckoned;
}

function hasRandomLinks(errors: ErrorModel): boolean {
  return Boolean(errors.fading || errors.shadowing || errors.dropout) || shipsStray(errors);
}

export function describeErrors(errors: ErrorModel): string {
  if (isCertain(errors) && !isRandom(errors)) return "There is no uncertainty, so the forecast comes true.";
  const { fading, shadowing, delaySeconds, paceShare, offLaneM, dropout } = errors;
  const law = fading?.ricianK
    ? `Rician fading with K = ${figure(10 * Math.log10(fading.ricianK))} dB`
    : "Rayleigh fading";
  const parts = [
    errors.arrivals === "redrawn" && "Poisson arrivals drawn anew in each trial",
    errors.isDeadReckoned && "tracks forecast by dead reckoning",
    fading && `${law}, each fade lasting ${fading.coherenceSeconds ? timeSpan(fading.coherenceSeconds) : "a slot"}`,
    shadowing && `shadowing of ${figure(shadowing.sigmaDb)} dB that lasts ${timeSpan(shadowing.seconds)}`,
    delaySeconds && `ships a mean ${timeSpan(delaySeconds)} late`,
    paceShare && `passage times off by ${figure(100 * paceShare)}%`,
    offLaneM && `ships ${figure(offLaneM)} m off their lanes`,
    dropout &&
      `a ${figure(100 * dropout.probability)}% chance that a ship drops out ` +
        `for ${dropout.seconds < Infinity ? timeSpan(dropout.seconds) : "good"}`,
  ];
  return `Uncertainty: ${parts.filter(Boolean).join("; ")}.`;
}
