import { InputError } from "../../model/errors";
import { NeedsOptions } from "../links/advice";
import { AXES, type Axis } from "../links/link-source";
import { rankOf, shapeText } from "./find-array";
import type { StoredArray } from "./stored-array";

export type ByAxis = Record<Axis, number>;

/** What an array's shape must be, as a test and in words. */
export interface ExpectedShape {
  fits(lengths: ByAxis): boolean;
  readonly text: string;
  /** The shape without the ships as senders, which serves if nothing `fits`. */
  shoreOnly(lengths: ByAxis): boolean;
  /** Whether the sizes come from the array itself, and not from a problem file. */
  readonly isOpen?: boolean;
}

export interface Layout {
  /** As the option `axes` would give them. */
  readonly axes: readonly Axis[];
  readonly lengths: ByAxis;
  /** How far one step along each axis moves in memory. */
  readonly strides: ByAxis;
  readonly isShoreOnly: boolean;
}

/** One axis as it is stored. */
interface Dimension {
  readonly length: number;
  readonly stride: number;
  readonly name?: string;
}

/** The paper's order comes first. */
const ORDERS: (readonly Axis[])[] = [
  AXES,
  ["slot", "from", "to"],
  ["from", "slot", "to"],
  ["to", "from", "slot"],
  ["slot", "to", "from"],
  ["to", "slot", "from"],
];

/** A matrix of ships × slots, or else of slots × ships. */
const SHORE_ORDERS: (readonly Axis[])[] = [
  ["to", "slot"],
  ["slot", "to"],
];
const UNIT: Dimension = { length: 1, stride: 0 };

/** The ways to read the array that give the expected shape, the most usual first. */
export function fittingLayouts(array: StoredArray, expected: ExpectedShape, axes?: readonly Axis[]): Layout[] {
  const stored = dimensionsOf(array);
  const squeezed = stored.filter(({ length }) => length !== 1);
  const inOrders = (dimensions: Dimension[], orders: (readonly Axis[])[], isShoreOnly: boolean): Layout[] =>
    orders
      .filter((order) => dimensions.length <= order.length)
      .map((order) => layoutOf(dimensions, order, isShoreOnly))
      .filter(({ lengths }) => (isShoreOnly ? expected.shoreOnly(lengths) : expected.fits(lengths)));
  if (axes) {
    const ways = [stored, squeezed].flatMap((dimensions) => [
      ...(axes.length === 3 ? inOrders(dimensions, [axes], false) : []),
      ...inOrders(dimensions, [axes], true),
    ]);
    // One ship's axis is dropped with the others of length 1, which leaves the slots.
    const oneShip = stored.length === 2 ? [] : inOrders(squeezed, [["slot"]], true);
    return [...ways, ...oneShip].slice(0, 1);
  }

  const whole = (dimensions: Dimension[]): Layout[] =>
    inOrders(dimensions, ORDERS, false).filter(
      ({ axes: order, lengths }) =>
        // MATLAB drops the last axis when there is one slot.
        (dimensions.length === 3 || (dimensions.length === 2 && lengths.slot === 1)) &&
        // In a square matrix, senders come before receivers unless the user says otherwise.
        (lengths.from !== lengths.to || order.indexOf("from") < order.indexOf("to")),
    );
  const asStored = whole(stored).filter((layout) => stored.length === 3 || layout.axes[2] === "slot");
  const shore = inOrders(squeezed, SHORE_ORDERS, true);
  const solid = stored.length > 3 && squeezed.length === 3 ? whole(squeezed) : [];
  const ways = array.isText ? [...shore, ...asStored] : [...asStored, ...solid, ...shore];
  const stations = inOrders(stored.length === 3 ? stored : squeezed, [AXES], true);
  const layouts = ways.length > 0 ? ways : stations;
  // A netCDF file names its axes.
  const timeStride = stored.find(({ name = "", length }) => /^(t|times?|slots?)$/i.test(name) && length > 1)?.stride;
  const named = layouts.filter(({ strides, lengths }) => strides.slot === timeStride && lengths.slot > 1);
  return named.length > 0 ? named : layouts;
}

/** The most usual layout, and its `rivals`. Where none is usual, the array is refused. */
export function chooseLayout(
  array: StoredArray,
  expected: ExpectedShape,
  axes: readonly Axis[] | undefined,
  place: string,
): Layout & { readonly rivals: readonly Layout[] } {
  const [layout, ...others] = fittingLayouts(array, expected, axes);
  if (!layout) refuseShape(array, expected, axes, place);
  const wholeOnes = [layout, ...others].filter(({ isShoreOnly }) => !isShoreOnly);
  if (!layout.isShoreOnly && layout.axes !== AXES && wholeOnes.length > 1) {
    const choices = wholeOnes.map((way) => `[${way.axes.join(", ")}]`).join(" or ");
    const reason = `This array is ${shapeText(array.shape)}, which reads in more than one way. Set axes to ${choices}.`;
    throw new NeedsOptions(
      reason,
      place,
      wholeOnes.map((way) => ({ axes: way.axes })),
    );
  }
  // Nobody puts the slots between the two ends of a link, so that order alone is no cause for doubt.
  return { ...layout, rivals: others.filter((way) => way.isShoreOnly || way.axes[1] !== "slot") };
}

function refuseShape(
  array: StoredArray,
  expected: ExpectedShape,
  axes: readonly Axis[] | undefined,
  place: string,
): never {
  const shape = `This array is ${shapeText(array.shape)}`;
  const rank = rankOf(array);
  if (rank > 3) {
    const reduce =
      "Reduce its antennas, paths or subcarriers first, for example with (abs(h) ** 2).mean(axis=...) in NumPy.";
    throw new InputError(`${shape}, but a channel has only senders, ships and slots. ${reduce}`, place);
  }
  const order = axes ? ` in the order ${axes.join(", ")}` : "";
  const reason = `${shape}${order}, but senders × ships × slots must be ${expected.text}.`;
  if (expected.isOpen && rank === 3 && axes?.length !== 3) {
    const stations = "If its senders are stations alone, give the order of its axes.";
    throw new NeedsOptions(`${reason} ${stations}`, place, [{ axes: AXES }, { axes: ORDERS[1] }]);
  }
  const others = axes ? fittingLayouts(array, expected) : [];
  throw new NeedsOptions(
    reason,
    place,
    others.map((way) => ({ axes: way.axes })),
  );
}

function dimensionsOf({ shape, isColumnMajor, axisNames }: StoredArray): Dimension[] {
  return shape.map((length, axis) => {
    const faster = isColumnMajor ? shape.slice(0, axis) : shape.slice(axis + 1);
    return { length, stride: faster.reduce((product, other) => product * other, 1), name: axisNames?.[axis] };
  });
}

/** An axis that the array or the order lacks has length 1. */
function layoutOf(dimensions: readonly Dimension[], axes: readonly Axis[], isShoreOnly: boolean): Layout {
  const [from, to, slot] = AXES.map((axis) => dimensions[axes.indexOf(axis)] ?? UNIT);
  return {
    axes,
    lengths: { from: from.length, to: to.length, slot: slot.length },
    strides: { from: from.stride, to: to.stride, slot: slot.stride },
    isShoreOnly,
  };
}
