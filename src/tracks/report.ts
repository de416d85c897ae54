import { InputError } from "../model/errors";
import { mostSeriousFirst, note, noteLine, ownNotes, type Note } from "../model/notes";

const REASONS = {
  corrupt: "corrupt",
  "other-message": "not a position report",
  "no-position": "no position (empty, 91/181 or off the globe)",
  "no-time": "no time",
  "no-id": "no id",
  "not-a-ship": "not a ship (base station, buoy, aircraft or beacon)",
  "outside-area": "outside the area",
  "outside-time": "outside the time span",
  "other-id": "not among the ids asked for",
  "stray-date": "stray date, far from the rest",
  coarse: "long-range fix among finer ones",
  repeat: "repeat of a ship and time",
  jump: "impossible jump",
};

/** Why a record of a track file was left out. */
export type DropReason = keyof typeof REASONS;

/** What became of every record: `records` is `kept` plus the counts in `dropped`. */
export interface TrackReport {
  /** The format that the file was read as. Those of several files are joined by commas. */
  format: string;
  /** The number of rows, messages or points that were read. */
  records: number;
  /** The number of positions in the tracks. */
  kept: number;
  /** The number of tracks. */
  ships: number;
  /** The records that were left out, by reason. */
  dropped: {
    /** Why they were left out. */
    reason: DropReason;
    /** How many there were. */
    count: number;
    /** The first such record. */
    example: string;
  }[];
  /** The number of records that were out of order in time. They are sorted, not dropped. */
  unsorted: number;
  /** What was assumed, and the option that changes it. */
  notes: string[];
  /** The same notes, each with its level and code. */
  codedNotes?: readonly Note[];
  /** Signs that the file was misread. No plan is made from such tracks, unless `acceptLoss` is set. */
  doubts: string[];
}

/** The running counts behind a report. */
export class Tally {
  readonly notes: Note[] = [];
  private readonly drops = new Map<DropReason, TrackReport["dropped"][number]>();

  /** Records what was assumed. */
  note(text: string): void {
    this.notes.push(note("tracks-read", text));
  }

  /** Records a sign of misreading that is too weak to stop a plan, or that the user has accepted. */
  warn(text: string): void {
    this.notes.push(note("tracks-doubtful", text));
  }

  /** `where.place` is read only for the first drop of a kind, so it can be a getter that builds a string. */
  drop(reason: DropReason, where: { place: string }, detail?: string, count = 1): void {
    const known = this.drops.get(reason);
    if (known) known.count += count;
    else if (count > 0) {
      const example = detail ? `${where.place}: ${detail.slice(0, 100)}` : where.place;
      this.drops.set(reason, { reason, count, example });
    }
  }

  count(...reasons: DropReason[]): number {
    return reasons.reduce((sum, reason) => sum + (this.drops.get(reason)?.count ?? 0), 0);
  }

  dropped(): TrackReport["dropped"] {
    return (Object.keys(REASONS) as DropReason[]).flatMap((reason) => this.drops.get(reason) ?? []);
  }
}

/** All that a report says, with its warnings first. */
export function reportNotes(report: TrackReport): Note[] {
  const { format, records, kept, ships, dropped, unsorted, doubts } = report;
  const counts = [
    `Read ${counted(records, "record")} (${format}). Kept ${counted(kept, "position")} of ${counted(ships, "ship")}.`,
    ...dropped.map(describeDrop),
    ...(unsorted > 0 ? [`Sorted ${counted(unsorted, "record")} that came out of time order.`] : []),
  ];
  const notes = [
    ...doubts.map((doubt) => note("tracks-doubtful", doubt)),
    ...counts.map((line) => note("tracks-read", line)),
    ...ownNotes(report),
  ];
  return mostSeriousFirst(notes).map((each) => ({ ...each, text: printable(each.text) }));
}

/**
 * Puts the report of `loadTracks` into words: what was read, what was assumed, and what was dropped.
 *
 * @param report - The `report` that `loadTracks` gives.
 * @returns Lines of plain text, with the warnings first.
 * @example
 * ```ts
 * const { report } = await loadTracks("data/tracks/generated-ais.csv");
 * console.log(describeReport(report).join("\n"));
 * ```
 */
export function describeReport(report: TrackReport): string[] {
  return reportNotes(report).map(noteLine);
}

/** Stops a plan from being made of a file that seems misread. */
export function refuseDoubts({ doubts }: TrackReport, place: string): void {
  if (doubts.length === 0) return;
  const advice =
    '"sealane tracks" shows what was read. To plan with it anyway, add --accept-loss (the option acceptLoss).';
  throw new InputError(`${printable(doubts.join(" "))} ${advice}`, place);
}

/** Messages quote the file, which must not get to send control codes to a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, "?");
}

export function describeDrop({ reason, count, example }: TrackReport["dropped"][number]): string {
  return `Dropped ${count}: ${REASONS[reason]}. First: ${example}`;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
