import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  compare,
  createProblem,
  editProblem,
  loadProblem,
  notesOf,
  plots,
  saveProblem,
  solve,
} from "../../dist/index.js";
import { NOTE_CODES } from "../../dist/model/notes.js";
import { folderWith, jsonOf, ROOT } from "../formats/support.mjs";
import { printedBy } from "../notebook/support.mjs";

const warningsOf = (carrier) => notesOf(carrier).filter(({ level }) => level !== "info");
const codesOf = (carrier) => warningsOf(carrier).map(({ code }) => code);

const twoShips = (changes = {}) =>
  createProblem({
    slots: 2,
    slotSeconds: 10,
    subcarriers: 2,
    stations: [{ id: "BS", powerW: 10 }],
    ships: [
      { id: "A", powerW: 1, demandBits: 100 },
      { id: "B", powerW: 1, demandBits: 100 },
    ],
    links: [
      { slot: 0, from: "BS", to: "A", rateBps: 50 },
      { slot: 0, from: "BS", to: "B", rateBps: 50 },
      { slot: 1, from: "A", to: "B", rateBps: 20 },
    ],
    ...changes,
  });

test("the manual explains every warning's code", () => {
  const page = readFileSync(join(ROOT, "docs", "notes.md"), "utf8");
  const lacking = [...NOTE_CODES.serious, ...NOTE_CODES.warning].filter((code) => !page.includes(`| \`${code}\` |`));
  assert.deepEqual(lacking, []);
});

test("notes that a program set as plain lines keep their level, and replace the coded ones", () => {
  const edited = editProblem(twoShips(), { subcarriers: 1 });
  assert.deepEqual(notesOf({ ...edited, notes: ["Mine.", "Warning: look."] }), [
    { level: "warning", code: "other-warning", text: "look." },
    { level: "info", code: "other", text: "Mine." },
  ]);
});

test("a saved problem keeps its notes' codes in version 1, and a writer's own brackets", async () => {
  const problem = editProblem(twoShips({ notes: ["See [smith]", "Warning: odd [edit]"] }), { subcarriers: 1 });
  const folder = folderWith();
  await saveProblem(problem, folder);
  assert.equal(jsonOf(folder, "problem.json").format, "sealane-problem/1");
  const loaded = await loadProblem(folder);
  assert.deepEqual([loaded.notes, notesOf(loaded)], [problem.notes, notesOf(problem)]);
});

test("createProblem warns of a mistyped key, and keeps a user's own fields without a warning", () => {
  const ship = (fields) => twoShips({ ships: [{ id: "A", powerW: 1, demandBits: 1, ...fields }], links: [] });
  const slips = {
    deadlineslot: "deadlineSlot",
    deadline: "deadlineSlot",
    upload_bytes: "uploadBits",
    intialBits: "initialBits",
  };
  for (const [key, meant] of Object.entries(slips)) {
    const text = `ships[0].${key} is not used. Did you mean "${meant}"?`;
    assert.deepEqual(warningsOf(ship({ [key]: 0 })), [{ level: "serious", code: "unknown-key", text }]);
  }
  const own = ship({ imo: 9074729, flag: "NO", demandNote: "guessed" });
  assert.deepEqual([codesOf(own), own.ships[0].imo], [[], 9074729]);
  const link = { slot: 0, from: "BS", to: "A", rateBps: 5, power_w: 1 };
  assert.match(warningsOf(twoShips({ links: [link] }))[0].text, /links\[0\]\.power_w .* "powerW"/);
  assert.equal(twoShips().notes, undefined);
});

test("initial data that meets another ship's demand is reported, and data that stays on board is not", async () => {
  const holding = (demandBits) =>
    twoShips({
      ships: [
        { id: "A", powerW: 1, demandBits, initialBits: 800 },
        { id: "B", powerW: 1, demandBits: 160 },
      ],
    });
  const shared = await solve(holding(0));
  assert.deepEqual([shared.energyJ, codesOf(shared)], [8, ["initial-data-shared"]]);
  assert.match(shared.notes[0], /20 B of the initial data on A goes to other ships/);
  assert.deepEqual(codesOf(await solve(holding(800))), []);
});

test("a saving that is not like for like says so, in the table, the notebook and the plot", async (t) => {
  const links = ["A", "B"].flatMap((to) => [
    { slot: 0, from: "BS", to, rateBps: 50 },
    { slot: 0, from: "BS", to, rateBps: 25, powerW: 1 },
  ]);
  const both = async (problem) => [await solve(problem, { method: "cellular" }), await solve(problem)];
  const unlike = await both(twoShips({ links }));
  assert.deepEqual(unlike.map(codesOf), [["power-levels-ignored"], []]);
  assert.deepEqual(
    compare(unlike).map(({ warning }) => warning),
    [undefined, "Not like for like: cellular ignores the power levels that joint may use."],
  );
  assert.match(await printedBy(t, unlike), /Warning: the saving of joint is in doubt/);
  assert.match(JSON.stringify(plots.comparison(unlike)), /not like for like/);

  const like = compare(await both(editProblem(twoShips({ links }), { powerLevels: false })));
  assert.deepEqual([like[1].saving, like[1].warning], [0, undefined]);
  const other = await solve(editProblem(twoShips({ links }), { demandBits: 50 }));
  assert.match(compare({ full: unlike[1], half: other })[1].warning, /full solved another problem/);
});

test("no shipped scenario gives a warning", async () => {
  const paths = readdirSync(join(ROOT, "data"), { recursive: true }).filter(
    (path) => /(\.yaml|problem\.json)$/.test(path) && !path.includes("experiments"),
  );
  assert.ok(paths.length >= 10);
  for (const path of paths) {
    const result = await solve(await loadProblem(join(ROOT, "data", path)), { targetGap: 0.05 });
    assert.deepEqual(warningsOf(result), [], path);
  }
});
