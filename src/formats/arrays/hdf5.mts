import { Dataset, File, Group, ready, type Metadata } from "h5wasm/node";
import { damaged } from "../../files/decompress.js";
import { checkLimit } from "../../files/limits.js";
import { InputError } from "../../model/errors.js";
import {
  checkArrayBytes,
  isElementType,
  pairedMagnitudes,
  valuesIn,
  type ElementType,
  type StoredArray,
  type ValueAt,
} from "./stored-array.js";

const library = await ready;
library.activate_throwing_error_handler();

/** HDF5's type classes. */
const [INTEGER, FLOAT] = [0, 1];
/** The library's memory never shrinks, so an array passes through it in slabs of about this size. */
const SLAB_BYTES = 1 << 25;

/** The numeric arrays of an HDF5 file, or of a version 7.3 MAT-file, which is one. Groups are searched like structs. */
export function hdf5Arrays(path: string, isMat: boolean): StoredArray[] {
  const arrays: StoredArray[] = [];
  let objects = 0;
  const search = (group: Group, names: readonly string[]): void => {
    checkLimit("nesting", names.length, path);
    // MATLAB keeps the insides of cells and objects under names such as #refs#.
    for (const key of group.keys().filter((name) => !name.startsWith("#"))) {
      checkLimit("hdf5Objects", ++objects, path);
      const item = group.get(key);
      if (item instanceof Group && !("MATLAB_sparse" in item.attrs)) search(item, [...names, key]);
      if (!(item instanceof Dataset) || !isNumeric(item)) continue;
      const { metadata, path: inner } = item;
      const variable = [...names, key].join(".");
      const packing = packingOf(item);
      const unit = item.attrs.units?.value;
      arrays.push({
        variable,
        // MATLAB stores its column-major arrays with the axes reversed.
        shape: isMat ? [...metadata.shape!].reverse() : metadata.shape!,
        isColumnMajor: isMat,
        isComplex: metadata.compound_type !== undefined,
        hasGaps: packing.fills.length > 0,
        axisNames: metadata.shape!.map((_, axis) => axisName(item, axis)),
        unit: typeof unit === "string" ? unit : undefined,
        read: async () =>
          unpacked(
            withFile(path, (file) => readValues(file.get(inner) as Dataset, `${path}, ${variable}`)),
            packing,
          ),
      });
    }
  };
  withFile(path, (file) => search(file, []));
  return arrays;
}

/** How netCDF's conventions store a value: as (value − offset) / scale, or as one of `fills` if there is none. */
interface Packing {
  readonly scale: number;
  readonly offset: number;
  readonly fills: readonly number[];
}

/** What netCDF leaves in a cell that was never written. By its conventions, every value of one byte is data. */
const DEFAULT_FILLS: Partial<Record<ElementType, number>> = {
  i2: -32_767,
  u2: 65_535,
  i4: -2_147_483_647,
  u4: 4_294_967_295,
  f4: 9.969209968386869e36,
  f8: 9.969209968386869e36,
};

function packingOf({ attrs, metadata }: Dataset): Packing {
  const numbers = (name: string): number[] => {
    const value: unknown = attrs[name]?.value ?? [];
    return (typeof value === "object" ? Array.from(value as ArrayLike<unknown>) : [value]).map(Number);
  };
  const [[scale = 1], [offset = 0]] = [numbers("scale_factor"), numbers("add_offset")];
  const fills = [...numbers("_FillValue"), ...numbers("missing_value")];
  if (!("DIMENSION_LIST" in attrs)) return { scale, offset, fills };
  const unwritten = "_FillValue" in attrs ? undefined : DEFAULT_FILLS[partType(metadata)!];
  return { scale, offset, fills: [...fills, unwritten ?? NaN] };
}

function unpacked(storedAt: ValueAt, { scale, offset, fills }: Packing): ValueAt {
  if (scale === 1 && offset === 0 && fills.length === 0) return storedAt;
  return (index) => {
    const stored = storedAt(index);
    return fills.includes(stored) ? NaN : stored * scale + offset;
  };
}

function axisName(dataset: Dataset, axis: number): string | undefined {
  return "DIMENSION_LIST" in dataset.attrs ? dataset.get_attached_scales(axis)[0]?.replace(/^.*\//, "") : undefined;
}

function withFile<Value>(path: string, use: (file: File) => Value): Value {
  try {
    const file = new File(path, "r");
    try {
      return use(file);
    } finally {
      file.close();
    }
  } catch (error) {
    // The library's message is a whole stack of C calls, whose last one has the cause.
    const cause = [...String((error as Error).message).matchAll(/\(\): (.*)/g)].at(-1)?.[1];
    throw damaged(error instanceof InputError ? error : (cause?.slice(0, 100) ?? error), "HDF5", path);
  }
}

function elementType({ type, size, signed }: Metadata): ElementType | undefined {
  const name = `${type === FLOAT ? "f" : signed ? "i" : "u"}${size}`;
  return (type === FLOAT || type === INTEGER) && isElementType(name) ? name : undefined;
}

/** The type of the numbers, or of each half of a complex one, which h5py and MATLAB store as a pair. */
function partType(metadata: Metadata): ElementType | undefined {
  const members = metadata.compound_type?.members;
  if (!members) return elementType(metadata);
  const isPair = /^(r,i|re,im|real,imag)$/i.test(members.map(({ name }) => name).join());
  return isPair && metadata.size === 2 * members[0].size ? elementType(members[0]) : undefined;
}

function isNumeric({ metadata, attrs }: Dataset): boolean {
  const isOther = "MATLAB_empty" in attrs || "MATLAB_int_decode" in attrs || "MATLAB_object_decode" in attrs;
  const isAxis = attrs.CLASS?.value === "DIMENSION_SCALE";
  return (
    !isOther && !isAxis && metadata.shape !== null && !metadata.virtual_sources && partType(metadata) !== undefined
  );
}

function readValues(dataset: Dataset, place: string): ValueAt {
  const { metadata } = dataset;
  const [rows, ...rest] = metadata.shape!;
  const rowBytes = rest.reduce((product, length) => product * length, metadata.size);
  checkArrayBytes(rows * rowBytes, place);
  // HDF5 keeps the numbers from 256 up for plug-ins.
  const plugIn = dataset.filters.find(({ id }) => id >= 256);
  if (plugIn) throw new InputError(`This array is packed with ${plugIn.name}. Save it with gzip, or unpacked.`, place);
  const bytes = Buffer.allocUnsafeSlow(rows * rowBytes);
  const chunkRows = metadata.chunks?.[0] ?? 1;
  const step = Math.min(rows, chunkRows * Math.ceil(SLAB_BYTES / (chunkRows * rowBytes)));
  const slab = Number(library._malloc(step * rowBytes)) >>> 0;
  if (slab === 0) checkArrayBytes(Infinity, place);
  try {
    for (let row = 0; row < rows; row += step) {
      const count = Math.min(step, rows - row);
      const [counts, starts] = [[count, ...rest].map(BigInt), [row, ...rest.map(() => 0)].map(BigInt)];
      library.get_dataset_data(
        dataset.file_id,
        dataset.path,
        counts,
        starts,
        counts.map(() => 1n),
        BigInt(slab),
      );
      bytes.set(library.HEAPU8.subarray(slab, slab + count * rowBytes), row * rowBytes);
    }
  } finally {
    library._free(slab);
  }
  // The library hands over every number in little-endian order.
  const part = valuesIn(bytes, partType(metadata)!, true);
  return metadata.compound_type ? pairedMagnitudes(part) : part;
}
