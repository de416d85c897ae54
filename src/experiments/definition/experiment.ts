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
  /** The version of the format, which is `sealane-experiment/1`. */
  format?: string;
  /** The heading of the report. Default: the file's name. */
  title?: string;
  /** Text for the report, in Markdown with `$…$` maths. */
  notes?: string;
  /** Any file that `loadProblem` takes, or a scenario. It may be left out where the sweep names the files. */
  scenario?: string | Scenario;
  /** Changes to the input for every run. `null` removes a key. */
  set?: Changes;
  /**
   * The values of each parameter, such as `{ subcarriers: [2, 4] }`. Every combination is run. A value of the form
   * `{ label, set }` is a named case, which can set several keys.
   */
  sweep?: Record<
    string,
    | (
        | Label
        | {
            /** The case's name in tables and figures. */
            label: Label;
            /** The keys that it sets. */
            set: Changes;
          }
      )[]
    | FilePattern
    | TimeWindows
  >;
  /** The methods to compare: their names, or objects with their settings. */
  methods: (Method | ExperimentMethod)[];
  /**
   * The seeds on which each point is run: a list, or a count, so that 3 stands for 1, 2 and 3. Default: the scenario's
   * seed.
   */
  seeds?: number | number[];
  /** Measures of your own, each of which becomes a column of the results. */
  measures?: OwnMeasure[];
  /** Titles for all figures, by parameter or measure. */
  labels?: Record<string, string>;
  /** The figures to draw from the results. */
  figures?: ExperimentFigure[];
}

/** Such as `channels/*.mat`. */
type FilePattern = string;

/** Stretches of one track file, from `start` to `end`. By default each begins where the last one ends. */
export interface TimeWindows {
  /** The start of the first stretch. */
  start: string;
  /** The time by which the last one ends. */
  end: string;
  /** The length of each. */
  length: Quantity;
  /** The time from one's start to the next one's. Default: their length. */
  every?: Quantity;
}

/** A function in a JavaScript or TypeScript file of the user's. It gets `{ seed, options }` as its last argument. */
export interface OwnFunction {
  /** The path of the file. */
  module: string;
  /** The name of the function. Default: the file's default export. */
  export?: string;
  /** Values that are passed to the function. */
  options?: Record<string, unknown>;
  /** Files that the module reads as it runs. Those that it imports are found without help. */
  files?: string[];
}

/** A column of the results, computed from the `Result` of each run that has a schedule. */
export interface OwnMeasure extends OwnFunction {
  /** The name of its column. */
  name?: string;
  /** Its unit, for the axes of figures. */
  unit?: string;
  /** `true` computes it for the policies instead, from their `ReplayResult`. */
  replay?: boolean;
}

/** `module` is the user's own scheduler, which is called with the problem. */
export interface ExperimentMethod extends Partial<OwnFunction> {
  /** Its name in tables and legends. */
  name?: string;
  /** A built-in method. */
  method?: Method;
  /** As in `SolveOptions`: send for whole slots. */
  wholeSlots?: boolean;
  /** As in `SolveOptions`: stop this near the optimum. 0.01 makes a sweep much quicker. */
  targetGap?: number;
  /** As in `SolveOptions`: stop after this long. The numbers can then depend on the machine. */
  timeLimitSeconds?: number;
  /** As in `SolveOptions`: plan this many slots at a time. */
  windowSlots?: number;
  /** As in `SolveOptions`: relay at lower power levels. */
  lowerRelayPower?: boolean;
  /** Seeds the search of `joint` or `exact`. The experiment's `seeds` seed the problems. */
  seed?: number;
  /** `false` leaves the method only the links from stations. */
  relays?: boolean;
  /** Changes to the input for this method alone. They come after the sweep's. */
  set?: Changes;

  /** Replays the method's plan against the scenario's `uncertainty`: a built-in policy, or the user's own file. */
  policy?: Policy | `${string}.${string}` | OwnFunction;
  /** With a policy: the number of voyages to play in each run. */
  trials?: number;
  /** For the policy `margin`: plan as if every link were this much weaker. */
  marginDb?: number;
  /** For the policy `margin`: plan as if every demand were larger by this share. */
  spareShare?: number;
  /** For the policy `replan`: the slots between routine plans. */
  everySlots?: number;
  /** For the policy `lyapunov`: the weight of energy against the backlog. */
  penaltyWeight?: number;
  /** For your own policy: drop or shorten the rows that break a rule. */
  trim?: boolean;
  /** For a policy: false skips the oracle, which costs a solve for each trial. */
  oracle?: boolean;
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

/** A figure of an experiment: curves of one measure, or a heat map. */
export interface ExperimentFigure {
  /** The name of its files. */
  name: string;
  /** Its caption, in Markdown. */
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
  /** Makes the x axis logarithmic. */
  logX?: boolean;
  /** Makes the y axis logarithmic. */
  logY?: boolean;
  /** `false` leaves out the confidence intervals. */
  intervals?: boolean;
  /** Another name for the line of the bound, or `false` to leave it out. */
  bound?: boolean | string;
  /** Published values to draw beside the curves. */
  reference?: ReferenceTable;
}

/** A table of values from elsewhere, such as a paper, to draw beside the curves. */
export interface ReferenceTable {
  /** The path of the table. */
  file: string;
  /** Its name in the legend. */
  label?: string;
  /** Keeps the rows with these values, by column. */
  where?: Record<string, Label | Label[]>;
  /** The name of its column of x values. Default `x`. */
  x?: string;
  /** The name of its column of y values. Default `y`. */
  y?: string;
  /** The name of the column that says which curve a row belongs to. Default `curve`. */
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
