// Makes stack traces name the lines that the user wrote, not those that were compiled from them.
import { SourceMap, type SourceMapping } from "node:module";

interface MappedSource {
  readonly lines: readonly string[];
  /** From the code that runs back to the source, one map for each step of compiling. */
  readonly maps: readonly SourceMap[];
  /** How many lines stood before the source when it was compiled. */
  readonly prefixLines: number;
}

const INLINE_MAP = /\n\/\/# sourceMappingURL=data:application\/json;base64,(\S+)\s*$/;
/** The file, line and column at the end of a line of a stack trace. */
const FRAME = /^(\s+at (?:async )?(?:.*? \()??)((?:In\[|\/|[A-Za-z]:\\).*):(\d+):(\d+)(\)?)$/;

const sources = new Map<string, MappedSource>();

/** Parts compiled code from the source map at its end. */
export function splitSourceMap(compiled: string): { code: string; map: SourceMap } {
  const match = INLINE_MAP.exec(compiled)!;
  const map = new SourceMap(JSON.parse(Buffer.from(match[1], "base64").toString()));
  return { code: compiled.slice(0, match.index), map };
}

/** @param name The file's path, or `In[3]` for a cell. */
export function registerSource(name: string, text: string, maps: readonly SourceMap[], prefixLines: number = 0): void {
  sources.set(name, { lines: text.split(/\r?\n/), maps, prefixLines });
}

/** From now on, every error's `stack` is mapped, so one that the user prints is right too. */
export function mapStackTraces(): void {
  const standard = Error.prepareStackTrace ?? ((error, frames) => [error, ...frames].join("\n    at "));
  Error.prepareStackTrace = (error, frames) => String(standard(error, frames)).split("\n").map(mapFrame).join("\n");
  // The user's line may lie far below the library's own.
  Error.stackTraceLimit = 50;
}

/** The user's code that a line of a mapped stack trace points at. Other frames have none. */
export function codeAtFrame(frame: string): string | undefined {
  const [, , name, line] = FRAME.exec(frame) ?? [];
  return sources.get(name)?.lines[Number(line) - 1]?.trim();
}

function mapFrame(frame: string): string {
  const [, before, name, lineText, columnText, after] = FRAME.exec(frame) ?? [];
  const source = sources.get(name);
  if (!source) return frame;
  let [line, column] = [Number(lineText) - 1, Number(columnText) - 1];
  for (const map of source.maps) {
    const entry: Partial<SourceMapping> = map.findEntry(line, column);
    [line, column] = [entry.originalLine ?? source.prefixLines, entry.originalColumn ?? 0];
  }
  return `${before}${name}:${Math.max(line - source.prefixLines, 0) + 1}:${column + 1}${after}`;
}
