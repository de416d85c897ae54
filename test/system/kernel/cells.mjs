import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { dir, execute, send } from "./client.mjs";

const write = (name, text) => writeFileSync(join(dir, name), text);

test("cells are numbered and share their variables", async () => {
  const first = await execute("const answer = 6 * 7;");
  const second = await execute("answer");
  assert.equal(second.printed, "42\n");
  assert.equal(second.ofType("execute_input")[0].execution_count, first.execution_count + 1);
});

test("a shorthand property may name a variable or an import of an earlier cell", async () => {
  await execute("let ships = 3; const performance = 4;");
  const { printed, evalue } = await execute(`
    const own = (ships: number) => ({ ships });
    const seen = [{ ships, performance }, own(5), typeof { solve }.solve];
    ({ ships = 6 } = {} as { ships?: number });
    JSON.stringify([...seen, ships])`);
  assert.equal(printed, '[{"ships":3,"performance":4},{"ships":5},"function",6]\n', evalue);
});

test("files that a cell writes beside the notebook do not upset later cells", async () => {
  await execute(`
    require("fs").mkdirSync("results");
    for (const name of ["a.json", "results/summary.json", "b.ts"]) require("fs").writeFileSync(name, "{}");
    await new Promise((resolve) => setTimeout(resolve, 300));`);
  assert.equal((await execute("1 + 1")).printed, "2\n");
});

test("a module can be imported once it exists, though an earlier try failed", async () => {
  const cell = 'import { knots } from "./later"; knots';
  assert.match((await execute(cell)).evalue, /Cannot find module/);
  await execute('require("fs").writeFileSync("later.ts", "export const knots: number = 12;");');
  assert.equal((await execute(cell)).printed, "12\n");
});

test("a cell may start with for await", async () => {
  assert.equal((await execute("for await (const k of [1]) console.log(String(k));")).printed, "1\n");
});

test("an import runs the new code after an edit of a file that it imports in turn, and only then", async () => {
  mkdirSync(join(dir, "lib"));
  write("lib/helper.ts", 'import { base } from "../base.json"; export const helper = (): number => base + 1;');
  write("base.json", '{ "base": 0 }');
  write("mine.ts", 'import { helper } from "./lib/helper"; console.log("loaded"); export const mine = () => helper();');
  const run = async () => {
    const { printed, evalue } = await execute('import { mine } from "./mine"; String(mine())');
    return evalue ?? printed;
  };
  assert.equal(await run(), "loaded\n1\n");
  assert.equal(await run(), "1\n");
  write("base.json", '{ "base": 10 }');
  assert.equal(await run(), "loaded\n11\n");
  write("lib/helper.ts", "export const helper = (): number => 2;");
  assert.equal(await run(), "loaded\n2\n");
  write("lib/helper.ts", 'export const helper = (): number => "3";');
  assert.match(await run(), /^lib.helper\.ts 1:37 - Type 'string'/);
  write("lib/helper.ts", "export const helper = (): number => 3;");
  assert.equal(await run(), "loaded\n3\n");
});

test("a cell marked @module can be imported, and tslab's own display still draws", async () => {
  await execute("/** @module units */ export const mile = 1852;");
  const { printed, shown, evalue } = await execute(`
    import { mile } from "./units"; import { display } from "tslab";
    display.text("shown"); String(mile)`);
  assert.deepEqual([printed, shown], ["1852\n", [{ "text/plain": "shown" }]], evalue);
});

test("the array methods of Node 20 compile", async () => {
  const { printed, evalue } = await execute(`
    const odd: number = [1, 2, 3, 4].findLast((k) => k % 2 === 1);
    [odd, [3, 1].toSorted(), small.ships.toReversed().length, new Float64Array([2, 1]).toSorted(), [1].with(0, 5).toSpliced(0, 0, 4)].join(" ")`);
  assert.equal(printed, "3 1,3 1 1,2 4,5\n", evalue);
});

test("Shift-Tab inside a call's brackets gives its signature and options", async () => {
  const cells = [
    "await solve(|",
    "solve(|)",
    "solve(small, | ",
    '"🚢🚢"; solve(small, { seed: 1, | })',
    "sol|ve",
    "1 + |",
  ];
  const ask = (cell) => ["inspect_request", { code: cell.replace("|", ""), cursor_pos: [...cell].indexOf("|") }];
  const texts = (await send(cells.map(ask))).map(({ data }) => data["text/plain"]);
  for (const text of texts.slice(0, 4))
    assert.match(text, /solve\(\w+: Problem, options[^]*\n {2}targetGap: number\n +\S/);
  assert.match(texts[4], /solve\(\w+: Problem[^]*\nParameters:\n {2}\w+: \S[^]*\nExample:\n {2}const /);
  assert.equal(texts[5], undefined);
});

test("Tab completes a property, counting an emoji as one character", async () => {
  const [reply] = await send([["complete_request", { code: '"🚢"; small.slotS', cursor_pos: 16 }]]);
  assert.deepEqual([reply.matches[0], reply.cursor_start, reply.cursor_end], ["slotSeconds", 11, 16]);
});

test("Tab inside a string replaces what is typed there", async () => {
  const cells = ['"th|', '"th|" })', "'th|ree' })", '"th| })'].map((end) => `solve(small, { method: ${end}`);
  const ask = (cell) => ["complete_request", { code: cell.replace("|", ""), cursor_pos: cell.indexOf("|") }];
  const completed = (await send(cells.map(ask))).map(({ matches, cursor_start, cursor_end }, k) => {
    const code = cells[k].replace("|", "");
    return code.slice(23, cursor_start) + matches.join("|") + code.slice(cursor_end);
  });
  assert.deepEqual(completed, ['"three-step', '"three-step" })', "'three-step' })", '"three-step })']);
});
