import type { Coast } from "../model/geometry";
import type { Raster } from "./terrain/raster";

/** The land round a voyage, as plain data that a worker can be sent. */
export interface Land {
  readonly coast: Coast;
  /** If false, the channel ignores the land, which then serves only maps and notes. */
  readonly blocks: boolean;
  /** Of whatever stands on the ground, such as buildings and trees. */
  readonly heightM: number;
  /** Its heights count from the water on which the ships float. Where it has none, the ground is level with that. */
  readonly terrain: readonly Raster[];
  /** The height of that water in the terrain's files. Default: 0, the sea. */
  readonly waterLevelM?: number;
}
