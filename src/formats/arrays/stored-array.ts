import { InputError } from "../../model/errors";

/** MATLAB's own limit on a variable in its default format. */
export const MAX_ARRAY_BYTES = 2 ** 31;

/** An array in a file, of which only the description has been read. */
export interface StoredArray {
  /** Empty for a .npy file. */
  readonly variable: string;
  readonly shape: readonly number[];
  /** Whether the first index changes fastest, as in MATLAB and Fortran. */
  readonly isColumnMajor: boolean;
  /** A complex array is read as its magnitudes. */
  readonly isComplex: boolean;
  /** Whether NaN stands for no link, as it does for an empty cell or netCDF's fill value. */
  readonly hasGaps?: boolean;
  /** Whether it is a text of numbers, whose two axes are never a single slot's senders and receivers by default. */
  readonly isText?: boolean;
  /** What a netCDF file calls each axis, and its values' unit. */
  readonly axisNames?: readonly (string | undefined)[];
  readonly unit?: string;
  read(): Promise<ValueAt>;
}

/** The element at a position in memory order. */
export type ValueAt = (index: number) => number;

const READERS = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
} satisfies Record<string, (view: DataView, at: number, isLittleEndian: boolean) => number>;

/** As NumPy names them: a kind, then a width in bytes. */
export type ElementType = keyof typeof READERS;

export function isElementType(name: string): name is ElementType {
  return Object.hasOwn(READERS, name);
}

export function byteCount(shape: readonly number[], type: ElementType): number {
  return shape.reduce((product, length) => product * length, Number(type[1]));
}

/** Reads in place, so an array is never held twice. */
export function valuesIn(bytes: Buffer, type: ElementType, isLittleEndian: boolean): ValueAt {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [read, width] = [READERS[type], Number(type[1])];
  return (index) => read(view, index * width, isLittleEndian);
}

export function checkArrayBytes(bytes: number, place: string): void {
  if (bytes <= MAX_ARRAY_BYTES) return;
  const shrink = "Save it in single precision, or with fewer ships or slots, or list its links in a CSV file.";
  throw new InputError(
    `Over the limit of ${MAX_ARRAY_BYTES.toLocaleString("en-US")} bytes in an array. ${shrink}`,
    place,
  );
}

export function magnitudes(real: ValueAt, imaginary: ValueAt): ValueAt {
  return (index) => Math.sqrt(real(index) ** 2 + imaginary(index) ** 2);
}

/** The magnitudes of complex numbers whose parts alternate. */
export function pairedMagnitudes(part: ValueAt): ValueAt {
  return magnitudes(
    (index) => part(2 * index),
    (index) => part(2 * index + 1),
  );
}
