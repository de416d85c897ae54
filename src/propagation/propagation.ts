import type { ProfilePoint } from "./profile";

export const CHANNEL_MODELS = ["free-space", "two-ray", "three-ray", "round-earth", "p1812"] as const;
export type ChannelModel = (typeof CHANNEL_MODELS)[number];

/** One radio path over the sea. Heights are above the water, and the distance is along it. */
export interface Path {
  readonly frequencyHz: number;
  readonly txHeightM: number;
  readonly rxHeightM: number;
  readonly distanceM: number;
}

/** Latitude and longitude in degrees. */
export type LatLon = readonly [number, number];

/** A path as a user's own model gets it. */
export interface LinkPath extends Path {
  /** The ids of the sender and the receiver. Absent in `pathLossDb`. */
  readonly txId?: string;
  readonly rxId?: string;
  /** The moment, in milliseconds since 1970 UTC. Absent in `pathLossDb`. */
  readonly timeMs?: number;
  /** Absent on a flat plane, and in `pathLossDb`. */
  readonly txPosition?: LatLon;
  readonly rxPosition?: LatLon;
  /** From the sender to the receiver. A model that reads it answers for the land. To any other, land loss is added. */
  readonly profile: readonly ProfilePoint[];
}

/** A user's own model: the path loss in dB, or Infinity where there is no link. */
export type PathLossModel = (path: LinkPath) => number;

export interface Sea {
  /** `three-ray`: effective height of the evaporation duct. */
  readonly ductHeightM: number;
  /** `round-earth`: significant wave height. */
  readonly waveHeightM: number;
  /** `round-earth` and `p1812` */
  readonly polarization: "horizontal" | "vertical";
  /** `p1812`: the loss is no greater for this share of an average year, from 1 to 50. */
  readonly timePercent?: number;
  /** `p1812`: ΔN, the fall of refractivity through the lowest kilometre, in N-units. */
  readonly deltaN?: number;
  /** `p1812`: N₀, the refractivity at sea level, in N-units. */
  readonly n0?: number;
}

export const DEFAULT_SEA: Required<Sea> = {
  ductHeightM: 35,
  waveHeightM: 0,
  polarization: "horizontal",
  timePercent: 50,
  // The ITU's maps of refractivity may not be passed on, so the defaults are temperate values.
  deltaN: 45,
  n0: 325,
};

/** The linear power gain β between isotropic antennas, at one frequency and on one sea. */
export type Gain = (txHeightM: number, rxHeightM: number, distanceM: number) => number;

export function wavelengthOf(frequencyHz: number): number {
  return 299_792_458 / frequencyHz;
}

const HORIZON_M_PER_ROOT_M = 4120;

/** The 4/3 earth of standard refraction, rounded so that its horizon is exactly `radioHorizonM`. */
export const EFFECTIVE_EARTH_RADIUS_M = HORIZON_M_PER_ROOT_M ** 2 / 2;

/** 4.12 (√ht + √hr) km */
export function radioHorizonM(txHeightM: number, rxHeightM: number): number {
  return HORIZON_M_PER_ROOT_M * (Math.sqrt(txHeightM) + Math.sqrt(rxHeightM));
}
