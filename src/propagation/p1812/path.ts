import type { ProfilePoint } from "../profile";
import type { LatLon, Sea } from "../propagation";

/** The inputs of ITU-R P.1812. */
export interface P1812Path {
  /** The carrier frequency, from 30 MHz to 6 GHz. */
  readonly frequencyHz: number;
  /** p: the loss is no greater for this percentage of an average year, from 1 to 50. */
  readonly timePercent: number;
  /** The height of the sender's antenna above the ground. */
  readonly txHeightM: number;
  /** The height of the receiver's antenna above the ground. */
  readonly rxHeightM: number;
  /** The polarization of both antennas. */
  readonly polarization: Sea["polarization"];
  /** Where the sender is, as `[latitude, longitude]` in degrees. */
  readonly txPosition: LatLon;
  /** Where the receiver is. */
  readonly rxPosition: LatLon;
  /** The distance over land from the sender to the coast, along the path. It is 0 on a ship. */
  readonly txToCoastM: number;
  /** The same for the receiver. */
  readonly rxToCoastM: number;
  /** ΔN: the fall of refractivity through the lowest kilometre, in N-units. */
  readonly deltaN: number;
  /** N₀: the refractivity at sea level, in N-units. */
  readonly n0: number;
  /** The ground along the path, from the sender at distance 0 to the receiver. */
  readonly profile: readonly ProfilePoint[];
}

export function lengthM({ profile }: P1812Path): number {
  return profile[profile.length - 1].distanceM;
}

/** hts and hrs: the antennas' heights above the sea. */
export function antennaHeightsM({ profile, txHeightM, rxHeightM }: P1812Path): [number, number] {
  return [profile[0].groundM + txHeightM, profile[profile.length - 1].groundM + rxHeightM];
}
