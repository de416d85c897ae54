import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** What a user's module is made of. */
export interface ModuleFiles {
  /** The module, then each file that it imports by path, at any depth. */
  readonly files: string[];
  /** The version of each installed package that those files import. */
  readonly packages: Record<string, string>;
}

// A match inside a comment does no harm: at worst, one more file is tracked.
const SPECIFIER = /\b(?:from|import|require|new\s+URL)\s*\(?\s*(?:\/\*[^*]*\*\/\s*|\/\/.*\n\s*)?(["'`])([^"'`\n]+)\1/g;
const SCRIPT = /\.([cm]?[jt]s|tsx)$/;

export function isScript(path: string): boolean {
  return SCRIPT.test(path);
}

export function isTypeScript(path: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(path);
}

export function isPath(specifier: string): boolean {
  return /^(\.|file:)/.test(specifier) || isAbsolute(specifier);
}

/** Follows `import`, `require` and `new URL(…)` where the name is written out. It reads the code and never runs it. */
export function moduleFiles(entry: string): ModuleFiles {
  const files = new Set([entry]);
  const packages: Record<string, string> = {};
  for (const file of files) {
    if (file !== entry && !isScript(file)) continue;
    for (const [match, , specifier] of readFileSync(file, "utf8").matchAll(SPECIFIER)) {
      if (isPath(specifier) || match.startsWith("new")) {
        // Node starts from where a linked file really is. The path as written is kept where both lead to one file.
        const [found, real] = [file, realpathSync(file)].map((importer) => findFile(specifier, importer));
        if (real) files.add(found && realpathSync(found) === realpathSync(real) ? found : real);
      } else {
        const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
        const version = name === "sealane" ? undefined : installedVersion(name, file);
        if (version) packages[name] = version;
      }
    }
  }
  return { files: [...files], packages };
}

/**
 * The file that an import by path means. TypeScript may leave out `.ts`, or write `.js` for it.
 * @param exists Whether there is such a file. A notebook has some that are not on disk.
 */
export function findFile(specifier: string, importer: string, exists = isFile): string | undefined {
  try {
    const path = specifier.startsWith("file:") ? fileURLToPath(specifier) : resolve(dirname(importer), specifier);
    const candidates = [path, path.replace(/js$/, "ts"), `${path}.ts`, `${path}.tsx`, join(path, "index.ts")];
    // `require.resolve` adds the endings that CommonJS may leave out, but remembers its answers and follows links.
    return candidates.find((file) => exists(file)) ?? createRequire(importer).resolve(path);
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

/** The version of a package as `importer` would find it. */
export function installedVersion(name: string, importer: string): string | undefined {
  const folders = createRequire(importer).resolve.paths(name) ?? [];
  const manifest = folders.map((folder) => join(folder, name, "package.json")).find((path) => existsSync(path));
  return manifest && JSON.parse(readFileSync(manifest, "utf8")).version;
}

/** Whether Node reads a `.js` file as an ES module. The nearest package.json decides. */
export function packageTypeOf(file: string): string | undefined {
  const folder = dirname(file);
  if (folder === file) return undefined;
  const manifest = join(folder, "package.json");
  return existsSync(manifest) ? JSON.parse(readFileSync(manifest, "utf8")).type : packageTypeOf(folder);
}
