// Slots are independent, so threads can share them out. A slot's links are the same whichever thread computes them.
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { isMainThread } from "node:worker_threads";
import type { Links } from "../../model/links";
import type { Voyage } from "../voyage/voyage";

/** A run of slots, from `first` to just before `end`. */
export interface SlotRange {
  readonly first: number;
  readonly end: number;
}

/** A thread takes about a second to start and warm up, so it must have several times that to do. */
const LEAST_SECONDS_EACH = 3;
/** The main thread copies every link into the problem, and cannot keep up with many more than this. */
const MOST_THREADS = 16;
/** For all the threads' copies of the land and the shadowing. */
const MOST_COPIED_BYTES = 2 ** 29;
/** A coast with its index, over the coast alone. */
const INDEXED_COAST_FACTOR = 6;
const SHADOW_BYTES_PER_SHIP_SLOT = 64;

/**
 * How many threads are worth starting for work that would take one core `seconds`. 1 means none.
 * By default a sweep's runs get none, since the sweep already has a thread on each core.
 */
export function threadsWorthStarting(
  { channel, land, ships, slots }: Voyage,
  seconds: number,
  workers: number = isMainThread ? availableParallelism() : 1,
): number {
  // A function cannot be sent to another thread.
  if (typeof channel.model === "function") return 1;
  const coastBytes = INDEXED_COAST_FACTOR * (land?.coast.lonLatDeg.byteLength ?? 0);
  const terrainBytes = land?.terrain.reduce((sum, { heightsM }) => sum + heightsM.byteLength, 0) ?? 0;
  const shadowBytes = channel.shadowing ? SHADOW_BYTES_PER_SHIP_SLOT * ships.length * slots : 0;
  const fitting = MOST_COPIED_BYTES / (coastBytes + terrainBytes + shadowBytes);
  return Math.max(1, Math.floor(Math.min(workers, MOST_THREADS, fitting, seconds / LEAST_SECONDS_EACH)));
}

/** The links of the slots from `first` on, in order, `slotsEach` at a time. The threads end when the caller's loop does. */
export async function* linksInThreads(
  voyage: Voyage,
  { first, slotsEach, threads }: { first: number; slotsEach: number; threads: number },
): AsyncGenerator<SlotRange & { readonly links: Links }> {
  const { Piscina } = await import("piscina");
  const pool = new Piscina<SlotRange, Links>({
    filename: join(__dirname, "thread.js"),
    name: "linksOfRange",
    workerData: voyage,
    minThreads: threads,
    maxThreads: threads,
    // Flags of the parent, such as --input-type, can keep a thread from starting.
    execArgv: [],
  });
  // A thread that fails as it starts has no task to reject, and the tasks would wait for ever.
  const failure = new Promise<never>((_, reject) => pool.on("error", reject));
  failure.catch(() => undefined);
  const pending: (SlotRange & { links: Promise<Links> })[] = [];
  try {
    for (let next = first; next < voyage.slots || pending.length > 0;) {
      // A few tasks in hand for each thread keep it busy, and bound the links that wait in memory for their turn.
      for (; next < voyage.slots && pending.length < 3 * threads; next += slotsEach) {
        const range = { first: next, end: Math.min(next + slotsEach, voyage.slots) };
        const links = pool.run(range);
        // Tasks that are left when the caller stops are rejected, with nobody waiting for them.
        links.catch(() => undefined);
        pending.push({ ...range, links });
      }
      const oldest = pending.shift()!;
      yield { ...oldest, links: await Promise.race([oldest.links, failure]) };
    }
  } finally {
    await pool.destroy();
  }
}
