import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { plots } from "../../dist/plots/index.js";
import { findBrowser } from "../../dist/pages/images/find-browser.js";
import { renderFigure, renderImages, saveFigure } from "../../dist/pages/images/render.js";
import { crowdedFigures } from "../plots/crowded.mjs";
import { allFigures, AWKWARD_NAMES, failedResult, handResult } from "../plots/support.mjs";

const needsBrowser = { skip: findBrowser() ? false : "no Chromium, Chrome or Edge was found" };
const folder = mkdtempSync(join(tmpdir(), "sealane-render-"));
after(() => rmSync(folder, { recursive: true, force: true }));

const figure = plots.lines([{ x: [1, 2], y: [3, 4] }], { height: 200 });
const svgOf = async (one) => String(await renderFigure(one, { format: "svg" }));
const textsIn = (svg) =>
  [...svg.matchAll(/>([^<]*)<\/text>/g)].map(([, text]) =>
    text
      .replace(/&#(\d+);/g, (_, code) => String.fromCodePoint(code))
      .replaceAll("&lt;", "<")
      .replaceAll("&gt;", ">"),
  );

function withBrowserSetting(t, value) {
  const before = process.env.SEALANE_BROWSER;
  process.env.SEALANE_BROWSER = value;
  t.after(() => (before === undefined ? delete process.env.SEALANE_BROWSER : (process.env.SEALANE_BROWSER = before)));
}

test("a figure is saved as PNG, SVG or PDF, at the size asked for", needsBrowser, async () => {
  const saved = async (name) => {
    await saveFigure(figure, join(folder, name), { width: 400 });
    return readFileSync(join(folder, name));
  };
  const [png, svg, pdf] = await Promise.all(["a.png", "a.svg", "a.PDF"].map(saved));
  assert.deepEqual([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)], ["PNG", 800, 400]);
  assert.match(String(svg), /^<svg[^>]* width="400" height="200"/);
  assert.match(pdf.toString("latin1"), /^%PDF.*\/MediaBox \[0 0 300 150\]/s);
});

test("a PNG states its dpi, in a chunk with a sound checksum", needsBrowser, async () => {
  const png = await renderFigure(figure, { width: 336, scale: 300 / 96 });
  assert.equal(png.readUInt32BE(16), 1050);
  // The chunk that ImageMagick and others write for 300 dpi: 11,811 pixels to the metre.
  assert.equal(png.toString("hex", 33, 54), "000000097048597300002e2300002e230178a53f76");
});

