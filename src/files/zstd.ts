import { checkLimit } from "./limits";

/** The part of libzstd's C interface that zstddec's WebAssembly build exports. */
interface LibZstd {
  memory: { buffer: ArrayBuffer };
  malloc(bytes: number): number;
  free(pointer: number): void;
  ZSTD_createDCtx(): number;
  ZSTD_freeDCtx(context: number): void;
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

const BUFFER_BYTES = 1 << 18;
/** Two C structs of a pointer, a size and a position: the input's, then the output's. */
const STRUCT_BYTES = 12;
/** From zstd_errors.h. */
const ERROR = { windowTooLarge: -16, wrongChecksum: -22 };

let loading: Promise<LibZstd> | undefined;

/**
 * zstddec's own loop ignores libzstd's error codes and cannot wait for input, so we call the library that it loads.
 * That needs its private `_init`, which is why package.json pins it. Node's zlib has zstd only from version 22.15.
 */
export function loadZstd(): Promise<LibZstd> {
  return (loading ??= import("zstddec/stream").then(async ({ ZSTDDecoder }) => {
    const decoder = new ZSTDDecoder();
    const start = decoder._init;
    let library!: LibZstd;
    decoder._init = (loaded: { instance: { exports: unknown } }) => {
      library = loaded.instance.exports as LibZstd;
      start(loaded as Parameters<typeof start>[0]);
    };
    await decoder.init();
    return library;
  }));
}

/** Unpacks any number of frames, skippable ones included, and checks their checksums. Call `close` when done. */
export class ZstdStream {
  private readonly context: number;
  private readonly block: number;
  private isInFrame = false;

  constructor(
    private readonly library: LibZstd,
    private readonly place: string,
  ) {
    this.context = library.ZSTD_createDCtx();
    this.block = library.malloc(2 * (STRUCT_BYTES + BUFFER_BYTES));
  }

  *push(packed: Uint8Array): Iterable<Buffer> {
    const { library, block } = this;
    const input = block + 2 * STRUCT_BYTES;
    const output = input + BUFFER_BYTES;
    // The memory moves when it grows, so no view of it is kept.
    const structs = (): Uint32Array => new Uint32Array(library.memory.buffer, block, 6);
    for (let at = 0; at < packed.length; at += BUFFER_BYTES) {
      const piece = packed.subarray(at, at + BUFFER_BYTES);
      new Uint8Array(library.memory.buffer).set(piece, input);
      for (let [read, written] = [0, 0]; read < piece.length || (written === BUFFER_BYTES && this.isInFrame);) {
        structs().set([input, piece.length, read, output, BUFFER_BYTES, 0]);
        const status = library.ZSTD_decompressStream(this.context, block + STRUCT_BYTES, block);
        if (status === ERROR.windowTooLarge) checkLimit("zstdWindowBytes", Infinity, this.place);
        if (status < 0) throw new Error(status === ERROR.wrongChecksum ? "wrong checksum" : `zstd error ${-status}`);
        this.isInFrame = status > 0;
        [, , read, , , written] = structs();
        if (written > 0) yield Buffer.from(new Uint8Array(library.memory.buffer, output, written));
      }
    }
  }

  end(): void {
    if (this.isInFrame) throw new Error("unexpected end of file");
  }

  close(): void {
    this.library.ZSTD_freeDCtx(this.context);
    this.library.free(this.block);
  }
}
