import type { ColumnMetaData, Compressors, PageHeader, SchemaTree } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import { getMaxDefinitionLevel } from "hyparquet/src/schema.js";
import { startChecksum } from "../checksum.js";
import { checkLimit } from "../limits.js";
import { readerOf, readSlots, readValues, type Values } from "./page.mjs";

export type ReadBytes = (start: number, length: number) => Uint8Array;

/** A page's header can hold statistics, but writers cut those short. */
const HEADER_BYTES = 1 << 14;

/**
 * One column of one row group, read forwards a page at a time. hyparquet's own readers build every value of a row
 * group, which can be the whole file. Here a page that holds no wanted row is never unpacked.
 */
export class ColumnCursor {
  private offset: number;
  private firstRow = 0;
  private endRow = 0;
  private values: Values = () => undefined;
  private slots: Int32Array = new Int32Array(0);
  private dictionary?: Values;

  constructor(
    private readonly read: ReadBytes,
    private readonly chunk: ColumnMetaData,
    private readonly schemaPath: SchemaTree[],
    private readonly compressors: Compressors,
    private readonly place: string,
  ) {
    this.offset = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  }

  /** The value as it is stored, or undefined for a null. */
  at(row: number): unknown {
    while (row >= this.endRow) this.nextPage(row);
    const slot = this.slots[row - this.firstRow];
    if (slot < 0) return undefined;
    const value = this.values(slot);
    if (value === undefined) throw new Error("a page lacks a value");
    return value;
  }

  private nextPage(wantedRow: number): void {
    const reader = readerOf(this.read(this.offset, HEADER_BYTES));
    const header = parquetHeader(reader);
    const counted = header.dictionary_page_header ?? header.data_page_header ?? header.data_page_header_v2;
    const v2 = header.data_page_header_v2;
    const sizes = [header.compressed_page_size, header.uncompressed_page_size, counted?.num_values];
    if (v2) sizes.push(v2.definition_levels_byte_length, v2.repetition_levels_byte_length);
    if (!counted || !sizes.every((size) => Number.isInteger(size) && size! >= 0)) throw new Error("a bad page header");
    checkLimit("parquetPageBytes", Math.max(header.compressed_page_size, header.uncompressed_page_size), this.place);
    checkLimit("parquetPageValues", counted.num_values, this.place);
    const start = this.offset + reader.offset;
    this.offset = start + header.compressed_page_size;
    if (!header.dictionary_page_header) {
      [this.firstRow, this.endRow] = [this.endRow, this.endRow + counted.num_values];
      if (this.endRow > this.chunk.num_values) throw new Error("a page has too many values");
      if (wantedRow >= this.endRow) return;
    }
    const packed = this.read(start, header.compressed_page_size);
    if (header.crc !== undefined) {
      const checksum = startChecksum();
      checksum.add(packed);
      if (checksum.finish() !== header.crc >>> 0) throw new Error("wrong checksum");
    }
    this.decode(header, packed);
  }

  private decode(header: PageHeader, packed: Uint8Array): void {
    const { element } = this.schemaPath.at(-1)!;
    const { dictionary_page_header: dictionary, data_page_header: v1, data_page_header_v2: v2 } = header;
    const unpacked = (skipped = 0): Uint8Array =>
      decompressPage(
        packed.subarray(skipped),
        header.uncompressed_page_size - skipped,
        this.chunk.codec,
        this.compressors,
      );
    if (dictionary) {
      this.dictionary = readValues(unpacked(), dictionary.num_values, "PLAIN", element);
      return;
    }
    // The levels, which mark the nulls, are packed with the values in version 1, and stand before them in version 2.
    const { num_values: rows, encoding } = (v1 ?? v2)!;
    const page = v1 ? unpacked() : packed.subarray(v2!.repetition_levels_byte_length);
    const reader = readerOf(page);
    const [slots, count] = readSlots(
      reader,
      rows,
      getMaxDefinitionLevel(this.schemaPath),
      v1 ? undefined : v2!.definition_levels_byte_length,
    );
    const isPacked = !v1 && count > 0 && v2!.is_compressed !== false;
    const bytes = isPacked
      ? unpacked(v2!.repetition_levels_byte_length + v2!.definition_levels_byte_length)
      : page.subarray(reader.offset);
    [this.slots, this.values] = [slots, readValues(bytes, count, encoding, element, this.dictionary)];
  }
}
