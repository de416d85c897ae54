import type { Note } from "../../model/notes";

/** The `land` key as users write it. docs/land.md explains each part. */
export type LandInput =
  | "none"
  | {
      height?: string | number;
      coast?: string;
      polygons?: "land" | "sea";
      terrain?: string | string[];
      waterLevel?: string | number;
    };

/** The `land` key once it has passed the schema. */
export type LandSettings =
  "none" | { height?: number; coast?: string; polygons?: "land" | "sea"; terrain?: string[]; waterLevel?: number };

/** The water on which the ships float. */
export interface Water {
  /** The height of its surface in the terrain's files. */
  readonly levelM: number;
  readonly notes: readonly Note[];
}

/** What the land needs of a scenario. */
export interface Site {
  readonly land: LandSettings;
  /** Absent until it is known. */
  readonly water?: Water;
}

/** Low buildings and trees. */
export const DEFAULT_LAND_HEIGHT_M = 15;

export function landFiles(land: LandInput | undefined): string[] {
  return land && typeof land === "object" ? [land.coast ?? [], land.terrain ?? []].flat() : [];
}

/** A copy that names other files. */
export function mapLandFiles(land: LandInput | undefined, rename: (path: string) => string): LandInput | undefined {
  if (!land || typeof land !== "object") return land;
  const { coast, terrain } = land;
  return {
    ...land,
    ...(coast && { coast: rename(coast) }),
    ...(terrain && { terrain: Array.isArray(terrain) ? terrain.map((path) => rename(path)) : rename(terrain) }),
  };
}
