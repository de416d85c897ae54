import { note, withNotes } from "../model/notes";
import { buildProblem } from "../scenario/build-problem";
import type { Scenario } from "../scenario/definition/scenario";
import type { Problem } from "../model/problem";
import { readBareDataset } from "./bare-dataset";
import { openInput, type Input } from "./input";
import type { LinkRows } from "./links/link-source";
import type { LoadOptions } from "./load-options";
import { readProblemFile } from "./problem-file";

/**
 * Makes a problem from any input: a scenario, a track file, a channel dataset from another tool, or a problem file or
 * its folder. The kind of input is known by its content.
 *
 * @param source - A path, a scenario, or a table of links in memory: a list of rows, or a danfo DataFrame.
 * @param options - What the source does not say itself. A dataset needs `demand`, and a track file needs `station`. A
 *   scenario and a problem file need none.
 * @returns The problem. Its `notes` report what was understood, and every default that was chosen.
 * @example
 * ```ts
 * const strait = await loadProblem("data/strait.yaml");
 *
 * const station = [57.7356, 10.63];
 * const recorded = await loadProblem("data/tracks/generated-ais.csv", { station, modem: "nr" });
 *
 * const rows = [{ time: 0, snr_db: 12 }, { time: 30, snr_db: 9 }];
 * const measured = await loadProblem(rows, { demand: "1 MB" });
 * ```
 */
export async function loadProblem(source: string | Scenario | LinkRows, options: LoadOptions = {}): Promise<Problem> {
  return problemOf(await openInput(source, options));
}

export async function problemOf(input: Input): Promise<Problem> {
  const problem = await build(input);
  return withNotes(problem, input.notes?.map((text) => note("file-read", text)) ?? []);
}

function build(input: Input): Promise<Problem> {
  switch (input.kind) {
    case "problem":
      return readProblemFile(input.problemFile);
    case "scenario":
      return buildProblem(input.scenario);
    case "dataset":
      return readBareDataset(input.rows ?? input.files[0], input.options);
  }
}
