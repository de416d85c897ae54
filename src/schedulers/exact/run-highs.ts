import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { seededRandom } from "../../model/random";
import type { SolveOptions } from "../shared/options";
import type { Matrix } from "./matrix";

/** HiGHS's tolerances are absolute, so the objective is scaled to about this. */
export const SCALED_COST = 1e4;
/** Beyond this ratio of the largest amount in a row to the smallest, HiGHS's tolerances void its proofs. */
export const TRUSTED_RANGE = 1e6;

export interface HighsJob {
  readonly matrix: Matrix;
  /** A value for every column. If they break a row, HiGHS keeps the 0/1 values and works out the others. */
  readonly start?: Float64Array;
  /** HiGHS's own options, by its names. */
  readonly options: Readonly<Record<string, number | string | boolean>>;
}

export interface HighsNews {
  readonly solution?: Float64Array;
  readonly bound?: number;
  readonly isInfeasible?: boolean;
}

const POLL_EVERY_MS = 20;

/** The options that every run of HiGHS has. */
export function highsOptions({ seed = 1 }: SolveOptions, targetGap: number): HighsJob["options"] {
  return {
    mip_rel_gap: targetGap,
    mip_feasibility_tolerance: 1e-8,
    random_seed: seededRandom(seed, "HiGHS").index(2 ** 31 - 1),
  };
}

/** Runs HiGHS in a worker until it ends or `shouldStop` says so. It rejects if HiGHS fails, as when out of memory. */
export async function runHighs(
  job: HighsJob,
  onNews: (news: HighsNews) => void,
  shouldStop: () => boolean,
): Promise<void> {
  // The parent's flags, such as --input-type, may not suit a worker.
  const worker = new Worker(join(__dirname, "highs-worker.js"), { workerData: job, execArgv: [] });
  let poll: NodeJS.Timeout | undefined;
  try {
    await new Promise<unknown>((resolve, reject) => {
      poll = setInterval(() => shouldStop() && resolve(undefined), POLL_EVERY_MS);
      worker.on("error", reject).on("exit", resolve);
      worker.on("message", (news: HighsNews) => {
        try {
          onNews(news);
        } catch (error) {
          reject(error);
        }
      });
    });
  } finally {
    clearInterval(poll);
    worker.removeAllListeners("message");
    await worker.terminate();
  }
}
