import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { transformSync } from "esbuild";
import fc from "fast-check";
import { dir, execute, send } from "./client.mjs";

/** What each cell prints, or its error. */
async function outcomes(...cells) {
  const replies = await send(cells.map((code) => ["execute_request", { code, stop_on_error: false }]));
  return replies.map(({ printed, ename, evalue }) => (ename ? `${ename}: ${evalue}` : printed.trim()));
}

for (const [what, cells, expected] of [
  ["a variable that a later cell assigns", ["let n = 2; function f() { return n; }", "n = 6; f()"], "6"],
  ["a variable that an earlier function assigns", ["let n = 0; const up = () => n++;", "let n = 5; up(); n"], "6"],
  [
    "a helper, a constant and a class that are declared again",
    [
      "const k = 1; function h() { return 1; } class C { v = 1 } const all = () => [k, h(), new C().v].join();",
      "const k = 2; const h = () => 3; class C { static one = new C(); v = 4 } all()",
    ],
    "2,3,4",
  ],
  ["a constant that is made from its old value", ["const list = [1, 2];", "const list = list.slice(1); list"], "[ 2 ]"],
  [
    "names that a later cell defines",
    [
      "const early = () => JSON.stringify({ late, b: new Late().b });",
      "const late = 1; class Late { b = 2 }",
      "early()",
    ],
    '{"late":1,"b":2}',
  ],
  ["a global that a later cell hides", ["const kind = () => typeof escape;", "const escape = 1; kind()"], "number"],
  [
    "an import that is declared again, and the reverse",
    [
      'import { sep as s } from "path"; const t = 1; const both = () => [s, typeof t].join();',
      'const s = "own"; import t, * as os from "os"; both() + (t.EOL === os.EOL)',
    ],
    "own,objecttrue",
  ],
  [
    "values that were made from a class, a type and a function which are then declared anew",
    [
      `class Hull { id = "a" } class Tug extends Hull {} interface Fix { at: number } function twice(x: number) { return 2 * x; }
      const hull = new Hull(), tug = new Tug(), fixes: Fix[] = [{ at: 1 }], oldTwice = twice;`,
      "class Hull { tons = 5 } interface Fix { lat: number } const twice = (x: string) => x + x;",
      'hull.id + tug.id + fixes[0].at + oldTwice(2) + twice("b")',
    ],
    "aa14bb",
  ],
  ["an enum that loses a member", ["enum E { A, B }", "enum E { C }", "Object.keys(E).join()"], "0,C"],
  ["a namespace", ["namespace Sea { export const knots = 3; }", "1;", "Sea.knots"], "3"],
  [
    "the name and `this` of a function",
    ["const mine = function () { return this === globalThis; };", "mine.name + mine()"],
    "minetrue",
  ],
  ["a name that is exported", ["export function out() { return 1; } export class Out {}", "out() + Out.name"], "1Out"],
  ["a missing name under typeof", ["const has = () => typeof nowhere;", "has()"], "undefined"],
  [
    "a function whose text is sent elsewhere",
    ["const root = (x: number) => Math.sqrt(x);", 'require("vm").runInNewContext(`(${root})(9)`)'],
    "3",
  ],
]) {
  test(`cells share ${what}`, async () => {
    const seen = await outcomes(...cells);
    assert.deepEqual(
      seen.slice(1).filter((text) => /Error/.test(text)),
      [],
      seen[0],
    );
    assert.equal(seen.at(-1), expected);
  });
}

test("a name that no cell defines is an error, in the user's own words", async () => {
  const seen = await outcomes(
    "const wavelength: any = 1; const typo = () => wavelenght * 2;",
    "typo()",
    "wavelenght",
    "wavelength()",
    "wavelength.inner()",
  );
  assert.equal(seen[1], 'ReferenceError: wavelenght is not defined. Did you mean "wavelength"?');
  assert.match(seen[2], /^CompileError: 1:1 - Cannot find name/);
  assert.deepEqual(seen.slice(3), [
    "TypeError: wavelength is not a function",
    "TypeError: wavelength.inner is not a function",
  ]);
});

test("a failed cell keeps what it declared with its type, and the rest keep their old values and types", async () => {
  const seen = await outcomes(
    'const second = "old";',
    'interface Row { j: number } const first: Row[] = [{ j: 1 }], second: number = JSON.parse("{"), third = 3;',
    "const row: Row = first[0]; row.j + second.toUpperCase()",
    "first[0].nothing",
    "third",
    "second.length",
  );
  assert.deepEqual([seen[2], seen[5]], ["1OLD", "3"]);
  assert.match(seen[3], /does not exist on type 'Row'/);
  assert.match(seen[4], /Cannot find name 'third'/);
});

test("a cell that is run again unchanged leaves the types of later names whole", async () => {
  const cell = "interface Leg { km: number }";
  const seen = await outcomes(cell, "const legs: Leg[] = [{ km: 1 }];", cell, "legs[0].miles");
  assert.match(seen[3], /does not exist on type 'Leg'/);
});

test("an interrupted sweep keeps its finished solves", async () => {
  const { ename } = await execute(
    `const swept: Result[] = [];
    for (;;) if (swept.push(await solve(small, { method: "greedy" })) === 3) console.log("looping");`,
    { interruptOn: "looping" },
  );
  const seen = await outcomes("swept[2].energyJ", "swept[2].joules");
  assert.deepEqual([ename, seen[0]], ["Interrupted", "20"]);
  assert.match(seen[1], /does not exist on type 'Result'/);
});

