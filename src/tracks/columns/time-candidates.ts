import type { Sample } from "../../files/cells";
import { epochMs, readWrittenTime } from "../../files/dates";
import { plainName } from "../../files/table";
import { wordsOf } from "../../files/words";
import { parseNumber } from "../../text/numbers";
import { ARRIVAL_NAMES, namedColumns, rankOf, RESEMBLES, type Mapped } from "./names";
import { elapsedMs, type TimeColumns } from "./row-times";

/** One way to read each row's time. */
export interface TimeCandidate extends TimeColumns {
  readonly label: string;
  /** How far its name and form are from those of a fix's time: see `TIER`. */
  readonly tier: number;
}

/** Tiers that are less than 1 apart are too close to decide by. */
export const TIER = { usual: 0, ofFix: 1, likeTime: 2, unknown: 2.5, ofRecord: 3.5, partial: 4.5 };

const NOT_OF_FIX =
  /\b(eta\w*|et[bd]|at[abd]|estim\w*|expect\w*|predict\w*|built|build|launch\w*|expir\w*|valid|birth)\b/;
const OF_RECORD =
  /insert|updat|creat|modif|ingest|process|load|export|import|stored|saved|logged|server|static|voyage|generat|request|quer|fetch|publi|deliver|receiv|local|first|start|\bend\b|arriv|depart|\b(db|rx)\b/;
const OF_FIX = /\b(pos\w*|fix|gps|gnss|msg|message|report\w*|seen|observ\w*|event|utc)\b/;
/** The columns, alone or joined, that could hold the time of a fix. `near` is the path of the position. */
export function timeCandidates(
  sample: Sample,
  mapped: Mapped,
  taken: readonly number[],
  near: string,
): TimeCandidate[] {
  const { header } = sample;
  const step = Math.ceil(sample.rows.length / 60);
  const someRows = sample.rows.filter((_, row) => row % step === 0);
  const cellsOf = (column: number): string[] => someRows.map((row) => row.text(column).trim());
  const forms = header.map((_, column) => (taken.includes(column) ? "other" : formOf(cellsOf(column))));
  const words = header.map((name) => wordsOf(withoutSharedPath(name, near)));
  const usable = [...header.keys()].filter((column) => !taken.includes(column) && !NOT_OF_FIX.test(words[column]));
  const named = (role: "date" | "departure"): number[] => namedColumns(header, role).filter((k) => usable.includes(k));

  const parts = findParts(
    header,
    usable.filter((column) => forms[column] === "number" || /^month$/i.test(header[column])),
  );
  const dateNear = (column: number): number[] => {
    if (mapped.date !== undefined) return [mapped.date];
    const dates = usable.filter((k) => k !== column && forms[k] === "date" && !OF_RECORD.test(words[k]));
    const byName = named("date").filter((k) => k !== column && !parts.date.includes(k));
    const nearest = dates.sort((a, b) => Math.abs(a - column + 0.1) - Math.abs(b - column + 0.1));
    return parts.date.length > 0 ? parts.date : [...byName, ...nearest].slice(0, 1);
  };
  const single = (column: number, tier: number): TimeCandidate => {
    const isArrival = ARRIVAL_NAMES.split(" ").includes(plainName(header[column]));
    const times = [column, ...(isArrival ? named("departure").slice(0, 1) : [])];
    const date = forms[column] === "full" ? [] : dateNear(column);
    // Beside a whole date and time, a column called `s` may be anything.
    const clock = parts.second.filter(
      (k) => date.length > 0 || (forms[column] === "full" && /seconds?$/i.test(header[k])),
    );
    return { label: header[column], tier, times, date, clock };
  };
  if (mapped.time !== undefined && !parts.clock.includes(mapped.time)) return [single(mapped.time, TIER.usual)];

  const candidates: TimeCandidate[] = [];
  const date = dateNear(parts.clock[0] ?? -1);
  const isJoined = date.length > 1 || (date.length === 1 && parts.clock.length > 0 && forms[date[0]] !== "full");
  if (isJoined) {
    const label = [...date, ...parts.clock].map((column) => header[column]).join(" + ");
    const tier = parts.clock.length > 1 ? TIER.ofFix : TIER.partial + (parts.clock.length === 0 ? 1 : 0);
    candidates.push({ label, tier, times: [], date, clock: parts.clock });
  }
  if (mapped.time !== undefined) return isJoined ? candidates : [single(mapped.time, TIER.usual)];
  for (const column of usable) {
    if (isJoined && [...parts.date, ...parts.clock].includes(column)) continue;
    const [name, form] = [header[column], forms[column]];
    const rank = rankOf(name, "time");
    const isUsual = rank < RESEMBLES && !OF_RECORD.test(wordsOf(withoutSharedPath(name, near).replace(/[^.]*$/, "")));
    const isDate = column === mapped.date || named("date").includes(column);
    const isDeparture = named("departure").includes(column);
    // One time for a whole list is that of the response, unless the records have none of their own.
    const isOuter =
      name.split(".").length < near.split(".").length && sample.rows.length > 1 && new Set(cellsOf(column)).size === 1;
    let tier = isUsual
      ? TIER.usual + rank / RESEMBLES
      : isDeparture || isDate
        ? TIER.ofFix
        : tierOfWords(words[column], rank);
    if (isOuter) tier += TIER.ofRecord;
    const isNamed = rank < Infinity || isDate || isDeparture;
    if (!isNamed && (form === "number" || form === "other")) continue;
    const isPackedClock = form === "number" && !isDate && dateNear(column).length > 0;
    const isDayNumber =
      form === "number" && cellsOf(column).every((cell) => /^(\d{5}|7\d{5}|24\d{5})([.,]\d+)?$|^$/.test(cell));
    const showsClock = isUsual && cellsOf(column).every((cell) => cell.includes(":"));
    if ((form === "date" && !showsClock) || (isDate && form !== "full")) tier += TIER.partial + 1;
    else if (form === "other" || (form === "number" && !isPackedClock && !isDayNumber)) tier += TIER.partial;
    else if (form === "clock" && !isUsual && dateNear(column).length === 0) tier += TIER.ofRecord;
    candidates.push(single(column, tier));
  }
  return candidates.sort((a, b) => a.tier - b.tier).slice(0, 8);
}

