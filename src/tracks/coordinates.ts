import { parseNumber } from "../text/numbers";
import { InputError } from "../model/errors";
import type { Position } from "../geo/geodesy";

const PART = String.raw`(\d+(?:[.,]\d+)?)`;
const SEXAGESIMAL = new RegExp(String.raw`^([+-]?) *${PART}(?: +${PART})?(?: +${PART})?$`);
/** Degree, minute and second marks, with the look-alikes that keyboards and word processors offer. */
const MARKS = /DEG(REES?)?|MIN|SEC|[°º˚*D'′’‘´`"″”“:]|(?<=\d)-(?=\d)/g;
/** Whatever a wrong code page has made of a degree sign. */
const FOREIGN_MARK = /(?<=\d)\P{ASCII}+(?=\d)/gu;
const WKT_POINT = /^(?:SRID=4326;)?POINT ?Z?M? ?\( ?(\S+) ([^\s)]+)[^)]*\)$/i;

/**
 * Degrees from `59.908`, `59,908`, `59°54.5'N`, `N 59 54 30`, `59-54.5N`, `59°54'.5 N` or NMEA's `5954.5N`.
 * NaN for anything else, a hemisphere of the other axis included. `bareSign` is -1 where numbers that name no
 * hemisphere count southwards or westwards.
 */
export function parseDegrees(spelling: string, axis: "lat" | "lon", bareSign: 1 | -1 = 1): number {
  const plain = parseNumber(spelling);
  if (!Number.isNaN(plain) || spelling.length > 60) return bareSign * plain;
  const marked = spelling
    .toUpperCase()
    .replace(/[−–]/g, "-")
    .replace(/['′’]([.,]\d)/, "$1")
    .replace(FOREIGN_MARK, " ")
    .replace(MARKS, " ")
    // Danish and Norwegian charts write Ø and V for east and west, and German ones O for east.
    .replace(/[ØO]/, "E")
    .replace("V", "W");
  const letters = marked.match(/\p{L}/gu) ?? [];
  const hemisphere = letters[0];
  if (letters.length > 1 || (hemisphere && !(axis === "lat" ? "NS" : "EW").includes(hemisphere))) return NaN;
  const parts = SEXAGESIMAL.exec(marked.replace(/\p{L}|\s/gu, " ").trim());
  if (!parts) return NaN;
  const numbers = parts.slice(2).flatMap((part) => (part ? parseNumber(part) : []));
  const isPacked = hemisphere && numbers.length === 1 && /^\d{4}/.test(parts[2]);
  const [degrees, minutes = 0, seconds = 0] = isPacked ? [Math.floor(numbers[0] / 100), numbers[0] % 100] : numbers;
  if (minutes >= 60 || seconds > 60 || !numbers.slice(0, -1).every(Number.isInteger)) return NaN;
  const size = degrees + minutes / 60 + seconds / 3600;
  const signed = parts[1] === "-" || hemisphere === "S" || hemisphere === "W" ? -size : size;
  return hemisphere ? signed : bareSign * signed;
}

/** Both coordinates from one text: `59.9, 10.7`, `59°54'N 10°44'E`, WKT's `POINT (10.7 59.9)`, or WKB in hex. */
export function readPosition(spelling: string): Position | undefined {
  if (spelling.length > 120) return undefined;
  const hex = /^(?:\\x|0x)?((?:0[01])(?:[\da-f]{2}){20,})$/i.exec(spelling)?.[1];
  if (hex)
    return { latDeg: wkbDegrees(Buffer.from(hex, "hex"), "lat"), lonDeg: wkbDegrees(Buffer.from(hex, "hex"), "lon") };
  const geoJson = /^\{.*["']coordinates["']: ?[[(] ?([-\d.]+), ?([-\d.]+)/.exec(spelling);
  if (geoJson) return pair(geoJson[2], geoJson[1]);
  const tidy = spelling.trim().replace(/\s+/g, " ");
  const point = WKT_POINT.exec(tidy);
  if (point) return pair(point[2], point[1]);
  const text = tidy.replace(/^[([]|[)\]]$/g, "");
  const byLetters = /^([^NS]+[NS])[ ,;/]*(.+[EWØOV])$/i.exec(text) ?? /^([NS].+?)[ ,;/]*([EWØOV].+)$/i.exec(text);
  if (byLetters) return pair(byLetters[1], byLetters[2]);
  const lonFirst = /^([^EW]+[EW])[ ,;/]*(.+[NS])$/i.exec(text);
  if (lonFirst) return pair(lonFirst[2], lonFirst[1]);
  const halves = [/[;/]/, /, /, / /, /,/, / (?=-?\d+ ?°)/]
    .map((mark) => text.split(mark))
    .find((all) => all.length === 2);
  return halves && pair(halves[0], halves[1]);
}

const scratch = new DataView(new ArrayBuffer(8));

/** One coordinate of a point in well-known binary, as GeoParquet and PostGIS store it. NaN for any other shape. */
export function wkbDegrees(bytes: Uint8Array, axis: "lat" | "lon"): number {
  const isLittleEndian = bytes[0] === 1;
  const type = isLittleEndian ? bytes[1] + 256 * bytes[2] : bytes[4] + 256 * bytes[3];
  // PostGIS flags the number of a reference system, which then comes before the coordinates.
  const start = (bytes[isLittleEndian ? 4 : 1] & 0x20 ? 9 : 5) + (axis === "lat" ? 8 : 0);
  if (type % 1000 !== 1 || start + 8 > bytes.length) return NaN;
  for (let k = 0; k < 8; k++) scratch.setUint8(k, bytes[start + k]);
  return scratch.getFloat64(0, isLittleEndian);
}

/** The EPSG number that a cell names, as in `SRID=3857;POINT (…)`, `urn:ogc:def:crs:EPSG::3857` or PostGIS's hex. */
export function epsgIn(cell: string): number | undefined {
  const [, little, big] = /^(?:\\x|0x)?(?:01010000[26ae]0([\da-f]{8})|00[26ae]0000001([\da-f]{8}))/i.exec(cell) ?? [];
  if (little || big) return little ? Buffer.from(little, "hex").readUInt32LE() : parseInt(big, 16);
  return Number(/\b(?:SRID=|EPSG:+)(\d+)/i.exec(cell)?.[1]) || undefined;
}

function pair(lat: string, lon: string): Position | undefined {
  const position = { latDeg: parseDegrees(lat, "lat"), lonDeg: parseDegrees(lon, "lon") };
  return Number.isNaN(position.latDeg + position.lonDeg) ? undefined : position;
}

/** A position that a user typed, latitude first. */
export function parsePosition(spelling: string, place?: string): Position {
  const position = readPosition(spelling);
  if (position && Math.abs(position.latDeg) <= 90 && Math.abs(position.lonDeg) <= 360) return position;
  throw new InputError(`"${spelling}" is not a position. Write it as 40.7033,-74.017 or 40°42.2'N 74°01'W.`, place);
}
