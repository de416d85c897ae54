import { resolve } from "node:path";
import { runInThisContext } from "node:vm";
import type { CompletionInfo } from "tslab/dist/converter";
import { currentCell, Interrupted } from "../cell";
import { newConverter } from "./converter";
import { Declarations } from "./declarations";
import { CompileError } from "./errors";
import { completionsInString, helpAt } from "./help";
import { asEsModule, ModuleCache } from "./module-cache";
import { Scope } from "./scope";
import { type CellHooks, HOOKS, shareNames } from "./share-names";
import { registerSource, splitSourceMap } from "./source-maps";
import { StaleImports } from "./stale-imports";
import { IMPORT, REQUIRE, toCommonJs } from "./transpile";
import { emitCell, getCodeMetadata } from "./tslab";

/** The value of a cell's last expression, in an object so that a promise stays one. */
type LastValue = { value?: unknown };

/** Checks and runs the code of cells, which share one scope. */
export class Evaluator {
  private readonly converter = newConverter();
  private readonly declarations = new Declarations();
  /** Cells import as a file at this path would. */
  private readonly cellPath = resolve("cell.ts");
  private readonly staleImports = new StaleImports();
  private readonly modules = new ModuleCache((path, changed, importers) => {
    if (importers.has(this.cellPath)) this.staleImports.outdate(path, changed);
  });
  private readonly loaders = this.modules.scopeOf(this.cellPath);
  private readonly scope = new Scope({ require: this.loaders.require });
  /** The latest exports of each module that a cell has imported. All names from that module read them. */
  private readonly imported = new Map<string, { exports: Record<string, unknown> }>();
  private startCell!: () => Promise<LastValue | undefined>;

  /** @param onSigint Called for a SIGINT that stopped the code itself, and so reaches no listener. */
  constructor(private readonly onSigint: () => void) {
    Object.defineProperty(globalThis, "__sealaneStart", { value: () => this.startCell() });
  }

  /**
   * Runs a cell. If it fails, the names that it has declared by then stay, with their types.
   * @param name What stack traces call this code.
   * @param abandoned Rejects when the caller stops waiting.
   */
  async evaluate(source: string, name: string, abandoned: Promise<never>): Promise<LastValue> {
    const metadata = getCodeMetadata(source);
    if (metadata.module) {
      const diagnostics = this.converter.addModule(metadata.module, source, metadata);
      this.modules.addModuleCell(resolve(`${metadata.module}.${metadata.jsx ? "tsx" : "ts"}`), source);
      if (diagnostics.length > 0) throw new CompileError(diagnostics, source);
      return {};
    }
    const { diagnostics } = this.converter.convert(this.declarations.text, source);
    if (diagnostics.length > 0) throw new CompileError(diagnostics, source);
    const { javaScript, declarationFile } = emitCell();
    const checked = splitSourceMap(javaScript);
    const sharing = shareNames(checked.code);
    const { code, map, imports } = toCommonJs(sharing.code);
    registerSource(name, source, [map, sharing.map, checked.map], 1);

    this.modules.forgetOutdated();
    const pathOf = (id: string): string | undefined => this.modules.pathOf(id, this.cellPath);
    for (const warning of this.staleImports.warningsFor(source, sharing, pathOf)) console.warn(warning);
    const unreached = new Set(sharing.names);
    try {
      await Promise.race([this.modules.awaitImports(imports, this.cellPath), abandoned]);
      const last = await Promise.race([this.run(code, name, this.hooks(unreached)), abandoned]);
      // A `var` in a branch that was not taken is declared all the same.
      unreached.clear();
      return last ?? {};
    } finally {
      this.declarations.add(declarationFile, unreached);
    }
  }

  complete(code: string, position: number): CompletionInfo {
    const completions = this.converter.complete(this.declarations.text, code, position);
    return completionsInString(completions, position) ?? completions;
  }

  help(code: string, position: number): string | undefined {
    return helpAt(position, (at) => this.converter.inspect(this.declarations.text, code, at));
  }

  /** @param unreached The cell's names. Each is taken out when its declaration has run. */
  private hooks(unreached: Set<string>): CellHooks {
    const declared = (...names: string[]): void => {
      for (const name of names) {
        unreached.delete(name);
        this.staleImports.setOrigin(name, undefined);
      }
    };
    return {
      declared,
      hoisted: (...names) => {
        for (const name of names.filter((one) => !this.scope.has(one))) {
          this.scope.set(name, undefined);
          declared(name);
        }
      },
      imported: (id, names) => {
        declared(...names.map(([name]) => name));
        this.bindImports(id, names);
      },
      // Or a stopped cell would wake up later, and overwrite what other cells have assigned since.
      resumed: (value) => {
        if (currentCell()?.isAbandoned) throw new Interrupted();
        return value;
      },
    };
  }

  private bindImports(id: string, names: [string, string][]): void {
    const path = this.modules.pathOf(id, this.cellPath) ?? id;
    const exports = this.loaders[REQUIRE](id) as Record<string, unknown>;
    const latest = Object.assign(this.imported.get(path) ?? {}, { exports });
    this.imported.set(path, latest);
    this.staleImports.renew(path);
    for (const [name, exported] of names) {
      this.staleImports.setOrigin(name, path);
      this.scope.bind(name, () => {
        if (exported === "*") return asEsModule(latest.exports);
        return exported === "default" && !latest.exports?.__esModule ? latest.exports : latest.exports[exported];
      });
    }
  }

  private run(code: string, filename: string, hooks: CellHooks): Promise<LastValue | undefined> {
    const script = `(async function ({ exports, ${REQUIRE}, ${IMPORT}, ${HOOKS} }) {\n${code}\n})`;
    const body = runInThisContext(script, { filename, lineOffset: -1, displayErrors: false });
    this.startCell = body.bind(undefined, { ...this.loaders, exports: {}, [HOOKS]: hooks });
    try {
      // A script of its own makes the call, or a trace would show it as one more line of the cell.
      return runInThisContext("__sealaneStart()", { filename: __filename, breakOnSigint: true, displayErrors: false });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_INTERRUPTED") this.onSigint();
      throw error;
    }
  }
}
