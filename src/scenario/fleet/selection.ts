import { roughDistanceM } from "../../geo/geodesy";
import { checkProblemSize } from "../../model/limits";
import { didYouMean } from "../../text/suggest";
import { DEFAULT_MAX_GAP_SECONDS, type Track } from "../../tracks/track";
import { Points } from "../voyage/points";
import type { Settings } from "../definition/schema";
import { slotTimeMs, type Timeline } from "../voyage/timeline";

import { counted, figure, timeSpan } from "../../text/wording";
import { nothingInRange, type Coverage } from "./coverage";

const DEFAULT_MAX_SHIPS = 100;
/** A ship that stays within this distance is moored or at anchor. */
const MOVES_M = 500;
/** A ship needs this many slots of its own, at an equal share of the subcarriers, to be worth a demand. */
const LEAST_SEATS = 3;

interface Visit {
  readonly track: Track;
  readonly slotsInRange: readonly number[];
  readonly moves: boolean;
}

/** When a ship that no slot finds in range has its fixes there, against the planned time. */
type Passage = "never" | "before" | "after" | "around" | "briefly";

/** The recorded ships to serve, in the file's order, and a note on who was left out and why. */
export function selectShips(
  settings: Settings,
  tracks: readonly Track[],
  coverage: readonly Coverage[],
  timeline: Timeline,
  subcarriers: number,
): { tracks: Track[]; note: string } {
  const { ids, maxShips = DEFAULT_MAX_SHIPS, moored } = settings.tracks!;
  if (ids) return { tracks: namedShips(settings, tracks, ids), note: "Serving the ships that tracks.ids names." };

  const visits = tracks.map((track) => visitOf(track, coverage, timeline));
  const inRange = visits.filter((visit) => visit.slotsInRange.length > 0);
  if (inRange.length === 0) settings.fail(["tracks", "file"], nothingInRange(tracks, coverage));
  const moving = inRange.filter((visit) => visit.moves);
  const candidates = (moored ?? moving.length < 2) ? inRange : moving;
  if (candidates.length === 0) settings.fail(["tracks", "moored"], "Every ship in range lies still.");
  const longest = [...candidates].sort((a, b) => b.slotsInRange.length - a.slotsInRange.length).slice(0, maxShips);
  checkProblemSize({ ships: longest.length, slots: timeline.slots }, settings.placeOf(["tracks", "maxShips"]));
  const served = new Set(withEnoughSeats(longest, timeline.slots, subcarriers, hasStatedAmount(settings)));
  const missed = visits
    .filter((visit) => visit.slotsInRange.length === 0)
    .map(({ track }) => whenInRange(track, coverage, timeline));
  const countMissed = (when: Passage): number => missed.filter((passage) => passage === when).length;

  const rangeKm = figure(Math.max(...coverage.map((circle) => circle.rangeM)) / 1000);
  const leastTime = timeSpan(LEAST_SEATS * timeline.slotSeconds);
  const leftOut: [number, string][] = [
    [countMissed("never"), `not tracked within ${rangeKm} km of a station (tracks.range)`],
    [countMissed("before"), "passing before the planned time (time.start)"],
    [countMissed("after"), "passing after the planned time (time.end)"],
    [countMissed("around"), "passing both before and after the planned time, but not during it (time.start, time.end)"],
    [
      countMissed("briefly"),
      "heard in range, but not followed there in the middle of any slot (time.slot, tracks.maxGap)",
    ],
    [inRange.length - candidates.length, `moving under ${MOVES_M} m (tracks.moored)`],
    [candidates.length - longest.length, `in range for less time than the first ${figure(maxShips)} (tracks.maxShips)`],
    [longest.length - served.size, `whose share of the subcarriers is under ${leastTime} (time.slot)`],
  ];
  const reasons = leftOut.filter(([count]) => count > 0).map(([count, reason]) => `${figure(count)} ${reason}`);
  const note = `Serving ${figure(served.size)} of the ${counted(visits.length, "ship")} read.`;
  return {
    tracks: candidates.filter((visit) => served.has(visit)).map((visit) => visit.track),
    note: reasons.length === 0 ? note : `${note} Left out: ${reasons.join("; ")}.`,
  };
}

