import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import type { Piscina } from "piscina";
import { InputError } from "../../model/errors";
import { checkUnchanged } from "./inputs";
import type { Run, Task } from "./plan";
import { describeRun } from "../definition/row";
import type { RunStore } from "./store";
import type { WorkerAnswer } from "./worker";

/** How far an experiment has got. */
export interface ExperimentProgress {
  /** Runs finished, those found in the store included. */
  readonly done: number;
  /** The number of runs in all. */
  readonly total: number;
  /** An estimate of the time that is left. Absent until a run has finished. */
  readonly secondsLeft?: number;
}

/** How an experiment's runs are shared among threads, watched and stopped. */
export interface PoolOptions {
  /** The number of threads. Each holds one problem in memory. Default: one for each core. */
  readonly workers?: number;
  /** Called as runs finish. */
  readonly onProgress?: (progress: ExperimentProgress) => void;
  /** Stops the runs in hand and rejects. Finished runs are kept. */
  readonly signal?: AbortSignal;
}

/** How many runs were made, and how many were not needed. */
export interface RunCounts {
  /** Runs made by this call. */
  readonly computed: number;
  /** Runs found in the store, or equal to another that was made. */
  readonly reused: number;
  /** Runs that threw, or whose worker died. The next call tries them again. */
  readonly errors: number;
}

const MOST_WORKERS = 1024;

/** Makes each run that the store lacks, and stores it as soon as it ends. `runs` is walked twice. */
export async function computeMissing(
  runs: () => Iterable<Run>,
  store: RunStore,
  options: PoolOptions,
): Promise<RunCounts> {
  const { workers = availableParallelism(), onProgress, signal } = options;
  checkWholeNumber(workers, MOST_WORKERS, "workers");
  signal?.throwIfAborted();
  const isMissing = missingRuns(runs(), store);
  const total = isMissing.length;
  const missing = isMissing.filter(Boolean).length;
  const counts = { computed: 0, reused: total - missing, errors: 0 };
  onProgress?.({ done: counts.reused, total });
  if (missing === 0) return counts;

  const threads = Math.min(workers, missing);
  const pool = await startPool(threads);
  const machine = `Node ${process.version}, ${process.platform} ${process.arch}, ${cpus()[0]?.model.trim() ?? "unknown"}`;
  const queue = select(runs(), isMissing);
  const startMs = performance.now();
  let stopped: { reason: unknown; closing: Promise<void> } | undefined;
  const stop = (reason: unknown): void => {
    stopped ??= { reason, closing: pool.destroy() };
  };
  const isStopped = (): boolean => stopped !== undefined;
  const work = async (): Promise<void> => {
    for (const run of queue) {
      const reply = await runSurvivingCrash(pool, run.task, isStopped);
      checkUnchanged(run.reads);
      if ("refusal" in reply) throw new InputError(reply.refusal, `the run with ${describeRun(run.labels)}`);
      await store.write(run.key, { ...reply, machine });
      counts.computed++;
      if (reply.outcome.status === "error") counts.errors++;
      const secondsLeft = ((performance.now() - startMs) / 1000) * (missing / counts.computed - 1);
      onProgress?.({ done: counts.reused + counts.computed, total, secondsLeft });
    }
  };

  const onAbort = (): void => stop(signal?.reason);
  signal?.addEventListener("abort", onAbort);
  if (signal?.aborted) onAbort();
  // Two runs in hand for each thread, so that none idles while a record goes to disk.
  await Promise.all(Array.from({ length: 2 * threads }, () => work().catch(stop)));
  signal?.removeEventListener("abort", onAbort);
  await (stopped?.closing ?? pool.destroy());
  if (stopped) throw stopped.reason;
  return counts;
}

/** Runs with one key are the same work, as where a method does not take the swept setting. Only the first counts. */
function missingRuns(runs: Iterable<Run>, store: RunStore): boolean[] {
  const wanted = new Set<string>();
  return Array.from(runs, ({ key }) => {
    const isMissing = !wanted.has(key) && (store.read(key)?.outcome.status ?? "error") === "error";
    if (isMissing) wanted.add(key);
    return isMissing;
  });
}

export function checkWholeNumber(value: number, most: number, name: string): void {
  if (Number.isInteger(value) && value >= 1 && value <= most) return;
  throw new InputError(`must be a whole number from 1 to ${most}, but is ${value}`, name);
}

async function startPool(threads: number): Promise<Piscina<Task, WorkerAnswer>> {
  const { Piscina } = await import("piscina");
  const pool = new Piscina<Task, WorkerAnswer>({
    filename: join(__dirname, "worker.js"),
    name: "runTask",
    minThreads: threads,
    maxThreads: threads,
    // A thread that waits on atomics holds back what a user's method prints.
    atomics: "disabled",
    // Flags of the parent, such as --input-type, can keep a thread from starting.
    execArgv: [],
  });
  // A thread that dies between tasks loses nothing, and the pool replaces it.
  pool.on("error", () => undefined);
  return pool;
}

/** A thread can die of what an earlier run left behind, so each run gets a second, fresh one. */
async function runSurvivingCrash(
  pool: Piscina<Task, WorkerAnswer>,
  task: Task,
  isStopped: () => boolean,
): Promise<WorkerAnswer> {
  let cause: unknown;
  for (let attempt = 0; attempt < 2 && !isStopped(); attempt++) {
    try {
      return await pool.run(task);
    } catch (error) {
      cause = error;
    }
  }
  if (isStopped()) throw cause;
  return { outcome: { status: "error", message: `The worker died twice. ${cause}` } };
}

function* select<Item>(items: Iterable<Item>, isWanted: readonly boolean[]): Generator<Item> {
  let index = 0;
  for (const item of items) if (isWanted[index++]) yield item;
}
