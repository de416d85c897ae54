// Native HiGHS (PyPI highspy) on the model that `export-model` writes, beside joint. Both stop at a proved gap of 1%.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { saveModel } from "../dist/index.js";
import { pythonWithEnvironment } from "../scripts/python-tools.mjs";
import { measure } from "./measure.mjs";
import { benchmarkProblem } from "./problems.mjs";

const LIMIT_SECONDS = 600;
const TARGET_GAP = 0.01;

// Reading the file is not timed.
const HIGHS = `
import json, sys, time, highspy
highs = highspy.Highs()
for name, value in {"output_flag": False, "mip_rel_gap": ${TARGET_GAP}, "time_limit": float(sys.argv[2])}.items():
    highs.setOptionValue(name, value)
highs.readModel(sys.argv[1])
start = time.perf_counter()
highs.run()
info = highs.getInfo()
found = {"energyJ": info.objective_function_value, "gap": info.mip_gap} if info.primal_solution_status == 2 else {}
print(json.dumps({"version": highs.version(), "seconds": time.perf_counter() - start, **found}))`;

export function nativeHighs(path, limitSeconds) {
  return JSON.parse(execFileSync(pythonWithEnvironment("highspy"), ["-c", HIGHS, path, String(limitSeconds)]));
}

/** Unless `full`, `medium` gets one seed. */
export async function run({ full }) {
  const folder = mkdtempSync(join(tmpdir(), "sealane-peer-"));
  const rows = [];
  try {
    for (const name of ["tiny", "small", "medium"]) {
      for (const seed of name === "medium" && !full ? [1] : [1, 2, 3]) {
        const path = join(folder, "model.mps");
        await saveModel(benchmarkProblem(name, seed), path);
        const highs = nativeHighs(path, LIMIT_SECONDS);
        const joint = await measure({ name, seed, targetGap: TARGET_GAP });
        rows.push({
          problem: `${name} ${seed}`,
          highs: highs.version,
          highsSeconds: highs.seconds,
          highsGapPercent: highs.energyJ ? 100 * highs.gap : "no schedule",
          jointSeconds: joint.seconds,
          jointGapPercent: 100 * joint.gap,
          highsOverJointPercent: highs.energyJ && 100 * (highs.energyJ / joint.energyJ - 1),
        });
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  return { title: `Native HiGHS and joint, to a proved 1% or for ${LIMIT_SECONDS} s`, rows };
}
