import { InputError } from "../model/errors";
import { MAPPING_ADVICE } from "./columns/names";
import type { Intake } from "./intake";
import { describeDrop, type DropReason, type Tally } from "./report";
import type { Track } from "./track";

const UNITS_ADVICE =
  "Positions must be WGS 84 degrees, not projected. For whole numbers in AIS's own unit, add --units-per-degree 600000 " +
  "(the option unitsPerDegree), and for microdegrees 1000000.";

/** Refuses a file that gave nothing, and returns the signs that one was misunderstood rather than dirty. */
export function checkOutcome(intake: Intake, tracks: readonly Track[], kept: number, place: string): string[] {
  const { tally, unnamed, traits } = intake;
  const filtered = tally.count("outside-area", "outside-time", "other-id");
  if (kept === 0 && filtered === 0) {
    const worst = worstDrop(tally) ?? tally.dropped()[0];
    const advice = worst?.reason === "no-position" ? ` ${UNITS_ADVICE} ${MAPPING_ADVICE}` : "";
    const cause = worst ? `${describeDrop(worst).replace(/\p{Cc}/gu, "?")}.${advice}` : "The file has no rows.";
    throw new InputError(`Found no usable position. ${cause}`, place);
  }
  const [jumps, clashes] = [tally.count("jump"), traits.clashes];
  if (unnamed.hasLoneShip && jumps + clashes / 2 > Math.max(1, kept / 5) && jumps > 0) {
    throw new InputError(`Found no id column, and the positions are not those of one ship. ${MAPPING_ADVICE}`, place);
  }

  const doubts = [...intake.doubts];
  // Records that cannot be placed are weighed against the whole file, and the others against what the filters let by.
  const unplaced = tally.count("corrupt", "no-position") - traits.corruptButWanted;
  const lost = tally.count("no-time", "no-id", "stray-date", "jump") + traits.corruptButWanted;
  const sound = kept + tally.count("repeat", "coarse") - clashes;
  const soundShare =
    ((sound + lost + filtered) / (sound + lost + filtered + unplaced)) *
    (sound + lost > 0 ? sound / (sound + lost) : 1);
  if (soundShare < 0.5) {
    const worst = worstDrop(tally, ["corrupt", "no-position", "no-time", "no-id", "stray-date", "jump"])!;
    doubts.push(
      `${Math.round(100 * (1 - soundShare))}% of the positions were lost, so the file may be misread. ${describeDrop(worst)}.`,
    );
  } else if (jumps > Math.max(1, kept / 5)) {
    const advice =
      "Many moves are too fast for a ship. Check the id and time columns, or raise maxSpeedKnots (--max-speed).";
    if (jumps > Math.max(2, kept / 3)) doubts.push(advice);
    else tally.warn(advice);
  }
  if (clashes > kept && kept < 3 * tracks.length) {
    doubts.push("Most fixes share their ship and time with one in another place. Check the id and time columns.");
  }
  if (traits.idMayBeRecords && tracks.length >= 20 && kept === tracks.length && spanMs(tracks) > 600_000) {
    doubts.push(
      `Each of the ${kept} ships has one fix, so the id may be a record's and not a ship's. Check the id column.`,
    );
  }
  return doubts;
}

function worstDrop(tally: Tally, among?: readonly DropReason[]): ReturnType<Tally["dropped"]>[number] | undefined {
  const drops = tally.dropped().filter(({ reason }) => among?.includes(reason) ?? reason !== "other-message");
  return drops.sort((a, b) => b.count - a.count)[0];
}

function spanMs(tracks: readonly Track[]): number {
  const times = Float64Array.from(tracks, ({ timeMs }) => timeMs[0]).sort();
  return times[times.length - 1] - times[0];
}
