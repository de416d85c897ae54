// Every use of tslab's internals is in this file, which is why package.json pins tslab exactly.
import { createRequire } from "node:module";
import type * as Converters from "tslab/dist/converter";
import type * as TypeScript from "typescript";
import { NEWER_BUILT_INS } from "./built-ins";
import { watchFile } from "./file-changes";

type Builder = TypeScript.EmitAndSemanticDiagnosticsBuilderProgram;

type Fork = typeof TypeScript & {
  getPreEmitDiagnosticsOfFiles(program: TypeScript.Program, files: TypeScript.SourceFile[]): TypeScript.Diagnostic[];
};

const fromTslab = createRequire(require.resolve("tslab"));
const COMPILER_PATH = fromTslab.resolve("@tslab/typescript-for-tslab");
const CELL_FILE = "__tslab__.ts";
const AWAIT_OUTSIDE_ASYNC = 1308;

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

/** tslab allows a top-level `await` in cells alone. In a module, one that is really misplaced fails to compile. */
const isFault = ({ code, file }: TypeScript.Diagnostic): boolean =>
  code !== AWAIT_OUTSIDE_ASYNC || !!file?.fileName.endsWith(CELL_FILE);

// tslab takes no compiler options, so it is handed a compiler that adds ours.
require.cache[COMPILER_PATH]!.exports = {
  ...compiler,
  createWatchProgram(host: TypeScript.WatchCompilerHostOfFilesAndCompilerOptions<Builder>) {
    Object.assign(host.options, { lib: ["lib.es2023.d.ts"], inlineSourceMap: true, allowImportingTsExtensions: true });
    const { afterProgramCreate } = host;
    host.afterProgramCreate = (program) => {
      builder = program;
      // Imported files are only checked here. module-cache.ts runs them.
      const emit: Builder["emit"] = (file, ...rest) =>
        file?.fileName.endsWith(CELL_FILE) ? program.emit(file, ...rest) : { emitSkipped: true, diagnostics: [] };
      afterProgramCreate?.({ ...program, emit });
    };
    return compiler.createWatchProgram(host);
  },
  getPreEmitDiagnostics: (...args: Parameters<typeof compiler.getPreEmitDiagnostics>) =>
    compiler.getPreEmitDiagnostics(...args).filter(isFault),
  getPreEmitDiagnosticsOfFiles(program: TypeScript.Program, files: TypeScript.SourceFile[]) {
    // tslab knows only the endings .ts and .js. A .cts file would be held to the rules of an ES module, so it is left out.
    const others = builder!.getAllDependencies(files[0]).filter((path) => /(?<!\.d)\.mts$/.test(path));
    const all = [...files, ...others.map((path) => program.getSourceFile(path)!)];
    return (compiler as Fork).getPreEmitDiagnosticsOfFiles(program, all).filter(isFault);
  },
  // tslab's own step to CommonJS would lose the source map. transpile.ts takes that step.
  transpileModule: (outputText: string) => ({ outputText }),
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

/** Routes the output of tslab's own `display` functions, which cells may import. */
export function setTslabDisplay(write: (content: object, isUpdate: boolean) => void): void {
  fromTslab("./jupyter").lastWriteDisplayData = write;
}
