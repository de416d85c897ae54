import { stat } from "node:fs/promises";
import { isoTime } from "../../files/dates";
import { roughDistanceM } from "../../tracks/geodesy";
import { describeReport, type TrackReport } from "../../tracks/report";
import { DEFAULT_MAX_GAP_SECONDS, fixAt, type Track } from "../../tracks/track";
import { radioHorizonM } from "../models/propagation";
import { DEFAULT_SHIP } from "../scenario/equipment";
import type { Settings } from "../scenario/schema";
import { givenEndOf } from "../scenario/timeline";
import type { VoyageStation } from "../voyage";
import { figure, timeSpan } from "../wording";
import { anchored } from "./listed";
import { trackOf } from "./route";

/** What a track file holds, and the span of time that it suggests. */
export interface Recording {
  readonly tracks: readonly Track[];
  /** By station: how near a ship must come to count as in range. */
  readonly rangesM: readonly number[];
  readonly startMs: number;
  readonly endMs: number;
  readonly isSnapshot: boolean;
  readonly notes: readonly string[];
}

/** A smaller file is read whole, because a timetable's stops can lie far outside the area and time of interest. */
const FILTER_FROM_BYTES = 5e6;
const FILTER_MARGIN_M = 50_000;
const SNAPSHOT = { underMs: 5 * 60_000, heldMs: 3_600_000 };
const LONGEST_DEFAULT_SPAN_MS = 72 * 3_600_000;

export async function readRecording(settings: Settings, stations: readonly VoyageStation[]): Promise<Recording> {
  const { range, maxGap } = settings.tracks!;
  const shipHeightM = settings.shipDefaults?.height ?? DEFAULT_SHIP.height;
  const rangesM = stations.map((station) => range ?? radioHorizonM(station.heightM, shipHeightM));
  const loaded = await load(settings, stations, rangesM);
  const notes = describeReport(loaded.report);
  let tracks = loaded.tracks.map((track): Track => ({ ...track, maxGapSeconds: maxGap ?? track.maxGapSeconds }));

  const [firstMs, lastMs] = spanNear(tracks, stations, settings.tracks!.ids ? rangesM.map(() => Infinity) : rangesM);
  if (firstMs > lastMs) settings.fail(["tracks", "file"], nothingNear(tracks, stations, rangesM));
  const startMs = settings.time?.start ?? firstMs;
  const isSnapshot =
    tracks.every(({ timeMs }) => timeMs[timeMs.length - 1] - timeMs[0] < SNAPSHOT.underMs) &&
    lastMs - firstMs < SNAPSHOT.heldMs;
  const givenEndMs = givenEndOf(settings, startMs);
  const coveredMs = isSnapshot ? firstMs + SNAPSHOT.heldMs : lastMs;
  if (startMs >= coveredMs || (givenEndMs ?? Infinity) <= firstMs) {
    const span = `${isoTime(firstMs)} to ${isoTime(lastMs)}`;
    settings.fail(["time"], `No ship is in range at that time. The fixes in range run from ${span}.`);
  }
  if (isSnapshot) {
    notes.push("No ship is followed for five minutes, so the file is taken as a snapshot: each stays at its last fix.");
    tracks = tracks.map((track) =>
      trackOf(track.id, anchored({ ...fixAt(track, track.timeMs.length - 1), timeMs: startMs })),
    );
  }
  const endMs = givenEndMs ?? Math.min(coveredMs, startMs + LONGEST_DEFAULT_SPAN_MS);
  if (givenEndMs === undefined && endMs < coveredMs) {
    notes.push(
      `The fixes run to ${isoTime(lastMs)}. Only ${timeSpan((endMs - startMs) / 1000)} are planned: give an end for more.`,
    );
  }
  return { tracks, rangesM, startMs, endMs, isSnapshot, notes };
}

async function load(
  settings: Settings,
  stations: readonly VoyageStation[],
  rangesM: readonly number[],
): Promise<{ tracks: Track[]; report: TrackReport }> {
  const { loadTracks } = await import("../../tracks/load-tracks.js");
  const {
    file,
    ids,
    maxGap = DEFAULT_MAX_GAP_SECONDS,
    columns,
    dateOrder,
    timeZone,
    timeUnit,
    encoding,
    maxSpeedKnots,
  } = settings.tracks!;
  const reading = { ids, columns, dateOrder, timeZone, timeUnit, encoding, maxSpeedKnots };
  const bytes = (await stat(file).catch(() => undefined))?.size ?? 0;
  if (bytes < FILTER_FROM_BYTES) return loadTracks(file, reading);

  const [{ latDeg, lonDeg }] = stations;
  const reachM = stations.map(
    (station, k) => roughDistanceM(latDeg, lonDeg, station.latDeg, station.lonDeg) + rangesM[k],
  );
  const near = ids ? undefined : { latDeg, lonDeg, radiusM: Math.max(...reachM) + FILTER_MARGIN_M };
  const startMs = settings.time?.start;
  const end = settings.time?.end;
  const endMs =
    startMs === undefined ? (end && "epochMs" in end ? end.epochMs : undefined) : givenEndOf(settings, startMs);
  // The fixes just outside the span place the ships at its edges.
  const widened = (timeMs: number | undefined, sign: number): Date | undefined =>
    timeMs === undefined ? undefined : new Date(timeMs + sign * maxGap * 1000);
  return loadTracks(file, { ...reading, near, start: widened(startMs, -1), end: widened(endMs, 1) });
}

/** The first and last fix in range of a station. A timetable may pass between its stops, so all of it counts. */
function spanNear(
  tracks: readonly Track[],
  stations: readonly VoyageStation[],
  rangesM: readonly number[],
): [number, number] {
  let [firstMs, lastMs] = [Infinity, -Infinity];
  for (const { timeMs, latDeg, lonDeg, maxGapSeconds = 0 } of tracks) {
    for (let fix = 0; fix < timeMs.length; fix++) {
      if (timeMs[fix] >= firstMs && timeMs[fix] <= lastMs) continue;
      const isNear =
        maxGapSeconds > DEFAULT_MAX_GAP_SECONDS ||
        stations.some(
          (station, k) => roughDistanceM(station.latDeg, station.lonDeg, latDeg[fix], lonDeg[fix]) <= rangesM[k],
        );
      if (isNear) [firstMs, lastMs] = [Math.min(firstMs, timeMs[fix]), Math.max(lastMs, timeMs[fix])];
    }
  }
  return [firstMs, lastMs];
}

export function nothingNear(
  tracks: readonly Track[],
  [station]: readonly VoyageStation[],
  rangesM: readonly number[],
): string {
  let nearest = { awayM: Infinity, at: "" };
  for (const { latDeg, lonDeg } of tracks) {
    for (let fix = 0; fix < latDeg.length; fix++) {
      const awayM = roughDistanceM(station.latDeg, station.lonDeg, latDeg[fix], lonDeg[fix]);
      if (awayM < nearest.awayM) nearest = { awayM, at: `${latDeg[fix].toFixed(4)},${lonDeg[fix].toFixed(4)}` };
    }
  }
  const where = nearest.at && ` The nearest fix is ${figure(nearest.awayM / 1000)} km away, at ${nearest.at}.`;
  const range = `${figure(rangesM[0] / 1000)} km of the station at ${station.latDeg},${station.lonDeg}`;
  return `No ship is within ${range} during the time planned.${where} Latitude comes first, and south and west are negative.`;
}
