import { getHeapStatistics } from "node:v8";
import type { Document as YamlDocument, LineCounter } from "yaml";
import { InputError } from "../model/errors";
import { collect } from "./chunks";
import { checkLimit } from "./limits";
import type { Document, KeyPath } from "./schema";
import { encodingNotes, openTexts, type TextOptions } from "./text";

export { checkSchema, type Document, type KeyPath } from "./schema";

/** `ships[0].speed` */
export function keyPathText(keyPath: KeyPath): string {
  const parts = keyPath.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`));
  return parts.join("").replace(/^\./, "");
}

/** An object that was built in code, so that it can be checked like one from a file. */
export function documentOf(value: unknown, name: string): Document {
  return { value, placeOf: (keyPath) => [name, keyPathText(keyPath)].filter(Boolean).join(", ") };
}

/** Reads YAML or JSON in any encoding, with any line ends, packed or not. */
export async function readDocument(path: string, options: TextOptions = {}): Promise<Document> {
  for await (const text of openTexts(path, options)) {
    if (text.unreadable) throw new InputError(text.unreadable, text.name);
    const bytes = await collect(text.chunks, (size) => checkLimit("documentBytes", size, text.name));
    const source = text.decode(bytes);
    if (text.guessed) checkWestern(source, text.name);
    return { ...(await parseDocument(source, text.name)), notes: encodingNotes(text) };
  }
  throw new InputError("This archive is empty.", path);
}

/** Western text has an accent here and there. A run of them, outside a comment, is another code page. */
function checkWestern(source: string, name: string): void {
  const line = source.split(/\r\n?|\n/).findIndex((text) => /\P{ASCII}{3}/u.test(text.split(/(?:^|\s)#/)[0]));
  if (line < 0) return;
  const fix = "Save the file as UTF-8, or name its code page with the option encoding (--encoding).";
  throw new InputError(`This text is neither UTF-8 nor windows-1252. ${fix}`, `${name}, line ${line + 1}`);
}

export async function parseDocument(source: string, name: string): Promise<Document> {
  const yaml = await import("yaml");
  const text = tidy(source);
  checkSize(yaml, text, name);
  const lineCounter = new yaml.LineCounter();
  const tree = yaml.parseDocument(text, { lineCounter, merge: true, prettyErrors: false, logLevel: "error" });
  const [error] = tree.errors;
  if (error) {
    const reason = error.code === "MULTIPLE_DOCS" ? "The file holds more than one document" : error.message;
    throw new InputError(
      `Not valid YAML or JSON: ${reason}.`,
      `${name}, line ${lineCounter.linePos(error.pos[0]).line}`,
    );
  }
  yaml.visit(tree, {
    Scalar(_, node) {
      // An id such as 007 keeps its zeros.
      if (typeof node.value === "number" && /^0\d+$/.test(node.source ?? "")) node.value = node.source;
    },
    Alias(_, node, ancestors) {
      const target = node.resolve(tree);
      if (target && ancestors.includes(target)) throw new InputError(`The alias *${node.source} holds itself.`, name);
    },
  });
  let value: unknown;
  try {
    value = tree.toJS({ maxAliasCount: 10_000 });
  } catch (cause) {
    throw new InputError(`Not valid YAML or JSON: ${(cause as Error).message}.`, name);
  }
  const placeOf = (keyPath: KeyPath): string =>
    documentOf(value, `${name}, line ${lineOf(yaml, tree, lineCounter, keyPath)}`).placeOf(keyPath);
  return { value, placeOf };
}

/** Undoes what editors and web pages add, and blanks the comments that people put in JSON. Every line keeps its number. */
function tidy(source: string): string {
  const indentsWithTabs = !/^ +[^\s#]/m.test(source);
  const text = source
    .replace(/\r{0,2}\n|\r/g, "\n")
    .replace(/^[ \u00a0]+/gm, (indent) => " ".repeat(indent.length))
    .replace(/^\t+/gm, (tabs) => (indentsWithTabs ? "  ".repeat(tabs.length) : tabs))
    .replace(/([:-])\u00a0/g, "$1 ")
    .replace(/^```\w*$/gm, "")
    .replace(/\x1a\s*$/, ""); // eslint-disable-line no-control-regex
  if (!/^\s*([{[]|\/[/*])/.test(text)) return text;
  const stringOrComment = /"(?:[^"\\\n]|\\.)*"?|(?<![:\w])\/\/.*|(?<!\w)\/\*[^]*?(?:\*\/|$)/g;
  return text.replace(stringOrComment, (match) => (match[0] === '"' ? match : match.replace(/./g, " ")));
}

/** The most heap that the parser was seen to need for a token, with a margin. Many short lists are the worst case. */
const HEAP_BYTES_PER_TOKEN = 650;
/** Room for the young generation, which the heap's limit counts but the parser's trees cannot stay in. */
const RESERVED_HEAP_BYTES = 64e6;
/** Below this many tokens, a document is too small to be what fills the heap. */
const ALWAYS_READ_TOKENS = 20_000;

/** The parser recurses and builds large trees, so depth and size are measured first, on its flat stream of tokens. */
function checkSize(yaml: typeof import("yaml"), text: string, name: string): void {
  const heapBytes = getHeapStatistics().heap_size_limit;
  const mostTokens = Math.max(ALWAYS_READ_TOKENS, (heapBytes - RESERVED_HEAP_BYTES) / HEAP_BYTES_PER_TOKEN);
  const parser = new yaml.Parser();
  let [tokens, characters] = [0, 0];
  for (const token of new yaml.Lexer().lex(text)) {
    characters += token.length;
    // The lexer announces each plain value with a mark, which it does not keep.
    if (token !== yaml.CST.SCALAR && ++tokens > mostTokens) {
      const neededMb = Math.ceil(((heapBytes / 1e6) * text.length) / characters / 256 + 1) * 256;
      throw new InputError(
        `This file holds too many values to read in Node's ${Math.round(heapBytes / 1e6)} MB of memory. ` +
          `Move tracks and links to CSV files, or set NODE_OPTIONS=--max-old-space-size=${neededMb}.`,
        name,
      );
    }
    Array.from(parser.next(token));
    // The stack also holds the document and the current scalar.
    checkLimit("nesting", parser.stack.length - 2, name);
  }
}

function lineOf(yaml: typeof import("yaml"), tree: YamlDocument, lines: LineCounter, keyPath: KeyPath): number {
  let node: unknown = tree.contents;
  let offset = tree.contents?.range?.[0] ?? 0;
  for (const key of keyPath) {
    let marker: unknown;
    if (yaml.isMap(node)) {
      const pair = node.items.find((item) => String(item.key) === String(key));
      [marker, node] = [pair?.key, pair?.value];
    } else marker = node = yaml.isSeq(node) ? node.items[Number(key)] : undefined;
    if (!yaml.isNode(marker)) break;
    offset = marker.range?.[0] ?? offset;
  }
  return lines.linePos(offset).line;
}
