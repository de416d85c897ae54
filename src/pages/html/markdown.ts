import { createRequire } from "node:module";
import type MarkdownIt from "markdown-it";
import { escapeHtml } from "./escape";
import { formulaHtml } from "./maths";

const load = createRequire(__filename);

/** `$$…$$`, or an environment such as `align`. Either may run over several lines. */
const DISPLAY = /^(?:\$\$([^]+?)\$\$|(\\begin\{([a-z]+\*?)\}[^]*?\\end\{\3\}))/i;
/** `$…$`, or a reference in running text. No digit follows, so that "$5 to $10" stays a price. */
const INLINE = /^(?:\$((?:\\[^]|[^$\\`])+)\$(?!\d)|(\\(?:eq)?ref\{[^{}]*\}))/;

/**
 * A new parser of Markdown, with the maths and the links to headings that Jupyter has. `htmlPage` typesets the maths.
 * HTML in the text stays text unless `html` is set.
 */
export function markdownParser(options: MarkdownIt.Options = {}): MarkdownIt {
  const Parser: typeof MarkdownIt = load("markdown-it");
  const parser = new Parser(options);
  parser.block.ruler.before("lheading", "maths", mathsBlock, { alt: ["paragraph", "list", "blockquote"] });
  parser.inline.ruler.before("escape", "maths", mathsInText);
  const { rules } = parser.renderer;
  rules.maths = (tokens, at) => formulaHtml(tokens[at].content, tokens[at].info === "display");
  rules.heading_open = (tokens, at) => `<${tokens[at].tag}>${anchors(tokens[at + 1].children ?? [])}`;
  return parser;
}

let parser: MarkdownIt | undefined;

export function markdownHtml(markdown: string): string {
  return (parser ??= markdownParser()).render(markdown);
}

/** A formula on lines of its own. Markdown would take a line of it that starts with + for an item of a list. */
function mathsBlock(state: MarkdownIt.StateBlock, first: number, last: number, isProbe: boolean): boolean {
  const lineAt = (line: number): string => state.src.slice(state.bMarks[line] + state.tShift[line], state.eMarks[line]);
  if (!/^(\$\$|\\begin\{)/.test(lineAt(first))) return false;
  const rest = Array.from({ length: last - first }, (_, k) => lineAt(first + k)).join("\n");
  const found = DISPLAY.exec(rest);
  if (!found || !/^[ \t]*(\n|$)/.test(rest.slice(found[0].length))) return false;
  if (isProbe) return true;
  Object.assign(state.push("maths", "", 0), { content: found[1] ?? found[2], info: "display" });
  state.line = first + found[0].split("\n").length;
  return true;
}

function mathsInText(state: MarkdownIt.StateInline, isProbe: boolean): boolean {
  const rest = state.src.slice(state.pos, state.posMax);
  const display = DISPLAY.exec(rest);
  const found = display ?? INLINE.exec(rest);
  const isCurrency = /\w\$\s/.test(state.src.slice(Math.max(0, state.pos - 1), state.pos + 2));
  if (!found || isCurrency) return false;
  if (!isProbe)
    Object.assign(state.push("maths", "", 0), { content: found[1] ?? found[2], info: display ? "display" : "" });
  state.pos += found[0].length;
  return true;
}

/** Jupyter names the heading "The Voyage" `#The-Voyage`, and GitHub `#the-voyage`. Links of both kinds work. */
function anchors(parts: readonly MarkdownIt.Token[]): string {
  const words = parts.map(({ type, content }) =>
    type === "maths" ? `$${content}$` : type === "html_inline" ? "" : content,
  );
  const inJupyter = words.join("").trim().replaceAll(" ", "-");
  const inGitHub = inJupyter.toLowerCase().replace(/[^\p{L}\p{N}_-]/gu, "");
  return [...new Set([inJupyter, inGitHub])].map((id) => `<a id="${escapeHtml(id)}"></a>`).join("");
}
