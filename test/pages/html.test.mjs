import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { blocksHtml } from "../../dist/pages/html/blocks.js";
import { htmlPage } from "../../dist/pages/html/page.js";
import { formatValue, tableText } from "../../dist/pages/html/table.js";
import { percentText, quantityText } from "../../dist/text/units.js";

const hostileText = fc.string({ unit: fc.constantFrom("<", ">", '"', "'", "&", "/", "!--", "script", "b", " ") });

test("no text adds a tag to a page", () => {
  const tagsOf = (text) =>
    blocksHtml([
      { kind: "heading", text },
      { kind: "paragraph", text },
      { kind: "preformatted", text },
      { kind: "markdown", text: `x${text}x` },
      { kind: "table", rows: [{ [text]: text }] },
      { kind: "details", summary: text, blocks: [{ kind: "download", fileName: text, text }] },
      { kind: "figure", figure: { data: [{ name: text }], layout: {} }, caption: `x${text}` },
    ]).match(/<[^\s>]*/g);
  fc.assert(
    fc.property(hostileText, (text) => assert.deepEqual(tagsOf(text), tagsOf("plain"))),
    { seed: 5 },
  );
});

test("a page carries Plotly only when it needs it, and its maths needs no script", () => {
  const figure = { kind: "figure", figure: { data: [], layout: {} } };
  const maths = htmlPage("", [{ kind: "markdown", text: "$x^2$" }]);
  assert.ok(htmlPage("", [{ kind: "markdown", text: "No maths." }]).length < 5000);
  assert.match(maths, /<svg.*data-mml-node="msup"/);
  assert.doesNotMatch(maths, /url\(|<script/);
  assert.match(htmlPage("", [{ kind: "details", summary: "", blocks: [figure] }]), /Plotly\.newPlot\(source/);
});

test("a formula adds no link or markup, a bad one shows its error, and macros stay on their page", () => {
  const pageOf = (text) => htmlPage("", [{ kind: "markdown", text }]).split("<main>")[1];
  for (const tex of [
    "\\href{a.html}{x}",
    '\\mmlToken{mi}[href="a.html"]{x}',
    "\\text{<img src=x>}",
    '\\color{"><img>}x',
  ])
    assert.doesNotMatch(pageOf(`$${tex}$`).replace(/"[^"]*"/g, '""'), /<a |<img/, tex);
  assert.match(pageOf("$\\frac{1$"), /merror/);
  assert.doesNotMatch(pageOf("$\\def\\own{x}\\own$"), /fill="red"/);
  assert.match(pageOf("$\\own$"), /fill="red"/);
  assert.doesNotMatch(pageOf("US$ 5 or $ 6, `$x$` and \\$y\\$"), /<svg/);
});

test("values are written for a reader", () => {
  const cases = [
    [0.123456, "0.1235"],
    [6226622006, "6226622006"],
    [1234.56, "1235"],
    [1.23456e-7, "1.235e-7"],
    [-Infinity, "-∞"],
    [null, ""],
    [false, "false"],
    [new Date(0), "1970-01-01T00:00:00Z"],
    [new Float64Array([1, 0.5]), "1, 0.5"],
    [new Set(["a", "b"]), "a, b"],
    [{ a: 1, b: [2, 3], c: { d: 4 } }, "a: 1, b: {…}, c: {…}"],
  ];
  for (const [value, text] of cases) assert.equal(formatValue(value), text);
  assert.deepEqual(
    [quantityText(12345, "J"), quantityText(999.99, "J"), quantityText(0, "J"), quantityText(0.002, "s")],
    ["12.35 kJ", "1 kJ", "0 J", "2 ms"],
  );
  assert.equal(percentText(0.001234), "0.123%");
});

test("a table has the keys of all its rows, aligns numbers, and says what it left out", () => {
  const rows = [{ ship: "A", bits: 5 }, { bits: 12345, ship: "007", late: true }, { ship: "C" }];
  assert.equal(tableText(rows, 2), "ship   bits  late\nA         5\n007   12345  true\nThe first 2 of 3 rows.");
});
