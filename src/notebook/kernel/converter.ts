import type { Converter, ConvertResult } from "tslab/dist/converter";
import type * as TypeScript from "typescript";
import { reportChangedFiles } from "./file-changes";
import { compiler, createConverter } from "./tslab";

const CANNOT_FIND_MODULE = 2307;

/**
 * tslab's converter, which type-checks a cell against the declarations of earlier ones.
 * A compiler remembers that a module was missing, and can jam after an install. A new one then gets a second try.
 */
export function newConverter(): Converter {
  let current = createConverter({});
  const moduleCells = new Map<string, Parameters<Converter["addModule"]>>();
  const upToDate = (): Converter => {
    reportChangedFiles();
    return current;
  };
  return {
    convert(declarations, code): ConvertResult {
      try {
        const result = upToDate().convert(declarations, code);
        if (!result.diagnostics.some((diagnostic) => diagnostic.code === CANNOT_FIND_MODULE)) return result;
      } catch {
        // If the cell is to blame, the second try throws too.
      }
      current.close();
      current = createConverter({});
      for (const args of moduleCells.values()) current.addModule(...args);
      return current.convert(declarations, code);
    },
    addModule(...args) {
      moduleCells.set(args[0], args);
      return upToDate().addModule(...args);
    },
    inspect: (...args) => upToDate().inspect(...args),
    complete: (...args) => upToDate().complete(...args),
    close: () => current.close(),
  };
}

/**
 * Rewrites `{ problem }` as `{ problem: problem }` for each name that an earlier cell declared.
 * tslab redirects such a name to where it keeps it, but overlooks the short form. Lines keep their numbers.
 */
export function expandShorthand(code: string, earlierNames: object): string {
  const pieces: string[] = [];
  let copiedTo = 0;
  const visit = (node: TypeScript.Node): void => {
    if (compiler.isShorthandPropertyAssignment(node) && Object.hasOwn(earlierNames, node.name.text)) {
      pieces.push(code.slice(copiedTo, node.name.end), `: ${node.name.text}`);
      copiedTo = node.name.end;
    }
    compiler.forEachChild(node, visit);
  };
  visit(compiler.createSourceFile("cell.ts", code, compiler.ScriptTarget.Latest));
  return pieces.join("") + code.slice(copiedTo);
}
