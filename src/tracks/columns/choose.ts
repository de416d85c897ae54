import type { Records, Sample } from "../../files/cells";
import { MissingColumns } from "../../files/table";
import { TimeColumn } from "../../files/time-column";
import { InputError } from "../../model/errors";

import { DEFAULT_MAX_SPEED_KNOTS } from "../cleaning/jumps";
import type { TrackReading } from "../options";
import { Tally } from "../report";
import { fitOf, impossibleShare, type Fit } from "./fit";
import { checkId, chooseId, idNotes, isBorneOut, type IdChoice } from "./id";
import { idCandidates, idReader, isTypedId, type IdCandidate } from "./id-candidates";
import { mappedColumns } from "./mapping";
import { MAPPING_ADVICE, namedColumns } from "./names";
import { choosePosition } from "./position";
import type { PositionColumns } from "./position-readers";
import { rowTimesOf } from "./row-times";
import { nameColumn } from "./ship-name";
import { checkTimeMoves, chooseTime, timeNotes, type TimedCandidate } from "./time";
import { TIER, timeCandidates, type TimeCandidate } from "./time-candidates";

/** What each column of a table of fixes is for. A column of -1 is absent. */
export interface TrackColumns {
  readonly sample: Sample;
  readonly position: PositionColumns;
  /** Absent in a list of ships that has no time at all. */
  readonly time?: TimeCandidate;
  readonly id: number;
  /** Whether the id's name or values leave it open that it is a record's. */
  readonly mayNumberRows: boolean;
  /** Whether a person seems to have typed the table, and so to have left repeated ids out. */
  readonly isTyped: boolean;
  readonly name: number;
  readonly kind: number;
  readonly notes: readonly string[];
}

/** Most files show their columns at once. One of thousands of ships needs more rows before any id repeats. */
const SAMPLE_ROWS = [1000, 40_000];

/** Chooses the columns by their names, and checks the choice against the first rows. */
export async function chooseColumns(records: Records, reading: TrackReading, isSheet: boolean): Promise<TrackColumns> {
  for (let stage = 0; ; stage++) {
    const sample = await records.sample(SAMPLE_ROWS[stage]);
    const isLast = sample.isWhole || stage === SAMPLE_ROWS.length - 1;
    try {
      const { columns, isSure } = chooseFrom(sample, reading, isSheet, records.name);
      if (isSure || isLast) return columns;
    } catch (error) {
      if (isLast || !(error instanceof InputError)) throw error;
    }
  }
}

