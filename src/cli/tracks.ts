import { InvalidArgumentError, Option, type Command } from "commander";
import { DATE_ORDERS, TIME_UNITS } from "../files/options";
import { parsePosition } from "../tracks/coordinates";
import { COLUMN_ROLES, readingOf, type TrackOptions, type TrackReading } from "../tracks/options";

type ReadingFlags = Omit<TrackReading, "maxSpeedKnots"> & { maxSpeed?: number };
type Flags = ReadingFlags & Pick<TrackOptions, "area" | "near" | "start" | "end" | "ids">;

const EXAMPLES = `
Reads CSV, xlsx, Parquet, NMEA, JSON, GeoJSON, GPX, KML and XML, also inside .gz, .zst and .zip. Prints
id,time,lat,lon with times in UTC, sorted by id and then time. What was dropped, and why, goes to standard error.

Examples:
  sealane tracks receiver.nmea > tracks.csv
  sealane tracks AIS_2020_06_30.zip --near 40.7033,-74.017,50 --start 2020-06-30T06:00 --end 2020-06-30T12:00
  sealane tracks dump.csv --columns id=hull,time=seen,lat=3,lon=4 --date-order day-first`;

export function register(program: Command): void {
  const command = program
    .command("tracks")
    .description("print the cleaned positions in track files as CSV")
    .argument("<file...>", "track files; several are merged")
    .option("--area <south,west,north,east>", "keep a box, in degrees; west over east crosses 180°", parseArea)
    .option("--near <lat,lon,km>", "keep what is within this distance of a point", parseNear)
    .option("--start <time>", "keep times from this one on (ISO 8601, UTC unless it names a zone)")
    .option("--end <time>", "keep times up to this one")
    .option("--ids <id,...>", "keep only these ships", (text) => text.split(",").map((id) => id.trim()))
    .option("--accept-loss", "print the tracks even if they do not sail as ships do");
  addReadingOptions(command).addHelpText("after", EXAMPLES).action(printTracks);
}

/** The flags that the track reader's messages name. Every command that takes a track file offers them. */
export function addReadingOptions(command: Command, roles: readonly string[] = COLUMN_ROLES): Command {
  return command
    .option(
      "--columns <role=name,...>",
      `choose columns by name or position: ${roles.join(", ")}`,
      columnsParser(roles),
    )
    .addOption(new Option("--date-order <order>", "how to read 01/06/2018").choices(DATE_ORDERS))
    .option("--time-zone <zone>", "the zone of times that name none, such as +02:00 or Europe/Oslo (default: UTC)")
    .addOption(new Option("--time-unit <unit>", "the unit of times that are bare numbers").choices(TIME_UNITS))
    .option("--encoding <name>", "the encoding of a file that does not mark its own, such as windows-1251")
    .option(
      "--max-speed <knots>",
      "drop positions that a ship could reach only at a higher speed (default: 102)",
      (text) => numbers(text, 1)[0],
    )
    .option(
      "--units-per-degree <count>",
      "the scale of whole-number coordinates: 600000 in raw AIS",
      (text) => numbers(text, 1)[0],
    );
}

/** The reading options that the user gave, without keys for the others. */
export function readingOptions(flags: ReadingFlags): TrackReading {
  return readingOf({ ...flags, maxSpeedKnots: flags.maxSpeed });
}

async function printTracks(files: string[], flags: Flags): Promise<void> {
  const { describeReport, loadTracks, tracksAsCsv } = await import("../tracks/index.js");
  const { area, near, start, end, ids } = flags;
  const { tracks, report } = await loadTracks(files, { ...readingOptions(flags), area, near, start, end, ids });
  for (const piece of tracksAsCsv(tracks)) {
    const failure = await new Promise((resolve) => process.stdout.write(piece, resolve));
    if (failure) break;
  }
  console.error(describeReport(report).join("\n"));
}

function numbers(text: string, count: number): number[] {
  const values = text.split(",").map((part) => (part.trim() === "" ? NaN : Number(part)));
  if (values.length === count && values.every(Number.isFinite)) return values;
  throw new InvalidArgumentError(count === 1 ? "Give a number." : `Give ${count} numbers, parted by commas.`);
}

function parseArea(text: string): TrackOptions["area"] {
  const [southDeg, westDeg, northDeg, eastDeg] = numbers(text, 4);
  return { southDeg, westDeg, northDeg, eastDeg };
}

function parseNear(text: string): TrackOptions["near"] {
  const [, position, km] = /^(.+,.+),\s*([\d.]+)\s*(?:km)?$/.exec(text) ?? [];
  if (!(Number(km) > 0)) throw new InvalidArgumentError("Give a latitude, a longitude and kilometres: 40.7,-74.0,50.");
  return { ...parsePosition(position, "--near"), radiusM: Number(km) * 1000 };
}

function columnsParser(roles: readonly string[]): (text: string, earlier?: object) => object {
  return (text, earlier = {}) => {
    const pairs = text.split(/,(?=\s*\w+\s*=)/).map((pair) => {
      const [, role = "", name] = /^\s*(\w+)\s*=(.+)$/.exec(pair) ?? [];
      if (!roles.includes(role))
        throw new InvalidArgumentError(`Write ROLE=NAME, where the roles are ${roles.join(", ")}.`);
      return [role, /^\d+$/.test(name) ? Number(name) : name.trim()];
    });
    return { ...earlier, ...Object.fromEntries(pairs) };
  };
}
