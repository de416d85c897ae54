import assert from "node:assert/strict";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import MarkdownIt from "markdown-it";
import ts from "typescript";
import { ungroupedPages } from "../../site/contents.mjs";
import { brokenLinks } from "../../site/links.mjs";
import { COMMAND, ROOT, run, scratchDir } from "./support/project.mjs";

const PAGES = [...readdirSync(ROOT), ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)].filter((path) =>
  path.endsWith(".md"),
);

function tokensOf(page) {
  return new MarkdownIt().parse(readFileSync(join(ROOT, page), "utf8"), {});
}

/**
 * A `ts` block is one example, and a comment on its first line may name its file. In an `sh` block, each `npx sealane`
 * line is one; `# exits 3` gives its exit code.
 */
function examplesIn(page) {
  return tokensOf(page)
    .filter((token) => token.type === "fence")
    .flatMap(({ info, content, map }) => {
      const place = `${page}, block at line ${map[0] + 1}`;
      if (info === "ts") return [{ place, code: content, status: 0 }];
      const lines = info === "sh" ? content.replaceAll("\\\n", " ").split("\n") : [];
      return lines
        .filter((line) => line.startsWith("npx sealane"))
        .map((line) => ({
          place,
          line: line.replace(/\s+# .*/, ""),
          status: Number(/# exits (\d)/.exec(line)?.[1] ?? 0),
        }));
    });
}

/** A folder like a user's: the data, the notebooks, and Sealane installed. */
function usersFolder() {
  const dir = scratchDir();
  for (const name of ["data", "notebooks"]) cpSync(join(ROOT, name), join(dir, name), { recursive: true });
  mkdirSync(join(dir, "node_modules"));
  symlinkSync(ROOT, join(dir, "node_modules", "sealane"), "junction");
  return dir;
}

function runExample({ code, line }, cwd) {
  // The command by its path: npx would add half a second, and would ask the registry if ours were missing.
  if (line) return run(line.replaceAll("npx sealane", `"${process.execPath}" "${COMMAND}"`), undefined, { cwd });
  const [, name = "example.mjs"] = /^\/\/ (\S+\.mjs)\n/.exec(code) ?? [];
  writeFileSync(join(cwd, name), code);
  return run(process.execPath, [name], { cwd });
}

for (const page of PAGES) {
  const examples = examplesIn(page);
  if (examples.length === 0) continue;
  test(`the examples in ${page} run`, async () => {
    const dir = usersFolder();
    for (const example of examples) {
      const { status, output } = await runExample(example, dir);
      assert.equal(status, example.status, `${example.place}\n${example.line ?? example.code}\n${output}`);
    }
  });
}

test("the examples have no type errors, which a notebook's cell would refuse", () => {
  const dir = usersFolder();
  const files = PAGES.flatMap(examplesIn).flatMap(({ place, code }) => {
    const file = join(dir, `${place.replace(/\W+/g, "-")}.mts`);
    if (code) writeFileSync(file, code);
    return code ? file : [];
  });
  const typeRoots = [join(ROOT, "node_modules", "@types")];
  const options = { module: ts.ModuleKind.NodeNext, skipLibCheck: true, noEmit: true, types: ["node"], typeRoots };
  const errors = ts.getPreEmitDiagnostics(ts.createProgram(files, options));
  assert.ok(files.length > 30);
  assert.deepEqual(
    errors.map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`),
    [],
  );
});

test("every link from the manual to a file of the project leads to one", () => {
  const broken = PAGES.flatMap((page) =>
    tokensOf(page)
      .flatMap((token) => token.children ?? [])
      .map((token) => (token.attrGet("href") ?? token.attrGet("src") ?? "").replace(/#.*/, ""))
      .filter((target) => !/^\w+:/.test(target) && !existsSync(join(ROOT, dirname(page), decodeURI(target))))
      .map((target) => `${page}: ${target}`),
  );
  assert.deepEqual(broken, []);
});

test("the site's check finds missing files and headings, and whatever is loaded from elsewhere", () => {
  const dir = scratchDir();
  mkdirSync(join(dir, "api"));
  writeFileSync(join(dir, "api", "model.html"), '<h2 id="η">η</h2><a href="../">Home</a>');
  const links = ["api/model.html#%CE%B7", "https://example.org", "/manual/api/model.html#eta", "gone.html", "/api/"];
  const anchors = links.map((link) => `<a class="link" href="${link}">text</a>`).join("");
  writeFileSync(join(dir, "index.html"), `${anchors}<img src="https://example.org/a.png">`);
  assert.deepEqual(brokenLinks(dir, "/manual/"), [
    "index.html: /manual/api/model.html#eta leads to no heading",
    "index.html: gone.html leads to no file",
    "index.html: /api/ leads to no file",
    "index.html: https://example.org/a.png is loaded from another site",
  ]);
});

test("a page that is in no group of the site's sidebar is named", () => {
  assert.match(
    ungroupedPages(["index.md", "model.md", "stray.md"]).join("\n"),
    /^docs\/stray\.md is in no group[^\n]*$/,
  );
});
