import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, linksInSlot } from "../../dist/model/index.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const fixture = (name) => join(ROOT, "test", "fixtures", "formats", name);

const scratch = mkdtempSync(join(tmpdir(), "sealane-datasets-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** A new folder that holds these files. An object is written as JSON. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(scratch, "case-"));
  for (const [name, content] of Object.entries(files)) {
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content, null, 2));
  }
  return folder;
}

/** The path of a new file. */
export const fileOf = (content, name = "data") => join(folderWith({ [name]: content }), name);

/** A .npy file of doubles in C order. */
export function npyBytes(shape, values) {
  const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${shape},), }`.padEnd(117) + "\n";
  const start = Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, "latin1");
  return Buffer.concat([start, Buffer.from(Float64Array.from(values).buffer)]);
}

export const textOf = (...path) => readFileSync(join(...path), "utf8");
export const jsonOf = (...path) => JSON.parse(textOf(...path));

export const HEADER = jsonOf(ROOT, "data/datasets/rates/problem.json");
export const LINKS = textOf(ROOT, "data/datasets/rates/links.csv");

/** The path of the hand-sized example, with some keys or its links changed. */
export function problemFile(changes = {}, links = LINKS) {
  return join(folderWith({ "problem.json": { ...HEADER, ...changes }, "links.csv": links }), "problem.json");
}

export function allLinks(problem) {
  return Array.from({ length: problem.slots }, (_, slot) => linksInSlot(problem, slot)).flat();
}

export function assertClose(actual, expected, tolerance = 1e-12) {
  assert.ok(Math.abs(actual - expected) <= tolerance * Math.abs(expected), `${actual} is not near ${expected}`);
}

export function assertRefused(promise, message) {
  return assert.rejects(promise, (error) => {
    assert.ok(error instanceof InputError, error.stack);
    assert.match(error.message, message);
    return true;
  });
}
