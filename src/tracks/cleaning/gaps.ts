import type { Tally } from "../report";
import { DEFAULT_MAX_GAP_SECONDS, type Track } from "../track";

/** AIS and GPS report at least every 3 minutes. Sparser rows in a typed table are stops on a timetable. */
const TIMETABLE_STEP_SECONDS = 300;
const MOST_TYPED_ENTRIES = 100;
const DAY_SECONDS = 86_400;

/** Lets a timetable's ships sail between their stops, and says where other tracks will not be interpolated. */
export function markGaps(tracks: Track[], mayBeTimetable: boolean, tally: Tally): void {
  const steps = mayBeTimetable ? tracks.flatMap(stepsSeconds).sort((a, b) => a - b) : [];
  const usualSeconds = steps[(steps.length - 1) >> 1] ?? 0;
  if (usualSeconds >= TIMETABLE_STEP_SECONDS) {
    const maxGapSeconds = Math.max(DAY_SECONDS, 4 * usualSeconds);
    for (const track of tracks) track.maxGapSeconds = maxGapSeconds;
    tally.note(
      `Read as a timetable: ships sail straight between entries up to ${Math.round(maxGapSeconds / 3600)} h apart.`,
    );
    return;
  }
  const gaps = tracks.reduce(
    (sum, track) => sum + stepsSeconds(track).filter((step) => step > DEFAULT_MAX_GAP_SECONDS).length,
    0,
  );
  if (gaps > 0)
    tally.note(`Gaps of over ${DEFAULT_MAX_GAP_SECONDS / 60} minutes, where a ship has no position: ${gaps}.`);
}

/**
 * People type few entries, in whole minutes, and either round them to five or call their ships by name.
 * A recording that a spreadsheet has stripped of its seconds does neither.
 */
export function looksTyped(tracks: readonly Track[]): boolean {
  const fixes = tracks.reduce((sum, { timeMs }) => sum + timeMs.length, 0);
  if (fixes > MOST_TYPED_ENTRIES * tracks.length) return false;
  const shareOn = (stepMs: number): number =>
    tracks.reduce((sum, { timeMs }) => sum + timeMs.filter((time) => time % stepMs === 0).length, 0) / fixes;
  const hasNames = tracks.every(({ id }) => /\p{L}/u.test(id) && !/\d{3}|^[\da-f-]{8,}$/i.test(id));
  return shareOn(60_000) === 1 && (hasNames || shareOn(300_000) >= 0.8);
}

function stepsSeconds({ timeMs }: Track): number[] {
  const steps: number[] = [];
  for (let fix = 1; fix < timeMs.length; fix++) steps.push((timeMs[fix] - timeMs[fix - 1]) / 1000);
  return steps;
}
