import type { Cells, Records } from "../../files/cells";
import { isoTime } from "../../files/dates";
import { jsonPieces } from "../../files/records/json";
import { KEY, type RecordShape } from "../../files/records/tree";
import { TreeRecords } from "../../files/records/tree-records";
import { plainName, type Table } from "../../files/table";
import { tableRecords } from "../../files/table/records";
import type { Text } from "../../files/text";
import { wordsOf } from "../../files/words";
import { parseNumber } from "../../text/numbers";
import { chooseColumns, type TrackColumns } from "../columns/choose";
import { idReader } from "../columns/id-candidates";
import { rankOf, RESEMBLES, type TrackRole } from "../columns/names";
import { rowTimesOf, SOME_DAY_MS } from "../columns/row-times";
import { NO_CLOCK_NOTE, type Intake } from "../intake";
import { plainGeoJson } from "./geojson";
import { RowShape } from "./table-layout";

const NOT_A_SHIP = /base ?station|aton|aid.to.nav|airborne|aircraft|rescue transponder|sart|overboard|epirb|emergency/i;
const NO_VALUE = /^(|-+|nan|na|n\/a|#n\/a|null|none|\\n)$/i;
/** Only an instrument writes these. */
const INSTRUMENT = /\b(sog|cog|rot|heading|nav ?stat\w*|navigational status)\b/;

/** Reads an agency's export, a research dump or a typed timetable: a fix a row. */
export async function readTrackTable(text: Text, table: Table<TrackRole>, intake: Intake): Promise<void> {
  const shape = new RowShape(table);
  const records = tableRecords(text, table, shape.faultOf);
  const columns = await chooseColumns(records, intake.options, text.isSheet === true);
  shape.settle(columns);
  await readFixes(records, columns, intake);
}

/** Reads the records in JSON or XML, wherever they are nested, as a table. */
export async function readTrackTree(text: Text, syntax: "JSON" | "XML", intake: Intake): Promise<void> {
  const pieces =
    syntax === "JSON" ? jsonPieces(text) : (await import("../../files/records/xml.js")).xmlPieces(text, respellXml);
  const records = new TreeRecords(text.name, pieces, fixShape(intake), (row) => takeOther(row, columns, intake));
  const columns = await chooseColumns(records, intake.options, false);
  await readFixes(records, columns, intake);
}

async function readFixes(records: Records, columns: TrackColumns, intake: Intake): Promise<void> {
  const { sample, position, time, isTyped } = columns;
  const { tally, traits, times, statedSpeeds } = intake;
  intake.positionAdvice ??= columns.positionAdvice;
  const hasMmsis = /mmsi/i.test(sample.header[columns.id] ?? "");
  traits.idsAreMmsis ||= hasMmsis;
  traits.mayBeTimetable ||= isTyped;
  traits.idMayBeRecords ||= columns.mayNumberRows;
  traits.isRecorded ||= sample.header.some((name) => INSTRUMENT.test(wordsOf(name)));
  for (const note of time ? columns.notes : [...columns.notes, NO_CLOCK_NOTE]) tally.note(note);

  const { latOf, lonOf } = position;
  const ownIdOf = idReader(columns.id, isTyped && !hasMmsis);
  const idOf = (row: Cells): string =>
    ownIdOf(row) || (row.list ? intake.unnamed.track(row.list) : columns.id < 0 ? intake.unnamed.lone() : "");
  const timesOf = time ? rowTimesOf(time, sample, { times, tally }) : () => [isoTime(SOME_DAY_MS)];
  // A timetable's rows lean on those above them, and unnamed ships are numbered, so each row is read even outside the area.
  const readsEveryRow = isTyped || columns.id < 0 || time?.date.length === 1;

  const onRow = (row: Cells): void => {
    const latDeg = latOf(row);
    const lonDeg = lonOf(row);
    const isPlaced = !Number.isNaN(latDeg + lonDeg);
    if (!isPlaced && row.lacks?.(position.columns[0])) return takeOther(row, columns, intake);
    const garbled = isPlaced ? undefined : garbledPosition(row, position.columns);
    if (garbled) tally.drop("corrupt", row, `"${garbled}" is not a position`);
    const isAdmitted = !garbled && intake.admits(latDeg, lonDeg, row);
    if (!isAdmitted && isPlaced && !readsEveryRow && !times.wantsClues) return;

    const id = idOf(row);
    const spellings = timesOf(row, id);
    // A ship's name may come in a row of its own, with no position.
    if (columns.name >= 0 && (isAdmitted || !isPlaced) && !intake.names.has(id))
      intake.setName(id, row.text(columns.name));
    if (!isAdmitted) return void (times.wantsClues && times.read(spellings[0], row));
    if (columns.kind >= 0 && NOT_A_SHIP.test(row.text(columns.kind))) {
      return tally.drop("not-a-ship", row, row.text(columns.kind));
    }
    if (/^\d[.,]\d+E\+\d+$/.test(id)) return intake.dropWanted(row, `a spreadsheet has rounded the id to ${id}`);
    if (columns.speed >= 0 && statedSpeeds.wantsMore)
      statedSpeeds.add(latDeg, lonDeg, parseNumber(row.text(columns.speed)));
    for (const spelling of spellings) {
      const readings = intake.readTime(spelling, row);
      if (readings) intake.add(id, readings, latDeg, lonDeg, row);
    }
  };
  await records.forEach(onRow, (where, fault) => tally.drop("corrupt", where, fault));
}

/** A record that is no fix may still name its ship. */
function takeOther(row: Cells, { id, name }: TrackColumns, intake: Intake): void {
  intake.tally.drop("other-message", row);
  intake.setName(row.text(id), row.text(name));
}

/** The text of a position that could not be read, unless it just says that there is none. */
function garbledPosition(row: Cells, columns: readonly number[]): string | undefined {
  const cells = columns.map((column) => row.text(column).trim());
  return cells.some((cell) => NO_VALUE.test(cell)) ? undefined : cells.join(", ");
}

/** In nested data, a record is an object with a position, and better one with a time or an MMSI too. */
function fixShape({ options, traits }: Intake): RecordShape {
  const { lat, position, time } = options.columns ?? {};
  const isChosen = (key: string, choice?: string | number): boolean =>
    choice !== undefined &&
    (typeof choice === "number"
      ? [`column ${choice}`]
      : [choice, ...choice.replace(/\.\d$/, "").split(".").slice(-1)]
    ).some((name) => plainName(name) === plainName(key));
  const markOfNew = (key: string): number => {
    if (isChosen(key, lat) || isChosen(key, position)) return KEY.main;
    if (rankOf(key, "lat") < Infinity || rankOf(key, "position") < RESEMBLES) return KEY.main;
    const isExtra =
      isChosen(key, time) || /mmsi/i.test(key) || [rankOf(key, "time"), rankOf(key, "date")].some(Number.isFinite);
    return isExtra ? KEY.extra : 0;
  };
  const marks = new Map<string, number>();
  return {
    markOf(key, value) {
      let mark = marks.get(key);
      if (mark === undefined) {
        mark = markOfNew(key);
        if (marks.size < 10_000) marks.set(key, mark);
      }
      return mark || (looksLikeTime(value) ? KEY.extra : 0);
    },
    meaningOf: (key) =>
      (["lat", "lon", "time"] as const).find((role) => rankOf(key, role) < RESEMBLES) ?? plainName(key),
    normalise: (tree) => plainGeoJson(tree, time, () => (traits.mayBeTimetable = true)),
  };
}

function looksLikeTime(value: unknown): boolean {
  return typeof value === "string"
    ? /^\d{4}-\d\d-\d\d.\d|^1\d{9}/.test(value)
    : typeof value === "number" && value > 1e9;
}

/** KML and GML 2 put the longitude first, as WKT does. */
function respellXml(key: string, text: string): string {
  const point = /^coord(inates)?$/.test(key)
    ? /^(-?[\d.]+)(?:, ?| +)(-?[\d.]+)(?:(?:, ?| +)-?[\d.]+)?$/.exec(text)
    : null;
  return point ? `POINT (${point[1]} ${point[2]})` : text;
}
