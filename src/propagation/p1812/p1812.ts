// Recommendation ITU-R P.1812-8, for 50% of locations and antennas outdoors. Equation numbers are its own.
import { checkNotNegative, checkPolarization, checkPositive, checkProfile, checkRange, refuse } from "../checks";
import { P1812_DELTA_N, P1812_FREQUENCIES_HZ } from "../validity";
import { climateOf, EARTH_RADIUS_M } from "./climate";
import { ductingDb } from "./ducting";
import { horizonsOf } from "./horizons";
import { diffractionDb, lineOfSightDb, troposcatterDb } from "./mechanisms";
import { lengthM, type P1812Path } from "./path";
import { diffractionHeightsM, ductSurfaceOf, fittedGroundM } from "./smooth-earth";

/** aβ, equation (7b): the effective radius that is exceeded for β₀% of the time. */
const ANOMALOUS_RADIUS_M = 3 * EARTH_RADIUS_M;

/**
 * Computes a path's loss by Recommendation ITU-R P.1812, which combines line of sight, diffraction, troposcatter and
 * ducting. Over open sea, `pathLossDb` with the model `p1812` is simpler to call.
 *
 * @param path - Every input of the Recommendation. None has a default.
 * @returns The basic transmission loss in dB that is not exceeded for `timePercent` of the time, at 50% of locations.
 * @example
 * ```ts
 * const sea = { groundM: 0, clutterM: 0, zone: "sea" } as const;
 * const lossDb = p1812LossDb({
 *   frequencyHz: 1.9e9,
 *   timePercent: 50,
 *   polarization: "vertical",
 *   deltaN: 45,
 *   n0: 325,
 *   txHeightM: 100,
 *   txPosition: [55, 3],
 *   txToCoastM: 0,
 *   rxHeightM: 20,
 *   rxPosition: [55.45, 3],
 *   rxToCoastM: 0,
 *   profile: Array.from({ length: 51 }, (_, km) => ({ ...sea, distanceM: 1000 * km })),
 * });
 * ```
 */
export function p1812LossDb(path: P1812Path): number {
  const { frequencyHz, timePercent, txHeightM, rxHeightM, txToCoastM, rxToCoastM, deltaN, n0 } = path ?? {};
  checkRange("frequencyHz", frequencyHz, ...P1812_FREQUENCIES_HZ);
  checkRange("timePercent", timePercent, 1, 50);
  checkPositive({ txHeightM, rxHeightM, n0 });
  checkNotNegative({ txToCoastM, rxToCoastM });
  checkRange("deltaN", deltaN, ...P1812_DELTA_N);
  checkPolarization(path.polarization);
  for (const key of ["txPosition", "rxPosition"] as const) {
    if (!Array.isArray(path[key]) || path[key].length !== 2) refuse(key, path[key], "[latitude, longitude]");
    checkRange(`${key}[0]`, path[key][0], -90, 90);
    checkRange(`${key}[1]`, path[key][1], -360, 360);
  }
  checkProfile(path.profile);
  return p1812Losses(path).totalDb;
}

/** Each mechanism's basic transmission loss, and what section 4.6 makes of them. */
export interface P1812Losses {
  /** Lb0p */
  readonly lineOfSightDb: number;
  /** Lbd */
  readonly diffractionDb: number;
  /** Lbs */
  readonly troposcatterDb: number;
  /** Lba */
  readonly ductingDb: number;
  /** Lb */
  readonly totalDb: number;
}

/** It checks nothing. */
export function p1812Losses(path: P1812Path): P1812Losses {
  const { timePercent } = path;
  const climate = climateOf(path);
  const { seaShare, anomalousPercent, earthRadiusM } = climate;
  const horizons = horizonsOf(path, earthRadiusM);
  const fittedM = fittedGroundM(path);
  const smoothM = diffractionHeightsM(path, fittedM);

  // Fi and Ldp, equations (40) and (41): from the median to the loss at β₀%.
  const isRare = timePercent < anomalousPercent;
  const rarity = isRare ? 1 : normalDeviate(timePercent / 100) / normalDeviate(anomalousPercent / 100);
  const medianDb = diffractionDb(path, smoothM, seaShare, earthRadiusM);
  const rareDb = timePercent === 50 ? medianDb : diffractionDb(path, smoothM, seaShare, ANOMALOUS_RADIUS_M);
  const obstaclesDb = between(medianDb, rareDb, rarity);

  const sightDb = lineOfSightDb(path, horizons, timePercent);
  const diffractedDb = sightDb + obstaclesDb;
  const scatteredDb = troposcatterDb(path, horizons);
  const ductedDb = ductingDb(path, climate, horizons, ductSurfaceOf(path, fittedM, horizons));

  // Lminb0p, equation (59): line of sight, with only the land's part of the diffraction.
  const landDb = (1 - seaShare) * obstaclesDb;
  const medianDiffractedDb = lineOfSightDb(path, horizons, 50) + medianDb;
  const nearDb = isRare
    ? sightDb + landDb
    : between(medianDiffractedDb, lineOfSightDb(path, horizons, anomalousPercent) + landDb, rarity);
  // Lminbap and Lbda, equations (60), (58) and (61): a duct can only better diffraction, and on long paths.
  const enhancedDb = softLargest(ductedDb, sightDb, 2.5);
  const shortness = fallingStep(1.5 * (lengthM(path) / 20_000 - 1));
  const farDb = enhancedDb > diffractedDb ? diffractedDb : between(enhancedDb, diffractedDb, shortness);
  // Lbam, equations (57) and (62), then Lbc and Lb, equations (63) and (69).
  const blendDb = between(farDb, nearDb, fallingStep(2.4 * (horizons.angleMrad / 0.3 - 1)));
  const totalDb = Math.max(sightDb, -softLargest(-scatteredDb, -blendDb, 5 / Math.LN10));
  return {
    lineOfSightDb: sightDb,
    diffractionDb: diffractedDb,
    troposcatterDb: scatteredDb,
    ductingDb: ductedDb,
    totalDb,
  };
}

function between(from: number, to: number, share: number): number {
  return from + share * (to - from);
}

/** From 1, well below 0, to 0 well above. */
function fallingStep(x: number): number {
  return (1 - Math.tanh(x)) / 2;
}

/** width · ln(e^(a / width) + e^(b / width)), in a form that does not overflow. */
function softLargest(a: number, b: number, width: number): number {
  return Math.max(a, b) + width * Math.log1p(Math.exp(-Math.abs(a - b) / width));
}

/** I(x) of Attachment 2, for x up to 0.5: about what a standard normal value exceeds with probability x. */
function normalDeviate(x: number): number {
  const t = Math.sqrt(-2 * Math.log(Math.max(x, 1e-6)));
  return t - ((0.010328 * t + 0.802853) * t + 2.515516698) / (((0.001308 * t + 0.189269) * t + 1.432788) * t + 1);
}