function tierOfWords(words: string, rank: number): number {
  if (OF_RECORD.test(words)) return TIER.ofRecord;
  if (OF_FIX.test(words)) return TIER.ofFix;
  return rank === RESEMBLES ? TIER.likeTime : TIER.unknown;
}

/** `lastUpdate.time` is no record's update time if the position is `lastUpdate.lat`. */
function withoutSharedPath(name: string, near: string): string {
  const [keys, nearKeys] = [name.split("."), near.split(".")];
  return keys.slice(keys.findIndex((key, k) => key !== nearKeys[k] || k === keys.length - 1)).join(".");
}

const PARTS = [
  /^(year|yr|yyyy|yy|ar|jahr|annee|ano|年)$/,
  /^(month|mon|mo|mm|maned|monat|mois|mes|月)$/,
  /^(day|dd|dy|dayofmonth|dag|tag|jour|dia|日)$/,
  /^(hours?|hr|hh|h|stunde|heure|hora|时)$/,
  /^(minutes?|min|mi|mn|mm|minutt?|minuto|分)$/,
  /^(seconds?|secs?|ss|s|sekunde?|seconde|segundo|秒)$/,
  /^(doy|dayofyear|yday|yearday|julianday|jday)$/,
];
/** A number in a column of another name is a time only if it falls in these years. An MMSI never does. */
const LIKELY_MS = [Date.UTC(2000, 0), Date.UTC(2045, 0)];

type Form = "full" | "date" | "clock" | "number" | "other";

/** The columns that hold a year, a month, a day, an hour and so on, each by itself. */
function findParts(
  header: readonly string[],
  columns: readonly number[],
): Record<"date" | "clock" | "second", number[]> {
  const free = new Set(columns);
  const [year, month, day, hour, minute, second, dayOfYear] = PARTS.map((pattern) => {
    const found = [...free].find((k) =>
      pattern.test(
        plainName(
          wordsOf(header[k].replace(/^.*\.|[([].*/g, "")).replace(
            /utc|gps|\b(pos\w*|fix|msg|obs|report|time|date|ts)\b/g,
            "",
          ),
        ),
      ),
    );
    free.delete(found ?? -1);
    return found ?? -1;
  });
  const date = [[year, month, day], [year, dayOfYear], []].find((all) => !all.includes(-1))!;
  const clock = [hour, minute, second, -1];
  return { date, clock: clock.slice(0, clock.indexOf(-1)), second: second < 0 ? [] : [second] };
}

/** How most of these cells write a time. */
function formOf(cells: readonly string[]): Form {
  const forms = cells.filter((cell) => /\d/.test(cell)).map(formOfCell);
  const count = (form: Form): number => forms.filter((other) => other === form).length;
  // A spreadsheet leaves out the clock at midnight, and gives one to a bare date.
  if (count("full") > 0 && count("full") + count("date") > forms.length / 2) return "full";
  return (["date", "clock", "number"] as const).find((form) => count(form) > forms.length / 2) ?? "other";
}

function formOfCell(cell: string): Form {
  const count = parseNumber(cell);
  if (epochMs(count) >= LIKELY_MS[0] && epochMs(count) < LIKELY_MS[1]) return "full";
  if (!Number.isNaN(elapsedMs(cell))) return "clock";
  const written = readWrittenTime(cell);
  if (!written) return Number.isNaN(count) ? "other" : "number";
  return (written.dayFirstMs || written.monthFirstMs) % 86_400_000 === 0 ? "date" : "full";
}
