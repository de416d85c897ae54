// Every use of tslab's internals is in this file, which is why package.json pins tslab exactly.
import { createRequire } from "node:module";
import type * as Converters from "tslab/dist/converter";
import type * as TypeScript from "typescript";
import { NEWER_BUILT_INS } from "./built-ins";
import { watchFile } from "./file-changes";
import { isOfAnotherCell } from "./late-names";

type Builder = TypeScript.EmitAndSemanticDiagnosticsBuilderProgram;

type Fork = typeof TypeScript & {
  getPreEmitDiagnosticsOfFiles(program: TypeScript.Program, files: TypeScript.SourceFile[]): TypeScript.Diagnostic[];
};

const fromTslab = createRequire(require.resolve("tslab"));
const COMPILER_PATH = fromTslab.resolve("@tslab/typescript-for-tslab");
const CELL_FILE = "__tslab__.ts";
const AWAIT_OUTSIDE_ASYNC = 1308;
/** tslab exports each name of a cell, which the cell may have exported already. */
const EXPORTED_TWICE = [2323, 2484];

/** tslab puts this line before a cell's code. */
export const CELL_PREFIX = `export {};${process.platform === "win32" ? "\r\n" : "\n"}`;

/** tslab's fork of TypeScript. */
export const compiler: typeof TypeScript = fromTslab(COMPILER_PATH);

let builder: Builder | undefined;

// tslab allows its compiler one timer. A watched folder would start a second, and every later cell would fail.
compiler.sys.watchDirectory = () => ({ close: () => undefined });
compiler.sys.watchFile = (path, callback) =>
  watchFile(path, () => callback(path, compiler.FileWatcherEventKind.Changed));
const { readFile } = compiler.sys;
compiler.sys.readFile = (path, encoding) =>
  path.endsWith("lib.es2023.array.d.ts") ? readFile(path, encoding) + NEWER_BUILT_INS : readFile(path, encoding);

function isFault(diagnostic: TypeScript.Diagnostic): boolean {
  const { code, file } = diagnostic;
  // tslab allows a top-level `await` in cells alone. In a module, one that is really misplaced fails to compile.
  if (!file?.fileName.endsWith(CELL_FILE)) return code !== AWAIT_OUTSIDE_ASYNC;
  if (EXPORTED_TWICE.includes(code)) return false;
  // tslab makes the declarations of earlier cells the parent of the cell.
  const earlier = file.parent as { locals?: Map<string, unknown> };
  return !isOfAnotherCell(compiler, diagnostic, (name) => !!earlier.locals?.has(name));
}

// tslab takes no compiler options, so it is handed a compiler that adds ours.
require.cache[COMPILER_PATH]!.exports = {
  ...compiler,
  createWatchProgram(host: TypeScript.WatchCompilerHostOfFilesAndCompilerOptions<Builder>) {
    Object.assign(host.options, { lib: ["lib.es2023.d.ts"], inlineSourceMap: true, allowImportingTsExtensions: true });
    const { afterProgramCreate } = host;
    host.afterProgramCreate = (program) => {
      builder = program;
      // tslab only checks. `emitCell` compiles the cell, and module-cache.ts the files that it imports.
      const emit: Builder["emit"] = () => ({ emitSkipped: true, diagnostics: [] });
      afterProgramCreate?.({ ...program, emit });
    };
    return compiler.createWatchProgram(host);
  },
  transpileModule: () => ({ outputText: "" }),
  getPreEmitDiagnostics: (...args: Parameters<typeof compiler.getPreEmitDiagnostics>) =>
    compiler.getPreEmitDiagnostics(...args).filter(isFault),
  getPreEmitDiagnosticsOfFiles(program: TypeScript.Program, files: TypeScript.SourceFile[]) {
    // tslab knows only the endings .ts and .js. A .cts file would be held to the rules of an ES module, so it is left out.
    const others = builder!.getAllDependencies(files[0]).filter((path) => /(?<!\.d)\.mts$/.test(path));
    const all = [...files, ...others.map((path) => program.getSourceFile(path)!)];
    return (compiler as Fork).getPreEmitDiagnosticsOfFiles(program, all).filter(isFault);
  },
};

export const { createConverter, isCompleteCode }: typeof Converters = fromTslab("./converter");
export const { printQuickInfo }: typeof import("tslab/dist/inspect") = fromTslab("./inspect");
export const { getCodeMetadata }: typeof import("tslab/dist/metadata") = fromTslab("./metadata");

/** The code that the converter last saw, with its types. */
export function checkedCell(): { file: TypeScript.SourceFile; checker: TypeScript.TypeChecker } {
  const program = builder!.getProgram();
  const file = program.getSourceFile(program.getRootFileNames().find((name) => name.endsWith(CELL_FILE))!)!;
  return { file, checker: program.getTypeChecker() };
}

/** The JavaScript of the cell that the converter last saw, and the types of its names as a declaration file. */
export function emitCell(): { javaScript: string; declarationFile: string } {
  const emitted = { javaScript: "", declarationFile: "" };
  const { file, checker } = checkedCell();
  builder!.getProgram().emit(file, (path, text) => {
    emitted[path.endsWith(".d.ts") ? "declarationFile" : "javaScript"] = text;
  });
  // The compiler leaves out a `var` that stands in a block or in the head of a loop.
  for (const symbol of checker.getSymbolsInScope(file, compiler.SymbolFlags.FunctionScopedVariable)) {
    const declaration = symbol.valueDeclaration;
    const owner = compiler.findAncestor(declaration, (node) => node.parent === file);
    if (declaration?.getSourceFile() !== file || compiler.isVariableStatement(owner!)) continue;
    const flags = compiler.TypeFormatFlags.NoTruncation;
    const type = checker.typeToString(checker.getTypeOfSymbol(symbol), file, flags);
    emitted.declarationFile += `declare var ${symbol.name}: ${type};\n`;
  }
  return emitted;
}

/** Routes the output of tslab's own `display` functions, which cells may import. */
export function setTslabDisplay(write: (content: object, isUpdate: boolean) => void): void {
  fromTslab("./jupyter").lastWriteDisplayData = write;
}
