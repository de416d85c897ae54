/**
 * How much a note matters.
 *
 * - `serious`: the numbers are probably wrong, or answer another question than the one that was asked.
 * - `warning`: something deserves a look.
 * - `info`: a default or a choice that was made for you.
 */
export type NoteLevel = "serious" | "warning" | "info";

/**
 * The codes of each level, the most serious first. Programs may rely on a code, so none is ever renamed.
 * docs/notes.md explains each warning.
 */
export const NOTE_CODES = {
  serious: [
    "outside-validity",
    "beyond-modem",
    "ignored-land",
    "ships-on-land",
    "terrain-gap",
    "tracks-doubtful",
    "doubtful-values",
    "bound-withdrawn",
    "different-problems",
    "fleet-varies",
    "demand-varies",
    "run-failed",
    "unknown-key",
  ],
  warning: [
    "ambiguous-layout",
    "sparse-samples",
    "power-levels-ignored",
    "initial-data-shared",
    "interference",
    "implausible-spectrum",
    "snr-unknown",
    "same-arrivals",
    "channel-swing",
    "stale-orbit",
    "no-land-nearby",
    "stage-failed",
    "no-proof",
    "problem-restored",
    "undeliverable",
    "window-cut",
    "unlinked-node",
    "no-effect",
    "no-ships",
    "idle-parameter",
    "time-limit",
    "images-skipped",
    "unreadable-labels",
    // A warning that has only its text, such as one in a file of an earlier release.
    "other-warning",
  ],
  info: [
    "voyage",
    "land",
    "fleet",
    "demand",
    "tracks-read",
    "file-read",
    "channel-check",
    "edit",
    "own-keys",
    "replay",
    "siting",
    "other",
  ],
} as const;

/** Names a kind of note. Unlike its text, it stays the same in later releases. */
export type NoteCode = (typeof NOTE_CODES)[NoteLevel][number];

/** Something that the reader of a problem or a result should be told. */
export interface Note {
  /** How much it matters. */
  readonly level: NoteLevel;
  /** Its kind, for programs to test. */
  readonly code: NoteCode;
  /** Its words, for people. */
  readonly text: string;
  /** The share of the data or the ships that it concerns, where that is known. It ranks the notes of one code. */
  readonly share?: number;
}

/** Whatever carries notes, such as a problem or a result. `notesOf` reads them. */
export interface Noted {
  /** The defaults that were chosen and the warnings that were raised. A warning starts with "Warning: ". */
  readonly notes?: readonly string[];
  /** The same notes, each with its level and code. */
  readonly codedNotes?: readonly Note[];
}

const WARNING = "Warning: ";
const LEVELS = Object.keys(NOTE_CODES) as NoteLevel[];
const RANKED: readonly string[] = Object.values(NOTE_CODES).flat();

export function note(code: NoteCode, text: string, share?: number): Note {
  const level = LEVELS.find((name) => (NOTE_CODES[name] as readonly string[]).includes(code))!;
  return { level, code, text, ...(share !== undefined && { share }) };
}

export function isWarning({ level }: Note): boolean {
  return level !== "info";
}

/** A note as a line of `notes`. */
export function noteLine(note: Note): string {
  return isWarning(note) ? WARNING + note.text : note.text;
}

/** Both fields of a `Noted`, to spread into it. A note that was given twice stands once. */
export function noted(notes: readonly Note[]): Required<Noted> {
  const byLine = new Map(notes.map((note) => [noteLine(note), note]));
  return { notes: [...byLine.keys()], codedNotes: [...byLine.values()] };
}

/** A copy with more notes. */
export function withNotes<Carrier extends object>(carrier: Carrier, notes: readonly Note[]): Carrier & Noted {
  return notes.length === 0 ? carrier : { ...carrier, ...noted([...ownNotes(carrier), ...notes]) };
}

/** In the order in which they were made. The lines decide which there are, since a program may have set those alone. */
export function ownNotes({ notes = [], codedNotes = [] }: Noted): Note[] {
  const byLine = new Map(codedNotes.map((note) => [noteLine(note), note]));
  return notes.map((line) => byLine.get(line) ?? noteOfLine(line));
}

/** The note that a line stands for, where only the line was kept. A code that this release lacks is passed over. */
export function noteOfLine(line: string, code = ""): Note {
  const [text, uncoded] = line.startsWith(WARNING)
    ? ([line.slice(WARNING.length), "other-warning"] as const)
    : ([line, "other"] as const);
  const coded = RANKED.includes(code) && note(code as NoteCode, text);
  return coded && noteLine(coded) === line ? coded : note(uncoded, text);
}

/** Warnings come first, ranked by code and then by share. The other notes keep their order, since they tell a story. */
export function mostSeriousFirst(notes: readonly Note[]): Note[] {
  const rank = ({ code }: Note): number => RANKED.indexOf(code);
  const warnings = notes.filter(isWarning).sort((a, b) => rank(a) - rank(b) || (b.share ?? 0) - (a.share ?? 0));
  return [...warnings, ...notes.filter((note) => !isWarning(note))];
}

/**
 * Lists what Sealane assumed, and its warnings, for a problem, a result, a replay or a ranking of sites.
 *
 * @param carrier - What has the notes. A result's include those of its problem.
 * @returns The notes, the most serious first. Test a note's `code` or `level`, since its text may be reworded.
 * @example
 * ```ts
 * const result = await solve(await loadProblem("data/strait.yaml"));
 * const warnings = notesOf(result).filter((note) => note.level !== "info");
 * ```
 */
export function notesOf(
  carrier: Noted & {
    /** The problem of a result, whose notes are included. */
    readonly problem?: Noted;
  },
): Note[] {
  return mostSeriousFirst(noted([...ownNotes(carrier.problem ?? {}), ...ownNotes(carrier)]).codedNotes);
}
