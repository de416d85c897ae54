import { writeOutputs } from "../files/outputs";
import { checkedProblem } from "../model/checked-problem";
import { noted, notesOf } from "../model/notes";
import type { Failure, Result } from "../model/result";
import { linkNumbers } from "../model/schedule";
import { objectiveOf, seeksPlainEnergy } from "../model/traffic";
import { matFile } from "./arrays/mat-writer";
import { jsonText, RESULT_FORMAT, type SaveOptions } from "./versions";
import { scheduleVariables } from "./matlab";
import { scheduleLines } from "./schedule-csv";

/** What `solve` and `replay` may write beside a summary.json. None must outlast the summary that it belongs to. */
export const BESIDE_SUMMARY = ["schedule.csv", "schedule.mat", "trials.csv", "deliveries.csv"];

export function resultFiles({ mat }: SaveOptions): string[] {
  return ["schedule.csv", ...(mat ? ["schedule.mat"] : []), "summary.json"];
}

/**
 * Writes a result as summary.json and schedule.csv. If it has no schedule, the schedule.csv of an earlier run is
 * removed.
 *
 * @param source - What `solve` gave.
 * @param folder - Where to write. It is made if it does not exist.
 * @param options - `mat` adds schedule.mat. By default, a file that Sealane did not write is never replaced.
 * @returns The paths of the files that were written.
 * @example
 * ```ts
 * const result = await solve(await loadProblem("data/datasets/rates"));
 * console.log(await saveResult(result, "out/rates"));
 * ```
 */
export async function saveResult(source: Result, folder: string, options: SaveOptions = {}): Promise<string[]> {
  const result = { ...source, problem: checkedProblem(source.problem) };
  const isSolved = result.energyJ !== undefined;
  const files = {
    "schedule.csv": isSolved ? scheduleLines(result) : undefined,
    ...(options.mat && { "schedule.mat": isSolved ? matFile(scheduleVariables(result)) : undefined }),
    "summary.json": jsonText(summaryOf(result)),
  };
  return writeOutputs(folder, files, { ...options, extras: BESIDE_SUMMARY });
}

function summaryOf(result: Result): object {
  const { problem, method, status, energyJ, solveSeconds, stepEnergyJ, lowerBoundJ, gap, stoppedBy, failure } = result;
  return {
    format: RESULT_FORMAT,
    method,
    status,
    objective: objectiveOf(problem),
    value: result.value ?? (seeksPlainEnergy(problem) ? energyJ : undefined) ?? null,
    bound: result.bound ?? lowerBoundJ,
    energyJ: energyJ ?? null,
    solveSeconds,
    stepEnergyJ,
    lowerBoundJ,
    gap,
    stoppedBy,
    usedLinks: new Set(linkNumbers(problem, result.schedule)).size,
    limitPrices: result.prices?.limits,
    failure: failure && withoutSchedule(failure),
    problem: {
      stations: problem.stations.length,
      ships: problem.ships.length,
      slots: problem.slots,
      slotSeconds: problem.slotSeconds,
      subcarriers: problem.subcarriers,
      bands: problem.bands,
      links: problem.links.count,
      demandBits: problem.ships.reduce((sum, ship) => sum + ship.demandBits, 0),
      uploadBits: problem.ships.reduce((sum, ship) => sum + (ship.uploadBits ?? 0), 0) || undefined,
      messages: problem.messages?.length,
      messageBits: problem.messages?.reduce((sum, message) => sum + message.bits, 0),
    },
    ...noted(notesOf(result)),
  };
}

function withoutSchedule(failure: Failure): object {
  return { ...failure, diagnosis: failure.diagnosis && { ...failure.diagnosis, schedule: undefined } };
}
