import { shoreOf } from "../../geo/coast/shore";
import type { Land } from "../../geo/land";
import { tileName } from "../../geo/terrain/hgt";
import { covers, groundM } from "../../geo/terrain/raster";
import type { Box } from "../../model/geometry";
import { note, type Note } from "../../model/notes";
import { counted, figure, someIds } from "../../text/wording";
import type { Fleet } from "./aground";

const SAMPLES_ACROSS = 100;
const MOST_VOIDS_TESTED = 50_000;

/** Says where the voyage's area has land of unknown height, and what each station stands on. */
export function terrainWarnings(land: Land, area: Box, stations: Fleet["stations"]): Note[] {
  const shore = shoreOf(land.coast);
  const water = land.waterLevelM ? "water" : "sea";
  const feet = stations.map(({ id, latDeg, lonDeg, heightM }) => {
    const footM = groundM(land.terrain, latDeg, lonDeg);
    const isUnknown = Number.isNaN(footM) && shore.isLand(latDeg, lonDeg);
    return {
      id,
      isUnknown,
      text: `${id} is ${figure(heightM)} m above the ${water}, on ground of ${figure(footM || 0)} m`,
    };
  });
  const unknown = feet.filter((foot) => foot.isUnknown).map(({ id }) => id);
  const gaps = [
    unknown.length > 0 && `the terrain has no height under ${someIds(unknown)}, so the mast stands at sea level.`,
    missingTiles(land, area),
    voids(land),
  ].flatMap((text) => (text ? note("terrain-gap", text) : []));
  const level = land.waterLevelM
    ? [`heights count from the water, at ${figure(land.waterLevelM)} m (land.waterLevel)`]
    : [];
  const facts = [...level, ...feet.map(({ text }) => text)];
  return facts.length === 0 ? gaps : [note("land", `Terrain: ${facts.join("; ")}.`), ...gaps];
}

function missingTiles({ coast, terrain }: Land, area: Box): string | undefined {
  const shore = shoreOf(coast);
  const tiles = new Set<string>();
  let [onLand, missing] = [0, 0];
  for (let row = 0.5; row < SAMPLES_ACROSS; row++) {
    const latDeg = area.southDeg + ((area.northDeg - area.southDeg) * row) / SAMPLES_ACROSS;
    for (let column = 0.5; column < SAMPLES_ACROSS; column++) {
      const lonDeg = area.westDeg + ((area.eastDeg - area.westDeg) * column) / SAMPLES_ACROSS;
      if (!shore.isLand(latDeg, lonDeg)) continue;
      onLand++;
      if (terrain.some((raster) => covers(raster, latDeg, lonDeg))) continue;
      missing++;
      tiles.add(tileName(latDeg, lonDeg));
    }
  }
  if (missing === 0) return undefined;
  return (
    `the terrain lacks ${figure(Math.ceil((100 * missing) / onLand))}% of the land in the voyage's area, ` +
    `where the ground is taken to be at sea level. Add to land.terrain: ${someIds([...tiles].sort())}.`
  );
}

/** Many files mark the sea as void, so only voids on land count. */
function voids({ coast, terrain }: Land): string | undefined {
  const shore = shoreOf(coast);
  let [count, first] = [0, ""];
  for (const { heightsM, columns, northDeg, westDeg, latStepDeg, lonStepDeg } of terrain) {
    const all = heightsM.reduce((sum, heightM) => sum + Number(Number.isNaN(heightM)), 0);
    const stride = Math.ceil(all / MOST_VOIDS_TESTED);
    for (let at = 0, seen = 0; seen < all; at++) {
      if (!Number.isNaN(heightsM[at]) || seen++ % stride !== 0) continue;
      const [latDeg, lonDeg] = [
        northDeg - Math.floor(at / columns) * latStepDeg,
        westDeg + (at % columns) * lonStepDeg,
      ];
      if (!shore.isLand(latDeg, lonDeg)) continue;
      count += stride;
      first ||= `${latDeg.toFixed(4)}, ${lonDeg.toFixed(4)}`;
    }
  }
  if (count === 0) return undefined;
  return (
    `the terrain has about ${counted(count, "void")} on land, first at ${first}. A void takes the heights ` +
    "next to it, or those of a later file. Where there are none, the ground is taken to be at sea level."
  );
}
