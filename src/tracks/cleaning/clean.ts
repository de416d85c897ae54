import { wrapLonDeg } from "../../geo/geodesy";
import { someIds } from "../../text/wording";
import { MAPPING_ADVICE } from "../columns/names";
import { idKey } from "../filter";
import type { Intake } from "../intake";
import type { Track } from "../track";
import { looksTyped, markGaps } from "./gaps";
import { DEFAULT_MAX_SPEED_KNOTS, sailableFixes } from "./jumps";
import { settleRepeatedHour } from "./repeated-hour";
import { countUnsorted, dropFixes, sortedByTime } from "./select";
import { joinSpellings } from "./spellings";
import { dayOf, strayDays } from "./stray-dates";
import { isNotAShip, mostlyMmsis, needlessCoarseFixes, placeholderTest } from "./unwanted";

/** Applies the rules that need a whole track or the whole file. The tracks come back sorted by id. */
export function clean(intake: Intake): { tracks: Track[]; unsorted: number } {
  const { tally, traits, filter, names } = intake;
  const { maxSpeedKnots = DEFAULT_MAX_SPEED_KNOTS } = intake.options;
  const tracks = identified(intake, maxSpeedKnots).sort((a, b) => (a.id < b.id ? -1 : 1));
  // In place, so that only one track at a time is held twice.
  const apply = (rule: (track: Track) => Track): void => tracks.forEach((track, k) => (tracks[k] = rule(track)));

  if (intake.repeatedTimes.size > 0) apply((track) => settleRepeatedHour(track, intake));

  const idsAreMmsis = traits.idsAreMmsis || mostlyMmsis(tracks);
  if (idsAreMmsis && !filter.ids)
    apply((track) => (isNotAShip(track) ? dropFixes(track, "not-a-ship", tally, () => true) : track));

  const isPlaceholder = placeholderTest(tracks);
  apply((track) =>
    dropFixes(track, "no-position", tally, (fix) => isPlaceholder(track.latDeg[fix], track.lonDeg[fix])),
  );
  for (const { lonDeg } of tracks) lonDeg.forEach((lon, fix) => (lonDeg[fix] = wrapLonDeg(lon)));

  const strays = Number.isFinite(filter.endMs - filter.startMs) ? new Set() : strayDays(tracks);
  if (strays.size > 0)
    apply((track) => dropFixes(track, "stray-date", tally, (fix) => strays.has(dayOf(track.timeMs[fix]))));

  const unsorted = tracks.reduce((sum, track) => sum + countUnsorted(track), 0);
  apply(sortedByTime);

  apply((track) => {
    const coarseMs = intake.coarseMs.get(track.id);
    return coarseMs ? dropFixes(track, "coarse", tally, needlessCoarseFixes(track, coarseMs)) : track;
  });
  // Copies go first, so that they lend a bad fix no weight. Of two places at one time, the one on the track stays.
  apply((track) => dropFixes(track, "repeat", tally, (fix) => isCopy(track, fix)));
  apply((track) => {
    const isKept = sailableFixes(track, maxSpeedKnots);
    return dropFixes(track, "jump", tally, (fix) => !isKept[fix]);
  });
  const copies = tally.count("repeat");
  apply((track) => dropFixes(track, "repeat", tally, (fix) => fix > 0 && track.timeMs[fix] === track.timeMs[fix - 1]));
  traits.clashes = tally.count("repeat") - copies;

  apply((track) => (names.has(track.id) ? { ...track, name: names.get(track.id) } : track));
  const kept = tracks.filter((track) => track.timeMs.length > 0);
  const isRecorded = traits.idsAreMmsis || traits.isRecorded;
  const isTyped = traits.mayBeTimetable || (!idsAreMmsis && looksTyped(kept));
  markGaps(kept, isTyped && !isRecorded, tally);

  return { tracks: kept, unsorted };
}

/** The tracks under their final ids, one for each ship. */
function identified(intake: Intake, maxSpeedKnots: number): Track[] {
  const { tally, filter, names, unnamed } = intake;
  const drained = intake.store.drain();
  const given = unnamed.resolve(drained.map(({ id }) => id));
  const ships = joinSpellings(
    drained.filter(({ id }) => !given.has(id)),
    intake,
    maxSpeedKnots,
  );
  for (const track of drained.filter(({ id }) => given.has(id))) {
    const id = given.get(track.id)!;
    if (names.has(track.id)) names.set(id, names.get(track.id)!);
    ships.push({ ...track, id });
  }
  if (given.size > 1) {
    tally.note(`Each file, sheet or track without an id is a ship of its own: ${someIds([...given.values()])}.`);
  } else if (given.size === 1 && unnamed.hasLoneShip) {
    tally.note(
      `Found no id column, so the positions are taken as one ship, "${[...given.values()][0]}". ${MAPPING_ADVICE}`,
    );
  }
  // Of ships that are spelt alike but stayed apart, the one that is spelt as asked is meant.
  const exact = new Set(ships.filter(({ id }) => filter.ids?.has(id)).map(({ id }) => idKey(id)));
  const isWanted = (id: string): boolean => filter.mayHaveId(id) && (!exact.has(idKey(id)) || filter.ids!.has(id));
  return filter.ids
    ? ships.map((track) => dropFixes(track, "other-id", tally, isWanted(track.id) ? () => false : () => true))
    : ships;
}

function isCopy({ timeMs, latDeg, lonDeg }: Track, fix: number): boolean {
  return (
    fix > 0 && timeMs[fix] === timeMs[fix - 1] && latDeg[fix] === latDeg[fix - 1] && lonDeg[fix] === lonDeg[fix - 1]
  );
}
