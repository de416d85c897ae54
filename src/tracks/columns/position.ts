import type { Sample } from "../../files/cells";
import { wordsOf } from "../../files/words";
import { InputError } from "../../model/errors";
import { epsgIn } from "../coordinates";
import {
  choiceNote,
  MAPPING_ADVICE,
  namedColumns,
  quoted,
  rankOf,
  RESEMBLES,
  type Mapped,
  type TrackRole,
} from "./names";
import { cellReader, pairReader, tupleReaders, type PositionColumns } from "./position-readers";

const ELSEWHERE =
  /\b(dest\w*|origin|dep|depart\w*|arr|arriv\w*|port|station|receiver|rx|base|home|prev\w*|next|start|end|from|to|bbox|bounds|min|max|cent(er|re)|ref|waypoint|wp|cell|grid)\b/;

export const LEGS_ADVICE =
  "Give each departure and each arrival a row of its own. Or read one end alone, by naming its time and its place: " +
  "--columns time=NAME,lat=NAME,lon=NAME (the option columns).";

/** Of the columns that are named like a position, takes those that hold one, and that are the ship's own. */
export function choosePosition(
  sample: Sample,
  mapped: Mapped,
  unitsPerDegree: number | undefined,
  place: string,
): PositionColumns | undefined {
  const { header } = sample;
  const rows = sample.rows.slice(0, 500);
  const candidates = (role: TrackRole): number[] =>
    mapped[role] === undefined ? namedColumns(header, role).slice(0, 8) : [mapped[role]];
  const isSplit = mapped.lat !== undefined || mapped.lon !== undefined;
  const [lats, lons] = mapped.position === undefined ? [candidates("lat"), candidates("lon")] : [[], []];
  const options = [
    ...lats.flatMap((lat) =>
      lons.flatMap((lon) => (lat === lon ? [] : [pairReader(header, rows, lat, lon, unitsPerDegree)])),
    ),
    ...(isSplit && mapped.position === undefined ? [] : candidates("position")).map((column) =>
      cellReader(column, header[column], rows),
    ),
    ...(isSplit || mapped.position !== undefined ? [] : tupleReaders(header, rows, unitsPerDegree)),
  ];
  const scored = options.map((option) => {
    const names = option.columns.map((column) => header[column]);
    const places = rows.map((row) => [option.latOf(row), option.lonOf(row)]);
    const real = places.filter(([lat, lon]) => Math.abs(lat) <= 90 && Math.abs(lon) <= 360);
    const isGuess = names.length === 2 && Math.max(rankOf(names[0], "lat"), rankOf(names[1], "lon")) >= RESEMBLES;
    // The two names of a pair differ only in their axis.
    const stems = names.map((name) => wordsOf(name).replace(/lat(itude)?|lon(g|gitude)?|lng|\b[xy]\b/g, ""));
    const isMismatched = stems.at(-1) !== stems[0];
    const isElsewhere = names.some((name) => ELSEWHERE.test(wordsOf(name)));
    const spots = new Set(real.map(String));
    return { option, names, isGuess, isMismatched, isElsewhere, spots, real: real.length, distinct: spots.size };
  });
  const most = (key: "real" | "distinct"): number => Math.max(...scored.map((score) => score[key]));
  // Each demerit outweighs all those after it.
  const demerits = ({ real, distinct, isElsewhere, isMismatched, isGuess }: (typeof scored)[number]): number =>
    [
      real < most("real") / 4,
      isElsewhere,
      distinct < most("distinct") / 3,
      isGuess,
      isMismatched,
      distinct < 0.8 * most("distinct"),
    ].reduce((sum, fault) => 2 * sum + Number(fault), 0);
  const [best, ...others] = scored.sort((a, b) => demerits(a) - demerits(b));
  if (!best) return undefined;
  const rowsApart = ({ latOf, lonOf }: PositionColumns): number =>
    rows.filter((row) => Math.hypot(latOf(row) - best.option.latOf(row), lonOf(row) - best.option.lonOf(row)) > 1e-3)
      .length;
  const differs = ({ latOf }: PositionColumns): boolean =>
    rows.some((row) => Math.abs(latOf(row) - best.option.latOf(row)) > 1e-3);
  const otherEnd = others.find((other) => {
    const isSecondPlace = !other.isMismatched && other.names.every((name) => !best.names.includes(name));
    const neitherIsOwn = best.isElsewhere && other.isElsewhere;
    // Whatever the ends of a leg are called, one leg starts where another ends.
    const sharesPlaces = [...other.spots].filter((spot) => best.spots.has(spot)).length >= other.distinct / 2;
    const areAlike = best.isGuess && other.isGuess && best.isElsewhere === other.isElsewhere && sharesPlaces;
    return isSecondPlace && (neitherIsOwn || areAlike) && rowsApart(other.option) > rows.length / 2;
  });
  if (otherEnd) {
    const ends = [best, otherEnd].map(({ names }) => quoted(names, ", ")).join(" and ");
    throw new InputError(`Each row has two places, ${ends}, so it may be a leg of a voyage. ${LEGS_ADVICE}`, place);
  }
  const notes = (best.names.length === 2 ? (["lat", "lon"] as const) : (["position"] as const)).flatMap((role, k) => {
    const rivals = others.filter(({ names, option }) => names.length === best.names.length && differs(option));
    const names = [...new Set(rivals.map((rival) => rival.names[k]))].filter((name) => name !== best.names[k]);
    return mapped[role] === undefined && (best.isGuess || names.length > 0)
      ? [choiceNote(role, best.names[k], names)]
      : [];
  });
  return { ...best.option, notes: [...notes, ...best.option.notes] };
}

/** The way forward for a table in which no position is on the globe. */
export function offGlobeAdvice({ header, rows }: Sample, { columns }: PositionColumns): string {
  const cells = rows.slice(0, 5).flatMap((row) => header.map((_, column) => row.text(column)));
  const epsg = cells.map(epsgIn).find((code) => code !== undefined && code !== 4326);
  const convert = `convert them with QGIS, or with GDAL's "ogr2ogr -s_srs EPSG:${epsg ?? 3857} -t_srs EPSG:4326"`;
  if (epsg) return `The positions are in EPSG:${epsg}, and must be WGS 84 degrees: ${convert}.`;
  const units =
    "For whole numbers in AIS's own unit, add --units-per-degree 600000 (the option unitsPerDegree), and for " +
    "microdegrees 1000000. ";
  const projected = `If they are in Web Mercator (EPSG:3857) or UTM, ${convert}, with their own EPSG code.`;
  return `Positions must be WGS 84 degrees, not projected. ${projected} ${columns.length === 2 ? units : ""}${MAPPING_ADVICE}`;
}
