import type { TextOptions, TimeOptions } from "../../files/options";
import type { Modem } from "../../model/radio";
import type { DecimalMark } from "../../text/numbers";

/** The kinds of value that a channel dataset can hold. */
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
 * What the numbers of a channel dataset are.
 *
 * - `rate`: a rate in bit/s.
 * - `gain`, `gain-db` and `path-loss-db`: the power gain β, 10 log₁₀ β, and −10 log₁₀ β.
 * - `amplitude`: √β.
 * - `snr` and `snr-db`: the signal-to-noise ratio at the sender's power.
 * - `received-dbm` and `received-w`: the received power, at the sender's power.
 */
export type LinkValue = (typeof LINK_VALUES)[number];

/** The axes that an array of links can have. */
export const AXES = ["from", "to", "slot"] as const;
/** What one axis of an array counts: the senders, the receivers or the slots. */
export type Axis = (typeof AXES)[number];

/** What a column of a table of links can hold. */
export const LINK_ROLES = ["slot", "time", "date", "from", "to", "station", "ship", "value", "power", "band"] as const;
/**
 * What a column holds. `from` and `to` share one numbering of the nodes, while `station` and `ship` each have their
 * own.
 */
export type LinkRole = (typeof LINK_ROLES)[number];

/** What a table or an array of links holds. Flags, the options of `loadProblem` and a problem file's `links` share it. */
export interface LinkDescription extends TimeOptions, TextOptions {
  /** What the values are. By default the column's or the array's name says. An array whose name does not holds gains. */
  readonly holds?: LinkValue;
  /**
   * Tables: which column holds what, by its name or by its position from 1, such as `{ ship: "IMSI", value: 4 }`. By
   * default they are found by their names.
   */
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
  /** Tables of times: the last time to keep. Default: the last sample. */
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
export type LinkRows =
  | readonly object[]
  | {
      /** The names of the DataFrame's columns. */
      readonly columns: readonly string[];
      /** Its cells, row by row. */
      readonly values: unknown;
    };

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
