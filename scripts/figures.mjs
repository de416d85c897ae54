// Runs the experiments in data/experiments/figures, and refreshes docs/figures from their results.
//
//   npm run figures [-- NAME ...] [--workers N]
import { copyFileSync, mkdirSync, readdirSync } from "node:fs";
import { join, parse } from "node:path";
import { parseArgs } from "node:util";
import { ensureBuilt, ROOT } from "./setup.mjs";

const EXPERIMENTS = join(ROOT, "data", "experiments", "figures");
const OUT = join(ROOT, "out", "figures");
const DOCS = join(ROOT, "docs", "figures");
/** What `loadResults` needs. docs/figures/NAME is as deep as out/figures/NAME, so the manifest's paths still hold. */
const TABLES = ["results.csv", "timings.csv", "manifest.json"];
/** Its figure shows times, which a second worker would lengthen. */
const TIMED = "run-time";

ensureBuilt();
const { EXIT, reportError } = await import("../dist/cli/exit.js");
const { withProgress } = await import("../dist/cli/experiment-terminal.js");
const { runExperiment } = await import("../dist/experiments/run-experiment.js");
const { InputError } = await import("../dist/model/errors.js");

try {
  await main();
} catch (error) {
  process.exitCode = reportError(error.code?.startsWith("ERR_PARSE_ARGS") ? new InputError(error.message) : error);
}

async function main() {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { workers: { type: "string" } } });
  const known = readdirSync(EXPERIMENTS)
    .filter((file) => file.endsWith(".yaml") && file !== "base.yaml")
    .map((file) => parse(file).name);
  const unknown = positionals.find((name) => !known.includes(name));
  if (unknown) throw new InputError(`"${unknown}" is not one of ${known.join(", ")}`);

  const startMs = performance.now();
  for (const name of positionals.length > 0 ? positionals : known) {
    const workers = name === TIMED ? 1 : values.workers && Number(values.workers);
    const out = join(OUT, name);
    const result = await withProgress((live) =>
      runExperiment(join(EXPERIMENTS, `${name}.yaml`), { out, workers, ...live }),
    );
    if (!result) return;
    const seconds = Math.round((performance.now() - startMs) / 1000);
    console.log(`${name}: ${result.computed} runs computed, ${result.reused} reused. ${seconds} s so far.`);
    if (result.warnings.length === 0) publish(name, out);
    else {
      console.error(`${result.warnings.join("\n")}\ndocs/figures keeps its earlier figures for ${name}.`);
      process.exitCode = EXIT.violation;
    }
  }
  console.log("The figures are in docs/figures, and each experiment's report.html is in out/figures.");
}

function publish(name, out) {
  mkdirSync(join(DOCS, name), { recursive: true });
  for (const file of TABLES) copyFileSync(join(out, file), join(DOCS, name, file));
  for (const file of readdirSync(join(out, "figures"))) copyFileSync(join(out, "figures", file), join(DOCS, file));
}
