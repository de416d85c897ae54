import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { gzipSync, zipSync } from "fflate";
import { globals, writeArrayBuffer } from "geotiff";
import { groundM } from "../../dist/geo/terrain/raster.js";
import { readTerrain } from "../../dist/geo/terrain/read-terrain.js";

const folder = mkdtempSync(join(tmpdir(), "sealane-terrain-"));
after(() => rmSync(folder, { recursive: true }));
const BOX = { southDeg: -16.95, northDeg: -16.85, westDeg: 180.05, eastDeg: 180.15 };

function read(name, bytes) {
  writeFileSync(join(folder, name), bytes);
  return readTerrain([join(folder, name)], BOX);
}

/** Rises a metre with each sample to the east, and two with each to the south. */
const tile = Buffer.alloc(2 * 1201 * 1201);
for (let at = 0; at < 1201 * 1201; at++) tile.writeInt16BE((at % 1201) + 2 * Math.floor(at / 1201), 2 * at);

// The library's writer needs to be told the type of each tag that it does not know.
Object.assign(globals.fieldTagTypes, { 317: "SHORT", 42112: "ASCII", 4096: "SHORT" });

function tiff(changes = {}) {
  const values = Float32Array.from({ length: 400 }, (_, at) =>
    at === 0 ? -99 : (at % 20) + 100 * Math.floor(at / 20),
  );
  const place = { ModelPixelScale: [0.01, 0.01, 0], ModelTiepoint: [0, 0, 0, -179.95, -16.85, 0] };
  const keys = { GTModelTypeGeoKey: 2, GeographicTypeGeoKey: 4326, GTRasterTypeGeoKey: 1, GDAL_NODATA: "-99" };
  return Buffer.from(writeArrayBuffer(values, { width: 20, height: 20, ...place, ...keys, ...changes }));
}

test("an SRTM tile lies where its name says, plain, zipped or gzipped", async () => {
  const files = {
    "S17W180.hgt": tile,
    "tiles.zip": zipSync({ "readme.txt": Buffer.from("SRTM"), "N01/s17w180.SRTMGL3.hgt": tile }, { level: 1 }),
    "S17W180.hgt.gz": gzipSync(tile, { level: 1 }),
  };
  for (const [name, bytes] of Object.entries(files)) {
    const terrain = await read(name, bytes);
    assert.ok(Math.abs(groundM(terrain, -16.9002, -179.9001) - 1200 * (0.0999 + 2 * 0.9002)) < 1e-3, name);
    assert.ok(terrain[0].heightsM.length < 130 ** 2, "only the box is kept");
    assert.ok(Number.isNaN(groundM(terrain, -16.5, -179.9)));
  }
});

test("a GeoTIFF's heights lie at its pixels' centres, and its no-data value is a void", async () => {
  for (const terrain of [await read("dem.tif", tiff()), await read("dem.zip", zipSync({ "dem.tif": tiff() }))]) {
    assert.ok(Math.abs(groundM(terrain, -16.885, -179.925) - 302) < 1e-3);
    assert.ok(Number.isNaN(groundM(terrain, -16.852, -179.948)));
  }
  const points = await read("points.tif", tiff({ GTRasterTypeGeoKey: 2 }));
  assert.ok(Math.abs(groundM(points, -16.88, -179.93) - 302) < 1e-3);
});

test("what is no terrain is refused with its cause", async () => {
  for (const [name, bytes, message] of [
    ["hills.hgt", tile, /name says where it lies/],
    ["S17W180.hgt", tile.subarray(0, 1000), /this has 1,000/],
    ["utm.tif", tiff({ GTModelTypeGeoKey: 1, ProjectedCSTypeGeoKey: 32632 }), /EPSG:32632.*gdalwarp/],
    ["cut.tif", tiff().subarray(0, 40), /cut\.tif/],
    ["short.tif", tiff().subarray(0, 1200), /cut short/],
    ["heights.csv", "1,2", /SRTM .hgt tile or a GeoTIFF/],
  ]) {
    await assert.rejects(read(name, bytes), { name: "InputError", message }, name);
  }
});

const bandUnit = (unit) => ({
  GDAL_METADATA: `<GDALMetadata><Item name="UNITTYPE" sample="0" role="unittype">${unit}</Item></GDALMetadata>`,
});

test("heights are read in the unit that the file states, wherever it states it", async () => {
  for (const [keys, metres] of [
    [{ VerticalCSTypeGeoKey: 6360 }, 1200 / 3937],
    [{ VerticalCSTypeGeoKey: 8228 }, 0.3048],
    [{ VerticalCSTypeGeoKey: 5703 }, 1],
    [{ VerticalCSTypeGeoKey: 6360, ...bandUnit("ft") }, 1200 / 3937],
    [bandUnit("US survey foot"), 1200 / 3937],
    [bandUnit("Feet"), 0.3048],
    [bandUnit("cm"), 0.01],
    [bandUnit("metre"), 1],
  ]) {
    const heightM = groundM(await read("units.tif", tiff(keys)), -16.885, -179.925);
    assert.ok(Math.abs(heightM - 302 * metres) < 1e-4, `${JSON.stringify(keys)} gave ${heightM}`);
  }
  await assert.rejects(read("slope.tif", tiff(bandUnit("degree"))), /"degree".*no known unit of height/);
  await assert.rejects(read("two.tif", tiff({ VerticalCSTypeGeoKey: 8228, ...bandUnit("m") })), /two different units/);
});

test("a palette picture is no terrain", async () => {
  await assert.rejects(read("chart.tif", tiff({ PhotometricInterpretation: 3 })), /colour picture/);
});

test("a big-endian file that the library misreads gets advice, and is not called damaged", async () => {
  const message = /^(?!.*damaged).*big-endian.*gdal_translate/;
  const manyStrips = readFileSync(new URL("../fixtures/terrain/big-endian.tif", import.meta.url));
  await assert.rejects(read("strips.tif", manyStrips), { message });
  await assert.rejects(read("predictor.tif", tiff({ Predictor: 3 })), { message });
});
