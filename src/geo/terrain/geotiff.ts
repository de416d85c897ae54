import { statSync } from "node:fs";
import type { GeoTIFFImage } from "geotiff" with { "resolution-mode": "import" };
import { InputError } from "../../model/errors";
import type { Box } from "../../model/geometry";
import { heightOrVoidM, windowsOf, type Grid, type Raster } from "./raster";

const MOST_SAMPLES = 60e6;
/** Codes of the GeoTIFF standard. */
const [PROJECTED, PIXEL_IS_POINT, PALETTE, NO_PREDICTOR] = [1, 2, 3, 1];
/** Each unit's EPSG code, the EPSG codes of the vertical systems that are not in metres, and the names in use. */
const HEIGHT_UNITS = [
  { metres: 1, code: 9001, systems: [], name: /^(m|met(er|re)s?)\b/i },
  {
    metres: 1200 / 3937,
    code: 9003,
    systems: [5702, 6360, 8052],
    name: /survey.f(oo|ee)t|^f(oo)?t.?us|^us.?f(oo|ee)?t/i,
  },
  { metres: 0.3048, code: 9002, systems: [5754, 6130, 6131, 6132, 8050, 8228], name: /\bf(oo|ee)?t\b/i },
  { metres: 0.1, code: NaN, systems: [], name: /^(dm|decimet(er|re)s?)\b/i },
  { metres: 0.01, code: 1033, systems: [], name: /^(cm|centimet(er|re)s?)\b/i },
  { metres: 0.001, code: 1025, systems: [], name: /^(mm|millimet(er|re)s?)\b/i },
];
const BIG_ENDIAN =
  "This GeoTIFF is big-endian, and the TIFF library cannot read it. Rewrite it with: " +
  "gdal_translate -co ENDIANNESS=LITTLE YOUR_FILE terrain.tif (if that fails too, the file is cut short).";
const CONVERT = "Convert it with: gdalwarp -t_srs EPSG:4326 YOUR_FILE terrain.tif";

export function isTiff(bytes: Buffer): boolean {
  return ["49492a00", "4d4d002a", "49492b00", "4d4d002b"].includes(bytes.toString("hex", 0, 4));
}

/** From a file's path, of which only the box is read, or from its bytes. */
export async function readGeoTiff(source: string | Buffer, name: string, box: Box): Promise<Raster[]> {
  const { fromArrayBuffer, fromFile } = await import("geotiff");
  let tiff;
  try {
    tiff = await (typeof source === "string" ? fromFile(source) : fromArrayBuffer(new Uint8Array(source).buffer));
    const image = await tiff.getImage();
    await checkWhole(image, typeof source === "string" ? statSync(source).size : source.length);
    return await rastersOf(image, name, box);
  } catch (error) {
    if (error instanceof InputError) throw error;
    // geotiff 3.0 takes a long list of offsets to be little-endian, whatever the file says.
    if (tiff?.littleEndian === false) throw new InputError(BIG_ENDIAN, name);
    throw new InputError(`This GeoTIFF is damaged or cut short (${(error as Error)?.message ?? error}).`, name);
  } finally {
    await tiff?.close();
  }
}

/** The library reads zeros past the end of a file. */
async function checkWhole({ fileDirectory, isTiled }: GeoTIFFImage, fileBytes: number): Promise<void> {
  const starts = await fileDirectory.loadValue(isTiled ? "TileOffsets" : "StripOffsets");
  const lengths = await fileDirectory.loadValue(isTiled ? "TileByteCounts" : "StripByteCounts");
  for (let k = 0; k < starts!.length; k++) {
    if (Number(starts![k]) + Number(lengths![k]) > fileBytes) throw new Error("its heights run past its end");
  }
}

