// The shipped kernel checks no index. This builds it with its checks on, and runs the property tests against that.
// A stray index stops the kernel, which those tests see as an error or as a failed stage's note.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { Kernel } from "../../dist/schedulers/joint/bridge/kernel.js";
import { Network } from "../../dist/schedulers/joint/network/network.js";
import { handProblem } from "./problems.mjs";

const config = fileURLToPath(new URL("../../src/schedulers/joint/kernel/asconfig.json", import.meta.url));
let checkedBytes;
const { error } = await asc.main(["--config", config, "--target", "checked"], {
  writeFile: (_, bytes) => (checkedBytes = bytes),
});
assert.ifError(error);
createRequire(import.meta.url)("../../dist/schedulers/joint/platform.js").kernelBytes = () => checkedBytes;

test("the checked kernel stops at an index just outside an array", () => {
  const kernel = new Kernel(new Network(handProblem({ slots: 1, ships: { A: 1 }, links: [[0, "BS", "A", 10]] })));
  kernel.startPrices();
  assert.equal(kernel.api.guideDemandPrice(1), 0);
  for (const node of [-1, 2]) assert.throws(() => kernel.api.guideDemandPrice(node), /unreachable/);
});

await import("./joint-properties.slow.test.mjs");
