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
  /** If a limit on nodes stops HiGHS, neighbourhoods are searched until so many in a row gain little. Default: none. */
  readonly idleRounds?: number;
}

export interface HighsNews {
  readonly solution?: Float64Array;
  readonly bound?: number;
  readonly isInfeasible?: boolean;
}

const POLL_EVERY_MS = 20;
/** Starting a worker takes longer than solving a small model, so one that has finished waits this long for another. */
const KEEP_WORKER_MS = 2000;

/** With the timer that ends each. */
const idleWorkers = new Map<Worker, NodeJS.Timeout>();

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
  const worker = takeWorker();
  let poll: NodeJS.Timeout | undefined;
  let isFinished = false;
  try {
    isFinished = await new Promise<boolean>((resolve, reject) => {
      poll = setInterval(() => shouldStop() && resolve(false), POLL_EVERY_MS);
      worker.on("error", reject).on("exit", () => resolve(false));
      worker.on("message", (news: HighsNews | "finished") => {
        if (news === "finished") return resolve(true);
        try {
          onNews(news);
        } catch (error) {
          worker.removeAllListeners("message");
          reject(error);
        }
      });
      worker.postMessage(job);
    });
  } finally {
    clearInterval(poll);
    worker.removeAllListeners("message");
    await (isFinished ? keepWorker(worker) : worker.terminate());
  }
}

function takeWorker(): Worker {
  for (const [worker, timer] of idleWorkers) {
    clearTimeout(timer);
    idleWorkers.delete(worker);
    return worker;
  }
  // The parent's flags, such as --input-type, may not suit a worker.
  return new Worker(join(__dirname, "highs-worker.js"), { execArgv: [] });
}

/** It does not keep the process alive. */
function keepWorker(worker: Worker): void {
  worker.removeAllListeners("error").removeAllListeners("exit").unref();
  const end = (): void => {
    idleWorkers.delete(worker);
    void worker.terminate();
  };
  idleWorkers.set(worker, setTimeout(end, KEEP_WORKER_MS).unref());
}
