// After a wanted change, look at the figures, then: UPDATE_SNAPSHOTS=1 npm test -- test/plots
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { plots } from "../../dist/plots/index.js";
import { allFigures, failedResult, handResult } from "./support.mjs";

const figures = {
  ...allFigures(handResult()),
  bottlenecks: plots.bottlenecks(failedResult(handResult())),
  shortfalls: plots.bottlenecks(failedResult(handResult(), { diagnosed: false })),
  lines: plots.lines([{ name: "Mean", x: [1, 2], y: [3, 40], low: [2, 30], high: [4, 50] }], { logY: true }),
};

for (const [name, figure] of Object.entries(figures)) {
  test(`${name} matches its snapshot`, async () => {
    const file = new URL(`../fixtures/plots/${name}.json`, import.meta.url);
    if (process.env.UPDATE_SNAPSHOTS) {
      const { format } = await import("prettier");
      writeFileSync(file, await format(JSON.stringify(figure), { parser: "json", printWidth: 120 }));
    }
    assert.deepEqual(figure, JSON.parse(readFileSync(file, "utf8")));
  });
}
