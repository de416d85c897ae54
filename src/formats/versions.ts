import { noteLine, noteOfLine, type Note } from "../model/notes";
import { hasUploads, type Problem } from "../model/problem";
import { allNodes, linkKind } from "../model/roles";
import { namesMessages } from "../model/traffic";

export const PROBLEM_FORMATS = { 1: "sealane-problem/1", 2: "sealane-problem/2", 3: "sealane-problem/3" } as const;
export type ProblemVersion = keyof typeof PROBLEM_FORMATS;
export const RESULT_FORMAT = "sealane-result/1";

/** The lowest version that can hold the problem, so that it stays readable by whatever reads that version. */
export function problemVersion(problem: Problem): ProblemVersion {
  if (namesMessages(problem) || allNodes(problem).some(({ receivePowerW }) => receivePowerW)) return 3;
  const { count, slotStart } = problem.links;
  // Links are sorted by receiver, so a slot's links to stations come first.
  const hasUplinks = slotStart.some((first) => first < count && linkKind(problem, first) === "uplink");
  return problem.bands || hasUploads(problem) || hasUplinks || allNodes(problem).some(({ kind }) => kind) ? 2 : 1;
}

/** A problem file's notes are lines of text in every version, so a note's code follows its line, in brackets. */
export function storedNote(note: Note): string {
  return `${noteLine(note)} [${note.code}]`;
}

export function noteOfStored(stored: string): Note {
  const [, line = stored, code] = /^(.*) \[([a-z-]+)\]$/s.exec(stored) ?? [];
  const read = noteOfLine(line, code);
  // Brackets that hold no code are the writer's own words.
  return read.code === code ? read : noteOfLine(stored);
}

/** What to write besides the usual files, and which existing files may be replaced. */
export interface SaveOptions {
  /** Also write a .mat file for MATLAB, Octave or SciPy. Default false. */
  readonly mat?: boolean;
  /** Replace files even if Sealane did not write them, or they were edited since. Default false. */
  readonly force?: boolean;
  /** Files that must not be replaced without `force`, such as those that the problem was read from. */
  readonly inputs?: readonly string[];
}

export function jsonText(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
