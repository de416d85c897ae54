import { createHash, randomBytes } from "node:crypto";
import { closeSync, constants, openSync, readlinkSync, renameSync, rmSync } from "node:fs";
import { mkdir, open, readdir, unlink } from "node:fs/promises";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { InputError } from "../model/errors";

/** A whole file, or its pieces in order, so that a large file is never held in memory. */
export type Content = string | Uint8Array | Iterable<string | Uint8Array>;

/** A complete file that waits beside its destination under a hidden name. */
export interface StagedFile {
  readonly sha256: string;
  commit(): void;
  /** Does nothing after `commit`. */
  discard(): void;
}

const BATCH_CHARACTERS = 1 << 16;
const LONGEST_WAIT_MS = 2000;

const WRITE_FAILURES: Record<string, string> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be too large",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  EBUSY: "another program has it open",
  EISDIR: "it is a folder",
  EEXIST: "a file stands where its folder should be",
  ENOTDIR: "a file stands where its folder should be",
  ENOENT: "its folder cannot be made",
  ENAMETOOLONG: "the name is too long",
};

const unfinished = new Set<string>();
process.once("exit", () => unfinished.forEach((path) => rmSync(path, { force: true })));

/** Readers see the old file or the whole new one. It makes the folder, and replaces whatever is there. */
export async function writeFileAtomic(path: string, content: Content): Promise<void> {
  const staged = await stageFile(path, content);
  try {
    staged.commit();
  } finally {
    staged.discard();
  }
}

export async function stageFile(path: string, content: Content): Promise<StagedFile> {
  const temporary = temporaryPath(path);
  const discard = (): void => {
    if (unfinished.delete(temporary)) rmSync(temporary, { force: true });
  };
  const commit = (): void => {
    try {
      patiently(() => renameSync(temporary, path));
    } catch (error) {
      throw explainWriteFailure(error, path);
    }
    unfinished.delete(temporary);
  };
  try {
    await mkdir(dirname(path), { recursive: true });
    await removeAbandoned(dirname(path));
    return { sha256: await writeNewFile(temporary, content), commit, discard };
  } catch (error) {
    discard();
    throw explainWriteFailure(error, path);
  }
}

/** A temporary file's name says who writes it: the machine, and the process on it. */
function temporaryPath(path: string): string {
  const writer = `${machineId()}-${process.pid}-${randomBytes(6).toString("hex")}`;
  return join(dirname(path), `.${basename(path).slice(0, 48)}.sealane-${writer}.tmp`);
}

const TEMPORARY_NAME = /^\..*\.sealane-([0-9a-f]{8})-(\d+)-[0-9a-f]{12}\.tmp$/s;
const tidiedFolders = new Set<string>();

/** Removes what killed processes of this machine left. A cluster's other machines may be alive, so their files stay. */
async function removeAbandoned(folder: string): Promise<void> {
  // Once is enough, and a sweep writes thousands of files into one folder.
  if (tidiedFolders.has(folder)) return;
  tidiedFolders.add(folder);
  // Tidying must never fail a save, as it could in a folder that several users share.
  for (const name of await readdir(folder).catch(() => [])) {
    const [, machine, pid] = TEMPORARY_NAME.exec(name) ?? [];
    if (pid && machine === machineId() && hasEnded(Number(pid))) await unlink(join(folder, name)).catch(() => {});
  }
}

function hasEnded(pid: number): boolean {
  try {
    // Signal 0 only asks whether the process is there.
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}

/** Tells apart the places in which a process id means the same. Containers can share a host name, but not their ids. */
function machineId(): string {
  let namespace = "";
  try {
    namespace = readlinkSync("/proc/self/ns/pid");
  } catch {
    // Only Linux has one.
  }
  return createHash("sha256").update(`${hostname()} ${namespace}`).digest("hex").slice(0, 8);
}

/** On Windows a virus scanner or an indexer holds a new file for a moment, and renaming or removing it fails meanwhile. */
export function patiently(change: () => void): void {
  for (let waitMs = 10; ; waitMs *= 2) {
    try {
      return change();
    } catch (error) {
      const isHeld = ["EPERM", "EACCES", "EBUSY"].includes((error as NodeJS.ErrnoException).code ?? "");
      if (process.platform !== "win32" || !isHeld || waitMs > LONGEST_WAIT_MS) throw error;
      // Blocking keeps a swap of several files in one piece.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, waitMs);
    }
  }
}

async function writeNewFile(path: string, content: Content): Promise<string> {
  // Made and listed in one step, so that Ctrl-C cannot come between the two and leave it behind.
  closeSync(openSync(path, "wx"));
  unfinished.add(path);
  const file = await open(path, constants.O_WRONLY);
  try {
    const hash = createHash("sha256");
    for (const bytes of inBatches(content)) {
      hash.update(bytes);
      await file.writeFile(bytes);
    }
    await file.sync();
    return hash.digest("hex");
  } finally {
    await file.close();
  }
}

/** Joins short pieces of text, so that a line is not a system call. */
export function* inBatches(content: Content): Generator<Uint8Array> {
  let text = "";
  for (const piece of typeof content === "string" || content instanceof Uint8Array ? [content] : content) {
    if (typeof piece === "string") text += piece;
    if (typeof piece === "string" && text.length < BATCH_CHARACTERS) continue;
    if (text !== "") yield Buffer.from(text);
    text = "";
    if (typeof piece !== "string") yield piece;
  }
  if (text !== "") yield Buffer.from(text);
}

/** Turns a system error that the user can put right into an `InputError`, and leaves others as they are. */
export function explainWriteFailure(error: unknown, path: string): unknown {
  const cause = WRITE_FAILURES[(error as NodeJS.ErrnoException)?.code ?? ""];
  return cause ? new InputError(`cannot be written: ${cause}`, path) : error;
}
