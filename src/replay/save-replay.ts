import { jsonText, type SaveOptions } from "../formats/versions";
import { BESIDE_SUMMARY } from "../formats/save-result";
import { csvText } from "../files/csv-writer";
import { writeOutputs } from "../files/outputs";
import type { ReplayResult } from "./types";

const REPLAY_FORMAT = "sealane-replay/1";

export const REPLAY_FILES = ["trials.csv", "deliveries.csv", "summary.json"] as const;

/**
 * Writes a replay as summary.json, trials.csv with a row for each trial, and deliveries.csv with a row for each ship in
 * each trial.
 *
 * @param result - What `replay` gave.
 * @param folder - Where to write. It is made if it does not exist.
 * @param options - With `force`, it replaces even a file that Sealane did not write. By default such a file is kept.
 * @returns The paths of the files that were written.
 * @example
 * ```ts
 * const result = await replay("data/uncertain-voyage.yaml", { trials: 2, oracle: false });
 * console.log(await saveReplay(result, "out/replay"));
 * ```
 */
export function saveReplay(
  result: ReplayResult,
  folder: string,
  options: Omit<SaveOptions, "mat"> = {},
): Promise<string[]> {
  const { trials, deliveries, ...summary } = result;
  const files: Record<(typeof REPLAY_FILES)[number], string> = {
    "trials.csv": csvText(trials),
    "deliveries.csv": csvText(deliveries),
    "summary.json": jsonText({ format: REPLAY_FORMAT, trials: trials.length, ...summary }),
  };
  return writeOutputs(folder, files, { ...options, extras: BESIDE_SUMMARY });
}
