// Compiles the user's code, for commands, experiments and notebooks alike.
import { readFileSync, realpathSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  build,
  type BuildFailure,
  type BuildOptions,
  type Plugin,
  type TransformOptions,
  transformSync,
} from "esbuild";
import { InputError } from "../../model/errors";
import { findFile, isPath, isScript, isTypeScript } from "./imports";

const SEALANE = join(__dirname, "..", "..", "index.js");

const AS_NODE_DOES: BuildOptions = {
  bundle: true,
  write: false,
  format: "esm",
  platform: "node",
  target: "node20",
  // These choose a package's entry as Node does.
  conditions: [],
  mainFields: ["main"],
  tsconfigRaw: "{}",
  logLevel: "silent",
};

/** One file as JavaScript, with its imports as they were written. Types are removed, and not checked. */
export function compileFile(source: string, path: string, options: TransformOptions = {}): string {
  // Each file keeps its own place, so that it finds the data beside it.
  const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
  const constants = {
    "import.meta": meta,
    "import.meta.url": meta.url,
    "import.meta.filename": meta.filename,
    "import.meta.dirname": meta.dirname,
    __filename: meta.filename,
    __dirname: meta.dirname,
  };
  const define = Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]));
  try {
    return transformSync(source, {
      loader: path.endsWith(".tsx") ? "tsx" : isTypeScript(path) ? "ts" : "js",
      sourcefile: path,
      target: "node20",
      ...options,
      define: { ...define, ...options.define },
    }).code;
  } catch (error) {
    const [first] = (error as Partial<BuildFailure>).errors ?? [];
    throw first?.location ? new InputError(`${first.text}.`, `${path}, line ${first.location.line}`) : error;
  }
}

/**
 * A module and the files that it imports by path, as the text of one ES module.
 * No tsconfig.json is read, so the code means the same wherever it is copied. Nothing is run or written.
 */
export async function compileModule(path: string): Promise<string> {
  try {
    const { outputFiles } = await build({
      ...AS_NODE_DOES,
      entryPoints: [path],
      absWorkingDir: dirname(path),
      keepNames: true,
      plugins: [OWN_FILES],
      banner: {
        js: `import { createRequire as sealaneRequire } from "node:module";
const require = sealaneRequire(${JSON.stringify(path)});`,
      },
    });
    return outputFiles![0].text;
  } catch (error) {
    throw explained(error, path);
  }
}

/** Compiles the user's files, and leaves packages where they are installed. */
const OWN_FILES: Plugin = {
  name: "own files",
  setup(build) {
    build.onResolve({ filter: /./ }, async ({ path, importer, kind, resolveDir, pluginData }) => {
      if (kind === "entry-point" || pluginData || isBuiltin(path)) return undefined;
      if (isPath(path)) {
        const file = findFile(path, importer);
        return file ? { path: realpathSync(file) } : undefined;
      }
      const found =
        path === "sealane" ? SEALANE : (await build.resolve(path, { kind, resolveDir, pluginData: true })).path;
      if (!found) return undefined;
      return { path: kind.startsWith("require") ? found : pathToFileURL(found).href, external: true };
    });
    build.onLoad({ filter: /./ }, ({ path }) =>
      isScript(path) ? { contents: compileFile(readFileSync(path, "utf8"), path), loader: "js" } : undefined,
    );
  },
};

/** The file that `import` of a package means in `importer`. Node tells a program only what `require` would find. */
export async function findPackage(name: string, importer: string): Promise<string | undefined> {
  let found: string | undefined;
  const setup: Plugin["setup"] = ({ onStart, resolve }) =>
    onStart(async () => {
      found = (await resolve(name, { kind: "import-statement", resolveDir: dirname(importer) })).path || undefined;
    });
  await build({ ...AS_NODE_DOES, plugins: [{ name: "find package", setup }] });
  return found;
}

function explained(error: unknown, path: string): unknown {
  const [first] = (error as Partial<BuildFailure>).errors ?? [];
  if (!first) return error;
  // A mistake in one file's text comes wrapped, with its true line. Other lines count in the compiled text.
  if (first.detail instanceof InputError) return first.detail;
  return new InputError(`${first.text}.`, first.location ? join(dirname(path), first.location.file) : path);
}
