import { MissingColumns, plainName, type ColumnSpec } from "../../files/table";
import type { TrackReading } from "../options";

const usual = (names: string, resembles?: RegExp): ColumnSpec => ({
  names: names.split(/\s+/),
  resembles,
  optional: true,
  anyUnit: true,
});

/** What a person calls the ship's column when typing a timetable. */
export const TYPED_ID_NAMES =
  "ship vessel ferry boat shipname vesselname name skip skipsnavn skib fartøy schiff navire buque 船名";
export const ARRIVAL_NAMES = "arrival arrive arrives arrivaltime";

/** The usual names of each column or key, best first. A name is a first guess, which the data must bear out. */
export const TRACK_COLUMNS = {
  id: usual(
    `mmsi sourcemmsi mmsinumber mmsinr mmsino userid ssvid shipid vesselid craftid boatid targetid trackid trajid
     trajectoryid uid ship vessel id identifier ${TYPED_ID_NAMES} imo imonumber imonr callsign deviceid tripid voyageid`,
    /mmsi|^(ship|vessel|track|traj|object|platform|unit).*(id|hash|no|nr|number|key|code)$/,
  ),
  time: usual(
    `basedatetime datetimeutc timestampexternal timestamputc timestamp datetime msgtime positiontime positiontimestamp
     timeutc utctime time utc dtposutc tsposutc epoch epochtime epochseconds epochms unixtime unixtimestamp unix
     timestampms timems times timeseconds timemin timeh ts t dt when recordedat localtime dateandtime tid tidspunkt zeit
     uhrzeit zeitstempel heure hora hour hhmmss hhmm mjd juliandate secondsofday secofday sod secondssincemidnight 时间 ${ARRIVAL_NAMES}`,
    /^(?!eta|.*(zone|delta|diff|elapsed|interval)|depart).*(time|stamp|epoch|utc$)/,
  ),
  date: usual("date dateutc utcdate day dato datum fecha 日期"),
  departure: usual("departure depart departs departuretime"),
  lat: usual(
    "lat latitude latdeg latitudedeg latitudedegrees latdd ddlat breddegrad bredde breite breitengrad latitud latitudine breedtegraad leveysaste широта 纬度 緯度 위도",
    /^lat(?!e\D|e$|.*min)|latitude|.(?<![fp])lat$|(dep|ship)lat$|^y$/,
  ),
  lon: usual(
    `lon longitude long lng londeg longdeg longitudedeg longitudedegrees londd ddlon lengdegrad længdegrad längengrad
     longitud longitudine lengtegraad pituusaste долгота 经度 経度 經度 경도`,
    /^lon(?!.*min)|longitude|.(lon|lng)$|(location|position|pos|gps)long$|^x$|^(lange|lengde|længde)$/,
  ),
  latMinutes: usual("latmin latminutes latitudemin latitudeminutes"),
  lonMinutes: usual("lonmin longmin lonminutes longitudemin longitudeminutes"),
  northSouth: usual("ns latns lathemisphere latdir"),
  eastWest: usual("ew lonew lonhemisphere londir"),
  position: usual(
    "position pos latlon latlong latlng lonlat lnglat coordinates coords coord geometry geom thegeom wkt wkb wkbgeometry shape point posisjon location",
  ),
  name: usual("vesselname shipname boatname name skipsnavn navn 船名"),
  speed: usual("sog speedoverground sogknots sogkn speed speedknots speedkn speedkts knots"),
  kind: usual("typeofmobile mobiletype"),
};

export type TrackRole = keyof typeof TRACK_COLUMNS;

export const MAPPING_ADVICE =
  "Choose columns by name or number with the option columns (--columns id=NAME,time=NAME,lat=NAME,lon=NAME).";

/** An AIS message holds only the second of its minute, with 60 to 63 for "not available". */
export const LAST_AIS_SECOND_MS = 63_000;
export const NO_CLOCK_ADVICE =
  "The file seems to have no clock: its times are only AIS's second of the minute. Export it with the receiver's " +
  "times, or choose their column with --columns time=NAME. For a count in another unit, add --time-unit.";

const usualNames = new Map(Object.entries(TRACK_COLUMNS).map(([role, { names }]) => [role, names.map(plainName)]));

/** A column that only resembles a usual name ranks after all of them. */
export const RESEMBLES = 1000;

/** Where a column's name stands among a role's usual ones, or Infinity. `ship.id` counts as `shipid` and as `id`. */
export function rankOf(name: string, role: TrackRole): number {
  const keys = name
    .slice(-200)
    .replace(/[([].*/s, "")
    .split(".");
  const spellings = [name.slice(-200), keys.join(""), keys.slice(-2).join(""), keys.at(-1)!].map(plainName);
  const ranks = spellings.map((spelling) => usualNames.get(role)!.indexOf(spelling)).filter((rank) => rank >= 0);
  if (ranks.length > 0) return Math.min(...ranks);
  return [spellings[0], spellings[3]].some((spelling) => TRACK_COLUMNS[role].resembles?.test(spelling))
    ? RESEMBLES
    : Infinity;
}

/** The columns whose names suit a role, best first. */
export function namedColumns(header: readonly string[], role: TrackRole): number[] {
  const ranks = header.map((name) => rankOf(name, role));
  return [...header.keys()].filter((column) => ranks[column] < Infinity).sort((a, b) => ranks[a] - ranks[b]);
}

/** Says which column was taken where that was a guess, or where another could have served. */
export function choiceNote(role: TrackRole, taken: string, rivals: readonly string[]): string {
  const others = rivals.length > 0 ? `, rather than ${quoted(rivals.slice(0, 4), " or ")}` : "";
  return `Took "${taken}" as the ${role} column${others}. To choose, use --columns ${role}=NAME (the option columns).`;
}

export function quoted(names: readonly string[], joint: string): string {
  return names.map((name) => `"${name.replace(/\p{C}/gu, "?").slice(-60)}"`).join(joint);
}

export type Mapped = Partial<Record<TrackRole, number>>;

/** The user's own choices. A nested key may be given by the end of its path. */
export function mappedColumns(header: readonly string[], { columns = {} }: TrackReading, place: string): Mapped {
  const mapped: Mapped = {};
  for (const [role, choice] of Object.entries(columns)) {
    if (choice === undefined) continue;
    const name = typeof choice === "number" ? `column ${choice}` : choice;
    const found = [
      header.indexOf(name),
      header.findIndex((other) => plainName(other) === plainName(name)),
      header.findIndex((other) => other.toLowerCase().endsWith(`.${name.toLowerCase()}`)),
      typeof choice === "number" && choice <= header.length ? choice - 1 : -1,
    ].find((column) => column >= 0);
    if (found === undefined) throw new MissingColumns([String(choice)], header, place, MAPPING_ADVICE);
    mapped[role as TrackRole] = found;
  }
  return mapped;
}
