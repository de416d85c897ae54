import { createWriteStream, existsSync, readdirSync, readFileSync } from "node:fs";
import { mkdir, mkdtemp, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { text as textOf } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { openPromise, type Entry, type ZipFile } from "yauzl";
import { z } from "zod";
import { explainWriteFailure } from "../../files/atomic";
import { checkSchema, parseDocument } from "../../files/document";
import { checkLimit } from "../../files/limits";
import { sha256OfFile } from "../../files/outputs";
import { InputError } from "../../model/errors";
import { checkFormat } from "../definition/schema";
import { BUNDLE_FORMAT, BUNDLE_LIMITS, LAYOUT, type BundleIndex } from "./layout";

const indexSchema = z.object({ format: z.string(), sha256: z.record(z.string(), z.string()) });

const STAGING_PREFIX = ".unpacking-";
const SYMBOLIC_LINK = 0o12;

/**
 * Unpacks into a new or empty folder. It makes only ordinary files under `out`, and runs nothing.
 * A folder that holds this very bundle, unchanged, is left as it is, so that a rerun can resume.
 */
export async function unpackBundle(path: string, out: string): Promise<void> {
  if (!existsSync(path)) throw new InputError("does not exist.", path);
  let zip: ZipFile | undefined;
  try {
    zip = await openPromise(path, { lazyEntries: true, autoClose: false, strictFileNames: true });
    const entries = await safeEntries(zip, path);
    const indexEntry = entries.get(LAYOUT.index);
    if (!indexEntry)
      throw new InputError(`is not a bundle: it has no ${LAYOUT.index}. Make one with sealane bundle.`, path);
    checkLimit("documentBytes", indexEntry.uncompressedSize, path);
    const indexText = await textOf(await zip.openReadStreamPromise(indexEntry));
    const index = await readIndex(indexText, entries, path);

    if (holdsBundle(out, indexText)) return await checkHashes(out, index, (name) => join(out, name));
    await extract(zip, entries, index, path, out);
  } catch (error) {
    if (error instanceof InputError) throw error;
    if ((error as NodeJS.ErrnoException).syscall && zip) throw explainWriteFailure(error, out);
    throw new InputError(`is not a bundle, or is damaged: ${(error as Error).message}`, path);
  } finally {
    zip?.close();
  }
}

/** yauzl itself refuses absolute names, `..` and backslashes, and stops a member that outgrows its stated size. */
async function safeEntries(zip: ZipFile, path: string): Promise<Map<string, Entry>> {
  if (zip.entryCount > BUNDLE_LIMITS.files) throw new InputError(`holds over ${BUNDLE_LIMITS.files} files.`, path);
  const entries = new Map<string, Entry>();
  let bytes = 0;
  for await (const entry of zip.eachEntry()) {
    const name = entry.fileName;
    if (name.endsWith("/")) continue;
    if (entry.externalFileAttributes >>> 28 === SYMBOLIC_LINK) throw new InputError(`holds a link, ${name}.`, path);
    if (entries.has(name)) throw new InputError(`holds ${name} twice.`, path);
    bytes += entry.uncompressedSize;
    if (bytes > BUNDLE_LIMITS.bytes) throw new InputError(`unpacks to over ${BUNDLE_LIMITS.bytes / 1e9} GB.`, path);
    entries.set(name, entry);
  }
  return entries;
}

async function readIndex(text: string, entries: ReadonlyMap<string, Entry>, path: string): Promise<BundleIndex> {
  const document = await parseDocument(text, `${path}, ${LAYOUT.index}`);
  checkFormat(document, BUNDLE_FORMAT);
  const index = checkSchema(indexSchema, document);
  for (const name of new Set([...entries.keys(), ...Object.keys(index.sha256), LAYOUT.experiment])) {
    if (name === LAYOUT.index) continue;
    if (!entries.has(name)) throw new InputError(`lacks ${name}.`, path);
    // Nothing may land in the rerun's folder, where it could pose as a finished run.
    const [top, ...rest] = name.split("/");
    const isPlaced = rest.length === 0 ? top === LAYOUT.experiment : top === LAYOUT.inputs || top === LAYOUT.results;
    if (!isPlaced || !Object.hasOwn(index.sha256, name) || rest.some((part) => /^[. ]*$|\p{Cc}/u.test(part))) {
      throw new InputError(`holds ${name}, which is no part of a bundle.`, path);
    }
  }
  return index;
}

function holdsBundle(out: string, indexText: string): boolean {
  const present = existsSync(out) ? readdirSync(out).filter((name) => !name.startsWith(STAGING_PREFIX)) : [];
  if (present.length === 0) return false;
  if (present.includes(LAYOUT.index) && readFileSync(join(out, LAYOUT.index), "utf8") === indexText) return true;
  throw new InputError("is not empty, and does not hold this bundle. Choose a new folder.", out);
}

async function extract(
  zip: ZipFile,
  entries: ReadonlyMap<string, Entry>,
  index: BundleIndex,
  path: string,
  out: string,
): Promise<void> {
  await mkdir(out, { recursive: true });
  const staging = await mkdtemp(join(out, STAGING_PREFIX));
  try {
    for (const [name, entry] of entries) {
      await mkdir(dirname(join(staging, name)), { recursive: true });
      await pipeline(await zip.openReadStreamPromise(entry), createWriteStream(join(staging, name), { flags: "wx" }));
    }
    await checkHashes(staging, index, (name) => `${path}, ${name}`);
    for (const name of readdirSync(staging)) await rename(join(staging, name), join(out, name));
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

async function checkHashes(folder: string, index: BundleIndex, placeOf: (name: string) => string): Promise<void> {
  for (const [name, expected] of Object.entries(index.sha256)) {
    const path = join(folder, name);
    if (existsSync(path) && (await sha256OfFile(path)) === expected) continue;
    throw new InputError("is not as it was when the bundle was made.", placeOf(name));
  }
}
