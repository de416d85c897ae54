import type { Converter, ConvertResult } from "tslab/dist/converter";
import { reportChangedFiles } from "./file-changes";
import { createConverter } from "./tslab";

const CANNOT_FIND_MODULE = 2307;

/**
 * tslab's converter, which type-checks a cell against the declarations of earlier ones.
 * A compiler remembers that a module was missing, and can jam after an install. A new one then gets a second try.
 */
export function newConverter(): Converter {
  let current = createConverter({});
  const moduleCells = new Map<string, Parameters<Converter["addModule"]>>();
  let conversions = 0;
  const upToDate = (): Converter => {
    reportChangedFiles();
    return current;
  };
  return {
    convert(earlier, code): ConvertResult {
      // tslab edits the parsed declarations, which the compiler would use again if their text were the same.
      const declarations = `${earlier}\n// ${++conversions}`;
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
