import type { TextOptions, TimeOptions } from "../../files/options";
import type { Modem } from "../../model/radio";
import type { DecimalMark } from "../../text/numbers";

export const LINK_VALUES = [
  "rate",
  "gain",
  "gain-db",
  "path-loss-db",
  "amplitude",
  "snr",
  "snr-db",
  "received-dbm",
  "received-w",
] as const;
/**
 * A rate in bit/s, the power gain β, 10 log₁₀ β, −10 log₁₀ β, or √β. A signal-to-noise ratio and a received power are
 * those at the link's own power.
 */
export type LinkValue = (typeof LINK_VALUES)[number];

export const AXES = ["from", "to", "slot"] as const;
export type Axis = (typeof AXES)[number];

export const LINK_ROLES = ["slot", "time", "date", "from", "to", "station", "ship", "value", "power", "band"] as const;
export type LinkRole = (typeof LINK_ROLES)[number];

/** What a table or an array of links holds. Flags, the options of `loadProblem` and a problem file's `links` share it. */
export interface LinkDescription extends TimeOptions, TextOptions {
  /** What the values are. By default the column's or the array's name says. An array whose name does not holds gains. */
  readonly holds?: LinkValue;
  /** Tables: the name of each role's column, or its position from 1. */
  readonly columns?: { readonly [role in LinkRole]?: string | number };
  /** Tables: a pattern such as `SNR_*`. Each column that matches is one ship's link from the station. */
  readonly wide?: string;
  /** Tables: only the rows with these cells are read, such as `{ direction: "DL" }`. */
  readonly where?: Readonly<Record<string, string | number>>;
  /** Values that stand for no sample, such as -999. */
  readonly missing?: readonly (string | number)[];
  /** Tables of slots: the number of the first slot. Default 0. */
  readonly firstSlot?: number;
  /** Tables of times: when slot 0 starts, as a date or in the column's own numbers. Default: at the first sample. */
  readonly start?: string | number | Date;
  /** Tables of times: the last time to keep. */
  readonly end?: string | number | Date;
  /** Tables of times: a gap up to this long, such as "30 s", keeps the rate before it. By default a gap has no link. */
  readonly fillGaps?: string | number;
  /** Tables: the decimal mark, where `1,234` could mean either. */
  readonly decimal?: DecimalMark;
  /** Arrays: which one in a .npz, .mat, HDF5 or netCDF file. */
  readonly variable?: string;
  /** Arrays and matrices: the order of the axes, such as `["slot", "to"]` for a row for each slot. */
  readonly axes?: readonly Axis[];
}

export const DESCRIPTION_KEYS = Object.keys({
  columns: true,
  wide: true,
  holds: true,
  where: true,
  missing: true,
  firstSlot: true,
  start: true,
  end: true,
  fillGaps: true,
  timeUnit: true,
  timeZone: true,
  dateOrder: true,
  variable: true,
  axes: true,
  decimal: true,
  encoding: true,
} satisfies Record<keyof LinkDescription, true>) as (keyof LinkDescription)[];

/** The description among any settings, without keys for those that are not set. */
export function descriptionOf(settings: LinkDescription): LinkDescription {
  return Object.fromEntries(
    DESCRIPTION_KEYS.flatMap((key) => (settings[key] === undefined ? [] : [[key, settings[key]]])),
  );
}

/** What turns a gain into the rate of (2d). */
export interface DatasetRadio {
  readonly bandwidthHz: number;
  /** Noise and interference in one subcarrier: σ² + M. */
  readonly noiseW: number;
  /** Slower links are left out. */
  readonly minRateBps?: number;
}

/** A table in memory: an object for each row, a list of numbers for each row of a matrix, or a danfo DataFrame. */
export type LinkRows = readonly object[] | { readonly columns: readonly string[]; readonly values: unknown };

/** A table or an array with a value for each link, and how to read it. */
export interface LinkSource extends LinkDescription {
  /** The path, or what messages call `rows`. */
  readonly file: string;
  /** The path as a problem file has it. */
  readonly writtenFile?: string;
  readonly rows?: LinkRows;
  readonly radio?: DatasetRadio;
  /** Default: Shannon's rate. */
  readonly modem?: Modem;
  /** The file that the modem's table came from. */
  readonly modemFile?: string;
}
