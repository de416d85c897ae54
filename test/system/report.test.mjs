import assert from "node:assert/strict";
import { copyFileSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { findBrowser } from "../../dist/pages/images/find-browser.js";
import { run, SCENARIO, scratch, SWEEP } from "../experiments/support.mjs";

const skip = !findBrowser() && "it needs Chromium, Chrome or Edge";
const MARKUP = "<img src=x onerror=alert(1)>";

test("a report opens offline with its figures drawn, and users' text stays text", { skip }, async (t) => {
  const at = scratch(t);
  const ships = [MARKUP, "=1+1"].map((id) => ({ id, position: [54.1, 7], demand: 1e15 }));
  const experiment = {
    ...SWEEP,
    title: MARKUP,
    notes: `Energy is $\\sum_t P \\Delta t$. ${MARKUP} <script>alert(2)</script> ![far](https://example.invalid/a.png)`,
    scenario: SCENARIO,
    sweep: {
      fleet: [
        { label: "=1+1", set: {} },
        { label: "greedy ships", set: { ships } },
      ],
    },
    methods: ["cellular", { method: "three-step", name: MARKUP }],
    figures: [
      { name: "curves", x: "fleet", y: "energyJ", caption: MARKUP },
      { name: "map", x: "fleet", y: "method", value: "solved" },
    ],
  };
  const { warnings } = await run(experiment, at("out"), { images: true });
  assert.doesNotMatch(warnings.join(), /not saved/);

  const file = (ending) => readFileSync(at(`out/figures/curves.${ending}`));
  assert.equal(file("png").readUInt32BE(16), 3.5 * 300);
  assert.match(file("pdf").toString("latin1"), /\/MediaBox \[0 0 252 /);
  assert.match(file("svg").toString(), /^<svg[^>]* width="336"/);
  assert.doesNotMatch(file("svg").toString(), /<img/);

  copyFileSync(at("out/report.html"), at("alone.html"));
  const browser = await chromium.launch({
    executablePath: findBrowser(),
    args: ["--host-resolver-rules=MAP * ~NOTFOUND"],
  });
  t.after(() => browser.close());
  const page = await (await browser.newContext({ offline: true })).newPage();
  const events = [];
  page.on("dialog", (dialog) => (events.push(dialog.message()), dialog.dismiss()));
  page.on("pageerror", (error) => events.push(error.message));
  await page.route(/^https?:/, (route) => (events.push(route.request().url()), route.abort()));
  await page.goto(pathToFileURL(at("alone.html")).href);
  await page.waitForSelector(".heatmaplayer image", { state: "attached" });

  assert.equal(await page.locator(".js-plotly-plot").count(), 2);
  assert.ok((await page.locator(".scatterlayer .point").count()) >= 2);
  assert.ok((await page.locator(".maths > svg").count()) > 0);
  assert.equal(await page.locator("h1").textContent(), MARKUP);
  assert.deepEqual(await page.locator(".legendtext").allTextContents(), ["cellular", MARKUP]);
  const cells = await page.locator("td").allTextContents();
  assert.ok(
    cells.some((cell) => cell.includes(MARKUP) && cell.includes("=1+1")),
    "the failure names both ships",
  );
  assert.ok(cells.includes("SHA-256 of results.csv"));
  assert.equal(await page.locator('img[src="x"]').count(), 0);
  assert.deepEqual(events, []);
});
