// Files that give clean-looking tracks that are wrong, and odd ones that are right.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { seededRandom } from "../../dist/model/random.js";
import { describeReport } from "../../dist/tracks/index.js";
import { refuses } from "../files/helpers.mjs";
import { fixture, load, loadText } from "./helpers.mjs";

const BIN = fileURLToPath(new URL("../../bin/sealane.js", import.meta.url));
const sample = (name) => fixture(`outcome/${name}`);
const textOf = (name) => readFileSync(sample(name), "utf8");
const table = (header, count, rowOf) => [header, ...Array.from({ length: count }, (_, k) => rowOf(k))].join("\n");
const idsOf = ({ tracks }) => tracks.map(({ id }) => id);
const warningsOf = ({ report }) => describeReport(report).filter((line) => /^Warning/.test(line));
const OSLO = { timeZone: "Europe/Oslo" };
const START_S = 1718352000;
/** The latitude after sailing north. A knot is a minute of arc an hour. */
const north = (knots, seconds) => (57 + (knots * seconds) / 216_000).toFixed(6);

test("rows that are legs are refused, whatever their ends are called", async () => {
  await refuses(load(sample("legs.csv")), /two places, "from_lat".*"to_lat".*--columns time=NAME,lat=NAME/);
  await refuses(load(sample("legs-norwegian.csv"), { columns: { time: "ankomsttidspunkt" } }), /two places/);
  for (const ends of [
    "lat1,lon1,lat2,lon2",
    "fra_lat,fra_lon,til_lat,til_lon",
    "lat,lon,to_lat,to_lon",
    "lat,lon,a,b",
  ]) {
    await refuses(loadText(textOf("legs.csv").replace("from_lat,from_lon,to_lat,to_lon", ends)), /leg of a voyage/);
  }
});

test("one end of the legs is read when it is named", async () => {
  const arrivals = [
    await load(sample("legs.csv"), { columns: { time: "arrival", lat: "to_lat", lon: "to_lon" } }),
    await load(sample("legs-norwegian.csv"), { columns: { time: "ankomsttidspunkt", lat: "arr_lat", lon: "arr_lon" } }),
  ];
  for (const loaded of arrivals) {
    assert.deepEqual([idsOf(loaded), loaded.rows.length], [["ALKA", "LOMVI", "TERNA"], 24]);
    assert.equal(loaded.rows[0], "ALKA,2025-05-14T06:49:00Z,62.72,6.35");
  }
});

test("ports are not taken for ships that never move", async () => {
  const text = textOf("legs-norwegian.csv").replace("skipsnavn", "alus");
  const columns = { time: "ankomsttidspunkt", lat: "arr_lat", lon: "arr_lon" };
  await refuses(loadText(text, { columns }), /may name ports.*--columns id=/);
  assert.equal((await loadText(text, { columns: { ...columns, id: "alus" } })).tracks.length, 3);
});

test("the second of the minute is no clock", async () => {
  await refuses(load(sample("second-of-minute.csv")), /550 knots.*no clock/);
  await refuses(loadText(textOf("second-of-minute.csv").replace(/,(Sog|9)$/gm, "")), /no clock/);
  await refuses(loadText(textOf("second-of-minute.csv").replace("UserID", "mmsi")), /no clock/);
  const folded = table("UserID,lat,lon,t", 90, (k) => `219900101,${north(9, 7 * k)},10,${(7 * k) % 60}`);
  await refuses(loadText(folded), /no clock/);
});

test("two recordings under one id are refused, with or without a stated speed", async () => {
  await refuses(load(sample("two-recordings.csv")), /66 knots.*speed of 9.*--columns id=NAME/);
  await refuses(loadText(textOf("two-recordings.csv").replace("sog", "x9")), /hops to and fro/);
  assert.deepEqual(idsOf(await load(sample("two-recordings.csv"), { columns: { id: "encounter" } })), ["0", "1"]);
});

test("the command stops at such a file, and with --accept-loss prints its warning first", () => {
  const run = (...flags) =>
    spawnSync(process.execPath, [BIN, "tracks", sample("two-recordings.csv"), ...flags], { encoding: "utf8" });
  const [stopped, accepted] = [run(), run("--accept-loss")];
  assert.deepEqual([stopped.status > 0, stopped.stdout, accepted.status], [true, "", 0]);
  assert.match(accepted.stderr, /^Warning: .*66 knots.*\nRead 24 records/);
});

test("a count in the wrong unit disagrees with the stated speed", async () => {
  const counted = (perStep) => table("ship_id,t,lat,lon,speed", 20, (k) => `A,${perStep * k},${north(9, 60 * k)},10,9`);
  for (const [perStep, timeUnit] of [
    [1, "min"],
    [60_000, "ms"],
  ]) {
    await refuses(loadText(counted(perStep)), /states a speed of 9.*--time-unit/);
    assert.deepEqual(warningsOf(await loadText(counted(perStep), { timeUnit })), []);
  }
});

test("one odd ship in a fleet gives a warning with a code", async () => {
  const rowOf = (k) => `21990010${k % 3},${START_S + 20 * k},${north(k % 3 ? 9 : 45, 20 * k)},10,9`;
  const { report } = await loadText(table("mmsi,time,lat,lon,sog", 30, rowOf));
  const [{ code, text }] = report.codedNotes;
  assert.deepEqual([code, report.ships], ["tracks-doubtful", 3]);
  assert.match(text, /"219900100" sails at 45 knots/);
});

