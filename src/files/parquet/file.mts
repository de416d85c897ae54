import { parquetMetadata, parquetSchema, type Compressors, type FileMetaData, type SchemaTree } from "hyparquet";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { InputError } from "../../model/errors.js";
import type { Cells, ColumnStore } from "../cells.js";
import type { Chunks } from "../chunks.js";
import { damaged } from "../decompress.js";
import { checkLimit } from "../limits.js";
import { csvRow } from "../workbook.js";
import { loadZstd, ZstdStream } from "../zstd.js";
import { ColumnCursor, type ReadBytes } from "./column.mjs";
import { isPlainNumber, spellerOf } from "./values.mjs";

const CSV_ROWS = 500;

/** A Parquet or GeoParquet file as a table. A struct's fields become columns such as `position.lat`. Lists are left out. */
export async function openParquet(
  read: ReadBytes,
  fileBytes: number,
  name: string,
): Promise<{ store: ColumnStore; csv: Chunks }> {
  const metadata = guarded(name, () => readFooter(read, fileBytes, name));
  const leaves = guarded(name, () => flatLeaves([parquetSchema(metadata)]));
  const used = new Set(metadata.row_groups.flatMap(({ columns }) => columns.map((c) => String(c.meta_data?.codec))));
  const codecs = await loadCodecs(used, name);
  const header = leaves.map((path) => path.at(-1)!.path.join("."));

  /** Yields one object for each row group. It stands at the group's first row. */
  function* groups(): Iterable<ParquetCells> {
    let rowsBefore = 0;
    for (const { columns, num_rows } of metadata.row_groups) {
      const chunks = new Map(columns.map(({ meta_data }) => [meta_data?.path_in_schema?.join("."), meta_data]));
      const cursors = leaves.map((path, column) => {
        const chunk = chunks.get(header[column]);
        if (!chunk || chunk.num_values !== num_rows) throw damaged("a column lacks rows", "Parquet", name);
        return new ColumnCursor(read, chunk, path, codecs as Compressors, name);
      });
      checkLimit("parquetRows", rowsBefore + Number(num_rows), name);
      yield new ParquetCells(name, leaves, cursors, rowsBefore, Number(num_rows));
      rowsBefore += Number(num_rows);
    }
  }

  async function* csv(): Chunks {
    yield Buffer.from(csvRow(header));
    for (const cells of groups()) {
      while (cells.row < cells.rows) {
        let text = "";
        for (const end = Math.min(cells.rows, cells.row + CSV_ROWS); cells.row < end; cells.row++) {
          text += csvRow(header.map((_, column) => cells.text(column)));
        }
        yield Buffer.from(text);
      }
    }
  }

  const forEach = async (onRow: (row: Cells) => void): Promise<void> => {
    for (const cells of groups()) {
      for (; cells.row < cells.rows; cells.row++) onRow(cells);
      // Lets an interrupt through.
      await new Promise(setImmediate);
    }
  };
  return { store: { forEach }, csv: csv() };
}

function readFooter(read: ReadBytes, fileBytes: number, name: string): FileMetaData {
  const tail = Buffer.from(read(Math.max(0, fileBytes - 8), 8));
  if (tail.toString("latin1", 4) !== "PAR1") throw new Error("no footer");
  const footerBytes = tail.readUInt32LE() + 8;
  if (footerBytes > fileBytes) throw new Error("the footer is longer than the file");
  checkLimit("parquetPageBytes", footerBytes, name);
  return parquetMetadata(read(fileBytes - footerBytes, footerBytes), { geoparquet: false });
}

/** The path from the root to each column that has one value a row. */
function flatLeaves(path: SchemaTree[]): SchemaTree[][] {
  const { element, children } = path.at(-1)!;
  if (path.length > 1 && element.repetition_type === "REPEATED") return [];
  return element.type ? [path] : children.flatMap((child) => flatLeaves([...path, child]));
}

function guarded<Value>(name: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw damaged(error, "Parquet", name);
  }
}

class ParquetCells implements Cells {
  row = 0;
  private readonly spellers: ((stored: unknown) => string)[];
  private readonly isNumber: boolean[];

  constructor(
    private readonly name: string,
    leaves: readonly SchemaTree[][],
    private readonly cursors: readonly ColumnCursor[],
    private readonly rowsBefore: number,
    readonly rows: number,
  ) {
    this.spellers = leaves.map((path) => spellerOf(path.at(-1)!.element));
    this.isNumber = leaves.map((path) => isPlainNumber(path.at(-1)!.element));
  }

  get place(): string {
    return `${this.name}, row ${this.rowsBefore + this.row + 1}`;
  }

  text(column: number): string {
    const stored = this.stored(column);
    return stored === undefined ? "" : guarded(this.name, () => this.spellers[column](stored));
  }

  plainNumber(column: number): number {
    return this.isNumber[column] ? Number(this.stored(column)) : NaN;
  }

  binary(column: number): Uint8Array | undefined {
    const stored = this.stored(column);
    return stored instanceof Uint8Array && stored[0] <= 1 ? stored : undefined;
  }

  private stored(column: number): unknown {
    try {
      return column < 0 ? undefined : this.cursors[column].at(this.row);
    } catch (error) {
      throw damaged(error, "Parquet", this.name);
    }
  }
}

type Codec = (packed: Uint8Array, bytes: number) => Uint8Array;

/** The decompressors that a file's columns name. Each is loaded only if it is needed. */
async function loadCodecs(names: ReadonlySet<string>, place: string): Promise<Record<string, Codec>> {
  const codecs: Record<string, Codec> = {};
  for (const name of names) {
    if (name === "SNAPPY") codecs[name] = (await import("hysnappy")).snappyUncompressor();
    else if (name === "ZSTD") codecs[name] = await zstdCodec(place);
    else if (name === "GZIP") codecs[name] = (packed, bytes) => gunzipSync(packed, { maxOutputLength: bytes || 1 });
    else if (name === "BROTLI")
      codecs[name] = (packed, bytes) => brotliDecompressSync(packed, { maxOutputLength: bytes || 1 });
    else if (name !== "UNCOMPRESSED") {
      throw new InputError(`This Parquet file is packed with ${name}. Save it with snappy, zstd or gzip.`, place);
    }
  }
  return codecs;
}

async function zstdCodec(place: string): Promise<Codec> {
  const library = await loadZstd();
  return (packed, bytes) => {
    const stream = new ZstdStream(library, place);
    const page = new Uint8Array(bytes);
    let filled = 0;
    try {
      for (const piece of stream.push(packed)) {
        page.set(piece, filled);
        filled += piece.length;
      }
      stream.end();
    } finally {
      stream.close();
    }
    return page.subarray(0, filled);
  };
}
