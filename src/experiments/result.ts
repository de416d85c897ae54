import type { Note } from "../model/notes";
import type { Label } from "./definition/experiment";
import type { DrawnFigure } from "./figures/draw";
import type { ExperimentRow, TimingRow } from "./definition/row";

/** Where an experiment's results go. */
export interface OutputOptions {
  /** The folder for the results and the stored runs. */
  readonly out: string;
  /** `false` skips the SVG, PDF and PNG files, which need a browser. Default true. */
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

/** The rows, figures and warnings of an experiment. `show` draws it in a notebook. */
export interface ExperimentResult {
  /** The experiment's title. */
  readonly title: string;
  /** Its notes, in Markdown. */
  readonly notes: string;
  /** A row for each run, as in results.csv. */
  readonly rows: ExperimentRow[];
  /** The time that each run took, as in timings.csv. */
  readonly timings: TimingRow[];
  /** Each figure by its name. */
  readonly figures: Record<string, DrawnFigure>;
  /** The warnings of the runs and of the sweep, the most serious first, without the word "Warning". */
  readonly warnings: string[];
  /**
   * The same warnings, each with its level and code. In results of an earlier release, the runs' warnings have the code
   * `other-warning`.
   */
  readonly codedWarnings: ExperimentNote[];
}
