import { note, withNotes } from "../model/notes";
import { buildProblem } from "../scenario/build-problem";
import type { Scenario } from "../scenario/definition/scenario";
import type { Problem } from "../model/problem";
import { readBareDataset } from "./bare-dataset";
import { openInput, type Input } from "./input";
import type { LoadOptions } from "./load-options";
import { readProblemFile } from "./problem-file";

/**
 * The problem of a problem file (or its folder), a scenario, a track file, or a channel dataset from another tool.
 * The kind is known by content. `problem.notes` reports every default that was chosen.
 */
export async function loadProblem(source: string | Scenario, options: LoadOptions = {}): Promise<Problem> {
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
      return readBareDataset(input.files[0], input.options);
  }
}