test("an interrupted cell does not wake up to overwrite a later cell's work", async () => {
  await execute('let wake; const woken = await new Promise((go) => { wake = go; console.log("waiting"); });', {
    interruptOn: "waiting",
  });
  const cell = 'const woken = "new"; wake("old"); await new Promise((go) => setImmediate(go)); woken';
  assert.deepEqual(await outcomes(cell), ["new"]);
});

test("an edit of an imported file is warned of until the file is imported again", async () => {
  const write = (name, text) => writeFileSync(join(dir, name), text);
  write("gain.ts", "export const gain: number = 1;");
  write(
    "mast.ts",
    'import { gain } from "./gain.ts"; export let calls = 0; export const mast = () => (calls++, gain);',
  );
  await execute('import { mast, calls } from "./mast.ts"; const viaCell = () => mast();');
  write("gain.ts", "export const gain: number = 1;");
  assert.deepEqual(await outcomes("mast() + calls"), ["2"]);
  write("gain.ts", "export const gain: number = 7;");
  const warning =
    "Warning: gain.ts has changed since mast.ts, which uses it, was imported. Run the import again: until then, cells run the old code.";
  assert.deepEqual(await outcomes("0", "0", "mast()", 'import "./mast"; viaCell()', "mast()"), [
    `${warning}\n0`,
    "0",
    `${warning}\n1`,
    "7",
    "7",
  ]);
});

/** Statements that declare `v${k}`, a number, and `g${k}`, a function. `a` and `b` are earlier numbers, `g` a call. */
const DECLARATIONS = [
  ({ k, a, g }) => `let v${k} = ${g} + 1; function g${k}(): number { return ${a} + v${k}; }`,
  ({ k, a, b }) => `var v${k} = ${a}, g${k} = () => (${b} = (${b} + v${k}) % 97);`,
  ({ k, a, b }) => `let { x: v${k} = ${a}, ...r${k} } = { x: undefined, ${b} }; const g${k} = () => r${k}.${b} + ${b};`,
  ({ k, a, b }) =>
    `let [, v${k}, [w${k} = v${k}]] = [0, ${a}, [] as number[]]; let g${k} = (${b} = w${k}) => ${b} + 1;`,
  ({ k, a, g }) =>
    `class C${k} { static one = new C${k}(); own = ${a}; get sum() { return this.own + ${a} + ${g}; } }
    let v${k} = C${k}.one.own; const g${k} = () => (C${k}.one.sum + new C${k}().own) % 97;`,
  ({ k, a }) => `for (var v${k} = 0; v${k} < 3; v${k}++) ${a}++; const g${k} = ((${a}) => () => ++${a})(v${k});`,
  ({ k, a, b }) => `for (var v${k} of [${a}, 2]) { let ${b} = v${k}; ${b}++; } var g${k} = () => ({ v${k} }).v${k};`,
  ({ k, a }) =>
    `let v${k} = await Promise.resolve(${a}); function g${k}(x = ${a}): number { const ${a} = 2; return x * ${a}; }`,
];
const CHANGES = [
  ({ a, g }) => `${a} = ${g} % 97;`,
  ({ a, b }) => `[${a}, ${b}] = [${b} + 1, ${a}];`,
  ({ a, g }) => `({ ${a} = ${g} } = {} as { ${a}?: number });`,
  ({ a, b }) => `try { throw ${b}; } catch (${a}) { console.log(String(${a})); }`,
];

/** A list of statements. The first function uses a name that the last step declares. */
function programOf(steps, tag) {
  const statements = [`let v${tag}0 = 1; const g${tag}0 = () => v${tag}0, end${tag} = () => g${tag}${steps.length}();`];
  for (const [at, [declaration, change, ...picks]] of steps.entries()) {
    const [a, b, g] = picks.map((pick) => `${tag}${pick % (at + 1)}`);
    const names = { k: `${tag}${at + 1}`, a: `v${a}`, b: `v${b}`, g: `g${g}()` };
    statements.push(DECLARATIONS[declaration](names), CHANGES[change](names));
    statements.push(`console.log(JSON.stringify({ ${names.a}, v${names.k}, g: ${names.g} }));`);
  }
  const calls = steps.map((_, at) => `g${tag}${at}()`);
  return [...statements, `console.log([end${tag}(), ${calls}].join());`];
}

test("a program prints the same in plain Node, as one cell, and split into cells anywhere", async () => {
  const step = fc.tuple(
    fc.nat(DECLARATIONS.length - 1),
    fc.nat(CHANGES.length - 1),
    fc.nat(99),
    fc.nat(99),
    fc.nat(99),
  );
  const cuts = fc.uniqueArray(fc.integer({ min: 1, max: 25 }), { minLength: 2, maxLength: 5 });
  const numRuns = Number(process.env.SEALANE_SPLIT_RUNS ?? 6);
  const samples = fc.sample(fc.tuple(fc.array(step, { minLength: 8, maxLength: 8 }), cuts), { seed: 20, numRuns });
  for (const [run, [steps, places]] of samples.entries()) {
    const statements = programOf(steps, `r${run}_`);
    const whole = statements.join("\n");
    const lines = [];
    const { code } = transformSync(`(async () => {${whole}})()`, { loader: "ts" });
    await runInNewContext(code, { console: { log: (line) => lines.push(line) } });
    const starts = [0, ...places.toSorted((a, b) => a - b)];
    // A cell prints its last expression, so each ends with a declaration.
    const cells = starts.map((start, k) => `${statements.slice(start, starts[k + 1]).join("\n")}\nlet last;`);
    const seen = await outcomes(...cells, whole);
    const split = seen.slice(0, -1).filter(Boolean).join("\n");
    assert.deepEqual([split, seen.at(-1)], [lines.join("\n"), lines.join("\n")], cells.join("\n// next cell\n"));
  }
});
