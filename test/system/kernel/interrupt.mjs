import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT } from "../support/project.mjs";
import { dir, execute } from "./client.mjs";

const HAS_SIGNALS = process.platform !== "win32";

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

test("a long build shows its progress, and stops on Interrupt", async () => {
  const reply = await execute(
    `import { buildProblem } from "sealane";
    const slowModel = () => (Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20), 100);
    await buildProblem({
      surface: "plane",
      time: { duration: "1 day", slot: "1 min" },
      channel: { model: slowModel },
      stations: [{ position: [0, 0] }],
      ships: [{ id: "A", position: [5000, 0] }],
    });`,
    { interruptOn: "running for .*: demands, slot \\d+ of 1,440" },
  );
  assert.equal(reply.ename, "Interrupted", reply.evalue);
  assert.match(reply.ofType("update_display_data").at(-1).data["text/plain"], /^channel, interrupted after/);
});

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

const ENDLESS = {
  "a plain endless loop": 'console.log("looping"); for (;;) {}',
  "a loop in the user's scheduler": 'await solve(small, { method: () => { console.log("looping"); while (true); } });',
  "a loop in an imported scheduler": 'import { stuck } from "./stuck"; await solve(small, { method: stuck });',
  "a loop that catches every error":
    'await null; console.log("looping"); do { try { for (;;); } catch {} } while (true);',
  "a loop that only awaits": 'console.log("looping"); while (true) await null;',
  "a recursion":
    'function fan(n) { return n && fan(n - 1) + fan(n - 1); } await null; console.log("looping"); fan(99);',
  "a recursion in an arrow function":
    'const fan = (n) => n && fan(n - 1) + fan(n - 1); await null; console.log("looping"); fan(99);',
  "a recursion in a method":
    'class Tree { fan(n) { return n && this.fan(n - 1) + this.fan(n - 1); } } await null; console.log("looping"); new Tree().fan(99);',
};

for (const [what, code] of Object.entries(ENDLESS)) {
  test(`Interrupt stops ${what}, is answered, and keeps the variables`, async () => {
    writeFileSync(join(dir, "stuck.ts"), 'export function stuck(): [] { console.log("looping"); for (;;); }');
    const reply = await execute(code, { interruptOn: "looping" });
    assert.deepEqual([reply.ename, reply.interruptReply], ["Interrupted", { status: "ok" }]);
    const later = await execute("for (let k = 0; k < 1e5; k++); String(small.slots)");
    assert.equal(later.printed, "1\n", later.evalue);
  });
}

test("an Interrupt whose signal is lost still stops its cell, and no later one", async () => {
  await execute(`
    await null;
    const listeners = process.listeners("SIGINT");
    process.removeAllListeners("SIGINT").on("SIGINT", () => undefined);`);
  const reply = await execute('await null; console.log("looping"); for (;;) {}', { interruptOn: "looping" });
  const later = await execute("for (let k = 0; k < 1e5; k++); String(small.slots)");
  await execute('await null; for (const listener of listeners) process.on("SIGINT", listener);');
  assert.deepEqual([reply.ename, later.printed], ["Interrupted", "1\n"]);
});

test("a loop that waits does not go on behind an interrupted cell", async () => {
  await execute("let turns = 0; const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));");
  await execute('for (;;) { if (++turns === 2) console.log("looping"); await pause(20); }', { interruptOn: "looping" });
  assert.equal(
    (await execute("const turnsAtStop = turns; await pause(200); String(turns - turnsAtStop)")).printed,
    "0\n",
  );
});
