// The world's coast as 32-bit integers with an index, so that a harbour is cut out without a look at the rest.
// The layout: the number of runs, the number of coordinates, a row for each run, and then the coordinates.
import { createReadStream } from "node:fs";
import type { Box } from "../../model/geometry";
import { overlaps, shifted, TURNS_DEG } from "../box";
import { clipRing, reversed, signedArea } from "./rings";

const UNITS_PER_DEGREE = 1e5;
/** A run is a piece of a ring, of at most this many coordinates. */
const RUN_LENGTH = 512;
const HEADER = 2;
/** A run's row: its box, its first vertex, where its coordinates end, and whether it ends its ring. */
const [WEST, SOUTH, EAST, NORTH, LON, LAT, END, CLOSES, ROW] = [0, 1, 2, 3, 4, 5, 6, 7, 8];

/** Packs a GeoJSON file of the sea's polygons, each turned so that it takes away from the land. */
export async function packSea(path: string, fileBytes: number): Promise<Int32Array> {
  // A coordinate takes at least two bytes of text. Memory that is never written is never taken.
  const coordinates = new Int32Array(fileBytes >> 1);
  const rows: number[] = [];
  await scanRings(path, coordinates, (start, end, isHole) => {
    const ring = coordinates.subarray(start, end);
    if (signedArea(ring) > 0 !== isHole) ring.set(reversed(ring));
    for (let first = 0; first < ring.length; first += RUN_LENGTH) {
      const last = Math.min(first + RUN_LENGTH, ring.length);
      rows.push(...runBox(ring, first, last), ring[first], ring[first + 1], start + last, Number(last === ring.length));
    }
  });
  const count = rows[rows.length - ROW + END];
  const pack = new Int32Array(HEADER + rows.length + count);
  pack.set([rows.length / ROW, count]);
  pack.set(rows, HEADER);
  pack.set(coordinates.subarray(0, count), HEADER + rows.length);
  return pack;
}

/** It takes in the vertex after the run, so that it holds each of the run's edges. */
function runBox(ring: Int32Array, first: number, last: number): number[] {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (let at = first; at < last + 2; at++) {
    box[WEST + (at % 2)] = Math.min(box[WEST + (at % 2)], ring[at % ring.length]);
    box[EAST + (at % 2)] = Math.max(box[EAST + (at % 2)], ring[at % ring.length]);
  }
  return box;
}

const [OPEN, CLOSE, COMMA, MINUS, POINT, ZERO] = [..."[],-.0"].map((character) => character.charCodeAt(0));

/** Reads the brackets and plain decimals of this one known file. JSON.parse would take 250 MB. */
async function scanRings(
  path: string,
  coordinates: Int32Array,
  onRing: (start: number, end: number, isHole: boolean) => void,
): Promise<void> {
  const state = { count: 0, ringStart: 0, closed: 0, isHole: false, digits: -1, sign: 1, scale: 0 };
  const scan = (bytes: Buffer): void => {
    let { count, closed, digits, sign, scale } = state;
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte >= ZERO && byte <= ZERO + 9) {
        digits = 10 * Math.max(digits, 0) + byte - ZERO;
        scale *= 10;
      } else if (byte === POINT) scale = 1;
      else if (byte === MINUS) sign = -1;
      else if (byte === OPEN) closed = 0;
      else if (byte === COMMA || byte === CLOSE) {
        if (digits >= 0) coordinates[count++] = sign * Math.round((digits * UNITS_PER_DEGREE) / (scale || 1));
        digits = -1;
        sign = 1;
        scale = 0;
        // One bracket closes a vertex, two a ring, and three a polygon, whose later rings were its holes.
        if (byte === COMMA || ++closed === 1) continue;
        if (closed === 2) onRing(state.ringStart, count, state.isHole);
        state.ringStart = count;
        state.isHole = closed === 2;
      }
    }
    Object.assign(state, { count, closed, digits, sign, scale });
  };
  for await (const bytes of createReadStream(path, { highWaterMark: 1 << 18 })) scan(bytes);
}

/** The pack's rings within the box. */
export function clipPack(pack: Int32Array, box: Box): number[][] {
  const read = (start: number, count: number): Int32Array => pack.subarray(start, start + count);
  const [runs] = read(0, HEADER);
  const rows = read(HEADER, runs * ROW);
  const boxOfRows = (first: number, last: number): Box => {
    let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
    for (let row = first; row <= last; row += ROW) {
      west = Math.min(west, rows[row + WEST]);
      south = Math.min(south, rows[row + SOUTH]);
      east = Math.max(east, rows[row + EAST]);
      north = Math.max(north, rows[row + NORTH]);
    }
    const unit = 1 / UNITS_PER_DEGREE;
    return { westDeg: west * unit, southDeg: south * unit, eastDeg: east * unit, northDeg: north * unit };
  };
  const rings: number[][] = [];
  for (const turnDeg of TURNS_DEG) {
    const wanted = shifted(box, -turnDeg);
    if (wanted.westDeg >= 180 || wanted.eastDeg <= -180) continue;
    for (let first = 0, last = 0; last < rows.length; last += ROW) {
      if (!rows[last + CLOSES]) continue;
      if (overlaps(boxOfRows(first, last), wanted)) {
        const ring: number[] = [];
        for (let row = first; row <= last; row += ROW) {
          const start = row === 0 ? 0 : rows[row - ROW + END];
          // A run that stays clear of the box goes round no point in it, so a straight edge does as well.
          const run = overlaps(boxOfRows(row, row), wanted)
            ? read(HEADER + rows.length + start, rows[row + END] - start)
            : rows.subarray(row + LON, row + LAT + 1);
          for (const units of run) ring.push(units / UNITS_PER_DEGREE);
        }
        rings.push(clipRing(ring, box, turnDeg));
      }
      first = last + ROW;
    }
  }
  return rings;
}
