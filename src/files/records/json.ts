import { checkLimit } from "../limits";
import { pieces, type Text } from "../text";
import { findWrapper, parseLeniently, prefixFields, STRING, type Wrapper } from "./json-text";
import { LINE, type Piece, type Tree } from "./tree";

/** What shapes the stream: the start of a GeoJSON feature, brackets, line ends, strings and comments. */
const TOKEN = new RegExp(String.raw`\{\s*"type"\s*:\s*"Feature"|[{}[\]]|\r\n?|\n|${STRING}|(?<!:)\/\/.*`, "g");
/** A line that ends where no value can follow. */
const CUT_LINE = /[^\s,:[]\r?\n(\r?\n)?(data: ?|\x1e)?$/; // eslint-disable-line no-control-regex
/** A token that ends this near the end of a piece may be the start of a longer one. */
const LOOKAHEAD = 256;
/** A longer object is streamed from inside. */
const WHOLE_BYTES = 8e6;

/**
 * Streams the objects of JSON, JSON Lines, a JSON sequence or an event stream: what stands between them is skipped.
 * Each is cut out and parsed alone, so a corrupt one does not lose the rest.
 */
export async function* jsonPieces(text: Text): AsyncIterable<Piece[]> {
  const cutter = new Cutter(text.name);
  const isListOfRows = /^\s*\[\s*\[\s*[^\s{[]/.test(text.head);
  if (isListOfRows) cutter.push('{"rows":', false);
  for await (const piece of pieces(text)) yield cutter.push(piece, false);
  yield cutter.push(isListOfRows ? "}" : "", true);
}

class Cutter {
  private found: Piece[] = [];
  private line = 1;
  private rest = "";
  /** The object in hand. */
  private held: string[] = [];
  private heldBytes = 0;
  private depth = 0;
  private firstLine = 1;
  private prefix = "";
  private isFeature = false;
  private isResumed = false;
  private wholeBytes = WHOLE_BYTES;
  /** The object around the list that is being streamed. */
  private wrapper?: Wrapper;
  private openLists = 0;
  /** How many lists are open inside the object in hand. */
  private listDepth = 0;
  private items: Tree[] = [];

  constructor(private readonly name: string) {}

  push(piece: string, isLast: boolean): Piece[] {
    let text: string | undefined = this.rest + piece;
    while (text !== undefined) text = this.scan(text, isLast);
    this.flushItems();
    return this.found.splice(0);
  }

  /** Returns the text to scan again if an object had to be opened. */
  private scan(piece: string, isLast: boolean): string | undefined {
    const limit = isLast ? Infinity : piece.length - LOOKAHEAD;
    let [start, scanned, lineStart] = [0, piece.length, this.depth === 0 ? 0 : -1];
    for (const { 0: token, index } of piece.matchAll(TOKEN)) {
      if (index + token.length > limit) {
        scanned = index;
        break;
      }
      const first = token[0];
      if (first === '"') continue;
      if (this.depth === 0) this.listDepth = 0;
      else if (first === "[") checkLimit("nesting", this.depth + ++this.listDepth, this.name);
      else if (first === "]") this.listDepth--;
      if (first === "\n" || first === "\r") [this.line, lineStart] = [this.line + 1, index + token.length];
      else if (first === "{") {
        // A second feature, or a brace after a cut line, shows that the object in hand was never closed.
        const isFeature = token.length > 1;
        if (this.depth > 0 && ((isFeature && this.isFeature) || startsLine(piece, index))) {
          const inner = this.finish(piece.slice(start, index), this.line > this.firstLine + 1);
          if (inner !== undefined) return inner + piece.slice(index);
        }
        if (this.depth === 0) {
          [start, this.firstLine, this.isFeature] = [index, this.line, isFeature];
          this.prefix = lineStart < 0 ? "" : piece.slice(lineStart, index);
          lineStart = -1;
        }
        checkLimit("nesting", ++this.depth, this.name);
        if (isFeature) this.line += lineEnds(token);
      } else if (first === "}" && this.depth > 0 && --this.depth === 0) {
        const inner = this.finish(piece.slice(start, index + 1), true);
        if (inner !== undefined) return inner + piece.slice(index + 1);
      } else if (this.depth === 0 && this.wrapper) {
        if (first === "[") this.openLists++;
        if (first === "]" && --this.openLists === 0) start = this.resume(this.wrapper, index + 1);
      }
    }
    // The start of a line may be the next object's prefix.
    if (this.depth === 0 && !this.wrapper && lineStart >= 0 && scanned - lineStart < LOOKAHEAD) scanned = lineStart;
    this.rest = piece.slice(scanned);
    checkLimit("lineBytes", this.rest.length, `${this.name}, line ${this.line}`);
    if (this.depth === 0) return undefined;
    if (isLast) return this.finish(piece.slice(start), true);
    this.held.push(piece.slice(start, scanned));
    checkLimit("featureBytes", (this.heldBytes += scanned - start), `${this.name}, line ${this.firstLine}`);
    if (this.heldBytes < this.wholeBytes) return undefined;
    const inner = this.open(this.held.join(""));
    if (inner === undefined) this.wholeBytes *= 4;
    return inner === undefined ? undefined : inner + this.rest;
  }

  private finish(tail: string, mayOpen: boolean): string | undefined {
    const json = this.held.join("") + tail;
    const tree = parseLeniently(json);
    const inner = tree || !mayOpen ? undefined : this.open(json);
    if (inner !== undefined) return inner;
    if (tree) {
      tree[LINE] = this.firstLine;
      if (!this.wrapper && /^[^"{}]*\d[^"{}]*$/.test(this.prefix)) tree.prefix ??= prefixFields(this.prefix);
      if (this.wrapper) this.items.push(tree);
      else this.found.push({ tree, isWrapper: this.isResumed });
    } else {
      this.flushItems();
      this.found.push({ line: this.firstLine, fault: "not valid JSON", records: json.split(/\}\s*,\s*\{/).length });
    }
    this.letGo();
    return undefined;
  }

  /** Goes into the object's long list, if it has one, and returns the text from there on. */
  private open(json: string): string | undefined {
    if (this.wrapper || !(this.wrapper = findWrapper(json))) return undefined;
    const { prefix } = this.wrapper;
    this.line = this.firstLine + lineEnds(prefix);
    this.openLists = 1;
    this.letGo();
    return json.slice(prefix.length + 1);
  }

  /** After the list, the wrapper is the object in hand again. */
  private resume({ prefix, depth }: Wrapper, at: number): number {
    this.flushItems();
    [this.held, this.depth, this.firstLine] = [[`${prefix}[]`], depth, this.line - lineEnds(prefix)];
    [this.wrapper, this.isFeature, this.isResumed] = [undefined, false, true];
    return at;
  }

  private flushItems(): void {
    if (this.items.length > 0) this.found.push({ tree: this.wrapper!.around(this.items.splice(0)) });
  }

  private letGo(): void {
    [this.held, this.heldBytes, this.depth, this.isResumed, this.wholeBytes] = [[], 0, 0, false, WHOLE_BYTES];
  }
}

function startsLine(piece: string, index: number): boolean {
  return CUT_LINE.test(piece.slice(Math.max(0, index - 11), index));
}

function lineEnds(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}
