// files/modules finds and compiles the user's files. A command then runs them once, as a bundle.
// A notebook keeps them apart, so that all cells share one copy of each, and an edit replaces only what it affects.
import { readFileSync, realpathSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import { compileFile, findPackage } from "../../files/modules/compile";
import { findFile, isFile, isPath, isScript } from "../../files/modules/imports";
import { InputError } from "../../model/errors";
import { fileVersion, isUsersFile } from "./file-changes";
import { registerSource, splitSourceMap } from "./source-maps";
import { type CommonJs, IMPORT, REQUIRE, toCommonJs } from "./transpile";

const RESOLVE = "__sealaneResolve";

interface UserModule extends Pick<CommonJs, "code" | "imports" | "hasTopLevelAwait"> {
  readonly path: string;
  version: string;
  readonly source: string;
  readonly module: { exports: unknown };
  readonly importers: Set<string>;
  hasStarted: boolean;
  hasReturned?: boolean;
  /** Present while the module, or one that it imports, is in a top-level `await`. */
  pending?: Promise<void>;
}

/** The user's modules that cells have imported. Each runs again once it, or what it imports, has changed. */
export class ModuleCache {
  private readonly modules = new Map<string, UserModule>();
  /** The code of the cells that are marked `@module`, by the path under which they are imported. */
  private readonly moduleCells = new Map<string, string>();
  /** The packages that only `import` can load, by importer and name. */
  private readonly esPackages = new Map<string, object>();

  /** @param onOutdated Told of each module that has run, and is forgotten because the file `changed` was edited. */
  constructor(private readonly onOutdated: (path: string, changed: string, importers: ReadonlySet<string>) => void) {}

  /** What the compiled code of the file at `importer` calls for `require` and for `import()`. */
  scopeOf(importer: string): Record<"require" | typeof REQUIRE | typeof IMPORT, (id: string) => unknown> {
    const standard = createRequire(importer);
    const load = (id: string): unknown => {
      // A notebook outside the workspace can import tslab too.
      if (id === "tslab") return standard(require.resolve(id));
      const found = this.find(id, importer);
      if (!found) return this.esPackages.get(`${importer}\n${id}`) ?? standard(id);
      if (!found.hasStarted) {
        if (this.mustAwait(id, importer)) throw new InputError("needs `import`, since it awaits as it loads.", id);
        void this.run(found);
      }
      return found.module.exports;
    };
    const loadLater = async (id: string): Promise<unknown> => {
      await this.awaitImports([id], importer);
      return asEsModule(load(id));
    };
    return { require: Object.assign(load, standard), [REQUIRE]: load, [IMPORT]: loadLater };
  }

  /**
   * Loads those imports that `require` cannot, since they must be awaited. The others run when they are reached.
   * @param waiting The modules that wait for these imports. In a cycle, they cannot be awaited in turn.
   */
  async awaitImports(ids: readonly string[], importer: string, waiting: readonly UserModule[] = []): Promise<void> {
    for (const id of ids.filter((one) => this.mustAwait(one, importer))) {
      const found = this.find(id, importer);
      if (!found) await this.importPackage(id, importer);
      else if (!waiting.includes(found)) await (found.pending ??= this.runAfterImports(found, waiting));
    }
  }

  addModuleCell(path: string, code: string): void {
    this.moduleCells.set(path, code);
    if (this.modules.get(path)?.source !== code) this.forget(path, path);
  }

  /** Also forgets a module that an Interrupt stopped halfway, or that a failed cell never came to run. */
  forgetOutdated(): void {
    for (const found of this.modules.values()) {
      const { path, source, hasReturned, pending } = found;
      const version = fileVersion(path);
      if (pending || !hasReturned) this.forget(path);
      // An editor may save a file that has not changed.
      else if (version !== found.version && (!isFile(path) || this.sourceOf(path) !== source)) this.forget(path, path);
      found.version = version;
    }
  }

  /** The path of the user's module that an import means. A package has none. */
  pathOf(id: string, importer: string): string | undefined {
    if (!isPath(id)) return undefined;
    const exists = (path: string): boolean => this.moduleCells.has(path) || isFile(path);
    // Where there are both m.js and m.ts, the cell's types were checked against m.ts.
    const file = findFile(id.replace(/\.js$/, ".ts"), importer, exists) ?? findFile(id, importer, exists);
    if (!file || !isUsersFile(file) || !(isScript(file) || file.endsWith(".json"))) return undefined;
    return this.moduleCells.has(file) ? file : realpathSync(file);
  }

  /** @param changed The edited file that is the reason, if there is one. */
  private forget(path: string, changed?: string): void {
    const found = this.modules.get(path);
    if (!found) return;
    this.modules.delete(path);
    if (changed && found.hasReturned) this.onOutdated(path, changed, found.importers);
    for (const importer of found.importers) this.forget(importer, changed);
  }

  private sourceOf(path: string): string {
    return this.moduleCells.get(path) ?? readFileSync(path, "utf8").replace(/^\uFEFF/, "");
  }

  /** The user's module that an import means, compiled. A package gives none. */
  private find(id: string, importer: string): UserModule | undefined {
    const path = this.pathOf(id, importer);
    if (!path) return undefined;
    const found = this.modules.get(path) ?? this.compile(path);
    this.modules.set(path, found);
    found.importers.add(importer);
    return found;
  }

  private compile(path: string): UserModule {
    const common = { path, version: fileVersion(path), source: this.sourceOf(path), importers: new Set<string>() };
    const { source } = common;
    if (path.endsWith(".json")) {
      const module = { exports: JSON.parse(source) };
      return { ...common, module, hasStarted: true, hasReturned: true, code: "", imports: [], hasTopLevelAwait: false };
    }
    // The type checker of cells knows only this kind of decorator.
    const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };
    const define = { "import.meta.resolve": RESOLVE };
    const compiled = splitSourceMap(compileFile(source, path, { sourcemap: "inline", tsconfigRaw, define }));
    const { map, ...commonJs } = toCommonJs(compiled.code);
    registerSource(path, source, [map, compiled.map]);
    return { ...common, ...commonJs, module: { exports: {} }, hasStarted: false };
  }

  private mustAwait(id: string, importer: string, seen = new Set<UserModule>()): boolean {
    const found = this.find(id, importer);
    if (!found) return !this.esPackages.has(`${importer}\n${id}`) && refusesRequire(id, importer);
    if (found.pending) return true;
    if (found.hasStarted || seen.has(found)) return false;
    seen.add(found);
    return found.hasTopLevelAwait || found.imports.some((next) => this.mustAwait(next, found.path, seen));
  }

  private async importPackage(name: string, importer: string): Promise<void> {
    const entry = await findPackage(name, importer);
    // Without an entry, `require` says what is wrong.
    if (!entry) return;
    this.esPackages.set(`${importer}\n${name}`, { ...(await import(pathToFileURL(entry).href)), __esModule: true });
  }

  private async runAfterImports(found: UserModule, waiting: readonly UserModule[]): Promise<void> {
    // A module in a cycle with this one takes its exports before they are filled in.
    found.hasStarted = true;
    Object.defineProperty(found.module.exports, "__esModule", { value: true });
    try {
      await this.awaitImports(found.imports, found.path, [...waiting, found]);
      await this.run(found);
    } catch (error) {
      this.forget(found.path);
      throw error;
    }
    found.pending = undefined;
  }

  private run(found: UserModule): Promise<void> | undefined {
    const { path, module, code, hasTopLevelAwait } = found;
    // Before it runs, since files may import each other.
    found.hasStarted = true;
    const scope = {
      exports: module.exports,
      module,
      [RESOLVE]: (id: string) => urlOf(id, path),
      ...this.scopeOf(path),
    };
    const body = `return ${hasTopLevelAwait ? "async " : ""}function () {\n${code}\n}`;
    try {
      const enclose = compileFunction(body, Object.keys(scope), { filename: path, lineOffset: -1 });
      const finished = enclose(...Object.values(scope)).call(module.exports);
      found.hasReturned = true;
      return finished;
    } catch (error) {
      this.forget(path);
      throw error;
    }
  }
}

const namespaces = new WeakMap<object, object>();

/** What `import * as` gives. The exports of a CommonJS module are also its default export. */
export function asEsModule(exports: unknown): unknown {
  if (Object(exports) !== exports) return { default: exports };
  const object = exports as { __esModule?: boolean };
  if (object.__esModule) return object;
  if (!namespaces.has(object)) namespaces.set(object, { ...object, default: object });
  return namespaces.get(object);
}

/** Whether a package offers this entry to `import` alone, or not at all. */
function refusesRequire(id: string, importer: string): boolean {
  try {
    createRequire(importer).resolve(id);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ERR_PACKAGE_PATH_NOT_EXPORTED";
  }
}

/** What `import.meta.resolve(id)` gives in the file at `importer`. */
function urlOf(id: string, importer: string): string {
  if (isBuiltin(id)) return id.replace(/^(node:)?/, "node:");
  return (isPath(id) ? new URL(id, pathToFileURL(importer)) : pathToFileURL(createRequire(importer).resolve(id))).href;
}
