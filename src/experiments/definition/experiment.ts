import type { Policy } from "../../replay/types";
import type { Quantity, Scenario } from "../../scenario/definition/scenario";
import type { Method } from "../../schedulers/options";

export const EXPERIMENT_FORMAT = "sealane-experiment/1";

/**
 * New values by key: a path into the scenario, such as `stations[0].power`, an option of `loadProblem` for other
 * inputs, a setting of the methods, or `scenario` for another input file.
 */
export type Changes = Record<string, unknown>;

/** An experiment as users write it, in a YAML or JSON file or as an object. docs/experiments.md gives each default. */
export interface Experiment {
  format?: string;
  title?: string;
  /** Markdown, with `$…$` maths. */
  notes?: string;
  /** Any file that `loadProblem` takes, or a scenario. It may be left out where the sweep names the files. */
  scenario?: string | Scenario;
  /** Applies to every run. */
  set?: Changes;
  /** Every combination is run. A plain value goes to the key that it stands under. A case can set any keys. */
  sweep?: Record<string, (Label | { label: Label; set: Changes })[] | FilePattern | TimeWindows>;
  methods: (Method | ExperimentMethod)[];
  /** A list, or a count: 3 stands for 1, 2 and 3. */
  seeds?: number | number[];
  measures?: OwnMeasure[];
  /** Titles for all figures, by parameter or measure. */
  labels?: Record<string, string>;
  figures?: ExperimentFigure[];
}

/** Such as `channels/*.mat`. */
type FilePattern = string;

/** Stretches of one track file, from `start` to `end`. By default each begins where the last one ends. */
export interface TimeWindows {
  start: string;
  end: string;
  length: Quantity;
  every?: Quantity;
}

/** A function in a JavaScript or TypeScript file of the user's. It gets `{ seed, options }` as its last argument. */
export interface OwnFunction {
  module: string;
  export?: string;
  options?: Record<string, unknown>;
  /** Files that the module reads as it runs. Those that it imports are found without help. */
  files?: string[];
}

/** A column of the results, computed from the `Result` of each run that has a schedule. */
export interface OwnMeasure extends OwnFunction {
  name?: string;
  unit?: string;
  /** `true` computes it for the policies instead, from their `ReplayResult`. */
  replay?: boolean;
}

/** `module` is the user's own scheduler, which is called with the problem. */
export interface ExperimentMethod extends Partial<OwnFunction> {
  /** Its name in tables and legends. */
  name?: string;
  method?: Method;
  wholeSlots?: boolean;
  targetGap?: number;
  timeLimitSeconds?: number;
  windowSlots?: number;
  lowerRelayPower?: boolean;
  /** Seeds the search of `joint` or `exact`. The experiment's `seeds` seed the problems. */
  seed?: number;
  /** `false` leaves the method only the links from stations. */
  relays?: boolean;
  /** Changes to the input for this method alone. They come after the sweep's. */
  set?: Changes;

  /** Replays the method's plan against the scenario's `uncertainty`: a built-in policy, or the user's own file. */
  policy?: Policy | `${string}.${string}` | OwnFunction;
  trials?: number;
  marginDb?: number;
  spareShare?: number;
  everySlots?: number;
  penaltyWeight?: number;
  trim?: boolean;
}

/** One value of a swept parameter. */
export interface Case {
  readonly label: Label;
  readonly set: Changes;
}

export type NamedMethod = ExperimentMethod & { readonly name: string };
export type NamedMeasure = OwnMeasure & { readonly name: string };

/** An experiment with its short forms spelt out and a scenario file's content inside. It is still a valid `Experiment`. */
export interface Definition extends Experiment {
  format: string;
  title: string;
  sweep: Record<string, Case[]>;
  methods: NamedMethod[];
  seeds: number[];
  measures?: NamedMeasure[];
  figures: ExperimentFigure[];
}

/** What a swept parameter's column can hold. */
export type Label = string | number | boolean;

export interface ExperimentFigure {
  /** The name of its files. */
  name: string;
  caption?: string;
  /** A swept parameter, `method`, or a measure. */
  x: string;
  /** A measure. In a map, a swept parameter. */
  y: string;
  /** Makes it a map, whose cells show this measure. */
  value?: string;
  /** In a map, one panel for each value of this parameter. */
  panels?: string;
  /** Where `x` is a measure: the parameter that changes along each curve. */
  along?: string;
  /** Keeps the runs with these values, by parameter or `method`. */
  where?: Record<string, Label | Label[]>;
  /** What `saving` is measured against: the run on the same seed that differs only in these values. */
  baseline?: Record<string, Label>;
  /** Titles, by parameter or measure. Units are added. */
  labels?: Record<string, string>;
  logX?: boolean;
  logY?: boolean;
  /** `false` leaves out the confidence intervals. */
  intervals?: boolean;
  /** Another name for the line of the bound, or `false` to leave it out. */
  bound?: boolean | string;
  reference?: ReferenceTable;
}

/** A table of values from elsewhere, such as a paper, to draw beside the curves. */
export interface ReferenceTable {
  file: string;
  /** Its name in the legend. */
  label?: string;
  /** Keeps the rows with these values, by column. */
  where?: Record<string, Label | Label[]>;
  /** The names of its columns, if they are not these. */
  x?: string;
  y?: string;
  curve?: string;
  /** The method that each of its curves is compared with. Other curves are then left out. */
  curves?: Record<string, string>;
  /** The unit of its x, if not that of the axis. */
  xUnit?: string;
  /** Brings its y to the measure's unit: 1000 for kJ, or 0.01 for percent. */
  yScale?: number;
}

/** One row of a reference table. `x` is as written, with `xUnit`, and `y` is in the measure's unit. */
export interface ReferencePoint {
  readonly curve: string;
  readonly x: string;
  readonly y: number;
}
