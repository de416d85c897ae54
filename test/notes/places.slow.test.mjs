// Follows warnings to every place where results are shown.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import * as sealane from "../../dist/index.js";
import { note, NOTE_CODES, noted } from "../../dist/model/notes.js";
import * as cli from "../cli/support.mjs";
import { run, scratch } from "../experiments/support.mjs";
import { anchorage } from "../land/support.mjs";
import { printedBy, problemWith } from "../notebook/support.mjs";
import { NEEDS_BROWSER, openPage } from "../system/support/browser.mjs";

const CODES = [...NOTE_CODES.serious, ...NOTE_CODES.warning];
const textOf = (code) => `Something about ${code} needs a look.`;

/** Each gives the path of an input, and the warnings that a reader must meet, in order. */
const INPUTS = {
  async "one warning of each code, raised least serious first"(at) {
    const notes = CODES.map((code) => note(code, textOf(code))).reverse();
    await sealane.saveProblem({ ...problemWith(100), ...noted(notes) }, at("input"));
    return { path: at("input", "problem.json"), expected: CODES.map(textOf) };
  },
  async "warnings that arise only in the solve"(at) {
    return { path: at("harbour.json"), expected: ["outside the range of validity", "across land that the channel"] };
  },
};

const HARBOUR = anchorage(
  { bay: [40.67, -74.04], beyond: [40.56, -73.95], far: [40.24, -74.0] },
  { format: undefined, stations: [{ position: [40.7, -74.018] }], relays: false },
);

/** Each gives the text that a reader sees there. */
const PLACES = {
  terminal: (path, at) => cli.sealane(at(), 0, "solve", path, "--out", "solved").stdout,
  async "summary.json"(path, at) {
    await sealane.saveResult(await sealane.solve(await sealane.loadProblem(path)), at("saved"));
    return JSON.parse(readFileSync(at("saved", "summary.json"), "utf8")).notes.join("\n");
  },
  notebook: async (path, _, t) => printedBy(t, await sealane.solve(await sealane.loadProblem(path))),
  "notebook, in a comparison": async (path, _, t) =>
    printedBy(t, [await sealane.solve(await sealane.loadProblem(path))]),
  "notebook, in a replay": async (path, _, t) => printedBy(t, await sealane.replay(path, { trials: 1 })),
  async "notebook, in an experiment"(path, at, t) {
    return printedBy(t, await run({ scenario: path, methods: ["joint"], seeds: 1, figures: [] }, at("swept")));
  },
  report: (_, at) => readFileSync(at("swept", "report.html"), "utf8"),
  async bundle(_, at) {
    await sealane.packBundle(at("swept"), at("bundle.zip"));
    const members = unzipSync(readFileSync(at("bundle.zip")));
    return Buffer.from(members[Object.keys(members).find((name) => name.endsWith("report.html"))]).toString();
  },
  async explorer(path, at, t) {
    await sealane.saveExplorer(path, at("explorer.html"));
    const { page } = await openPage(t, { offline: true });
    await page.goto(pathToFileURL(at("explorer.html")).href);
    await page.locator('#energy[aria-busy="false"]').waitFor();
    return page.locator("main").innerText();
  },
};

function assertInOrder(text, expected) {
  const found = expected.filter((words) => text.includes(words)).sort((a, b) => text.indexOf(a) - text.indexOf(b));
  assert.deepEqual(found, expected);
}

describe("every warning is shown, the most serious first", () => {
  for (const [name, makeInput] of Object.entries(INPUTS)) {
    test(name, async (t) => {
      const at = scratch(t, { "harbour.json": HARBOUR });
      const { path, expected } = await makeInput(at);
      for (const [place, shownIn] of Object.entries(PLACES)) {
        const options = place === "explorer" ? NEEDS_BROWSER : {};
        await t.test(place, options, async (inner) => assertInOrder(await shownIn(path, at, inner), expected));
      }
    });
  }
});

test("a ranking of sites gives the warnings of its solves, with the sites", async () => {
  const ranking = await sealane.rankSites(HARBOUR, { sites: [{ id: "Pier", position: [40.69, -74.002] }] });
  const serious = sealane.notesOf(ranking).filter(({ level }) => level === "serious");
  assert.deepEqual(
    serious.map(({ code }) => code),
    ["outside-validity", "beyond-modem", "ignored-land"],
  );
  assert.match(serious[0].text, /Sites: as given, Pier/);
});
