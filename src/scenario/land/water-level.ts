// Terrain gives heights above the sea, but ships may float on a lake or a river, high above it or below it.
import { shoreOf } from "../../geo/coast/shore";
import { worldCoast } from "../../geo/coast/world";
import type { Position } from "../../geo/geodesy";
import { groundM, type Raster } from "../../geo/terrain/raster";
import type { Box, Coast } from "../../model/geometry";
import { note } from "../../model/notes";
import { figure } from "../../text/wording";
import { positionsAfloat, type Fleet } from "./aground";
import type { Water } from "./settings";

/** The built-in coast counts the Caspian as sea, though it lies some 28 m below the others. */
const CASPIAN: Box = { southDeg: 36, northDeg: 48, westDeg: 46, eastDeg: 55.5 };
/** A surface is level if this share of its heights is within `ROUGH_M` of the median. Shores blur the rest. */
const LEVEL_SHARE = 0.7;
const ROUGH_M = 2;
const SAMPLES_ACROSS = 30;
const SET_IT = "Set land.waterLevel to the height of the water's surface.";

/** The height of the water under the ships, as the terrain counts heights. */
export async function findWater(
  coast: Coast,
  terrain: readonly Raster[],
  fleet: Fleet,
  isOwnCoast: boolean,
): Promise<Water> {
  if (terrain.length === 0) return { levelM: 0, notes: [] };
  const ships = positionsAfloat(fleet);
  const heightsAt = (positions: readonly Position[]): number[] =>
    positions.map(({ latDeg, lonDeg }) => groundM(terrain, latDeg, lonDeg)).filter(Number.isFinite);
  const underShips = heightsAt(ships);
  const underWater = [...underShips, ...heightsAt(waterPoints(coast, terrain))];
  const medianM = median(underShips.length > 0 ? underShips : underWater);
  const near = underWater.filter((heightM) => Math.abs(heightM - medianM) <= ROUGH_M);
  const isLevel = near.length > 0 && near.length >= LEVEL_SHARE * underWater.length;

  if (isAtSea(ships, isOwnCoast ? await worldCoast(coast.box) : coast)) {
    const text = `The terrain has the sea at ${figure(medianM)} m, but ships float at 0 m unless land.waterLevel is set.`;
    // Whoever gives a coast may mean a lake by it.
    return { levelM: 0, notes: isLevel && medianM > ROUGH_M ? [note(isOwnCoast ? "terrain-gap" : "land", text)] : [] };
  }
  if (isLevel) return { levelM: medianM, notes: [] };
  // The terrain shows the bed, or nothing at all. A bed below 0 m is most often that of a tidal river.
  const levelM = Math.max(0, Number.isNaN(medianM) ? lowestM(terrain) : medianM);
  const text = `the terrain shows no level water under the ships, so they are taken to float at ${figure(levelM)} m.`;
  return { levelM, notes: [note("terrain-gap", `${text} ${SET_IT}`)] };
}

/** The terrain with its heights counted from the water, as those of antennas are. */
export function aboveWater(terrain: readonly Raster[], levelM: number): readonly Raster[] {
  if (levelM === 0) return terrain;
  return terrain.map((raster) => ({ ...raster, heightsM: raster.heightsM.map((heightM) => heightM - levelM) }));
}

/** Ships in a harbour may well be on the built-in coast's land, so a tenth of the positions at sea is enough. */
function isAtSea(ships: readonly Position[], world: Coast): boolean {
  const { southDeg, northDeg, westDeg, eastDeg } = CASPIAN;
  const atSea = ships.filter(({ latDeg, lonDeg }) => {
    const isCaspian = latDeg > southDeg && latDeg < northDeg && lonDeg > westDeg && lonDeg < eastDeg;
    return !isCaspian && !shoreOf(world).isLand(latDeg, lonDeg);
  });
  return atSea.length >= ships.length / 10;
}

/** Evenly spread over the part of the terrain that the coast calls water. */
function waterPoints(coast: Coast, terrain: readonly Raster[]): Position[] {
  const shares = Array.from({ length: SAMPLES_ACROSS }, (_, k) => (k + 0.5) / SAMPLES_ACROSS);
  return terrain
    .flatMap(({ northDeg, westDeg, latStepDeg, lonStepDeg, rows, columns }) =>
      shares.flatMap((down) =>
        shares.map((across) => ({
          latDeg: northDeg - down * (rows - 1) * latStepDeg,
          lonDeg: westDeg + across * (columns - 1) * lonStepDeg,
        })),
      ),
    )
    .filter(({ latDeg, lonDeg }) => !shoreOf(coast).isLand(latDeg, lonDeg));
}

function median(values: readonly number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1] ?? NaN;
}

/** 0 if every height is a void. */
function lowestM(terrain: readonly Raster[]): number {
  const lower = (leastM: number, heightM: number): number => (heightM < leastM ? heightM : leastM);
  const leastM = terrain.map(({ heightsM }) => heightsM.reduce(lower, Infinity)).reduce(lower, Infinity);
  return Number.isFinite(leastM) ? leastM : 0;
}
