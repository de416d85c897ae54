import * as zlib from "node:zlib";

/** The CRC-32 of zip and Parquet, over bytes that may come in pieces. */
export interface Checksum {
  add(bytes: Uint8Array): void;
  /** The checksum as an unsigned number. Nothing can be added afterwards. */
  finish(): number;
}

/** Node's own function is the faster, but came with version 20.15. Before that, fflate does the work. */
export function startChecksum(): Checksum {
  const { crc32 } = zlib as Partial<typeof zlib>;
  if (crc32) {
    let sum = 0;
    return { add: (bytes) => void (sum = crc32(bytes, sum)), finish: () => sum };
  }
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only an old Node needs it
  const { ZipPassThrough }: typeof import("fflate") = require("fflate");
  const member = new ZipPassThrough("");
  member.ondata = () => {};
  return {
    add: (bytes) => member.push(bytes),
    finish() {
      member.push(new Uint8Array(), true);
      return member.crc >>> 0;
    },
  };
}
