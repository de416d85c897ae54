import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { zipSync } from "fflate";
import iconv from "iconv-lite";
import { csvLine } from "../../dist/files/csv-writer.js";
import { readTable } from "../../dist/files/table.js";
import { Row } from "../../dist/files/table/row.js";
import { Scanner } from "../../dist/files/table/scanner.js";
import { mangled, refuses, resultOrRefusal, saved } from "./helpers.mjs";

const columns = { ship: { names: ["ship"] }, rate: { names: ["rate_bps", "rate"] } };

async function read(content, options = {}) {
  const rows = [];
  await readTable(saved(content), { columns, ...options }, ({ columns: at }) => (row) => {
    rows.push([row.text(at.ship), row.finite(at.rate)]);
  });
  return rows;
}

const CLEAN = "ship,rate_bps\nMåken,1234.5\n007,2\n";
const AS_SAVED = {
  "a byte-order mark": `\ufeff${CLEAN}`,
  "UTF-16 with a mark": iconv.encode(CLEAN, "utf-16le", { addBOM: true }),
  "UTF-16 without one": iconv.encode(CLEAN, "utf-16be"),
  "UTF-16 without one, under a Chinese title": iconv.encode(
    `${"船舶一览表".repeat(25)}\n${CLEAN}${"\n".repeat(400)}`,
    "utf-16le",
  ),
  "UTF-32": iconv.encode(CLEAN, "utf-32le", { addBOM: true }),
  "windows-1252": iconv.encode(CLEAN, "windows-1252"),
  CRLF: CLEAN.replaceAll("\n", "\r\n"),
  CR: CLEAN.replaceAll("\n", "\r"),
  "no last line end": CLEAN.trim(),
  "semicolons and decimal commas": "sep=;\nship;rate_bps\nMåken;1.234,5\n007;2\n",
  tabs: CLEAN.replaceAll(",", "\t"),
  "NumPy's spaces and header mark": "# ship rate_bps\n  Måken   1.2345e+03\n# half way\n007 2 \n",
  "a loose header": " Ship , RATE (bps)\nMåken , 1234.5\n007,2\n",
  "titles and empty rows": "Rates, by ship\n\n,\nship,rate_bps\n\nMåken,1234.5\n,\n# note\n007,2\n\n",
  quotes: '"ship","rate_bps"\n"Måken","1,234.5"\n="007","2"\n',
  "a repeated header": "ship,rate_bps\nMåken,1234.5\nship,rate_bps\n007,2\n",
  gzip: gzipSync(CLEAN),
  "a zip with other files": zipSync({
    "__MACOSX/._a": Buffer.from("x"),
    README: Buffer.from("Rates"),
    "a.gz": gzipSync(CLEAN),
  }),
};
for (const [how, content] of Object.entries(AS_SAVED)) {
  test(`a table with ${how} reads like the clean one`, async () => {
    assert.deepEqual(await read(content), [
      ["Måken", 1234.5],
      ["007", 2],
    ]);
  });
}

test("another code page takes the encoding option", async () => {
  assert.deepEqual(await read(iconv.encode("ship,rate\n海鸥,1\n", "gbk"), { encoding: "gbk" }), [["海鸥", 1]]);
  await refuses(read(CLEAN, { encoding: "morse" }), /Unknown encoding "morse"/);
});

test("1,234 is settled by the rest of the file or by the option, and refused otherwise", async () => {
  const rates = async (...input) => (await read(...input)).map(([, rate]) => rate);
  assert.deepEqual(await rates('ship,rate\nA,"1,234"\nB,"2,5"\n'), [1.234, 2.5]);
  assert.deepEqual(await rates('ship,rate\nA,"1,234"\nB,"2,000,000"\n'), [1234, 2e6]);
  assert.deepEqual(await rates("ship;rate\nA;1.234\nB;2,5\n"), [1234, 2.5]);
  assert.deepEqual(await rates('ship,rate\nA,"1,234"\n', { decimal: "." }), [1234]);
  await refuses(read('ship,rate\nA,"1,234"\n'), /line 2: .*decimals or thousands.*--decimal/);
});

test("errors name the line and the cause", async () => {
  await refuses(
    read('ship,rate\r\n"A\r\nB",1\r\n\r\nC,fast\r\n'),
    /line 5: rate must be a finite number, but it is "fast"/,
  );
  await refuses(read("ship,rate\nA,1,5\n"), /line 2: This row has 3 cells/);
  await refuses(read("ship,rate (Mbps)\nA,1\n"), /Found no column for "rate_bps"/);
  await refuses(read(" \n"), /empty/);
  await refuses(read("PAR1\x15..."), /Parquet/);
  await refuses(readTable("no-such.csv", { columns }, assert.fail), /no-such.csv: No such file/);
  await refuses(readTable(".", { columns }, assert.fail), /folder/);
});

test("positions read a table that has no header", async () => {
  assert.deepEqual(await read("5,007\n6,008\n", { mapping: { ship: 2, rate: 1 } }), [
    ["007", 5],
    ["008", 6],
  ]);
});

test("a stray quote costs no other row", async () => {
  assert.deepEqual(await read('rate,ship\n1,"BIG\n2,RAY "CHIEF" T\n3,"C"\n'), [
    ['"BIG', 1],
    ['RAY "CHIEF" T', 2],
    ["C", 3],
  ]);
});

const awkwardText = fc.string({ unit: fc.constantFrom(..."a0å ,;\"='#-\t\n<"), minLength: 1, maxLength: 8 });

test("what our writer writes comes back unchanged", async () => {
  const rows = fc.array(fc.tuple(awkwardText, fc.double({ noNaN: true, noDefaultInfinity: true })), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(rows, async (written) => {
      const expected = written.map(([ship, rate]) => [ship, rate + 0]);
      assert.deepEqual(await read([["ship", "rate"], ...written].map(csvLine).join("")), expected);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("rows do not depend on where the chunks are cut", () => {
  const scan = (chunks) => {
    const rows = [];
    const row = new Row({ name: "t", decode: (bytes, start, end) => bytes.toString("utf8", start, end) });
    const scanner = new Scanner(row, ",", 2, () => rows.push([row.line, ...row.cells()]));
    chunks.forEach((chunk) => scanner.push(chunk));
    scanner.end();
    return rows;
  };
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'aå ,"\r\n'), maxLength: 30, size: "max" }), (text) => {
      const bytes = Buffer.from(text);
      assert.deepEqual(scan([...bytes].map((byte) => Buffer.of(byte))), scan([bytes]));
    }),
    { seed: 2, numRuns: 2000 },
  );
});

test("a mangled table gives rows or a clear error", async () => {
  const anyMangled = fc.oneof(...Object.values(AS_SAVED).map((content) => mangled(Buffer.from(content))));
  await fc.assert(
    fc.asyncProperty(anyMangled, async (bytes) => {
      for (const [, rate] of (await resultOrRefusal(read(bytes))) ?? []) assert.ok(Number.isFinite(rate));
    }),
    { seed: 3, numRuns: 500 },
  );
});
