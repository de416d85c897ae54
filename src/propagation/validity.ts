// Where each model holds. docs/channel-models.md gives the reasons.
import { power } from "../model/math";
import { prefixed } from "../text/wording";
import { radioHorizonM, wavelengthOf, type ChannelModel, type Path } from "./propagation";
import { clearanceShare, rayLimitRad, reflectionPoint } from "./reflection";

export const P1812_FREQUENCIES_HZ = [30e6, 6e9] as const;
/** At 157, rays bend as the earth does, and its effective radius is infinite. */
export const P1812_DELTA_N = [0, 156] as const;

/** A path, with what is known of where its ends stand. */
export interface SitedPath extends Path {
  /** The height of the ground under each end. Default: 0. */
  readonly groundsM?: readonly [number, number];
  readonly latitudesDeg?: readonly [number, number];
}

/** The lowest and highest frequency. */
function frequenciesHz(model: ChannelModel, ductHeightM: number): readonly [number, number] {
  if (model === "p1812") return P1812_FREQUENCIES_HZ;
  if (model === "round-earth") return [100e6, 50e9];
  // A duct h metres high traps no wave below about 360 h^−1.5 GHz. Above 20 GHz, waves and water vapour undo it.
  if (model === "three-ray") return [360e9 / power(ductHeightM, 1.5), 20e9];
  return [0, Infinity];
}

/** Why the model does not hold on a path, as words that follow "links". Undefined if it holds. */
export function whyInvalid(model: ChannelModel, path: SitedPath, ductHeightM: number): string | undefined {
  const { frequencyHz, txHeightM, rxHeightM, distanceM } = path;
  const [lowestHz, highestHz] = frequenciesHz(model, ductHeightM);
  if (frequencyHz < lowestHz) return `below ${prefixed(lowestHz, "Hz")}`;
  if (frequencyHz > highestHz) return `above ${prefixed(highestHz, "Hz")}`;
  if (model === "p1812") return whyOutsideP1812(path);

  const horizons = distanceM / radioHorizonM(txHeightM, rxHeightM);
  if (model === "round-earth") return horizons > 1.5 ? "beyond 1.5 times the horizon" : undefined;
  const point = horizons < 1 ? reflectionPoint(txHeightM, rxHeightM, distanceM) : undefined;
  const wavelengthM = wavelengthOf(frequencyHz);
  if (model === "free-space") {
    return point && clearanceShare(point, distanceM, wavelengthM) >= 1 ? undefined : "that do not clear the sea";
  }
  return point && point.grazingRad >= rayLimitRad(wavelengthM) ? undefined : "too near the horizon for a flat earth";
}

function whyOutsideP1812(path: SitedPath): string | undefined {
  const { distanceM, txHeightM, rxHeightM, groundsM = [0, 0], latitudesDeg } = path;
  const mastsM = [txHeightM - groundsM[0], rxHeightM - groundsM[1]];
  if (distanceM < 250) return "under 250 m";
  if (distanceM > 3e6) return "over 3,000 km";
  // A mast of exactly 1 m may have been rounded when the ground was added to it.
  if (Math.min(...mastsM) < 1 - 1e-9) return "with an antenna under 1 m high";
  if (Math.max(...mastsM) > 3000) return "with an antenna over 3,000 m high";
  return latitudesDeg?.some((latDeg) => Math.abs(latDeg) > 80) ? "beyond 80° of latitude" : undefined;
}
