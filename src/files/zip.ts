import type { Entry, ZipFile } from "yauzl";
import { InputError } from "../model/errors";
import { startChecksum } from "./checksum";
import type { Chunks } from "./chunks";
import { damaged } from "./decompress";
import { checkLimit } from "./limits";

/** The zip, and its members without folders and the hidden files that macOS adds. */
export async function openZip(input: string | Buffer, name: string): Promise<{ zip: ZipFile; entries: Entry[] }> {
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

export async function* zipMember(zip: ZipFile, entry: Entry, name: string): Chunks {
  if (!entry.canDecodeFileData()) {
    throw new InputError(`${entry.fileName} has a password, or is not packed with deflate. Unpack it first.`, name);
  }
  try {
    // yauzl leaves the checksum to its caller.
    const checksum = startChecksum();
    for await (const chunk of await zip.openReadStreamPromise(entry)) {
      checksum.add(chunk);
      yield chunk;
    }
    if (checksum.finish() !== entry.crc32) throw new Error("wrong checksum");
  } catch (error) {
    throw damaged(error, "zip", name);
  }
}