test("at column width, no plot loses, cuts or overprints a label", needsBrowser, async (t) => {
  for (const [name, crowded] of Object.entries(await crowdedFigures())) {
    await t.test(name, async () => {
      const { images, faults } = await renderImages(crowded, ["svg"], { width: 336 });
      assert.deepEqual(faults, { lost: [], cut: [], overlapping: [] });
      assert.doesNotMatch(String(images[0]), /class="slider-container/);
    });
  }
});

test("labels that cannot be read give a coded warning, which names them", needsBrowser, async () => {
  const warningsOf = async (one, size) => {
    const warnings = [];
    await saveFigure(one, join(folder, "w.svg"), { ...size, onWarning: (warning) => warnings.push(warning) });
    return warnings;
  };
  const x = Array.from({ length: 90 }, (_, k) => `ship ${k}`);
  const many = plots.lines([{ x, y: x.map((_, k) => k) }]);
  const [lost] = await warningsOf(many, { width: 336 });
  assert.deepEqual([lost.level, lost.code], ["warning", "unreadable-labels"]);
  assert.match(lost.text, /w\.svg, 60 labels are lost \("ship 1", "ship 2", "ship 4"/);
  assert.deepEqual(await warningsOf(many, { width: 1000 }), []);

  // A figure that is not in the theme is measured as it is.
  const note = (text, x) => ({ text, x, y: 0.5, xref: "paper", yref: "paper", xanchor: "left", showarrow: false });
  const annotations = [note("one", 0.1), note("two", 0.12), note("a long way past the right edge", 1)];
  const [own] = await warningsOf({ data: [], layout: { annotations } }, { width: 336 });
  assert.match(own.text, /1 label is cut \("a long way.*2 labels are overlapping \("one", "two"\)/);
});

test("Plotly draws awkward names as they are written", needsBrowser, async () => {
  const result = handResult(AWKWARD_NAMES);
  const { energyByShip, linkTimeline, rateHeatmap, buffers, relayMatrix, relaySankey, prices } = allFigures(result);
  const map = plots.map(result, { slot: 2 });
  const bottlenecks = plots.bottlenecks(failedResult(result));
  const named = {
    energyByShip,
    linkTimeline,
    rateHeatmap,
    buffers,
    relayMatrix,
    relaySankey,
    prices,
    map,
    bottlenecks,
  };
  for (const [name, one] of Object.entries(named)) {
    const svg = await svgOf(one);
    const expected = name === "relayMatrix" ? AWKWARD_NAMES.slice(0, 3) : AWKWARD_NAMES;
    for (const text of expected) assert.ok(textsIn(svg).includes(text), `${name} lacks ${text}`);
    assert.doesNotMatch(svg, /<img/);
  }
});

test("drawing makes no request, even for a figure that links to a picture", needsBrowser, async () => {
  let connections = 0;
  const server = createServer((_, response) => response.end()).on("connection", () => connections++);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const images = [{ source: `http://127.0.0.1:${server.address().port}/a.png`, sizex: 1, sizey: 1 }];
  const pdf = await renderFigure({ ...figure, layout: { ...figure.layout, images } }, { format: "pdf" }).finally(() =>
    server.close(),
  );
  assert.ok(pdf.length > 0);
  assert.equal(connections, 0);
});

test("a script that draws ends by itself, and its browser's files are cleared away", needsBrowser, async () => {
  const scratch = mkdtempSync(join(folder, "tmp-"));
  const script = `import("${new URL("../../dist/pages/images/render.js", import.meta.url)}")
    .then(({ renderFigure }) => renderFigure({ data: [], layout: {} }))
    .then((png) => console.log(png.length > 0));`;
  const { stdout } = await promisify(execFile)(process.execPath, ["-e", script], {
    env: { ...process.env, TMPDIR: scratch },
    timeout: 110_000,
  });
  assert.equal(stdout.trim(), "true");
  const profiles = () => readdirSync(scratch).filter((name) => name.startsWith("playwright"));
  for (let tries = 0; tries < 300 && profiles().length > 0; tries++) await setTimeout(100);
  assert.deepEqual(profiles(), []);
});

test("without a browser, the message says how to get one", async (t) => {
  withBrowserSetting(t, join(folder, "missing"));
  assert.equal(findBrowser(), undefined);
  await assert.rejects(renderFigure(figure), { name: "InputError", message: /SEALANE_BROWSER/ });
});

test("a program that is no browser gives an error, not a wait", async (t) => {
  withBrowserSetting(t, process.execPath);
  await assert.rejects(renderFigure(figure), /could not draw the figure/);
});

test("a wrong ending, size or figure is refused before anything is drawn", async () => {
  await assert.rejects(saveFigure(figure, join(folder, "a.jpg")), /a\.jpg: the name must end in/);
  await assert.rejects(saveFigure(figure, join(folder, "b.png"), { width: 1e6 }), /width: must be from 10/);
  await assert.rejects(saveFigure(handResult(), join(folder, "b.png")), /data and layout/);
});

test("maths in a label is typeset in an image, with no network", needsBrowser, async () => {
  const svg = await svgOf(plots.lines([{ x: [1, 2], y: [3, 4] }], { xLabel: "Share $\\eta_{j,t}$" }));
  assert.match(svg, /data-mml-node="msub"/);
  assert.match(svg, /TEX-I-1D702/, "the glyph of η");
});
