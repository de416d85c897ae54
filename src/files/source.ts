import { readSync } from "node:fs";
import { open, type FileHandle } from "node:fs/promises";
import { InputError } from "../model/errors";
import type { ColumnStore } from "./cells";
import { chunksOf, collect, peek, startsWith, type Chunks } from "./chunks";
import { checkUnpackedSize, decompress } from "./decompress";
import { checkLimit } from "./limits";
import { sheetsAsCsv } from "./workbook";
import { openZip, zipMember } from "./zip";

/** The unpacked bytes of a file, of one member of a zip, or of one sheet or Parquet table as CSV. */
export interface ByteSource {
  /** For messages, such as `day.zip, ais.csv`. */
  name: string;
  chunks: Chunks;
  isSheet?: boolean;
  /** A Parquet table's quicker way to the rows that `chunks` spells out. */
  store?: ColumnStore;
  /** Set if the bytes are those of a plain file on disk. */
  path?: string;
}

/** One file on disk, on its way through any number of containers. */
interface Unpacking {
  packedBytes: number;
  unpackedBytes: number;
}

interface OnDisk {
  path: string;
  fd: number;
}

const CHUNK_BYTES = 1 << 18;
const FILE_ERRORS: Record<string, string> = {
  ENOENT: "No such file.",
  ENOTDIR: "No such file.",
  EISDIR: "This is a folder, not a file.",
  EACCES: "No permission to read this file.",
};

/** Opens a file and the gzip, zstd, zip, xlsx and Parquet containers in it, which are known by content. */
export async function* openSources(path: string): AsyncIterable<ByteSource> {
  const file = await open(path).catch((error) => cannotRead(error, path));
  try {
    const stats = await file.stat();
    checkLimit("fileBytes", stats.size, path);
    const job = { packedBytes: stats.size, unpackedBytes: 0 };
    const chunks = readChunks(file, path, stats.size, (bytes) => (job.packedBytes = Math.max(job.packedBytes, bytes)));
    yield* unpack({ name: path, chunks }, job, 0, stats.isFile() ? { path, fd: file.fd } : undefined);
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

async function* unpack(source: ByteSource, job: Unpacking, depth: number, disk?: OnDisk): AsyncIterable<ByteSource> {
  const { name } = source;
  const { head, chunks } = await peek(source.chunks, 5);
  const kind = containerKind(head);
  if (kind === undefined) return yield { name, chunks, path: disk?.path };
  const whole = (): Promise<Buffer> => collect(chunks, (bytes) => checkLimit("innerZipBytes", bytes, name));
  if (kind === "parquet") return yield await parquetSource(disk ?? (await whole()), job.packedBytes, name);
  checkLimit("archiveDepth", depth + 1, name);
  if (kind !== "zip") {
    return yield* unpack({ name, chunks: counted(decompress(kind, chunks, name), job, name) }, job, depth + 1);
  }
  const { zip, entries } = await openZip(disk?.path ?? (await whole()), name);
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

async function parquetSource(input: OnDisk | Buffer, diskBytes: number, name: string): Promise<ByteSource> {
  const { openParquet } = await import("./parquet/file.mjs");
  const read = (start: number, length: number): Uint8Array => {
    if (!(Number.isSafeInteger(start) && start >= 0)) throw new Error("a bad offset");
    const bytes = new Uint8Array(length);
    const count = "fd" in input ? readSync(input.fd, bytes, 0, length, start) : input.copy(bytes, 0, start);
    return count === length ? bytes : bytes.slice(0, count);
  };
  const { store, csv } = await openParquet(read, "fd" in input ? diskBytes : input.length, name);
  return { name, chunks: csv, store };
}

function containerKind(head: Buffer): "gzip" | "zstd" | "zip" | "parquet" | undefined {
  if (startsWith(head, "50415231") && !/^[\w,;\t ]/.test(head.toString("latin1", 4, 5))) return "parquet";
  if (startsWith(head, "1f8b")) return "gzip";
  // The second signature is a skippable frame, with which pzstd starts its files.
  if (startsWith(head, "28b52ffd") || /^5.2a4d18/.test(head.toString("hex", 0, 4))) return "zstd";
  return startsWith(head, "504b0304") || startsWith(head, "504b0506") ? "zip" : undefined;
}

async function* counted(chunks: Chunks, job: Unpacking, name: string): Chunks {
  for await (const chunk of chunks) {
    checkUnpackedSize((job.unpackedBytes += chunk.length), job.packedBytes, name);
    yield chunk;
  }
}
