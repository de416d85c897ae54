// Sets the values of a reference table beside ours.
import { InputError } from "../../model/errors";
import type { ExperimentFigure, ReferencePoint } from "../definition/experiment";
import type { FactorScale } from "./scales";
import type { Summary } from "./summarise";

/** A published value beside ours, in the measure's own unit. */
export interface ReferenceDifference {
  /** Its name in the table. */
  readonly curve: string;
  /** Our method that it is compared with. */
  readonly method: string;
  /** In the unit of the axis, or as text for a category. */
  readonly x: number | string;
  /** The published value. */
  readonly published: number;
  /** Absent where we have no schedule, or did not run that x. */
  readonly ours?: number;
  /** ours / published − 1 */
  readonly difference?: number;
}

export interface PlacedPoint extends ReferencePoint {
  /** Our method, or the curve's own name if it has none. */
  readonly method: string;
  readonly at: number;
}

/** Tables and labels round their x differently. */
const SAME_X = 1e-3;

/** `steps` is absent where x is a measure. A table with one unnamed curve goes with the only method. */
export function placePoints(
  points: readonly ReferencePoint[],
  { name, reference }: ExperimentFigure,
  methods: readonly string[],
  steps?: FactorScale,
): PlacedPoint[] {
  return points.flatMap((point) => {
    const at = steps ? steps.placeOf(point.x) : Number(point.x);
    const method =
      reference?.curves?.[point.curve] ?? (point.curve === "" && methods.length === 1 ? methods[0] : point.curve);
    if (at !== undefined && Number.isFinite(at)) return [{ ...point, method, at }];
    if (steps?.isCategorical && points.some(({ x }) => steps.placeOf(x) !== undefined)) return [];
    throw new InputError(
      `x is "${point.x}", which has no place on the axis. Check x and xUnit.`,
      `the reference of ${name}`,
    );
  });
}

export function differencesOf(
  points: readonly PlacedPoint[],
  summaries: readonly Summary[],
  figure: ExperimentFigure,
  steps: FactorScale,
): ReferenceDifference[] {
  return points.map(({ curve, method, at, x, y: published }) => {
    const distance = ({ labels }: Summary): number => Math.abs(steps.positionOf(labels[figure.x]) - at);
    const [nearest] = summaries
      .filter(({ labels, isYardstick }) => !isYardstick && (figure.x === "method" || labels.method === method))
      .filter((summary) => distance(summary) <= SAME_X * Math.abs(at))
      .sort((a, b) => distance(a) - distance(b));
    const ours = nearest?.estimates[figure.y].mean;
    const difference = ours === undefined || published === 0 ? undefined : ours / published - 1;
    return { curve, method, x: steps.isCategorical ? x : at, published, ours, difference };
  });
}