test("other units, noise, moorings and shuttles pass the check", async () => {
  const random = seededRandom(1, "speeds");
  const cases = {
    "m/s": (k) => [60 * k, north(20, 60 * k), 10.3],
    "km/h": (k) => [60 * k, north(20, 60 * k), 37],
    tenths: (k) => [60 * k, north(9, 60 * k), 90],
    noisy: (k) => [60 * k, north(12, 60 * k), random.uniform(0, 24)],
    unavailable: (k) => [60 * k, north(3, 60 * k), 102.3],
    "always zero": (k) => [60 * k, north(20, 60 * k), 0],
    "rounded positions": (k) => [30 * k, Number(north(9, 30 * k)).toFixed(2), 9],
    moored: (k) => [180 * k, 57 + random.uniform(0, 2e-4), random.uniform(0, 4)],
    "GPS noise each second": (k) => [k, 57 + random.uniform(0, 3e-4), 2],
    shuttle: (k) => [240 * k, north(10, 240 * (k % 2)), 10],
    "ferry seen daily": (k) => [86_400 * k, 57 + (k % 3) / 100, 12],
    "fast craft": (k) => [10 * k, north(70, 10 * k), 70],
  };
  for (const [name, fixOf] of Object.entries(cases)) {
    const rowOf = ([seconds, lat, sog]) => `219900101,${START_S + seconds},${lat},10,${sog}`;
    const loaded = await loadText(table("mmsi,time,lat,lon,sog", 40, (k) => rowOf(fixOf(k))));
    assert.deepEqual([loaded.rows.length, warningsOf(loaded)], [40, []], name);
  }
});

test("the hour that comes twice is read in the rows' order", async () => {
  const [header, ...lines] = textOf("autumn.csv").trim().split("\n");
  const { tracks, rows } = await load(sample("autumn.csv"), OSLO);
  const expected = Array.from({ length: 49 }, (_, k) => Date.parse("2025-10-25T21:00Z") + 600_000 * k);
  assert.deepEqual([...tracks[0].timeMs], expected);
  assert.deepEqual((await loadText([header, ...lines.toReversed()].join("\n"), OSLO)).rows, rows);
  assert.deepEqual((await load(sample("autumn.csv"), { ...OSLO, end: "2025-10-26T00:20Z" })).rows, rows.slice(0, 21));
  assert.deepEqual((await load(sample("autumn.csv"), { ...OSLO, start: "2025-10-26T01:10Z" })).rows, rows.slice(25));

  const hourly = table(
    "mmsi,time,lat,lon",
    4,
    (k) => `219900101,2025-11-02 0${"0112"[k]}:30,${north(9, 3600 * k)},-70`,
  );
  const western = await loadText(hourly, { timeZone: "America/New_York" });
  assert.deepEqual(
    western.rows.map((row) => row.slice(21, 26)),
    ["04:30", "05:30", "06:30", "07:30"],
  );

  const sorted = await loadText([header, ...lines.toSorted()].join("\n"), OSLO);
  assert.deepEqual(sorted.rows, [...rows.slice(0, 18), ...rows.slice(30)]);
  assert.match(warningsOf(sorted)[0], /came twice.*--time-zone/);
});

test("the zone applies to Parquet's INT96, and a zone that applies to nothing is noted", async () => {
  assert.match((await load(sample("int96.parquet"), OSLO)).rows[0], /T06:00:00Z/);
  assert.match((await load(sample("int96.parquet"))).rows[0], /T08:00:00Z/);
  assert.match((await loadText(`mmsi,time,lat,lon\n219900101,${START_S},57,10\n`, OSLO)).notes, /has no effect/);
});

test("dates without a year are named as such", async () => {
  await refuses(load(sample("no-year.csv")), /has no year/);
  for (const date of ["08-21", "21/08", "21.08.", "Aug 21", "21 Aug"]) {
    const text = table("mmsi,timestamp,lat,lon", 4, (k) => `219900101,${date} 06:0${k}:12,57,10`);
    await refuses(loadText(text), /has no year/);
  }
});

test("ships keyed by their MMSIs, with no time, are a snapshot", async () => {
  const loaded = await load(sample("keyed-snapshot.json"));
  assert.deepEqual(idsOf(loaded), ["219900101", "219900102", "219900103"]);
  assert.equal(loaded.tracks[2].name, "ALKA");
});

test("projected positions are named, with the way to convert them", async () => {
  await refuses(load(sample("web-mercator.csv")), /are in EPSG:3857(?!.*units-per-degree).*ogr2ogr/);
  const row = `219900101,${START_S}`;
  await refuses(loadText(`mmsi,time,geom\n${row},SRID=25832;POINT(597000 6643000)\n`), /are in EPSG:25832/);
  await refuses(loadText(`mmsi,time,x,y\n${row},1191118.5,7918000.1\n`), /not projected.*EPSG:3857/);
});

test("a GTFS feed is named", () => refuses(load(sample("gtfs.zip")), /GTFS feed, which Sealane does not read/));
