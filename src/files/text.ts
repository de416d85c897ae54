import { isUtf8 } from "node:buffer";
import { InputError } from "../model/errors";
import { peek, startsWith, type Chunks } from "./chunks";
import { checkLimit } from "./limits";
import type { TextOptions } from "./options";
import { openSources, type ByteSource } from "./source";

export type { TextOptions };

/** A source whose bytes are UTF-8 or a one-byte code page, so that readers can scan them for ASCII marks. */
export interface Text extends ByteSource {
  /** The start of the text, for recognising its format. */
  head: string;
  /** Why this is no text at all, if so. */
  unreadable?: string;
  /** The first text that was not UTF-8, and so was taken to be windows-1252. */
  guessed?: string;
  decode(bytes: Buffer, start?: number, end?: number): string;
}

const HEAD_BYTES = 1 << 16;
const UTF8_OR_BYTE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
const OTHER_FORMATS = {
  d0cf11e0: "This is an old Excel workbook, or one with a password. Save it as .xlsx or CSV.",
  "5041524515": "This Parquet file is encrypted. Save it without encryption.",
  "4152524f5731": "This is an Arrow or Feather file. Save it as Parquet or CSV.",
  "43444601": "This is a NetCDF file. Save it as Parquet or CSV.",
  "425a6839": "This is a bzip2 file. Unpack it first.",
  fd377a58: "This is an xz file. Unpack it first.",
  "377abcaf": "This is a 7z archive. Unpack it first.",
  "526172211a": "This is a RAR archive. Unpack it first.",
  "0000270a": "This is a shapefile. Save it as GeoJSON or CSV, for example with ogr2ogr or QGIS.",
  "53514c69746520666f726d6174": "This is an SQLite or GeoPackage database. Save it as GeoJSON or CSV.",
};

/** Each text in a file: one, unless the file is a zip or a workbook. */
export async function* openTexts(path: string, options: TextOptions = {}): AsyncIterable<Text> {
  for await (const source of openSources(path)) yield await toText(source, options);
}

async function toText(source: ByteSource, options: TextOptions): Promise<Text> {
  let { head, chunks } = await peek(source.chunks, HEAD_BYTES);
  const otherFormat = nameOtherFormat(head);
  const encoding = source.isSheet || source.store ? undefined : findEncoding(head, options.encoding);
  if (encoding) ({ head, chunks } = await peek(transcode(chunks, encoding, source.name), HEAD_BYTES));
  let markBytes = 0;
  while (startsWith(head.subarray(markBytes), "efbbbf")) markBytes += 3;
  const text: Text = {
    ...source,
    chunks: markBytes > 0 ? skip(chunks, markBytes) : chunks,
    head: "",
    decode(bytes, start = 0, end = bytes.length) {
      const utf8 = bytes.toString("utf8", start, end);
      if (!utf8.includes("\ufffd") || isUtf8(bytes.subarray(start, end))) return utf8;
      // Byte by byte, so that one stray byte does not garble the sound UTF-8 around it. A decoder would lose one or the other.
      const redecoded = bytes.toString("latin1", start, end).replace(UTF8_OR_BYTE, (match) => {
        const character = Buffer.from(match, "latin1");
        return match.length > 1 ? character.toString() : iconv().decode(character, "windows-1252");
      });
      text.guessed ??= /[\p{L} ]{0,20}\P{ASCII}[\p{L} ]{0,20}/u.exec(redecoded)?.[0];
      return redecoded;
    },
  };
  text.head = text.decode(head, markBytes, Math.min(head.length, HEAD_BYTES));
  text.guessed = undefined;
  text.unreadable = otherFormat ?? (/\S/.test(text.head) ? undefined : "This file is empty.");
  return text;
}

/** What every reader says, once it has read a text, if it had to guess the encoding. */
export function encodingNotes({ guessed }: Pick<Text, "guessed">): string[] {
  if (guessed === undefined) return [];
  return [
    `Text that is not UTF-8 was read as windows-1252, as in "${guessed}". The option encoding (--encoding) changes that.`,
  ];
}

function nameOtherFormat(head: Buffer): string | undefined {
  if (head.toString("latin1", 257, 262) === "ustar") return "This is a tar archive. Unpack it first.";
  return Object.entries(OTHER_FORMATS).find(([signature]) => startsWith(head, signature))?.[1];
}

/** The encoding to convert from, or undefined if the bytes can be scanned as they are. */
function findEncoding(head: Buffer, asked?: string): string | undefined {
  if (startsWith(head, "efbbbf")) return undefined;
  // iconv-lite works out the byte order of these two.
  if (startsWith(head, "fffe0000") || startsWith(head, "0000feff")) return "utf-32";
  if (startsWith(head, "fffe") || startsWith(head, "feff")) return "utf-16";
  if (asked) return asked;
  const sample = head.subarray(0, 1024);
  // UTF-16 without a mark shows as a zero in every other byte. iconv-lite's own guess fails after a long Chinese title.
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  if (zeros[1] > sample.length / 4 && zeros[0] < zeros[1] / 4) return "utf-16le";
  if (zeros[0] > sample.length / 4 && zeros[1] < zeros[0] / 4) return "utf-16be";
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(sample.toString("latin1"))?.[1];
  return declared && !/^utf/i.test(declared) ? declared : undefined;
}

async function* transcode(chunks: Chunks, encoding: string, place: string): Chunks {
  const unknown = `Unknown encoding "${encoding}". Usual ones are utf-8, windows-1252, windows-1251 and gbk.`;
  if (!iconv().encodingExists(encoding)) throw new InputError(unknown, place);
  const decoder = iconv().getDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.write(chunk));
  yield Buffer.from(decoder.end() ?? "");
}

async function* skip(chunks: Chunks, bytes: number): Chunks {
  for await (const chunk of chunks) {
    yield chunk.subarray(bytes);
    bytes = 0;
  }
}

/** Loaded on first use: most files never need it. */
function iconv(): typeof import("iconv-lite") {
  return require("iconv-lite"); // eslint-disable-line @typescript-eslint/no-require-imports
}

/** The text as strings that end at an ASCII byte, so that no character is split. */
export async function* pieces(text: Text): AsyncIterable<string> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of text.chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    let end = bytes.length;
    while (end > 0 && bytes[end - 1] >= 0x80) end--;
    rest = bytes.subarray(end);
    checkLimit("lineBytes", rest.length, text.name);
    yield text.decode(bytes, 0, end);
  }
  yield text.decode(rest);
}

/** Calls `onLine` with each line, whatever ends it. Lines count from 1. */
export async function forEachLine(text: Text, onLine: (line: string, lineNumber: number) => void): Promise<void> {
  let rest = "";
  let lineNumber = 0;
  for await (const piece of pieces(text)) {
    // A final CR waits for the next piece, which may start with its LF.
    const lines = (rest + piece).split(/\r{0,2}\n|\r(?!$)/);
    rest = lines.pop()!;
    for (const line of lines) onLine(line, ++lineNumber);
    checkLimit("lineBytes", rest.length, `${text.name}, line ${lineNumber + 1}`);
  }
  if (rest !== "") onLine(rest.replace(/\r$/, ""), lineNumber + 1);
}
