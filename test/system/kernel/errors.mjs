import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { dir, execute } from "./client.mjs";

for (const [what, code, ename, evalue] of [
  ["a wrong option", 'await solve(small, { method: "fast" });', "CompileError", /^1:\d+ - Type '"fast"' is not/],
  ["a wrong argument to a DataFrame", "toDataFrame([]).head(true);", "CompileError", /parameter of type 'number'/],
  ["a wrong use of links", "small.links.rateBps.nothing();", "CompileError", /on type 'Float64Array'/],
  ["a throw", 'throw new RangeError("too far");', "RangeError", /^too far$/],
  ["bad input", "await solve(small, { targetGap: 7 });", "InputError", /^targetGap: /],
  ["an un-awaited rejection", 'void Promise.reject(new Error("lost"));', "Un-awaited Error", /^lost$/],
  ["an un-awaited show of bad input", "void show([], { maxRows: 0 });", "Un-awaited InputError", /^maxRows: /],
]) {
  test(`${what} is one error output, without the kernel's own stack`, async () => {
    const reply = await execute(code);
    const errors = reply.ofType("error");
    assert.deepEqual([reply.status, reply.ename, errors.length], ["error", ename, 1]);
    assert.match(reply.evalue, evalue);
    assert.doesNotMatch(errors[0].traceback.join("\n"), /tslab[\\/]|kernel|node:/);
  });
}

test("a trace gives the lines that the user wrote, in cells and in imported files", async () => {
  const types = "interface Unused {\n  field: number;\n}\n\n";
  writeFileSync(join(dir, "bad.ts"), `${types}export function bad(): void {\n  throw new Error("bad");\n}`);
  const first = await execute(`import { bad } from "./bad";\n${types}function middle() { bad(); }`);
  const second = await execute(`${types}await null;\n\n  middle();`);
  assert.deepEqual(second.traceback.join("\n").split(/\n\s*/), [
    "Error: bad",
    "at bad (bad.ts:6:9)",
    'throw new Error("bad");',
    `at middle (In[${first.execution_count}]:6:21)`,
    "function middle() { bad(); }",
    `at In[${second.execution_count}]:7:3`,
    "middle();",
  ]);
});

test("bad input, a type error and a printed stack point at the user's line too", async () => {
  const { traceback, execution_count } = await execute("type T = 1;\n\nawait solve(small, { targetGap: 7 });");
  assert.deepEqual(traceback.slice(1), [
    `    at In[${execution_count}]:3:7\n        await solve(small, { targetGap: 7 });`,
  ]);
  assert.equal((await execute("1;\nsmall.nothing;")).traceback[1], "    2 | small.nothing;");
  assert.match((await execute('type U = 1;\n\nconsole.log(new Error("seen").stack);')).printed, /at In\[\d+\]:3:13\n/);
});

for (const fault of [
  'throw new Error("early");',
  "JSON.parse('{');",
  "(null as any).x;",
  "const [none] = null as any;",
]) {
  test(`\`${fault}\` before a cell's first await blames its own line alone`, async () => {
    const { traceback, execution_count } = await execute(`1;\n${fault}\nawait null;\nconsole.log("last");`);
    const ownFrames = traceback.filter((frame) => frame.includes("In["));
    assert.deepEqual(
      ownFrames.map((frame) => frame.replace(/:\d+\n\s*/, " ").trim()),
      [`at In[${execution_count}]:2 ${fault}`],
    );
  });
}
