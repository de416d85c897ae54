import { csvCell } from "../files/csv-writer";
import { isoTime } from "../files/dates";
import type { Track } from "./track";

const PIECE_CHARS = 1 << 16;

/**
 * Writes tracks as CSV text with the columns `id,time,lat,lon`, as `sealane tracks` prints them. `loadTracks` reads it
 * back.
 *
 * @param tracks - The tracks, as `loadTracks` gives them.
 * @returns The text in pieces, so that a large file need not fit in one string. A stream or `writeFile` can take them.
 * @example
 * ```ts
 * const { tracks } = await loadTracks("data/tracks/generated-ais.csv");
 * const text = [...tracksAsCsv(tracks.slice(0, 1))].join("");
 * console.log(text.split("\n", 3));
 * ```
 */
export function* tracksAsCsv(tracks: readonly Track[]): Iterable<string> {
  let piece = "id,time,lat,lon\n";
  for (const { id, timeMs, latDeg, lonDeg } of tracks) {
    const cell = csvCell(id);
    for (let fix = 0; fix < timeMs.length; fix++) {
      piece += `${cell},${isoTime(timeMs[fix])},${rounded(latDeg[fix])},${rounded(lonDeg[fix])}\n`;
      if (piece.length < PIECE_CHARS) continue;
      yield piece;
      piece = "";
    }
  }
  yield piece;
}

/** A tenth of a millimetre, which hides the rounding error in degrees that were written as minutes. */
function rounded(degrees: number): number {
  return Math.round(degrees * 1e9) / 1e9;
}