function namedShips(settings: Settings, tracks: readonly Track[], ids: readonly string[]): Track[] {
  const byId = new Map(tracks.map((track) => [track.id, track]));
  return [...new Set(ids)].map((id) => {
    const reason = `The file has no fix for "${id}".`;
    return byId.get(id) ?? settings.fail(["tracks", "ids", ids.indexOf(id)], reason + didYouMean(id, [...byId.keys()]));
  });
}

function visitOf(track: Track, coverage: readonly Coverage[], timeline: Timeline): Visit {
  const [now, first] = [coverage.length, coverage.length + 1];
  const points = new Points(coverage.length + 2);
  coverage.forEach(({ latDeg, lonDeg }, k) => points.set(k, latDeg, lonDeg));
  const { maxGapSeconds = DEFAULT_MAX_GAP_SECONDS } = track;
  const slotOf = (timeMs: number): number => Math.floor((timeMs - timeline.startMs) / 1000 / timeline.slotSeconds);
  const lastSlot = Math.min(timeline.slots - 1, slotOf(track.timeMs[track.timeMs.length - 1]));
  const slotsInRange: number[] = [];
  let moves = false;
  for (let slot = Math.max(0, slotOf(track.timeMs[0])); slot <= lastSlot; slot++) {
    points.setOnTrack(now, track, slotTimeMs(timeline, slot), maxGapSeconds);
    if (!points.has(first)) points.setOnTrack(first, track, slotTimeMs(timeline, slot), maxGapSeconds);
    moves ||= points.distanceM(now, first) > MOVES_M;
    if (coverage.some(({ rangeM }, k) => points.distanceM(k, now) <= rangeM)) slotsInRange.push(slot);
  }
  return { track, slotsInRange, moves };
}

function whenInRange(track: Track, coverage: readonly Coverage[], timeline: Timeline): Passage {
  const endMs = slotTimeMs(timeline, timeline.slots, 0);
  const timesMs = track.timeMs.filter((_, fix) =>
    coverage.some(
      ({ latDeg, lonDeg, rangeM }) => roughDistanceM(latDeg, lonDeg, track.latDeg[fix], track.lonDeg[fix]) <= rangeM,
    ),
  );
  if (timesMs.length === 0) return "never";
  if (timesMs[0] >= endMs) return "after";
  if (timesMs[timesMs.length - 1] <= timeline.startMs) return "before";
  return timesMs.some((timeMs) => timeMs >= timeline.startMs && timeMs <= endMs) ? "briefly" : "around";
}

/** Whether the scenario says how much data a ship has. Such a ship is served whatever the radio, so that radios compare. */
function hasStatedAmount({
  demand,
  upload,
  ships = [],
  messages = [],
  streams = [],
}: Settings): (id: string) => boolean {
  const rule = demand ?? upload;
  const isStatedForAll = rule ? rule.perShip !== undefined : messages.length + streams.length > 0;
  const named = new Set(ships.filter((ship) => (ship.demand ?? ship.upload) !== undefined).map(({ id }) => id));
  return (id) => isStatedForAll || named.has(id);
}

/** Goes through the ships from the shortest visit up. Each one that is dropped leaves more for the rest. */
function withEnoughSeats(
  longestFirst: readonly Visit[],
  slots: number,
  subcarriers: number,
  isKept: (id: string) => boolean,
): Visit[] {
  const crowd = new Int32Array(slots);
  for (const { slotsInRange } of longestFirst) for (const slot of slotsInRange) crowd[slot]++;
  return [...longestFirst].reverse().filter(({ track, slotsInRange }) => {
    const seats = slotsInRange.reduce((sum, slot) => sum + Math.min(1, subcarriers / crowd[slot]), 0);
    if (isKept(track.id) || seats >= Math.min(LEAST_SEATS, slotsInRange.length)) return true;
    for (const slot of slotsInRange) crowd[slot]--;
    return false;
  });
}
