import { fromDb } from "../../model/math";
import type { ProfilePoint } from "../profile";
import { DEFAULT_SEA, type LatLon, type LinkPath, type Sea } from "../propagation";
import { p1812Losses } from "./p1812";

/** For a path that is nowhere in particular. */
const MID_LATITUDES: LatLon = [45, 0];

/** P.1812 as a channel model. The path's heights are above the sea. */
export function p1812Gain(path: Omit<LinkPath, "profile">, sea: Sea, profile: readonly ProfilePoint[]): number {
  const last = profile.length - 1;
  const isSea = (point: ProfilePoint): boolean => point.zone === "sea";
  let lastSea = last;
  while (lastSea > 0 && !isSea(profile[lastSea])) lastSea--;
  const { totalDb } = p1812Losses({
    frequencyHz: path.frequencyHz,
    timePercent: sea.timePercent ?? DEFAULT_SEA.timePercent,
    txHeightM: path.txHeightM - profile[0].groundM,
    rxHeightM: path.rxHeightM - profile[last].groundM,
    polarization: sea.polarization,
    txPosition: path.txPosition ?? MID_LATITUDES,
    rxPosition: path.rxPosition ?? MID_LATITUDES,
    txToCoastM: profile.find(isSea)?.distanceM ?? path.distanceM,
    rxToCoastM: path.distanceM - profile[lastSea].distanceM,
    deltaN: sea.deltaN ?? DEFAULT_SEA.deltaN,
    n0: sea.n0 ?? DEFAULT_SEA.n0,
    profile,
  });
  return fromDb(-totalDb);
}
