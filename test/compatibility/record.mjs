// Records what a release offers besides the files that its commands write: its names, its flags, an explorer's data and
// an episode of its environment. A release's make.sh runs this in the fixture folder, with the path of its checkout.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const release = resolve(process.argv[2]);
const load = createRequire(join(release, "package.json"));
const library = load("./dist/index.js");
const save = (name, value) => writeFileSync(name, `${JSON.stringify(value, null, 2)}\n`);
const help = (...command) =>
  execFileSync(process.execPath, [join(release, "bin", "sealane.js"), ...command, "--help"], { encoding: "utf8" });
const matches = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

const ts = load("typescript");
const entry = join(release, "dist", "index.d.ts");
const program = ts.createProgram([entry], { module: ts.ModuleKind.Node16, types: [] });
const checker = program.getTypeChecker();
const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));
const names = [...exported.map(({ name }) => name), ...Object.keys(library.plots).map((name) => `plots.${name}`)];
save("names.json", names.sort());

const commands = matches(help().split("Commands:")[1], /^ {2}(?!help)([a-z-]+) /gm);
const flagsOf = (command) => matches(help(command), /^ {2}(--[\w-]+)/gm).join(" ");
save("flags.json", Object.fromEntries(commands.map((command) => [command, flagsOf(command)])));

// A notebook stores only the data, and opens it with the scripts of whichever release is installed.
mkdirSync("explorer", { recursive: true });
const scratch = mkdtempSync(join(tmpdir(), "sealane-record-"));
for (const source of ["version-1.yaml", "version-2.yaml", "network.yaml", "network"]) {
  await library.saveExplorer(source, join(scratch, "page.html"));
  const [data] = matches(readFileSync(join(scratch, "page.html"), "utf8"), /id="data">(.*?)<\/script>/g);
  save(join("explorer", `${source}.json`), JSON.parse(data));
}
rmSync(scratch, { recursive: true });

const server = new (load("./dist/replay/environment/server.js").EnvironmentServer)();
const episode = [];
for (const request of [
  { protocol: "sealane-environment/1", open: "version-2.yaml", options: {} },
  { reset: { seed: 3 } },
  ...Array(6).fill({ step: [1, 1, 1, 1, 1, 1] }),
]) {
  episode.push({ request, reply: JSON.parse(await server.answer(JSON.stringify(request))) });
}
save("environment.json", episode);
