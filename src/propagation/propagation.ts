import type { ProfilePoint } from "./profile";

/** The names of the built-in path-loss models. */
export const CHANNEL_MODELS = ["free-space", "two-ray", "three-ray", "round-earth", "p1812"] as const;
/**
 * A built-in path-loss model. `two-ray` adds the sea's reflection to `free-space`, and `three-ray` adds a ray in an
 * evaporation duct. `round-earth` has reflection and diffraction on a curved sea. `p1812` is ITU-R P.1812.
 */
export type ChannelModel = (typeof CHANNEL_MODELS)[number];

/** One radio path over the sea. */
export interface Path {
  /** The carrier frequency. */
  readonly frequencyHz: number;
  /** The height of the sender's antenna above the water. */
  readonly txHeightM: number;
  /** The height of the receiver's antenna above the water. */
  readonly rxHeightM: number;
  /** The distance between them, along the water. */
  readonly distanceM: number;
}

/** Latitude and longitude in degrees. */
export type LatLon = readonly [number, number];

/** A radio path, as your own `PathLossModel` gets it. */
export interface LinkPath extends Path {
  /** The id of the sender. Absent in `pathLossDb`. */
  readonly txId?: string;
  /** The id of the receiver. Absent in `pathLossDb`. */
  readonly rxId?: string;
  /** The moment, in milliseconds since 1970 UTC. Absent in `pathLossDb`. */
  readonly timeMs?: number;
  /** Where the sender is, as `[latitude, longitude]`. Absent on a flat plane, and in `pathLossDb`. */
  readonly txPosition?: LatLon;
  /** Where the receiver is, in the same form. */
  readonly rxPosition?: LatLon;
  /**
   * The ground from the sender to the receiver. A model that reads it must count the land's loss itself. For any other
   * model, Sealane adds that loss.
   */
  readonly profile: readonly ProfilePoint[];
}

/**
 * A path-loss model of your own, for a scenario's `channel.model`. It gives the loss in dB, or Infinity where there is
 * no link.
 *
 * @example
 * ```ts
 * const model: PathLossModel = ({ distanceM }) => 98 + 22 * Math.log10(distanceM / 1000);
 * const problem = await buildProblem({ ...(await readScenario("data/strait.yaml")), channel: { model } });
 * ```
 */
export type PathLossModel = (path: LinkPath) => number;

/** The state of the sea and the air. Each setting serves only the models that it names. */
export interface Sea {
  /** For `three-ray`: the effective height of the evaporation duct. Default 35. */
  readonly ductHeightM: number;
  /** For `round-earth`: the significant wave height. Default 0. */
  readonly waveHeightM: number;
  /** For `round-earth` and `p1812`: the polarization of both antennas. Default `horizontal`. */
  readonly polarization: "horizontal" | "vertical";
  /** For `p1812`: the loss is no greater for this percentage of an average year, from 1 to 50. Default 50. */
  readonly timePercent?: number;
  /** For `p1812`: ΔN, the fall of refractivity through the lowest kilometre, in N-units. Default 45. */
  readonly deltaN?: number;
  /** For `p1812`: N₀, the refractivity at sea level, in N-units. Default 325. */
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
