import { stat } from "node:fs/promises";
import { basename } from "node:path";
import { isoTime } from "../../files/dates";
import { roughDistanceM } from "../../geo/geodesy";
import { note, type Note } from "../../model/notes";
import { loadTracks } from "../../tracks/load-tracks";
import { readingOf } from "../../tracks/options";
import { refuseDoubts, reportNotes } from "../../tracks/report";
import { DEFAULT_MAX_GAP_SECONDS, fixAt, type Track } from "../../tracks/track";
import type { Settings } from "../definition/schema";
import { givenEndOf } from "../voyage/timeline";
import { counted, timeSpan } from "../../text/wording";
import { nothingInRange, spanInRange, type Coverage } from "./coverage";
import { anchored, trackOf } from "../../tracks/route";

/** What a track file holds, and the span of time to plan. */
export interface Recording {
  readonly tracks: readonly Track[];
  readonly startMs: number;
  readonly endMs: number;
  readonly notes: readonly Note[];
}

/** A smaller file is read whole, because a timetable's stops can lie far outside the area and time of interest. */
const FILTER_FROM_BYTES = 5e6;
const FILTER_MARGIN = { metres: 50_000, ms: 3 * 3_600_000 };
const SNAPSHOT = { followedUnderMs: 5 * 60_000, heldMs: 3_600_000 };
const LONGEST_DEFAULT_SPAN_MS = 72 * 3_600_000;
/** Data thinned to one fix an hour has no outage at each step. Data with one a day says nothing of the way between. */
const LONGEST_USUAL_GAP_SECONDS = 3600;

export async function readRecording(settings: Settings, coverage: readonly Coverage[]): Promise<Recording> {
  const { tracks: all, report } = await load(settings, coverage);
  const { file, ids } = settings.tracks!;
  refuseDoubts(report, file);
  // Notes are saved and shared with the problem, so they name no folder.
  const notes = reportNotes(report).map((read) => ({
    ...read,
    text: read.text.replaceAll(file, () => basename(file)),
  }));
  const area = ids ? coverage.map((circle) => ({ ...circle, rangeM: Infinity })) : coverage;
  const isSnapshot = all.every(({ timeMs }) => timeMs[timeMs.length - 1] - timeMs[0] < SNAPSHOT.followedUnderMs);
  const tracks = isSnapshot && !ids && settings.time?.start === undefined ? lastHeard(all, area) : all;
  if (tracks.length < all.length) {
    notes.push(
      note("fleet", `Left out ${counted(all.length - tracks.length, "ship")} not heard in the hour of the snapshot.`),
    );
  }
  const [firstMs, lastMs] = spanInRange(tracks, area);
  if (firstMs > lastMs) settings.fail(["tracks", "file"], nothingInRange(tracks, coverage));

  const coveredMs = isSnapshot ? Math.max(lastMs, firstMs + SNAPSHOT.heldMs) : lastMs;
  const startMs = settings.time?.start ?? firstMs;
  const givenEndMs = givenEndOf(settings, startMs);
  if (startMs >= coveredMs || (givenEndMs ?? Infinity) <= firstMs) {
    const span = `${isoTime(firstMs)} to ${isoTime(lastMs)}`;
    settings.fail(["time"], `No ship is in range at that time. The fixes in range run from ${span}.`);
  }
  const endMs = givenEndMs ?? Math.min(coveredMs, startMs + LONGEST_DEFAULT_SPAN_MS);
  if (givenEndMs === undefined && endMs < coveredMs) {
    const planned = timeSpan((endMs - startMs) / 1000);
    notes.push(
      note("fleet", `The fixes run to ${isoTime(lastMs)}, but only ${planned} are planned. Give an end for more.`),
    );
  }
  if (!isSnapshot) return { tracks: withMaxGap(tracks, settings.tracks!.maxGap, notes), startMs, endMs, notes };

  notes.push(
    note(
      "fleet",
      "No ship is followed for five minutes, so the file is taken as a snapshot: each stays at its last fix.",
    ),
  );
  const held = tracks.map((track) => ({
    ...trackOf(track.id, anchored(fixAt(track, track.timeMs.length - 1), startMs)),
    name: track.name,
  }));
  return { tracks: held, startMs, endMs, notes };
}

/** A list of last known positions keeps ships that left long ago. One stray date must not make all the others old. */
function lastHeard(tracks: readonly Track[], area: readonly Coverage[]): readonly Track[] {
  const heardMs = Float64Array.from(tracks, (track) => spanInRange([track], area)[1])
    .filter(Number.isFinite)
    .sort();
  if (heardMs.length === 0) return tracks;
  const lastMs = heardMs[heardMs.length - 1];
  const isStray = heardMs.filter((timeMs) => timeMs > lastMs - SNAPSHOT.heldMs).length < heardMs.length / 10;
  const nowMs = isStray ? median(heardMs) : lastMs;
  return tracks.filter(({ timeMs }) => Math.abs(timeMs[timeMs.length - 1] - nowMs) < SNAPSHOT.heldMs);
}

async function load(settings: Settings, coverage: readonly Coverage[]): ReturnType<typeof loadTracks> {
  const { file, ids } = settings.tracks!;
  const options = { ids, ...readingOf(settings.tracks!) };
  const bytes = (await stat(file).catch(() => undefined))?.size ?? 0;
  if (bytes < FILTER_FROM_BYTES) return loadTracks(file, options);

  const [{ latDeg, lonDeg }] = coverage;
  const reachM = coverage.map((other) => roughDistanceM(latDeg, lonDeg, other.latDeg, other.lonDeg) + other.rangeM);
  const near = ids ? undefined : { latDeg, lonDeg, radiusM: Math.max(...reachM) + FILTER_MARGIN.metres };
  const startMs = settings.time?.start;
  if (startMs === undefined) return loadTracks(file, { ...options, near });
  // The fixes just outside the span place the ships at its edges.
  const endMs = givenEndOf(settings, startMs) ?? startMs + LONGEST_DEFAULT_SPAN_MS;
  const [start, end] = [new Date(startMs - FILTER_MARGIN.ms), new Date(endMs + FILTER_MARGIN.ms)];
  return loadTracks(file, { ...options, near, start, end });
}

/** Without a gap from the user, a file of sparse fixes has gaps of up to three usual intervals bridged. */
function withMaxGap(tracks: readonly Track[], givenSeconds: number | undefined, notes: Note[]): readonly Track[] {
  if (givenSeconds !== undefined) return tracks.map((track) => ({ ...track, maxGapSeconds: givenSeconds }));
  const typicalGaps = tracks
    .filter((track) => track.maxGapSeconds === undefined && track.timeMs.length > 1)
    .map(({ timeMs }) => median(timeMs.subarray(1).map((next, fix) => (next - timeMs[fix]) / 1000)));
  const usualSeconds = median(Float64Array.from(typicalGaps));
  const maxGapSeconds = 3 * Math.min(usualSeconds, LONGEST_USUAL_GAP_SECONDS);
  if (!(maxGapSeconds > DEFAULT_MAX_GAP_SECONDS)) return tracks;
  const [usual, most] = [usualSeconds, maxGapSeconds].map(timeSpan);
  notes.push(
    note("fleet", `Fixes come about every ${usual}, so the plan bridges gaps of up to ${most} (tracks.maxGap).`),
  );
  return tracks.map((track) => ({ ...track, maxGapSeconds: track.maxGapSeconds ?? maxGapSeconds }));
}

function median(values: Float64Array): number {
  return values.sort()[(values.length - 1) >> 1];
}
