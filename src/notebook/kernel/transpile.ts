import type { SourceMap } from "node:module";
import type * as TypeScript from "typescript";
import { awaits, guardLoops } from "./loop-guard";
import { splitSourceMap } from "./source-maps";
import { compiler } from "./tslab";

/** The function that compiled code calls in place of `import()`. */
export const IMPORT = "__sealaneImport";

/** The `require` that `import` statements become. An ES module may declare a `require` of its own. */
export const REQUIRE = "__sealaneRequire";

export interface CommonJs {
  readonly code: string;
  readonly map: SourceMap;
  /** What the `import` and `export … from` statements name, in order. */
  readonly imports: readonly string[];
  readonly hasTopLevelAwait: boolean;
}

/** Turns the JavaScript of a cell or a module into the body of a function, which Interrupt can stop. */
export function toCommonJs(javaScript: string): CommonJs {
  const imports: string[] = [];
  let hasTopLevelAwait = false;
  const followImports: TypeScript.TransformerFactory<TypeScript.SourceFile> = (context) => (file) => {
    const { factory } = context;
    const visit = (node: TypeScript.Node): TypeScript.Node => {
      if ((compiler.isImportDeclaration(node) || compiler.isExportDeclaration(node)) && node.moduleSpecifier) {
        imports.push((node.moduleSpecifier as TypeScript.StringLiteral).text);
      }
      const isImportCall = node.kind === compiler.SyntaxKind.ImportKeyword && compiler.isCallExpression(node.parent);
      return isImportCall ? factory.createIdentifier(IMPORT) : compiler.visitEachChild(node, visit, context);
    };
    hasTopLevelAwait = awaits(file);
    return visit(file) as TypeScript.SourceFile;
  };
  const { outputText } = compiler.transpileModule(javaScript, {
    fileName: "code.js",
    compilerOptions: {
      module: compiler.ModuleKind.CommonJS,
      target: compiler.ScriptTarget.ES2022,
      newLine: compiler.NewLineKind.LineFeed,
      esModuleInterop: true,
      inlineSourceMap: true,
      noImplicitUseStrict: true,
    },
    transformers: { before: [followImports], after: [renameRequire, guardLoops] },
  });
  return { ...splitSourceMap(outputText), imports, hasTopLevelAwait };
}

function renameRequire(context: TypeScript.TransformationContext): TypeScript.Transformer<TypeScript.SourceFile> {
  const visit = (node: TypeScript.Node): TypeScript.Node => {
    // What the compiler wrote has no position in the source.
    const isCompilersOwn = compiler.isIdentifier(node) && node.text === "require" && node.pos < 0;
    return isCompilersOwn ? context.factory.createIdentifier(REQUIRE) : compiler.visitEachChild(node, visit, context);
  };
  return (file) => visit(file) as TypeScript.SourceFile;
}
