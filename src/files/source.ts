import { open, type FileHandle } from "node:fs/promises";
import { crc32 } from "node:zlib";
import type { Entry, ZipFile } from "yauzl";
import { InputError } from "../model/errors";
import { chunksOf, collect, peek, startsWith, type Chunks } from "./chunks";
import { checkUnpackedSize, damaged, decompress } from "./decompress";
import { checkLimit } from "./limits";
import { sheetsAsCsv } from "./workbook";

/** The unpacked bytes of a file, of one member of a zip, or of one sheet of a workbook as CSV. */
export interface Source {
  /** For messages, such as `day.zip, ais.csv`. */
  name: string;
  chunks: Chunks;
  isSheet?: boolean;
}

/** One file on disk, on its way through any number of containers. */
interface Unpacking {
  packedBytes: number;
  unpackedBytes: number;
}

const CHUNK_BYTES = 1 << 18;
const FILE_ERRORS: Record<string, string> = {
  ENOENT: "No such file.",
  ENOTDIR: "No such file.",
  EISDIR: "This is a folder, not a file.",
  EACCES: "No permission to read this file.",
};

/** Opens a file and the gzip, zstd, zip and xlsx containers in it, which are known by content. */
export async function* openSources(path: string): AsyncIterable<Source> {
  const file = await open(path).catch((error) => cannotRead(error, path));
  try {
    const stats = await file.stat();
    checkLimit("fileBytes", stats.size, path);
    const job = { packedBytes: stats.size, unpackedBytes: 0 };
    const chunks = readChunks(file, path, stats.size, (bytes) => (job.packedBytes = Math.max(job.packedBytes, bytes)));
    yield* unpack({ name: path, chunks }, job, 0, stats.isFile() ? path : undefined);
  } finally {
    await file.close();
  }
}

function cannotRead(error: NodeJS.ErrnoException, path: string): never {
  throw new InputError(FILE_ERRORS[error.code ?? ""] ?? `Cannot read this file (${error.message}).`, path);
}

async function* readChunks(file: FileHandle, path: string, size: number, onProgress: (bytes: number) => void): Chunks {
  const read = async (): Promise<Buffer> => {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(CHUNK_BYTES), 0, CHUNK_BYTES, null);
    return buffer.subarray(0, bytesRead);
  };
  let ahead: Promise<Buffer> | undefined;
  for (let bytes = 0; ;) {
    const chunk = await (ahead ?? read()).catch((error) => cannotRead(error, path));
    if (chunk.length === 0) return;
    checkLimit("fileBytes", (bytes += chunk.length), path);
    onProgress(bytes);
    // The disk works while the caller parses. A pipe has no size, and a read left waiting on it would block closing it.
    ahead = bytes < size ? read() : undefined;
    // A caller that stops early never asks for this chunk, so its failure must not go unhandled.
    ahead?.catch(() => undefined);
    yield chunk;
  }
}

async function* unpack(source: Source, job: Unpacking, depth: number, path?: string): AsyncIterable<Source> {
  const { name } = source;
  const { head, chunks } = await peek(source.chunks, 4);
  const kind = containerKind(head);
  if (kind === undefined) return yield { name, chunks };
  checkLimit("archiveDepth", depth + 1, name);
  if (kind !== "zip") {
    return yield* unpack({ name, chunks: counted(decompress(kind, chunks, name), job, name) }, job, depth + 1);
  }
  const input = path ?? (await collect(chunks, (bytes) => checkLimit("innerZipBytes", bytes, name)));
  const { zip, entries } = await openZip(input, name);
  try {
    const declaredBytes = entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0);
    checkUnpackedSize(declaredBytes, job.packedBytes, name);
    if (entries.some((entry) => entry.fileName === "xl/workbook.xml")) {
      checkLimit("workbookBytes", declaredBytes, name);
      const parts = entries.map((entry) => ({ name: entry.fileName, chunks: zipMember(zip, entry, name) }));
      for (const { sheet, csv } of await sheetsAsCsv(parts, name)) {
        yield { name: `${name}, sheet ${sheet}`, chunks: chunksOf(csv), isSheet: true };
      }
      return;
    }
    for (const entry of entries) {
      const member = { name: `${name}, ${entry.fileName}`, chunks: counted(zipMember(zip, entry, name), job, name) };
      yield* unpack(member, job, depth + 1);
    }
  } finally {
    zip.close();
  }
}

function containerKind(head: Buffer): "gzip" | "zstd" | "zip" | undefined {
  if (startsWith(head, "1f8b")) return "gzip";
  // The second signature is a skippable frame, with which pzstd starts its files.
  if (startsWith(head, "28b52ffd") || startsWith(head, "502a4d18")) return "zstd";
  return startsWith(head, "504b0304") || startsWith(head, "504b0506") ? "zip" : undefined;
}

async function* counted(chunks: Chunks, job: Unpacking, name: string): Chunks {
  for await (const chunk of chunks) {
    checkUnpackedSize((job.unpackedBytes += chunk.length), job.packedBytes, name);
    yield chunk;
  }
}

/** The zip, and its members without folders and the hidden files that macOS adds. */
async function openZip(input: string | Buffer, name: string): Promise<{ zip: ZipFile; entries: Entry[] }> {
  const { openPromise, fromBufferPromise } = await import("yauzl");
  const options = { lazyEntries: true, autoClose: false };
  let zip: ZipFile | undefined;
  try {
    zip = await (typeof input === "string" ? openPromise(input, options) : fromBufferPromise(input, options));
    checkLimit("archiveMembers", zip.entryCount, name);
    const entries: Entry[] = [];
    for await (const entry of zip.eachEntry()) {
      if (!/\/$|(^|\/)(__MACOSX\/|\._|\.DS_Store$)/.test(entry.fileName)) entries.push(entry);
    }
    return { zip, entries };
  } catch (error) {
    zip?.close();
    throw damaged(error, "zip", name);
  }
}

async function* zipMember(zip: ZipFile, entry: Entry, name: string): Chunks {
  if (!entry.canDecodeFileData()) {
    throw new InputError(`${entry.fileName} has a password, or is not packed with deflate. Unpack it first.`, name);
  }
  try {
    let checksum = 0;
    for await (const chunk of await zip.openReadStreamPromise(entry)) {
      // yauzl leaves the checksum to its caller, and Node has the function from 20.15 on.
      checksum = crc32?.(chunk, checksum) ?? entry.crc32;
      yield chunk;
    }
    if (checksum !== entry.crc32) throw new Error("wrong checksum");
  } catch (error) {
    throw damaged(error, "zip", name);
  }
}
