import type { Records, Sample } from "../../files/cells";
import { lacksYear } from "../../files/dates";
import { MissingColumns } from "../../files/table";
import { TimeColumn } from "../../files/time-column";
import { wordsOf } from "../../files/words";
import { InputError } from "../../model/errors";
import { DEFAULT_MAX_SPEED_KNOTS } from "../cleaning/jumps";
import type { TrackReading } from "../options";
import { Tally } from "../report";
import { fitOf, type Fit } from "./fit";
import { checkId, chooseId, idNotes, isBorneOut, isSailable, type IdChoice } from "./id";
import { holdsMmsis, idCandidates, idReader, isTypedId, type IdCandidate } from "./id-candidates";
import { LAST_AIS_SECOND_MS, mappedColumns, MAPPING_ADVICE, namedColumns, NO_CLOCK_ADVICE, rankOf } from "./names";
import { choosePosition, LEGS_ADVICE, offGlobeAdvice } from "./position";
import type { PositionColumns } from "./position-readers";
import { rowTimesOf } from "./row-times";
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
  /** The ship's own speed, by which the outcome is checked. */
  readonly speed: number;
  /** Set if no sampled position is on the globe. */
  readonly positionAdvice?: string;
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
  const position = choosePosition(whole, mapped, reading.unitsPerDegree, place);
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
  const isOneEndChosen = mapped.time !== undefined && (mapped.lat ?? mapped.position) !== undefined;
  const legs = candidates.filter((time) => leavesBeforeArriving(time, sample, ids[0], reading));
  const allTimes = candidates
    .map((time) => (isOneEndChosen && legs.includes(time) ? { ...time, times: time.times.slice(0, 1) } : time))
    .map((time) => timed(time, sample, ids[0], reading));
  const times = allTimes.filter((time) => mapped.time !== undefined || !isSecondOfMinute(time, ids[0], sample));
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
    speed: namedColumns(header, "speed").find((column) => !/wind|current|wave/i.test(header[column])) ?? -1,
    positionAdvice: placed.length === 0 && whole.rows.length > 0 ? offGlobeAdvice(whole, position) : undefined,
    notes: [...position.notes, ...notes],
  });
  if (times.length === 0) {
    const mmsis = ids.find((id) => /mmsi/i.test(id.label) || holdsMmsis(id.ids));
    const isListOfShips = mmsis && placed.length > 0 && new Set(mmsis.ids).size > 0.9 * placed.length;
    if (isListOfShips) return { columns: columnsWith(mmsis, undefined, []), isSure: false };
    const hasSeconds = allTimes.some(({ timeMs }) => timeMs.some(Number.isFinite));
    throw new MissingColumns(["time"], header, place, hasSeconds ? NO_CLOCK_ADVICE : MAPPING_ADVICE);
  }

  // A wrong time hides the right id, so each is tried until one gives tracks.
  let choice: IdChoice | undefined;
  for (const time of times) {
    const next = chooseId(ids, (id) => fit(id, time), sample.isWhole);
    if (!choice || evidence(next.fit) > evidence(choice.fit)) choice = next;
    if (isBorneOut(choice)) break;
  }
  const time = chooseTime(times, (time) => fit(choice!.id, time), place);
  if (!isOneEndChosen && legs.some((leg) => leg.times.includes(time.times[0]))) {
    throw new InputError(
      `Each row's departure comes before its arrival, so it is a leg of a voyage. ${LEGS_ADVICE}`,
      place,
    );
  }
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
  const isTimeSettled = (timeRivals.length === 0 && time.tier < TIER.partial) || chosen.fit.steps >= 100;
  const isSure = isBorneOut(chosen) && placed.length > 0 && isTimeSettled;
  return { columns: columnsWith(id, time, notes), isSure };
}

/** Tracks that can be sailed count for more than ids that never repeat, and short steps for more than long ones. */
function evidence(fit: Fit): number {
  return isSailable(fit) ? 1 / fit.usualStepM : 0;
}

function timed(time: TimeCandidate, sample: Sample, { ids }: IdCandidate, reading: TrackReading): TimedCandidate {
  const times = new TimeColumn(reading);
  const timesOf = rowTimesOf(time, sample, { times, tally: new Tally() });
  return { ...time, timeMs: sample.rows.map((row, k) => times.read(timesOf(row, ids[k])[0], row)?.[0] ?? NaN) };
}

/** At a port of call, a ship arrives and then leaves. A row that has it the other way round holds two places' times. */
function leavesBeforeArriving(time: TimeCandidate, sample: Sample, id: IdCandidate, reading: TrackReading): boolean {
  if (time.times.length < 2) return false;
  const [arrivals, departures] = time.times.map(
    (column) => timed({ ...time, times: [column] }, sample, id, reading).timeMs,
  );
  return arrivals.filter((arrivalMs, row) => departures[row] < arrivalMs).length > 0.75 * arrivals.length;
}

/** Decoders give the name `timestamp` to the AIS field that holds only the second of the minute. */
function isSecondOfMinute({ label, timeMs, times }: TimedCandidate, { kind }: IdCandidate, { rows }: Sample): boolean {
  const isAisField = kind === "mmsi" && /time.?stamp$|utc$/i.test(label) && rows.length > 0;
  return isAisField && !timeMs.some((ms) => ms > LAST_AIS_SECOND_MS) && !lacksYear(rows[0].text(times[0] ?? -1));
}

/** A plain `name` may be a port's, a layer's or a point's. A ship's goes with its id. */
function nameColumn({ header, rows }: Sample, id: number): number {
  const isShips = (column: number): boolean => {
    if (/\b(port|dest\w*|flag|type|owner|station|country|crs)\b/.test(wordsOf(header[column]))) return false;
    const named = rows.filter((row) => row.text(column) !== "");
    const [names, ships] = [column, id].map(
      (k) => new Set(named.map((row) => `${k < 0 ? row.list : row.text(k)}`)).size,
    );
    return (
      rankOf(header[column], "name") < rankOf("name", "name") || (names >= Math.min(2, ships) && names <= 1.5 * ships)
    );
  };
  return namedColumns(header, "name").find((column) => column !== id && isShips(column)) ?? -1;
}
