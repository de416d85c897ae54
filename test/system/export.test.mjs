import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { exportNotebook, plots } from "../../dist/index.js";
import { tableHtml } from "../../dist/pages/html/table.js";
import { NEEDS_BROWSER, openPage } from "./support/browser.mjs";
import { scratchDir, sealane, writeNotebook } from "./support/project.mjs";

const NAME = "<img src=x onerror=alert(1)>";
const PIXEL = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==";
const display = (data) => ({ output_type: "display_data", data, metadata: {} });

async function openOffline(t, path) {
  const { page, seen } = await openPage(t, { offline: true });
  page.on("console", (message) => message.type() === "error" && seen.errors.push(message.text()));
  await page.goto(pathToFileURL(path).href);
  return { page, seen };
}

test("names stay text and a notebook's scripts do not run, while its formatting is kept", NEEDS_BROWSER, async (t) => {
  const dir = scratchDir();
  writeFileSync(join(dir, "mast photo.png"), Buffer.from(PIXEL, "base64"));
  const figure = plots.lines([
    { name: NAME, x: [0, 1], y: [1, 2] },
    { name: "</script>", x: [0, 1], y: [2, 1] },
  ]);
  const path = writeNotebook(join(dir, "study.ipynb"), [
    {
      cell_type: "markdown",
      source: `# </title>Study\n\n${NAME} H<sub>2</sub>O $x^2$ ![a](mast%20photo.png) ![b](attachment:b.png)
        <img src="mast photo.png" width="9"> ![remote](http://127.0.0.1:9/c.png) <a href="javascript:alert(2)">link</a>`,
      attachments: { "b.png": { "image/png": PIXEL } },
    },
    {
      cell_type: "code",
      source: `show("${NAME}")`,
      outputs: [
        { output_type: "stream", name: "stdout", text: [`\u001b[33m${NAME}\u001b[39m\n`] },
        { output_type: "error", ename: "Error", evalue: NAME, traceback: [] },
        display({ "text/html": tableHtml([{ ship: NAME }]) }),
        display({ "text/markdown": NAME }),
        display({
          "text/html": '<script>alert(3)</script><style>p{display:none}</style><b onclick="alert(4)">bold</b>',
        }),
        display({ "image/png": `${PIXEL}\n` }),
        display({ "application/vnd.plotly.v1+json": figure }),
      ],
    },
  ]);

  const { page, seen } = await openOffline(t, await exportNotebook(path));
  assert.deepEqual(await page.locator(".legendtext").allTextContents(), [NAME, "</script>"]);
  await page.locator("b").click();
  assert.equal(await page.title(), "</title>Study");
  const text = await page.locator("main").innerText();
  assert.equal(text.split(NAME).length - 1, 7, "in the prose, code, stream, error, table, Markdown and legend");
  assert.equal(await page.locator("sub").textContent(), "2");
  assert.equal(await page.locator(".maths > svg").count(), 1);
  assert.equal(await page.locator('a[href^="javascript"]').count(), 0);
  assert.deepEqual(await page.locator("img").evaluateAll((all) => all.map((img) => img.naturalWidth)), [1, 1, 1, 1]);
  assert.deepEqual(seen, { outsideRequests: [], dialogs: [], errors: [] });
});

test("macros, numbered equations and links to headings work across cells", NEEDS_BROWSER, async (t) => {
  const cells = [
    String.raw`$\newcommand{\rate}[1]{R_{#1}}$ By \eqref{eq:sum} and $\eqref{eq:rate}$, at $5 to $10. See [one](#The-Proof,-in-full), [two](#the-proof-in-full) and [three](#own).`,
    ...Array(60).fill("Filler."),
    String.raw`## The Proof, in full <a id="own"></a>

$$\rate{j} = B \log_2(1 + \gamma) \label{eq:rate}$$

\begin{align}
E &= a_1
+ b_2 \label{eq:sum}
\end{align}`,
  ];
  const path = writeNotebook(
    join(scratchDir(), "maths.ipynb"),
    cells.map((source) => ({ cell_type: "markdown", source })),
  );
  const { page, seen } = await openOffline(t, await exportNotebook(path));
  assert.equal(await page.locator('.maths [data-mml-node="merror"], .maths [fill="red"], li').count(), 0);
  assert.equal(await page.locator(".maths.display").count(), 2);
  assert.match(await page.locator("p").first().innerText(), /at \$5 to \$10/);
  const glyphsOf = (all) =>
    all.map((link) => [...link.querySelectorAll("use")].map(({ dataset }) => parseInt(dataset.c, 16)));
  const references = await page.locator(".maths a").evaluateAll(glyphsOf);
  assert.deepEqual(
    references.map((codes) => String.fromCodePoint(...codes)),
    ["(2)", "(1)"],
  );
  const links = await page.locator("p").first().locator("a").all();
  assert.equal(links.length, 5);
  for (const link of links) {
    await link.click();
    await page.waitForFunction(() => globalThis.scrollY > 1000);
  }
  assert.deepEqual(seen, { outsideRequests: [], dialogs: [], errors: [] });
});

test("an export replaces its own earlier file, but never the user's", async () => {
  const dir = scratchDir();
  const path = writeNotebook(join(dir, "study.ipynb"), ["const secret = 1;"]);
  const out = await exportNotebook(path);
  assert.equal(out, join(dir, "study.html"));
  assert.match(readFileSync(out, "utf8"), /secret/);
  await exportNotebook(path, { code: false });
  assert.doesNotMatch(readFileSync(out, "utf8"), /secret/);

  writeFileSync(out, "mine");
  await assert.rejects(exportNotebook(path), { name: "InputError", message: /--force/ });
  assert.equal(readFileSync(out, "utf8"), "mine");
  assert.equal((await sealane(["export", path, "--force"])).status, 0);
});

test("a file that is no notebook, or a newer one, is refused with its place", async () => {
  const dir = scratchDir();
  const path = join(dir, "bad.ipynb");
  for (const [text, message] of [
    ["", /empty/],
    ["null", /not a Jupyter notebook/],
    ['{"nbformat": 4, "cells": [', /not a Jupyter notebook/],
    ['{"nbformat": 5}', /format 5.*Update Sealane/],
    ['{"nbformat": 4, "metadata": {}, "cells": [{"cell_type": "code", "source": 7}]}', /cells\[0\]\.source/],
  ]) {
    writeFileSync(path, text);
    await assert.rejects(exportNotebook(path), { name: "InputError", place: /bad\.ipynb/, message });
  }
  assert.ok(!existsSync(join(dir, "bad.html")));
});
