import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { initWorkspace } from "../../dist/index.js";
import { ROOT, scratchDir } from "../system/support/project.mjs";

test("a workspace carries its own Sealane, and keeps the files that were there", async () => {
  const dir = scratchDir();
  writeFileSync(join(dir, ".gitignore"), "mine");
  await initWorkspace(dir);
  assert.deepEqual(readdirSync(dir).sort(), [".gitignore", "data", "docs", "notebooks", "package.json", "vendor"]);
  assert.equal(readFileSync(join(dir, ".gitignore"), "utf8"), "mine");
  const manifest = readFileSync(join(dir, "package.json"), "utf8");
  const { dependencies, overrides } = JSON.parse(manifest);
  assert.ok(existsSync(join(dir, dependencies.sealane.replace(/^file:/, ""))));
  assert.ok("tslab" in dependencies && "danfojs-node" in dependencies && "@tensorflow/tfjs-node" in overrides);
  assert.ok(!manifest.includes(ROOT));
});

test("a folder that cannot take a workspace is refused and left as it was", async () => {
  const dir = scratchDir();
  writeFileSync(join(dir, "package.json"), "{}");
  await assert.rejects(initWorkspace(dir), { name: "InputError", message: /already holds package\.json/ });
  await assert.rejects(initWorkspace(join(dir, "package.json")), { name: "InputError", message: /a file stands/ });
  await assert.rejects(initWorkspace(join(ROOT, "data", "inner")), { name: "InputError", message: /lies inside/ });
  assert.deepEqual(readdirSync(dir), ["package.json"]);
});
