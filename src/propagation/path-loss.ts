import { InputError } from "../model/errors";
import { didYouMean } from "../text/suggest";
import { checkNotNegative, checkPolarization, checkPositive, checkRange } from "./checks";
import { p1812Gain } from "./p1812/link";
import { seaProfile, type ProfilePoint } from "./profile";
import { freeSpace, threeRay, twoRay } from "./flat-earth";
import { fromDb, toDb } from "../model/math";
import { CHANNEL_MODELS, DEFAULT_SEA, radioHorizonM, wavelengthOf } from "./propagation";
import type { ChannelModel, Gain, LinkPath, Path, PathLossModel, Sea } from "./propagation";
import { roundEarth } from "./round-earth";
import { P1812_DELTA_N } from "./validity";

/** A path over the open sea, and the model by which `pathLossDb` computes its loss. */
export interface PathLossOptions extends Path, Partial<Sea> {
  /** `free-space`, `two-ray`, `three-ray`, `round-earth`, `p1812`, or a function of your own. */
  readonly model: ChannelModel | PathLossModel;
  /** Whether the path ends at the radio horizon. Default: true for `two-ray` and `three-ray`, whose earth is flat. */
  readonly horizon?: boolean;
}

/**
 * Computes the path loss over open sea between two isotropic antennas.
 *
 * @param options - The model, the frequency, the antennas' heights and the distance. The rest are optional: `horizon`,
 *   `ductHeightM` (35), `waveHeightM` (0), `polarization` (`"horizontal"`), `timePercent` (50), `deltaN` (45) and `n0`
 *   (325).
 * @returns The loss in dB. It is Infinity where there is no path, as beyond the horizon of `two-ray`.
 * @example
 * ```ts
 * const path = { frequencyHz: 1.9e9, txHeightM: 100, rxHeightM: 20, distanceM: 30_000 };
 * console.log(pathLossDb({ ...path, model: "free-space" }), pathLossDb({ ...path, model: "round-earth" }));
 * ```
 */
export function pathLossDb(options: PathLossOptions): number {
  const { model, frequencyHz, txHeightM, rxHeightM, distanceM } = options;
  const { ductHeightM = DEFAULT_SEA.ductHeightM, waveHeightM = DEFAULT_SEA.waveHeightM } = options;
  const { polarization = DEFAULT_SEA.polarization, horizon = model === "two-ray" || model === "three-ray" } = options;
  const { timePercent = DEFAULT_SEA.timePercent, deltaN = DEFAULT_SEA.deltaN, n0 = DEFAULT_SEA.n0 } = options;
  checkPositive({ frequencyHz, txHeightM, rxHeightM, distanceM, ductHeightM, n0 });
  checkNotNegative({ waveHeightM });
  checkPolarization(polarization);
  checkRange("timePercent", timePercent, 1, 50);
  checkRange("deltaN", deltaN, ...P1812_DELTA_N);
  const gain = gainOf(model, frequencyHz, { ductHeightM, waveHeightM, polarization, timePercent, deltaN, n0 });
  if (horizon && distanceM > radioHorizonM(txHeightM, rxHeightM)) return Infinity;
  return -toDb(gain(txHeightM, rxHeightM, distanceM));
}

/** A model as a function for hot loops: it checks nothing, and does not end at the horizon. */
export function gainOf(model: ChannelModel | PathLossModel, frequencyHz: number, sea: Sea): Gain {
  if (typeof model === "function") {
    return (txHeightM, rxHeightM, distanceM) =>
      ownGain(model, { frequencyHz, txHeightM, rxHeightM, distanceM }, () => seaProfile(distanceM));
  }
  const wavelengthM = wavelengthOf(frequencyHz);
  switch (model) {
    case "free-space":
      return freeSpace(wavelengthM);
    case "two-ray":
      return twoRay(wavelengthM);
    case "three-ray":
      return threeRay(wavelengthM, sea.ductHeightM);
    case "round-earth":
      return roundEarth(frequencyHz, sea);
    case "p1812":
      return (txHeightM, rxHeightM, distanceM) =>
        p1812Gain({ frequencyHz, txHeightM, rxHeightM, distanceM }, sea, seaProfile(distanceM));
    default: {
      const hint = didYouMean(String(model), CHANNEL_MODELS);
      throw new InputError(`"${model}" is not one of ${CHANNEL_MODELS.join(", ")}, or a function.${hint}`, "model");
    }
  }
}

/** Calls a user's model. The profile is made only if the model reads it, and copying the path does not read it. */
export function ownGain(
  model: PathLossModel,
  path: Omit<LinkPath, "profile">,
  profileOf: () => readonly ProfilePoint[],
): number {
  const lossDb = model(Object.assign(new LazyProfile(profileOf), path));
  if (typeof lossDb === "number" && lossDb >= 0) return fromDb(-lossDb);
  const text = `${path.distanceM.toFixed(0)} m between heights of ${path.txHeightM} m and ${path.rxHeightM} m`;
  throw new InputError(`must return a path loss of 0 dB or more, but gave ${lossDb} for ${text}`, "channel.model");
}

class LazyProfile {
  readonly #make: () => readonly ProfilePoint[];
  #made?: readonly ProfilePoint[];

  constructor(make: () => readonly ProfilePoint[]) {
    this.#make = make;
  }

  get profile(): readonly ProfilePoint[] {
    return (this.#made ??= this.#make());
  }
}
