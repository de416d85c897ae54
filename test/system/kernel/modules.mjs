import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { dir, execute } from "./client.mjs";

function write(files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), text);
  }
}

async function outcome(code) {
  const { printed, evalue } = await execute(code);
  return evalue ?? printed.trim();
}

test("a file is one module, however a cell or another file spells its import", async () => {
  write({
    "tally.ts": "export const tally: number[] = [];",
    "parts/adds.mts": 'import { tally } from "../tally.ts"; export const add = (k: number) => tally.push(k);',
  });
  await outcome('import { tally } from "./tally.ts"; tally.push(1);');
  const cell = `
    import { tally as bare } from "./tally"; import { tally as js } from "./tally.js"; import { add } from "./parts/adds.mts";
    add(2); bare.push(3); js.push(4);
    require("./tal" + "ly").tally.push(5);
    (await import("./parts/adds.mjs")).add(6);
    tally.join("")`;
  assert.equal(await outcome(cell), "123456");
  assert.match(await outcome('add("7")'), /not assignable to parameter of type 'number'/);
});

test("a module may use import.meta and top-level await, also in a cycle, and an edit is seen", async () => {
  const depth = (factor) => `import { readFile } from "node:fs/promises"; import unit from "../report.ts";
    const { url } = import.meta;
    export const depth: number = ${factor} * Number(await readFile(new URL("depth.txt", url), "utf8"));
    export const describe = (): string => depth + unit + " in " + import.meta.dirname.slice(-3);`;
  write({
    "sea/depth.txt": "21",
    "sea/depth.ts": depth(1),
    "report.ts": 'import { describe } from "./sea/depth"; export default " m"; export const report = describe();',
  });
  const cell = 'import { report } from "./report"; report';
  assert.match(await outcome('require("./report")'), /needs `import`/);
  assert.equal(await outcome(cell), "21 m in sea");
  write({ "sea/depth.ts": depth(2) });
  assert.equal(await outcome('(await import("./report")).report'), "42 m in sea");
});

test("a module may import CommonJS, and a package that offers only an ES module", async () => {
  write({
    "node_modules/modern/package.json": '{ "type": "module", "exports": { "import": "./main.js" } }',
    "node_modules/modern/main.js": "export default 40;",
    "old.cjs": "module.exports = 2;",
    "sum.mjs": `import a from "modern"; import b from "./old.cjs"; import { createRequire } from "node:module";
      const require = createRequire(import.meta.url);
      export const sum = a + b + require(require("url").fileURLToPath(import.meta.resolve("./old.cjs")));`,
  });
  assert.equal(await outcome('import { sum } from "./sum.mjs"; String(sum)'), "44");
});

test("the mistakes in an .mts file point at its lines", async () => {
  const cell = 'import "./faulty.mts";';
  write({ "faulty.mts": 'export type T = 1;\n\nawait null;\nthrow new Error("late");' });
  assert.match((await execute(cell)).traceback[1], /faulty\.mts:4:7\)?\n\s+throw new Error\("late"\);/);
  write({ "faulty.mts": 'export const one: number = "1";' });
  assert.match(await outcome(cell), /^faulty\.mts 1:14 - Type 'string'/);
  write({ "faulty.mts": "export function f() {\n  await null;\n}" });
  assert.match(await outcome(cell), /faulty\.mts, line 2: "await" can only be used inside an "async" function/);
});

for (const [k, stall] of ["for (;;);", "await null; for (;;);", "await new Promise(() => {});"].entries()) {
  test(`Interrupt stops a module in \`${stall}\`, and the next import runs it again`, async () => {
    const body = `if (!process.env.STALLED_${k}) { process.env.STALLED_${k} = "1"; console.log("stalled"); ${stall} }`;
    write({ [`stalls${k}.ts`]: `${body}\nexport const done = "done";` });
    const cell = `import { done } from "./stalls${k}"; done`;
    assert.equal((await execute(cell, { interruptOn: "stalled" })).ename, "Interrupted");
    assert.equal(await outcome(cell), "done");
  });
}
