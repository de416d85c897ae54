import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import ts from "typescript";
import { ROOT } from "./support/project.mjs";

test("every public name, types included, stands in a Library section of the docs", () => {
  const entry = join(ROOT, "dist", "index.d.ts");
  const program = ts.createProgram([entry], { noLib: true, types: [], module: ts.ModuleKind.Node16 });
  const checker = program.getTypeChecker();
  const names = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))
    .map(({ name }) => name);
  const documented = readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => readFileSync(join(ROOT, "docs", name), "utf8").split("\n## Library\n")[1] ?? "")
    .join("\n");
  assert.ok(names.includes("solve") && names.includes("Problem"));
  assert.deepEqual(
    names.filter((name) => !new RegExp(`\`(await )?${name}\\b`).test(documented)),
    [],
  );
});
