import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import { errorsIn, portabilityFaults } from "../../dist/notebook/jupyter/check.js";
import { ROOT, sealane } from "./support/project.mjs";

const names = readdirSync(join(ROOT, "notebooks")).filter((name) => /^\d\d-.*\.ipynb$/.test(name));

test("the notebooks start with the quick start", () => {
  assert.equal(names.sort()[0], "01-quick-start.ipynb");
});

describe("each notebook is committed executed, and still runs", { concurrency: 2 }, () => {
  for (const name of names) {
    test(name, async () => {
      const path = join("notebooks", name);
      const committed = JSON.parse(readFileSync(join(ROOT, path), "utf8"));
      const counts = committed.cells.filter((cell) => cell.cell_type === "code").map((cell) => cell.execution_count);
      assert.equal(committed.metadata.kernelspec.name, "sealane");
      assert.deepEqual(
        counts,
        counts.map((_, k) => k + 1),
        "execute it with npm run notebooks",
      );
      assert.deepEqual([...errorsIn(committed), ...portabilityFaults(committed, ROOT)], []);

      const { status, output } = await sealane(["notebooks", "--check", "--portable", path]);
      assert.equal(status, 0, output);
    });
  }
});
