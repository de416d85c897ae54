import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError } from "../model/errors";
import { peek, type Chunks } from "./chunks";
import { checkLimit } from "./limits";

/** A small file may pack as tightly as it likes. */
const RATIO_FREE_BYTES = 256e6;
/** Four bytes of zstd can hold 128 KiB, so feeding it this much at a time bounds what comes out at once. */
const ZSTD_STEP_BYTES = 4096;

export function checkUnpackedSize(unpackedBytes: number, packedBytes: number, place: string): void {
  checkLimit("unpackedBytes", unpackedBytes, place);
  if (unpackedBytes > RATIO_FREE_BYTES) checkLimit("packingRatio", unpackedBytes / packedBytes, place);
}

/** Turns a decompressor's own error into one for the user. */
export function damaged(error: unknown, kind: string, place: string): InputError {
  if (error instanceof InputError) return error;
  const cause = error instanceof Error ? error.message : String(error);
  return new InputError(`This ${kind} file is damaged or cut short (${cause}). Download or save it again.`, place);
}

export async function* decompress(kind: "gzip" | "zstd", packed: Chunks, place: string): Chunks {
  try {
    yield* kind === "gzip" ? gunzip(packed) : unzstd(packed, place);
  } catch (error) {
    throw damaged(error, kind, place);
  }
}

function gunzip(packed: Chunks): Chunks {
  // A failure anywhere in the pipeline reaches whoever iterates over its end.
  return pipeline(Readable.from(packed, { highWaterMark: 1 }), createGunzip({ chunkSize: 1 << 18 }), () => {});
}

async function* unzstd(packed: Chunks, place: string): Chunks {
  const { head, chunks } = await peek(packed, 18);
  checkLimit("zstdWindowBytes", zstdWindowBytes(head), place);
  const { Decompress } = await import("fzstd");
  const blocks: Buffer[] = [];
  const decoder = new Decompress((block) => blocks.push(Buffer.from(block)));
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += ZSTD_STEP_BYTES) {
      decoder.push(chunk.subarray(at, at + ZSTD_STEP_BYTES));
      yield* blocks.splice(0);
    }
  }
  decoder.push(new Uint8Array(0), true);
  yield* blocks;
}

/** What the decoder would allocate for the frame that starts here: RFC 8878, section 3.1.1.1. */
function zstdWindowBytes(frame: Buffer): number {
  if (frame[0] !== 0x28) return 0;
  const descriptor = frame[4];
  const isOneSegment = descriptor & 0x20;
  if (!isOneSegment) return 2 ** (10 + (frame[5] >> 3)) * (1 + (frame[5] & 7) / 8);
  const at = 5 + [0, 1, 2, 4][descriptor & 3];
  return frame.subarray(at, at + 2 ** (descriptor >> 6)).reduceRight((size, byte) => size * 256 + byte, 0);
}
