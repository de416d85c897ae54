import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { startLocalSlurm } from "../../scripts/slurm-local.mjs";
import { FIRST_FIT, resultsIn, run, scratch, sealane, SWEEP } from "../experiments/support.mjs";

const skip = !process.env.SEALANE_SLURM && "set SEALANE_SLURM=1 to run it; it needs slurm-wlm and munge";

test(
  "a job array on a real Slurm resumes after a killed shard, and merges to the same results",
  { skip, timeout: 300_000 },
  async (t) => {
    const slurm = await startLocalSlurm();
    t.after(slurm.stop);
    const output = async (command, ...args) => (await promisify(execFile)(command, args, { env: slurm.env })).stdout;
    const listening = (await output("ss", "--no-header", "--listening", "--tcp", "--numeric", "--processes"))
      .split("\n")
      .filter((line) => slurm.pids.some((pid) => line.includes(`pid=${pid},`)));
    assert.deepEqual(
      listening.map((line) => /^127\./.test(line.split(/\s+/)[3])),
      [true, true],
    );

    const at = scratch(t, {
      "my sweep.json": { ...SWEEP, methods: ["three-step", "joint", { module: "mine.mjs" }], seeds: 3 },
      "mine.mjs": `import { existsSync } from "node:fs"; ${FIRST_FIT}
      export default function (problem, { seed }) {
        if (seed === 2 && existsSync(import.meta.dirname + "/fault")) process.kill(process.pid, "SIGKILL");
        return schedule(problem);
      }`,
      fault: "",
    });
    const submit = async (...sbatch) => {
      const args = ["slurm", "my sweep.json", "--out", "shared folder", "--shards", "3", "--", ...sbatch];
      const ended = await sealane(args, { cwd: at(), env: slurm.env });
      while ((await output("squeue", "--noheader")) !== "") await sleep(500);
      return ended;
    };
    const log = (name) => readFileSync(at("shared folder", "slurm", name), "utf8");

    const refused = await submit("--partition=absent");
    assert.deepEqual([refused.code, /Slurm did not take the jobs.*partition/.test(refused.stderr)], [2, true]);

    assert.match((await submit("--time=5")).stdout, /Submitted 3 shards as job \d+, and the merge as job \d+/);
    assert.match(log("merge.log"), /lacks \d+ runs, first demand\.load 0\.1, seed 2/);

    rmSync(at("fault"));
    assert.equal((await submit("--time=5")).code, 0);
    assert.match(log("shard-1.log"), /0 computed, 6 reused/);
    await run(at("my sweep.json"), at("local"), { workers: 2 });
    assert.equal(resultsIn(at("shared folder")), resultsIn(at("local")));
  },
);