async function rastersOf(image: GeoTIFFImage, name: string, box: Box): Promise<Raster[]> {
  if (image.getSamplesPerPixel() > 2 || image.fileDirectory.getValue("PhotometricInterpretation") === PALETTE) {
    throw new InputError("This is a colour picture, not a grid of heights.", name);
  }
  // The library undoes a predictor in the wrong byte order, which gives wrong heights and no error.
  const predictor = (await image.fileDirectory.loadValue("Predictor")) ?? NO_PREDICTOR;
  if (!image.littleEndian && predictor !== NO_PREDICTOR && image.getBitsPerSample() > 8) {
    throw new InputError(BIG_ENDIAN, name);
  }
  const grid = gridOf(image, name);
  const metadata = await image.getGDALMetadata(0);
  const metresPerUnit = heightUnitM(image, String(metadata?.UNITTYPE ?? "").trim(), name);
  const [scale, offset] = [Number(metadata?.SCALE ?? 1), Number(metadata?.OFFSET ?? 0)];
  const noData = Math.fround(image.getGDALNoData() ?? NaN);
  const rasters: Raster[] = [];
  for (const { firstRow, firstColumn, ...part } of windowsOf(grid, box)) {
    if (part.rows * part.columns > MOST_SAMPLES) {
      const coarser = "Make it coarser with: gdalwarp -tr 0.0003 0.0003 -r max YOUR_FILE terrain.tif";
      throw new InputError(`The voyage's area has over 60 million heights in this file. ${coarser}`, name);
    }
    const window = [firstColumn, firstRow, firstColumn + part.columns, firstRow + part.rows];
    const heightsM = new Float32Array((await image.readRasters({ window, samples: [0] }))[0]);
    heightsM.forEach((value, at) => {
      heightsM[at] = value === noData ? NaN : heightOrVoidM((value * scale + offset) * metresPerUnit);
    });
    rasters.push({ ...part, heightsM });
  }
  return rasters;
}

/** A file can state its unit in three places. One that states none is in metres. */
function heightUnitM(image: GeoTIFFImage, bandUnit: string, name: string): number {
  const { VerticalUnitsGeoKey: unitCode, VerticalCSTypeGeoKey: systemCode } = image.getGeoKeys() ?? {};
  const ofBand = HEIGHT_UNITS.find((unit) => unit.name.test(bandUnit));
  if (!ofBand && !/^(|unknown|unspecified|none)$/i.test(bandUnit)) {
    const fix = "If it holds heights, state their unit (m or ft) with: gdal_edit -units m YOUR_FILE";
    throw new InputError(`This GeoTIFF's values are in "${bandUnit}", which is no known unit of height. ${fix}`, name);
  }
  const stated = [
    HEIGHT_UNITS.find(({ code }) => code === unitCode),
    HEIGHT_UNITS.find(({ systems }) => systems.some((code) => code === systemCode)),
    ofBand,
  ].flatMap((unit) => unit?.metres ?? []);
  // The two kinds of foot differ by two parts in a million.
  if (stated.some((metres) => Math.abs(metres / stated[0] - 1) > 1e-4)) {
    const fix = "Keep the right one (m or ft) with: gdal_edit -a_srs EPSG:4326 -units m YOUR_FILE";
    throw new InputError(`This GeoTIFF states two different units for its heights. ${fix}`, name);
  }
  return stated[0] ?? 1;
}

function gridOf(image: GeoTIFFImage, name: string): Grid {
  const keys = image.getGeoKeys();
  const matrix = image.fileDirectory.getValue("ModelTransformation");
  const tiepoint = image.fileDirectory.getValue("ModelTiepoint");
  const scale = image.fileDirectory.getValue("ModelPixelScale");
  if (!matrix && !(tiepoint && scale)) throw new InputError("This TIFF does not say where on earth it lies.", name);
  const [lonStepDeg, latStepDeg] = matrix ? [matrix[0], -matrix[5]] : [scale![0], scale![1]];
  const cornerLonDeg = matrix ? matrix[3] : tiepoint![3] - tiepoint![0] * lonStepDeg;
  const cornerLatDeg = matrix ? matrix[7] : tiepoint![4] + tiepoint![1] * latStepDeg;
  if (keys?.GTModelTypeGeoKey === PROJECTED || Math.abs(cornerLatDeg) > 91 || Math.abs(cornerLonDeg) > 361) {
    const code = keys?.ProjectedCSTypeGeoKey ? ` (EPSG:${keys.ProjectedCSTypeGeoKey})` : "";
    throw new InputError(`This GeoTIFF is in a projection${code}, not in latitude and longitude. ${CONVERT}`, name);
  }
  if (!(lonStepDeg > 0 && latStepDeg > 0) || matrix?.[1] || matrix?.[4]) {
    throw new InputError(`North is not at the top of this GeoTIFF. ${CONVERT}`, name);
  }
  const toCentre = keys?.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0 : 0.5;
  const [northDeg, westDeg] = [cornerLatDeg - toCentre * latStepDeg, cornerLonDeg + toCentre * lonStepDeg];
  return { northDeg, westDeg, latStepDeg, lonStepDeg, rows: image.getHeight(), columns: image.getWidth() };
}
