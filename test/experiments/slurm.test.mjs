import assert from "node:assert/strict";
import { chmodSync, readFileSync } from "node:fs";
import { delimiter } from "node:path";
import { test } from "node:test";
import { submitToSlurm } from "../../dist/experiments/api.js";
import { splitArrayOption } from "../../dist/experiments/sharing/slurm.js";
import { scratch, SWEEP } from "./support.mjs";

const skip = process.platform === "win32" && "it needs a POSIX shell";

test("the array fits MaxArraySize, and a user's throttle does not reach the merge", { skip }, async (t) => {
  const at = scratch(t, {
    "e.json": { ...SWEEP, seeds: 10 },
    "bin/scontrol": '#!/bin/sh\necho "MaxArraySize            = 6"',
    "bin/sbatch": '#!/bin/sh\necho "$@" >> calls\necho 42',
  });
  for (const name of ["scontrol", "sbatch"]) chmodSync(at("bin", name), 0o755);
  const { PATH } = process.env;
  process.env.PATH = at("bin") + delimiter + PATH;
  t.after(() => (process.env.PATH = PATH));

  const jobs = await submitToSlurm(at("e.json"), {
    out: at("out"),
    shards: 20,
    sbatch: ["--array=1-20%2", "--time=5"],
  });
  assert.equal(jobs.shards, 5);
  assert.match(jobs.warnings[0], /MaxArraySize allows 5 tasks/);
  assert.match(readFileSync(at("out/slurm/shards.sh"), "utf8"), /^#SBATCH --array=1-5%2$[^]*\/5" --workers/m);
  assert.equal(
    readFileSync(at("out/slurm/calls"), "utf8"),
    "--parsable --time=5 shards.sh\n--parsable --time=5 --dependency=afterany:42 merge.sh\n",
  );
});

test("--array is found in each of its spellings", () => {
  for (const [sbatch, array] of [
    [[], "1-8"],
    [["--array=%3"], "1-8%3"],
    [["--array", "0-7%3"], "1-8%3"],
    [["-a", "2,5-7:2"], "2,5-7:2"],
    [["-a1-4%2"], "1-4%2"],
  ]) {
    assert.deepEqual(splitArrayOption(["-A", "lab", ...sbatch], 8), { array, others: ["-A", "lab"] });
  }
  for (const bad of ["9", "0-3", "all"])
    assert.throws(() => splitArrayOption([`--array=${bad}`], 8), /shards from 1 to 8/);
});
