// What the commands on experiments share.
import type { Command } from "commander";
import { noteLine } from "../model/notes";
import { timeSpan } from "../text/wording";
import type { ExperimentResult } from "../experiments/result";
import type { ExperimentProgress, PoolOptions } from "../experiments/running/pool";
import { tableText } from "../pages/html/table";
import { EXIT, printable } from "./exit";
import { wholeNumber } from "./input-options";
import { untilInterrupted } from "./interrupt";

export const EXPERIMENT_HELP = "an experiment: a YAML or JSON file";
export const NO_IMAGES_HELP = "skip the SVG, PDF and PNG files, which need a browser";

const LOG_EVERY_MS = 30_000;

export function addWorkersOption(command: Command): Command {
  return command.option("--workers <n>", "threads to run on (default: one for each core)", wholeNumber(1));
}

/**
 * Runs `work` under a progress bar, or in a log a line now and then. If it stops early, this says that the same
 * command resumes, and after Ctrl-C it resolves to nothing.
 */
export async function withProgress<Value>(work: (options: PoolOptions) => Promise<Value>): Promise<Value | undefined> {
  const { SingleBar } = await import("cli-progress");
  const bar = new SingleBar({
    format: "{bar} {value}/{total} runs{left}",
    barCompleteChar: "█",
    barIncompleteChar: "░",
    noTTYOutput: !process.stderr.isTTY,
    notTTYSchedule: LOG_EVERY_MS,
    linewrap: true,
  });
  let latest: ExperimentProgress | undefined;
  const onProgress = (progress: ExperimentProgress): void => {
    const { done, total, secondsLeft } = progress;
    const left = secondsLeft ? `, about ${timeSpan(Math.ceil(secondsLeft))} left` : "";
    if (latest) bar.update(done, { left });
    else if (done < total) bar.start(total, done, { left });
    if (done === total) bar.stop();
    latest = progress;
  };
  return untilInterrupted(async (signal) => {
    try {
      return await work({ signal, onProgress });
    } catch (error) {
      bar.stop();
      if (latest && (latest.done > 0 || signal.aborted)) {
        console.error(`Stopped with ${latest.done} of ${latest.total} runs kept. The same command resumes.`);
      }
      if (!signal.aborted) throw error;
      process.exitCode = EXIT.interrupted;
      return undefined;
    }
  });
}

export async function printResult({ title, rows, codedWarnings }: ExperimentResult, out: string): Promise<void> {
  const { statusCounts } = await import("../experiments/output/report.js");
  const { byCode } = await import("../experiments/output/warnings.js");
  console.log(printable(`${title}\n\n${tableText(statusCounts(rows))}\n`));
  for (const { code, shown, folded } of byCode(codedWarnings)) {
    for (const warning of shown) console.error(printable(noteLine(warning)));
    if (folded.length > 0) console.error(`Warning: report.html lists ${folded.length} more of this kind (${code}).`);
  }
  console.log(printable(`Wrote results.csv, report.html and the figures in ${out}`));
  if (rows.some(({ status }) => status === "error")) process.exitCode = EXIT.violation;
}
