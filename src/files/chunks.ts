/** A stream of bytes, which can be read once. */
export type Chunks = AsyncIterable<Buffer>;

/** At least the first `bytes` of a stream, unless it is shorter, and the stream again from its start. */
export async function peek(source: Chunks, bytes: number): Promise<{ head: Buffer; chunks: Chunks }> {
  const iterator = source[Symbol.asyncIterator]();
  const first: Buffer[] = [];
  let failure: { error: unknown } | undefined;
  for (let size = 0; size < bytes;) {
    try {
      const next = await iterator.next();
      if (next.done) break;
      first.push(next.value);
      size += next.value.length;
    } catch (error) {
      if (size === 0) throw error;
      // What came before the damage can still be read.
      failure = { error };
      break;
    }
  }
  const head = first.length === 1 ? first[0] : Buffer.concat(first);
  async function* again(): Chunks {
    try {
      yield head;
      if (failure) throw failure.error;
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
    } finally {
      await iterator.return?.();
    }
  }
  return { head, chunks: again() };
}

/** The whole stream. `check` sees the size so far, and throws to refuse it. */
export async function collect(chunks: Chunks, check: (bytes: number) => void): Promise<Buffer> {
  const parts: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of chunks) {
    check((bytes += chunk.length));
    parts.push(chunk);
  }
  return Buffer.concat(parts);
}

export async function* chunksOf(bytes: Buffer): Chunks {
  yield bytes;
}

/** Whether `bytes` starts with the signature, given in hexadecimal. */
export function startsWith(bytes: Buffer, hex: string): boolean {
  return bytes.toString("hex", 0, hex.length / 2) === hex;
}
