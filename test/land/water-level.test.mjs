import assert from "node:assert/strict";
import { test } from "node:test";
import { writeArrayBuffer } from "geotiff";
import { buildProblem, rankSites } from "../../dist/index.js";
import { anchorage, written } from "./support.mjs";

const [MICHIGAN, DEAD_SEA, CASPIAN, ATLANTIC] = [
  [42, -87.5],
  [31.5, 35.4],
  [42, 50.5],
  [0.5, 0],
];

/** Water to the east of a shore that stands 12 m above `levelM`. `waterAt` gives the terrain under the water. */
function lake([lat, lon], levelM, waterAt = () => levelM, keys = {}, station = {}) {
  const heights = Float32Array.from({ length: 1e4 }, (_, at) => (at % 100 < 50 ? levelM + 12 : waterAt(at % 100)));
  const place = { ModelPixelScale: [0.004, 0.004, 0], ModelTiepoint: [0, 0, 0, lon - 0.2, lat + 0.2, 0] };
  const tiff = writeArrayBuffer(heights, { width: 100, height: 100, GeographicTypeGeoKey: 4326, ...place });
  const ring = [
    [0, -1],
    [1, -1],
    [1, 1],
    [0, 1],
    [0, -1],
  ].map(([east, north]) => [lon + east, lat + north]);
  const coast = written("lake.geojson", JSON.stringify({ type: "Polygon", coordinates: [ring] }));
  const land = { coast, polygons: "sea", terrain: written("lake.tif", Buffer.from(tiff)), ...keys };
  const stations = [{ position: [lat, lon - 0.006], height: 20, ...station }];
  return anchorage({ A: [lat, lon + 0.1], B: [lat + 0.05, lon + 0.15] }, { stations, land });
}

async function outcome(scenario) {
  const { links, codedNotes } = await buildProblem(scenario);
  const warnings = codedNotes.filter(({ level }) => level !== "info").map(({ text }) => text);
  return { ratesBps: [...links.rateBps].map(Math.round), warnings };
}

test("a lake's links do not depend on its height above or below the sea", async () => {
  for (const [place, levelM] of [
    [MICHIGAN, 176],
    [DEAD_SEA, -430],
    [CASPIAN, -28],
  ]) {
    for (const station of [{}, { onTerrain: false }]) {
      const expected = await outcome(lake(place, 0, undefined, {}, station));
      assert.deepEqual(await outcome(lake(place, levelM, undefined, {}, station)), { ...expected, warnings: [] });
    }
  }
});

test("terrain that shows a lake's bed, or nothing, gets a warning that land.waterLevel settles", async () => {
  const expected = await outcome(lake(MICHIGAN, 0));
  for (const waterAt of [(column) => 176 - 2 * (column - 50), () => -9999]) {
    assert.match((await outcome(lake(MICHIGAN, 176, waterAt))).warnings.join(), /no level water.*land.waterLevel/);
    const given = await outcome(lake(MICHIGAN, 176, waterAt, { waterLevel: "176 m" }));
    assert.deepEqual(given.ratesBps, expected.ratesBps);
    assert.doesNotMatch(given.warnings.join(), /waterLevel/);
  }
});

test("the sea stays at 0 m, whatever its depth", async () => {
  assert.deepEqual(await outcome(lake(ATLANTIC, 0, () => -50)), await outcome(lake(ATLANTIC, 0)));
});

test("sites on a lake's shore stand on it as the given station does", async () => {
  const scenario = lake(MICHIGAN, 176);
  const sites = [{ id: "same", position: scenario.stations[0].position }];
  const ranking = await rankSites(scenario, { sites, solve: { method: "cellular" } });
  assert.deepEqual(
    ranking.sites.map(({ heightM }) => heightM),
    [32, 32],
  );
});
