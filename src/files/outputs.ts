import { createHash } from "node:crypto";
import { constants, createReadStream, existsSync, rmSync, type BigIntStats } from "node:fs";
import { access, mkdir, readFile, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../model/errors";
import { explainWriteFailure, patiently, stageFile, writeFileAtomic, type Content, type StagedFile } from "./atomic";

/** Which existing files may be replaced. By default, only those that Sealane wrote and nobody has edited. */
export interface OverwriteOptions {
  /** Replace files even if Sealane did not write them, or they were edited since. Default false. */
  readonly force?: boolean;
  /** Files that the output is made from. Without `force` they are never replaced, whoever wrote them. */
  readonly inputs?: readonly string[];
}

export interface WriteOptions extends OverwriteOptions {
  /** Extras of an earlier run. Those not written now are removed if they are Sealane's own, and otherwise left alone. */
  readonly extras?: readonly string[];
}

/** Holds the hashes of what Sealane wrote in a folder, which is how it tells its own files from the user's. */
const RECORD_NAME = ".sealane-outputs.json";
const RECORD_FORMAT = "sealane-outputs/1";
type HashesByName = Map<string, string[]>;

/** Throws if writing these files would fail or destroy the user's work. Call it before long work. */
export async function checkOutputs(
  folder: string,
  names: readonly string[],
  options: OverwriteOptions = {},
): Promise<void> {
  await checkWritable(folder);
  // Another save may have been swapping these files just then, so a refusal stands only if it holds under the lock.
  await checkOwnership(folder, names, options).catch(() =>
    whileLocked(folder, () => checkOwnership(folder, names, options)),
  );
}

async function checkOwnership(
  folder: string,
  names: readonly string[],
  { force = false, inputs = [] }: OverwriteOptions,
): Promise<void> {
  const record = await readRecord(folder);
  const inputFiles = await Promise.all(inputs.map(statIfThere));
  for (const name of names) {
    const path = join(folder, name);
    const file = await statIfThere(path);
    if (!file) continue;
    if (!file.isFile()) throw new InputError("is in the way, and is not an ordinary file", path);
    if (force) continue;
    const refuse = (why: string): never => {
      throw new InputError(`${why}. Write somewhere else, or replace it with --force (force: true in code).`, path);
    };
    if (inputFiles.some((input) => input?.ino === file.ino && input.dev === file.dev)) refuse("is an input");
    const hashes = record.get(name) ?? refuse("is already there, and Sealane did not write it");
    if (!hashes.includes(await sha256OfFile(path))) refuse("has been changed since Sealane wrote it");
  }
}

/**
 * Writes a set of files that belong together, and removes those whose content is `undefined`. Gives the paths written.
 * List the file that describes the others last: it goes first and comes back last, so it never stands beside
 * the files of another run.
 */
export async function writeOutputs(
  folder: string,
  files: Readonly<Record<string, Content | undefined>>,
  options: WriteOptions = {},
): Promise<string[]> {
  await checkOutputs(folder, Object.keys(files), options);
  const names = [...(await ownLeftovers(folder, files, options)), ...Object.keys(files)];
  const staged = new Map<string, StagedFile>();
  try {
    for (const [name, content] of Object.entries(files)) {
      if (content !== undefined) staged.set(name, await stageFile(join(folder, name), content));
    }
    await whileLocked(folder, () => swapIn(folder, names, staged));
    return [...staged.keys()].map((name) => join(folder, name));
  } finally {
    for (const file of staged.values()) file.discard();
  }
}

async function swapIn(folder: string, names: readonly string[], staged: Map<string, StagedFile>): Promise<void> {
  // Both versions are ours until the swap is over, so a kill at any point leaves a folder that can be reused.
  const record = await readRecord(folder);
  for (const [name, { sha256 }] of staged) record.set(name, [sha256, ...(record.get(name) ?? [])]);
  await writeRecord(folder, record);

  if (names.length > 1) remove(join(folder, names[names.length - 1]));
  for (const name of names) {
    const file = staged.get(name);
    if (file) file.commit();
    else remove(join(folder, name));
    record.set(name, file ? [file.sha256] : []);
  }
  await writeRecord(folder, record);
}

/** Saves into one folder share its record, so they take turns, whether they are in one process or several. */
async function whileLocked(folder: string, work: () => Promise<void>): Promise<void> {
  const { lock } = await import("proper-lockfile");
  const locking = mkdir(folder, { recursive: true }).then(() =>
    lock(join(folder, RECORD_NAME), {
      realpath: false,
      // The lock of a killed process is taken over after this long.
      stale: 5000,
      retries: { retries: 1200, factor: 1.5, minTimeout: 5, maxTimeout: 100 },
      onCompromised: () => {},
    }),
  );
  const release = await locking.catch((error) => {
    throw error?.code === "ELOCKED"
      ? new InputError("another save has kept this folder busy for two minutes", folder)
      : explainWriteFailure(error, folder);
  });
  try {
    await work();
  } finally {
    await release().catch(() => {});
  }
}

async function ownLeftovers(folder: string, files: object, { extras = [], inputs }: WriteOptions): Promise<string[]> {
  const leftovers = extras.filter((name) => !(name in files) && existsSync(join(folder, name)));
  const checks = await Promise.allSettled(leftovers.map((name) => checkOutputs(folder, [name], { inputs })));
  return leftovers.filter((_, k) => checks[k].status === "fulfilled");
}

export async function sha256OfFile(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(chunk);
  return hash.digest("hex");
}

async function checkWritable(folder: string): Promise<void> {
  if (typeof folder !== "string" || folder === "") throw new InputError("the output folder needs a name");
  let existing = resolve(folder);
  while (!existsSync(existing) && dirname(existing) !== existing) existing = dirname(existing);
  try {
    if (!(await stat(existing)).isDirectory()) throw new InputError("is a file, where a folder is needed", existing);
    await access(existing, constants.W_OK);
  } catch (error) {
    throw explainWriteFailure(error, folder);
  }
}

function statIfThere(path: string): Promise<BigIntStats | undefined> {
  return stat(path, { bigint: true }).catch(() => undefined);
}

function remove(path: string): void {
  try {
    patiently(() => rmSync(path, { force: true }));
  } catch (error) {
    throw explainWriteFailure(error, path);
  }
}

/** A missing or damaged record vouches for nothing. */
async function readRecord(folder: string): Promise<HashesByName> {
  const path = join(folder, RECORD_NAME);
  const record = await readFile(path, "utf8")
    .then(JSON.parse)
    .catch(() => undefined);
  if (typeof record?.format !== "string") return new Map();
  if (record.format !== RECORD_FORMAT) {
    throw new InputError(`is in the format "${record.format}". Update Sealane, or write somewhere else.`, path);
  }
  return new Map(Object.entries<string[]>(record.sha256 ?? {}).filter(([, hashes]) => Array.isArray(hashes)));
}

function writeRecord(folder: string, record: HashesByName): Promise<void> {
  const sha256 = Object.fromEntries([...record].filter(([, hashes]) => hashes.length > 0));
  return writeFileAtomic(join(folder, RECORD_NAME), `${JSON.stringify({ format: RECORD_FORMAT, sha256 }, null, 2)}\n`);
}
