import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { commentFaults } from "../../scripts/docs-comments.mjs";
import { scratchDirInProject } from "./support/project.mjs";

test("the check of the doc comments finds each kind of fault, and passes a complete comment", () => {
  const entry = join(scratchDirInProject(), "index.d.ts");
  writeFileSync(
    entry,
    `/** Doubles.
      * @param rateBps A rate.
      * @example twice(1); */
     export declare function twice(rateBps: number): number;
     export declare function bare(rateBps: number): number;
     /** Halves.
      * @param rateBps A rate.
      * @example half("1"); */
     export declare function half(rateBps: number): number;
     /** A ship. */
     export interface Ship {
       /** Its name. */
       id: string;
       powerW: number;
     }`,
  );
  assert.deepEqual(
    commentFaults(entry).map((line) => line.split(": ")[1]),
    [
      "Ship.powerW has no description",
      "bare has no @example",
      "bare has no @param for rateBps",
      "bare has no description",
      "half has an @example that does not compile",
    ],
  );
});
