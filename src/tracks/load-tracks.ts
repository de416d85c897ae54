import { checkSchema, documentOf } from "../files/document";
import { MissingColumns } from "../files/table";
import { encodingNotes, openTexts, type Text } from "../files/text";
import { InputError } from "../model/errors";
import { noted } from "../model/notes";
import { clean } from "./cleaning/clean";
import { Intake } from "./intake";
import type { TrackOptions } from "./options";
import { checkOutcome } from "./outcome";
import { readTrackTable, readTrackTree } from "./readers/records";
import type { TrackReport } from "./report";
import { sniffTracks, type TrackFormat } from "./sniff";
import type { Track } from "./track";

const GTFS_COLUMN = /^(agency_timezone|stop_sequence|stop_lat|shape_pt_lat)$/;
const GTFS_ADVICE =
  "This is a GTFS feed, which Sealane does not read. Join stop_times.txt with stops.txt on stop_id, and save one " +
  "day's calls as a table with the columns ship, arrival, departure, lat and lon.";

/** What `loadTracks` gives. */
export interface LoadedTracks {
  /** A track for each ship, sorted by id. */
  tracks: Track[];
  /** What was read, assumed and dropped. `describeReport` puts it into words. */
  report: TrackReport;
}

/**
 * Reads ship positions, such as AIS records, and cleans them into a track for each ship. A file may be a table,
 * Parquet, NMEA, JSON or XML, either plain or in .gz, .zst or .zip. To schedule the ships, give the file to
 * `loadProblem` instead.
 *
 * @param path - A file, or several to merge.
 * @param options - Filters, and whatever the file leaves in doubt. By default all ships are kept, and the columns are
 *   found from their names and values.
 * @returns The tracks, and a report that accounts for every record. Filters may leave no track.
 * @throws `InputError` if a file holds no usable position at all.
 * @example
 * ```ts
 * const { tracks, report } = await loadTracks("data/tracks/generated-ais.csv", { end: "2024-06-03T09:00Z" });
 * console.log(`${tracks.length} ships, from ${report.kept} of ${report.records} records`);
 * ```
 */
export async function loadTracks(path: string | readonly string[], options: TrackOptions = {}): Promise<LoadedTracks> {
  const { trackOptionsSchema } = await import("./options-schema.js");
  checkSchema(trackOptionsSchema, documentOf(options, "track options"));
  const paths = [path].flat();
  const intake = new Intake(options);
  const formats = new Set<string>();
  for (const file of paths) for (const format of await readFile(file, intake)) formats.add(format);

  const { tracks, unsorted } = clean(intake);
  const kept = tracks.reduce((sum, track) => sum + track.timeMs.length, 0);
  const found = checkOutcome(intake, tracks, kept, paths.join(", "));
  const dropped = intake.tally.dropped();
  const records = dropped.reduce((sum, { count }) => sum + count, kept);
  if (options.acceptLoss) for (const doubt of found) intake.tally.warn(doubt);
  const doubts = options.acceptLoss ? [] : found;
  const { notes, codedNotes } = noted(intake.tally.notes);
  const counts = { records, kept, ships: tracks.length, dropped, unsorted };
  return { tracks, report: { format: [...formats].join(", "), ...counts, notes: [...notes], codedNotes, doubts } };
}

/** Reads every member or sheet that holds tracks, and returns their formats. */
async function readFile(path: string, intake: Intake): Promise<string[]> {
  const formats: string[] = [];
  const [refusals, unread]: InputError[][] = [[], []];
  for await (const text of openTexts(path, intake.options)) {
    const format = sniffTracks(text, intake.options);
    if (format instanceof InputError) {
      refusals.push(format);
      continue;
    }
    intake.startFile(text.name);
    try {
      await readText(text, format, intake);
    } catch (error) {
      if (!(error instanceof MissingColumns)) throw error;
      refusals.push(error);
      // Unlike a read-me or a list of ports, this member holds fixes that are now missing.
      if (error.header.some((name) => /mmsi/i.test(name)) && !error.wanted.includes("lat")) unread.push(error);
      continue;
    }
    intake.endFile(text.name);
    formats.push(format.name !== "table" ? format.name : text.isSheet ? "xlsx" : text.store ? "Parquet" : "CSV");
    for (const note of encodingNotes(text)) intake.tally.note(note);
  }
  if (formats.length === 0) {
    const isGtfs = refusals.some(
      (error) => error instanceof MissingColumns && error.header.some((name) => GTFS_COLUMN.test(name)),
    );
    if (isGtfs) throw new InputError(GTFS_ADVICE, path);
    throw (
      refusals.find(({ place }) => /\.(csv|shp)\b/i.test(place ?? "")) ??
      refusals[0] ??
      new InputError("This archive is empty.", path)
    );
  }
  for (const { place } of refusals.slice(0, 10))
    intake.tally.note(`Skipped ${place?.replace(/, line \d+$/, "")}: it holds no tracks.`);
  for (const { message } of unread.slice(0, 3)) intake.doubts.push(`Skipped ${message}`);
  return formats;
}

async function readText(text: Text, format: TrackFormat, intake: Intake): Promise<void> {
  switch (format.name) {
    case "table":
      return readTrackTable(text, format.table, intake);
    case "GeoJSON":
    case "JSON":
      return readTrackTree(text, "JSON", intake);
    case "KML":
    case "XML":
      return readTrackTree(text, "XML", intake);
    case "NMEA":
      return (await import("./readers/nmea.js")).readNmea(text, intake);
    case "GPX":
      return (await import("./readers/gpx.js")).readGpx(text, intake);
  }
}
