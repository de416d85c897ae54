// What the plots of a sweep take: plain numbers in the units of their axes, and text that is not yet escaped.
import type { Estimate } from "../../analysis/interval";

export interface SweepAxis {
  /** With its unit. It may hold maths. */
  readonly title: string;
  readonly isLog?: boolean;
  readonly fromZero?: boolean;
  /** The swept values, where the axis is a parameter. Categories lie at 0, 1, 2 and so on. */
  readonly steps?: readonly { readonly at: number; readonly text: string }[];
  readonly isCategorical?: boolean;
}

/** How many runs a mean has, of those that were made. */
export interface Counted {
  readonly averaged: number;
  readonly runs: number;
  /** For a saving, the runs whose baseline found no schedule. */
  readonly baselineFailed?: number;
}

export interface CurvePoint extends Counted {
  readonly x: Estimate;
  readonly y: Estimate;
  /** The swept value. */
  readonly step: string;
}

export interface Curve {
  readonly name: string;
  /** Absent where the methods lie along the axis. */
  readonly method?: string;
  /** The values of the other parameters, which tell the curves of one method apart. */
  readonly setting: string;
  readonly points: readonly CurvePoint[];
  /** A line to measure the methods against, such as a lower bound. */
  readonly isYardstick?: boolean;
  /** Whether its name gets a †, which a caution explains. */
  readonly isMarked?: boolean;
}

/** Values from elsewhere, such as a paper. */
export interface PublishedPoints {
  readonly source: string;
  /** A set that has the name of a curve takes its colour. */
  readonly sets: readonly { readonly name: string; readonly x: readonly number[]; readonly y: readonly number[] }[];
}

export interface CurvesData {
  readonly x: SweepAxis;
  readonly y: SweepAxis;
  readonly curves: readonly Curve[];
  /** All of the experiment's methods, drawn here or not, so that each looks the same in every figure. */
  readonly methods: readonly string[];
  /** The parameter that changes along a curve. */
  readonly along: string;
  readonly isJoined: boolean;
  readonly published?: PublishedPoints;
  /** The steps of x at which no schedule exists. */
  readonly infeasible?: { readonly at: readonly number[]; readonly label: string };
}

export interface HeatmapCell extends Counted, Estimate {
  readonly column: number;
  readonly row: number;
  /** The runs that found a schedule. */
  readonly solved: number;
  /** Whether its value gets a †, which a caution explains. */
  readonly isMarked?: boolean;
}

export interface HeatmapData {
  readonly title: string;
  readonly x: SweepAxis;
  readonly y: SweepAxis;
  readonly panels: readonly { readonly title?: string; readonly cells: readonly HeatmapCell[] }[];
}

export function isPartial({ averaged, runs }: Counted): boolean {
  return averaged < runs;
}
