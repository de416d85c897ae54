import { checkLimit } from "./limits";
import { pieces, type Text } from "./text";

/** What shapes the stream: the start of a feature or of their list, braces, line ends, strings and comments. */
const TOKEN = /\{\s*"type"\s*:\s*"Feature"|"features"\s*:\s*\[|[{}]|\r\n?|\n|"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"?|\/\/.*/g;
/** A line that ends where no value can follow. */
const CUT_LINE = /[^\s,:[]\r?\n$/;
/** A token that ends this near the end of a piece may be the start of a longer one. */
const LOOKAHEAD = 256;
/** Python writes NaN, and people leave comments and trailing commas. Strings are matched so as to be skipped. */
const NOT_JSON = /"[^"\\]*(?:\\.[^"\\]*)*"|-?Infinity|NaN|\/\/.*|\/\*[^*]*\*\/|,(?=\s*[}\]])/g;

/**
 * Streams the features of a GeoJSON collection, or the objects of a JSON list or of a file with one a line.
 * Each is cut out and parsed alone, so a corrupt one, passed on as undefined, does not lose the rest.
 */
export async function forEachJsonObject(
  text: Text,
  onObject: (object: Record<string, unknown> | undefined, line: number) => void,
): Promise<void> {
  let [line, firstLine, depth, heldBytes] = [1, 1, 0, 0];
  let held: string[] = [];
  let rest = "";
  const finish = (tail: string): void => {
    onObject(parseLeniently(held.join("") + tail), firstLine);
    [held, heldBytes, depth] = [[], 0, 0];
  };

  const scan = (piece: string, isLast: boolean): void => {
    const limit = isLast ? Infinity : piece.length - LOOKAHEAD;
    let [start, scanned] = [0, piece.length];
    for (const { 0: token, index } of piece.matchAll(TOKEN)) {
      if (index + token.length > limit) {
        scanned = index;
        break;
      }
      // A feature, or a brace after a cut line, shows that the object in hand was never closed.
      const startsAfresh =
        token[0] === "{" && (token.length > 1 || CUT_LINE.test(piece.slice(Math.max(0, index - 3), index)));
      if (depth > 0 && startsAfresh) finish(piece.slice(start, index));
      if (token[0] === "{") {
        if (depth === 0) [start, firstLine] = [index, line];
        checkLimit("nesting", ++depth, text.name);
      } else if (token === "}" && depth > 0 && --depth === 0) finish(piece.slice(start, index + 1));
      else if (depth === 1 && token.startsWith('"features"') && token.endsWith("["))
        [held, heldBytes, depth] = [[], 0, 0];
      if (token.length < 100) line += token.match(/\r\n?|\n/g)?.length ?? 0;
    }
    if (depth > 0) held.push(piece.slice(start, scanned));
    checkLimit("featureBytes", depth > 0 ? (heldBytes += scanned - start) : 0, `${text.name}, line ${firstLine}`);
    rest = piece.slice(scanned);
    checkLimit("lineBytes", rest.length, `${text.name}, line ${line}`);
  };

  for await (const piece of pieces(text)) scan(rest + piece, false);
  scan(rest, true);
  if (depth > 0) finish("");
}

function parseLeniently(json: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(json);
  } catch {
    try {
      return JSON.parse(
        json.replace(NOT_JSON, (match) => (match[0] === '"' ? match : /^[,/]/.test(match) ? "" : "null")),
      );
    } catch {
      return undefined;
    }
  }
}
