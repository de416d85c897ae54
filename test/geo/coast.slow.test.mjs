import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { readCoast } from "../../dist/geo/coast/geojson.js";
import { ringsOf } from "../../dist/geo/coast/rings.js";
import { shoreOf } from "../../dist/geo/coast/shore.js";
import { worldCoast } from "../../dist/geo/coast/world.js";
import { seededRandom } from "../../dist/model/random.js";

const folder = mkdtempSync(join(tmpdir(), "sealane-coast-"));
after(() => rmSync(folder, { recursive: true }));
const box = (southDeg, northDeg, westDeg, eastDeg) => ({ southDeg, northDeg, westDeg, eastDeg });
const square = (west, south, east, north) => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
  [west, south],
];
const polygon = (...coordinates) => ({ type: "Polygon", coordinates });

function read(content, polygons = "land", within = box(-5, 5, -5, 5)) {
  const path = join(folder, "land.geojson");
  writeFileSync(path, typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return readCoast(path, polygons, within);
}

test("the built-in coast knows Manhattan from the Upper Bay", async () => {
  const shore = shoreOf(await worldCoast(box(40, 41.5, -75, -73)));
  assert.equal(shore.isLand(40.67, -74.04), false);
  const centralParkM = shore.inlandM(40.78, -73.965);
  assert.ok(centralParkM > 1200 && centralParkM < 2200, String(centralParkM));
});

test("Taveuni is one island on both sides of 180°, from either side", async () => {
  for (const westDeg of [179, -181]) {
    const shore = shoreOf(await worldCoast(box(-18, -16, westDeg, westDeg + 2)));
    assert.deepEqual(
      [shore.isLand(-16.85, 179.98), shore.isLand(-16.82, -179.97), shore.isLand(-17.3, 180)],
      [true, true, false],
    );
    assert.ok(shore.inlandM(-16.85, 179.999) > 2000, "the seam is no coastline");
  }
});

test("neither the clip nor the index changes what is land", async () => {
  const [small, large] = await Promise.all([box(60, 60.5, 4.8, 5.6), box(59, 62, 3, 8)].map(worldCoast));
  const rings = ringsOf(large);
  const plainWinding = (lat, lon) => {
    let winding = 0;
    for (const ring of rings) {
      for (let a = ring.length - 2, b = 0; b < ring.length; a = b, b += 2) {
        if (ring[a + 1] > lat === ring[b + 1] > lat) continue;
        const crossLon = ring[a] + ((lat - ring[a + 1]) / (ring[b + 1] - ring[a + 1])) * (ring[b] - ring[a]);
        if (crossLon > lon) winding += ring[b + 1] > lat ? 1 : -1;
      }
    }
    return winding;
  };
  const [shore, random] = [shoreOf(small), seededRandom(1, "points")];
  let [lat, lon, winding, onLand] = [60.2, 5, shore.winding(60.2, 5), 0];
  for (let k = 0; k < 500; k++) {
    const [nextLat, nextLon] = [random.uniform(60, 60.5), random.uniform(4.8, 5.6)];
    const crossings = shore.cross(lon, lat, nextLon, nextLat);
    winding += shore.steps.subarray(0, crossings).reduce((sum, step) => sum + step, 0);
    [lat, lon] = [nextLat, nextLon];
    assert.deepEqual([winding, shore.winding(lat, lon)], Array(2).fill(plainWinding(lat, lon)));
    onLand += winding;
  }
  assert.ok(onLand > 100 && onLand < 400);
});

test("parallel first runs leave one whole cache, and one that is cut short or damaged is made again", async () => {
  const cache = join(folder, "cache", "sealane");
  const script = `require(process.argv[1]).worldCoast(${JSON.stringify(box(51, 51.3, 1, 2))}).then((coast) => console.log(coast.lonLatDeg.join()))`;
  const module = fileURLToPath(new URL("../../dist/geo/coast/world.js", import.meta.url));
  const env = { ...process.env, XDG_CACHE_HOME: join(folder, "cache") };
  const run = async () => (await promisify(execFile)(process.execPath, ["-e", script, module], { env })).stdout.trim();
  const expected = (await worldCoast(box(51, 51.3, 1, 2))).lonLatDeg.join();
  assert.deepEqual(await Promise.all([run(), run()]), [expected, expected]);
  const [name, ...others] = readdirSync(cache);
  assert.deepEqual(others, []);
  const { size } = statSync(join(cache, name));
  truncateSync(join(cache, name), size - 4000);
  assert.equal(await run(), expected);
  assert.equal(statSync(join(cache, name)).size, size);
  const whole = readFileSync(join(cache, name));
  writeFileSync(join(cache, name), Buffer.from(whole).fill(0, 2e6, 15e6));
  assert.equal(await run(), expected);
  assert.ok(readFileSync(join(cache, name)).equals(whole));
});

test("a user's polygons may overlap, turn either way, have holes, and be the sea", async () => {
  const features = [polygon(square(0, 0, 2, 2), square(0.2, 0.2, 0.4, 0.4)), polygon(square(1, 1, 9, 3).reverse())];
  const collection = { type: "FeatureCollection", features: [...features, null].map((geometry) => ({ geometry })) };
  const points = [
    [0.5, 0.5],
    [1.5, 1.5],
    [2.5, 4],
    [0.3, 0.3],
    [-1, -1],
  ];
  for (const content of [collection, `\uFEFF${JSON.stringify(collection)}`, gzipSync(JSON.stringify(collection))]) {
    for (const polygons of ["land", "sea"]) {
      const shore = shoreOf(await read(content, polygons));
      const inside = points.map((point) => shore.isLand(...point) === (polygons === "land"));
      assert.deepEqual(inside, [true, true, true, false, false]);
    }
  }
});

test("a user's ring may cross 180°", async () => {
  for (const east of [-179.5, 180.5]) {
    const shore = shoreOf(await read(polygon(square(179.5, 0, east, 1)), "land", box(-2, 2, -182, -178)));
    assert.deepEqual(
      [179, 179.9, -179.9, -179].map((lon) => shore.isLand(0.5, lon)),
      [false, true, true, false],
    );
  }
});

test("what is no coast is refused with its cause", async () => {
  for (const [content, message] of [
    [{ type: "LineString", coordinates: square(0, 0, 1, 1) }, /It has lines/],
    [{ features: [{ geometry: polygon(square(5e5, 6e6, 6e5, 7e6)) }] }, /features\[0\].*not a longitude.*ogr2ogr/],
    [{ type: "Polygon", coordinates: 3 }, /not lists of rings/],
    ['{"type": "Poly', /not valid JSON/],
    ["<kml/>", /not GeoJSON/],
  ]) {
    await assert.rejects(read(content), { name: "InputError", message });
  }
});
