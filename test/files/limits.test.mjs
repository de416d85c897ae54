import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { strFromU8, unzipSync, zipSync } from "fflate";
import { readDocument } from "../../dist/files/document.js";
import { FILE_LIMITS } from "../../dist/files/limits.js";
import { PROBLEM_LIMITS } from "../../dist/model/limits.js";
import { loadTracks } from "../../dist/tracks/index.js";
import { refuses, saved } from "./helpers.mjs";

const CSV = "id,time,lat,lon\nA,2021-06-14T08:00:00Z,55,10\nB,2021-06-14T08:00:00Z,55,10\n";
const load = (content) => loadTracks(saved(content));

/** For limits that it would take gigabytes to reach. */
async function withLimit(name, value, body) {
  const real = FILE_LIMITS[name];
  FILE_LIMITS[name] = value;
  await body().finally(() => (FILE_LIMITS[name] = real));
}

test("sizes past a limit are refused with a way to shrink the job", async () => {
  await withLimit("fileBytes", 10, () => refuses(load(CSV), /10 bytes in a file. Split/));
  await withLimit("unpackedBytes", 10, () => refuses(load(gzipSync(CSV)), /after unpacking. Split/));
  await withLimit("trackIds", 1, () => refuses(load(CSV), /line 3: .*ship ids. Check the id column/));
  await withLimit("archiveMembers", 1, () =>
    refuses(load(zipSync({ a: Buffer.from(CSV), b: Buffer.from(CSV) })), /files in a zip/),
  );
  const rows = Array.from({ length: 20_000 }, (_, k) => `A,${1.6e9 + k},55,10\n`).join("");
  await withLimit("fixes", 100, () => refuses(load(CSV + rows), /positions kept. Keep a smaller area/));
  await refuses(readDocument(saved(gzipSync(Buffer.alloc(17e6, "# note\n")))), /YAML or JSON file/);
});

test("an endless line is refused in every format", async () => {
  for (const start of [CSV, "!AIVDM,1,1,,A,", "<gpx><!--", '{"type":"Feature","id":"']) {
    await refuses(load(start + "x".repeat(5e6)), /bytes in a line/);
  }
});

test("deep nesting is refused before it can overflow the stack", async () => {
  await refuses(readDocument(saved("[".repeat(1e5))), /levels of nesting/);
  await refuses(readDocument(saved("- ".repeat(1e5))), /levels of nesting/);
  await refuses(load(`<gpx>${"<a>".repeat(1e5)}`), /levels of nesting/);
  await refuses(load(`{"type":"Feature",${'"a":{'.repeat(1e5)}`), /levels of nesting/);
  await refuses(load(`{"type":"Feature","geometry":${"[".repeat(1e5)}${"]".repeat(1e5)}}`), /levels of nesting/);
  await refuses(load(gzipSync(gzipSync(gzipSync(gzipSync(CSV))))), /archives inside one another/);
});

test("what a header declares is refused before it is allocated", async () => {
  const zip = Buffer.from(zipSync({ "day.csv": Buffer.from(CSV) }));
  zip.writeUInt32LE(4e9, zip.indexOf("PK\x01\x02") + 24);
  await refuses(load(zip), /for each packed byte/);
  await refuses(load(Buffer.from("28b52ffd00a8010000", "hex")), /zstd window/);

  const parts = unzipSync(readFileSync(new URL("../fixtures/tracks/timetable.xlsx", import.meta.url)));
  const sheet = "xl/worksheets/sheet2.xml";
  parts[sheet] = Buffer.from(strFromU8(parts[sheet]).replace('r="E7"', 'r="XFD1048576"'));
  await refuses(load(zipSync(parts)), /cells in a workbook/);
  parts[sheet] = Buffer.from(strFromU8(parts[sheet]).replace("XFD1048576", "E1e999"));
  await refuses(load(zipSync(parts)), /address is garbled/);
});

test("a cut or altered archive is refused, not half read", async () => {
  await refuses(load(gzipSync(CSV).subarray(0, -10)), /gzip file is damaged or cut short/);
  const zip = Buffer.from(zipSync({ "day.csv": Buffer.from(CSV) }, { level: 0 }));
  await refuses(load(zip.subarray(0, -30)), /zip file is damaged/);
  zip.write("56", zip.indexOf("55,10"));
  await refuses(load(zip), /wrong checksum/);
});

test("the manual states every limit", () => {
  const manual = readFileSync(new URL("../../docs/reading-files.md", import.meta.url), "utf8");
  for (const limit of Object.values({ ...FILE_LIMITS, ...PROBLEM_LIMITS }))
    assert.ok(manual.includes(`| ${limit.toLocaleString("en-US")} |`), limit);
});
