import { resolve } from "node:path";
import { runInThisContext } from "node:vm";
import type { CompletionInfo } from "tslab/dist/converter";
import { expandShorthand, newConverter } from "./converter";
import { CompileError } from "./errors";
import { helpAt } from "./help";
import { ModuleCache } from "./module-cache";
import { registerSource, splitSourceMap } from "./source-maps";
import { IMPORT, REQUIRE, toCommonJs } from "./transpile";
import { getCodeMetadata } from "./tslab";

/** Checks and runs the code of cells, which share their variables. */
export class Evaluator {
  private readonly converter = newConverter();
  private readonly modules = new ModuleCache();
  /** Cells import as a file at this path would. */
  private readonly cellPath = resolve("cell.ts");
  private readonly variables = newVariables();
  /** The types of those variables, as a declaration file. */
  private declarations = "";
  private cellBody!: (scope: object) => Promise<void>;

  /** @param onSigint Called for a SIGINT that stopped the code itself, and so reaches no listener. */
  constructor(private readonly onSigint: () => void) {
    const scope = { exports: this.variables, ...this.modules.scopeOf(this.cellPath) };
    Object.defineProperty(globalThis, "__sealaneStart", { value: () => this.cellBody.call(undefined, scope) });
  }

  /**
   * Resolves to the value of the last expression, in an object so that a promise stays one.
   * @param name What stack traces call this code.
   * @param abandoned Rejects when the caller stops waiting.
   */
  async evaluate(source: string, name: string, abandoned: Promise<never>): Promise<{ value?: unknown }> {
    const metadata = getCodeMetadata(source);
    if (metadata.module) {
      const diagnostics = this.converter.addModule(metadata.module, source, metadata);
      this.modules.addModuleCell(resolve(`${metadata.module}.${metadata.jsx ? "tsx" : "ts"}`), source);
      if (diagnostics.length > 0) throw new CompileError(diagnostics, source);
      return {};
    }
    const converted = this.converter.convert(this.declarations, expandShorthand(source, this.variables));
    if (converted.diagnostics.length > 0) throw new CompileError(converted.diagnostics, source);
    const checked = splitSourceMap(converted.output!);
    const { code, map, imports } = toCommonJs(checked.code);
    registerSource(name, source, [map, checked.map], 1);

    this.modules.forgetOutdated();
    await Promise.race([this.modules.awaitImports(imports, this.cellPath), abandoned]);
    await Promise.race([this.run(code, name), abandoned]);
    this.declarations = converted.declOutput ?? "";
    const { lastExpressionVar } = converted;
    if (lastExpressionVar === undefined) return {};
    const value = this.variables[lastExpressionVar];
    delete this.variables[lastExpressionVar];
    return { value };
  }

  complete(code: string, position: number): CompletionInfo {
    return this.converter.complete(this.declarations, code, position);
  }

  help(code: string, position: number): string | undefined {
    return helpAt(position, (at) => this.converter.inspect(this.declarations, code, at));
  }

  private run(code: string, filename: string): Promise<void> {
    const script = `(async function ({ exports, require, ${REQUIRE}, ${IMPORT} }) {\n${code}\n})`;
    this.cellBody = runInThisContext(script, { filename, lineOffset: -1, displayErrors: false });
    try {
      // A script of its own makes the call, or a trace would show it as one more line of the cell.
      return runInThisContext("__sealaneStart()", { filename: __filename, breakOnSigint: true, displayErrors: false });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_INTERRUPTED") this.onSigint();
      throw error;
    }
  }
}

/** The compiler exports an imported name through a getter. It is stored as a value, so that a later cell can reuse it. */
function newVariables(): Record<string, unknown> {
  return new Proxy<Record<string, unknown>>(
    {},
    {
      defineProperty(values, name: string, { get, value }): boolean {
        if (name !== "__esModule") values[name] = get ? get() : value;
        return true;
      },
    },
  );
}