function chooseFrom(
  whole: Sample,
  reading: TrackReading,
  isSheet: boolean,
  place: string,
): { columns: TrackColumns; isSure: boolean } {
  const { header } = whole;
  const mapped = mappedColumns(header, reading, place);
  const position = choosePosition(whole, mapped, reading.unitsPerDegree);
  if (!position) throw new MissingColumns(["lat", "lon"], header, place, MAPPING_ADVICE);
  const placed = whole.rows.filter(
    (row) => Math.abs(position.latOf(row)) <= 90 && Math.abs(position.lonOf(row)) <= 360,
  );
  const sample = { ...whole, rows: placed.length > 0 ? placed : whole.rows };
  const { maxSpeedKnots = DEFAULT_MAX_SPEED_KNOTS } = reading;
  const places = { latDeg: sample.rows.map(position.latOf), lonDeg: sample.rows.map(position.lonOf), maxSpeedKnots };

  const isTyped = (column: number): boolean => isSheet || isTypedId(header[column] ?? "");
  const fillsDown = (column: number): boolean => isTyped(column) && !/mmsi/i.test(header[column]);
  const taken = [...position.columns, ...(mapped.id === undefined ? [] : [mapped.id])];
  const candidates = timeCandidates(sample, mapped, taken, header[position.columns[0]]);
  const timeColumns = candidates.flatMap(({ times, date, clock }) => [...times, ...date, ...clock]);
  const ids: IdCandidate[] =
    mapped.id === undefined
      ? idCandidates(sample, [...taken, ...timeColumns, mapped.name ?? -1], fillsDown)
      : [
          {
            column: mapped.id,
            label: header[mapped.id],
            kind: "mmsi",
            isCounter: false,
            ids: sample.rows.map(idReader(mapped.id, fillsDown(mapped.id))),
          },
        ];
  const times = candidates
    .map((time) => timed(time, sample, ids[0], reading))
    .filter((time) => mapped.time !== undefined || !isSecondOfMinute(time, ids[0]));
  const fit = (id: IdCandidate, time: TimedCandidate): Fit => fitOf(id.ids, time.timeMs, places);
  const columnsWith = (
    { column: id, kind, isCounter }: IdCandidate,
    time: TimeCandidate | undefined,
    notes: string[],
  ): TrackColumns => ({
    sample,
    position,
    time,
    id,
    mayNumberRows: kind === "vague" || (kind === "ship" && isCounter),
    isTyped: isTyped(id),
    name: mapped.name ?? nameColumn(sample, id),
    kind: namedColumns(header, "kind")[0] ?? -1,
    notes: [...position.notes, ...notes],
  });
  if (times.length === 0) {
    const isListOfShips =
      ids[0].kind === "mmsi" && /mmsi/i.test(ids[0].label) && new Set(ids[0].ids).size > 0.9 * placed.length;
    if (!isListOfShips || placed.length === 0) throw new MissingColumns(["time"], header, place, MAPPING_ADVICE);
    return { columns: columnsWith(ids[0], undefined, []), isSure: false };
  }

  // A wrong time hides the right id, so each is tried until one gives tracks.
  let choice: IdChoice | undefined;
  for (const time of times) {
    const next = chooseId(ids, (id) => fit(id, time), sample.isWhole);
    if (!choice || evidence(next.fit) > evidence(choice.fit)) choice = next;
    if (isBorneOut(choice)) break;
  }
  const time = chooseTime(times, (time) => fit(choice!.id, time), place);
  const chosen = chooseId(ids, (id) => fit(id, time), sample.isWhole);
  const { id } = chosen;
  if (mapped.time === undefined && id.kind !== "none") checkTimeMoves(time, chosen.fit, place);
  if (!isBorneOut(chosen)) {
    const known = time.timeMs.filter(Number.isFinite).sort((a, b) => a - b);
    checkId(
      chosen,
      ids.map((other) => ({ id: other, fit: fit(other, time) })),
      known.at(-1)! - known[0],
      place,
    );
  }

  const timeRivals = times.filter((other) => other !== time && other.tier < TIER.partial).map(({ label }) => label);
  const notes = [
    ...(mapped.id === undefined ? idNotes(id, ids) : []),
    ...(mapped.time === undefined ? timeNotes(time, timeRivals) : []),
  ];
  const isSure =
    isBorneOut(chosen) &&
    placed.length > 0 &&
    ((timeRivals.length === 0 && time.tier < TIER.partial) || chosen.fit.steps >= 100);
  return { columns: columnsWith(id, time, notes), isSure };
}

/** Tracks that can be sailed count for more than ids that never repeat, and short steps for more than long ones. */
function evidence(fit: Fit): number {
  return fit.steps >= 0.3 * fit.fixes && fit.steps > 0 && impossibleShare(fit) <= 0.1 ? 1 / fit.usualStepM : 0;
}

function timed(time: TimeCandidate, sample: Sample, { ids }: IdCandidate, reading: TrackReading): TimedCandidate {
  const times = new TimeColumn(reading);
  const timesOf = rowTimesOf(time, sample, { times, tally: new Tally() });
  return { ...time, timeMs: sample.rows.map((row, k) => times.read(timesOf(row, ids[k])[0], row)?.[0] ?? NaN) };
}

/** Decoders give the name `timestamp` to the AIS field that holds only the second of the minute. */
function isSecondOfMinute({ label, timeMs }: TimedCandidate, { kind }: IdCandidate): boolean {
  return (
    kind === "mmsi" && /time.?stamp$|utc$/i.test(label) && timeMs.length > 0 && timeMs.every((ms) => !(ms > 63_000))
  );
}
