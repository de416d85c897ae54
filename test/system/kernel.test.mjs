import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { after, before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { ensureJupyter } from "../../dist/notebook/jupyter/environment.js";
import { NEEDS_BROWSER } from "./support/browser.mjs";
import { ROOT, scratchDirInProject } from "./support/project.mjs";

const HAS_SIGNALS = process.platform !== "win32";
let client;
let replies;

/** Runs a cell. With `interruptOn`, Interrupt is pressed when an output matches that pattern. */
async function execute(code, options = {}) {
  client.stdin.write(`${JSON.stringify({ code, ...options })}\n`);
  const reply = JSON.parse((await replies.next()).value);
  // For 200 ms after an error the kernel skips cells, taking them for the rest of a Run All.
  if (reply.status === "abort") return sleep(100).then(() => execute(code, options));
  const ofType = (...types) => reply.messages.filter((message) => types.includes(message.type));
  const printed = ofType("stream").map((message) => message.text);
  return { ...reply, ofType, printed: printed.join(""), shown: ofType("display_data").map((message) => message.data) };
}

before(async () => {
  const { python, env } = await ensureJupyter(ROOT);
  const script = join(ROOT, "test/system/support/kernel-client.py");
  client = spawn(python, [script], { cwd: scratchDirInProject(), env, stdio: ["pipe", "pipe", "inherit"] });
  replies = createInterface({ input: client.stdout })[Symbol.asyncIterator]();
  // The benchmark's problems are an ES module, which a cell cannot import. A child process hands one over.
  const problems = pathToFileURL(join(ROOT, "bench/problems.mjs"));
  const send = `import("${problems}").then((m) => process.stdout.write(v8.serialize(m.benchmarkProblem("medium", 1))))`;
  const { status, evalue } = await execute(`
    import { createProblem, Problem, Result, show, solve, toDataFrame, verify } from "sealane";
    import { execFileSync } from "child_process";
    import { deserialize } from "v8";
    const medium: Problem = deserialize(execFileSync(process.execPath, ["-e", ${JSON.stringify(send)}], { maxBuffer: 1e9 }));
    const small = createProblem({
      slots: 1, slotSeconds: 10, subcarriers: 1, stations: [{ id: "BS", powerW: 10 }],
      ships: [{ id: "<b>007", powerW: 1, demandBits: 100 }], links: [{ slot: 0, from: "BS", to: "<b>007", rateBps: 50 }],
    });`);
  assert.equal(status, "ok", evalue);
});

after(() => once(client.stdin.end() && client, "exit"));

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

test("a burst of 3000 messages arrives whole", async () => {
  const { printed } = await execute("for (let k = 0; k < 3000; k++) console.log(String(k));");
  assert.equal(printed, Array.from({ length: 3000 }, (_, k) => `${k}\n`).join(""));
});

test("outputs keep their order, even when show is not awaited", NEEDS_BROWSER, async () => {
  const { shown } = await execute(`
    show({ data: [{ x: new Float64Array([1, 2]), y: [3, 4] }], layout: { title: { text: "Rate" } } });
    void show("*after*");`);
  assert.deepEqual(shown[0]["application/vnd.plotly.v1+json"].data, [{ x: [1, 2], y: [3, 4] }]);
  assert.equal(Buffer.from(shown[0]["image/png"], "base64").toString("latin1", 1, 4), "PNG");
  assert.equal(shown[0]["text/plain"], "Figure: Rate");
  assert.equal(shown[1]["text/markdown"], "*after*");
});

test("without a browser a figure is still shown", async () => {
  const { shown } = await execute(`
    const environment = process.env;
    process.env = { ...environment, SEALANE_BROWSER: "none" };
    await show({ data: [{ y: [1] }], layout: {} }).finally(() => (process.env = environment));`);
  assert.deepEqual(Object.keys(shown[0]), ["application/vnd.plotly.v1+json", "text/plain"]);
});

test("results and DataFrames are shown as tables in which names stay text", async () => {
  const { shown } = await execute(`
    const solved = await solve(small, { method: "three-step" });
    await show(solved);
    await show(toDataFrame(solved));`);
  assert.match(shown.at(-2)["text/html"], /Energy<\/th><td[^>]*>20 J</);
  assert.match(shown.at(-1)["text/html"], /<td[^>]*>&lt;b&gt;007<\/td>/);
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

for (const [what, code, ename, evalue] of [
  ["a wrong option", 'await solve(small, { method: "fast" });', "CompileError", /^1:\d+ - Type '"fast"' is not/],
  ["a wrong argument to a DataFrame", "toDataFrame([]).head(true);", "CompileError", /parameter of type 'number'/],
  ["a wrong use of links", "small.links.rateBps.nothing();", "CompileError", /on type 'Float64Array'/],
  ["a throw", 'throw new RangeError("too far");', "RangeError", /^too far$/],
  ["bad input", "await solve(small, { targetGap: 7 });", "InputError", /^targetGap: /],
  ["an un-awaited rejection", 'void Promise.reject(new Error("lost"));', "Un-awaited Error", /^lost$/],
]) {
  test(`${what} is one error output, without the kernel's own stack`, async () => {
    const reply = await execute(code);
    const errors = reply.ofType("error");
    assert.deepEqual([reply.status, reply.ename, errors.length], ["error", ename, 1]);
    assert.match(reply.evalue, evalue);
    assert.doesNotMatch(errors[0].traceback.join("\n"), /tslab[\\/]|kernel|node:/);
  });
}

for (const interruptMode of HAS_SIGNALS ? ["message", "signal"] : ["message"]) {
  test(`joint shows live progress, and Interrupt by ${interruptMode} keeps its best schedule`, async () => {
    const reply = await execute(
      `let reports = 0;
      const onProgress = (progress) => {
        reports++;
        // Holds each report with a schedule long enough to be drawn and answered, however fast the machine is.
        if (progress.energyJ) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
      };
      const stopped = await solve(medium, { targetGap: 0, onProgress });`,
      { interruptOn: "running for .* gap", interruptMode },
    );
    const drawings = reply.ofType("display_data", "update_display_data");
    assert.equal(reply.shown.length, 1, reply.evalue);
    assert.equal(new Set(drawings.map((drawing) => drawing.transient.display_id)).size, 1);
    assert.match(drawings.at(-1).data["text/plain"], /^joint, interrupted after .* energy .* bound .* gap/);
    assert.equal(reply.ename, "Interrupted");

    const { printed } = await execute(`
      const reportsAtStop = reports;
      await new Promise((resolve) => setTimeout(resolve, 500));
      JSON.stringify([stopped.stoppedBy, verify(medium, stopped.schedule).feasible, reports - reportsAtStop])`);
    assert.deepEqual(JSON.parse(printed), ["abort", true, 0]);
  });
}

test("an experiment shows its progress, stops on Interrupt, and resumes", async () => {
  const experiment = JSON.stringify(join(ROOT, "data/experiments/quick.yaml"));
  const stopped = await execute(
    `import { runExperiment } from "sealane";
    const hold = () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
    await runExperiment(${experiment}, { out: "quick", workers: 1, onProgress: hold });`,
    { interruptOn: "running for .*: [1-9]\\d* of \\d+ runs" },
  );
  assert.equal(stopped.ename, "Interrupted");
  const resumed = await execute(`
    import { runExperiment } from "sealane";
    const sweep = await runExperiment(${experiment}, { out: "quick", workers: 1 });
    await show(sweep, { png: false });
    JSON.stringify([sweep.reused > 0, sweep.computed > 0])`);
  assert.deepEqual(JSON.parse(resumed.printed), [true, true]);
  assert.ok(resumed.shown.some((bundle) => "application/vnd.plotly.v1+json" in bundle));
});

test("Interrupt ends a loop of solves for good, and later cells still solve", async () => {
  await execute("let solves = 0;");
  const reply = await execute(
    `for (;;) {
      await solve(small, { method: "greedy" });
      if (++solves === 3) console.log("looping");
      await new Promise((resolve) => setTimeout(resolve, 50));
    }`,
    { interruptOn: "looping" },
  );
  assert.equal(reply.ename, "Interrupted");
  const { printed, status } = await execute(`
    const solvesAtStop = solves;
    await new Promise((resolve) => setTimeout(resolve, 300));
    JSON.stringify([solves - solvesAtStop, (await solve(small, { method: "greedy" })).energyJ])`);
  assert.deepEqual([status, JSON.parse(printed)], ["ok", [0, 20]]);
});

test("Interrupt stops a plain endless loop", { skip: !HAS_SIGNALS && "Windows has no signals" }, async () => {
  const reply = await execute('console.log("looping"); for (;;) {}', { interruptOn: "looping" });
  assert.match(reply.evalue, /interrupted/i);
  assert.equal((await execute("small.slots")).printed, "1\n");
});
