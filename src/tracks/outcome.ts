import { InputError } from "../model/errors";
import { DEFAULT_MAX_SPEED_KNOTS } from "./cleaning/jumps";
import { LAST_AIS_SECOND_MS, MAPPING_ADVICE, NO_CLOCK_ADVICE } from "./columns/names";
import type { Intake } from "./intake";
import { describeDrop, printable, type DropReason, type Tally } from "./report";
import { judgeSailing } from "./sailing";
import type { Track } from "./track";

const SAILING_ADVICE =
  "Check the time column and its unit (--columns time=NAME, --time-unit). If one id holds several ships or " +
  "recordings, name a column that tells them apart (--columns id=NAME), or read one recording at a time.";
const ACCEPT_ADVICE = "To take the tracks as they are, add --accept-loss (the option acceptLoss).";

/**
 * Refuses a file that gave nothing, or tracks that are not those of ships. Returns the signs that a file was
 * misunderstood rather than dirty.
 */
export function checkOutcome(intake: Intake, tracks: readonly Track[], kept: number, place: string): string[] {
  const { tally, unnamed, traits } = intake;
  const filtered = tally.count("outside-area", "outside-time", "other-id");
  if (kept === 0 && filtered === 0) throw new InputError(`Found no usable position. ${whyEmpty(intake)}`, place);
  const [jumps, clashes] = [tally.count("jump"), traits.clashes];
  const isInManyPlaces = jumps > 0 && jumps + clashes / 2 > Math.max(1, kept / 5);
  if (unnamed.hasLoneShip && isInManyPlaces) {
    throw new InputError(`Found no id column, and the positions are not those of one ship. ${MAPPING_ADVICE}`, place);
  }
  checkSailing(intake, tracks, place);

  const doubts = [...intake.doubts];
  // Records that cannot be placed are weighed against the whole file, and the others against what the filters let by.
  const unplaced = tally.count("corrupt", "no-position") - traits.corruptButWanted;
  const lost = tally.count("no-time", "no-id", "stray-date", "jump") + traits.corruptButWanted;
  const sound = kept + tally.count("repeat", "coarse") - clashes;
  const placedShare = (sound + lost + filtered) / (sound + lost + filtered + unplaced);
  const soundShare = placedShare * (sound + lost > 0 ? sound / (sound + lost) : 1);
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
  const isOneFixEach = tracks.length >= 20 && kept === tracks.length;
  if (traits.idMayBeRecords && isOneFixEach && spanMs(tracks) > 600_000) {
    doubts.push(
      `Each of the ${kept} ships has one fix, so the id may be a record's and not a ship's. Check the id column.`,
    );
  }
  return doubts;
}

/** A fault in half of the ships under way is the reading's. One in fewer may be their own, and gives a warning. */
function checkSailing({ options, statedSpeeds, tally }: Intake, tracks: readonly Track[], place: string): void {
  const { faults, underWay } = judgeSailing(tracks, statedSpeeds, options.maxSpeedKnots ?? DEFAULT_MAX_SPEED_KNOTS);
  const isWithinAMinute = tracks.every(({ timeMs }) => timeMs[0] >= 0 && timeMs.at(-1)! <= LAST_AIS_SECOND_MS);
  // The seconds of a longer recording fold its minutes into one, which shows as jumps.
  const lacksClock = isWithinAMinute && (faults.length > 0 || tally.count("jump") >= Math.max(3, tracks.length));
  if (faults.length === 0 && !lacksClock) return;
  const count = faults.length > 1 ? ` ${faults.length} of the ${underWay} ships under way have such faults.` : "";
  const cause = printable(`${faults[0] ?? "The ships jump about."}${count}`);
  const message = `${cause} ${lacksClock ? NO_CLOCK_ADVICE : SAILING_ADVICE}`;
  const isMisread = lacksClock || faults.length >= underWay / 2;
  if (isMisread && !options.acceptLoss) throw new InputError(`${message} ${ACCEPT_ADVICE}`, place);
  tally.warn(message);
}

function whyEmpty({ tally, positionAdvice }: Intake): string {
  const worst = worstDrop(tally) ?? tally.dropped()[0];
  if (!worst) return "The file has no rows.";
  return [`${printable(describeDrop(worst))}.`, positionAdvice].join(" ").trim();
}

function worstDrop(tally: Tally, among?: readonly DropReason[]): ReturnType<Tally["dropped"]>[number] | undefined {
  const drops = tally.dropped().filter(({ reason }) => among?.includes(reason) ?? reason !== "other-message");
  return drops.sort((a, b) => b.count - a.count)[0];
}

function spanMs(tracks: readonly Track[]): number {
  const times = Float64Array.from(tracks, ({ timeMs }) => timeMs[0]).sort();
  return times[times.length - 1] - times[0];
}
