import { checkedProblem } from "../model/checked-problem";
import { basename, dirname, extname } from "node:path";
import { writeOutputs } from "../files/outputs";
import { InputError } from "../model/errors";
import type { Problem } from "../model/problem";
import { modelText } from "../schedulers/exact/model-text";
import type { SaveOptions } from "./versions";

/**
 * Writes a problem as a mixed-integer linear program for Gurobi, CPLEX or HiGHS, with its messages, limits, constraints
 * and objective. Comments at the top of the file explain the variables.
 *
 * @param problem - From `loadProblem`, `createProblem` or `editProblem`.
 * @param path - It ends in .lp or .mps, which sets the format.
 * @param options - With `force`, it replaces even a file that Sealane did not write. By default such a file is kept.
 * @returns A promise that resolves once the file is written.
 * @example
 * ```ts
 * await saveModel(await loadProblem("data/datasets/rates"), "out/rates.lp");
 * ```
 */
export async function saveModel(problem: Problem, path: string, options: Omit<SaveOptions, "mat"> = {}): Promise<void> {
  await writeOutputs(
    dirname(path),
    { [basename(path)]: modelText(checkedProblem(problem), modelFormatOf(path)) },
    options,
  );
}

export function modelFormatOf(path: string): "lp" | "mps" {
  const format = extname(path).slice(1).toLowerCase();
  if (format === "lp" || format === "mps") return format;
  throw new InputError("The name must end in .lp or .mps, by which solvers know the format.", path);
}
