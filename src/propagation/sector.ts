import { fromDb } from "../model/math";
import type { Sector } from "../model/geometry";

/** Those of the antenna element in 3GPP TR 38.901, table 7.3-1. */
export const DEFAULT_SECTOR = { beamwidthDeg: 65, frontToBackDb: 30 };

/**
 * The linear gain towards a bearing, over the gain on the boresight, by the horizontal pattern of that table:
 * −min(12 (φ / φ₃dB)², Aₘₐₓ) dB, where φ is the angle off the boresight.
 */
export function sectorGain({ azimuthDeg, beamwidthDeg, frontToBackDb }: Sector, bearingDeg: number): number {
  const turnDeg = bearingDeg - azimuthDeg;
  const beamwidthsOff = (turnDeg - 360 * Math.round(turnDeg / 360)) / beamwidthDeg;
  return fromDb(-Math.min(12 * beamwidthsOff * beamwidthsOff, frontToBackDb));
}
