import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { Matrix } from "./matrix";

export interface HighsJob {
  readonly matrix: Matrix;
  /** A feasible value for every column. */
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
