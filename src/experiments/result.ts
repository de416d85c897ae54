import type { Note } from "../model/notes";
import type { Label } from "./definition/experiment";
import type { DrawnFigure } from "./figures/draw";
import type { ExperimentRow, TimingRow } from "./definition/row";

export interface OutputOptions {
  /** The folder for the results and the stored runs. */
  readonly out: string;
  /** `false` skips the SVG, PDF and PNG files, and so the browser. */
  readonly images?: boolean;
  /** Replace files even if Sealane did not write them, or they were edited since. */
  readonly force?: boolean;
}

/** A note of an experiment. One that its runs raised says where, in its text and in these fields. */
export interface ExperimentNote extends Note {
  /** How many runs raised it. */
  readonly runs?: number;
  /** The values at which it arose, by parameter, `method` or `seed`. One that is absent had it at every value. */
  readonly settings?: Readonly<Record<string, readonly Label[]>>;
}

export interface ExperimentResult {
  readonly title: string;
  /** Markdown. */
  readonly notes: string;
  /** results.csv */
  readonly rows: ExperimentRow[];
  /** timings.csv */
  readonly timings: TimingRow[];
  readonly figures: Record<string, DrawnFigure>;
  /** Those of the runs and of the sweep, the most serious first, without the word "Warning". */
  readonly warnings: string[];
  /** The same warnings, each with its level and code. */
  readonly codedWarnings: ExperimentNote[];
}
