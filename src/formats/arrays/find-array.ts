import { collect, peek, startsWith } from "../../files/chunks";
import { openSources } from "../../files/source";
import { InputError } from "../../model/errors";
import { didYouMean } from "../../text/suggest";
import { NeedsOptions } from "../links/advice";
import { isMatFile, MatReader } from "./mat-reader";
import { NPY_HEAD_BYTES, NPY_SIGNATURE, parseNpyHeader, readNpyValues } from "./npy";
import { checkArrayBytes, type StoredArray, type ValueAt } from "./stored-array";

const OCTAVE = /^(# Created by Octave|Octave-1-)/;
const HDF5_SIGNATURE = "894844460d0a1a0a";

/** The kind of array file that starts with these bytes, if any. */
function arrayFormat(head: Buffer, name: string): "npy" | "mat" | "mat-7.3" | "hdf5" | undefined {
  const start = head.toString("latin1", 0, 32);
  if (OCTAVE.test(start)) throw new InputError("This is in Octave's own format. Save it again with save -v7.", name);
  if (/^MATLAB 7\.\d MAT/.test(start)) return "mat-7.3";
  // An HDF5 file may start with a block of its user's own.
  if ([0, 512, 1024, 2048, 4096].some((at) => startsWith(head.subarray(at), HDF5_SIGNATURE))) return "hdf5";
  return startsWith(head, NPY_SIGNATURE) ? "npy" : isMatFile(head) ? "mat" : undefined;
}

function isClassicNetcdf(head: Buffer): boolean {
  return ["43444601", "43444602", "43444605"].some((signature) => startsWith(head, signature));
}

export async function isArrayFile(path: string): Promise<boolean> {
  for await (const { name, chunks } of openSources(path)) {
    const { head } = await peek(chunks, NPY_HEAD_BYTES);
    if (arrayFormat(head, name) || isClassicNetcdf(head)) return true;
  }
  return false;
}

/** The numeric arrays in a .npy, .npz, .mat or HDF5 file, known by content. Undefined if the file is of another kind. */
export async function listArrays(path: string): Promise<StoredArray[] | undefined> {
  let arrays: StoredArray[] | undefined;
  for await (const { name, chunks: source, path: onDisk } of openSources(path)) {
    const { head, chunks } = await peek(source, NPY_HEAD_BYTES);
    const format = arrayFormat(head, name);
    if (isClassicNetcdf(head)) {
      const convert = 'Convert it with nccopy -k nc4 old.nc new.nc, or with xarray\'s to_netcdf(format="NETCDF4").';
      throw new InputError(`This is a netCDF file of the classic kind, and only netCDF-4 is read. ${convert}`, name);
    }
    if (format === "hdf5" || format === "mat-7.3") {
      if (!onDisk) throw new InputError("An HDF5 file is not read from inside an archive. Unpack it first.", name);
      return (await import("./hdf5.mjs")).hdf5Arrays(onDisk, format === "mat-7.3");
    }
    if (format === "npy") {
      const { shape, isColumnMajor, descr } = parseNpyHeader(head, name);
      const variable = name.slice(`${path}, `.length).replace(/\.npy$/, "");
      (arrays ??= []).push({
        variable,
        shape,
        isColumnMajor,
        isComplex: descr[1] === "c",
        read: () => readMember(path, name),
      });
    } else if (format === "mat") {
      const bytes = await collect(chunks, (size) => checkArrayBytes(size, name));
      arrays = (arrays ?? []).concat(new MatReader(bytes, name).arrays());
    }
  }
  return arrays;
}

async function readMember(path: string, member: string): Promise<ValueAt> {
  for await (const { name, chunks } of openSources(path)) if (name === member) return await readNpyValues(chunks, name);
  throw new InputError("This file changed while it was being read.", path);
}

/** The array of that name, or else the only one that `fits` among those whose names `promise` the most. */
export function chooseArray(
  arrays: readonly StoredArray[],
  variable: string | undefined,
  fits: (array: StoredArray) => boolean,
  promise: (array: StoredArray) => number,
  place: string,
): StoredArray {
  if (arrays.length === 0) throw new InputError("This file holds no full numeric array.", place);
  const listing = (some: readonly StoredArray[]): string =>
    some
      .slice(0, 12)
      .map((array) => `${array.variable} (${shapeText(array.shape)})`.trim())
      .join(", ");
  const choices = (some: readonly StoredArray[]): { variable?: string }[] =>
    [...some]
      .sort((a, b) => promise(b) - promise(a))
      .slice(0, 3)
      .map((array) => ({ variable: array.variable || undefined }));
  if (variable !== undefined) {
    const names = arrays.map((array) => array.variable);
    // HDF5's own tools write a path with slashes.
    const found = arrays.find((array) =>
      [variable, variable.replace(/^\//, "").replaceAll("/", ".")].includes(array.variable),
    );
    if (found) return found;
    const hint = didYouMean(variable, names.filter(Boolean));
    const reason = `There is no numeric array "${variable}". There are: ${listing(arrays)}.${hint}`;
    throw new NeedsOptions(reason, place, choices(arrays.filter(fits)));
  }
  // A matrix can pass for the links of a single slot, but not beside an array with all three axes.
  const solid = arrays.filter((array) => array.shape.length === 3 && fits(array));
  // Nor can a list of times or distances pass for one ship's channel beside a matrix.
  const flat = arrays.filter((array) => array.shape.length > 1 && fits(array));
  const shaped = arrays.length === 1 ? arrays : ([solid, flat].find((some) => some.length > 0) ?? arrays.filter(fits));
  const most = shaped.reduce((best, array) => Math.max(best, promise(array)), 0);
  const fitting = shaped.filter((array) => promise(array) === most);
  if (fitting.length === 1) return fitting[0];
  if (fitting.length === 0) {
    const reason = `No array has the shape senders × ships × slots. There are: ${listing(arrays)}.`;
    throw new NeedsOptions(reason, place, choices(arrays.filter((array) => rankOf(array) > 1)));
  }
  throw new NeedsOptions(`Set variable to choose one of these arrays: ${listing(fitting)}.`, place, choices(fitting));
}

/** How many axes are left once those of length 1 are dropped. */
export function rankOf({ shape }: StoredArray): number {
  return shape.filter((length) => length !== 1).length;
}

export function shapeText(shape: readonly number[]): string {
  return shape.join(" × ") || "a single number";
}
