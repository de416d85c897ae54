import { MissingColumns, tryLayout, type ColumnSpec, type Table } from "../../files/table";
import type { Text } from "../../files/text";
import { InputError } from "../../model/errors";
import type { TrackReading } from "../options";
import { MAPPING_ADVICE, TRACK_COLUMNS, type TrackRole } from "./column-names";

/** A table of tracks has its position in two columns or one, and its time under one of three headings. */
const SHAPES: TrackRole[][] = [
  ["time", "lat", "lon"],
  ["time", "position"],
  ["departure", "lat", "lon"],
  ["departure", "position"],
  ["date", "lat", "lon"],
  ["date", "position"],
];

/** The layout of a table of tracks, or the reason why this text is none. */
export function findTrackTable(text: Text, { columns: mapping }: TrackReading): Table<TrackRole> | InputError {
  let refusal: InputError | undefined;
  for (const required of SHAPES) {
    if (mapping?.position !== undefined && !required.includes("position")) continue;
    const columns: Record<TrackRole, ColumnSpec> = { ...TRACK_COLUMNS };
    for (const role of required) columns[role] = { ...columns[role], optional: false };
    const table = tryLayout(text, { columns, mapping, advice: MAPPING_ADVICE });
    if (!(table instanceof InputError)) {
      if (required.includes("position")) table.columns.lat = table.columns.lon = -1;
      else table.columns.position = -1;
      return table;
    }
    refusal ??= table;
    if (!(table instanceof MissingColumns)) break;
  }
  return refusal!;
}
